// Checks the options that Go cannot: those that JSON would lose or change on the way.
import { ClockfitError } from "./error.ts";
import type { WorkOptions } from "./types/api.ts";

/** Returns a name such as "Map" or "Undefined". */
export const kindOf = (value: unknown) => Object.prototype.toString.call(value).slice("[object ".length, -1);

/** Writes a wrong value for a message, so that "5" is told from 5. */
export function show(value: unknown): string {
  if (Array.isArray(value))
    return `[${value.map((item) => (Array.isArray(item) ? "[…]" : show(item))).join(", ")}]`;
  if (typeof value === "string") return JSON.stringify(value);
  return Object(value) === value ? kindOf(value) : String(value);
}

/** Returns the options as an object, which is empty if there are none. A Map's entries would be lost. */
export function checkObject<T extends object>(options: T | undefined, what = "the options"): Partial<T> {
  if (options === undefined || options === null) return {};
  if (kindOf(options) === "Object") return options;
  throw new ClockfitError(`${what} must be an object of names and values, not ${show(options)}`);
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

/** Returns the request as JSON. */
export function encodeRequest(request: { options?: object; [argument: string]: unknown }): string {
  const options = Object.entries(request.options ?? {}).map(([name, value]) => [
    name,
    forJson(name, name, value),
  ]);
  return JSON.stringify({ ...request, options: Object.fromEntries(options) });
}

// No option goes deeper than a list of objects.
const deepest = 2;

/** Returns a value, found under `key` in the named option, as Go takes it. */
function forJson(option: string, key: string, value: unknown, depth = 0): unknown {
  const refuse = (what: string) =>
    new ClockfitError(`the ${option} option cannot ${depth > 0 ? "hold" : "be"} ${what}`);
  // In JSON, NaN would pass for an option left out.
  if (typeof value === "number" && !Number.isFinite(value)) throw refuse(String(value));
  if (["function", "symbol", "bigint"].includes(typeof value)) throw refuse(`a ${typeof value}`);
  if (typeof value !== "object" || value === null)
    return key === "column" && typeof value === "number" ? String(value) : value;
  if (depth === deepest) throw refuse("lists or objects at that depth");
  if (kindOf(value).endsWith("Array")) {
    return Array.from(value as unknown[], (item) => {
      if (item == null) throw new ClockfitError(`the ${option} option cannot hold ${item}`);
      return forJson(option, "", item, depth + 1);
    });
  }
  if (kindOf(value) !== "Object") throw refuse(`a ${kindOf(value)}`);
  return Object.fromEntries(
    Object.entries(value).map(([name, item]) => [name, forJson(option, name, item, depth + 1)]),
  );
}
