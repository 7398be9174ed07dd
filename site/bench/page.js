// Measurements of the real page. Each is given a new tab and the site's address.
import { time } from "./timing.js";

/** Returns the seconds from choosing a log until its answer and chart show, and the worker's wasm memory. */
export async function dropFile(page, url, path, rows) {
  await page.addInitScript(watchWorkerMemory);
  await page.goto(url, { waitUntil: "networkidle" });
  const seconds = await time(() => show(page, path));
  await page
    .getByText(`${rows.toLocaleString("en")} exchanges`)
    .first()
    .waitFor({ timeout: 5000 });
  const sizes = await Promise.all(
    page.workers().map((worker) => worker.evaluate("memory.buffer.byteLength")),
  );
  return { seconds, memory: Math.max(...sizes) };
}

/** Returns the seconds from opening the lab until both of its figures are complete. */
export async function drawLab(page, url) {
  await page.goto(url, { waitUntil: "networkidle" });
  const lab = await time(async () => {
    await page.evaluate('location.hash = "#lab"');
    await appears(page, "[data-figures=done]");
  });
  return { lab };
}

/** Returns the seconds that the main thread's longest task takes while a log is loaded, zoomed and exported. */
export async function longestTask(page, url, path) {
  await page.goto(url, { waitUntil: "networkidle" });
  await page.evaluate(watchMainThread);
  await show(page, path);
  for (const key of ["+", "+", "+", "Shift+ArrowRight", "0"]) {
    await page.locator(".plot").first().press(key);
    await page.waitForTimeout(500);
  }
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    page.getByLabel("Download CSV").click(),
  ]);
  await download.path();
  return (await page.evaluate("longestWait")) / 1000;
}

async function show(page, path) {
  await page.locator("input[type=file]").first().setInputFiles(path);
  await appears(page, "#offset[data-ns]");
  await appears(page, ".plot canvas");
}

// A locator looks only twice a second once it has waited a little, which would add to every time.
function appears(page, selector) {
  return page.waitForFunction((selector) => document.querySelector(selector), selector, { polling: 20 });
}

// The page starts its workers from a Blob. This adds a line to it that keeps hold of the wasm memory.
function watchWorkerMemory() {
  const line = `{
    const { instantiate } = WebAssembly;
    WebAssembly.instantiate = (...args) => instantiate(...args).then((it) => ((self.memory ??= it.exports?.mem), it));
  }`;
  window.Blob = new Proxy(Blob, {
    construct: (Blob, [parts, options]) =>
      new Blob(options?.type === "text/javascript" ? [line, ...parts] : parts, options),
  });
}

// The longest wait between ticks of a fast timer. Unlike the Long Tasks API, it also sees tasks under 50 ms.
function watchMainThread() {
  let last = performance.now();
  window.longestWait = 0;
  setInterval(() => {
    window.longestWait = Math.max(window.longestWait, performance.now() - last);
    last = performance.now();
  }, 4);
}
