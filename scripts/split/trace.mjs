// Finds which functions of the wasm run during the rehearsal.
/** @import { Module } from "./module.mjs" */
import { once } from "node:events";
import { Worker } from "node:worker_threads";
import { skipLocals } from "./calls.mjs";
import { Reader, list, sized, unsigned } from "./encoding.mjs";
import { FLAG, KIND, OPCODE, exportSection, writeModule } from "./module.mjs";

const flagName = (/** @type {number} */ index) => `ran ${index}`;

/**
 * The module with an exported flag for each function, which the function raises first.
 * @param {Module} module
 */
function instrumented({ raw, functions, importCount, globals, exports }) {
  const bodies = functions.map(({ body }, index) => {
    const reader = new Reader(body);
    if (index >= importCount) skipLocals(reader);
    const raise = [
      OPCODE.i32Const,
      1,
      OPCODE.globalSet,
      unsigned(globals.length + index),
    ];
    return sized([
      body.subarray(0, reader.at),
      raise,
      body.subarray(reader.at),
    ]);
  });
  const flags = functions.map((_, index) => ({
    name: flagName(index),
    kind: KIND.global,
    index: globals.length + index,
  }));
  return writeModule({
    ...raw,
    globals: list([
      ...globals.map(({ type, value }) => [type, value]),
      ...flags.map(() => FLAG),
    ]),
    exports: exportSection([...exports, ...flags]),
    code: list(bodies.slice(importCount)),
  });
}

/** @param {Module} module */
export async function rehearsedFunctions(module) {
  // The glue in pkg/ takes one wasm for good, so each rehearsal needs a thread of its own.
  const thread = new Worker(new URL("rehearsal.mjs", import.meta.url), {
    workerData: instrumented(module),
  });
  /** @type {Record<string, number>[]} */
  const [globals] = await once(thread, "message");
  return [...module.functions.keys()].filter(
    (index) => globals[flagName(index)],
  );
}
