import assert from "node:assert/strict";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { fromRoot } from "../../scripts/paths.js";
import { field, tabTo } from "../page/user.js";
import { assertAccessible, download } from "../support/page.js";
import { alerts, labSettled, linkWith, openLab, pointsOf, rmsOf, rowsOf, type } from "./user.js";

for (const [colorScheme, width] of [
  ["light", 1280],
  ["dark", 360],
]) {
  test(`the lab is accessible and fits ${width} px in ${colorScheme} mode`, async (t) => {
    const link = linkWith({ changes: "route:0.5:0.1" });
    const page = await openLab(t, link, { colorScheme, viewport: { width, height: 800 } });
    for (const summary of await page.locator(".lab summary").all()) await summary.click();
    await assertAccessible(page);
    await type(page, "#simulator", "Exchanges", "0");
    await type(page, "#figures", "Values of N", "x".repeat(200));
    assert.equal((await alerts(page)).length, 2);
    await page.evaluate(() => Promise.all(document.getAnimations().map((each) => each.finished)));
    await assertAccessible(page);
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), width);
  });
}

test("on a phone, every setting fits on one screen with the chart", async (t) => {
  const height = 740;
  const page = await openLab(t, linkWith(), { viewport: { width: 360, height } });
  for (const summary of await page.locator(".scenario summary").all()) await summary.click();
  for (const label of ["Exchanges, slider", "Bad stamp size"]) {
    await field(page, label).focus();
    const setting = await field(page, label).boundingBox();
    const chart = await page.locator("#lab-offsets .plot").boundingBox();
    assert.ok(chart.y + chart.height - setting.y < height, label);
  }
});

test("the keyboard alone changes a run and downloads its log", async (t) => {
  const page = await openLab(t);
  await tabTo(page, field(page, "Exchanges, slider"));
  await page.keyboard.press("Home");
  await tabTo(page, page.getByText("Schedule", { exact: true }));
  await page.keyboard.press("Enter");
  await tabTo(page, field(page, "Interval"));
  await page.keyboard.type("250 ms");
  await labSettled(page);
  await tabTo(page, page.getByRole("button", { name: "Download log" }), "Shift+Tab");
  const { bytes } = await download(page, () => page.keyboard.press("Enter"));
  const rows = rowsOf(bytes.toString());
  assert.deepEqual([rows.length, rows[9][0]], [10, 9 * 250e6]);
});

test("the single file runs a link as the site does", async (t) => {
  const site = await openLab(t);
  const file = await openLab(t, "", { url: pathToFileURL(fromRoot("dist/clockfit.html")) + linkWith() });
  assert.equal(await rmsOf(file, "map"), await rmsOf(site, "map"));
  assert.deepEqual(await pointsOf(file, "Error against N"), await pointsOf(site, "Error against N"));
  await type(file, "#simulator", "Seed", "3");
  await file.waitForURL(/#lab\?seed=3&/);
});
