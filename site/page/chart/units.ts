/** A unit to print values in, and its size in the unit that the values come in. */
export interface Unit {
  name: string;
  size: number;
}

const decimalSeconds: Unit[] = [
  { name: "ps", size: 1e-12 },
  { name: "ns", size: 1e-9 },
  { name: "µs", size: 1e-6 },
  { name: "ms", size: 1e-3 },
  { name: "s", size: 1 },
];

const calendar: Unit[] = [
  { name: "min", size: 60 },
  { name: "h", size: 3600 },
  { name: "days", size: 86_400 },
  { name: "years", size: 31_557_600 },
];

/** The largest unit up to the second in which `seconds` is at least 1. */
export function decimalUnit(seconds: number): Unit {
  return decimalSeconds.filter((unit) => unit.size <= seconds).pop() ?? decimalSeconds[0];
}

/** Like `decimalUnit`, but goes on to minutes, hours, days and years once a few of them fit. */
export function durationUnit(seconds: number): Unit {
  return calendar.filter((unit) => 4 * unit.size <= seconds).pop() ?? decimalUnit(seconds);
}

const formats: Intl.NumberFormat[] = [];

/** Prints `value` with grouped digits, a true minus sign and exactly `decimals` decimals. */
export function fixed(value: number, decimals = 0): string {
  formats[decimals] ??= new Intl.NumberFormat("en", {
    minimumFractionDigits: decimals,
    maximumFractionDigits: decimals,
  });
  const text = formats[decimals].format(Math.abs(value));
  return value < 0 && /[1-9]/.test(text) ? `−${text}` : text;
}

/** The decimals needed to tell apart values that lie `step` apart. */
export function decimalsFor(step: number): number {
  return Math.min(15, Math.max(0, Math.ceil(-Math.log10(step) - 1e-9)));
}

/** Prints three significant digits, as 1.23 × 10⁻⁴ where the zeros would be hard to count. */
export function significant(value: number): string {
  const size = Math.abs(value);
  if (size === 0 || (size >= 1e-3 && size < 1e6)) {
    return String(size >= 100 ? fixed(value) : Number(value.toPrecision(3))).replace("-", "−");
  }
  return scientific(value);
}

/** Prints three significant digits and a power of ten. */
export function scientific(value: number): string {
  const [mantissa = "", exponent = ""] = value.toExponential(2).split("e");
  const raised = [...String(Number(exponent))].map((c) => "⁰¹²³⁴⁵⁶⁷⁸⁹"[Number(c)] ?? "⁻").join("");
  const factor = Number(mantissa) === 1 ? "" : `${Number(mantissa)}×`.replace("-", "−");
  return `${factor}10${raised}`;
}

/** A count with its noun: "1 row", "5,000 rows". */
export function counted(count: number, noun: string): string {
  return `${fixed(count)} ${noun}${count === 1 ? "" : "s"}`;
}

export function femtoseconds(seconds: number): bigint {
  return BigInt(Math.round(seconds * 1e15));
}

/** Reads an exact decimal number of nanoseconds, such as "-12.5", into femtoseconds. */
export function parseNanoseconds(text: string): bigint {
  const [whole = "0", fraction = ""] = text.split(".");
  return BigInt(whole + fraction.padEnd(6, "0").slice(0, 6));
}

/** Prints a time down to `resolution` seconds. A float could not: 54 years have 22 digits of picoseconds. */
export function exactTime(fs: bigint, resolution: number): string {
  const size = fs < 0n ? -fs : fs;
  const unit = decimalUnit(Math.max(Number(size) / 1e15, resolution));
  const unitDigits = Math.round(Math.log10(unit.size)) + 15;
  const decimals = Math.min(unitDigits, decimalsFor(resolution / unit.size));
  const last = 10n ** BigInt(unitDigits - decimals);
  const rounded = (size + last / 2n) / last;
  const one = 10n ** BigInt(decimals);
  const digits = (rounded % one).toString().padStart(decimals, "0");
  const fraction = decimals > 5 ? digits.replace(/\d{3}(?=\d)/g, "$&\u202f") : digits;
  const sign = fs < 0n && rounded > 0n ? "−" : "";
  return `${sign}${fixed(Number(rounded / one))}${decimals > 0 ? `.${fraction}` : ""} ${unit.name}`;
}
