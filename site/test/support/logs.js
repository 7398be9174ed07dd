// Logs whose right answers are plain from how they are made.
import assert from "node:assert/strict";

/**
 * Four exchanges. The least forward delay and the least backward delay are both 1 ms,
 * so `ml` finds the offset exactly.
 */
export const smallLog = {
  text: `t1,t2,t3,t4
1767225600.000000000,1767225600.253000001,1767225600.254000001,1767225600.005000000
1767225601.000000000,1767225601.251000001,1767225601.252000001,1767225601.006000000
1767225602.000000000,1767225602.252000001,1767225602.253000001,1767225602.005000000
1767225603.000000000,1767225603.255000001,1767225603.256000001,1767225603.007000000
`,
  offsetNs: "250000001",
  rawOffsets: [0.251000001, 0.248500001, 0.250000001, 0.252000001],
};

/** The offset of every `steadyLog`. */
export const steadyOffsetNs = 12_345_678;

/** Fails unless `ns` is the offset of a `steadyLog`, to within a fiftieth of its delays' spread. */
export function assertSteadyOffset(ns) {
  assert.ok(Math.abs(Number(ns) - steadyOffsetNs) < 2000, `the offset is ${ns} ns`);
}

/** Returns a log with a constant offset, and delays of 1 to 1.1 ms that are the same both ways. */
export function steadyLog(rows) {
  const lines = ["t1_ns,t2_ns,t3_ns,t4_ns"];
  for (let row = 0; row < rows; row++) {
    const delay = 1e6 + Math.floor(1e5 * ((row * 0.6180339887) % 1) ** 2);
    const t1 = row * 1e9;
    const t2 = t1 + delay + steadyOffsetNs;
    lines.push([t1, t2, t2 + 5000, t1 + 2 * delay + 5000].join());
  }
  return `${lines.join("\n")}\n`;
}
