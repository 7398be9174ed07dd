import assert from "node:assert/strict";
import { copyFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { fromRoot } from "../../scripts/paths.js";
import { temporaryFolder } from "../support/command.js";
import { assertShowsOffset, openPage } from "../support/page.js";

test("clockfit.html works alone, offline, from file://", async (t) => {
  const copy = join(temporaryFolder(), "sent to me.html");
  copyFileSync(fromRoot("dist/clockfit.html"), copy);
  const page = await openPage(t, { url: pathToFileURL(copy).href, offline: true });
  await assertShowsOffset(page);
  assert.equal(await page.evaluate("document.styleSheets.length"), 1);
});
