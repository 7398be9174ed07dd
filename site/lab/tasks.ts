import type { MonteCarloOptions, SimulateOptions, StudyPoint } from "../module/index.ts";
import { clockfit } from "../page/worker/clockfit.ts";
import { stage, type TaskContext } from "../page/worker/protocol.ts";

/** What the lab runs in its worker. */
export const labTasks = {
  simulate: (options: SimulateOptions, context: TaskContext) =>
    clockfit.simulate({ ...options, ...stage(context) }),

  monteCarlo: (options: MonteCarloOptions, context: TaskContext<StudyPoint>) =>
    clockfit.monteCarlo({ ...options, ...stage(context), onPoint: context.onPartial }),
};
