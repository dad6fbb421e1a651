// The catalogue, fetched from the wasm once.
/** @import { CatalogEntry, Problem } from "../../pkg/ncp_explorer.js" */
import { catalog } from "../../pkg/ncp_explorer.js";

/** @type {CatalogEntry[] | undefined} */
let known;

export function entries() {
  return (known ??= catalog());
}

/** @param {Problem} problem */
export function entryOf(problem) {
  return "builtin" in problem
    ? entries().find(({ id }) => id === problem.builtin)
    : undefined;
}
