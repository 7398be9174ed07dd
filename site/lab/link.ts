// The lab's link. It spells out every setting and names no preset, so that it outlives changes of the defaults.
import type { Change, Scenario } from "../module/index.ts";
import type { FigureSettings, Settings } from "./settings.ts";

const version = "1";
const maxLength = 10_000;
const figurePrefix = "fig.";

/** What a link means by leaving a setting out. A setting added later must do nothing at zero. */
const blankScenario: Scenario = {
  seed: 0,
  rows: 0,
  start: 0,
  interval: 0,
  uneven: 0,
  turnaround: 0,
  loss: 0,
  offset: 0,
  sigma: 0,
  skew: 0,
  wander: 0,
  cycle: 0,
  cyclePeriod: 0,
  tick: 0,
  delay: 0,
  asymmetry: 0,
  law: "",
  lawBackward: "",
  lambda: 0,
  lambdaBackward: 0,
  shape: 0,
  shapeBackward: 0,
  burstShare: 0,
  burstLength: 0,
  burstForward: 0,
  burstBackward: 0,
  badStamps: 0,
  badStampSize: 0,
  changes: [],
  slideForward: 0,
  slideBackward: 0,
  slidePeriod: 0,
  slotForward: 0,
  slotBackward: 0,
  slotPeriod: 0,
  handoverForward: 0,
  handoverBackward: 0,
  handoverInterval: 0,
};

const blankFigures: FigureSettings = {
  seed: 0,
  trials: 0,
  lambda: 0,
  lambdaBackward: 0,
  sigma: 0,
  lengths: [],
  rows: 0,
  sigmas: [],
};

export const isLabLink = (fragment: string): boolean => /^#lab\b/.test(fragment);

export function writeLink({ scenario, known, figures }: Settings): string {
  const changes = scenario.changes.map(({ kind, at, size }) => `${kind}:${at}:${size}`);
  const pairs = [
    ...pairsOf({ ...scenario, changes, known: Number(known) }, ""),
    ...pairsOf(figures, figurePrefix),
    // It comes last, so that a link that was cut short cannot pass for a whole one.
    `v=${version}`,
  ];
  return `#lab?${pairs.join("&")}`;
}

function pairsOf(values: object, prefix: string): string[] {
  return Object.entries(values)
    .filter(([, value]) => value !== 0 && String(value) !== "")
    .map(([name, value]) => `${prefix}${name}=${String(value).replaceAll("e+", "e")}`);
}

/** Returns undefined for a fragment that holds no settings, and throws for one that is broken. */
export function readLink(fragment: string): Settings | undefined {
  if (/^#lab\??$/.test(fragment)) return undefined;
  if (fragment.length > maxLength) throw new Error("It is far longer than any that the lab writes.");
  const pairs = new URLSearchParams(fragment.slice("#lab".length));
  const take = (name: string) => {
    const [text = "", ...more] = pairs.getAll(name);
    if (more.length > 0) throw new Error(`It sets ${name} more than once.`);
    pairs.delete(name);
    return text;
  };
  const takeAll = <T extends object>(blank: T, prefix: string) =>
    Object.fromEntries(
      Object.entries(blank).map(([key, zero]) => [key, readValue(prefix + key, take(prefix + key), zero)]),
    ) as T;

  checkVersion(take("v"));
  const settings = {
    scenario: takeAll(blankScenario, ""),
    known: readNumber("known", take("known") || "0") !== 0,
    figures: takeAll(blankFigures, figurePrefix),
  };
  const [unknown] = pairs.keys();
  if (unknown !== undefined) throw new Error(`This release has no setting named ${quoted(unknown)}.`);
  return settings;
}

function checkVersion(text: string): void {
  if (text === "") throw new Error(`It should end in “v=${version}”, so it may have been cut short.`);
  if (text !== version) {
    throw new Error(`Its format is ${quoted(text)}, and this release reads only format ${version}.`);
  }
}

/** Reads a value of the same type as `zero`. */
function readValue(name: string, text: string, zero: unknown): unknown {
  if (text === "") return zero;
  if (typeof zero === "number") return readNumber(name, text);
  if (typeof zero === "string") return readWord(name, text);
  return text.split(",").map((item) => (name === "changes" ? readChange(item) : readNumber(name, item)));
}

function readChange(text: string): Change {
  const parts = text.split(":");
  if (parts.length !== 3) throw new Error(`A change must read kind:position:size, not ${quoted(text)}.`);
  return {
    kind: readWord("change", parts[0]) as Change["kind"],
    at: readNumber("change", parts[1]),
    size: readNumber("change", parts[2]),
  };
}

function readNumber(name: string, text: string): number {
  if (/^-?[\d.]+(e-?\d+)?$/i.test(text) && Number.isFinite(Number(text))) return Number(text);
  throw new Error(`Its ${name} must be a number, not ${quoted(text)}.`);
}

function readWord(name: string, text: string): string {
  if (/^[a-z-]{1,30}$/.test(text)) return text;
  throw new Error(`Its ${name} must be a name in small letters, not ${quoted(text)}.`);
}

const quoted = (text: string) => `“${text.length > 40 ? `${text.slice(0, 40)}…` : text}”`;
