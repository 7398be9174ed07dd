import type { Catalog } from "../../module/index.ts";
import { Client, type Run } from "./client.ts";

let compiled: Promise<WebAssembly.Module> | undefined;
let spare: Engine | undefined;

/**
 * Compiles the wasm binary once for all engines, in a worker because unpacking it would freeze the page.
 * After a failure the next call tries again.
 */
function compileOnce(): Promise<WebAssembly.Module> {
  if (compiled) return compiled;
  const client = new Client();
  compiled = client.run("compile", new URL(WASM_URL, location.href).href).finally(() => client.close());
  compiled.catch(() => {
    compiled = undefined;
  });
  return compiled;
}

/** A worker with its own instance of the Go code. Closing it is the only way to get wasm memory back. */
export class Engine {
  /** Resolves once the worker can take tasks. `run` waits for it. */
  readonly ready: Promise<Catalog>;
  readonly #client: Client;

  private constructor() {
    const wasm = compileOnce();
    this.#client = new Client();
    this.ready = wasm.then((wasm) => this.#client.run("start", wasm));
    this.ready.catch(() => this.close());
  }

  /** Starts the first engine while the visitor reads the page, since the first start is slow. */
  static prepare(): void {
    spare = new Engine();
    spare.ready.catch(() => {
      spare = undefined;
    });
  }

  /** Returns an engine that holds no log, and that the caller must close. */
  static take(): Engine {
    const engine = spare ?? new Engine();
    spare = undefined;
    return engine;
  }

  readonly run: Run = (...task) => this.ready.then(() => this.#client.run(...task));

  close(): void {
    this.#client.close();
  }
}
