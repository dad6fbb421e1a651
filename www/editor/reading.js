// A problem, typeset: in brief for a narrow column, and in full as what was read.
/** @import { Description, TexLine } from "../../pkg/ncp_explorer.js" */
import { element } from "../dom.js";
import { typesetLine } from "../widgets/typeset.js";

/** The lines that fit beside the plots. */
const MOST_STATED = 8;
const MOST_BOUNDS = 3;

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
function leadOf(lines, place) {
  const { role } = lines[place];
  const isRepeated = lines[place - 1]?.role === role && !role.endsWith("imize");
  return isRepeated ? "" : LEADS[role];
}

/** @param {TexLine} line */
const isDefinition = ({ role }) => role === "definition";

/** @param {number} count @param {string} noun */
function further(count, noun) {
  const words = `… and ${count.toLocaleString("en")} more ${noun}${count === 1 ? "" : "s"}`;
  return count > 0 ? [element("p", { class: "muted" }, words)] : [];
}

/** @param {Description} description */
function rowsOf({ n, rows }) {
  const lines = rows.map(({ tex: [variable, formula] }) =>
    element(
      "tr",
      {},
      ...[variable, "\\perp", formula].map((cell) =>
        element("td", {}, ...typesetLine(cell)),
      ),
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
  const conditions = typeset.filter((line) => !isDefinition(line));
  const definitions = typeset
    .filter(isDefinition)
    .flatMap(({ tex }) => group(...typesetLine(tex)));
  const lines = [
    ...conditions.map(({ tex }, place) =>
      line(leadOf(conditions, place), phrasesOf(tex)),
    ),
    line(
      "variables",
      variables.flatMap((bounds) => group(...typesetLine(bounds))),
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
  // An exercise keeps its KKT system back.
  if (description.rows.length === 0)
    return [...first, ...modelOf(description), ...remarks];
  const title = isKktSystem ? "The KKT system" : "Written out, row by row";
  const details = element("details", {}, element("summary", {}, title), size);
  // Most rows are never looked at, and a slider changes them at every frame.
  details.addEventListener(
    "toggle",
    () => details.append(...rowsOf(description)),
    { once: true },
  );
  return [...first, ...modelOf(description), ...remarks, details];
}

/** A line may break best before its "for" or "over", and after its ⊥. @param {string} tex */
function phrasesOf(tex) {
  return tex
    .split(/\\quad|(?<=\\perp\\;)/)
    .flatMap((phrase) => [
      element("span", { class: "phrase" }, ...typesetLine(phrase)),
      " ",
    ]);
}

/** @param {string} lead @param {(Node | string)[]} content */
function statementLine(lead, content) {
  const words = lead ? [element("span", { class: "muted" }, lead), " "] : [];
  return element("li", {}, ...words, ...content);
}

/** @param {Description} description */
function statedRows({ n, rows, standard, typeset, isAffine }) {
  if (typeset.length === 0 && isAffine && n > MOST_STATED) {
    const matrix = `F(x) = Mx + q \\quad M \\in \\mathbb{R}^{${n} \\times ${n}}`;
    return { lines: [statementLine("", phrasesOf(matrix))], leftOut: 0 };
  }
  const lines = rows
    .slice(0, MOST_STATED)
    .map(({ tex: [variable, formula] }) =>
      statementLine(
        "",
        standard
          ? typesetLine(formula)
          : phrasesOf(`${variable} \\;\\perp\\; ${formula}`),
      ),
    );
  return { lines, leftOut: n - lines.length };
}

/** Definitions share a line, and of data only the names are given. @param {Description} description */
function statedText({ typeset, furtherLines, variables, isKktSystem }) {
  const formulas = typeset.filter(({ data }) => data === null);
  const [conditions, definitions] = [false, true].map((wanted) =>
    formulas
      .filter((line) => isDefinition(line) === wanted)
      .slice(0, MOST_STATED),
  );
  const bounds =
    variables.length > MOST_BOUNDS
      ? [...variables.slice(0, MOST_BOUNDS), "\\dots"]
      : variables;
  const given = new Set(typeset.flatMap(({ data }) => data ?? []));
  /** @type {(lead: string, parts: string[], mark?: string) => HTMLElement[]} */
  const list = (lead, parts, mark = ";\\quad ") =>
    parts.length > 0 ? [statementLine(lead, phrasesOf(parts.join(mark)))] : [];
  const lines = [
    ...conditions.map(({ tex }, place) =>
      statementLine(leadOf(conditions, place), phrasesOf(tex)),
    ),
    ...list("variables", isKktSystem ? bounds : []),
    ...list(
      LEADS.definition,
      definitions.map(({ tex }) => tex),
    ),
    ...list("given", [...given], ", "),
  ];
  const stated = conditions.length + definitions.length;
  return { lines, leftOut: furtherLines + formulas.length - stated };
}

/**
 * The problem in a few lines: as it was written if it is a model or has indices, and else by its rows.
 * @param {Description} description
 */
export function buildStatement(description) {
  const isWritten = description.isStructured || description.isKktSystem;
  const { lines, leftOut } = (isWritten ? statedText : statedRows)(description);
  return [
    element("ul", { class: "problem-lines" }, ...lines),
    ...further(leftOut, isWritten ? "line" : "row"),
  ];
}
