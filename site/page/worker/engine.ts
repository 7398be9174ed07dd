import { compileWasm } from "../../bundle/compile-wasm.ts";
import { startWorker } from "../../bundle/start-worker.ts";
import type { Catalog } from "../../module/index.ts";
import type { Tasks } from "../worker.ts";
import { messageOf, type Reply, type Request, type TaskContext } from "./protocol.ts";

type Argument<Name extends keyof Tasks> = Parameters<Tasks[Name]>[0];
type Value<Name extends keyof Tasks> = Awaited<ReturnType<Tasks[Name]>>;
type Listeners<Name extends keyof Tasks> = Tasks[Name] extends (
  argument: never,
  context: TaskContext<infer Part>,
) => unknown
  ? Partial<TaskContext<Part>>
  : never;

let compiled: Promise<WebAssembly.Module> | undefined;

/** Fetches and compiles the wasm binary, once for all workers. After a failure the next call tries again. */
export function preload(): Promise<WebAssembly.Module> {
  compiled ??= compileWasm();
  compiled.catch(() => {
    compiled = undefined;
  });
  return compiled;
}

/** A worker with its own instance of the Go code. Closing it is the only way to get wasm memory back. */
export class Engine {
  /** Resolves once the worker can take tasks. `run` waits for it. */
  readonly ready: Promise<Catalog>;
  readonly #worker = startWorker();
  readonly #pending = new Map<number, (reply: Reply) => void>();
  #lastId = 0;
  #ending: string | undefined;

  constructor() {
    this.#worker.onmessage = ({ data }: MessageEvent<Reply>) => this.#pending.get(data.id)?.(data);
    this.#worker.onerror = ({ message }) =>
      this.close(`the page's worker stopped: ${message ?? "no reason given"}`);
    this.ready = preload().then((wasm) => this.#send("start", wasm, {}) as Promise<Catalog>);
    this.ready.catch((error) => this.close(messageOf(error)));
  }

  /** Runs one of the tasks in worker.ts. It rejects at once when `signal` aborts. */
  async run<Name extends keyof Tasks>(
    task: Name,
    argument: Argument<Name>,
    listeners?: Listeners<Name>,
  ): Promise<Value<Name>> {
    await this.ready;
    return (await this.#send(
      task,
      argument,
      (listeners ?? {}) as Partial<TaskContext<unknown>>,
    )) as Value<Name>;
  }

  close(message = "the log was closed"): void {
    this.#ending ??= message;
    this.#worker.terminate();
    for (const [id, settle] of this.#pending) settle({ id, error: { message } });
  }

  #send(task: string, argument: unknown, { signal, onProgress, onPartial }: Partial<TaskContext<unknown>>) {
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
