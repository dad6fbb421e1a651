// Chooses the functions that wait in the secondary. A poor choice costs a wait or a few bytes, and nothing else.
/** @import { Module } from "./module.mjs" */
import { KIND } from "./module.mjs";

/** @typedef {ReturnType<typeof choose>} Choice */

/** The exports that only workers call, or that the page calls after `loadSecondary`. */
const PATIENT_EXPORTS =
  /^(_session_|_paperTables|_problemText|_readFiles|readProblem|solve|sweep)/;
/** What only those exports use. */
const PATIENT_CODE =
  /^<?(ncp_explorer::(solver|verify|linear|analysis|input::files)|faer|gemm)/;
/** In bytes. A smaller function would be slowed down by its stub, and is hardly larger. */
const SMALL = 200;
/** In bytes. A call from one part to the other is slower, so both have a copy of a smaller function that both call. */
const COPIED = 600;

/**
 * `roots` and all that they call, as far as `admits` lets the search go.
 * @param {Module} module
 * @param {number[]} roots
 * @param {(index: number) => boolean} [admits]
 */
function reachable({ functions }, roots, admits = () => true) {
  const found = new Set(roots);
  for (const index of found)
    for (const { callee } of functions[index].calls)
      if (admits(callee)) found.add(callee);
  return [...found];
}

/**
 * @param {Module} module
 * @param {string[]} names one for each body
 * @param {number[]} rehearsed
 */
export function choose(module, names, rehearsed) {
  const { functions, importCount, exports, elements } = module;
  const isUrgent = (/** @type {number} */ index) =>
    !PATIENT_CODE.test(names[index - importCount] ?? "");
  const urgentExports = exports.filter(
    ({ kind, name }) => kind === KIND.function && !PATIENT_EXPORTS.test(name),
  );
  // The page's own thread should never wait, so what it might call stays, rehearsed or not.
  const forThePage = [
    ...reachable(
      module,
      urgentExports.map(({ index }) => index),
    ),
    ...reachable(
      module,
      elements.flatMap((segment) => segment.functions).filter(isUrgent),
      isUrgent,
    ),
  ];
  const kept = new Set(
    reachable(
      module,
      [...forThePage, ...rehearsed],
      (index) => functions[index].body.length < SMALL,
    ),
  );
  const moved = [...functions.keys()].filter(
    (index) => index >= importCount && !kept.has(index),
  );
  const isWorthCopying = (/** @type {number} */ index) =>
    index >= importCount && functions[index].body.length < COPIED;
  return {
    moved: new Set(moved),
    inSecondary: new Set(reachable(module, moved, isWorthCopying)),
  };
}
