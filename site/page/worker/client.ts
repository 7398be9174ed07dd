import { startWorker } from "../../bundle/start-worker.ts";
import type { Tasks } from "../worker.ts";
import type { Reply, Request, TaskContext } from "./protocol.ts";

type Argument<Name extends keyof Tasks> = Parameters<Tasks[Name]>[0];
type Value<Name extends keyof Tasks> = Awaited<ReturnType<Tasks[Name]>>;
type Listeners<Name extends keyof Tasks> = Tasks[Name] extends (
  argument: never,
  context: TaskContext<infer Part>,
) => unknown
  ? Partial<TaskContext<Part>>
  : never;

/** Runs one of the tasks in worker.ts. It rejects at once when `signal` aborts. */
export type Run = <Name extends keyof Tasks>(
  task: Name,
  argument: Argument<Name>,
  listeners?: Listeners<Name>,
) => Promise<Value<Name>>;

/** A worker, and the page's end of the protocol. */
export class Client {
  readonly run = this.#send.bind(this) as Run;
  readonly #worker = startWorker();
  readonly #pending = new Map<number, (reply: Reply) => void>();
  #lastId = 0;
  #ending: string | undefined;

  constructor() {
    this.#worker.onmessage = ({ data }: MessageEvent<Reply>) => this.#pending.get(data.id)?.(data);
    this.#worker.onerror = ({ message }) =>
      this.close(`the page's worker stopped: ${message ?? "no reason given"}`);
  }

  /** Ends the worker. Its tasks, and any later ones, fail with the message. */
  close(message = "the log was closed"): void {
    this.#ending ??= message;
    this.#worker.terminate();
    for (const [id, settle] of this.#pending) settle({ id, error: { message } });
  }

  #send(
    task: string,
    argument: unknown,
    { signal, onProgress, onPartial }: Partial<TaskContext<unknown>> = {},
  ) {
    const id = ++this.#lastId;
    const post = (request: Request) => this.#worker.postMessage(request);
    return new Promise((resolve, reject) => {
      signal?.throwIfAborted();
      if (this.#ending) throw new Error(this.#ending);
      const cancel = () => {
        this.#pending.delete(id);
        post({ id, cancel: true });
        reject(signal?.reason);
      };
      this.#pending.set(id, (reply) => {
        if ("progress" in reply) return onProgress?.(reply.progress);
        if ("partial" in reply) return onPartial?.(reply.partial);
        this.#pending.delete(id);
        signal?.removeEventListener("abort", cancel);
        if ("error" in reply) reject(Object.assign(new Error(), reply.error));
        else resolve(reply.value);
      });
      signal?.addEventListener("abort", cancel, { once: true });
      post({ id, task, argument });
    });
  }
}
