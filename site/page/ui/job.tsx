import { useEffect, useLayoutEffect, useState } from "preact/hooks";
import type { Work } from "../worker/protocol.ts";

/** Long work, one piece at a time: starting another cancels the one before. */
export class Job {
  status: { label: string; done: number } | undefined;
  readonly listeners = new Set<() => void>();
  #controller: AbortController | undefined;

  /** Resolves to undefined if the work was cancelled or replaced, even where it then went on to finish or fail. */
  async run<T>(label: string, work: (context: Work) => Promise<T>): Promise<T | undefined> {
    this.#controller?.abort();
    this.#controller = new AbortController();
    const { signal } = this.#controller;
    const onProgress = (done: number) => signal.aborted || this.#show({ label, done });
    onProgress(0);
    try {
      const value = await work({ signal, onProgress });
      return signal.aborted ? undefined : value;
    } catch (error) {
      if (!signal.aborted) throw error;
    } finally {
      if (!signal.aborted) {
        this.#controller = undefined;
        this.#show(undefined);
      }
    }
  }

  cancel(): void {
    this.#controller?.abort();
    this.#show(undefined);
  }

  #show(status: Job["status"]): void {
    this.status = status;
    for (const listener of this.listeners) listener();
  }
}

/** A job that is cancelled when its component goes. */
export function useJob(): Job {
  const [job] = useState(() => new Job());
  useLayoutEffect(() => () => job.cancel(), [job]);
  return job;
}

/** A job's progress and Cancel button. It follows the job itself, so that progress redraws nothing else. */
export function Busy({ job, floating = false }: { job: Job; floating?: boolean }) {
  const [status, setStatus] = useState(job.status);
  useEffect(() => {
    const update = () => setStatus(job.status);
    update();
    job.listeners.add(update);
    return () => job.listeners.delete(update);
  }, [job]);
  if (!status) return null;
  return (
    <div class={floating ? "busy floating" : "busy"}>
      <span role="status">{status.label}</span>
      <progress value={status.done} aria-label="Progress" />
      <button type="button" onClick={() => job.cancel()}>
        Cancel
      </button>
    </div>
  );
}
