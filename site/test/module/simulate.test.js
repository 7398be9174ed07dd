import assert from "node:assert/strict";
import { test } from "node:test";
import { load } from "../../../dist/module/clockfit.js";

const clockfit = await load();

test("simulate changes a preset, and tells what really happened", async () => {
  const changes = [{ kind: "remote-step", at: 0.5, size: 0.25 }];
  const { csv, options, events } = await clockfit.simulate({
    preset: "faults",
    rows: 10,
    badStamps: 0,
    changes,
  });
  const preset = clockfit.presets.find(({ name }) => name === "faults");
  assert.deepEqual(options, { ...preset.options, rows: 10, badStamps: 0, changes });
  assert.deepEqual(events, [{ kind: "clock-step", row: 5, size: 0.25 }]);
  assert.equal((await clockfit.analyze(csv, { method: "raw" })).errors.rows, 10);
});

test("a list in the options replaces the preset's whole", async () => {
  const { options } = await clockfit.simulate({ preset: "faults", rows: 10, changes: [{ kind: "gap" }] });
  assert.deepEqual(options.changes, [{ kind: "gap", at: 0, size: 0 }]);
});

test("monteCarlo gives each point as it comes, and finds ml's known error", async () => {
  const seen = [];
  const points = await clockfit.monteCarlo({
    rows: [5, 25],
    sigmas: [0],
    lambda: 10,
    onPoint: (point) => seen.push(point),
  });
  assert.deepEqual(seen, points);
  assert.deepEqual(
    points.map(({ rows }) => rows),
    [5, 25],
  );
  for (const { rows, ml } of points)
    assert.ok(Math.abs(ml.mean - 1 / (2 * (10 * rows) ** 2)) < 4 * ml.standardError);
});

test("a wrong option is named", async () => {
  await assert.rejects(clockfit.simulate({ preset: "moon" }), /preset option/);
  await assert.rejects(clockfit.simulate({ preset: 3 }), /preset option must be a string/);
  await assert.rejects(clockfit.simulate({ n: 5 }), /no option named "n"/);
  await assert.rejects(clockfit.simulate({ seed: -1 }), /seed option must be a whole number from 0 up/);
  await assert.rejects(
    clockfit.simulate({ changes: [{ kind: "gap", at: Number.NaN }] }),
    /changes option cannot hold NaN/,
  );
  await assert.rejects(clockfit.monteCarlo({ rows: 25 }), /rows option must be an array/);
  await assert.rejects(clockfit.monteCarlo({ sigmas: ["a"] }), /sigmas option, each entry must be a number/);
  await assert.rejects(clockfit.monteCarlo({ onPoint: 1 }), /onPoint option/);
});

test("a study takes typed arrays, and refuses a hole in a list", async () => {
  const study = { trials: 10, rows: [2], sigmas: [0.5] };
  const typed = { trials: 10, rows: Int32Array.of(2), sigmas: Float64Array.of(0.5) };
  assert.deepEqual(await clockfit.monteCarlo(typed), await clockfit.monteCarlo(study));
  await assert.rejects(
    clockfit.monteCarlo({ ...study, sigmas: [undefined] }),
    /sigmas option cannot hold undefined/,
  );
});
