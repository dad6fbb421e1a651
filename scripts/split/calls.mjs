// Finds the calls in a function's body, and points them at other numbers.
/** @import { Pieces } from "./encoding.mjs" */
import { Reader, unsigned } from "./encoding.mjs";

/** @typedef {{ callee: number, from: number, to: number }} Call with the bytes that hold the callee's number */

const CALL = 0x10;
const [BULK_PREFIX, VECTOR_PREFIX] = [0xfc, 0xfd];

/** @typedef {[first: number, last: number, numbers: number, bytes?: number][]} Operands what follows each range of opcodes */

/** Left out, among others, is whatever else names a function or a segment, since it could not be moved. @type {Operands} */
const PLAIN = [
  [0x00, 0x01, 0], // unreachable, nop
  [0x02, 0x04, 1], // block, loop, if
  [0x05, 0x05, 0], // else
  [0x0b, 0x0b, 0], // end
  [0x0c, 0x0d, 1], // br, br_if
  [0x0f, 0x0f, 0], // return
  [0x11, 0x11, 2], // call_indirect
  [0x1a, 0x1b, 0], // drop, select
  [0x1c, 0x1c, 2], // select with a type
  [0x20, 0x26, 1], // locals, globals, table entries
  [0x28, 0x3e, 2], // loads, stores
  [0x3f, 0x42, 1], // memory.size, memory.grow, integer constants
  [0x43, 0x43, 0, 4], // f32.const
  [0x44, 0x44, 0, 8], // f64.const
  [0x45, 0xc4, 0], // arithmetic
  [0xd0, 0xd0, 1], // ref.null
  [0xd1, 0xd1, 0], // ref.is_null
];
const BRANCH_TABLE = 0x0e;

/** @type {Operands} */
const BULK = [
  [0, 7, 0], // saturating conversions
  [10, 10, 2], // memory.copy
  [11, 11, 1], // memory.fill
  [14, 14, 2], // table.copy
  [15, 17, 1], // table.grow, table.size, table.fill
];

/** @type {Operands} */
const VECTOR = [
  [0, 11, 2], // loads, store
  [12, 13, 0, 16], // constant, shuffle
  [14, 20, 0], // swizzle, splats
  [21, 34, 0, 1], // lanes
  [35, 83, 0], // comparisons, bits
  [84, 91, 2, 1], // loads and stores of a lane
  [92, 93, 2], // loads that fill with zeros
  [94, 255, 0], // arithmetic
];

/**
 * @param {Reader} reader
 * @param {Operands} table
 * @param {number} opcode
 */
function skipOperands(reader, table, opcode) {
  const row = table.find(([first, last]) => first <= opcode && opcode <= last);
  if (!row)
    throw new Error(
      `The wasm cannot be split: scripts/split/calls.mjs lacks opcode 0x${opcode.toString(16)}.`,
    );
  for (let count = 0; count < row[2]; count++) reader.number();
  reader.at += row[3] ?? 0;
}

/** @param {Reader} reader at the start of a body */
export function skipLocals(reader) {
  reader.list(() => [reader.number(), reader.byte()]);
}

/** @param {Uint8Array} body */
export function callsIn(body) {
  const reader = new Reader(body);
  /** @type {Call[]} */
  const calls = [];
  skipLocals(reader);
  while (!reader.isDone) {
    const opcode = reader.byte();
    if (opcode === CALL)
      calls.push({ from: reader.at, callee: reader.number(), to: reader.at });
    else if (opcode === BRANCH_TABLE)
      for (let left = reader.number(); left >= 0; left--) reader.number();
    else if (opcode === BULK_PREFIX)
      skipOperands(reader, BULK, reader.number());
    else if (opcode === VECTOR_PREFIX)
      skipOperands(reader, VECTOR, reader.number());
    else skipOperands(reader, PLAIN, opcode);
  }
  return calls;
}

/**
 * @param {{ body: Uint8Array, calls: Call[] }} code
 * @param {(callee: number) => number} renumber
 * @returns {Pieces}
 */
export function redirected({ body, calls }, renumber) {
  return [
    calls.map(({ callee, from }, index) => [
      body.subarray(calls[index - 1]?.to ?? 0, from),
      unsigned(renumber(callee)),
    ]),
    body.subarray(calls.at(-1)?.to ?? 0),
  ];
}
