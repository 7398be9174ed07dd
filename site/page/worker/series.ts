import type { Fit, SeriesName, WorkOptions } from "../../module/index.ts";
import type { Values } from "./thin.ts";

const chunkRows = 1 << 17;

/** Seven digits are plenty for these, and ten million rows of each take 40 MB less. */
const singlePrecision: SeriesName[] = ["margin", "skewMargin"];

/** Copies those of the named columns that the fit has. */
export async function readColumns(fit: Fit, names: SeriesName[], { signal, onProgress }: WorkOptions) {
  const { exchanges, chart } = fit.result;
  const columns = names.filter((name) => chart.columns.includes(name));
  const series: Partial<Record<SeriesName, Values>> = {};
  for (const name of columns) {
    series[name] = singlePrecision.includes(name) ? new Float32Array(exchanges) : new Float64Array(exchanges);
  }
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
