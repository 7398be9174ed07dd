/** Returns how many seconds `work` takes. */
export async function time(work) {
  const start = performance.now();
  await work();
  return (performance.now() - start) / 1000;
}

/** Returns the median of each figure that `measure` gives over some rounds. */
export async function medians(rounds, measure) {
  const results = [];
  for (let round = 0; round < rounds; round++) results.push(await measure());
  return Object.fromEntries(
    Object.keys(results[0]).map((name) => [name, median(results.map((r) => r[name]))]),
  );
}

function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** Fails the run when a timed piece of work has not done all that it is credited with. */
export function expectRows(found, wanted) {
  if (found !== wanted) throw new Error(`${found} rows were read, not ${wanted}`);
}
