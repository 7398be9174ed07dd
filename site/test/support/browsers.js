// Finds and starts the browsers that are installed on this computer.
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";

const browsers = {
  chromium: {
    commands: ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable"],
    macPaths: [
      "/Applications/Chromium.app/Contents/MacOS/Chromium",
      "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
    ],
    install: "`sudo apt-get install chromium` or `brew install --cask google-chrome`",
  },
  firefox: {
    commands: ["firefox-esr", "firefox"],
    macPaths: ["/Applications/Firefox.app/Contents/MacOS/firefox"],
    install: "`sudo apt-get install firefox-esr` or `brew install --cask firefox`",
  },
};

/**
 * Returns a browser's path, or throws an error that says how to get it.
 * @param {keyof typeof browsers} name
 */
export function findBrowser(name) {
  const { commands, macPaths, install } = browsers[name];
  const variable = name.toUpperCase();
  const folders = process.env.PATH?.split(delimiter) ?? [];
  const onPath = commands.flatMap((command) => folders.map((folder) => join(folder, command)));
  const found = process.env[variable] || [...onPath, ...macPaths].find(existsSync);
  if (!found)
    throw new Error(`${name} was not found. Install it with ${install}, or set ${variable} to its path.`);
  return found;
}

/** @param {string[]} extraFlags */
export function launchChromium(extraFlags = []) {
  return chromium.launch({
    executablePath: findBrowser("chromium"),
    args: ["--disable-gpu", "--disable-quic", ...extraFlags],
  });
}
