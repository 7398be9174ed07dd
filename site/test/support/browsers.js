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
  webkit: {
    commands: ["WebKitWebDriver"],
    macPaths: [],
    install: "`sudo apt-get install webkit2gtk-driver xvfb xauth dbus-x11`",
  },
};

/**
 * Returns a browser's path, or throws an error that says how to get it.
 * @param {keyof typeof browsers} name
 */
export function findBrowser(name) {
  const { commands, macPaths, install } = browsers[name];
  const variable = name.toUpperCase();
  const found = process.env[variable] || [...commands.flatMap(placesOnPath), ...macPaths].find(existsSync);
  if (!found)
    throw new Error(`${name} was not found. Install it with ${install}, or set ${variable} to its path.`);
  return found;
}

/** Says why WebKit cannot be tested on this computer, or returns false if it can. */
export function whyNoWebKit() {
  const hasDriver = process.env.WEBKIT || placesOnPath(browsers.webkit.commands[0]).some(existsSync);
  if (hasDriver && placesOnPath("xvfb-run").some(existsSync)) return false;
  return `WebKitWebDriver or xvfb-run was not found. On Debian, run ${browsers.webkit.install}.`;
}

/** @param {string} command */
function placesOnPath(command) {
  return (process.env.PATH?.split(delimiter) ?? []).map((folder) => join(folder, command));
}

/** Chromium heeds only the last such list, so this one takes the place of Playwright's. */
const featuresOff = [
  // The address bar's popups take a second of processor time for each new context.
  ["WebUIOmniboxPopup", "WebUIOmniboxAimPopup"],
  // These reach for the network.
  ["AimEnabled", "MediaRouter", "NetworkTimeServiceQuerying", "OptimizationHints", "PreconnectToSearch"],
  // These get in the way of a driven browser.
  ["AvoidUnnecessaryBeforeUnloadCheckSync", "DestroyProfileOnBrowserClose", "HttpsUpgrades", "PaintHolding"],
].flat();

/** @param {string[]} extraFlags */
export function launchChromium(extraFlags = []) {
  return chromium.launch({
    executablePath: findBrowser("chromium"),
    args: ["--disable-gpu", "--disable-quic", `--disable-features=${featuresOff}`, ...extraFlags],
  });
}
