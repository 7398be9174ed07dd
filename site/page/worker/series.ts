import type { EventKind, Fit, SeriesName, WorkOptions } from "../../module/index.ts";
import type { Values } from "./thin.ts";

/** The columns that the charts draw. The paper's methods have no margins, no skew and no flags. */
export interface Series {
  time: Values;
  offset: Values;
  raw: Values;
  forward: Values;
  backward: Values;
  floor: Values;
  margin?: Values;
  skew?: Values;
  skewMargin?: Values;
  flag?: Values;
  truth?: Values;
}

export const drawnColumns: (keyof Series)[] = [
  "time",
  "offset",
  "margin",
  "raw",
  "truth",
  "skew",
  "skewMargin",
  "forward",
  "backward",
  "floor",
  "flag",
];

/** Their bits in `flag`. */
export const eventBits: Record<EventKind, number> = { "clock-step": 1, "route-change": 2, "bad-stamp": 4 };

const chunkRows = 1 << 17;

/** The columns that need less than eight bytes a row, which counts at ten million rows. */
const narrowArrays: Partial<Record<SeriesName, new (length: number) => Values>> = {
  margin: Float32Array,
  skewMargin: Float32Array,
  flag: Uint8Array,
};

/** Copies those of the named columns that the fit has. */
export async function readColumns(fit: Fit, names: SeriesName[], { signal, onProgress }: WorkOptions) {
  const { exchanges, chart } = fit.result;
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
    for (const name of columns) series[name]?.set(chunk[name] ?? [], from);
  }
  signal?.throwIfAborted();
  return series;
}
