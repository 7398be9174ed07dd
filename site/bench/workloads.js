// The work that is timed in the same way in Node and in Chromium.
import Papa from "papaparse";
import { inferSchema, initParser } from "udsv";
import { expectRows, medians, time } from "./timing.js";

/** Returns the median seconds of each piece of work. They take turns, so that all meet the same load. */
export async function timeWorkloads(clockfit, readLog, rounds) {
  const [million, eventful, moving, small] = await Promise.all(
    ["million", "eventful", "moving", "small"].map(readLog),
  );
  // The peers start from decoded text, and clockfit from bytes.
  const text = new TextDecoder().decode(million);
  const analyze = async (bytes, method) => (await clockfit.analyze(bytes, { method })).series.offset.length;
  const workloads = {
    udsv: () => expectRows(initParser(inferSchema(text)).typedArrs(text).length, 1e6),
    ml: async () => expectRows(await analyze(million, "ml"), 1e6),
    // PapaParse counts the header, and the nothing after the last newline.
    papa: () => expectRows(Papa.parse(text, { dynamicTyping: true }).data.length - 2, 1e6),
    auto: async () => expectRows(await analyze(million, "auto"), 1e6),
    eventful: async () => expectRows(await analyze(eventful, "auto"), 1e6),
    moving: async () => expectRows(await analyze(moving, "auto"), 1e6),
    small: async () => expectRows(await analyze(small, "auto"), 5000),
  };
  return medians(rounds, async () => {
    const seconds = {};
    for (const [name, work] of Object.entries(workloads)) {
      // Nobody pays for the garbage of the one before.
      globalThis.gc();
      seconds[name] = await time(work);
    }
    return seconds;
  });
}
