import assert from "node:assert/strict";
import { createReadStream } from "node:fs";
import { Readable } from "node:stream";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { ClockfitError, load } from "../../../dist/module/clockfit.js";
import { smallLog, steadyLog } from "../support/logs.js";

const clockfit = await load();
const ml = { method: "ml" };

test("analyze gives the offset exactly, and the series as typed arrays", async () => {
  const result = await clockfit.analyze(smallLog.text, ml);
  assert.equal(result.offsetNs, smallLog.offsetNs);
  assert.equal(result.offset, 0.250000001);
  assert.deepEqual(result.series.line, Float64Array.of(2, 3, 4, 5));
  assert.deepEqual(
    [...result.series.raw].map((raw) => Math.round((raw + result.chart.base) * 1e9) / 1e9),
    smallLog.rawOffsets,
  );
  assert.deepEqual(structuredClone(result), result);
});

const bytes = Buffer.from(smallLog.text);
const padded = Uint8Array.from(Buffer.from(`junk${smallLog.text}junk`));
const inputs = {
  "a Buffer": () => bytes,
  "an ArrayBuffer": () => Uint8Array.from(bytes).buffer,
  "a view of part of a buffer": () => new DataView(padded.buffer, 4, bytes.length),
  "a Blob": () => new Blob([bytes]),
  "a File": () => new File([bytes], "log.csv"),
  "gzipped bytes": () => gzipSync(bytes),
  "a Response": () => new Response(bytes),
  "a web stream": () => new Blob([bytes]).stream(),
  "a Node stream of single bytes": () => Readable.from([...bytes].map((byte) => Buffer.of(byte))),
  "a stream of text with empty pieces": () => Readable.from(["", ...smallLog.text.split(/(?=,)/), ""]),
};
for (const [name, input] of Object.entries(inputs)) {
  test(`analyze reads ${name}`, async () => {
    assert.equal((await clockfit.analyze(input(), ml)).offsetNs, smallLog.offsetNs);
  });
}

test("a character that is split between pieces of text stays whole", async () => {
  const text = "peer,t1,t2,t3,t4\n🕰,0,2,3,4\n🕰,10,12,13,14\n";
  assert.equal((await clockfit.analyze(Readable.from(text.split("")), ml)).source, "🕰");
});

test("a log of many pieces arrives whole, and so do its series", async () => {
  const rows = 100_000;
  const text = steadyLog(rows);
  for (const input of [text, new Blob([text])]) {
    const { series } = await clockfit.analyze(input, { ...ml, series: ["line", "time"] });
    assert.deepEqual(Object.keys(series), ["time", "line"]);
    assert.deepEqual(
      series.line,
      Float64Array.from({ length: rows }, (_, row) => row + 2),
    );
    assert.ok(series.time.every((time, row) => Math.abs(time - row) < 1e-3));
  }
});

test("an offset of 56 years keeps its nanosecond", async () => {
  const log = "t1,t2,t3,t4\n1.000000000,1767225601.001000001,1767225601.002000001,1.003000000\n";
  assert.equal((await clockfit.analyze(log, ml)).offsetNs, "1767225600000000001");
});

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
  ["ml", /options must be an object/],
];
test("a wrong option is named, and the module stays usable", async () => {
  for (const [options, message] of wrongOptions) {
    await assert.rejects(clockfit.analyze(smallLog.text, options), { name: "ClockfitError", message });
  }
  const leftOut = { lambda: undefined, sigma: null, signal: undefined };
  assert.equal((await clockfit.analyze(smallLog.text, { ...ml, ...leftOut })).offsetNs, smallLog.offsetNs);
});

test("wrong input is refused with its cause, and the module stays usable", async () => {
  for (const [input, message] of [
    [undefined, /input must be.*not Undefined/],
    [[1, 2], /input must be.*not Array/],
    [Readable.from([1]), /stream must give text or bytes/],
    [new Response("", { status: 404 }), /404/],
    ["", /empty/],
  ]) {
    await assert.rejects(clockfit.analyze(input), { name: "ClockfitError", message });
  }
  assert.equal((await clockfit.analyze(smallLog.text, ml)).offsetNs, smallLog.offsetNs);
});

test("a refused table comes with its layout", async () => {
  const error = await clockfit.analyze("name,size\napple,3\npear,4\n").catch((error) => error);
  assert.ok(error instanceof ClockfitError && error instanceof Error);
  assert.deepEqual(
    error.layout.columns.map((column) => column.name),
    ["name", "size"],
  );
});

test("a missing file rejects the call, and a wrong option beside it does not end the process", async () => {
  await assert.rejects(clockfit.analyze(createReadStream("missing.csv")), { code: "ENOENT" });
  for (const lambda of [0, Number.NaN]) {
    const stream = createReadStream("missing.csv");
    await assert.rejects(clockfit.analyze(stream, { lambda }), /lambda option/);
    await new Promise((resolve) => (stream.closed ? resolve() : stream.on("close", resolve)));
  }
});

test("a stream that fails is not taken for a short log", async () => {
  const failure = new Error("the disk has gone");
  async function* failing() {
    yield smallLog.text;
    throw failure;
  }
  await assert.rejects(clockfit.analyze(failing()), failure);
});
