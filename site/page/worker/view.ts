import type { Method } from "../../module/index.ts";
import type { Range } from "../chart/range.ts";
import { evenRows, extremeRows, merged, type Rows, rowsBetween, type Values } from "./thin.ts";

/** The columns that the charts draw. The paper's methods have no margins and no skew. */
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
  truth?: Values;
}

/** Enough points of one column to draw it. */
export interface Trace {
  x: Float64Array;
  y: Float64Array;
  margin: Float64Array | undefined;
  /** Values from evenly spaced rows. Unlike `y`, which favours extremes, they show what is typical. */
  sample: Float64Array;
}

export interface Drift {
  intercept: number;
  slope: number;
}

export type View = ReturnType<typeof viewOf>;

const noDrift: Drift = { intercept: 0, slope: 0 };
const maxDots = 4000;
const sampleSize = 1000;

/** What the charts need for a range of time: a few thousand points, however long the log. */
export function viewOf(series: Series, overlays: Map<Method, Values>, range: Range, removed = noDrift) {
  const { time } = series;
  const inside = rowsBetween(time, ...range);
  // Lines run on to the rows next outside the range.
  const around = { from: Math.max(0, inside.from - 1), to: Math.min(time.length, inside.to + 1) };

  const trace = (values: Values, rows: number[], drift: Drift, margin?: Values): Trace => {
    const valueAt = (row: number) => values[row] - drift.intercept - drift.slope * time[row];
    return {
      x: Float64Array.from(rows, (row) => time[row]),
      y: Float64Array.from(rows, valueAt),
      margin: margin && Float64Array.from(rows, (row) => margin[row]),
      sample: Float64Array.from(evenRows(inside.to > inside.from ? inside : around, sampleSize), valueAt),
    };
  };
  const line = (values: Values, drift = noDrift, margin?: Values) =>
    trace(values, extremeRows(time, values, around, drift.slope), drift, margin);
  const dots = (values: Values, drift = noDrift) =>
    trace(values, merged(evenRows(inside, maxDots), extremeRows(time, values, inside, drift.slope)), drift);

  return {
    rows: inside.to - inside.from,
    isDriftRemoved: removed !== noDrift,
    offset: line(series.offset, removed, series.margin),
    raw: dots(series.raw, removed),
    truth: series.truth && line(series.truth, removed),
    overlays: [...overlays].map(([method, offset]) => ({ method, ...line(offset, removed) })),
    skew: series.skew && line(series.skew, noDrift, series.skewMargin),
    forward: dots(series.forward),
    backward: dots(series.backward),
    floor: line(series.floor),
    wedge: wedgeOf(series, inside),
  };
}

/** Raw offset less the estimate, against round trip. */
function wedgeOf({ time, forward, backward, raw, offset }: Series, inside: Rows): Trace {
  const roundTripAt = (row: number) => forward[row] + backward[row];
  const rows = merged(
    evenRows(inside, maxDots),
    extremeRows(time, forward, inside),
    extremeRows(time, backward, inside),
  );
  return {
    x: Float64Array.from(rows, roundTripAt),
    y: Float64Array.from(rows, (row) => raw[row] - offset[row]),
    margin: undefined,
    sample: Float64Array.from(evenRows(inside, sampleSize), roundTripAt),
  };
}
