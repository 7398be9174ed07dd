export type Range = readonly [low: number, high: number];

/** The range of nothing: the identity of `union`. */
const empty: Range = [Infinity, -Infinity];

export const width = ([low, high]: Range): number => high - low;

export function union(...ranges: Range[]): Range {
  return ranges.reduce((a, b) => [Math.min(a[0], b[0]), Math.max(a[1], b[1])], empty);
}

export function overlap(a: Range, b: Range): Range {
  return [Math.max(a[0], b[0]), Math.min(a[1], b[1])];
}

/** The least and greatest finite value. */
export function extent(values: Iterable<number>): Range {
  let [low, high] = empty;
  for (const value of values) {
    if (!Number.isFinite(value)) continue;
    low = Math.min(low, value);
    high = Math.max(high, value);
  }
  return [low, high];
}

/** The range between two quantiles, widened to take in every value within `reach` times its width. */
export function bulk(values: Float64Array, from: number, to: number, reach: number): Range {
  const sorted = values.filter(Number.isFinite).sort();
  const last = sorted.length - 1;
  const low = sorted[Math.round(from * last)];
  const high = sorted[Math.round(to * last)];
  if (low === undefined || high === undefined) return empty;
  const slack = high > low || reach === 0 ? reach * (high - low) : Infinity;
  return extent(sorted.filter((value) => value >= low - slack && value <= high + slack));
}

/** Adds a margin on both sides, and gives a single value (or none) a range that can be drawn. */
export function padded([low, high]: Range, share = 0.06, fallbackWidth = 2e-9): Range {
  if (!(low <= high)) return [-fallbackWidth / 2, fallbackWidth / 2];
  const floatGrain = 1e-13 * Math.max(Math.abs(low), Math.abs(high));
  const isFlat = high - low <= Math.max(floatGrain, 1e-15);
  const margin = isFlat ? Math.max(fallbackWidth / 2, floatGrain) : share * (high - low);
  return [low - margin, high + margin];
}

/** A range of the given width around `middle`, moved or cut so that it lies within `limits`. */
export function windowAt(middle: number, wanted: number, limits: Range): Range {
  if (wanted >= width(limits)) return limits;
  const size = Math.max(wanted, 1e-9 * width(limits));
  const low = Math.min(Math.max(middle - size / 2, limits[0]), limits[1] - size);
  return [low, low + size];
}

/** Scales `range` by `factor` and moves it by `shift` times its width, within `limits`. */
export function zoomed(range: Range, limits: Range, factor: number, shift = 0): Range {
  return windowAt((range[0] + range[1]) / 2 + shift * width(range), factor * width(range), limits);
}
