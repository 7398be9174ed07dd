// Reads a function as Go's assembler writes it: numbered steps behind one switch.
//
//   block                        left when the goroutine must wait; absent if there are no calls
//     loop
//       block block ... block
//         br_table on local 0    the program counter, which the caller passes to resume the function
//       end  step 0
//       end  step 1 ...
//     end
//
// A step runs on into the next, or jumps by setting the program counter and branching to the loop.
import { op, readCode } from "./binary.js";

/** @typedef {import("./binary.js").Instruction} Instruction */

/**
 * @typedef {object} Branch a way out of a step
 * @property {number} code `br` or `br_if`
 * @property {number} depth how many of the step's own blocks enclose it
 * @property {Step} [target] none if it leaves the function to wait
 *
 * @typedef {object} Step
 * @property {(Uint8Array | Branch)[]} parts
 * @property {number[]} counters the values of the program counter that lead here
 * @property {boolean} resumable whether Go's runtime may enter the function here
 *
 * @typedef {{ opening: Uint8Array, steps: Step[], ending: Uint8Array }} GoFunction
 */

/**
 * @param {Uint8Array} body
 * @returns {GoFunction | undefined} nothing if the function has no jumps, or another form
 */
export function readSteps(body) {
  const code = readCode(body);
  if (!code) return undefined;
  const loop = code.findIndex((it) => it.code === op.loop);
  const load = code.findIndex((it, i) => i > loop && it.code !== op.block);
  const hasSwitch =
    is(code[load], op.localGet, 0) && is(code[load + 1], op.brTable) && is(code[load + 2], op.end);
  if (loop < 0 || !hasSwitch) return undefined;

  /** @type {Step[]} */
  const steps = Array.from({ length: load - loop - 1 }, () => ({
    parts: [],
    counters: [],
    resumable: false,
  }));
  const byCounter = code[load + 1].operands.map((index) => steps[index]);
  for (const [counter, step] of byCounter.entries()) step.counters.push(counter);

  let next = load + 3;
  for (const [index, step] of steps.entries()) {
    const own = code.slice(next, stepEnd(code, next));
    next += own.length + 1;
    const parts = splitAtBranches(body, own, steps.length - 1 - index, byCounter);
    if (!parts) return undefined;
    step.parts = parts;
    const following = steps[index + 1];
    if (![op.br, op.return, op.unreachable].includes(own.at(-1)?.code ?? op.end))
      parts.push(following ? { code: op.br, depth: 0, target: following } : Uint8Array.of(op.unreachable));
    // The runtime resumes after a call. After a recovered panic, it enters at the call of the deferred functions.
    if (following && endsWithCall(own)) following.resumable = true;
    if (index === 0 || (endsWithCall(own) && !own.some(readsRegister))) step.resumable = true;
  }
  return { opening: body.subarray(0, code[loop].from), steps, ending: body.subarray(code[next].from) };
}

const stackPointer = 1;

/** @param {Instruction} it */
const readsRegister = (it) => is(it, op.localGet) && it.operands[0] !== stackPointer;

/** @type {(it: Instruction | undefined, code: number, operand?: number) => boolean} */
const is = (it, code, operand) => it?.code === code && (operand === undefined || it.operands[0] === operand);

/** @param {Instruction[]} code */
const endsWithCall = (code) => is(code.at(-1), op.brIf);

/** @param {Instruction} it */
const nesting = ({ code }) => (code === op.end ? -1 : Number(code >= op.block && code <= op.if));

/** @type {(code: Instruction[], from: number) => number} */
function stepEnd(code, from) {
  for (let at = from, depth = 0; ; at++) {
    depth += nesting(code[at]);
    if (depth < 0) return at;
  }
}

/**
 * @param {Uint8Array} body
 * @param {Instruction[]} code one step
 * @param {number} loopLabel as seen from outside the step's own blocks
 * @param {Step[]} byCounter
 * @returns {Step["parts"] | undefined} nothing if a branch is not one of Go's
 */
function splitAtBranches(body, code, loopLabel, byCounter) {
  /** @type {Step["parts"]} */
  const parts = [];
  let [from, depth] = [code[0]?.from, 0];
  /** @type {(first: number, last: number, branch: Branch) => void} */
  const replace = (first, last, branch) => {
    parts.push(body.subarray(from, code[first].from), branch);
    from = code[last].to;
  };
  for (const [i, it] of code.entries()) {
    depth += nesting(it);
    if (it.code < op.br || it.code > op.brTable || it.operands.every((label) => label < depth)) continue;
    if (is(it, op.brIf, depth + loopLabel + 1)) {
      replace(i, i, { code: op.brIf, depth });
      continue;
    }
    if (
      !is(it, op.br, depth + loopLabel) ||
      !is(code[i - 1], op.localSet, 0) ||
      !is(code[i - 2], op.i32Const)
    )
      return undefined;
    const target = byCounter[code[i - 2].operands[0]];
    if (is(code[i - 3], op.if) && is(code[i + 1], op.end))
      replace(i - 3, i + 1, { code: op.brIf, depth: depth - 1, target });
    else replace(i - 2, i, { code: op.br, depth, target });
  }
  if (code.length > 0) parts.push(body.subarray(from, code[code.length - 1].to));
  return parts.filter((part) => !("length" in part) || part.length > 0);
}
