import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { load } from "../../../dist/module/clockfit.js";
import { fromRoot } from "../../scripts/paths.js";
import { serveFolder } from "../../scripts/static-server.js";
import { runProgram } from "../support/command.js";
import { smallLog } from "../support/logs.js";

const path = fromRoot("dist/module/clockfit.wasm");
const bytes = readFileSync(path);

test("load takes the binary in any form", async (t) => {
  const server = await serveFolder(fromRoot("dist/module"), { types: { ".wasm": "text/plain" } });
  t.after(server.close);
  const forms = [path, pathToFileURL(path), `${server.url}clockfit.wasm`, bytes, new Blob([bytes])];
  for (const wasm of [...forms, await WebAssembly.compile(bytes)]) {
    const clockfit = await load({ wasm });
    assert.equal((await clockfit.analyze(smallLog.text, { method: "ml" })).offsetNs, smallLog.offsetNs);
  }
  await assert.rejects(load({ wasm: `${server.url}lost.wasm` }), /lost\.wasm: the server answered 404/);
});

test("load says what is wrong", async () => {
  await assert.rejects(load({ wasm: `${path}.lost` }), /could not load .*clockfit\.wasm\.lost/);
  await assert.rejects(load({ wasm: Buffer.from("<!doctype html>") }), /not a WebAssembly binary/);
  await assert.rejects(load({ wasm: Buffer.from("\0asm\x01\0\0\0") }), /not clockfit's/);
  await assert.rejects(load({ url: path }), /no option named "url"/);
});

test("load adds nothing to the global object", async () => {
  await load();
  for (const name of ["Go", "fs", "path", "clockfit"]) assert.ok(!Object.hasOwn(globalThis, name), name);
});

test("running out of memory fails one call, and the next one works", () => {
  const script = `
    import { load } from ${JSON.stringify(pathToFileURL(fromRoot("dist/module/clockfit.js")))};
    console.log = () => {};
    const clockfit = await load();
    const failure = await clockfit.simulate({ rows: 10_000_000 }).catch(String);
    const { offsetNs } = await clockfit.analyze(${JSON.stringify(smallLog.text)}, { method: "ml" });
    process.stdout.write(JSON.stringify({ failure, offsetNs }));`;
  const flags = ["--wasm-max-mem-pages=1600", "--input-type=module"]; // 100 MB
  const { failure, offsetNs } = JSON.parse(runProgram(process.execPath, flags, { input: script }));
  assert.match(failure, /ran out of memory/);
  assert.equal(offsetNs, smallLog.offsetNs);
});
