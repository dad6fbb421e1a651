// Splits the site's wasm into a primary, which the first screen needs, and a secondary, which can come later.
import { choose } from "./choice.mjs";
import { readModule } from "./module.mjs";
import { writeParts } from "./parts.mjs";
import { rehearsedFunctions } from "./trace.mjs";

/**
 * @param {Uint8Array} wasm that of pkg/
 * @param {string[]} names one for each of its bodies
 */
export async function split(wasm, names) {
  const module = readModule(wasm);
  return writeParts(
    module,
    choose(module, names, await rehearsedFunctions(module)),
  );
}
