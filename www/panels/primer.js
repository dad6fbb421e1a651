// The words beside the pictures: the task, the problem, and the merit functions in use.
/** @import { App } from "../types.js" */
/** @import { CatalogEntry, Description } from "../../pkg/ncp_explorer.js" */
import { element, part, rebuild } from "../dom.js";
import { buildStatement } from "../editor/reading.js";
import { MERIT_FORMULAS } from "../glossary/meanings.js";
import { setExplained, withTerms } from "../glossary/terms.js";
import { entryOf } from "../state/catalog.js";
import { allMerits } from "../state/lists.js";
import { followsMerit } from "../state/methods.js";
import { typeset, typesetLine } from "../widgets/typeset.js";

const RULES = {
  standard:
    "Find $x ≥ 0$ with $F(x) ≥ 0$, so that in every pair $x_i = 0$ or $F_i = 0$.",
  bounded:
    "Find $x$ within its bounds, so that each $F_i = 0$ unless $x_i$ rests on a bound.",
  kkt: "Find a point that meets the KKT conditions of this problem.",
};

/** @param {Description} description */
function rulesOf({ isKktSystem, standard }) {
  if (isKktSystem) return RULES.kkt;
  return standard ? RULES.standard : RULES.bounded;
}

/**
 * @param {Description} description
 * @param {CatalogEntry | undefined} entry
 */
function aboutOf({ n, notes, kind, teaches }, entry) {
  const size = `It has ${n.toLocaleString("en")} variable${n === 1 ? "" : "s"}.`;
  return entry
    ? [
        `${size} F is ${entry.monotonicity}.`,
        ...(teaches ? [teaches] : []),
        `Source: ${entry.credit}.`,
      ]
    : [`${size} F is ${kind}.`, ...notes];
}

/** @param {string[]} merits */
function formulasOf(merits) {
  const chosen = allMerits().filter(({ id }) => merits.includes(id));
  const lines = chosen.flatMap(({ id, ink }) =>
    (MERIT_FORMULAS[id] ?? []).map((line) =>
      element("p", { class: `ink-${ink}` }, ...typesetLine(line)),
    ),
  );
  // Where the formulas are hidden, their heading goes with them.
  return [element("h2", {}, "The merit functions"), ...lines];
}

/** @param {App} app */
export function mountPrimer({ store, explorer }) {
  explorer.described.on(({ scenario, description }) => {
    const [entry, rules] = [entryOf(scenario.problem), rulesOf(description)];
    rebuild(part("#rules"), rules, (text) => typeset(text, withTerms));
    rebuild(part("#rules-in-brief"), rules, (text) => typeset(text));
    part("#primer").classList.toggle("is-standard", rules === RULES.standard);
    part("#formulas").replaceChildren(...buildStatement(description));
    setExplained(part("#story"), entry?.story ?? "");
    rebuild(part("#about"), aboutOf(description, entry), (lines) =>
      lines.map((line) => element("p", {}, ...withTerms(line))),
    );
    // Between other bounds, φ is applied twice over.
    part("#merit-formulas").hidden = !description.standard;
  });
  store.watchSettings(({ merits, method, beside }) => {
    part("#merit-primer").hidden = ![method, beside].some(followsMerit);
    rebuild(part("#merit-formulas"), merits, formulasOf);
  });
}
