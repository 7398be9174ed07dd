// Logs with a known offset, written in exact nanoseconds.

export const start = 1_767_225_600_000_000_000n;
export const second = 1_000_000_000n;

export function inSeconds(ns) {
  return `${ns / second}.${String(ns % second).padStart(9, "0")}`;
}

/**
 * Rows of t1..t4, one a second, over a path of 1 ms each way plus up to 20 µs. The first and last have no
 * extra delay. `offset(row)` is in nanoseconds, and `extra(row)` adds to the forward delay.
 */
export function exchanges({ rows = 200, offset = () => 12_345_000, extra = () => 0 } = {}) {
  let state = 1;
  const jitter = (row) => {
    state = (state * 48_271) % 2_147_483_647;
    return row === 0 || row === rows - 1 ? 0 : Math.floor(20_000 * (state / 2_147_483_647) ** 2);
  };
  return Array.from({ length: rows }, (_, row) => {
    const t1 = start + BigInt(row) * second;
    const t2 = t1 + BigInt(1_000_000 + jitter(row) + extra(row)) + BigInt(offset(row));
    const t3 = t2 + 50_000n;
    return [t1, t2, t3, t3 + BigInt(1_000_000 + jitter(row)) - BigInt(offset(row))];
  });
}

export function csv(rows, header = "t1,t2,t3,t4") {
  const cell = (value) => (typeof value === "bigint" ? inSeconds(value) : value);
  return `${[header, ...rows.map((row) => row.map(cell).join(","))].join("\n")}\n`;
}

export const log = (options) => csv(exchanges(options));

/** One table in which each named server has its own offset and number of rows. */
export function servers(list) {
  const rows = list.flatMap(({ name, ...options }) => exchanges(options).map((row) => [...row, name]));
  rows.sort((a, b) => Number(a[0] - b[0]));
  return csv(rows, "t1,t2,t3,t4,server");
}
