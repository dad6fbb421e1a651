// A study's plan, spelled out as its cases and its solvers.
/** @import { Cost, Problem, Start } from "../../pkg/ncp_explorer.js" */
/** @import { Pin, Plan, PlannedProblem, PlannedSolver } from "../types.js" */
import { _checkStudySize, _readPhi } from "../../pkg/ncp_explorer.js";
import { messageOf } from "../dom.js";
import { entryOf } from "../state/catalog.js";
import { allMerits } from "../state/lists.js";
import { followsMerit, hasTwin, readingOf } from "../state/methods.js";
import { MOST_SOLVERS, OPENING, checkSettings } from "../state/scenario.js";
import { problemTitle, settingsOf, solverNames } from "./names.js";

/**
 * @typedef {object} Case
 * @property {string} title of its problem
 * @property {Problem} problem the same object for all of its starts
 * @property {number | null} n if the problem comes in any size
 * @property {Start | null} start
 * @property {PlannedProblem} planned
 */

/**
 * @typedef {object} Solver
 * @property {string} name
 * @property {string} family its name but for α
 * @property {string[]} settings those that it reads, as "m = 5"
 * @property {Omit<Pin, "start">} run
 * @property {boolean} hasAlpha
 */

/** @type {Record<Cost, string>} */
export const COSTS = {
  iterations: "iterations",
  evaluations: "evaluations of F",
  seconds: "time in ms",
};

/** @type {NonNullable<Plan["rule"]>} */
export const USUAL_RULE = {
  stop: "residual",
  tolerance: 1e-6,
  maxIterations: 10_000,
};

/**
 * @param {Problem} problem
 * @param {Partial<PlannedProblem>} [changes]
 * @returns {PlannedProblem}
 */
export function plannedProblem(problem, changes) {
  const entry = entryOf(problem);
  const n = "builtin" in problem ? problem.n : undefined;
  const sizes = entry?.anySize ? [n ?? entry.n] : [];
  return { name: "", problem, sizes, starts: null, ...changes };
}

/**
 * @param {PlannedSolver["method"]} method
 * @param {Partial<PlannedSolver>} [changes]
 * @returns {PlannedSolver}
 */
export function plannedSolver(method, changes) {
  const { alpha, memory, sigma, beta, rho } = OPENING;
  const settings = { alphas: [alpha], memory, sigma, beta, rho };
  return { name: "", method, merit: "fb", ...settings, ...changes };
}

/** What the page opens with. @returns {Plan} */
export const firstPlan = () => ({
  title: "",
  problems: ["hs35", "hs34", "hs66", "hs76"].map((builtin) =>
    plannedProblem({ builtin }),
  ),
  solvers: [
    plannedSolver("lbfgs"),
    plannedSolver("lbfgs", { merit: "ms" }),
    plannedSolver("newton"),
  ],
  rule: USUAL_RULE,
  cost: "iterations",
});

/** Whether α matters to it. @param {PlannedSolver} solver */
export function hasAlpha({ method, merit }) {
  if (!followsMerit(method)) return false;
  return typeof merit === "object"
    ? _readPhi(merit.phi).usesAlpha
    : allMerits().some(({ id, usesAlpha }) => id === merit && usesAlpha);
}

/** Null where there is only the problem's own. @param {PlannedProblem} planned */
export function listedStarts({ problem }) {
  const entry = entryOf(problem);
  return entry && !entry.anySize ? entry.starts : [null];
}

/** @param {PlannedProblem} planned */
export function countStarts(planned) {
  const starts = planned.starts ?? listedStarts(planned);
  return Array.isArray(starts) ? starts.length : starts.count;
}

/** @param {PlannedProblem} planned @returns {Case[]} */
function casesOf(planned) {
  const given = planned.starts ?? listedStarts(planned);
  const starts = Array.isArray(given)
    ? given
    : Array.from({ length: given.count }, (_, index) => {
        const { low, high, seed } = given;
        return { low, high, seed, index };
      });
  const title = problemTitle(planned);
  return (planned.sizes.length > 0 ? planned.sizes : [null]).flatMap((n) => {
    const problem = n === null ? planned.problem : { ...planned.problem, n };
    return starts.map((start) => ({ title, problem, n, start, planned }));
  });
}

/**
 * The paper's two methods keep their own rule as a default, so that a run which is opened is the one that the explorer makes.
 * @param {Plan["rule"]} rule
 * @param {PlannedSolver["method"]} method
 */
function ruleFor(rule, method) {
  const own = hasTwin(method) && checkSettings({ method });
  const isOwn =
    own &&
    own.stop === rule?.stop &&
    own.tolerance === rule.tolerance &&
    own.maxIterations === rule.maxIterations;
  const open = { stop: null, tolerance: null, maxIterations: null };
  return rule && !isOwn ? rule : open;
}

/** @param {Plan} plan @returns {Solver[]} */
function solversOf({ solvers, rule }) {
  const families = solverNames(solvers);
  const alphas = new Set(
    solvers.filter(hasAlpha).flatMap((each) => each.alphas),
  );
  return solvers.flatMap((planned, place) => {
    const { method, merit, memory, sigma, beta, rho } = planned;
    const [family, varies] = [families[place], hasAlpha(planned)];
    const isTold = varies && alphas.size > 1;
    return (varies ? planned.alphas : [OPENING.alpha]).map((alpha) => ({
      name: isTold ? `${family}, α = ${alpha}` : family,
      family,
      settings: [
        ...(varies && !isTold ? [`α = ${alpha}`] : []),
        ...settingsOf(planned),
      ],
      hasAlpha: varies,
      run: {
        ...{ method, merit: followsMerit(method) ? merit : "fb", alpha },
        ...{ memory, sigma, beta, rho, ...ruleFor(rule, method) },
      },
    }));
  });
}

/**
 * Throws if the plan cannot be run, before any large list is made.
 * @param {Plan} plan
 */
export function spellOut(plan) {
  const solvers = solversOf(plan);
  if (solvers.length > MOST_SOLVERS)
    throw new Error(
      `With one for each α there are ${solvers.length} solvers, and the limit is ${MOST_SOLVERS}.`,
    );
  for (const { name, run } of solvers)
    try {
      const { fault } = readingOf(run.method);
      if (fault) throw fault;
      checkSettings(run);
    } catch (fault) {
      throw new Error(`“${name}”: ${messageOf(fault)}`, { cause: fault });
    }
  const count = plan.problems.reduce(
    (sum, each) => sum + countStarts(each) * Math.max(1, each.sizes.length),
    0,
  );
  _checkStudySize(Math.min(count, 2 ** 32 - 1), solvers.length);
  return { cases: plan.problems.flatMap(casesOf), solvers };
}
