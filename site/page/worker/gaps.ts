// The estimate between exchanges, where its interval widens.
import type { Fit } from "../../module/index.ts";
import { type Range, width } from "../chart/range.ts";
import { parseNanoseconds } from "../chart/units.ts";
import { eventBits, type Series } from "./series.ts";
import { firstRowAt } from "./thin.ts";

export interface Point {
  time: number;
  offset: number;
  margin: number;
}

/** The estimate at a time on the charts' axis, unless the time is outside the log or near a step. */
export type Lookup = (time: number) => Point | undefined;

/** A gap is filled with points this share of the view apart. */
const spacing = 1 / 120;

const ntpToUnixNs = 2_208_988_800_000_000_000n;

export function lookupIn(fit: Fit): Lookup | undefined {
  const { interval, chart } = fit.result;
  if (!interval || chart.axis === "exchange") return undefined;
  const base = parseNanoseconds(chart.baseNs);
  // A date axis counts from 1970, also where the log's own clock counts from 1900.
  const axisStart = parseNanoseconds(chart.startNs) / 1_000_000n;
  const start = chart.axis === "date" && fit.at(axisStart).outside ? axisStart + ntpToUnixNs : axisStart;
  return (time) => {
    const { offsetNs, margin, outside, ambiguous } = fit.at(start + BigInt(Math.round(time * 1e9)));
    if (margin === null || outside || ambiguous) return undefined;
    return { time, offset: Number(parseNanoseconds(offsetNs) - base) / 1e15, margin };
  };
}

/**
 * Points through each gap that is wide enough to see in the range, with the exchanges at its ends. A gap that
 * holds a clock step is left empty, since nothing tells when in it the step came.
 */
export function pointsInGaps(series: Series, range: Range, lookup: Lookup): Point[] {
  const { time, offset, margin, flag } = series;
  if (!margin) return [];
  const pointOf = (row: number) => ({ time: time[row], offset: offset[row], margin: margin[row] });
  // After a leap of the local clock the axis no longer tells its reading, and the lookup misses the rows.
  const isFound = (end: Point) =>
    Math.abs((lookup(end.time)?.offset ?? Infinity) - end.offset) <= end.margin / 2;
  const step = spacing * width(range);
  const points: Point[] = [];
  for (let at = range[0]; at < range[1]; at += step) {
    const row = firstRowAt(time, at);
    if (!(time[row] - time[row - 1] > 2 * step)) continue;
    const ends = [pointOf(row - 1), pointOf(row)];
    const inner: number[] = [];
    for (; at < Math.min(time[row], range[1] + step); at += step) inner.push(at);
    const hole = { time: (time[row - 1] + time[row]) / 2, offset: NaN, margin: NaN };
    if (flag && flag[row] & eventBits["clock-step"]) points.push(...ends, hole);
    else if (ends.every(isFound)) points.push(...ends, ...inner.flatMap((time) => lookup(time) ?? []));
  }
  return points;
}
