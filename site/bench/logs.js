import { spawn } from "node:child_process";
import { createWriteStream } from "node:fs";
import { pipeline } from "node:stream/promises";
import { fromRoot } from "../scripts/paths.js";

/** Writes a simulated PTP log at 128 exchanges a second, as epoch seconds with nine decimals. */
export async function writeLog(path, rows) {
  const flags = ["-preset", "ptp", "-interval", String(1 / 128), "-rows", String(rows)];
  const simulator = spawn(fromRoot("dist/clockfit"), ["simulate", ...flags], {
    stdio: ["ignore", "pipe", "inherit"],
  });
  await pipeline(simulator.stdout.setEncoding("latin1"), inSeconds, createWriteStream(path));
}

async function* inSeconds(pieces) {
  let rest = "";
  for await (const piece of pieces) {
    const lines = (rest + piece).split("\n");
    rest = lines.pop();
    yield lines.map((line) => `${line.split(",", 4).map(cellInSeconds).join()}\n`).join("");
  }
}

const cellInSeconds = (cell) =>
  cell.endsWith("_ns") ? cell.slice(0, -3) : `${cell.slice(0, -9)}.${cell.slice(-9)}`;
