import { run, runNow, runToBlob } from "./call.ts";
import { compile } from "./compile.ts";
import { ClockfitError } from "./error.ts";
import { makeFit, makeLog } from "./handles.ts";
import { Instance } from "./instance.ts";
import { checkFunction, checkObject, splitOptions } from "./options.ts";
import { checkSeriesNames } from "./series.ts";
import type {
  AnalyzeOptions,
  Clockfit,
  Input,
  LoadOptions,
  MonteCarloOptions,
  SimulateOptions,
} from "./types/api.ts";
import type { Result, Series } from "./types/result.ts";
import type { Catalog, Simulation, StudyPoint } from "./types/simulation.ts";

export type { WasmSource } from "./compile.ts";
export type * from "./types/api.ts";
export type * from "./types/reading.ts";
export type * from "./types/result.ts";
export type * from "./types/simulation.ts";
export { ClockfitError };

/** Loads the WebAssembly binary and starts it. Call it once, and keep what it returns. */
export async function load(options?: LoadOptions): Promise<Clockfit> {
  const { wasm, ...unknown } = checkObject(options);
  for (const name of Object.keys(unknown)) {
    throw new ClockfitError(`there is no option named "${name}"; the only option here is wasm`);
  }
  const module = await compile(wasm ?? new URL("./clockfit.wasm", import.meta.url));
  let instance = await Instance.start(module);
  const working = async () => {
    if (instance.crashed) instance = await Instance.start(module);
    return instance;
  };
  return {
    ...runNow<Catalog>(instance, { name: "catalog" }),
    analyze: async (input: Input, options?: AnalyzeOptions) => analyze(await working(), input, options),
    open: async (input, options) => {
      const instance = await working();
      return makeLog(instance, await run(instance, { name: "open", input: { from: input }, options }));
    },
    simulate: async (options) => simulate(await working(), options),
    monteCarlo: async (options) => monteCarlo(await working(), options),
    memoryBytes: () => instance.memoryBytes,
  };
}

// The share of analyze's time that goes before the series are copied out.
const fittingShare = 0.85;

async function analyze(instance: Instance, input: Input, options?: AnalyzeOptions): Promise<Result> {
  const { signal, onProgress, rest } = splitOptions(options);
  const { series: columns, ...forGo } = rest;
  checkSeriesNames("series", columns);
  const stage = (from: number, to: number) => ({
    signal,
    onProgress: (done: number) => onProgress?.(done === 1 ? to : from + done * (to - from)),
  });
  const call = { name: "analyze", input: { from: input }, otherOptions: ["series"] };
  const fit = makeFit(
    instance,
    await run(instance, { ...call, options: { ...forGo, ...stage(0, fittingShare) } }),
  );
  try {
    return {
      ...fit.result,
      series: (await fit.readSeries({ columns, ...stage(fittingShare, 1) })) as Series,
    };
  } finally {
    fit.close();
  }
}

async function simulate(instance: Instance, options?: SimulateOptions): Promise<Simulation> {
  const [csv, reply] = await runToBlob<Simulation>(instance, { name: "simulate", options }, "text/csv");
  return { ...reply, csv };
}

function monteCarlo(instance: Instance, options?: MonteCarloOptions): Promise<StudyPoint[]> {
  const { onPoint, ...rest } = checkObject(options);
  checkFunction("onPoint", onPoint);
  return run(instance, { name: "monteCarlo", options: rest, otherOptions: ["onPoint"], onPartial: onPoint });
}
