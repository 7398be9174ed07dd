import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { temporaryFolder } from "../support/command.js";
import { download, openPage } from "../support/page.js";
import { log } from "./logs.js";
import { assertOffset, button, choose, field, load, openWith, press, settled, text } from "./user.js";

// Playwright hands over a path at once, and a buffer of this size only slowly.
const longPath = join(temporaryFolder(), "long.csv");
writeFileSync(longPath, log({ rows: 200_000, offset: () => 3_000_000 }));

const chooseLong = (page) => page.locator("input[type=file]").first().setInputFiles(longPath);

/** Has the page keep the longest array or text that any worker sends it, their errors, and the progress shown. */
function recordReplies(page) {
  return page.addInitScript(() => {
    Object.assign(window, { longestArray: 0, errors: [], progress: [] });
    const measure = (value) => {
      if (value?.length > longestArray) longestArray = value.length;
      if (value && typeof value === "object" && !ArrayBuffer.isView(value))
        Object.values(value).forEach(measure);
    };
    window.Worker = class extends Worker {
      constructor(url) {
        super(url);
        this.addEventListener("message", ({ data }) => {
          measure(data);
          if (data.error) errors.push(data.error.message);
        });
      }
    };
    new MutationObserver(() => {
      const bar = document.querySelector("progress");
      if (bar) progress.push(bar.value);
    }).observe(document, { subtree: true, attributeFilter: ["value"] });
  });
}

function cancelAtFirstProgress(page) {
  return page.evaluate(() => {
    const observer = new MutationObserver(() => {
      if (!(document.querySelector("progress")?.value > 0)) return;
      observer.disconnect();
      document.querySelector(".busy button").click();
    });
    observer.observe(document, { subtree: true, childList: true, attributes: true });
  });
}

/** Playwright learns of a worker's end only some time after it. */
async function untilWorkers(page, count) {
  for (let tries = 0; tries < 300 && page.workers().length !== count; tries++) await page.waitForTimeout(100);
  assert.equal(page.workers().length, count);
}

test("a long log stays in the worker as it is loaded, zoomed and exported, and its progress only rises", async (t) => {
  const page = await openPage(t, { prepare: recordReplies });
  await chooseLong(page);
  await settled(page);
  await assertOffset(page, 3_000_000);
  assert.match(await text(page, "#extent"), /^200,000 exchanges/);
  const progress = await page.evaluate("progress");
  await press(page, "Zoom in");
  const { bytes } = await download(page, () => button(page, "Download CSV").click());
  assert.equal(String(bytes).trim().split("\n").length, 1 + 200_000);
  const longestArray = await page.evaluate("longestArray");
  assert.ok(longestArray > 1000 && longestArray < 7000, `an array of ${longestArray} reached the page`);
  assert.ok(
    progress.some((done) => done > 0 && done < 1),
    `progress was ${progress}`,
  );
  assert.deepEqual(
    progress,
    progress.toSorted((a, b) => a - b),
  );
});

test("Cancel ends the worker that reads a long log", async (t) => {
  const page = await openWith(t, log());
  await cancelAtFirstProgress(page);
  const ended = page
    .waitForEvent("worker")
    .then((worker) => new Promise((resolve) => worker.once("close", resolve)));
  await chooseLong(page);
  await ended;
  await settled(page);
  assert.equal(await text(page, "h1"), "log.csv");
  await assertOffset(page, 12_345_000);
});

test("Cancel stops a long fit in the worker, which keeps the log", async (t) => {
  const page = await openPage(t, { prepare: recordReplies });
  await chooseLong(page);
  await settled(page);
  await choose(page, "Method", "ml");
  await cancelAtFirstProgress(page);
  await choose(page, "Method", "auto");
  await page.waitForFunction(() => errors.some((message) => /abort/.test(message)));
  assert.equal(await field(page, "Method").inputValue(), "ml");
  await press(page, "Zoom in");
  assert.match(await text(page, "#visible"), /^101,\d{3} exchanges in view/);
});

test("twenty loads leave one worker and no old charts behind", async (t) => {
  const page = await openPage(t);
  const devtools = await page.context().newCDPSession(page);
  const content = log({ rows: 3000 });
  const usageAfter = async (loads) => {
    for (let i = 0; i < loads; i++) await load(page, content);
    await devtools.send("HeapProfiler.collectGarbage");
    const { usedSize, backingStorageSize } = await devtools.send("Runtime.getHeapUsage");
    return usedSize + backingStorageSize;
  };
  const [early, late] = [await usageAfter(4), await usageAfter(16)];
  // One view that is kept takes about 0.3 MB.
  assert.ok(late - early < 2e6, `memory grew from ${early} to ${late} bytes`);
  await untilWorkers(page, 1);
  await button(page, "Start over").click();
  await untilWorkers(page, 0);
});
