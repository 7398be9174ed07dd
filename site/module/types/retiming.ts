import type { ReadOptions, Unit } from "./reading.ts";
import type { Note } from "./result.ts";

/** What to move and where. By default the likeliest time column goes from the local clock to the remote one. */
export interface RetimeOptions {
  /** The time column's name in any case, or its number counted from 1. It may list several, with commas between. */
  column?: string | number;
  /** Several time columns, each by its name or by its number as text. They are moved as well as `column`. */
  columns?: string[];
  /**
   * The clock that the times are moved to. They are on the other one now.
   * "auto" stands for "local" if the times fit the remote clock and not the local one, and else for "remote".
   */
  to?: "remote" | "local" | "auto";
  /** The unit of times that are bare numbers. */
  unit?: Unit;
  /** What such numbers count from: "unix", "ntp", or "log" for the same as in the log. */
  epoch?: string;
  /** The offset from UTC, such as "+02:00", of dates and times of day that state none. */
  zone?: string;
  /** The least number of decimals to write. A cell never gets fewer than it had. */
  decimals?: number;
  /** This and the rest are as in {@link ReadOptions}. */
  wrapBits?: number;
  encoding?: string;
  delimiter?: string;
  decimal?: string;
  dateOrder?: string;
  headerLine?: number;
}

export interface Retimed extends RetimeReport {
  /** The table with its times moved, in the encoding that it came in. */
  file: Blob;
}

export interface RetimeReport {
  /** The first of `columns`. */
  column: number;
  /** Its name, or empty without a header. */
  columnName: string;
  /** All that were moved, counted from 1. */
  columns: number[];
  to: "remote" | "local";
  /** How many times were moved. */
  moved: number;
  /** Moved by extrapolation, being before or after the log. */
  outside: LineCount;
  /** Moved, but perhaps by the offset from the wrong side of a step. */
  ambiguous: LineCount;
  /** Left as they were. */
  unreadable: LineCount;
  summary: string;
  /** They include a warning for each count above that is not 0. */
  notes: Note[];
}

export interface LineCount {
  count: number;
  /** The first few. */
  lines: number[];
}

/** The start of a table, and what retiming would do with it. */
export interface RetimePreview {
  columns: RetimeColumn[];
  /** The one given or guessed, counted from 1; 0 if none holds times. */
  column: number;
  /** Of that column; empty for dates and times of day. */
  unit: Unit;
  rows: RetimeRow[];
  /** Why retiming would fail with these options, or empty. */
  problem: string;
  /** Is to `problem` what a note's `markup` is to its text. */
  problemMarkup?: string;
  /** All columns that would be moved, of which `column` is the first. */
  chosen: number[];
  /** The clock that they would be moved to. */
  to: "remote" | "local";
  /** Why, if `to` was "auto" and it is the local one. */
  notes: Note[];
}

export interface RetimeColumn {
  name: string;
  /** Empty if it cannot hold times. */
  notation: "number" | "date" | "time-of-day" | "";
}

export interface RetimeRow {
  line: number;
  cells: string[];
  /** The time cell as it would be written, or empty if it would be left. */
  retimed: string;
  /** The same for each of the preview's `chosen` columns. */
  retimedCells: string[];
}
