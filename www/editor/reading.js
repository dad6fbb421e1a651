// What was read: each variable with its condition, and whatever was assumed.
/** @import { Description } from "../types.js" */
import { element } from "../dom.js";

/**
 * @param {Description} description
 * @param {string[]} notes
 */
export function buildReading({ n, kind, rows }, notes) {
  const lines = rows.map(({ variable, formula }) =>
    element("tr", {}, element("td", {}, variable), element("td", {}, "⊥"), element("td", {}, formula)),
  );
  const more =
    n > rows.length
      ? [element("p", { class: "muted" }, `… and ${(n - rows.length).toLocaleString("en")} more rows`)]
      : [];
  return [
    element("p", { class: "muted" }, `n = ${n.toLocaleString("en")} · ${kind}`),
    ...notes.map((note) => element("p", { class: "note" }, note)),
    element("table", { class: "conditions" }, element("tbody", {}, ...lines)),
    ...more,
  ];
}
