import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";

/** The most that dist/site may take, in bytes gzipped. */
export const siteBudget = 2_000_000;

/**
 * Returns the bytes that a host sends for all of a folder, at gzip's usual level.
 * @param {string} folder
 */
export function gzippedSize(folder) {
  return readdirSync(folder).reduce(
    (sum, name) => sum + gzipSync(readFileSync(join(folder, name))).length,
    0,
  );
}
