// Collects the licences of the third-party code that a build contains.
import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fromRoot } from "./paths.js";

/** @typedef {{ metafile: import("esbuild").Metafile }} Bundle */

export const noticesFile = "THIRD-PARTY-NOTICES.txt";

const wasmTarget = { GOOS: "js", GOARCH: "wasm" };

/**
 * Returns the notices for the wasm binary and for the npm packages in the given esbuild results.
 * @param {Bundle[]} bundles
 */
export function browserNotices(bundles) {
  return format([...goComponents("./wasm", wasmTarget), ...npmComponents(bundles)]);
}

/** Returns the notices for the command. */
export function commandNotices() {
  return format(goComponents("./estimator/cmd/clockfit", {}));
}

/**
 * @param {string} main
 * @param {Record<string, string>} target
 */
function goComponents(main, target) {
  /** @param {string[]} args */
  const go = (...args) =>
    execFileSync("go", args, {
      cwd: fromRoot(),
      env: { ...process.env, ...target },
      encoding: "utf8",
    }).trim();
  const template = "{{with .Module}}{{if not .Main}}{{.Path}} {{.Version}}\t{{.Dir}}{{end}}{{end}}";
  const modules = new Set(go("list", "-deps", "-f", template, main).split("\n").filter(Boolean));
  return [
    {
      name: "Go: its runtime, its standard library and wasm_exec.js",
      licence: goLicence(go("env", "GOROOT")),
    },
    ...[...modules].sort().map((line) => {
      const [name, folder] = line.split("\t");
      return { name, licence: licenceIn(folder) };
    }),
  ];
}

/**
 * Homebrew keeps Go's licence above GOROOT, and Linux distributions keep it with their documentation.
 * @param {string} goroot
 */
function goLicence(goroot) {
  const places = [
    join(goroot, "LICENSE"),
    join(goroot, "../LICENSE"),
    "/usr/share/licenses/go/LICENSE",
    "/usr/share/licenses/golang/LICENSE",
    `/usr/share/doc/golang-${goroot.split("go-").at(-1)}-go/copyright`,
  ];
  const found = places.find(existsSync);
  if (!found) throw new Error(`Go's licence is in none of ${places.join(", ")}`);
  return readFileSync(found, "utf8");
}

/** @param {Bundle[]} bundles */
function npmComponents(bundles) {
  const inputs = bundles.flatMap((bundle) => Object.keys(bundle.metafile.inputs));
  const names = new Set(inputs.flatMap((path) => path.match(/(?<=node_modules\/)(?:@[^/]+\/)?[^/]+/) ?? []));
  return [...names].sort().map((name) => {
    const folder = fromRoot("site/node_modules", name);
    const { version, license, main } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
    const licence = licenceIn(folder) ?? legalComment(join(folder, main), license);
    return { name: `${name} ${version}`, licence };
  });
}

/** @param {string} folder */
function licenceIn(folder) {
  const file = readdirSync(folder).find((name) => /^(licen[cs]e|copying)/i.test(name));
  return file && readFileSync(join(folder, file), "utf8");
}

/**
 * A package with no licence file states its terms in a comment that starts with "/*!".
 * @param {string} script
 * @param {string} licenceName
 */
function legalComment(script, licenceName) {
  const comment = readFileSync(script, "utf8").match(/\/\*!.*?\*\//s)?.[0];
  return comment && `Licence: ${licenceName}\n\n${comment}`;
}

/** @param {{ name: string, licence: string | undefined }[]} components */
function format(components) {
  const sections = components.map(({ name, licence }) => {
    if (!licence) throw new Error(`${name} has no licence to ship with it`);
    return `${name}\n${"=".repeat(name.length)}\n\n${licence.trim()}\n`;
  });
  return ["clockfit contains the following third-party software.\n", ...sections].join("\n\n");
}
