// What the parts of a study are called, where the user has given no name.
/** @import { Start } from "../../pkg/ncp_explorer.js" */
/** @import { Plan, PlannedProblem, PlannedSolver } from "../types.js" */
import { gistOf, openingOf } from "../editor/versions.js";
import { entryOf } from "../state/catalog.js";
import { allMerits } from "../state/lists.js";
import { followsMerit, isText, readingOf, reads } from "../state/methods.js";

/** The numbers that a method may read, each with its symbol and its label. */
export const SETTINGS = /** @type {const} */ ([
  ["memory", "m", "Memory m"],
  ["sigma", "σ", "Decrease σ"],
  ["beta", "β", "Backtracking β"],
  ["rho", "ρ", "Curvature ρ"],
]);
const SHOWN_ENTRIES = 8;

/** @param {number} count @param {string} noun */
export const counted = (count, noun) =>
  `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;

/** As it would be typed. @param {number} value */
export const written = (value) =>
  value !== 0 && Math.abs(value) < 1e-3 ? value.toExponential() : String(value);

/** @param {PlannedProblem} planned */
export function problemTitle({ name, problem }) {
  if (name) return name;
  // A title in the catalogue ends in a remark, for which a table has no room.
  const title = entryOf(problem)?.title.replace(/ \(.*\)$/, "");
  const text = "text" in problem && String(problem.text);
  return title ?? (text ? openingOf(text) : "Your problem");
}

/** @param {PlannedSolver["method"]} method */
export function methodTitle(method) {
  const { title, shelf } = readingOf(method);
  if (typeof method === "string") return title.replace(/ \(.*\)$/, "");
  return shelf?.title ?? gistOf(method.text);
}

/** Each number that it reads, as "m = 5". @param {PlannedSolver} solver */
export function settingsOf(solver) {
  const { method } = solver;
  const read = SETTINGS.filter(([key]) => reads(method, key));
  const sliders =
    typeof method === "string" && readingOf(method).shelf?.id !== method
      ? []
      : readingOf(method).sliders;
  return [
    ...read.map(([key, symbol]) => `${symbol} = ${written(solver[key])}`),
    ...sliders.map(({ label, value }) => `${label} = ${written(value)}`),
  ];
}

/** @param {PlannedSolver} solver */
function plainName({ method, merit }) {
  const id = typeof merit === "object" ? "own" : merit;
  const symbol = allMerits().find((each) => each.id === id)?.symbol;
  return methodTitle(method) + (followsMerit(method) ? ` on ${symbol}` : "");
}

/**
 * A name has the settings that tell its solver from the others of its method. One that still cannot gets a number.
 * @param {PlannedSolver[]} solvers
 */
export function solverNames(solvers) {
  const names = solvers.map((solver) => {
    const alike = solvers.filter(
      ({ method }) => methodTitle(method) === methodTitle(solver.method),
    );
    const telling = settingsOf(solver).filter((setting) =>
      alike.some((other) => !settingsOf(other).includes(setting)),
    );
    return solver.name || [plainName(solver), ...telling].join(", ");
  });
  // Those that differ only in α are told apart by that.
  const butAlpha = solvers.map((each) =>
    JSON.stringify({ ...each, alphas: 0 }),
  );
  return names.map((name, place) => {
    const namesakes = new Set(butAlpha.filter((_, at) => names[at] === name));
    const rank = [...namesakes].indexOf(butAlpha[place]) + 1;
    return namesakes.size > 1 ? `${name} #${rank}` : name;
  });
}

/** @param {Start | null} start @param {number} [most] entries are spelled out */
export function startInWords(start, most = SHOWN_ENTRIES) {
  if (start === null) return "its own";
  if (typeof start === "number") return `all ${start}`;
  if ("seed" in start) return `random ${(start.index ?? 0) + 1}`;
  const entries = Array.from(start, String);
  const isUniform = new Set(entries).size === 1;
  if (isUniform && entries.length > most / 2)
    return `(${entries[0]}, …, ${entries[0]})`;
  return `(${(entries.length > most ? [...entries.slice(0, 4), "…"] : entries).join(", ")})`;
}

/** Empty if there are none. @param {Plan} plan */
function randomStartsInWords({ problems }) {
  const kinds = problems.flatMap(({ starts }) =>
    starts && !Array.isArray(starts)
      ? `from ${starts.low} to ${starts.high}, seed ${starts.seed}`
      : [],
  );
  return kinds.length > 0
    ? `Random starts have entries ${[...new Set(kinds)].join("; or ")}`
    : "";
}

/** @param {Plan["rule"]} rule */
export const ruleInWords = (rule) =>
  rule
    ? `All stop at ${rule.stop} < ${written(rule.tolerance)}, or after ${counted(rule.maxIterations, "iteration")}`
    : "Each method stops by its own rule";

/** Empty unless it compares times. @param {Plan} plan */
export function cautionInWords({ cost, solvers }) {
  if (cost !== "seconds") return "";
  const kinds = new Set(solvers.map(({ method }) => isText(method)));
  const ofTexts =
    " A method that is a text is interpreted, and so slower than the same one built in: compare the two kinds by evaluations.";
  return `Times vary with the load on the machine.${kinds.size > 1 ? ofTexts : ""}`;
}

/** What a reader of its results has to know. @param {Plan} plan */
export const conditionsInWords = (plan) =>
  [randomStartsInWords(plan), ruleInWords(plan.rule)]
    .filter(Boolean)
    .map((sentence) => `${sentence}. `)
    .join("")
    .concat(cautionInWords(plan))
    .trimEnd();
