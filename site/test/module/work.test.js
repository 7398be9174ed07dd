// Long work: progress, aborting, overlapping calls and memory.
import assert from "node:assert/strict";
import { test } from "node:test";
import { load } from "../../../dist/module/clockfit.js";
import { smallLog, steadyLog } from "../support/logs.js";

const clockfit = await load();
const longLog = Buffer.from(steadyLog(100_000));
const endlessStudy = { trials: 100_000, rows: [100_000] };

async function assertUsable(module = clockfit) {
  assert.equal((await module.analyze(smallLog.text, { method: "ml" })).offsetNs, smallLog.offsetNs);
}

test("progress only rises, and ends at 1", async () => {
  const shares = [];
  await clockfit.analyze(longLog, { onProgress: (done) => shares.push(done) });
  assert.ok(shares.length >= 3 && shares[0] > 0, String(shares));
  assert.deepEqual(
    shares,
    [...new Set(shares)].sort((a, b) => a - b),
  );
  assert.equal(shares.at(-1), 1);
});

test("an abort from a timer reaches work that never waits", async () => {
  const controller = new AbortController();
  setTimeout(() => controller.abort(), 10);
  await assert.rejects(clockfit.monteCarlo({ ...endlessStudy, signal: controller.signal }), {
    name: "AbortError",
  });
  await assertUsable();
});

test("an abort before or during any stage rejects with its reason", async () => {
  const reason = new Error("enough");
  for (const share of [-1, 0.01, 0.5, 0.9, 1]) {
    const controller = new AbortController();
    const onProgress = (done) => done >= share && controller.abort(reason);
    if (share < 0) controller.abort(reason);
    await assert.rejects(
      clockfit.analyze(longLog, { method: "ml", signal: controller.signal, onProgress }),
      reason,
    );
  }
  await assertUsable();
});

test("an abort ends the wait for a stalled stream, and cancels it", async () => {
  const controller = new AbortController();
  let cancelled = false;
  const stalled = new ReadableStream(
    {
      pull: () => controller.abort(),
      cancel: () => {
        cancelled = true;
      },
    },
    { highWaterMark: 0 },
  );
  await assert.rejects(clockfit.analyze(stalled, { signal: controller.signal }), { name: "AbortError" });
  assert.ok(cancelled);
});

test("a callback that throws fails its own call only", async () => {
  const failure = new Error("my own fault");
  const onProgress = () => {
    throw failure;
  };
  await assert.rejects(clockfit.open(longLog, { onProgress }), failure);
  await assertUsable();
});

test("overlapping calls give what each gives alone", async () => {
  const calls = [
    () => clockfit.analyze(new Blob([longLog]), { method: "map" }),
    () => clockfit.analyze(new Blob([steadyLog(70_000)]).stream(), { method: "raw" }),
    () => clockfit.simulate({ preset: "office", rows: 20_000 }).then(({ csv }) => csv.text()),
    () => clockfit.analyze("", {}).catch(String),
    () => clockfit.monteCarlo({ trials: 2000 }),
  ];
  const alone = [];
  for (const call of calls) alone.push(await call());
  assert.deepEqual(await Promise.all(calls.map((call) => call())), alone);
});

test("twenty loads, finished or aborted, do not grow memory", async () => {
  const fresh = await load();
  const loadTwice = async () => {
    await fresh.analyze(longLog, { method: "ml" });
    const controller = new AbortController();
    const onProgress = (done) => done === 1 && controller.abort();
    await assert.rejects(fresh.open(longLog, { signal: controller.signal, onProgress }));
  };
  for (let round = 0; round < 3; round++) await loadTwice();
  const settled = fresh.memoryBytes();
  for (let round = 0; round < 10; round++) await loadTwice();
  // The collector's timing can add one 4 MB arena. Twenty logs left behind would add 72 MB.
  assert.ok(fresh.memoryBytes() <= settled + (4 << 20), `from ${settled} to ${fresh.memoryBytes()} bytes`);
});
