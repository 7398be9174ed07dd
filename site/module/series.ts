import { run } from "./call.ts";
import { ClockfitError } from "./error.ts";
import type { Instance } from "./instance.ts";
import { checkObject, show } from "./options.ts";
import type { SeriesOptions } from "./types/api.ts";
import type { Series, SeriesName } from "./types/result.ts";

/** Copies series out of the fit with the given handle, which has so many rows of the named series. */
export async function readSeries(
  instance: Instance,
  handle: number,
  { rows, names }: { rows: number; names: SeriesName[] },
  options?: SeriesOptions,
): Promise<Partial<Series>> {
  const { from: first, count: wanted, columns: chosen, ...rest } = checkObject(options);
  const from = checkRows("from", first ?? 0, rows);
  const count = Math.min(checkRows("count", wanted ?? rows), rows - from);
  checkSeriesNames("columns", chosen);
  const columns = names.filter((name) => chosen?.includes(name) ?? true);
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
      `the ${option} option must be an array of some of ${known.join(", ")}, not ${show(names)}`,
    );
  }
}

function checkRows(option: string, rows: number, most = Number.POSITIVE_INFINITY): number {
  if (Number.isInteger(rows) && rows >= 0 && rows <= most) return rows;
  const range = Number.isFinite(most) ? `from 0 to ${most}` : "from 0 up";
  throw new ClockfitError(`the ${option} option must be a whole number ${range}, not ${show(rows)}`);
}
