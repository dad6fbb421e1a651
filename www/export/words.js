// What an export says of itself, so that it stands alone in a report.
/** @import { RunLegend } from "../../pkg/ncp_explorer.js" */
/** @import { RunRequest, Scenario, Shown } from "../types.js" */
import { entryOf } from "../state/catalog.js";
import { isText, readingOf, reads } from "../state/methods.js";
import { OPENING, checkSettings } from "../state/scenario.js";
import { titleOf } from "../editor/titles.js";

/** The rows, or the lines of a model, that a caption spells out. */
const SPELLED_LINES = 6;
const LONGEST_LINE = 60;
const LONGEST_METHOD = 600;
/** What a spreadsheet's cell holds. */
const LONGEST_CELL = 30_000;
/** The settings that are told only if they were changed. */
const SYMBOLS = /** @type {const} */ ([
  ["sigma", "σ"],
  ["beta", "β"],
  ["rho", "ρ"],
]);

/** @param {string} text @param {number} most */
const cut = (text, most) =>
  text.length > most ? `${text.slice(0, most)}…` : text;

/** Its lines, without comments. @param {string} text */
const linesOf = (text) =>
  text
    .split("\n")
    .map((line) => line.replace(/#.*|^\s*(%|\/\/).*/, "").trim())
    .filter(Boolean);

/** @param {Shown} shown */
function statementOf({ scenario: { problem }, description }) {
  const { n, rows, isKktSystem, isStructured, sliders } = description;
  // Rows have numbers in the place of parameters.
  const isWritten =
    "text" in problem && (isKktSystem || isStructured || sliders.length > 0);
  const lines = isWritten
    ? linesOf(problem.text)
    : rows.map(({ variable, formula }) => `${variable} ⊥ ${formula}`);
  const spelled = lines
    .slice(0, SPELLED_LINES)
    .map((line) => cut(line, LONGEST_LINE));
  const isWhole = spelled.length === (isWritten ? lines.length : n);
  return [...spelled, ...(isWhole ? [] : ["…"])].join("; ");
}

/** @param {Shown} shown */
export function problemInWords(shown) {
  const { scenario, description } = shown;
  const size = `n = ${description.n}`;
  const values = description.sliders.map(
    ({ label, value }) => `${label} = ${value}`,
  );
  if (entryOf(scenario.problem))
    return [titleOf(scenario.problem), size, ...values].join(", ");
  const title = titleOf(scenario.problem, "Your problem");
  return `${title} (${[size, ...values].join(", ")}): ${statementOf(shown)}`;
}

/** For a table: the whole text, if there is one and it fits. @param {Shown} shown */
export function problemInFull(shown) {
  const { problem } = shown.scenario;
  return "text" in problem && problem.text.length <= LONGEST_CELL
    ? problem.text
    : problemInWords(shown);
}

/**
 * The parameters of a method from the shelf, or the lines of one's own.
 * @param {RunRequest["method"]} method
 */
function methodInWords(method) {
  const { text, shelf, sliders } = readingOf(method);
  if (!isText(method)) return [];
  if (shelf) return sliders.map(({ label, value }) => `${label} = ${value}`);
  return [`method: ${cut(linesOf(text ?? "").join("; "), LONGEST_METHOD)}`];
}

/**
 * All that a run depends on, besides its method, its merit function and its start.
 * @param {Omit<RunRequest, "role" | "start">} run
 */
export function settingsInWords(run) {
  const { stop, tolerance } = checkSettings(run);
  const changed = SYMBOLS.filter(
    ([key]) => reads(run.method, key) && run[key] !== OPENING[key],
  );
  const words = [
    ...methodInWords(run.method),
    typeof run.merit === "object" && `φ: ${linesOf(run.merit.phi).join("; ")}`,
    reads(run.method, "memory") && `m = ${run.memory}`,
    ...changed.map(([key, symbol]) => `${symbol} = ${run[key]}`),
    ...Object.entries(run.parameters ?? {}).map((entry) => entry.join(" = ")),
    `until ${stop} < ${tolerance.toExponential()}`,
    run.maxIterations !== null && `at most ${run.maxIterations} iterations`,
  ];
  return words.filter(Boolean).join(", ");
}

/**
 * @param {RunRequest} run
 * @param {RunLegend} legend
 */
export function runInWords(run, { title, start, outcome }) {
  const from = start ? `, from ${start}` : "";
  return `${title}${from}, ${settingsInWords(run)}. ${outcome}.`;
}

/** @param {Scenario["experiment"]} experiment */
export function experimentInWords({ count, low, high, seed }) {
  return `${count} random starts with entries from ${low} to ${high}, seed ${seed}`;
}
