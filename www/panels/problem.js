// Choosing a problem, and its size.
/** @import { App, Scenario } from "../types.js" */
import { _methodFor, _readNumber } from "../../pkg/ncp_explorer.js";
import { input, part, select, setChoices } from "../dom.js";
import { entries, entryOf } from "../state/catalog.js";
import { isText } from "../state/methods.js";
import { OPENING, withProblem, withoutObjective } from "../state/scenario.js";
import { Field } from "../widgets/field.js";

/**
 * A problem brings its own method, unless the user has picked another and no table of the paper names one. A text stays.
 * @param {Scenario} scenario
 * @param {string} id of the problem that takes over
 */
function methodAfter({ problem, method }, id) {
  const before =
    "builtin" in problem ? _methodFor(problem.builtin).method : "auto";
  const own = _methodFor(id);
  return !isText(method) && (own.isFromPaper || method === before)
    ? own.method
    : method;
}

/**
 * A function is first gone down itself.
 * @param {Scenario} scenario
 * @param {string} id of the problem that takes over
 * @returns {Scenario["merits"]}
 */
function meritsAfter({ problem, merits }, id) {
  if (!_methodFor(id).hasObjective) return withoutObjective(merits);
  const hadOne =
    "builtin" in problem && _methodFor(problem.builtin).hasObjective;
  return hadOne ? merits : ["objective"];
}

/** @param {App} app */
export function mountProblem({ store }) {
  const menu = select("#problem");
  menu.addEventListener("change", () => {
    const { page } = store.scenario;
    store.change({
      ...withProblem({ builtin: menu.value }),
      // From the paper's first start M succeeds, which would hide what this problem is here for.
      start: menu.value === entryOf(OPENING.problem)?.id ? OPENING.start : null,
      method: methodAfter(store.scenario, menu.value),
      merits: meritsAfter(store.scenario, menu.value),
      page: page === "editor" ? "explore" : page,
    });
  });
  const size = new Field(input("#n"), (text) => {
    const { problem, tab } = store.scenario;
    const [n, entry] = [_readNumber(text), entryOf(problem)];
    if (!Number.isInteger(n) || n < 1)
      throw new Error("n must be a whole number, 1 or more.");
    if (entry)
      store.change({ ...withProblem({ builtin: entry.id, n }), tab }, "n");
  });

  store.watchSettings(({ problem }) => {
    const entry = entryOf(problem);
    setChoices(
      menu,
      [
        ...(entry ? [] : [["", "Your problem"]]),
        ...entries().map(({ id, title }) => [id, title]),
      ],
      entry?.id ?? "",
    );
    part("#n-field").hidden = !entry?.anySize;
    size.show(
      entry?.anySize && "builtin" in problem
        ? String(problem.n ?? entry.n)
        : "",
    );
  });
}
