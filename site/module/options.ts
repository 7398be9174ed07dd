// Checks the options that Go cannot: those that JSON would lose or change on the way.
import { ClockfitError } from "./error.ts";
import type { WorkOptions } from "./types/api.ts";

/** Returns the options as an object, which is empty if there are none. */
export function checkObject<T extends object>(options: T | undefined): Partial<T> {
  if (options === undefined || options === null) return {};
  if (typeof options === "object" && !Array.isArray(options)) return options;
  throw new ClockfitError('the options must be an object, such as { method: "auto" }');
}

export function checkFunction(name: string, value: unknown): void {
  if (value != null && typeof value !== "function")
    throw new ClockfitError(`the ${name} option must be a function`);
}

/** Parts the options of all long work from the rest. */
export function splitOptions<T extends WorkOptions>(options: T | undefined) {
  const { signal, onProgress, ...rest } = checkObject(options);
  checkFunction("onProgress", onProgress);
  if (signal != null && typeof signal.throwIfAborted !== "function") {
    throw new ClockfitError("the signal option must be an AbortSignal");
  }
  return { signal, onProgress, rest };
}

/** Returns the request as JSON, in which NaN would otherwise pass for an option left out. */
export function encodeRequest(request: { options?: object; [argument: string]: unknown }): string {
  for (const [name, option] of Object.entries(request.options ?? {})) {
    JSON.stringify(option, (_key, value) => {
      if (typeof value === "number" && !Number.isFinite(value)) {
        throw new ClockfitError(`the ${name} option cannot be ${value}`);
      }
      if (["function", "symbol", "bigint"].includes(typeof value)) {
        throw new ClockfitError(`the ${name} option cannot be a ${typeof value}`);
      }
      return value;
    });
  }
  return JSON.stringify(request);
}
