import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { useJob } from "../page/ui/job.tsx";
import { messageOf, type Work } from "../page/worker/protocol.ts";

interface Ending {
  /** The input that the run was for. */
  key: string;
  state: "done" | "failed" | "cancelled";
  problem?: string;
}

/**
 * Runs `work` whenever the content of `input` changes. Only the newest run can set the value,
 * which stays through later runs that fail or are cancelled. `work` is given that value.
 */
export function useLive<T>(label: string, input: unknown, work: (context: Work, kept?: T) => Promise<T>) {
  const job = useJob();
  const key = JSON.stringify(input);
  const value = useRef<T | undefined>(undefined);
  const [ending, setEnding] = useState<Ending>();
  const run = async () => {
    setEnding(undefined);
    try {
      const found = await job.run(label, (context) => work(context, value.current));
      if (found !== undefined) value.current = found;
      if (!job.status) setEnding({ key, state: found === undefined ? "cancelled" : "done" });
    } catch (error) {
      setEnding({ key, state: "failed", problem: messageOf(error) });
    }
  };
  // The worker need not wait for the page to be painted.
  useLayoutEffect(() => {
    run();
  }, [key]);
  const { state, problem } = ending?.key === key ? ending : { state: "running" as const, problem: undefined };
  return { value: value.current, state, problem, job, run };
}

export type Live<T> = ReturnType<typeof useLive<T>>;
