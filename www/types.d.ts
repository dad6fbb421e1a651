// The page's data: the scenario, and what the worker makes of it (src/plot/scene.rs, src/web/session.rs).
import type {
  Merit,
  Method,
  OtherReading,
  Problem,
  Stop,
  Verdict,
} from "../pkg/ncp_explorer.js";
import type { Explorer } from "./engine/explorer.js";
import type { Pool } from "./engine/pool.js";
import type { Store } from "./state/store.js";

export type Window = [[number, number], [number, number]];
export type Shading = "lowest" | "slice";
export type Subject = "problem" | "merit";
export type Tab =
  | "tableau"
  | "side"
  | "pairs"
  | "phi"
  | "cones"
  | "search"
  | "iterations"
  | "values"
  | "solutions"
  | "profile"
  | "sweep"
  | "basins"
  | "why";

export interface MeritEntry {
  id: Merit;
  symbol: string;
  name: string;
  formula: string;
  ink: string;
  isFromPaper: boolean;
  usesAlpha: boolean;
}

export interface MethodEntry {
  id: Method;
  title: string;
  followsMerit: boolean;
  pivots: boolean;
  /** The numbers that it reads, besides its stopping rule. */
  settings: string[];
}

/** What a run depends on, besides the problem and the merit function. */
export interface RunSettings {
  method: Method;
  alpha: number;
  /** One number for all variables, one for each, or the problem's own start. */
  start: number | number[] | null;
  memory: number;
  stop: Stop | null;
  tolerance: number | null;
  maxIterations: number | null;
  sigma: number;
  beta: number;
  rho: number;
}

export interface Pin extends RunSettings {
  merit: Merit | { phi: string };
  /** The sliders' values when it was pinned. */
  parameters?: Record<string, number>;
}

/** Null stands for what suits the text. */
export interface Sweep {
  parameter: string | null;
  range: [number, number] | null;
  shown: string[] | null;
}

/** An element of MathML, with either a text or children. */
export interface Typeset {
  tag: string;
  class: string;
  text: string;
  children: Typeset[];
}

export interface Table {
  head: string[];
  rows: string[][];
  first: number | null;
  folded: [number, number] | null;
  /** A row and a column that stand out. */
  marked: [number | null, number | null];
  isProse: boolean;
}

export interface RunRequest extends Pin {
  role: "main" | "beside" | "pinned";
}

export interface Scenario extends RunSettings {
  problem: Problem;
  merits: Merit[];
  /** The text of the merit function "own". */
  phi: string;
  /** A second method, shown beside the first. */
  beside: Method | null;
  pins: Pin[];
  k: number | null;
  /** Whether the verdicts and the paths beyond `k` are kept back. */
  suspense: boolean;
  /** What the paths are drawn over. Null stands for what suits the problem. */
  subject: Subject | null;
  /** The turn and the tilt of a landscape that is seen as a surface, in degrees. */
  relief: [number, number] | null;
  /** How far the picture of the cones reaches, once q has been dragged. */
  cones: number | null;
  shading: Shading;
  axes: [number, number] | null;
  bestFit: boolean;
  window: Window | null;
  quantity: "merit" | "residual" | "gradient";
  abscissa: "iterations" | "evaluations";
  tab: Tab;
  experiment: { count: number; low: number; high: number; seed: number };
  sweep: Sweep;
  page: "explore" | "lessons" | "tables" | "editor";
  lesson: { id: string; step: number; answer: number | null } | null;
  /** Plain text, typeset between $ signs. With `suspense`, the outcome waits until the run is played. */
  exercise: { title: string; question: string } | null;
  /** Whether a lesson shows only what its step is about. */
  focus: boolean;
  present: boolean;
  embed: boolean;
  /** The controls that an embedded page leaves out. */
  hide: string[];
}

export interface Slider {
  name: string;
  label: string;
  /** Whether a range or an index depends on it. */
  isWhole: boolean;
  value: number;
  range: [number, number] | null;
  /** Where the value stands in the text. */
  span: [number, number];
}

export interface Draft {
  id: string;
  title: string;
  savedAt: number;
  problem: Problem;
}

export interface Description {
  notes: string[];
  /** The lines of an indexed text. */
  typeset: Typeset[][];
  sliders: Slider[];
  n: number;
  labels: string[];
  rows: { variable: string; formula: string }[];
  kind: string;
  grid: boolean;
  movable: boolean;
  standard: boolean;
  isModel: boolean;
  isAffine: boolean;
  /** For a 2 × 2 LCP: each line up to its entry of q, and that entry. */
  lcp: [string, number][] | null;
  start: number[] | null;
}

export interface Card {
  title: string;
  ink: string;
  figure: Uint8Array | null;
  description: string;
  notes: { heading: string; text: string }[];
  summaries: Table[];
  table: Table | null;
}

export interface RunCard {
  card: Card;
  label: string;
  symbol: string;
  /** Null while it is kept back. */
  verdict: Verdict | null;
  /** Whether the card bears a tick. */
  isAnswer: boolean;
  headline: string;
  point: string;
  remark: string;
  /** For a model: a feasible point that beats the one found. */
  betterStart: number[] | null;
  readings: OtherReading[];
}

export interface Picture {
  k: number;
  last: number;
  runs: RunCard[];
  pins: string[];
  convergence: Card;
  /** The views that apply, and the one that `details` are of. */
  tabs: Tab[];
  tab: Tab;
  /** Whether the view that was asked for waits until an exercise has been played. */
  isTabVeiled: boolean;
  details: Card[];
  /** Under the side view: why a floor is level. */
  cause: string | null;
  /** Null where there is no choice. */
  shading: Shading | null;
  /** Likewise. */
  subject: Subject | null;
  /** Null unless there is a landscape to tilt. */
  isTilted: boolean | null;
  /** How far the cones reach, where they are shown. */
  cones: number | null;
  /** Whether the convergence plot is of z₀. */
  showsPivots: boolean;
  /** Whether a finer landscape is to come. */
  isCoarse: boolean;
  axes: [number, number] | null;
  showsMembrane: boolean;
  caption: string;
  window: Window;
  sheet: Uint8Array | null;
}

/** A scenario together with what was computed from it. */
export interface Shown {
  scenario: Scenario;
  description: Description;
  picture: Picture;
}

export interface Progress {
  run: number;
  iteration: number;
  residual: string;
  isCancelled?: boolean;
  /** Of a sweep: the share that is done. */
  share?: number;
}

/** Bad input, with the name of the field at fault. */
export interface Fault {
  message: string;
  field?: string;
  /** The place at fault in a problem's text. */
  span?: [number, number];
}

export interface App {
  store: Store;
  explorer: Explorer;
  pool: Pool;
}

export interface PaperCell {
  merit: Merit;
  memory: number;
  computed: { iterations: number; fails: boolean };
  printed: { iterations: number; fails: boolean };
}

export interface PaperTable {
  title: string;
  problem: string;
  method: Method;
  head: string[];
  rows: {
    label: string;
    n: number | null;
    start: number[] | null;
    cells: PaperCell[];
  }[];
}

export interface Lesson {
  id: string;
  title: string;
  summary: string;
  /** What all its steps share. */
  scenario: Partial<Scenario>;
  steps: Step[];
}

export type StepFigure =
  "ball" | "paths" | "convergence" | "details" | "paths details";
export type StepControl =
  "timeline" | "alpha" | "start" | "size" | "tolerance" | "height" | "phi";

/** Text is typeset between $ signs. */
export interface Step {
  /** Shown while the question is open. */
  before: Partial<Scenario>;
  /** Its name, and then its lines. */
  problem: string[];
  formula?: string;
  text: string;
  question: string;
  choices: string[];
  correct: number;
  /** Applied on top of `before` once it is answered. */
  after: Partial<Scenario>;
  result: string;
  /** With two, the second takes the place of the first once the step is answered. "details" is the scenario's tab. */
  figure: [StepFigure] | [StepFigure, StepFigure];
  control: StepControl;
  claims: Claim[];
}

/** What a step says about one of its runs. Numbers hold to the digits given. */
export interface Claim {
  /** The run's place among the live runs and then the pins. */
  run: number;
  /** Whether it is about the scenario before the answer. */
  before?: boolean;
  /** The iteration, if not the last. */
  at?: number;
  succeeds?: boolean;
  verdict?: Verdict;
  /** Words that both the run's reason and the step contain. */
  says?: string;
  /** Words that one of the cards under the timeline contains. */
  shows?: string;
  /** The phase in which the automatic method ends. */
  phase?: string;
  iterations?: number;
  merit?: number;
  residual?: number;
  x?: number[];
  F?: number[];
}
