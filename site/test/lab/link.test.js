import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { test } from "node:test";
import { assertNear, button, choose, drop, field, flip, text } from "../page/user.js";
import { steadyLog } from "../support/logs.js";
import {
  alerts,
  downloadLog,
  follow,
  labSettled,
  linkWith,
  openLab,
  pointsOf,
  rmsOf,
  truthsOf,
  type,
} from "./user.js";

const fragmentOf = (page) => page.evaluate(() => location.hash);

// Links like this one are in users' hands. Neither it nor the values below may ever be changed.
const releasedLink =
  "#lab?seed=42&rows=150&start=1767225600&interval=2&uneven=0.3&turnaround=0.00005&loss=0.1&offset=-0.006" +
  "&sigma=1e-7&skew=2.4&wander=0.001&cycle=0.5&cyclePeriod=600&tick=1e-8&delay=0.003&asymmetry=0.0001" +
  "&law=gamma&lawBackward=two-humps&lambda=4000&lambdaBackward=5000&shape=3&shapeBackward=0.2" +
  "&burstShare=0.1&burstLength=20&burstForward=0.002&burstBackward=0.001&badStamps=0.01&badStampSize=0.02" +
  "&changes=remote-step:0.25:-0.015,gap:0.5:60&known=1&fig.seed=9&fig.trials=500&fig.lambda=20" +
  "&fig.lambdaBackward=30&fig.sigma=0.005&fig.lengths=3,30&fig.rows=12&fig.sigmas=0.0001,0.02&v=1";

test("a link of format 1 gives the run that it always gave", async (t) => {
  const page = await openLab(t, releasedLink);
  const digest = createHash("sha256")
    .update(await downloadLog(page))
    .digest("hex");
  assert.equal(digest, "3225bbabe3c00f914a2d88688ec2fb17096d9279849f299119d0dae0349f250e");
  assertNear((await pointsOf(page, "Error against N"))[1].map, 4.439e-5, 5e-9);
  assertNear((await pointsOf(page, "Error against σ"))[1].fge, 3.204e-4, 5e-8);
  assert.match(await text(page, "#lab-model"), /4,000\/s forward \(given\) and 5,000\/s backward/);
  assert.equal(await fragmentOf(page), releasedLink);
});

test("what a link leaves out is zero, not today's default", async (t) => {
  const page = await openLab(t, linkWith({ offset: "", sigma: "" }));
  assert.deepEqual(new Set(truthsOf(await downloadLog(page))), new Set([0]));
});

test("the address and the copied link reproduce a run", async (t) => {
  const page = await openLab(t, linkWith(), { permissions: ["clipboard-read", "clipboard-write"] });
  const historyLength = await page.evaluate(() => history.length);
  await choose(page, "Preset", "browser");
  await flip(page, "Give map and fge the true λ and σ");
  await type(page, "#simulator", "Seed", "9007199254740991");
  await type(page, "#figures", "Seed", "77");
  await page.waitForURL(/fig\.seed=77/);
  await button(page, "Copy link to this run").click();
  await page.getByText("Copied").waitFor();
  assert.equal(await page.evaluate(() => navigator.clipboard.readText()), page.url());
  assert.doesNotMatch(page.url(), /preset|browser/);
  assert.equal(await page.evaluate(() => history.length), historyLength);

  const other = await openLab(t, await fragmentOf(page));
  assert.equal(await field(other, "Preset").inputValue(), "browser");
  assert.equal(await downloadLog(other), await downloadLog(page));
  assert.equal(await rmsOf(other, "map"), await rmsOf(page, "map"));
  assert.deepEqual(await pointsOf(other, "Error against σ"), await pointsOf(page, "Error against σ"));
});

test("a broken link gets a message, stays text and stays in the address bar", async (t) => {
  const page = await openLab(t);
  const markup = "<img src=x onerror=alert(1)>";
  for (const [link, message] of [
    [releasedLink.slice(0, 200), /may have been cut short/],
    ["#lab?%E0%A4%A", /may have been cut short/],
    [linkWith({ v: 2 }), /format is “2”/],
    [linkWith({ rows: markup }), /rows must be a number, not “<img src=x onerror=alert\(1\)>”/],
    [linkWith({ law: markup }), /law must be a name/],
    [linkWith({ [markup]: 1 }), /no setting named “<img/],
    [`${linkWith()}&__proto__=1`, /no setting named “__proto__”/],
    [`${linkWith()}&seed=2`, /sets seed more than once/],
    [linkWith({ sigma: "1e999" }), /sigma must be a number/],
    [linkWith({ "fig.lengths": "1,,2" }), /fig.lengths must be a number/],
    [linkWith({ changes: "gap:1" }), /kind:position:size/],
    [linkWith({ "fig.lengths": "1,".repeat(50_000) }), /far longer/],
  ]) {
    await follow(page, link);
    assert.match((await alerts(page)).join(), message);
    assert.equal(await page.locator(".lab img").count(), 0);
    assert.equal(await fragmentOf(page), link);
  }
  await type(page, "#simulator", "Exchanges", "50");
  assert.deepEqual(await alerts(page), []);
  await page.waitForURL(/rows=50&.*v=1$/);
});

test("a link of absurd size or content is refused, not run", async (t) => {
  const page = await openLab(t, linkWith({ rows: 1e15 }));
  assert.match((await alerts(page)).join(), /up to 100,000 exchanges/);
  for (const [changes, message] of [
    [{ changes: Array(300).fill("gap:0.5:1") }, /20 changes/],
    [{ "fig.trials": 1e6, "fig.lengths": 1e5, "fig.rows": 1e5 }, /a billion/],
    [{ "fig.sigmas": Array(500).fill(1) }, /up to 100 points/],
    [{ "fig.sigmas": 5e-324 }, /no place/],
    [{ law: "constructor" }, /law option must be one of/],
  ]) {
    await follow(page, linkWith(changes));
    assert.match((await alerts(page)).join(), message);
  }
  await follow(page, linkWith());
  assert.deepEqual(await alerts(page), []);
  assert.ok((await rmsOf(page, "map")) < (await rmsOf(page, "raw")));
});

test("a file dropped on the lab leaves nothing in the address", async (t) => {
  const page = await openLab(t, releasedLink);
  await drop(page, ".lab", "private.csv", steadyLog(100));
  await page.locator("#offset").waitFor();
  assert.equal(await fragmentOf(page), "#analyse");
  await page.getByRole("link", { name: "Lab", exact: true }).click();
  await labSettled(page);
  assert.equal(await fragmentOf(page), releasedLink);
});
