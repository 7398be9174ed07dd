import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import SevenZip from "7z-wasm";
import { fromRoot } from "../paths.js";
import { tune } from "./tune.js";

/** Returns the binary that `make wasm` has compiled, as it is shipped. */
export function wasmBinary() {
  const linked = readFileSync(fromRoot(".cache/clockfit.wasm"));
  return kept("tuned", linked, () => tune(linked));
}

/** Returns the binary packed with xz, which makes it 30% smaller than a host's gzip would. */
export async function packedWasm() {
  const wasm = await wasmBinary();
  return kept("packed", wasm, () => xz(wasm));
}

/**
 * Tuning and packing take seconds, so the last result of each is kept for as long as its input and
 * the code in this folder stay the same.
 * @param {string} name
 * @param {Uint8Array} input
 * @param {() => Uint8Array | Promise<Uint8Array>} make
 */
async function kept(name, input, make) {
  const code = fromRoot("site/scripts/wasm");
  const inputs = [input, ...readdirSync(code).map((file) => readFileSync(`${code}/${file}`))];
  const folder = fromRoot(".cache", name);
  const file = `${folder}/${createHash("sha256").update(Buffer.concat(inputs)).digest("hex")}`;
  if (!existsSync(file)) {
    rmSync(folder, { recursive: true, force: true });
    mkdirSync(folder);
    writeFileSync(`${file}.part`, await make());
    renameSync(`${file}.part`, file);
  }
  return readFileSync(file);
}

/** @param {Uint8Array} bytes */
async function xz(bytes) {
  const sevenZip = await SevenZip({ print() {} });
  sevenZip.FS.writeFile("plain", bytes);
  // Searching for longer matches than usual saves 2%.
  sevenZip.callMain(["a", "-txz", "-m0=LZMA2:fb=64", "packed.xz", "plain"]);
  return sevenZip.FS.readFile("packed.xz");
}
