/** One number for each exchange. */
export type Values = Float64Array | Float32Array | Uint8Array;

/** Rows from `from` up to, and not including, `to`. */
export interface Rows {
  from: number;
  to: number;
}

/** About one for every two pixels of a wide chart. */
const buckets = 500;

/** The first row at or after `moment`, given times that never decrease. */
export function firstRowAt(time: Values, moment: number): number {
  let [low, high] = [0, time.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (time[middle] < moment) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The rows whose times lie in the range, its ends included. */
export function rowsBetween(time: Values, start: number, end: number): Rows {
  let to = firstRowAt(time, end);
  while (time[to] === end) to++;
  return { from: firstRowAt(time, start), to };
}

/** At most `count` evenly spaced rows. */
export function evenRows({ from, to }: Rows, count: number): number[] {
  const length = Math.min(count, to - from);
  return Array.from({ length }, (_, i) => from + Math.floor((i * (to - from)) / length));
}

/**
 * The first and last row, and those with the least and greatest value in each short stretch of time.
 * Drawn, they look like all the rows, and no spike is lost. Values are compared after removing `slope`.
 */
export function extremeRows(time: Values, values: Values, rows: Rows, slope = 0): number[] {
  const { from, to } = rows;
  if (to - from <= 2 * buckets) return evenRows(rows, to - from);
  const step = (time[to - 1] - time[from]) / buckets;
  const chosen = [from, to - 1];
  for (let bucket = 1, row = from; bucket <= buckets; bucket++) {
    const end = bucket === buckets ? to : Math.min(to, firstRowAt(time, time[from] + bucket * step));
    let [least, greatest, leastRow, greatestRow] = [Infinity, -Infinity, -1, -1];
    for (; row < end; row++) {
      const value = values[row] - slope * time[row];
      if (value < least) {
        least = value;
        leastRow = row;
      }
      if (value > greatest) {
        greatest = value;
        greatestRow = row;
      }
    }
    if (leastRow >= 0) chosen.push(leastRow, greatestRow);
  }
  return merged(chosen);
}

/** The rows of all lists, in order and once each. */
export function merged(...lists: number[][]): number[] {
  return [...new Set(lists.flat())].sort((a, b) => a - b);
}
