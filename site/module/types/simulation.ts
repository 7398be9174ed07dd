import type { EventKind, Method } from "./result.ts";

/** What a user interface can offer. */
export interface Catalog {
  readonly formats: string[];
  /** The default first. */
  readonly methods: Method[];
  /** The paper's model first. */
  readonly presets: Preset[];
  readonly laws: Law[];
  readonly studies: Studies;
}

export interface Preset {
  name: string;
  title: string;
  description: string;
  options: Scenario;
}

export type Law =
  "exponential" | "gamma" | "lognormal" | "pareto" | "uniform" | "gaussian" | "two-humps" | "queues";

/**
 * Two clocks and the network between them. Times are in seconds. A zero leaves an effect out,
 * and makes a setting for the backward direction the same as for the forward one.
 */
export interface Scenario {
  seed: number;
  /** The exchanges in the log, after any losses. */
  rows: number;
  /** The local clock's first reading. */
  start: number;
  /** The mean time between exchanges. */
  interval: number;
  /** From 0 for even spacing to 1 for Poisson arrivals. */
  uneven: number;
  /** The mean time from t2 to t3. */
  turnaround: number;
  /** The probability that an exchange is lost. */
  loss: number;
  /** At the start. */
  offset: number;
  /** The paper's σ. */
  sigma: number;
  /** In ppm, at the start. */
  skew: number;
  /** In ppm: the skew's random change over one second. */
  wander: number;
  /** In ppm: the amplitude of the skew's temperature cycle. */
  cycle: number;
  cyclePeriod: number;
  /** Stamps are rounded down to multiples of this. */
  tick: number;
  /** The mean of both directions' delay floors. */
  delay: number;
  /** The forward minus the backward floor. */
  asymmetry: number;
  /** Of the delay above the floor; exponential if empty. */
  law: Law | "";
  lawBackward: Law | "";
  /** Per second: 1 over the mean delay above the floor. */
  lambda: number;
  lambdaBackward: number;
  /** The law's own parameter; 0 takes its default. */
  shape: number;
  shapeBackward: number;
  /** The share of the time that a direction is congested. */
  burstShare: number;
  burstLength: number;
  /** The mean delay that a burst adds; 0 for none, in either direction. */
  burstForward: number;
  burstBackward: number;
  /** The probability that an exchange has one wrong stamp. */
  badStamps: number;
  badStampSize: number;
  changes: Change[];
  /** The floor rises smoothly by this much, and returns; 0 for none, in either direction. */
  slideForward: number;
  slideBackward: number;
  /** Of the forward slide. The backward one's is 0.618 times this. */
  slidePeriod: number;
  /** The wait for a slot grows from zero to this, and starts again; 0 for none, in either direction. */
  slotForward: number;
  slotBackward: number;
  /** Of the forward sawtooth. The backward one's is 0.618 times this. */
  slotPeriod: number;
  /** Each handover draws the floor afresh, up to this far above its lowest; 0 for none, in either direction. */
  handoverForward: number;
  handoverBackward: number;
  /** The time between handovers, which both directions share. */
  handoverInterval: number;
}

/** Something that happens once, between two exchanges. */
export interface Change {
  kind: "local-step" | "remote-step" | "forward-route" | "backward-route" | "route" | "gap";
  /** The share of the rows that come before it. */
  at: number;
  size: number;
}

export interface Simulation {
  /** The log with its true offsets, ready for `analyze` or `open`. */
  csv: Blob;
  /** The preset's options, with the changes asked for. */
  options: Scenario;
  /** What really happened, but for handovers and slot wraps. */
  events: TrueEvent[];
}

export interface TrueEvent {
  kind: EventKind;
  row: number;
  size: number;
}

/** Asks for a point at every pair of a log length and a σ. */
export interface Study {
  seed: number;
  trials: number;
  lambda: number;
  /** 0 means the same as `lambda`. */
  lambdaBackward: number;
  rows: number[];
  sigmas: number[];
}

/** The studies behind the paper's two figures: the error against N, and against σ. */
export interface Studies {
  rows: Study;
  sigma: Study;
}

/** Mean squared errors of a log's last offset, in square seconds. */
export interface StudyPoint {
  rows: number;
  sigma: number;
  raw: MeanSquaredError;
  ml: MeanSquaredError;
  fge: MeanSquaredError;
  map: MeanSquaredError;
  /** Chapman-Robbins, for an offset that walks. */
  bayesianBound: number;
  /** Chapman-Robbins, for a constant offset. */
  classicalBound: number;
  /** The exact error of ml for a constant offset. */
  constantOffset: number;
}

export interface MeanSquaredError {
  mean: number;
  standardError: number;
}
