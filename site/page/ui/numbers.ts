import { decimalUnit } from "../chart/units.ts";

const perSecond: Record<string, number> = { s: 1, ms: 1e3, us: 1e6, µs: 1e6, μs: 1e6, ns: 1e9, ps: 1e12 };
const inSeconds: Record<string, number> = { min: 60, h: 3600, d: 86400 };

/** Reads what was typed in the field `label`. An empty field gives undefined. */
export function parseNumber(label: string, text = ""): number | undefined {
  if (text.trim() === "") return undefined;
  const value = Number(text.replace("−", "-"));
  if (!Number.isFinite(value))
    throw new Error(`${label} must be a number such as 2.5 or 1e6, not “${text}”.`);
  return value;
}

/** Reads a duration such as "12 µs" into seconds, as the command does. Only zero may go without a unit. */
export function parseDuration(label: string, text = ""): number | undefined {
  if (text.trim() === "") return undefined;
  const [, digits = "", unit = ""] = /^(.*?)\s*([a-zµμ]*)$/.exec(text.trim().replace("−", "-")) ?? [];
  const value = digits === "" ? NaN : Number(digits);
  if (value === 0) return 0;
  if (!Number.isFinite(value) || !Object.hasOwn({ ...perSecond, ...inSeconds }, unit)) {
    throw new Error(`${label} must be a number and a unit, such as 0.2 ms or 40 us, not “${text}”.`);
  }
  return (value * (inSeconds[unit] ?? 1)) / (perSecond[unit] ?? 1);
}

/** Writes a duration as `parseDuration` reads it. */
export function durationText(seconds: number): string {
  const unit = decimalUnit(Math.abs(seconds) || 1);
  return `${Number((seconds / unit.size).toPrecision(14))} ${unit.name}`;
}
