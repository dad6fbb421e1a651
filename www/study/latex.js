// Studies as LaTeX tables, with booktabs. Names are escaped, so they stay text.
/** @import { Results } from "./results.js" */
import { columnsOf } from "./columns.js";
import { randomStartsInWords, ruleInWords } from "./names.js";
import { printedFor } from "./paper.js";
import { COSTS } from "./plan.js";
import { amountInWords, amountOf } from "./results.js";

/** A longer table does not fit a page, and so cannot float. */
const LONGEST_FLOAT = 35;

/** @type {(signs: string, names: string) => [string, string][]} */
const inMath = (signs, names) =>
  names.split(" ").map((name, at) => [[...signs][at], `\\ensuremath{${name}}`]);

/** What pdfLaTeX would obey, misprint or refuse. */
const SPELLINGS = new Map([
  ...inMath("\\~^<>|", "\\backslash \\sim \\wedge < > |"),
  ...inMath(
    "≤≥≠≈−×·⊥∞√∇→",
    "\\le \\ge \\ne \\approx - \\times \\cdot \\perp \\infty \\surd \\nabla \\to",
  ),
  ...inMath(
    "αβγδεζηθικλμνξπρστυφχψω",
    "\\alpha \\beta \\gamma \\delta \\varepsilon \\zeta \\eta \\theta \\iota \\kappa \\lambda \\mu \\nu \\xi \\pi \\rho \\sigma \\tau \\upsilon \\varphi \\chi \\psi \\omega",
  ),
  ...inMath(
    "ΓΔΘΛΞΠΣΦΨΩ",
    "\\Gamma \\Delta \\Theta \\Lambda \\Xi \\Pi \\Sigma \\Phi \\Psi \\Omega",
  ),
  ...inMath(
    "₀₁₂₃₄₅₆₇₈₉",
    "_0 _1 _2 _3 _4 _5 _6 _7 _8 _9".replaceAll("_", "{}_"),
  ),
  .../** @type {[string, string][]} */ (
    [..."{}$&#_%"].map((sign) => [sign, `\\${sign}`])
  ),
  // After the end of a row, these would be read as its options.
  .../** @type {[string, string][]} */ (
    [..."[]*"].map((sign) => [sign, `{${sign}}`])
  ),
  ["…", "\\ldots{}"],
]);

/** @param {string} text */
const escaped = (text) =>
  [...text.replace(/[\s\p{Cc}]+/gu, " ").replace(/(^|[( ])-(?=[\d.])/g, "$1−")]
    .map((sign) => SPELLINGS.get(sign) ?? sign)
    .join("");

/** @param {string[]} cells */
const line = (cells) => `${cells.join(" & ")} \\\\`;
/** @param {number} place */
const letter = (place) => String.fromCharCode(97 + place);

/** @param {Results} results */
function tableOf(results) {
  const { plan, cases, solvers, runs } = results;
  const [columns, { totals }] = [columnsOf(cases), results.compare()];
  const kinds = [...new Set(runs.flat().flatMap((run) => run?.failure ?? []))];
  let hasPrinted = false;
  const rows = cases.map((each, row) => {
    const cells = solvers.map((solver, column) => {
      const run = runs[row][column];
      if (!run) return "";
      const ours = amountInWords(amountOf(run, plan.cost), plan.cost);
      const mark =
        run.failure &&
        `\\textsuperscript{${letter(kinds.indexOf(run.failure))}}`;
      const printed = plan.cost === "iterations" && printedFor(each, solver);
      hasPrinted ||= Boolean(printed);
      const theirs = printed
        ? ` (${printed.iterations}${printed.fails ? "*" : ""})`
        : "";
      return ours + (mark ?? "") + theirs;
    });
    return line([...columns.map(({ of }) => escaped(of(each))), ...cells]);
  });
  /** @type {(title: string, cells: string[]) => string} */
  const total = (title, cells) =>
    line([`\\multicolumn{${columns.length}}{l}{${title}}`, ...cells]);
  const failures = kinds.map((kind, place) => `(${letter(place)}) ${kind}`);
  const caption = [
    // LaTeX gives the table a number of its own.
    plan.title.replace(/^Table \d/, "The paper's $&") ||
      (columns[0].title === "problem" ? "" : cases[0].title),
    `Cost: ${COSTS[plan.cost]}`,
    randomStartsInWords(plan),
    ruleInWords(plan.rule),
    hasPrinted && "In brackets: Geiger and Kanzow (1994), with * for a failure",
    failures.length > 0 && `Failures: ${failures.join("; ")}`,
  ];
  const captioned = `\\caption{${escaped(caption.filter(Boolean).join(". "))}.}`;
  const shape = `{${"l".repeat(columns.length)}${"r".repeat(solvers.length)}}`;
  const head = [
    "\\toprule",
    line([
      ...columns.map(({ title }) => title),
      ...solvers.map(({ name }) => stacked(name)),
    ]),
    "\\midrule",
  ];
  const body = [
    ...rows,
    "\\midrule",
    total(
      "solved",
      totals.map(({ solved, of }) => `${solved}/${of}`),
    ),
    total(
      "median of those",
      totals.map(({ median }) =>
        median === null ? "--" : amountInWords(median, plan.cost),
      ),
    ),
    "\\bottomrule",
  ];
  return cases.length > LONGEST_FLOAT
    ? [
        `\\begin{longtable}${shape}`,
        `${captioned} \\\\`,
        ...head,
        "\\endhead",
        ...body,
        "\\end{longtable}",
      ]
    : [
        "\\begin{table}",
        "\\centering\\small",
        captioned,
        `\\begin{tabular}${shape}`,
        ...head,
        ...body,
        "\\end{tabular}",
        "\\end{table}",
      ];
}

/** A heading in several lines, which keeps its column narrow. @param {string} name */
function stacked(name) {
  const parts = name.split(/, | (?=on )/).map(escaped);
  return parts.length > 1
    ? `\\shortstack[r]{${parts.join(" \\\\ ")}}`
    : parts[0];
}

/** @param {Results[]} studies */
export function studyLatex(studies) {
  const isLong = studies.some(({ cases }) => cases.length > LONGEST_FLOAT);
  const packages = `% Needs \\usepackage{booktabs${isLong ? ", longtable" : ""}}`;
  const tables = studies.map((results) => tableOf(results).join("\n"));
  return new Blob([`${packages}\n${tables.join("\n\n")}\n`], {
    type: "application/x-tex",
  });
}
