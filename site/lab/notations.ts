import { durationText, parseDuration, parseNumber } from "../page/ui/numbers.ts";

/** How a field's value is written, and read back. Reading throws a message that names the field. */
export interface Notation<T> {
  write(value: T): string;
  read(label: string, text: string): T;
}

export const plain: Notation<number> = {
  write: String,
  read: (label, text) => parseNumber(label, text.replace(/(?<=^\s*[1-9][\d,]*),(?=\d{3}\b)/g, "")) ?? 0,
};

/** Presets give λ as 1 over a round delay, which has endless digits. */
export const rate: Notation<number> = { ...plain, write: (value) => String(Number(value.toPrecision(6))) };

export const percent: Notation<number> = {
  write: (share) => String(Number((share * 100).toPrecision(14))),
  read(label, text) {
    const value = plain.read(label, text.replace(/%\s*$/, ""));
    if (value < 0 || value > 100) throw new Error(`${label} must be from 0 to 100.`);
    return Number((value / 100).toPrecision(14));
  },
};

/** A bare number is in seconds, as in the paper. */
export const duration: Notation<number> = {
  write: durationText,
  read: (label, text) =>
    Number.isFinite(Number(text)) ? Number(text) : Number(parseDuration(label, text)?.toPrecision(15)),
};

export function listOf({ write, read }: Notation<number>): Notation<number[]> {
  return {
    write: (values) => values.map(write).join(", "),
    read(label, text) {
      const items = text.split(/[,;]|\s(?=\d)/).filter((item) => item.trim());
      const values = items.map((item) =>
        read(`Each of the ${label[0].toLowerCase()}${label.slice(1)}`, item.trim()),
      );
      if (values.length === 0) throw new Error("Give at least one value.");
      return values;
    },
  };
}
