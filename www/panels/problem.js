// Choosing a problem, and reading what it is.
/** @import { App } from "../types.js" */
/** @import { CatalogEntry, Description } from "../../pkg/ncp_explorer.js" */
import { _readNumber } from "../../pkg/ncp_explorer.js";
import {
  element,
  input,
  part,
  rebuild,
  select,
  setChoices,
  setText,
} from "../dom.js";
import { setExplained, withTerms } from "../glossary/terms.js";
import { buildStatement } from "../editor/reading.js";
import { entries, entryOf } from "../state/catalog.js";
import { OPENING, withProblem } from "../state/scenario.js";
import { Field } from "../widgets/field.js";

/**
 * @param {Description} description
 * @param {CatalogEntry | undefined} entry
 */
function aboutOf({ notes, kind }, entry) {
  return entry
    ? [`F is ${entry.monotonicity}.`, entry.teaches, `Source: ${entry.credit}.`]
    : [`F is ${kind}.`, ...notes];
}

/** @param {App} app */
export function mountProblem({ store, explorer }) {
  const menu = select("#problem");
  menu.addEventListener("change", () => {
    const { page, method, problem } = store.scenario;
    // The obstacle is there for the newer methods, and the paper's problems for the paper's.
    const wasForNewer =
      method === "auto" && (entryOf(problem)?.id ?? "obstacle") === "obstacle";
    const chosen =
      menu.value === "obstacle"
        ? "auto"
        : wasForNewer
          ? OPENING.method
          : method;
    store.change({
      ...withProblem({ builtin: menu.value }),
      // From the paper's first start M succeeds, which would hide what this problem is here for.
      start: menu.value === entryOf(OPENING.problem)?.id ? OPENING.start : null,
      method: chosen,
      page: page === "editor" ? "explore" : page,
    });
  });
  part(".about").addEventListener("toggle", () =>
    part(".problem-panel").classList.toggle(
      "unfolded",
      part(".about").hasAttribute("open"),
    ),
  );
  const size = new Field(input("#n"), (text) => {
    const [n, entry] = [_readNumber(text), entryOf(store.scenario.problem)];
    if (!Number.isInteger(n) || n < 1)
      throw new Error("n must be a whole number, 1 or more.");
    if (entry) store.change(withProblem({ builtin: entry.id, n }), "n");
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

  explorer.described.on(({ scenario, description }) => {
    const entry = entryOf(scenario.problem);
    rebuild(part("#formulas"), description, () => [
      element("li", {}, ...buildStatement(description)),
    ]);
    setText(
      part("#kind"),
      `${description.n.toLocaleString("en")} variable${description.n === 1 ? "" : "s"}`,
    );
    setExplained(part("#story"), entry?.story ?? "");
    part("#standard-rules").hidden = !description.standard;
    part("#bounded-rules").hidden = description.standard;
    rebuild(part("#about"), aboutOf(description, entry), (lines) =>
      lines.map((line) => element("p", {}, ...withTerms(line))),
    );
  });
}
