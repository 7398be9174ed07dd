import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";
import puppeteer from "puppeteer-core";
import { fromRoot } from "../../scripts/paths.js";
import { serveFolder } from "../../scripts/static-server.js";
import { findBrowser } from "../support/browsers.js";
import { temporaryFolder } from "../support/command.js";
import { assertSteadyOffset, steadyLog } from "../support/logs.js";

const timeout = 120_000;
const firefox = await puppeteer.launch({
  browser: "firefox",
  executablePath: findBrowser("firefox"),
  timeout,
});
const site = await serveFolder(fromRoot("dist/site"));
after(async () => {
  site.close();
  await firefox.close();
});

const logPath = join(temporaryFolder(), "steady.csv");
writeFileSync(logPath, steadyLog(500));

const builds = {
  "the site": site.url,
  "the single file": pathToFileURL(fromRoot("dist/clockfit.html")).href,
};
for (const [name, url] of Object.entries(builds)) {
  test(`Firefox shows a log's offset in ${name}`, async () => {
    const page = await firefox.newPage();
    const errors = [];
    page.on("pageerror", (error) => errors.push(error));
    await page.goto(url, { timeout });
    await (await page.waitForSelector("input[type=file]")).uploadFile(logPath);
    const offset = await page.waitForSelector("#offset[data-ns]", { timeout });
    assertSteadyOffset(await offset.evaluate((element) => element.dataset.ns));
    assert.deepEqual(errors, []);
  });
}
