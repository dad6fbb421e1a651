// What was read: each variable with its condition, and whatever was assumed.
/** @import { Description } from "../../pkg/ncp_explorer.js" */
import { element } from "../dom.js";
import { typesetLine } from "../widgets/typeset.js";

/**
 * @param {Description} description
 * @param {string[]} notes
 */
export function buildReading({ n, kind, rows, typeset }, notes) {
  const lines = rows.map(({ variable, formula }) =>
    element(
      "tr",
      {},
      element("td", {}, variable),
      element("td", {}, "⊥"),
      element("td", {}, formula),
    ),
  );
  const more =
    n > rows.length
      ? [
          element(
            "p",
            { class: "muted" },
            `… and ${(n - rows.length).toLocaleString("en")} more rows`,
          ),
        ]
      : [];
  const written = [
    element("table", { class: "conditions" }, element("tbody", {}, ...lines)),
    ...more,
  ];
  const model = element(
    "ul",
    { class: "model" },
    ...typeset.map((line) => element("li", {}, ...typesetLine(line))),
  );
  const folded = element(
    "details",
    {},
    element("summary", {}, "Written out, row by row"),
    ...written,
  );
  return [
    element("p", { class: "muted" }, `n = ${n.toLocaleString("en")} · ${kind}`),
    ...notes.map((note) => element("p", { class: "note" }, note)),
    ...(typeset.length > 0 ? [model, folded] : written),
  ];
}
