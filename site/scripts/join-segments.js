// Go's linker cuts a wasm binary's data into tens of thousands of segments, to leave out runs of
// zeros. Their addresses compress far worse than the zeros would, so this joins them up again.

const headerSize = 8;
const dataSection = 11;
const [i32Const, end] = [0x41, 0x0b];

/** Returns a binary that starts with the same memory as `wasm`, from one data segment. */
export function joinSegments(wasm) {
  const reader = new Reader(wasm, headerSize);
  const parts = [wasm.subarray(0, headerSize)];
  while (!reader.finished) {
    const id = reader.number();
    const content = reader.sized();
    const kept = id === dataSection ? oneSegment(readSegments(content)) : content;
    parts.push(encodeNumber(id), encodeNumber(kept.length), kept);
  }
  return Buffer.concat(parts);
}

function readSegments(section) {
  const reader = new Reader(section, 0);
  return Array.from({ length: reader.number() }, () => {
    const [kind, opcode, address, last] = [
      reader.number(),
      reader.number(),
      reader.number(),
      reader.number(),
    ];
    if (kind !== 0 || opcode !== i32Const || last !== end)
      throw new Error("a data segment has an unknown form");
    return { address, bytes: reader.sized() };
  });
}

// Starting at address 0 spares a signed number, and the zeros before Go's data cost next to nothing.
function oneSegment(segments) {
  const memory = Buffer.alloc(
    segments.reduce((size, { address, bytes }) => Math.max(size, address + bytes.length), 0),
  );
  for (const { address, bytes } of segments) memory.set(bytes, address);
  return Buffer.concat([Buffer.of(1, 0, i32Const, 0, end), encodeNumber(memory.length), memory]);
}

/** Reads the LEB128 numbers and the byte strings that the format is made of. */
class Reader {
  constructor(bytes, at) {
    this.bytes = bytes;
    this.at = at;
  }

  get finished() {
    return this.at >= this.bytes.length;
  }

  number() {
    const byte = this.bytes[this.at++];
    return byte < 128 ? byte : byte - 128 + 128 * this.number();
  }

  sized() {
    const size = this.number();
    this.at += size;
    return this.bytes.subarray(this.at - size, this.at);
  }
}

function encodeNumber(n) {
  return n < 128
    ? Buffer.of(n)
    : Buffer.concat([Buffer.of((n % 128) + 128), encodeNumber(Math.floor(n / 128))]);
}
