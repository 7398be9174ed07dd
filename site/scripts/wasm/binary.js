// The parts of WebAssembly's binary format that the passes share.

export const op = {
  unreachable: 0x00,
  block: 0x02,
  loop: 0x03,
  if: 0x04,
  end: 0x0b,
  br: 0x0c,
  brIf: 0x0d,
  brTable: 0x0e,
  return: 0x0f,
  call: 0x10,
  callIndirect: 0x11,
  localGet: 0x20,
  localSet: 0x21,
  i32Const: 0x41,
  i64Const: 0x42,
  f32Const: 0x43,
  f64Const: 0x44,
  i32Sub: 0x6b,
  prefix: 0xfc,
};

/** The first operand of `op.prefix`. Those up to `lastTruncation` have no other. */
const bulk = { lastTruncation: 7, copy: 10, fill: 11 };

export const section = { code: 10, data: 11 };

/** The type of a block that leaves no value. */
export const noValue = 0x40;

/**
 * Returns the binary with the content of one section replaced.
 * @param {Uint8Array} wasm
 * @param {number} wanted
 * @param {(content: Reader) => Uint8Array} replace
 */
export function replaceSection(wasm, wanted, replace) {
  const reader = new Reader(wasm);
  const parts = [reader.take(8)];
  while (!reader.finished) {
    const id = reader.number();
    const content = reader.sized();
    parts.push(Uint8Array.of(id), sized(id === wanted ? replace(new Reader(content)) : content));
  }
  return Buffer.concat(parts);
}

/** @param {Reader} code the code section */
export const readBodies = (code) => Array.from({ length: code.number() }, () => code.sized());

/** @param {Uint8Array[]} bodies */
export const writeBodies = (bodies) =>
  Buffer.concat([Buffer.from(unsigned(bodies.length)), ...bodies.map(sized)]);

/** @typedef {{ code: number, operands: number[], from: number, to: number }} Instruction */

/**
 * Returns the instructions of a function, or nothing if one is unknown.
 * @param {Uint8Array} body
 */
export function readCode(body) {
  const reader = new Reader(body);
  for (let aboutLocals = 2 * reader.number(); aboutLocals > 0; aboutLocals--) reader.number();
  const code = [];
  while (!reader.finished) {
    const instruction = reader.instruction();
    if (!instruction) return undefined;
    code.push(instruction);
  }
  return code;
}

/** Reads the LEB128 numbers, byte strings and instructions that the format is made of. */
export class Reader {
  at = 0;

  /** @param {Uint8Array} bytes */
  constructor(bytes) {
    this.bytes = bytes;
  }

  get finished() {
    return this.at >= this.bytes.length;
  }

  /** @returns {number} an unsigned number, or a signed one that is not negative */
  number() {
    const byte = this.bytes[this.at++];
    return byte < 128 ? byte : byte - 128 + 128 * this.number();
  }

  /** @param {number} size */
  take(size) {
    this.at += size;
    return this.bytes.subarray(this.at - size, this.at);
  }

  sized() {
    return this.take(this.number());
  }

  /** @returns {Instruction | undefined} nothing if it is unknown */
  instruction() {
    const from = this.at;
    const code = this.bytes[this.at++];
    const count = this.#operandCount(code);
    if (count === undefined) return undefined;
    const operands = [];
    while (operands.length < count) operands.push(this.number());
    if (code === op.f32Const || code === op.f64Const) this.take(code === op.f32Const ? 4 : 8);
    return { code, operands, from, to: this.at };
  }

  /**
   * Knows the instructions that Go's assembler has: the first version's, sign extension, and some with a prefix.
   * @param {number} code
   */
  #operandCount(code) {
    /** @type {(first: number, last: number) => boolean} */
    const among = (first, last) => first <= code && code <= last;
    if (among(op.f32Const, 0xc4) || [0x00, 0x01, 0x05, op.end, op.return, 0x1a, 0x1b].includes(code))
      return 0;
    if (among(op.block, op.if) || among(op.br, op.brIf) || code === op.call) return 1;
    if (among(op.localGet, 0x24) || among(0x3f, op.i64Const)) return 1;
    if (among(0x28, 0x3e) || code === op.callIndirect) return 2;
    if (code === op.brTable) return this.number() + 1;
    const kind = code === op.prefix ? this.bytes[this.at] : Number.NaN;
    if (kind <= bulk.lastTruncation) return 1;
    if (kind === bulk.copy || kind === bulk.fill) return kind === bulk.copy ? 3 : 2;
    return undefined;
  }
}

/**
 * @param {number} n
 * @returns {number[]}
 */
export function unsigned(n) {
  return n < 128 ? [n] : [(n % 128) + 128, ...unsigned(n >>> 7)];
}

/**
 * @param {number} n is not negative
 * @returns {number[]}
 */
export function signed(n) {
  return n < 64 ? [n] : [(n % 128) + 128, ...signed(n >>> 7)];
}

/** @param {Uint8Array} bytes */
export function sized(bytes) {
  return Buffer.concat([Uint8Array.from(unsigned(bytes.length)), bytes]);
}
