// Studies as LaTeX tables, with booktabs. Names are escaped, so they stay text.
/** @import { Results } from "./results.js" */
import { columnsOf } from "./columns.js";
import { conditionsInWords } from "./names.js";
import { printedFor } from "./paper.js";
import { COSTS } from "./plan.js";
import { amountInWords, amountOf } from "./results.js";

/** A longer table does not fit a page, and so cannot float. */
const LONGEST_FLOAT = 35;
/** In characters. */
const WIDEST_HEADING = 10;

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

/** @param {Results} results @param {(string | false)[]} remarks */
function captionOf({ plan, cases }, remarks) {
  const hasOneProblem = columnsOf(cases)[0].title !== "problem";
  // LaTeX gives the table a number of its own.
  const title =
    plan.title.replace(/^Table \d/, "The paper's $&") ||
    (hasOneProblem && cases[0].title);
  const sentences = [
    title && `${title}.`,
    `Cost: ${COSTS[plan.cost]}.`,
    conditionsInWords(plan),
    ...remarks,
  ];
  return `\\caption{${escaped(sentences.filter(Boolean).join(" "))}}`;
}

/** @param {string} caption @param {string} shape @param {string[]} rows */
const floating = (caption, shape, rows) => [
  "\\begin{table}",
  "\\centering\\small",
  caption,
  `\\begin{tabular}${shape}`,
  ...rows,
  "\\end{tabular}",
  "\\end{table}",
];

/** @param {number | null} median @param {Results} results */
const medianInWords = (median, { plan }) =>
  median === null ? "--" : amountInWords(median, plan.cost);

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
  const captioned = captionOf(results, [
    hasPrinted &&
      "In brackets: Geiger and Kanzow (1994), with * for a failure.",
    failures.length > 0 && `Failures: ${failures.join("; ")}.`,
  ]);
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
      totals.map(({ median }) => medianInWords(median, results)),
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
    : floating(captioned, shape, [...head, ...body]);
}

/** A heading in several lines, which keeps its column narrow. @param {string} name */
function stacked(name) {
  const lines = name.split(", ").flatMap((part) => {
    const wrapped = [""];
    for (const word of part.split(/(?<!=|\bon) (?!=)/)) {
      const joined = `${wrapped.at(-1)} ${word}`.trim();
      if (joined === word || joined.length <= WIDEST_HEADING)
        wrapped[wrapped.length - 1] = joined;
      else wrapped.push(word);
    }
    return wrapped.map(escaped);
  });
  return lines.length > 1
    ? `\\shortstack[r]{${lines.join(" \\\\ ")}}`
    : lines[0];
}

/** @param {string[][]} tables the lines of each */
function fileOf(tables) {
  const isLong = tables.some(([first]) => first.includes("longtable"));
  const packages = `% Needs \\usepackage{booktabs${isLong ? ", longtable" : ""}}`;
  const text = tables.map((lines) => lines.join("\n")).join("\n\n");
  return new Blob([`${packages}\n${text}\n`], { type: "application/x-tex" });
}

/** @param {Results[]} studies */
export const studyLatex = (studies) => fileOf(studies.map(tableOf));

/** A row for each solver, which fits a page however many there are. @param {Results} results */
export function totalsLatex(results) {
  const rows = results
    .compare()
    .totals.map(({ name, solved, of, wins, median }) =>
      line([
        escaped(name),
        `${solved}/${of}`,
        String(wins),
        medianInWords(median, results),
      ]),
    );
  const head = line([
    "solver",
    "solved",
    "cases where best",
    "median where solved",
  ]);
  const table = ["\\toprule", head, "\\midrule", ...rows, "\\bottomrule"];
  return fileOf([floating(captionOf(results, []), "{lrrr}", table)]);
}
