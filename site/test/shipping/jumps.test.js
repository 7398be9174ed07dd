// The Go tests run on rewritten binaries too; see wasm/jumps_test.go.
import assert from "node:assert/strict";
import { test } from "node:test";
import { op } from "../../scripts/wasm/binary.js";
import { straightenJumps } from "../../scripts/wasm/jumps.js";

const section = (id, ...bytes) => [id, bytes.length, ...bytes];

/** Returns a binary that exports one function from an i32 to an i32, as f. */
const binaryOf = (body) =>
  Buffer.from([
    ...[0, 0x61, 0x73, 0x6d, 1, 0, 0, 0],
    ...section(1, 1, 0x60, 1, 0x7f, 1, 0x7f),
    ...section(3, 1, 0),
    ...section(7, 1, 1, "f".charCodeAt(0), 0, 0),
    ...section(10, 1, body.length + 1, 0, ...body),
  ]);

/** Returns a function in Go's form, whose step 0 jumps over step 1 to a step that returns 7. */
const jumpingOver = (...skipped) => [
  ...[op.loop, 0x40, op.block, 0x40, op.block, 0x40, op.block, 0x40],
  ...[op.localGet, 0, op.brTable, 2, 0, 1, 2, op.end],
  ...[op.i32Const, 2, op.localSet, 0, op.br, 2, op.end],
  ...[...skipped, op.unreachable, op.end],
  ...[op.i32Const, 7, op.return, op.end, op.unreachable, op.end],
];

test("a jump through Go's switch becomes direct, and leads to the same place", () => {
  const straight = straightenJumps(binaryOf(jumpingOver()));
  assert.equal(new WebAssembly.Instance(new WebAssembly.Module(straight)).exports.f(0), 7);
  assert.ok(!straight.includes(op.brTable));
});

test("a function with an instruction that the build does not know is left alone", () => {
  const [refNull, funcRef, drop] = [0xd0, 0x70, 0x1a];
  const binary = binaryOf(jumpingOver(refNull, funcRef, drop));
  assert.deepEqual(straightenJumps(binary), binary);
});
