import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import SevenZip from "7z-wasm";
import { fromRoot } from "../paths.js";
import { tune } from "./tune.js";

/** Returns the binary that `make wasm` has compiled, as it is shipped. */
export const wasmBinary = () => tune(readFileSync(fromRoot(".cache/clockfit.wasm")));

/**
 * Returns the binary packed with xz, which makes it 30% smaller than a host's gzip would.
 * Packing takes seconds, so the last result is kept.
 */
export async function packedWasm() {
  const wasm = wasmBinary();
  const folder = fromRoot(".cache/packed");
  const kept = `${folder}/${createHash("sha256").update(wasm).digest("hex")}.xz`;
  if (!existsSync(kept)) {
    rmSync(folder, { recursive: true, force: true });
    mkdirSync(folder);
    writeFileSync(`${kept}.part`, await xz(wasm));
    renameSync(`${kept}.part`, kept);
  }
  return readFileSync(kept);
}

/** @param {Uint8Array} bytes */
async function xz(bytes) {
  const sevenZip = await SevenZip({ print() {} });
  sevenZip.FS.writeFile("plain", bytes);
  sevenZip.callMain(["a", "-txz", "-mx=5", "packed.xz", "plain"]);
  return sevenZip.FS.readFile("packed.xz");
}
