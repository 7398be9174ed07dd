import assert from "node:assert/strict";
import { test } from "node:test";
import { ClockfitError, load } from "../../../dist/module/clockfit.js";
import { smallLog, steadyLog } from "../support/logs.js";

const clockfit = await load();
const ml = { method: "ml" };

test("analyze gives the offset exactly, and the series as typed arrays", async () => {
  const result = await clockfit.analyze(smallLog.text, ml);
  assert.equal(result.offsetNs, smallLog.offsetNs);
  assert.equal(result.offset, 0.250000001);
  assert.deepEqual(result.series.line, Uint32Array.of(2, 3, 4, 5));
  assert.deepEqual(
    [...result.series.raw].map((raw) => Math.round((raw + result.chart.base) * 1e9) / 1e9),
    smallLog.rawOffsets,
  );
  assert.deepEqual(structuredClone(result), result);
});

test("a log of many pieces arrives whole, and so do its series", async () => {
  const rows = 100_000;
  const text = steadyLog(rows);
  for (const input of [text, new Blob([text])]) {
    const { series } = await clockfit.analyze(input, { ...ml, series: ["line", "time"] });
    assert.deepEqual(Object.keys(series), ["time", "line"]);
    assert.deepEqual(
      series.line,
      Uint32Array.from({ length: rows }, (_, row) => row + 2),
    );
    assert.ok(series.time.every((time, row) => Math.abs(time - row) < 1e-3));
  }
});

test("an offset of 56 years keeps its nanosecond", async () => {
  const log = "t1,t2,t3,t4\n1.000000000,1767225601.001000001,1767225601.002000001,1.003000000\n";
  assert.equal((await clockfit.analyze(log, ml)).offsetNs, "1767225600000000001");
});

test("a column may be given by its number", async () => {
  const columns = ["t2", "t1", "t4", "t3"].map((role, i) => ({ column: i + 1, role }));
  const { offset } = await clockfit.analyze("a,b,c,d\n1.5,1.0,1.1,1.5\n", { ...ml, columns, unit: "s" });
  assert.equal(offset, 0.45);
});

const endless = [];
endless.push(endless);
const wrongOptions = [
  [{ lamda: 3 }, /no option named "lamda"/],
  [{ Method: "ml" }, /no option named "Method"/],
  [{ onprogress() {} }, /onprogress option/],
  [{ method: "best" }, /method option/],
  [{ lambda: 0 }, /lambda option/],
  [{ lambda: Number.NaN }, /lambda option cannot be NaN/],
  [{ sigma: Number.POSITIVE_INFINITY }, /sigma option cannot be Infinity/],
  [{ sigma: "0.1" }, /sigma option must be a number/],
  [{ asymmetry: 5n }, /asymmetry option cannot be a bigint/],
  [{ headerLine: 1.5 }, /headerLine option must be a whole number/],
  [{ unit: "days" }, /unit option/],
  [{ columns: [{ column: "t1", rol: "t2" }] }, /columns option.*"rol"/],
  [{ columns: "t1" }, /columns option must be an array/],
  [{ series: ["ofset"] }, /series option.*ofset/],
  [{ signal: true }, /signal option/],
  [{ onProgress: 1 }, /onProgress option/],
  [{ columns: [null] }, /columns option cannot hold null/],
  [{ columns: [{ column: "t1", role: 1 }] }, /in the columns option, each role must be a string/],
  [{ columns: [{ column: Number.NaN }] }, /columns option cannot hold NaN/],
  [{ columns: endless }, /columns option cannot hold lists/],
  [{ asymmetry: new Date() }, /asymmetry option cannot be a Date/],
  ["ml", /options must be an object/],
  [new Map([["method", "ml"]]), /options must be an object.*not Map/],
];
test("a wrong option is named, and the module stays usable", async () => {
  for (const [options, message] of wrongOptions) {
    await assert.rejects(clockfit.analyze(smallLog.text, options), { name: "ClockfitError", message });
  }
  const leftOut = { lambda: undefined, sigma: null, signal: undefined };
  assert.equal((await clockfit.analyze(smallLog.text, { ...ml, ...leftOut })).offsetNs, smallLog.offsetNs);
});

test("a refused table comes with its layout", async () => {
  const error = await clockfit.analyze("name,size\napple,3\npear,4\n").catch((error) => error);
  assert.ok(error instanceof ClockfitError && error instanceof Error);
  assert.deepEqual(
    error.layout.columns.map((column) => column.name),
    ["name", "size"],
  );
});
