/** `null` or an infinite entry means no bound. Omitted bounds are 0 and ∞. */
export interface Bounds {
  lower?: ArrayLike<number | null>;
  upper?: ArrayLike<number | null>;
}

/** Entry k is `values[k]` at (`rows[k]`, `columns[k]`), counted from 0. Repeated positions add up. */
export interface SparseMatrix {
  rows: ArrayLike<number>;
  columns: ArrayLike<number>;
  values: ArrayLike<number>;
}

export type Problem =
  | { builtin: string; n?: number }
  | ({ F: string[] } & Bounds)
  | ({ M: ArrayLike<number>[] | SparseMatrix; q: ArrayLike<number> } & Bounds)
  | { text: string };

export interface ProblemFile {
  name: string;
  bytes: Uint8Array | ArrayBuffer;
}

export type Stop = "merit" | "gradient" | "residual";
export type Verdict = "solved" | "approximate" | "stationary" | "infeasible" | "unfinished";

/** `null` or a missing key stands for the default. */
export interface Settings {
  method?: Method | null;
  /** `phi` is a φ of your own, in a = xᵢ and b = Fᵢ. */
  merit?: Merit | { phi: string } | null;
  /** The parameter of M, above 1. */
  alpha?: number | null;
  /** The pairs that L-BFGS remembers. */
  memory?: number | null;
  stop?: Stop | null;
  tolerance?: number | null;
  maxIterations?: number | null;
  /** Seconds for the whole call. A run that is cut short ends at its best point, as `unfinished`. */
  timeLimit?: number | null;
  /** Called at every iterate, and now and then during long work between iterates. `false` stops the call. */
  onProgress?: ((progress: { iteration: number; residual: number }) => boolean | void) | null;
  /** The sufficient-decrease constant of every line search. */
  sigma?: number | null;
  /** The factor by which a backtracking search shortens the step. */
  beta?: number | null;
  /** The curvature constant of the strong Wolfe search. */
  rho?: number | null;
}

export interface SolveOptions extends Settings {
  problem: Problem;
  /** One number for each variable, or one for all. */
  start?: ArrayLike<number> | number | null;
  trace?: boolean;
  /** Values to take in the place of those that a text gives its parameters. */
  parameters?: Record<string, number> | null;
}

export interface SweepOptions extends SolveOptions {
  /** The name of the parameter to vary. */
  parameter: string;
  values: ArrayLike<number>;
}

/** The kind of point that a run has ended at; docs/methods.md explains each. More may be added. */
export type Kind =
  | "solution"
  | "near"
  | "dip"
  | "plateau"
  | "runaway"
  | "pole"
  | "undefined"
  | "inconsistent"
  | "conflict"
  | "unbounded"
  | "cusp"
  | "kink"
  | "refuted"
  | "stall";

/** `global` and `local` are proved. `refuted` means that a better feasible point was found. */
export type Optimality = "global" | "local" | "refuted" | "unknown";

/** A true solution is proved to lie within `radius` of `x`, in every entry. */
export interface Proof {
  radius: number;
}

/** What an end point is worth. */
export interface Assessment {
  verdict: Verdict;
  kind: Kind;
  /** Absent where nothing is proved. */
  proof?: Proof;
  /** For an optimisation model. */
  optimality?: Optimality;
}

/** Another way to read a text, where the way that was taken has decided the outcome. */
export interface OtherReading {
  /** What was assumed. */
  note: string;
  /** The other reading in a few words. */
  label: string;
  /** The whole text, rewritten to say it. */
  text: string;
}

export interface Run {
  verdict: Verdict;
  assessment: Assessment;
  /** As in `assessment`. */
  proof?: Proof;
  optimality?: Optimality;
  readings: OtherReading[];
  /** What happened and what to try. */
  reason: string;
  iterations: number;
  x: number[];
  F: number[];
  merit: number;
  /** max |x − clamp(x − F, lower, upper)| */
  residual: number;
  /** Entry 0 is for the start. */
  meritHistory: Float64Array;
  evaluations: number;
  jacobianEvaluations: number;
  /** What the automatic method did, in order. The names are for reading, and may change. */
  phases: { name: string; iterations: number }[];
  /** With the verdict `infeasible`, where linear rows prove it: weights y for which y·F(x) < 0 throughout the bounds, although a solution needs y·F(x) ≥ 0. */
  certificate?: number[];
  /** For an optimisation model: its objective at `x`. */
  objective?: number;
  /** The variables' names, where the problem is written in formulas. */
  names?: string[];
  /** The value at `x` of each of a text's definitions that depends on a variable. */
  definitions?: Record<string, number>;
  /** Present with `trace: true`. */
  trace?: TraceRow[];
}

export interface TraceRow {
  iteration: number;
  merit: number;
  residual: number;
  gradientNorm: number;
  /** The step length that led here, and the trials it took. */
  step: number;
  trials: number;
  evaluations: number;
  jacobianEvaluations: number;
  /** `null` where the iterate was dropped to save memory. */
  x: number[] | null;
  /** The trials of the search that left this iterate. */
  search: Trial[] | null;
}

export interface Trial {
  step: number;
  merit: number;
  slope: number | null;
  outcome: "accepted" | "undefined" | "tooLittleDecrease" | "noBetter" | "stillFalling" | "alreadyRising";
}

export interface SolveManyOptions extends Settings {
  problem: Problem;
  /** The starts, one after another. */
  starts: ArrayLike<number>;
  parameters?: Record<string, number> | null;
}

export interface ManyRuns {
  verdicts: Verdict[];
  iterations: Uint32Array;
}

export interface SolveAllOptions {
  problem: Problem;
  /** Where to look; by default within the bounds. A side may be one number for all. For a model, the multipliers may be left out. */
  within?: { lower?: Bounds["lower"] | number; upper?: Bounds["upper"] | number } | null;
  /** In seconds. By default the search ends after a fixed amount of work, which takes at most a few. */
  timeLimit?: number | null;
  parameters?: Record<string, number> | null;
}

export interface AllSolutions {
  /** Each point that passes as solved, once. A model's best comes first. */
  solutions: Pick<Run, "x" | "proof" | "objective" | "optimality">[];
  /** Whether it is proved that there are no others. */
  complete: boolean;
  /** Any others lie in these boxes. */
  undecided: { lower: number[]; upper: number[] }[];
}

export interface CatalogEntry {
  id: string;
  title: string;
  /** What the problem and its variables stand for. */
  story: string;
  teaches: string;
  monotonicity: string;
  credit: string;
  /** The default size, which `names`, `starts` and `solutions` are for. */
  n: number;
  /** Whether the problem takes `n`. */
  anySize: boolean;
  names: string[];
  formulas: string[];
  starts: number[][];
  solutions: number[][];
}

export type Merit = | "fb" | "ms" | "min" | "penalized-fb" | "own";
export type Method = | "descent" | "lbfgs" | "newton" | "lemke" | "auto" | "interior";
