import { run } from "./call.ts";
import { ClockfitError } from "./error.ts";
import type { Instance } from "./instance.ts";
import { checkObject } from "./options.ts";
import type { SeriesOptions } from "./types/api.ts";
import type { Report, Series, SeriesName } from "./types/result.ts";

/** Copies series out of the fit with the given handle. */
export async function readSeries(
  instance: Instance,
  handle: number,
  report: Report,
  options?: SeriesOptions,
): Promise<Partial<Series>> {
  const { from: first, count: wanted, columns: names, ...rest } = checkObject(options);
  const from = checkRows("from", first ?? 0, report.exchanges);
  const count = Math.min(checkRows("count", wanted ?? report.exchanges), report.exchanges - from);
  const columns = pickColumns("columns", names, report);
  const arrays = columns.map(() => new Float64Array(count));

  // The chunks come one for each column in turn; see wasm/series.go.
  let column = 0;
  let offset = 0;
  const write = (bytes: Uint8Array) => {
    new Uint8Array(arrays[column].buffer).set(bytes, offset);
    column = (column + 1) % columns.length;
    if (column === 0) offset += bytes.length;
  };
  const request = { ...rest, from, count: columns.length > 0 ? count : 0, columns };
  await run(instance, { name: "series", handle, options: request, write });
  return Object.fromEntries(columns.map((name, i) => [name, arrays[i]]));
}

const seriesNames: Record<SeriesName, true> = {
  time: true,
  line: true,
  offset: true,
  raw: true,
  roundTrip: true,
  forward: true,
  backward: true,
  floor: true,
  margin: true,
  skew: true,
  skewMargin: true,
  flag: true,
  truth: true,
};

/** Checks that `option` lists series, if it is given. */
export function checkSeriesNames(option: string, names: unknown): void {
  if (names == null) return;
  const known = Object.keys(seriesNames);
  if (!Array.isArray(names) || !names.every((name) => known.includes(name))) {
    throw new ClockfitError(
      `the ${option} option must be an array of some of ${known.join(", ")}, not ${names}`,
    );
  }
}

function pickColumns(option: string, names: readonly SeriesName[] | undefined, report: Report): SeriesName[] {
  checkSeriesNames(option, names);
  return report.chart.columns.filter((name) => names?.includes(name) ?? true);
}

function checkRows(option: string, rows: number, most = Number.POSITIVE_INFINITY): number {
  if (Number.isInteger(rows) && rows >= 0 && rows <= most) return rows;
  const range = Number.isFinite(most) ? `from 0 to ${most}` : "from 0 up";
  throw new ClockfitError(`the ${option} option must be a whole number ${range}, not ${rows}`);
}
