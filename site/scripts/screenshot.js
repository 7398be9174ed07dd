// Takes docs/screenshot.png of the built site. Run `make screenshot`.
import { launchChromium } from "../test/support/browsers.js";
import { fromRoot } from "./paths.js";
import { serveFolder } from "./static-server.js";

const width = 1200;
const site = await serveFolder(fromRoot("dist/site"));
const browser = await launchChromium();
try {
  const page = await browser.newPage({ viewport: { width, height: 1200 }, deviceScaleFactor: 1.5 });
  await page.goto(site.url);
  await page.getByRole("button", { name: "Steps and bad stamps" }).click();
  await page.locator("#wedge-chart canvas").waitFor();
  const bottom = await page
    .locator("#offset-chart")
    .evaluate((chart) => chart.getBoundingClientRect().bottom);
  await page.screenshot({
    path: fromRoot("docs/screenshot.png"),
    clip: { x: 0, y: 0, width, height: Math.ceil(bottom + 16) },
  });
} finally {
  await browser.close();
  site.close();
}
