import { joinData } from "./data.js";
import { straightenJumps } from "./jumps.js";

/**
 * Returns a binary from Go's linker as it is shipped: the same program, smaller and quicker.
 * @param {Uint8Array} wasm
 */
export const tune = (wasm) => joinData(straightenJumps(wasm));
