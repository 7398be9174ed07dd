// The functions of the object that load returns. types/api.ts describes them.
import { run, runToBlob } from "./call.ts";
import { makeFit, makeLog } from "./handles.ts";
import type { Instance } from "./instance.ts";
import { checkFunction, checkObject, splitOptions } from "./options.ts";
import { checkSeriesNames } from "./series.ts";
import type {
  AnalyzeOptions,
  Fit,
  Input,
  MonteCarloOptions,
  RetimeWithLogOptions,
  SimulateOptions,
  WorkOptions,
} from "./types/api.ts";
import type { Result, Series } from "./types/result.ts";
import type { Simulation, StudyPoint } from "./types/simulation.ts";

export async function open(instance: Instance, input: Input, options?: WorkOptions) {
  return makeLog(instance, await run(instance, { name: "open", input: { from: input }, options }));
}

export async function analyze(instance: Instance, input: Input, options?: AnalyzeOptions): Promise<Result> {
  const { rest, ...work } = splitOptions(options);
  const { series: columns, ...logOptions } = rest;
  checkSeriesNames("series", columns);
  const [fitting, copying] = twoStages(work, 0.85);
  return withFit(instance, input, { ...logOptions, ...fitting }, async (fit) => ({
    ...fit.result,
    series: (await fit.readSeries({ columns, ...copying })) as Series,
  }));
}

export async function retime(instance: Instance, log: Input, table: Input, options?: RetimeWithLogOptions) {
  const { rest, ...work } = splitOptions(options);
  const { log: logOptions, ...tableOptions } = rest;
  const [fitting, moving] = twoStages(work, 0.5);
  return withFit(instance, log, { ...checkObject(logOptions), ...fitting }, async (fit) => ({
    ...(await fit.retime(table, { ...tableOptions, ...moving })),
    result: fit.result,
  }));
}

export async function simulate(instance: Instance, options?: SimulateOptions): Promise<Simulation> {
  const [csv, reply] = await runToBlob<Simulation>(instance, { name: "simulate", options }, "text/csv");
  return { ...reply, csv };
}

export function monteCarlo(instance: Instance, options?: MonteCarloOptions): Promise<StudyPoint[]> {
  const { onPoint, ...rest } = checkObject(options);
  checkFunction("onPoint", onPoint);
  return run(instance, { name: "monteCarlo", options: rest, otherOptions: ["onPoint"], onPartial: onPoint });
}

/** Reads and fits a log, which stays open only during `use`. */
async function withFit<T>(
  instance: Instance,
  log: Input,
  options: WorkOptions,
  use: (fit: Fit) => Promise<T>,
) {
  const call = { name: "analyze", input: { from: log }, options, otherOptions: ["series"] };
  const fit = makeFit(instance, await run(instance, call));
  try {
    return await use(fit);
  } finally {
    fit.close();
  }
}

/** Splits work in two, of which the first takes about `share` of the time. */
function twoStages({ signal, onProgress }: WorkOptions, share: number): [WorkOptions, WorkOptions] {
  return [
    { signal, onProgress: (done) => onProgress?.(done * share) },
    { signal, onProgress: (done) => onProgress?.(1 - (1 - done) * (1 - share)) },
  ];
}
