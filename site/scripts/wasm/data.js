// Go's linker cuts a wasm binary's data into tens of thousands of segments, to leave out runs of
// zeros. Their addresses compress far worse than the zeros would, so this joins them up again.
import { op, replaceSection, section, sized } from "./binary.js";

/**
 * Returns a binary that starts with the same memory as `wasm`, from one data segment.
 * @param {Uint8Array} wasm
 */
export function joinData(wasm) {
  return replaceSection(wasm, section.data, (data) => {
    const segments = Array.from({ length: data.number() }, () => readSegment(data));
    const memory = Buffer.alloc(segments.reduce((size, s) => Math.max(size, s.address + s.bytes.length), 0));
    for (const { address, bytes } of segments) memory.set(bytes, address);
    // The zeros before Go's data cost next to nothing.
    return Buffer.concat([Buffer.of(1, 0, op.i32Const, 0, op.end), sized(memory)]);
  });
}

/** @param {import("./binary.js").Reader} data */
function readSegment(data) {
  const [kind, address, last] = [data.number(), data.instruction(), data.instruction()];
  if (kind !== 0 || address?.code !== op.i32Const || last?.code !== op.end)
    throw new Error("a data segment has an unknown form");
  return { address: address.operands[0], bytes: data.sized() };
}
