import { readFileSync } from "node:fs";
import { joinSegments } from "./join-segments.js";
import { fromRoot } from "./paths.js";

/** Returns the binary that `make wasm` has compiled, as it is shipped. */
export const wasmBinary = () => joinSegments(readFileSync(fromRoot(".cache/clockfit.wasm")));
