// Reads as much of a wasm module as splitting needs, and writes sections. What Rust does not emit is refused.
/** @import { Pieces } from "./encoding.mjs" */
import { callsIn } from "./calls.mjs";
import { Reader, joined, list, name, sized, unsigned } from "./encoding.mjs";

/** @typedef {ReturnType<typeof readModule>} Module */

/** In the order that a file must have. */
const SECTIONS = {
  types: 1,
  imports: 2,
  functions: 3,
  tables: 4,
  memories: 5,
  globals: 6,
  exports: 7,
  start: 8,
  elements: 9,
  dataCount: 12,
  code: 10,
  data: 11,
  custom: 0,
};
/** @typedef {keyof typeof SECTIONS} Section */

const HEADER = Uint8Array.of(0, 0x61, 0x73, 0x6d, 1, 0, 0, 0);
export const KIND = { function: 0, table: 1, memory: 2, global: 3 };
export const OPCODE = {
  if: 0x04,
  end: 0x0b,
  callIndirect: 0x11,
  localGet: 0x20,
  globalGet: 0x23,
  globalSet: 0x24,
  i32Const: 0x41,
  i32Eqz: 0x45,
};
export const TYPE = {
  nothing: 0x40,
  function: 0x60,
  functionReference: 0x70,
  i32: 0x7f,
};
/** A mutable global that begins at 0. */
export const FLAG = [TYPE.i32, 1, OPCODE.i32Const, 0, OPCODE.end];
/** The forms of an element segment that lists functions by number. */
export const SEGMENT = { firstTable: 0, namedTable: 2 };

/** @type {(isMet: boolean, feature: string) => void} */
function expect(isMet, feature) {
  if (!isMet)
    throw new Error(
      `The wasm cannot be split: scripts/split/module.mjs does not know ${feature}.`,
    );
}

/** @param {Reader} reader */
function readConstant(reader) {
  return reader.span(() =>
    expect(
      reader.byte() === OPCODE.i32Const &&
        reader.number() >= 0 &&
        reader.byte() === OPCODE.end,
      "a constant other than an i32",
    ),
  );
}

/** @param {Reader} reader */
function readType(reader) {
  expect(reader.byte() === TYPE.function, "a type other than a function's");
  return { parameters: reader.take(), results: reader.take() };
}

/** @param {Reader} reader */
function readImport(reader) {
  reader.take();
  reader.take();
  expect(reader.byte() === KIND.function, "an import other than a function");
  return { type: reader.number() };
}

/** @param {Reader} reader */
function readTable(reader) {
  return reader.span(() => {
    reader.byte();
    const hasMaximum = reader.byte();
    reader.number();
    if (hasMaximum) reader.number();
  });
}

/** @param {Reader} reader */
function readSegment(reader) {
  const form = reader.bytes[reader.at];
  expect(
    Object.values(SEGMENT).includes(form),
    `element segments of form ${form}`,
  );
  const place = reader.span(() => {
    reader.byte();
    if (form === SEGMENT.namedTable) reader.number();
    readConstant(reader);
    if (form === SEGMENT.namedTable) reader.byte();
  });
  return { place, functions: reader.list(() => reader.number()) };
}

/** @param {Uint8Array} wasm */
export function readModule(wasm) {
  /** @type {Map<number, Uint8Array>} */
  const contents = new Map();
  for (const file = new Reader(wasm.subarray(HEADER.length)); !file.isDone;)
    contents.set(file.byte(), file.take());
  for (const id of contents.keys())
    expect(
      id !== SECTIONS.start && Object.values(SECTIONS).includes(id),
      `section ${id}`,
    );
  /** @type {Partial<Record<Section, Uint8Array>>} */
  const raw = Object.fromEntries(
    Object.entries(SECTIONS).map(([section, id]) => [
      section,
      contents.get(id),
    ]),
  );
  /** @type {<Item>(section: Section, readItem: (reader: Reader) => Item) => Item[]} */
  const items = (section, readItem) =>
    new Reader(raw[section] ?? Uint8Array.of(0)).list(readItem);

  const imports = items("imports", readImport);
  const bodies = items("code", (reader) => reader.take());
  return {
    raw,
    types: items("types", readType),
    importCount: imports.length,
    /** By number, so the imports come first. */
    functions: [
      ...imports.map(({ type }) => ({
        type,
        body: new Uint8Array(),
        calls: [],
      })),
      ...items("functions", (reader) => reader.number()).map((type, index) => ({
        type,
        body: bodies[index],
        calls: callsIn(bodies[index]),
      })),
    ],
    tables: items("tables", readTable),
    globals: items("globals", (reader) => ({
      type: reader.take(2),
      value: readConstant(reader),
    })),
    exports: items("exports", (reader) => ({
      name: String(Buffer.from(reader.take())),
      kind: reader.byte(),
      index: reader.number(),
    })),
    elements: items("elements", readSegment),
  };
}

/**
 * The functions that JavaScript or a pointer can reach.
 * @param {Module} module
 */
export function entrances({ exports, elements }) {
  return [
    ...exports
      .filter(({ kind }) => kind === KIND.function)
      .map(({ index }) => index),
    ...elements.flatMap(({ functions }) => functions),
  ];
}

/** @param {Module["exports"]} exports */
export const exportSection = (exports) =>
  list(
    exports.map((each) => [name(each.name), each.kind, unsigned(each.index)]),
  );

/** @param {Partial<Record<Section, Pieces>>} sections */
export function writeModule(sections) {
  const written = Object.entries(SECTIONS).map(([section, id]) => {
    const content = sections[/** @type {Section} */ (section)];
    return content === undefined ? [] : [id, sized(content)];
  });
  return joined([HEADER, written]);
}
