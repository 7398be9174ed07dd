// Runs a Go test binary in the form that is shipped. Usage: node run-test.js GO_RUNNER BINARY FLAG...
import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { tune } from "./tune.js";

const [runner, binary, ...flags] = process.argv.slice(2);
const tuned = `${binary}.tuned`;
writeFileSync(tuned, tune(readFileSync(binary)));
// Go's runner has room for only a few kB of environment.
const { status } = spawnSync(runner, [tuned, ...flags], {
  stdio: "inherit",
  env: { PATH: process.env.PATH },
});
process.exit(status ?? 1);
