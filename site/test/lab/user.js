// What a user does in the lab, and what they then see.
import { button, field, settled } from "../page/user.js";
import { download, openPage, siteUrl } from "../support/page.js";

/** The paper's model, with figures that take no time. */
const quickRun = {
  seed: 1,
  rows: 200,
  interval: 1,
  offset: 0.3,
  sigma: 0.01,
  delay: 1,
  lambda: 10,
  "fig.seed": 1,
  "fig.trials": 100,
  "fig.lambda": 10,
  "fig.sigma": 0.01,
  "fig.lengths": "1,5",
  "fig.rows": 25,
  "fig.sigmas": "0.001,0.01",
  v: 1,
};

export const linkWith = (changes) => `#lab?${new URLSearchParams({ ...quickRun, ...changes })}`;

export async function labSettled(page) {
  await settled(page);
  await page.locator("#simulator:not([data-state=running])").waitFor();
  await page.locator("#figures:not([data-figures=running])").waitFor();
  await settled(page);
}

export async function openLab(t, fragment = linkWith(), options = {}) {
  const page = await openPage(t, { url: siteUrl + fragment, ...options });
  await labSettled(page);
  return page;
}

/** Opens a link in a tab that already shows the page. */
export async function follow(page, fragment) {
  await page.goto(siteUrl + fragment);
  await labSettled(page);
}

export async function type(page, section, label, text) {
  await field(page.locator(section), label).fill(text);
  await labSettled(page);
}

export const alerts = (page) => page.locator(".lab [role=alert]").allTextContents();

export const rmsOf = async (page, method) =>
  Number(await page.locator(`[data-method=${method}]`).getAttribute("data-rms"));

export async function downloadLog(page) {
  return (await download(page, () => button(page, "Download log").click())).bytes.toString();
}

/** The rows of a simulated log: t1 to t4 and the true offset, in nanoseconds. */
export function rowsOf(log) {
  const [, ...lines] = log.trim().split("\n");
  return lines.map((line) => line.split(",").map(Number));
}

export const truthsOf = (log) => rowsOf(log).map((row) => row[4]);

/** The unrounded numbers under a figure. */
export function pointsOf(page, title) {
  return page.locator(`[aria-label="${title}, as numbers"] tbody tr`).evaluateAll((rows) =>
    rows.map((row) => {
      const [x, ml, fge, map, reference] = [...row.cells].map((cell) => Number(cell.dataset.value));
      return { x, ml, fge, map, reference };
    }),
  );
}
