// Usage: node build.js TARGET...
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { libraryFiles, pack } from "./library.js";
import { commandNotices, noticesFile } from "./notices.js";
import { singleFile, siteFiles } from "./page.js";
import { fromRoot } from "./paths.js";

/** @type {Record<string, () => unknown>} */
const targets = {
  site: async () => replaceFolder("dist/site", await siteFiles()),
  module: async () => replaceFolder("dist/module", await libraryFiles()),
  html: async () => writeFileSync(fromRoot("dist/clockfit.html"), await singleFile()),
  tarball: () => pack(fromRoot("dist/module"), fromRoot("dist")),
  notices: () => writeFileSync(fromRoot("dist", noticesFile), commandNotices()),
};

/**
 * @param {string} folder
 * @param {Record<string, string | Uint8Array>} files
 */
function replaceFolder(folder, files) {
  rmSync(fromRoot(folder), { recursive: true, force: true });
  mkdirSync(fromRoot(folder));
  for (const [name, content] of Object.entries(files)) writeFileSync(fromRoot(folder, name), content);
}

mkdirSync(fromRoot("dist"), { recursive: true });
for (const name of process.argv.slice(2)) await targets[name]();
