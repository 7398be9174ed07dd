import type { EventKind, Fit, SeriesName, WorkOptions } from "../../module/index.ts";
import type { Values } from "./thin.ts";

/** The columns that the charts draw. The paper's methods have one floor, and no margins, skew or flags. */
export interface Series {
  time: Values;
  offset: Values;
  raw: Values;
  /** An offset log has no delays or floors. */
  forward?: Values;
  backward?: Values;
  floor?: Values;
  /** Less `floorBase`, so that four bytes a row keep their detail. */
  forwardFloor?: Values;
  backwardFloor?: Values;
  floorBase: number;
  margin?: Values;
  skew?: Values;
  skewMargin?: Values;
  flag?: Values;
  truth?: Values;
}

const drawnColumns: SeriesName[] = [
  "time",
  "offset",
  "margin",
  "raw",
  "truth",
  "skew",
  "skewMargin",
  "forward",
  "backward",
  "flag",
];

/** Their bits in `flag`. */
export const eventBits: Record<EventKind, number> = { "clock-step": 1, "route-change": 2, "bad-stamp": 4 };

export const unlockedBit = 8;

const chunkRows = 1 << 17;

/** The columns that need less than eight bytes a row, which counts at ten million rows. */
const narrowArrays: Partial<Record<SeriesName, new (length: number) => Values>> = {
  margin: Float32Array,
  skewMargin: Float32Array,
  forwardFloor: Float32Array,
  backwardFloor: Float32Array,
  flag: Uint8Array,
};

const directionFloors: SeriesName[] = ["forwardFloor", "backwardFloor"];

/** Copies what the charts draw. Two floors take the place of their mean, and no more memory than it. */
export async function readDrawn(fit: Fit, work: WorkOptions): Promise<Series> {
  const { chart, delay } = fit.result;
  const floors: SeriesName[] = chart.columns.includes("forwardFloor") ? directionFloors : ["floor"];
  return { ...(await readColumns(fit, [...drawnColumns, ...floors], work)), floorBase: delay } as Series;
}

/** Copies those of the named columns that the fit has, with each direction's floor less the result's `delay`. */
export async function readColumns(fit: Fit, names: SeriesName[], { signal, onProgress }: WorkOptions) {
  const { exchanges, chart, delay = 0 } = fit.result;
  const columns = names.filter((name) => chart.columns.includes(name));
  const series: Partial<Record<SeriesName, Values>> = {};
  for (const name of columns) series[name] = new (narrowArrays[name] ?? Float64Array)(exchanges);
  for (let from = 0; from < exchanges; from += chunkRows) {
    const chunk = await fit.readSeries({
      from,
      count: chunkRows,
      columns,
      signal,
      onProgress: (done) =>
        onProgress?.(Math.min(1, (from + done * Math.min(chunkRows, exchanges)) / exchanges)),
    });
    for (const name of columns) {
      const values = chunk[name] ?? [];
      if (directionFloors.includes(name)) for (let i = 0; i < values.length; i++) values[i] -= delay;
      series[name]?.set(values, from);
    }
  }
  signal?.throwIfAborted();
  return series;
}
