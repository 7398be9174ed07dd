import assert from "node:assert/strict";
import { test } from "node:test";
import { load } from "../../../dist/module/clockfit.js";
import { smallLog, steadyLog, steadyOffsetNs } from "../support/logs.js";

const clockfit = await load();
const openFit = async (text, options) => (await clockfit.open(text)).fit(options);

test("one log gives several fits, which outlive it", async () => {
  const log = await clockfit.open(`${smallLog.text}1767225604.000000000,,,\n`);
  assert.deepEqual(
    log.detected.layout.columns.map((column) => column.role),
    ["t1", "t2", "t3", "t4"],
  );
  assert.deepEqual(
    log.detected.skipped.flatMap((skipped) => skipped.lines),
    [6],
  );
  const [ml, raw] = await Promise.all([log.fit({ method: "ml" }), log.fit({ method: "raw" })]);
  log.close();
  assert.equal(ml.at(1767225603.5).offsetNs, smallLog.offsetNs);
  assert.equal(raw.result.offset, smallLog.rawOffsets.at(-1));
  await assert.rejects(log.fit(), /has been closed/);
  raw.close();
  raw.close();
  await assert.rejects(raw.csv(), /has been closed/);
  assert.throws(() => raw.at(0), /has been closed/);
});

test("readSeries gives any range of the columns asked for", async () => {
  const fit = await openFit(smallLog.text, { method: "ml" });
  fit.result.chart.columns.length = 0; // the result is the user's own
  const lines = (range) => fit.readSeries({ ...range, columns: ["line", "skew", "line"] });
  assert.deepEqual(await lines({ from: 1, count: 2 }), { line: Uint32Array.of(3, 4) });
  assert.deepEqual(await lines({ from: 3, count: 9 }), { line: Uint32Array.of(5) });
  assert.deepEqual(await lines({ from: 4 }), { line: new Uint32Array() });
  await assert.rejects(lines({ from: 5 }), /from option/);
  await assert.rejects(lines({ from: "1" }), /from option.*not "1"/);
  await assert.rejects(lines({ count: -1 }), /count option/);
  await assert.rejects(lines({ form: 1 }), /no option named "form"/);
});

test("every series that Go has can be asked for by name", async () => {
  const fit = await openFit((await clockfit.simulate({ preset: "office", rows: 50 })).csv);
  const { columns } = fit.result.chart;
  assert.deepEqual(Object.keys(await fit.readSeries({ columns })), columns);
  assert.ok(columns.includes("truth") && columns.includes("margin"));
});

test("times convert both ways, in the unit that they come in", async () => {
  const fit = await openFit(smallLog.text, { method: "ml" });
  assert.equal(fit.toRemote(1767225603_500000007n), 1767225603_750000008n);
  assert.equal(fit.toLocal(1767225603_750000008n), 1767225603_500000007n);
  assert.equal(fit.toRemote(1767225603.5), 1767225603.75);
  assert.equal(fit.atRemote(1767225603.75).offsetNs, smallLog.offsetNs);
  assert.equal(fit.at(1767225603.5).margin, null);
  assert.deepEqual(
    [1767225602, 1767229999].map((time) => fit.at(time).outside),
    [false, true],
  );
  for (const time of [Number.NaN, "5", 1767225603500, 1n << 70n]) {
    assert.throws(() => fit.toRemote(time), /the time must be/);
  }
});

test("the JSON export is the result", async () => {
  const fit = await openFit(steadyLog(200));
  assert.deepEqual(JSON.parse(await (await fit.json()).text()), fit.result);
  assert.ok(Math.abs(fit.at(100).offset - steadyOffsetNs / 1e9) <= fit.at(100).margin);
});

const table = 'time,label\n1767225603.100000000,"a, b"\n1767225603.200000000,c\n';
const retimed = 'time,label\n1767225603.350000001,"a, b"\n1767225603.450000001,c\n';

test("retime moves one column and leaves the rest", async () => {
  const { file, moved, result } = await clockfit.retime(smallLog.text, table, { log: { method: "ml" } });
  assert.deepEqual([await file.text(), moved, result.offsetNs], [retimed, 2, smallLog.offsetNs]);
  await assert.rejects(clockfit.retime(smallLog.text, table, { colum: "time" }), /no option named "colum"/);
});

test("retime checks the table's options before it reads the log", async () => {
  await assert.rejects(clockfit.retime("", table, { to: "there" }), /the to option/);
  await assert.rejects(clockfit.retime("", table, { method: "ml" }), /no option named "method".* log,/);
  await assert.rejects(clockfit.retime("", table, { log: "ml" }), /the log option must be an object/);
});

test("a fit previews a retiming and moves the times back", async () => {
  const fit = await openFit(smallLog.text, { method: "ml" });
  const preview = await fit.previewRetime(table);
  assert.deepEqual([preview.column, preview.rows[0].retimed], [1, "1767225603.350000001"]);
  assert.equal(await (await fit.retime(retimed, { column: preview.column, to: "local" })).file.text(), table);
});
