import { readFile } from "node:fs/promises";
import { build } from "esbuild";
import { fromRoot } from "./paths.js";

/**
 * wasm_exec.js defines Go, fs, process and path on globalThis. Wrapped, it defines them on an object of ours.
 * @type {import("esbuild").Plugin}
 */
const wasmExec = {
  name: "wasm_exec",
  setup(build) {
    build.onResolve({ filter: /^go:wasm_exec$/ }, () => ({ path: "wasm_exec.js", namespace: "go" }));
    build.onLoad({ filter: /./, namespace: "go" }, async ({ path }) => ({
      contents: `export default function (globalThis) {
        ${await readFile(fromRoot(path), "utf8")}
        const { fs, Go } = globalThis;
        return Go;
      }`,
    }));
  },
};

/**
 * Bundles one entry point under site/, in memory. The result's `text` is the bundle.
 * @param {string} entry
 * @param {import("esbuild").BuildOptions} options
 */
export async function bundle(entry, options = {}) {
  const { outputFiles, metafile } = await build({
    absWorkingDir: fromRoot("site"),
    entryPoints: [entry],
    bundle: true,
    target: ["es2022", "chrome111", "firefox115", "safari16.4"],
    plugins: [wasmExec],
    ...options,
    metafile: true,
    write: false,
  });
  return { text: outputFiles[0].text, metafile };
}
