import assert from "node:assert/strict";
import { test } from "node:test";
import {
  assertNear,
  button,
  choose,
  field,
  flip,
  holdReplies,
  nanosecondsIn,
  offsetNs,
  press,
  readChart,
  settled,
  tableRows,
  text,
} from "../page/user.js";
import { runCommand } from "../support/command.js";
import { alerts, downloadLog, labSettled, linkWith, openLab, rmsOf, rowsOf, truthsOf, type } from "./user.js";

const set = (page, label, value) => type(page, "#simulator", label, value);
const reportOn = (log, ...flags) => JSON.parse(runCommand([...flags, "-json", "-"], log));

/** Each row's error in seconds, by the paper's formulas, given what is added to a sample of some age. */
function errorsOf(log, allowance) {
  const rows = rowsOf(log).map((row) => row.map((ns) => ns / 1e9));
  return rows.map((row, k) => {
    const floor = (from, to) =>
      Math.min(...rows.slice(0, k + 1).map((stamps, i) => stamps[to] - stamps[from] + allowance(k - i)));
    return (floor(0, 1) - floor(2, 3)) / 2 - row[4];
  });
}

test("the table and both charts show the errors that the paper's formulas give", async (t) => {
  const page = await openLab(t);
  await flip(page, "Give map and fge the true λ and σ");
  const log = await downloadLog(page);
  const step = 10 * 0.01 ** 2;
  const allowances = {
    raw: (age) => (age === 0 ? 0 : Infinity),
    ml: () => 0,
    fge: (age) => age * step,
    map: (age) => ((age * (age + 1)) / 2) * step,
  };
  const table = await tableRows(page, "Each method’s error");
  const errorReadout = await readChart(page, "lab-errors", "End");
  const offsetReadout = await readChart(page, "lab-offsets", "End");
  const assertReads = (readout, label, seconds) => {
    const printed = readout.split(label)[1];
    // A readout has about as many digits as its chart has pixels.
    const decimals = /\d+(?:\.(\d+))?\sms/.exec(printed)[1]?.length ?? 0;
    assertNear(nanosecondsIn(printed) / 1e6, seconds * 1e3, 0.51 / 10 ** decimals);
  };
  const truth = truthsOf(log).at(-1) / 1e9;
  assertReads(offsetReadout, "Truth", truth);

  for (const [method, allowance] of Object.entries(allowances)) {
    const errors = errorsOf(log, allowance);
    const rms = Math.hypot(...errors) / Math.sqrt(errors.length);
    const printed = table.find(([name]) => name === method).slice(2);
    for (const [i, wanted] of [rms, Math.max(...errors.map(Math.abs)), errors.at(-1)].entries()) {
      assertNear(nanosecondsIn(printed[i]) / 1e9, wanted, 0.005 * Math.abs(wanted));
    }
    const label = method === "raw" ? "Raw offsets" : method;
    assertReads(errorReadout, label, errors.at(-1));
    assertReads(offsetReadout, label, truth + errors.at(-1));
  }

  await flip(page, "fge");
  assert.doesNotMatch(await readChart(page, "lab-errors", "End"), /fge/);
});

test("every preset gives the command's log", async (t) => {
  const page = await openLab(t);
  const names = await field(page, "Preset")
    .locator("option")
    .evaluateAll((all) => all.map((each) => each.value));
  assert.ok(names.length >= 9);
  await button(page.locator("#simulator"), "Next seed").click();
  for (const name of names) {
    await choose(page, "Preset", name);
    const log = await downloadLog(page);
    assert.ok(log === runCommand(["simulate", "-preset", name, "-seed", "2"]), name);
    const { rms } = reportOn(log, "-method", "ml").errors;
    assertNear(await rmsOf(page, "ml"), rms, 1e-9 * rms);
    assert.deepEqual(await alerts(page), []);
  }
});

test("fields, sliders and changes all reach the simulator", async (t) => {
  const page = await openLab(t);
  for (const summary of await page.locator(".scenario summary").all()) await summary.click();
  await field(page, "Exchanges, slider").press("ArrowRight");
  await set(page, "Random step σ", "40 us");
  await set(page, "Skew (ppm)", "−12.5");
  await set(page, "Delay rate λ (1/s)", "2,000");
  await set(page, "Interval", "0.25");
  await set(page, "Loss (%)", "7");
  await choose(page, "Law", "gamma");
  const flags = "-rows 300 -sigma 4e-5 -skew -12.5 -lambda 2000 -interval 0.25 -loss 0.07 -law gamma";
  const plainLog = runCommand(["simulate", ...flags.split(" ")]);
  assert.equal(await downloadLog(page), plainLog);
  assert.equal(await field(page, "Interval").inputValue(), "250 ms");
  assert.equal(await field(page, "Preset").inputValue(), "");

  await press(page, "Add a change");
  await set(page, "Size", "30 ms");
  await set(page, "Position (%)", "10");
  const [before, stepped] = [truthsOf(plainLog), truthsOf(await downloadLog(page))];
  assert.deepEqual([stepped[29] - before[29], Math.round(stepped[30] - before[30])], [0, 30e6]);
  await press(page, "Remove change 1");
  assert.equal(await downloadLog(page), plainLog);
});

test("moving delays reach the simulator and the link", async (t) => {
  const page = await openLab(t);
  await page.getByText("Moving delays").click();
  const settings = [
    ["Slide period", "-slide-period", "70s"],
    ["Slot beat period", "-slot-period", "40s"],
    ["Handover every", "-handover-interval", "15s"],
    ["Forward slide", "-slide-forward", "1s"],
    ["Backward slide", "-slide-backward", "2s"],
    ["Forward slot", "-slot-forward", "3s"],
    ["Backward slot", "-slot-backward", "4s"],
    ["Forward handover", "-handover-forward", "5s"],
    ["Backward handover", "-handover-backward", "6s"],
  ];
  for (const [label, , value] of settings) await set(page, label, value);
  const log = runCommand(["simulate", ...settings.flatMap(([, flag, value]) => [flag, value])]);
  assert.equal(await downloadLog(page), log);
  await page.waitForURL(/handoverBackward=6/);
  assert.equal(await downloadLog(await openLab(t, new URL(page.url()).hash)), log);

  await set(page, "Slide period", "0");
  assert.match((await alerts(page)).join(), /slide period option must be from/);
});

test("the log opens in Analyse, and going back finds the lab as it was", async (t) => {
  const page = await openLab(t, linkWith({ seed: 5, sigma: 0, skew: 20, lambda: 1e4 }));
  const [log, rms] = [await downloadLog(page), await rmsOf(page, "auto")];
  await press(page, "Open in Analyse");
  assertNear(Number(await offsetNs(page)), 0.3e9 + 200 * 20e3, 50e3);
  assertNear(Number(await offsetNs(page)), Number(reportOn(log).offsetNs), 100);
  assert.equal(await text(page, "h1:visible"), "simulated-seed-5.csv");
  await page.goBack();
  await labSettled(page);
  assert.equal(await rmsOf(page, "auto"), rms);
  assert.match(await readChart(page, "lab-offsets", "End"), /Truth/);
});

test("impossible settings get a message, and the lab goes on working", async (t) => {
  const page = await openLab(t);
  const rms = await rmsOf(page, "map");
  for (const [label, wrong, right, message] of [
    ["Exchanges", "0", "200", /cannot have 0 exchanges/],
    ["Exchanges", "2.5", "200", /cannot have 2.5 exchanges/],
    ["Exchanges", "1e12", "200", /up to 100,000 exchanges/],
    [
      "Delay rate λ (1/s)",
      "-1",
      "10",
      /lambda option must be from .* not -1\. What is drawn is from earlier/,
    ],
    ["Random step σ", "3 furlongs", "10 ms", /must be a number and a unit/],
    ["Skew (ppm)", "<img src=x>", "0", /not “<img src=x>”/],
    ["Seed", "-1", "1", /seed must be a whole number/],
  ]) {
    await set(page, label, wrong);
    assert.match((await alerts(page)).join(), message);
    assert.equal(await rmsOf(page, "map"), rms);
    await set(page, label, right);
    assert.deepEqual(await alerts(page), []);
  }

  await set(page, "Exchanges", "0");
  await press(page, "Download log");
  assert.match((await alerts(page))[0], /There is no log/);
  await set(page, "Random step σ", "half-typed");
  await choose(page, "Preset", "paper");
  assert.deepEqual(await alerts(page), []);
  assert.equal(await field(page.locator("#simulator"), "Random step σ").inputValue(), "10 ms");
});

test("a late result never replaces a newer one", async (t) => {
  const page = await openLab(t, linkWith(), { prepare: holdReplies });
  await page.evaluate("window.held = 'experiment'");
  await field(page, "Exchanges").fill("30");
  await page.waitForFunction(() => window.waiting.length === 1);
  await page.evaluate("window.held = undefined");
  await set(page, "Exchanges", "70");
  await page.evaluate("window.release()");
  await settled(page);
  const { rms } = reportOn(runCommand(["simulate", "-rows", "70"]), "-method", "ml").errors;
  assertNear(await rmsOf(page, "ml"), rms, 1e-12);
  assertNear(parseFloat(await readChart(page, "lab-offsets", "End")), 69, 0.5);
});

test("Cancel keeps the earlier result, and the run can be started again", async (t) => {
  const page = await openLab(t, linkWith(), { prepare: holdReplies });
  const rms = await rmsOf(page, "ml");
  await page.evaluate("window.held = 'experiment'");
  await field(page, "Exchanges").fill("30");
  await press(page, "Cancel");
  await page.evaluate("window.held = undefined; window.release()");
  await press(page, "Zoom in");
  assert.equal(await rmsOf(page, "ml"), rms);
  assert.deepEqual(await alerts(page), []);
  await button(page, "Run again").click();
  await labSettled(page);
  assertNear(parseFloat(await readChart(page, "lab-offsets", "End")), 29, 0.5);
});
