// The scenario: plain data that holds all that the page shows.
/** @import { Problem, Settings } from "../../pkg/ncp_explorer.js" */
/** @import { AnyMethod, RunRequest, RunSettings, Scenario } from "../types.js" */
import { _checkSettings, _readPhi } from "../../pkg/ncp_explorer.js";
import { allMerits } from "./lists.js";
import { followsMerit, pivots, readable, takesObjective } from "./methods.js";

/**
 * The first view. Links store only what differs from it, so its values are part of their format.
 * @type {Readonly<Scenario>}
 */
export const OPENING = {
  problem: { builtin: "hs35" },
  merits: ["fb", "ms"],
  phi: "param t = 0.5 in [0.1, 3.9]\n(sqrt((a - b)^2 + t*a*b) - a - b)^2/2",
  method: "lbfgs",
  beside: null,
  pins: [],
  alpha: 1.1,
  start: 10,
  memory: 5,
  stop: null,
  tolerance: null,
  maxIterations: null,
  sigma: 1e-4,
  beta: 0.5,
  rho: 0.9,
  k: null,
  line: null,
  listed: null,
  suspense: false,
  subject: null,
  relief: null,
  cones: null,
  shading: "lowest",
  axes: null,
  bestFit: false,
  window: null,
  quantity: "merit",
  abscissa: "iterations",
  tab: "side",
  experiment: { count: 300, low: 0, high: 100, seed: 1 },
  sweep: { parameter: null, range: null, shown: null },
  point: null,
  study: null,
  page: "explore",
  lesson: null,
  exercise: null,
  outcome: "open",
  focus: false,
  withText: false,
  present: false,
  embed: false,
  hide: [],
};

/** Of links and scenario files. */
export const VERSION = 2;

/**
 * What a field that version 1 left out stands for.
 * @type {Readonly<Scenario>}
 */
export const OPENING_OF_VERSION_1 = {
  ...OPENING,
  subject: "merit",
  shading: "slice",
  tab: "pairs",
};

/** What an embedded page can leave out; www/style/modes.css does the hiding. */
export const CONTROLS = [
  ["problem", "problem menu"],
  ["merit", "merit choice"],
  ["alpha", "alpha slider"],
  ["method", "solver choice"],
  ["start", "initial point's box"],
  ["advanced", "other settings"],
  ["plane", "plot options"],
  ["convergence", "convergence plot"],
  ["timeline", "timeline"],
  ["details", "other views"],
];

export const MOST_PINS = 6;
/** Of a study on the page: as many solvers as the figures have looks for. */
export const [MOST_SOLVERS, MOST_PROBLEMS] = [18, 200];

/**
 * The change that switches to `problem`, and drops what belonged to the one before.
 * @param {Problem} problem
 * @returns {Partial<Scenario>}
 */
export function withProblem(problem) {
  const view = {
    k: null,
    suspense: false,
    subject: null,
    cones: null,
    axes: null,
    window: null,
    tab: null,
    point: null,
  };
  return { problem, start: null, pins: [], sweep: OPENING.sweep, ...view };
}

/**
 * For a problem that has none to go down.
 * @param {Scenario["merits"]} merits
 */
export function withoutObjective(merits) {
  const others = merits.filter((merit) => merit !== "objective");
  return others.length > 0 ? others : OPENING.merits;
}

/**
 * How the page is being shown, which outlasts a change of what it shows.
 * @param {Scenario} scenario
 */
export function mode({ present, embed, hide }) {
  return { present, embed, hide };
}

/**
 * Whether every live run is Lemke's, which has neither a start nor a line search.
 * @param {Scenario} scenario
 */
export function onlyPivots(scenario) {
  return liveRuns(scenario).every(({ method }) => pivots(method));
}

/**
 * The selected iteration, or null for the last. An exercise stays at its start until it has been played, whatever is changed.
 * @param {Scenario} scenario
 */
export function selectedIteration({ k, outcome }) {
  return k ?? (outcome === "withheld" ? 0 : null);
}

/**
 * As the solver takes them.
 * @param {Scenario} scenario
 */
function chosenMerits({ merits, phi }) {
  return merits.map((merit) => (merit === "own" ? { phi } : merit));
}

/**
 * Whether α matters to a live run.
 * @param {Scenario} scenario
 */
export function usesAlpha({ merits, phi, method, beside }) {
  const uses = (/** @type {string} */ merit) =>
    merit === "own"
      ? _readPhi(phi).usesAlpha
      : allMerits().find(({ id }) => id === merit)?.usesAlpha;
  return [method, beside].some(followsMerit) && merits.some(uses);
}

/**
 * @param {RunSettings} source
 * @returns {RunSettings}
 */
export function runSettings({
  method,
  alpha,
  start,
  memory,
  stop,
  tolerance,
  maxIterations,
  sigma,
  beta,
  rho,
}) {
  return {
    method,
    alpha,
    start,
    memory,
    stop,
    tolerance,
    maxIterations,
    sigma,
    beta,
    rho,
  };
}

/**
 * @param {Scenario} scenario
 * @returns {RunRequest[]}
 */
export function liveRuns(scenario) {
  const methods =
    scenario.beside && scenario.beside !== scenario.method
      ? [scenario.method, scenario.beside]
      : [scenario.method];
  // One of the paper's methods comes first, since it runs on each merit function.
  const [method, beside] = methods.sort(
    (a, b) => Number(followsMerit(b)) - Number(followsMerit(a)),
  );
  const meritsOf = (/** @type {AnyMethod} */ method) => {
    const merits = chosenMerits(scenario).filter((merit) =>
      merit === "objective" ? takesObjective(method) : followsMerit(method),
    );
    return merits.length > 0 ? merits : /** @type {const} */ (["fb"]);
  };
  /** @type {RunRequest[]} */
  const runs = meritsOf(method).map((merit) => ({
    ...runSettings(scenario),
    method,
    merit,
    role: "main",
  }));
  return beside
    ? [
        ...runs,
        {
          ...runSettings(scenario),
          method: beside,
          merit: meritsOf(beside)[0],
          role: "beside",
        },
      ]
    : runs;
}

/**
 * Whether the method's text stands beside the pictures.
 * @param {Scenario} scenario
 */
export const showsText = ({ page, withText }) =>
  page === "lab" || (page === "lessons" && withText);

/**
 * The runs of the method itself, and not of the one beside it, each with its place among the live ones.
 * @param {Scenario} scenario
 */
export const ownRuns = (scenario) =>
  liveRuns(scenario).flatMap(({ method, merit }, place) =>
    method === scenario.method
      ? [
          {
            place,
            merit:
              typeof merit === "string" ? merit : /** @type {const} */ ("own"),
          },
        ]
      : [],
  );

/**
 * The place of the run whose values stand beside the text: the chosen one, or else the last.
 * @param {Scenario} scenario
 */
export function listedRun(scenario) {
  const runs = ownRuns(scenario);
  return (
    runs.find(({ merit }) => merit === scenario.listed) ?? runs[runs.length - 1]
  ).place;
}

/**
 * The live runs, then the pinned ones.
 * @param {Scenario} scenario
 * @returns {RunRequest[]}
 */
export function runsOf(scenario) {
  return liveRuns(scenario).concat(
    scenario.pins.map((pin) => ({ ...pin, role: "pinned" })),
  );
}

/**
 * Whether both have the same problem and runs.
 * @param {Scenario} one
 * @param {Scenario} other
 */
export const needSameWork = (one, other) =>
  one === other ||
  (one.problem === other.problem &&
    JSON.stringify(runsOf(one)) === JSON.stringify(runsOf(other)));

/**
 * Throws unless the settings are in range, and gives the stopping rule that they come to.
 * @param {Settings & { method: AnyMethod }} settings
 */
export function checkSettings({
  method,
  merit,
  alpha,
  memory,
  stop,
  tolerance,
  maxIterations,
  sigma,
  beta,
  rho,
}) {
  return _checkSettings({
    method: readable(method),
    merit,
    alpha,
    memory,
    stop,
    tolerance,
    maxIterations,
    sigma,
    beta,
    rho,
  });
}
