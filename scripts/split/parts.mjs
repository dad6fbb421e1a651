// Writes one module as two, which share its memory, tables and globals.
//
// The primary has a stub for each moved function that it can reach. A stub calls through a new table, which the
// secondary fills when it is instantiated. Until `isLinked` is set, it first calls the loader in that table's slot 0.
// www/engine/linker.js is the other side of this.
/** @import { Choice } from "./choice.mjs" */
/** @import { Pieces } from "./encoding.mjs" */
/** @import { Module } from "./module.mjs" */
import { createHash } from "node:crypto";
import { redirected } from "./calls.mjs";
import { list, name, signed, sized, unsigned } from "./encoding.mjs";
import {
  FLAG,
  KIND,
  OPCODE,
  SEGMENT,
  TYPE,
  entrances,
  exportSection,
  writeModule,
} from "./module.mjs";

const LOADER_SLOT = 0;
const FIRST_STUB_SLOT = 1;
/** The limits of an import that any table or memory meets. */
const ANY_SIZE = [0, 0];

/** @type {(value: number) => Pieces} */
const constant = (value) => [OPCODE.i32Const, signed(value), OPCODE.end];

/** @param {number[]} order the old numbers of functions, in their new order */
function numbering(order) {
  const numbers = new Map(order.map((old, fresh) => [old, fresh]));
  return (/** @type {number} */ old) =>
    /** @type {number} */ (numbers.get(old));
}

/**
 * @param {Module} module
 * @param {Choice} choice
 */
function layOut(module, { moved, inSecondary }) {
  const all = [...module.functions.keys()];
  const [kept, later] = [
    all.filter((index) => !moved.has(index)),
    all.filter((index) => inSecondary.has(index)),
  ];
  const calleesOf = (/** @type {number[]} */ callers) =>
    callers.flatMap((index) =>
      module.functions[index].calls.map(({ callee }) => callee),
    );
  const wantedByPrimary = new Set([...entrances(module), ...calleesOf(kept)]);
  const wantedBySecondary = new Set(calleesOf(later));
  const stubbed = later.filter(
    (index) => moved.has(index) && wantedByPrimary.has(index),
  );
  const lent = kept.filter(
    (index) => wantedBySecondary.has(index) && !inSecondary.has(index),
  );
  /** What the secondary imports, in order, each with its type. */
  const shared = [
    ...lent.map((index) => ({
      kind: KIND.function,
      index,
      type: unsigned(module.functions[index].type),
    })),
    ...[...module.tables.map((table) => table[0]), TYPE.functionReference].map(
      (element, index) => ({
        kind: KIND.table,
        index,
        type: [element, ANY_SIZE],
      }),
    ),
    { kind: KIND.memory, index: 0, type: ANY_SIZE },
    ...module.globals.map(({ type }, index) => ({
      kind: KIND.global,
      index,
      type,
    })),
  ];
  return { kept, later, lent, shared, stubbed };
}

/** @typedef {ReturnType<typeof layOut>} Layout */

/**
 * @param {Module} module
 * @param {Layout} layout
 * @param {string} secondaryFile
 */
function primary(module, { kept, stubbed, shared }, secondaryFile) {
  const { types, functions, tables, globals } = module;
  const [stubTable, isLinked, loaderType] = [
    tables.length,
    globals.length,
    types.length,
  ];
  const renumber = numbering([...kept, ...stubbed]);
  const defined = kept.slice(module.importCount);
  /** @type {(slot: number, type: number) => Pieces} */
  const callSlot = (slot, type) => [
    OPCODE.i32Const,
    signed(slot),
    OPCODE.callIndirect,
    unsigned(type),
    stubTable,
  ];
  /** @type {(type: number, slot: number) => Pieces} */
  const stub = (type, slot) => [
    list([]),
    [
      OPCODE.globalGet,
      isLinked,
      OPCODE.i32Eqz,
      OPCODE.if,
      TYPE.nothing,
      callSlot(LOADER_SLOT, loaderType),
      OPCODE.end,
    ],
    Array.from(types[type].parameters, (_, parameter) => [
      OPCODE.localGet,
      unsigned(parameter),
    ]),
    callSlot(slot, type),
    OPCODE.end,
  ];
  const slots = unsigned(FIRST_STUB_SLOT + stubbed.length);
  const exports = [
    ...module.exports,
    ...shared.map(({ kind, index }, position) => ({
      name: String(position),
      kind,
      index,
    })),
    { name: "stubTable", kind: KIND.table, index: stubTable },
    { name: "isLinked", kind: KIND.global, index: isLinked },
  ];
  return writeModule({
    ...module.raw,
    types: list([...types, { parameters: [], results: [] }].map(functionType)),
    functions: list(
      [...defined, ...stubbed].map((index) => unsigned(functions[index].type)),
    ),
    tables: list([...tables, [TYPE.functionReference, 1, slots, slots]]),
    globals: list([...globals.map(({ type, value }) => [type, value]), FLAG]),
    exports: exportSection(
      exports.map((each) =>
        each.kind === KIND.function
          ? { ...each, index: renumber(each.index) }
          : each,
      ),
    ),
    elements: list(
      module.elements.map((segment) => [
        segment.place,
        list(segment.functions.map(renumber).map(unsigned)),
      ]),
    ),
    code: list([
      ...defined.map((index) => sized(redirected(functions[index], renumber))),
      ...stubbed.map((index, position) =>
        sized(stub(functions[index].type, FIRST_STUB_SLOT + position)),
      ),
    ]),
    custom: [name("secondary"), Buffer.from(secondaryFile)],
  });
}

/** @type {(type: { parameters: Pieces, results: Pieces }) => Pieces} */
const functionType = ({ parameters, results }) => [
  TYPE.function,
  sized(parameters),
  sized(results),
];

/**
 * @param {Module} module
 * @param {Layout} layout
 */
function secondary(module, { later, lent, shared, stubbed }) {
  const renumber = numbering([...lent, ...later]);
  const place = [
    SEGMENT.namedTable,
    module.tables.length,
    constant(FIRST_STUB_SLOT),
    KIND.function,
  ];
  return writeModule({
    types: module.raw.types,
    imports: list(
      shared.map(({ kind, type }, position) => [
        name("primary"),
        name(String(position)),
        kind,
        type,
      ]),
    ),
    functions: list(
      later.map((index) => unsigned(module.functions[index].type)),
    ),
    elements: list([[place, list(stubbed.map(renumber).map(unsigned))]]),
    code: list(
      later.map((index) =>
        sized(redirected(module.functions[index], renumber)),
      ),
    ),
  });
}

/**
 * @param {Module} module
 * @param {Choice} choice
 */
export function writeParts(module, choice) {
  const layout = layOut(module, choice);
  const bytes = secondary(module, layout);
  // Named after all that it relies on, so that no cache can pair it with the primary of another build.
  const edition = createHash("sha256")
    .update(bytes)
    .update(primary(module, layout, ""))
    .digest("hex")
    .slice(0, 16);
  const secondaryFile = `secondary-${edition}.wasm`;
  const parts = {
    primary: primary(module, layout, secondaryFile),
    secondary: bytes,
  };
  if (
    !Object.values(parts).every((part) =>
      WebAssembly.validate(/** @type {BufferSource} */ (part)),
    )
  )
    throw new Error("The split wasm is not valid.");
  return { ...parts, secondaryFile };
}
