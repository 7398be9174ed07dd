// The same Go code must give the same answers in WebAssembly and in the native command.
import assert from "node:assert/strict";
import { test } from "node:test";
import { load } from "../../../dist/module/clockfit.js";
import { runCommand } from "../support/command.js";

const clockfit = await load();

// math.Exp and math.Log differ in their last bit between platforms.
const shareOfMargin = 0.01;

function parseRows(csv) {
  const [names, ...rows] = csv
    .trim()
    .split("\n")
    .map((line) => line.split(","));
  return rows.map((cells) => Object.fromEntries(names.map((name, i) => [name, cells[i]])));
}

// Whole nanoseconds are subtracted exactly, since an offset can be decades.
function minus(a, b) {
  const parts = (ns) => [BigInt(ns.split(".")[0]), Number(ns.replace(/\d+/, "0"))];
  const [[wholeA, restA], [wholeB, restB]] = [parts(a), parts(b)];
  return Number(wholeA - wholeB) + restA - restB;
}

for (const { name } of clockfit.presets) {
  test(`wasm and native agree on the preset ${name}`, async () => {
    const text = runCommand(["simulate", "-preset", name, "-seed", "7"]);
    assert.equal(await (await clockfit.simulate({ preset: name, seed: 7 })).csv.text(), text);

    const log = await clockfit.open(text);
    const exportOf = async (method) => (await (await log.fit({ method })).csv()).text();
    assert.equal(await exportOf("ml"), runCommand(["-method", "ml", "-csv", "-"], text));

    const [inWasm, native] = [await exportOf("auto"), runCommand(["-csv", "-"], text)].map(parseRows);
    assert.deepEqual(
      inWasm.map((row) => row.flag),
      native.map((row) => row.flag),
    );
    native.forEach((row, i) => {
      const tolerance = (shareOfMargin * minus(row.high_ns, row.low_ns)) / 2;
      for (const column of ["offset_ns", "low_ns", "high_ns"]) {
        const difference = minus(inWasm[i][column], row[column]);
        assert.ok(
          Math.abs(difference) <= tolerance,
          `${column} differs by ${difference} on line ${row.line}`,
        );
      }
    });
  });
}
