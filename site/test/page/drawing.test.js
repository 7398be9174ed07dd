// The arithmetic behind the charts and the fields, without a browser.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { bundle } from "../../scripts/bundle.js";

async function importSource(path) {
  const { text } = await bundle(path, { format: "esm" });
  return import(`data:text/javascript,${encodeURIComponent(text)}`);
}

const { viewOf } = await importSource("page/worker/view.ts");
const { readDrawn } = await importSource("page/worker/series.ts");
const { makeScale } = await importSource("page/chart/scale.ts");
const { offsetRange } = await importSource("page/analyse/chart-ranges.ts");

function seriesOf(rows, columns) {
  const column = (valueAt = () => 0) => Float64Array.from({ length: rows }, (_, row) => valueAt(row));
  const names = ["offset", "margin", "raw", "forward", "backward", "floor"];
  return {
    time: column(columns.time ?? ((row) => row)),
    ...Object.fromEntries(names.map((name) => [name, column(columns[name])])),
  };
}

const wholeView = (series, drift) => viewOf(series, new Map(), [0, series.time.at(-1)], drift);

test("a million rows thin to a few thousand points and keep single spikes", () => {
  const spikes = { 123457: 5, 765431: -3 };
  const valueAt = (row) => spikes[row] ?? Math.sin(row);
  const view = wholeView(seriesOf(1e6, { offset: valueAt, raw: valueAt, forward: valueAt }));
  assert.equal(view.rows, 1e6);
  for (const { x, y } of [view.offset, view.raw, view.forward]) {
    assert.ok(x.length < 6000);
    assert.deepEqual([y[x.indexOf(123_457)], y[x.indexOf(765_431)], x[0], x.at(-1)], [5, -3, 0, 999_999]);
  }
});

test("a spike smaller than the drift survives the drift's removal", () => {
  const view = wholeView(seriesOf(1e5, { raw: (row) => 7 + row + (row === 54_321 ? 2 : 0) }), {
    intercept: 7,
    slope: 1,
  });
  assert.equal(Math.max(...view.raw.y), 2);
});

test("rows that all share one time are still thinned", () => {
  const view = wholeView(seriesOf(1e5, { time: () => 0, offset: (row) => row % 1000 }));
  assert.deepEqual([view.rows, Math.min(...view.offset.y), Math.max(...view.offset.y)], [1e5, 0, 999]);
  assert.ok(view.offset.x.length < 10);
});

test("a view between two rows still has the line that joins them", () => {
  const view = viewOf(seriesOf(10, { offset: (row) => 2 * row }), new Map(), [3.2, 3.8]);
  assert.deepEqual([view.rows, [...view.offset.y], [...view.raw.y]], [0, [6, 8], []]);
});

test("every event is marked, however many there are, and a crowd of them is thinned", () => {
  const series = seriesOf(1e5, {});
  series.flag = Uint8Array.from(series.time, (row) => (row % 10 === 0 ? 4 : 0));
  series.flag[50_010] |= 1;
  const { events } = wholeView(series);
  assert.ok(events.length > 500 && events.length <= 1001, `${events.length} marks`);
  assert.deepEqual(
    events.filter(({ kind }) => kind !== "bad-stamp"),
    [{ time: 50_010, kind: "clock-step" }],
  );
  assert.equal(viewOf(series, new Map(), [90_000, 92_999]).events.length, 300);
});

test("a gap is filled from the fit, unless the fit does not find the rows at its ends", () => {
  const series = seriesOf(200, { time: (row) => (row < 100 ? row : row + 1000), margin: () => 1 });
  const marginAt = (time) => 1 + Math.max(0, (time - 99) * (1100 - time));
  const filled = (offset) =>
    viewOf(series, new Map(), [0, 1199], undefined, (time) => ({ time, offset, margin: marginAt(time) }))
      .offset;
  const { x, margin } = filled(0);
  assert.ok(x.filter((time) => time > 99 && time < 1100).length > 90);
  assert.deepEqual(margin, x.map(marginAt));
  assert.deepEqual(x, x.toSorted());
  assert.deepEqual(filled(5).x, series.time);
});

test("the offset is not drawn across a gap that holds a step", () => {
  const breaksWith = (flag) => {
    const series = seriesOf(200, { time: (row) => (row < 100 ? row : row + 1000), margin: () => 1 });
    series.flag = new Uint8Array(200).with(100, flag);
    const lookup = (time) => ({ time, offset: 0, margin: 1 });
    const { x, y } = viewOf(series, new Map(), [0, 1199], undefined, lookup).offset;
    return [...y.keys()].filter((i) => Number.isNaN(y[i])).map((i) => [x[i - 1], x[i + 1]]);
  };
  const [step, routeChange] = [1, 2];
  assert.deepEqual(breaksWith(step), [[99, 1100]]);
  assert.deepEqual(breaksWith(routeChange), []);
});

test("the truth, the skew and the floor are not drawn across a long gap, unless it is most of the log", () => {
  const breaksWith = (gap) => {
    const series = seriesOf(200, { time: (row) => (row < 100 ? row : row + gap) });
    const { truth, skew, floor } = wholeView({ ...series, truth: series.offset, skew: series.offset });
    return [truth, skew, floor].map(({ x, y }) => [...x.filter((_, i) => Number.isNaN(y[i]))]);
  };
  assert.deepEqual(breaksWith(100), [[200], [200], [200]]);
  assert.deepEqual(breaksWith(1000), [[], [], []]);
});

test("two floors take eight bytes a row, and keep picoseconds on a path of a second", async () => {
  const columns = {
    ...seriesOf(3, {}),
    forwardFloor: Float64Array.of(1 + 2e-12, 1 + 5e-12, 1),
    backwardFloor: Float64Array.of(1 - 3e-12, 1, 1),
  };
  const fit = {
    result: { exchanges: 3, delay: 1, chart: { columns: Object.keys(columns) } },
    readSeries: async () => structuredClone(columns),
  };
  const series = await readDrawn(fit, {});
  assert.equal(series.floor, undefined);
  assert.equal(series.forwardFloor.byteLength + series.backwardFloor.byteLength, 3 * 8);
  const view = wholeView(series);
  assert.deepEqual(
    [view.forwardFloor.y, view.backwardFloor.y],
    [columns.forwardFloor, columns.backwardFloor],
  );
});

test("the offset's range leaves out the one row before a huge step, but not a step midway", () => {
  const rangeWith = (stepRow, showOutliers) => {
    const offset = (row) => (row < stepRow ? 1e9 : 1e-3 * Math.sin(row));
    return offsetRange(wholeView(seriesOf(200, { offset, raw: offset })), showOutliers);
  };
  assert.ok(rangeWith(1, false)[1] < 2e-3);
  assert.ok(rangeWith(1, true)[1] > 1e9);
  assert.ok(rangeWith(100, false)[1] > 1e9);
});

test("an axis keeps picoseconds on top of 54 years", () => {
  const axis = {
    title: "Offset",
    quantity: "seconds",
    range: [-20e-12, 40e-12],
    baseNs: "1704067200123456789.25",
  };
  const scale = makeScale(axis);
  assert.equal(scale.caption.replaceAll("\u202f", ""), "Offset (ps, counted from 1,704,067,200.123456789 s)");
  assert.equal(scale.tickLabel(scale.place(10e-12), 10), "260");
  assert.equal(scale.readout(-1.5e-12).replaceAll("\u202f", ""), "1,704,067,200.1234567892485 s");
});

test("axes take a unit that suits their range", () => {
  for (const [quantity, range, caption] of [
    ["seconds", [-3e-9, 5e-9], "x (ns)"],
    ["seconds", [0.05, 0.050_1], "x (ms)"],
    ["seconds", [-37.000_002, -36.999_999], "x (µs, counted from −37.0000 s)"],
    ["seconds", [0, 1.7e9], "x (years)"],
    ["elapsed", [0, 0.5], "x (ms)"],
    ["elapsed", [0, 3600], "x (min)"],
    ["elapsed", [80_000, 80_000.01], "x (s)"],
    ["elapsed", [0, 86_400], "x (h)"],
    ["ppm", [-0.01, 0.02], "x (ppb)"],
  ]) {
    assert.equal(makeScale({ title: "x", quantity, range }).caption, caption);
  }
});

test("a logarithmic x axis has fewer ticks where long labels would meet", () => {
  const labels = (range) => {
    const scale = makeScale({ title: "τ", quantity: "number", log: true, range }, true);
    return scale.ticks.map((tick) => scale.tickLabel(tick)).join(" ");
  };
  assert.equal(labels([0.8, 80]), "1 2 5 10 20 50");
  assert.equal(labels([45, 12_000]), "100 300 1,000 3,000 10,000");
  assert.equal(labels([9000, 2_500_000]), "10,000 100,000 10⁶");
});

test("the page's fields read a duration as the command does", async () => {
  const { parseDuration } = await importSource("page/ui/numbers.ts");
  const file = new URL("../../../estimator/internal/read/stamp/testdata/durations.json", import.meta.url);
  for (const [text, seconds] of Object.entries(JSON.parse(readFileSync(file, "utf8")))) {
    if (seconds === null) assert.throws(() => parseDuration("It", text), /It must be a number and a unit/);
    else assert.equal(parseDuration("It", text), seconds, text);
  }
});
