import { build } from "esbuild";
import { fromRoot } from "./paths.js";

/** Bundles one entry point under site/, in memory. The result's `text` is the bundle. */
export async function bundle(entry, options = {}) {
  const { outputFiles, metafile } = await build({
    absWorkingDir: fromRoot("site"),
    entryPoints: [entry],
    bundle: true,
    target: ["es2022", "chrome111", "firefox115", "safari16.4"],
    loader: { ".svg": "dataurl" },
    external: ["node:*"],
    metafile: true,
    write: false,
    ...options,
  });
  return { text: outputFiles[0].text, metafile };
}
