// Go copies and clears even small structs with memory.copy and memory.fill, for which an engine may
// leave the compiled code and call its own runtime. This calls functions of plain loads and stores instead.
import { bulk, op, readBodies, readCode, replaceSection, section, unsigned, writeBodies } from "./binary.js";

const wordSize = 8;
const mostWords = 24;
const [functionType, i32] = [0x60, 0x7f];

/**
 * Returns a binary that does what `wasm` does, with quicker small copies.
 * @param {Uint8Array} wasm
 */
export function unrollCopies(wasm) {
  const sizes = Array.from({ length: mostWords }, (_, i) => i + 1);
  const [typed, firstType] = append(wasm, section.type, [
    [functionType, 2, i32, i32, 0],
    [functionType, 1, i32, 0],
  ]);
  const types = sizes.flatMap(() => [unsigned(firstType), unsigned(firstType + 1)]);
  const [declared, ownFunctions] = append(typed, section.function, types);
  const firstAdded = countImports(wasm) + ownFunctions;
  return replaceSection(declared, section.code, (code) =>
    writeBodies([
      ...readBodies(code).map((body) => callInstead(body, firstAdded)),
      ...sizes.flatMap((words) => [copier(words), clearer(words)]),
    ]),
  );
}

/**
 * Adds items to the list that a section is. It also returns how many there were before.
 * @type {(wasm: Uint8Array, id: number, items: number[][]) => [Uint8Array, number]}
 */
function append(wasm, id, items) {
  let count = 0;
  const longer = replaceSection(wasm, id, (list) => {
    count = list.number();
    return Buffer.concat([
      Buffer.from(unsigned(count + items.length)),
      list.rest(),
      Buffer.from(items.flat()),
    ]);
  });
  return [longer, count];
}

/**
 * Go imports only functions, and they are numbered before its own.
 * @param {Uint8Array} wasm
 */
const countImports = (wasm) => append(wasm, section.import, [])[1];

/** @type {(body: Uint8Array, firstAdded: number) => Uint8Array} */
function callInstead(body, firstAdded) {
  const code = readCode(body);
  const parts = [];
  let from = 0;
  for (const [i, it] of code.entries()) {
    const [value, size] = [code[i - 2], code[i - 1]];
    if (it.code !== op.prefix || size.code !== op.i32Const) continue;
    const words = size.operands[0] / wordSize;
    const clears = it.operands[0] === bulk.fill && value.code === op.i32Const && value.operands[0] === 0;
    if (
      !Number.isInteger(words) ||
      words < 1 ||
      words > mostWords ||
      !(clears || it.operands[0] === bulk.copy)
    )
      continue;
    const added = firstAdded + 2 * (words - 1) + Number(clears);
    parts.push(body.subarray(from, (clears ? value : size).from), Uint8Array.of(op.call, ...unsigned(added)));
    from = it.to;
  }
  return Buffer.concat([...parts, body.subarray(from)]);
}

/** @param {number} words */
const addresses = (words) => Array.from({ length: words }, (_, i) => [0, ...unsigned(i * wordSize)]);

/**
 * Loads all before it stores any, so the two places may overlap.
 * @param {number} words
 */
function copier(words) {
  const loads = addresses(words).flatMap((at) => [op.localGet, 0, op.localGet, 1, op.i64Load, ...at]);
  const stores = addresses(words)
    .toReversed()
    .flatMap((at) => [op.i64Store, ...at]);
  return Uint8Array.of(0, ...loads, ...stores, op.end);
}

/** @param {number} words */
function clearer(words) {
  const stores = addresses(words).flatMap((at) => [op.localGet, 0, op.i64Const, 0, op.i64Store, ...at]);
  return Uint8Array.of(0, ...stores, op.end);
}
