// Prints the table of docs/performance.md.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { availableParallelism, cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { fromRoot } from "../scripts/paths.js";
import { gzippedSize } from "../scripts/size.js";
import { measureChromium } from "./chromium.js";
import { writeLogs } from "./logs.js";
import { measureNode } from "./node.js";
import { table } from "./table.js";

const most = Number(process.env.ROUNDS ?? 5);
const rounds = { short: most, long: Math.min(most, 3) };

function describeRun() {
  const version = (name) =>
    JSON.parse(readFileSync(fromRoot("site/node_modules", name, "package.json"))).version;
  const go = execFileSync("go", ["env", "GOVERSION"], { encoding: "utf8" }).trim();
  return [
    `Medians of ${rounds.short} runs (${rounds.long} for the files) on ${availableParallelism()} cores of ${cpus()[0].model.trim()},`,
    `with ${go}, uDSV ${version("udsv")} and PapaParse ${version("papaparse")}.`,
  ].join("\n");
}

const folder = mkdtempSync(join(tmpdir(), "clockfit-bench-"));
try {
  console.error("Writing the logs (1.1 GB)");
  const logs = await writeLogs(folder);
  console.error("Measuring in Chromium");
  const chromium = { ...(await measureChromium(logs, rounds)), size: gzippedSize(fromRoot("dist/site")) };
  console.error("Measuring in Node");
  const node = await measureNode(logs, rounds);
  console.log(`\n${table([chromium, node])}\n\n${describeRun()}`);
} finally {
  rmSync(folder, { recursive: true });
}
