import type { Layout, Skipped } from "./reading.ts";
import type { Combined, Part } from "./sources.ts";

export type Method = "auto" | "live" | "map" | "fge" | "ml" | "raw";

export interface FitOptions {
  /** "auto" by default. */
  method?: Method;
  /** The name of a server or peer; by default a sound one with a short round trip. */
  source?: string;
  /** One answer from all sources. It needs the auto method, and no `source` or `asymmetry`. */
  combine?: boolean;
  /** The paper's λ in both directions, per second. Fitted to the log if left out, as σ is. */
  lambda?: number;
  lambdaForward?: number;
  lambdaBackward?: number;
  /** The paper's σ, in seconds per exchange. */
  sigma?: number;
  /** The known forward minus backward delay in seconds. It lowers the offset by half of it. */
  asymmetry?: number;
}

/** What `analyze` returns. */
export interface Result extends Report {
  series: Series;
}

/**
 * All that is known about one source of a log; the same as the JSON export.
 * Numbers are in seconds unless their name says otherwise. A field that ends in Ns is an exact
 * decimal number of nanoseconds. Texts are for people, and their wording may change.
 */
export interface Report {
  version: number;
  method: Method;
  /** Empty if the file names none. */
  source: string;
  /**
   * A log of "offsets" says nothing of delays. Its report lacks `delay`, `forwardFloor`, `backwardFloor`,
   * `asymmetryBound`, `leastRoundTrip`, `eventCounts.routeChanges` and each event's `forward` and `backward`.
   * Its series lack the round trip, the delays and the floors.
   */
  kind: "exchanges" | "offsets";
  /** Or the rows of an offset log. */
  exchanges: number;
  /** The rows that a daemon logged while it was unlocked. They enter no figure, unless there are no others. */
  unlocked: number;
  /** From the first exchange to the last; 0 if the log has no times. */
  duration: number;
  /** Remote minus local, at the last exchange: add it to a local time to get the remote time. */
  offset: number;
  offsetNs: string;
  /** Null for the paper's methods. */
  interval: Interval | null;
  /** Null for the paper's methods, and where the log cannot show it. */
  skew: Skew | null;
  /** The one-way delay floor at the last exchange. */
  delay?: number;
  /** Each direction's delay floor at the last exchange. `delay` is their mean. */
  forwardFloor?: number;
  backwardFloor?: number;
  /** The known asymmetry that was applied. */
  asymmetry: number;
  /** The most that unequal delay floors can move the offset. It is not part of the interval. */
  asymmetryBound?: number;
  leastRoundTrip?: number;
  summary: Summary;
  /** In the order of the log. A long list is cut short, but `eventCounts` counts all. */
  events: ClockEvent[];
  eventCounts: EventCounts;
  notes: Note[];
  /** Null except for map and fge. */
  model: Model | null;
  /** Null unless the log holds the true offset. */
  errors: Errors | null;
  delays: Delays;
  chart: Chart;
  format: string;
  skipped: Skipped[];
  /** Null unless the file is a table or holds JSON records. Its preview is empty. */
  layout: Layout | null;
  /** Those with the most exchanges first. A long list is cut short, but `sourceCount` counts all. */
  sources: Source[];
  sourceCount: number;
  /** In order of time, if the log has several. */
  files?: Part[];
  /** Null unless the result is from all sources. `interval` and `asymmetryBound` then allow for both noise and unequal delays. */
  combined: Combined | null;
}

/** One number for each exchange. `report.chart.columns` names the series that a result has. */
export interface Series {
  /** Since the first exchange, never decreasing. */
  time: Float64Array;
  /** The line or packet number in the file. */
  line: Uint32Array;
  /** Less `chart.base`, as are `raw` and `truth`. */
  offset: Float64Array;
  /** Each exchange's own offset, had both its delays been equal. */
  raw: Float64Array;
  /** An offset log lacks this and the next three. */
  roundTrip?: Float64Array;
  /** The delay there, with the offset taken out. */
  forward?: Float64Array;
  /** The delay back, with the offset taken out. */
  backward?: Float64Array;
  /** The one-way delay floor: the mean of both directions. */
  floor?: Float64Array;
  /** Half the width of the offset's 95% interval. Only auto and live have this and the next three. */
  margin?: Float64Array;
  /** In ppm. */
  skew?: Float64Array;
  /** In ppm. */
  skewMargin?: Float64Array;
  /** The sum of 1 for a clock step, 2 for a route change, 4 for a bad stamp or an outlier, and 8 for an unlocked row. */
  flag?: Uint8Array;
  /** Only if the log has any, and NaN where it is unknown. */
  truth?: Float64Array;
  /** The floor under `forward`. Only auto and live have this and the next. */
  forwardFloor?: Float64Array;
  /** The floor under `backward`. */
  backwardFloor?: Float64Array;
  /** The index in `files` of the one that `line` counts in; only if the log has several. */
  file?: Uint32Array;
}

export type SeriesName = keyof Series;

/** The estimate at one time. */
export interface Moment {
  offset: number;
  offsetNs: string;
  /** Half the width of the 95% interval; null for the paper's methods. */
  margin: number | null;
  /** The time lies before or after the log. */
  outside: boolean;
  /** A clock step made this reading occur twice or never, or may fall on either side of it. */
  ambiguous: boolean;
}

/** Holds the offset with a probability of 95%, if both directions have the same delay floor. */
export interface Interval {
  /** Half its width. */
  margin: number;
  lowNs: string;
  highNs: string;
}

/** How fast the offset grows at the last exchange. */
export interface Skew {
  ppm: number;
  marginPpm: number;
}

/** The answer in words and rounded figures. A text that does not apply is empty. */
export interface Summary {
  ahead: "remote" | "local" | "unclear";
  offset: Figure;
  certainty: string;
  skew: Figure;
  asymmetry: Figure;
  leastRoundTrip: string;
  duration: string;
  start: string;
  extent: string;
  events: string;
  /** Why only auto applies, for an offset log. */
  methods: string;
  /** How far the rows of an offset log lie from the estimate. */
  scatter: Figure;
}

/** A quantity with only the digits that are known. */
export interface Figure {
  value: string;
  margin: string;
  sentence: string;
}

export type EventKind = "clock-step" | "route-change" | "bad-stamp";

export interface ClockEvent {
  kind: EventKind;
  /** The index in the series of the first exchange affected. */
  row: number;
  line: number;
  /** On the axis of `series.time`. */
  time: number;
  /** The change of the offset, the change of the round trip, or the stamp's error. */
  size: number;
  sizeNs: string;
  margin: number;
  /** Each direction's part of `size`, except for a step. */
  forward?: number;
  backward?: number;
  /** Which clock stepped, if that is known. */
  clock: "local" | "remote" | "";
  timeText: string;
  sizeText: string;
  text: string;
  /** The one that `line` counts in, if the log has several. */
  file?: string;
  /** In a combined result, the one that saw it, unless several did. */
  source?: string;
}

export interface EventCounts {
  clockSteps: number;
  routeChanges?: number;
  badStamps: number;
}

/** An assumption, an omission or a doubt. */
export interface Note {
  /** A stable name for programs. */
  code: string;
  text: string;
  /** The result may be wrong unless the user acts or checks. */
  warning: boolean;
  /** The text with each option that it names written as `{key|words}`, and a brace as `{{`. Absent if it names none. */
  markup?: string;
}

/** The paper's parameters, as given or as fitted to the log. */
export interface Model {
  lambdaForward: number;
  lambdaBackward: number;
  sigma: number;
  /** Names those of the fields above that were not given. */
  fitted: string[];
  text: string;
}

/** The estimates minus the true offsets. */
export interface Errors {
  /** The exchanges whose truth is known. */
  rows: number;
  rms: number;
  mean: number;
  largest: number;
  last: number;
  /** The share of intervals that held the truth; null without intervals. */
  coverage: number | null;
  rmsText: string;
  text: string;
}

/** How far each direction's delays lay above their floor. Both are null for raw. */
export interface Delays {
  forward: Histogram | null;
  backward: Histogram | null;
}

export interface Histogram {
  /** One more than there are bins. */
  edges: number[];
  counts: number[];
  /** The counts that the fitted law predicts. */
  expected: number[];
  /** The delays outside the edges. */
  below: number;
  above: number;
  /** The exchanges counted: a long log is sampled evenly. */
  samples: number;
  median: number;
  p95: number;
  text: string;
}

/** How to draw the series. */
export interface Chart {
  /** Subtracted exactly from the offset, raw and truth series. 0 unless the offset would hide its own changes. */
  base: number;
  baseNs: string;
  baseText: string;
  /** What `startNs` plus `series.time` is. */
  axis: "date" | "time-of-day" | "elapsed" | "exchange";
  axisLabel: string;
  startNs: string;
  /** `driftIntercept + driftSlope * time` is the steady drift of `series.offset`, steps left out. */
  driftIntercept: number;
  driftSlope: number;
  driftText: string;
  columns: SeriesName[];
}

/** One pair of clocks in a file. */
export interface Source {
  name: string;
  exchanges: number;
  /** Only in a combined result. */
  status?: "used" | "outvoted" | "unusable";
  /** A clause on why it is not used. */
  reason?: string;
}
