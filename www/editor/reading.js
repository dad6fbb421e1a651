// What was read: the text typeset, its variables with their bounds, and one click further its rows.
/** @import { Description, TexLine } from "../../pkg/ncp_explorer.js" */
import { element } from "../dom.js";
import { typesetLine } from "../widgets/typeset.js";

/** @type {Record<TexLine["role"], string>} */
const LEADS = {
  minimize: "minimize",
  maximize: "maximize",
  constraint: "subject to",
  shared: "shared by all",
  bound: "bounds",
  condition: "",
  definition: "where",
};

/**
 * The words before a line. Those of the line above are not repeated, except for another player.
 * @param {TexLine[]} lines
 * @param {number} place
 */
export function leadOf(lines, place) {
  const { role } = lines[place];
  const isRepeated = lines[place - 1]?.role === role && !role.endsWith("imize");
  return isRepeated ? "" : LEADS[role];
}

/** @param {number} count @param {string} noun */
function further(count, noun) {
  const words = `… and ${count.toLocaleString("en")} more ${noun}${count === 1 ? "" : "s"}`;
  return count > 0 ? [element("p", { class: "muted" }, words)] : [];
}

/** @param {Description} description */
function rowsOf({ n, rows }) {
  const lines = rows.map(({ variable, formula }) =>
    element(
      "tr",
      {},
      ...[variable, "⊥", formula].map((cell) => element("td", {}, cell)),
    ),
  );
  return [
    element("table", { class: "conditions" }, element("tbody", {}, ...lines)),
    ...further(n - rows.length, "row"),
  ];
}

/** @param {Description} description */
function modelOf({ typeset, furtherLines, variables }) {
  /** @type {(lead: string, content: (Node | string)[]) => HTMLElement} */
  const line = (lead, content) =>
    element(
      "li",
      {},
      element("span", { class: "muted" }, lead),
      element("div", {}, ...content),
    );
  /** Short ones share a line. @param {(Node | string)[]} content */
  const group = (...content) => [
    element("span", { class: "group" }, ...content),
    " ",
  ];
  const isDefinition = (/** @type {TexLine} */ { role }) =>
    role === "definition";
  const conditions = typeset.filter((line) => !isDefinition(line));
  const definitions = typeset
    .filter(isDefinition)
    .flatMap(({ tex }) => group(...typesetLine(tex)));
  const lines = [
    ...conditions.map(({ tex }, place) =>
      line(leadOf(conditions, place), typesetLine(tex)),
    ),
    line(
      "variables",
      variables.flatMap((bounds) => group(bounds)),
    ),
    ...(definitions.length > 0 ? [line(LEADS.definition, definitions)] : []),
  ];
  return [
    element("ul", { class: "model" }, ...lines),
    ...further(furtherLines, "line"),
  ];
}

/**
 * @param {Description} description
 * @param {string[]} [ofFile] what was assumed in reading a file, which a long model must not hide
 */
export function buildReading(description, ofFile = []) {
  const { n, kind, notes, typeset, isKktSystem } = description;
  const size = element(
    "p",
    { class: "muted" },
    `n = ${n.toLocaleString("en")} · ${kind}`,
  );
  const [first, remarks] = [ofFile, notes].map((all) =>
    all.map((note) => element("p", { class: "note" }, note)),
  );
  if (typeset.length === 0)
    return [size, ...first, ...remarks, ...rowsOf(description)];
  const title = isKktSystem ? "The KKT system" : "Written out, row by row";
  return [
    ...first,
    ...modelOf(description),
    ...remarks,
    element(
      "details",
      {},
      element("summary", {}, title),
      size,
      ...rowsOf(description),
    ),
  ];
}
