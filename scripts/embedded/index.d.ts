import type {
  AllSolutions,
  CatalogEntry,
  ManyRuns,
  Problem,
  ProblemFile,
  Run,
  SolveAllOptions,
  SolveManyOptions,
  SolveOptions,
  SweepOptions,
} from "./types.js";

export type * from "./types.js";

/** Solves a problem. Bad input throws an `Error`; a run that goes badly is a result. */
export function solve(options: SolveOptions): Run;
/** Solves one problem from many starts, and keeps only each run's verdict and iteration count. */
export function solveMany(options: SolveManyOptions): ManyRuns;
/** Lists the solutions of a small problem, and proves that there are no others where it can. */
export function solveAll(options: SolveAllOptions): AllSolutions;
/** Solves a text for each of `values` of one parameter, starting from the last answer before it. */
export function sweep(options: SweepOptions): Run[];
/** Reads files as a user drops them, and gives a value for `problem`. `onNote` hears what was read and skipped. */
export function readProblem(
  files: ProblemFile[],
  onNote?: (note: string) => void,
): Problem;
/** The built-in problems. */
export function catalog(): CatalogEntry[];
