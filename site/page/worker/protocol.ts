export interface Work {
  signal: AbortSignal;
  /** Takes the share of the work done, from 0 to 1. */
  onProgress(done: number): void;
}

/** What a running task is given besides its argument. */
export interface TaskContext<Partial = never> extends Work {
  /** Sends a part of the result ahead. */
  onPartial(partial: Partial): void;
}

// biome-ignore lint/suspicious/noExplicitAny: the bound of every task's signature
type Task = (argument: any, context: TaskContext<any>) => unknown;

export type Request = { id: number; task: string; argument: unknown } | { id: number; cancel: true };

export type Reply = { id: number } & (
  | { progress: number }
  | { partial: unknown }
  | { value: unknown }
  | { error: { message: string } }
);

/** Answers the page's requests, in the worker. */
export function serve(tasks: Record<string, Task>): void {
  const running = new Map<number, AbortController>();
  const reply = (message: Reply) => self.postMessage(message);
  self.onmessage = async ({ data }: MessageEvent<Request>) => {
    const { id } = data;
    if ("cancel" in data) return running.get(id)?.abort();
    const controller = new AbortController();
    running.set(id, controller);
    try {
      const value = await tasks[data.task](data.argument, {
        signal: controller.signal,
        onProgress: throttled((progress) => reply({ id, progress })),
        onPartial: (partial) => reply({ id, partial }),
      });
      reply({ id, value });
    } catch (error) {
      // A posted Error would lose its own fields, such as the preview of a refused table.
      reply({ id, error: { ...Object(error), message: messageOf(error) } });
    } finally {
      running.delete(id);
    }
  };
}

const millisecondsBetweenReports = 50;

/** Each report repaints the page, and Go makes far more of them than anyone can see. */
function throttled(report: Work["onProgress"]): Work["onProgress"] {
  let last = -Infinity;
  return (done) => {
    if (performance.now() - last < millisecondsBetweenReports) return;
    last = performance.now();
    report(done);
  };
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The options for the part of some work that takes its progress from `start` to `end`. */
export function stage(context: Work, start = 0, end = 1): Work {
  return {
    signal: context.signal,
    onProgress: (done: number) => context.onProgress(start + done * (end - start)),
  };
}
