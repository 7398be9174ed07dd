import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after } from "node:test";
import { fromRoot } from "../../scripts/paths.js";

/** Runs a program and returns its output. It throws if the program fails or does not exit. */
export function runProgram(program, args, options) {
  return execFileSync(program, args, {
    encoding: "utf8",
    stdio: "pipe",
    timeout: 600_000,
    maxBuffer: 1 << 28,
    ...options,
  });
}

/** Runs the native command. */
export const runCommand = (args, input) => runProgram(fromRoot("dist/clockfit"), args, { input });

/** Returns an empty folder outside the repository, which is removed after the tests. */
export function temporaryFolder() {
  const folder = mkdtempSync(join(tmpdir(), "clockfit test "));
  after(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
