// Tables 1 to 6 of Geiger and Kanzow (1994) as studies, with the iterations that they print.
/** @import { Plan } from "../types.js" */
/** @import { Case, Solver } from "./plan.js" */
/** @import { Results } from "./results.js" */
import { _median } from "../../pkg/ncp_explorer.js";
import { OPENING, checkSettings } from "../state/scenario.js";
import { plannedProblem, plannedSolver, spellOut } from "./plan.js";

const SIZES = [8, 16, 32, 64, 128, 256];

/** A row for each size or start. The columns are Ψ and M, for L-BFGS with m = 5 and then 7. A ✕ marks a run that ends at no solution. */
const PRINTED = {
  tridiagonal: ["35 10", "42 11", "43 12", "43 13", "43 13", "43 14"],
  diagonal: [
    "36 173",
    "79 347",
    "165 696",
    "337 1395",
    "682 2791",
    "1374 5584",
  ],
  hs34: [
    "114 101 112 99",
    "107 106 105 94",
    "101 100 102 99",
    "110 98 104 89",
    "114 112 113 95",
  ],
  hs35: [
    "30 30 27 29",
    "43 ✕9 34 ✕9",
    "44 ✕10 42 ✕10",
    "43 ✕14 40 ✕14",
    "53 ✕17 48 ✕19",
  ],
  hs66: [
    "39 35 29 32",
    "64 44 45 29",
    "43 45 46 32",
    "61 62 45 41",
    "62 41 52 37",
  ],
  hs76: [
    "47 42 33 33",
    "48 33 36 32",
    "102 ✕27 73 36",
    "41 40 34 31",
    "50 42 39 30",
  ],
};

/** @returns {Plan[]} */
export const paperPlans = () =>
  Object.keys(PRINTED).map((builtin, place) => {
    const isDescent = !builtin.startsWith("hs");
    const method = isDescent ? "descent" : "lbfgs";
    const subject = isDescent
      ? `Algorithm 4.2 on the ${builtin} problem`
      : `L-BFGS on ${builtin.replace("hs", "HS ")}`;
    return {
      title: `Table ${place + 1}: ${subject}`,
      problems: [
        plannedProblem({ builtin }, { sizes: isDescent ? SIZES : [] }),
      ],
      solvers: (isDescent ? [OPENING.memory] : [5, 7]).flatMap((memory) => [
        plannedSolver(method, { merit: "fb", memory }),
        plannedSolver(method, { merit: "ms", memory }),
      ]),
      rule: checkSettings({ method }),
      cost: "iterations",
    };
  });

/** @param {Case} each @param {Solver} solver */
const keyOf = ({ problem, start }, { run }) =>
  "builtin" in problem ? JSON.stringify([problem, start, run]) : "";

/** @type {Map<string, { iterations: number, fails: boolean }> | undefined} */
let printed;

/**
 * What the paper prints for this very run, in whichever study it is made.
 * @param {Case} each
 * @param {Solver} solver
 */
export function printedFor(each, solver) {
  printed ??= new Map(
    paperPlans().flatMap((plan, place) => {
      const { cases, solvers } = spellOut(plan);
      return Object.values(PRINTED)[place].flatMap((cells, row) =>
        cells.split(" ").map((cell, column) => [
          keyOf(cases[row], solvers[column]),
          {
            iterations: Number(cell.replace("✕", "")),
            fails: cell.startsWith("✕"),
          },
        ]),
      );
    }),
  );
  return printed.get(keyOf(each, solver));
}

/** @param {Results} results @returns the runs that the paper has too, each beside its own. */
const pairsOf = ({ cases, solvers, runs }) =>
  cases.flatMap((each, row) =>
    solvers.flatMap((solver, column) => {
      const [ours, theirs] = [runs[row][column], printedFor(each, solver)];
      return ours && theirs ? [{ ours, theirs, run: solver.run }] : [];
    }),
  );

/** @param {Results[]} tables all six */
export function agreementInWords(tables) {
  const pairs = tables.flatMap(pairsOf);
  const descent = pairs.filter(({ run }) => run.method === "descent");
  const lbfgs = pairs.filter(({ run }) => run.method === "lbfgs");
  /** @param {(typeof pairs)[number]} pair */
  const endsAlike = ({ ours, theirs }) =>
    Boolean(ours.failure) === theirs.fails;
  const exact = descent.filter(
    (pair) =>
      endsAlike(pair) && pair.ours.iterations === pair.theirs.iterations,
  );
  const [withPsi, withM] = ["fb", "ms"].map(
    (merit) =>
      lbfgs.filter(({ ours, run }) => run.merit === merit && ours.failure)
        .length,
  );
  const deviations = lbfgs.map(({ ours, theirs }) =>
    Math.abs(ours.iterations / theirs.iterations - 1),
  );
  const median = _median(Float64Array.from(deviations)) ?? NaN;
  return (
    `In Tables 1 and 2, ${exact.length} of ${descent.length} counts are exact. ` +
    `In Tables 3 to 6, Ψ fails in ${withPsi} of our ${lbfgs.length / 2} runs and M in ${withM}; ` +
    `success or failure matches the paper in ${lbfgs.filter(endsAlike).length} of ${lbfgs.length} cells, ` +
    `and the median count differs by ${Math.round(100 * median)}%.`
  );
}
