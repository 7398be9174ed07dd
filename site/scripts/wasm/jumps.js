// Go compiles every jump as a trip through one switch at the top of its function (see steps.js), so
// browsers see no loops, and can keep little in registers. This writes the same steps with direct branches.
// A switch remains only for resuming: at the top, and at the head of each loop that can be resumed inside.
import { noValue, op, readBodies, replaceSection, section, signed, unsigned, writeBodies } from "./binary.js";
import { nest, targetsOf } from "./loops.js";
import { readSteps } from "./steps.js";

/** @typedef {import("./loops.js").Region} Region */
/** @typedef {import("./steps.js").Step} Step */

/**
 * Returns a binary that does what `wasm` does, with direct jumps.
 * @param {Uint8Array} wasm
 */
export function straightenJumps(wasm) {
  return replaceSection(wasm, section.code, (code) => writeBodies(readBodies(code).map(straighten)));
}

/** @param {Uint8Array} body */
function straighten(body) {
  const parsed = readSteps(body);
  if (!parsed) return body;
  const writer = new Writer(parsed.steps);
  writer.add(parsed.opening);
  writer.region(nest(parsed.steps));
  writer.add(parsed.ending);
  return Uint8Array.from(writer.bytes);
}

class Writer {
  /** @type {number[]} */
  bytes = [];
  /** @type {Region[]} where a branch to each open block or loop leads, from the outermost */
  #labels = [];
  /** @type {Map<Region, Step[]>} */
  #entries = new Map();
  #steps;

  /** @param {Step[]} steps */
  constructor(steps) {
    this.#steps = steps;
  }

  /** @param {Iterable<number>} bytes */
  add(bytes) {
    for (const byte of bytes) this.bytes.push(byte);
  }

  /**
   * Writes the regions inside one. Each that is branched to follows the end of a block that starts here.
   * @param {Region} region
   */
  region(region) {
    const inside = region.inside ?? [];
    const entries = this.#entriesOf(region);
    const branchedTo = new Set([
      ...entries,
      ...inside.flatMap((it, i) => this.#branchesFrom(it, inside[i + 1])),
    ]);
    const startsAtHead = inside[0].head === region.head && !inside[0].inside;
    const labelled = inside.filter((it) =>
      it.head === region.head ? !startsAtHead : [...it.steps].some((step) => branchedTo.has(step)),
    );
    for (const it of labelled.toReversed()) this.#open(op.block, it);
    if (entries.length > 0) this.#switch(entries);
    if (!startsAtHead) this.#branch({ code: op.br, depth: 0, target: region.head });
    for (const [i, it] of inside.entries()) {
      if (labelled.includes(it)) this.#close();
      if (it.inside) {
        this.#open(op.loop, it);
        this.region(it);
        this.#close();
      } else this.#step(it.head, inside[i + 1]);
    }
  }

  /**
   * Returns the steps that a region's branches lead to, not counting a step's running on into the next.
   * @type {(region: Region, next?: Region) => Step[]}
   */
  #branchesFrom(region, next) {
    const targets = [...region.steps].flatMap(targetsOf);
    if (region.inside) return targets.filter((step) => !region.steps.has(step));
    return runsOn(region.head, next) ? targets.slice(0, -1) : targets;
  }

  /**
   * Returns the steps of a region, other than its head, that can be reached from outside it.
   * @type {(region: Region) => Step[]}
   */
  #entriesOf(region) {
    let entries = this.#entries.get(region);
    if (!entries) {
      const jumpedTo = new Set(this.#steps.filter((step) => !region.steps.has(step)).flatMap(targetsOf));
      entries = [...region.steps].filter(
        (step) => step !== region.head && (step.resumable || jumpedTo.has(step)),
      );
      this.#entries.set(region, entries);
    }
    return entries;
  }

  /**
   * Branches to the entry that the program counter names. For 0, or any other step, it goes on to the head.
   * @param {Step[]} entries
   */
  #switch(entries) {
    const ownBlocks = 1;
    const labels = new Map(
      entries.flatMap((step) => step.counters.map((n) => [n, ownBlocks + this.#labelOf(step)])),
    );
    const [first, last] = [Math.min(...labels.keys()), Math.max(...labels.keys())];
    this.add([op.localGet, 0, op.if, noValue, op.localGet, 0, op.i32Const, ...signed(first), op.i32Sub]);
    this.add([op.brTable, ...unsigned(last + 1 - first)]);
    for (let counter = first; counter <= last + 1; counter++) this.add(unsigned(labels.get(counter) ?? 0));
    this.add([op.end]);
  }

  /** @type {(step: Step, next?: Region) => void} */
  #step(step, next) {
    const last = runsOn(step, next) ? step.parts.at(-1) : undefined;
    for (const part of step.parts) {
      if ("length" in part) this.add(part);
      else if (part !== last) this.#branch(part);
      else if (next) this.#aim(next, next.head);
    }
  }

  /** @param {import("./steps.js").Branch} branch */
  #branch({ code, depth, target }) {
    const label = target ? this.#labelOf(target) : this.#labels.length;
    if (target) this.#aim(this.#labels[this.#labels.length - 1 - label], target);
    this.add([code, ...unsigned(depth + label)]);
  }

  /**
   * Sets the program counter for the switch at the head of a region, if there is one.
   * @type {(region: Region, target: Step) => void}
   */
  #aim(region, target) {
    if (region.inside && this.#entriesOf(region).length > 0)
      this.add([op.i32Const, ...signed(target === region.head ? 0 : target.counters[0]), op.localSet, 0]);
  }

  /** @param {Step} target */
  #labelOf(target) {
    return this.#labels.length - 1 - this.#labels.findLastIndex((region) => region.steps.has(target));
  }

  /** @type {(code: number, region: Region) => void} */
  #open(code, region) {
    this.add([code, noValue]);
    this.#labels.push(region);
  }

  #close() {
    this.add([op.end]);
    this.#labels.pop();
  }
}

/** @type {(step: Step, next?: Region) => boolean} */
function runsOn(step, next) {
  const last = step.parts.at(-1);
  return !!last && "code" in last && last.code === op.br && last.target === next?.head;
}
