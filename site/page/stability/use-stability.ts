import { useLayoutEffect, useRef, useState } from "preact/hooks";
import type { Stability, StabilityOptions } from "../../module/index.ts";
import { type Prose, proseOf } from "../ui/prose.ts";
import type { Engine } from "../worker/engine.ts";

export interface StabilityRequest {
  /** Left out for a bare column. */
  fitId?: number;
  options: StabilityOptions;
}

interface Outcome {
  request?: StabilityRequest;
  stability?: Stability;
  error?: Prose;
}

/** A burst of zooming then costs one calculation, and the charts over time are drawn first. */
const millisecondsToSettle = 150;

/** Computes the stability for a request, and calls off the one before. The last outcome stays until the next is there. */
export function useStability(engine: Engine, request: StabilityRequest | undefined) {
  const [outcome, setOutcome] = useState<Outcome>({});
  // Set directly, so that progress redraws nothing else.
  const progress = useRef<HTMLProgressElement>(null);
  useLayoutEffect(() => {
    if (!request) return;
    const controller = new AbortController();
    const { signal } = controller;
    const onProgress = (done: number) => progress.current?.setAttribute("value", String(done));
    const timer = setTimeout(async () => {
      const found = await engine.run("stability", request, { signal, onProgress }).then(
        (stability) => ({ stability }),
        (error) => ({ error: proseOf(error) }),
      );
      if (!signal.aborted) setOutcome({ ...found, request });
    }, millisecondsToSettle);
    return () => {
      clearTimeout(timer);
      controller.abort();
    };
  }, [engine, request]);
  return { ...outcome, progress, isBusy: outcome.request !== request };
}
