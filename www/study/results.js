// A study's runs as far as they have come, and what they add up to.
/** @import { Card, Cost, Measurement } from "../../pkg/ncp_explorer.js" */
/** @import { Plan } from "../types.js" */
/** @import { Case, Solver } from "./plan.js" */
import { _costCurves, _studyProfile } from "../../pkg/ncp_explorer.js";
import { COSTS, spellOut } from "./plan.js";

/** @type {WeakMap<object, number>} */
const identities = new WeakMap();
let identified = 0;

/** A problem of the user's goes by its object, since it may be a large matrix. @param {Case} each */
function keyOf({ planned: { problem }, n, start }) {
  if (!identities.has(problem)) identities.set(problem, identified++);
  const what = "builtin" in problem ? problem : identities.get(problem);
  return JSON.stringify([what, n, start]);
}

/** A time is in milliseconds. @param {Measurement} run @param {Cost} cost */
export const amountOf = (run, cost) =>
  cost === "seconds" ? 1000 * run.seconds : run[cost];

/** As `study` counts it. @param {Measurement} run @param {Cost} cost */
const costOf = (run, cost) =>
  run.failure
    ? Infinity
    : Math.max(amountOf(run, cost), Number(cost !== "seconds"));

/** @param {number} amount @param {Cost} cost */
export const amountInWords = (amount, cost) =>
  String(cost === "seconds" ? Number(amount.toPrecision(2)) : amount);

export class Results {
  /** @type {Case[]} */
  cases;
  /** @type {Solver[]} */
  solvers;

  /**
   * Throws if the plan cannot be run.
   * @param {Plan} plan
   * @param {Results} [earlier] hands on the runs that both have
   */
  constructor(plan, earlier) {
    const { cases, solvers } = spellOut(plan);
    this.plan = plan;
    this.cases = cases;
    this.solvers = solvers;
    const rows = new Map(
      earlier?.cases.map((each, place) => [keyOf(each), earlier.runs[place]]),
    );
    const columns = solvers.map(({ run }) =>
      (earlier?.solvers ?? []).findIndex(
        (other) => JSON.stringify(other.run) === JSON.stringify(run),
      ),
    );
    /** By case, and then by solver. @type {(Measurement | undefined)[][]} */
    this.runs = cases.map((each) => {
      const row = rows.size > 0 ? rows.get(keyOf(each)) : undefined;
      return columns.map((column) => row?.[column]);
    });
  }

  get total() {
    return this.cases.length * this.solvers.length;
  }

  get isComplete() {
    return this.runs.every((row) => row.every(Boolean));
  }

  /** Solvers are compared only on the cases that all of them have finished. */
  #finished() {
    return this.cases.flatMap((each, place) => {
      const runs = /** @type {Measurement[]} */ (this.runs[place]);
      return runs.every(Boolean) ? [{ each, runs }] : [];
    });
  }

  /** The totals by solver, and the figures. */
  compare() {
    const [finished, { cost }] = [this.#finished(), this.plan];
    const costs = finished.flatMap(({ runs }) =>
      runs.map((run) => costOf(run, cost)),
    );
    const { profile, card } = _studyProfile(
      this.solvers.map(({ name }) => name),
      Float64Array.from(costs),
      cost === "seconds" ? "time" : COSTS[cost],
    );
    const totals = profile.map(({ name, solved, median, ratios }, place) => ({
      ...{ name, solved, median, of: finished.length },
      wins: ratios.filter((ratio) => ratio === 1).length,
      failures: tally(
        finished.flatMap(({ runs }) => runs[place].failure ?? []),
      ),
    }));
    const cases = finished.map(({ each }) => each);
    /** @type {(row: number, column: number) => number} */
    const costAt = (row, column) => costs[row * this.solvers.length + column];
    const cards = [
      { ...card, places: this.solvers.map((_, place) => place) },
      ...againstAlpha(cases, this.solvers, costAt, cost),
      ...againstSize(cases, this.solvers, costAt, cost),
    ];
    return { totals, profile, cards: finished.length > 0 ? cards : [] };
  }
}

/** The commonest first. @param {string[]} words */
function tally(words) {
  const counts = new Map();
  for (const word of words) counts.set(word, (counts.get(word) ?? 0) + 1);
  return /** @type {[string, number][]} */ ([...counts]).sort(
    (a, b) => b[1] - a[1],
  );
}

/** @typedef {(cases: Case[], solvers: Solver[], costAt: (row: number, column: number) => number, cost: Cost) => (Card & { places: number[] })[]} Figures */

/** One figure, if some solver is run with several α. @type {Figures} */
function againstAlpha(cases, solvers, costAt, cost) {
  const families = [...new Set(solvers.map(({ family }) => family))];
  const members = families.map((name) =>
    solvers.flatMap(({ family }, column) => (family === name ? [column] : [])),
  );
  /** @param {number} column */
  const alphaOf = (column) =>
    solvers[column].hasAlpha ? solvers[column].run.alpha : NaN;
  if (members.every((columns) => new Set(columns.map(alphaOf)).size < 2))
    return [];
  const curves = members.map((columns, place) => ({
    name: families[place],
    place: columns[0],
    runs: Float64Array.from(
      columns.flatMap((column) =>
        cases.flatMap((_, row) => [alphaOf(column), costAt(row, column)]),
      ),
    ),
  }));
  const places = curves.map(({ place }) => place);
  return [{ ..._costCurves(curves, "α", COSTS[cost]), places }];
}

/** One figure for each problem that is run in several sizes. @type {Figures} */
function againstSize(cases, solvers, costAt, cost) {
  const sized = new Set(cases.map(({ planned }) => planned));
  return [...sized]
    .filter(({ sizes }) => new Set(sizes).size > 1)
    .map((planned) => {
      const rows = cases.flatMap((each, row) =>
        each.planned === planned ? [row] : [],
      );
      const curves = solvers.map(({ name }, place) => ({
        ...{ name, place },
        runs: Float64Array.from(
          rows.flatMap((row) => [cases[row].n ?? NaN, costAt(row, place)]),
        ),
      }));
      const card = _costCurves(curves, "n", COSTS[cost]);
      const title = `${card.title}: ${cases[rows[0]].title}`;
      return { ...card, title, places: curves.map(({ place }) => place) };
    });
}
