// The page's data: the scenario, the lessons, and messages. The wasm declares the types of its own values.
import type {
  Abscissa,
  Card,
  Cost,
  Description,
  Experiment,
  LogEntry,
  Merit,
  Method,
  Picture,
  Pose,
  Problem,
  Quantity,
  Role,
  Shading,
  ShelfId,
  Stop,
  Subject,
  Swatch,
  Tab,
  Verdict,
  Window,
} from "../pkg/ncp_explorer.js";
import type { Explorer } from "./engine/explorer.js";
import type { Pool } from "./engine/pool.js";
import type { Store } from "./state/store.js";

export type AnyMethod = Method | ShelfId | { text: string };

/** What a run depends on, besides the problem and the merit function. */
export interface RunSettings {
  method: AnyMethod;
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

/** A problem of a study, which gives a case for each of its sizes and starts. */
export interface PlannedProblem {
  /** Empty for its title. */
  name: string;
  problem: Problem;
  /** Empty unless it comes in any size. */
  sizes: number[];
  /** Typed ones, or random ones. Null stands for those that come with the problem. */
  starts: (number | number[])[] | Experiment | null;
}

/** It gives a solver for each α, if its merit function has one. */
export interface PlannedSolver extends Pick<
  Pin,
  "method" | "merit" | "memory" | "sigma" | "beta" | "rho"
> {
  /** Empty for one that tells it from the others. */
  name: string;
  alphas: number[];
}

/** A study before it is run. */
export interface Plan {
  title: string;
  problems: PlannedProblem[];
  solvers: PlannedSolver[];
  /** Null leaves each method its own. */
  rule: { stop: Stop; tolerance: number; maxIterations: number } | null;
  cost: Cost;
}

export interface RunRequest extends Pin {
  role: Role;
  /** What is known of a run whose worker was ended. */
  log?: LogEntry[];
}

export interface Scenario extends RunSettings {
  problem: Problem;
  merits: Merit[];
  /** The text of the merit function "own". */
  phi: string;
  /** A second method, shown beside the first. */
  beside: Method | ShelfId | null;
  pins: Pin[];
  k: number | null;
  /** Within the iteration after `k`: the line that was carried out last, counted from 0. */
  line: number | null;
  /** The run whose values stand beside the method's text. Null stands for the last. */
  listed: Merit | null;
  /** Whether the verdicts and the paths beyond `k` are kept back. */
  suspense: boolean;
  /** What the paths are drawn over. Null stands for what suits the problem. */
  subject: Subject | null;
  /** The turn and the tilt of a landscape that is seen as a surface, in degrees. */
  relief: Pose | null;
  /** How far the picture of the cones reaches, once q has been dragged. */
  cones: number | null;
  shading: Shading;
  axes: [number, number] | null;
  bestFit: boolean;
  window: Window | null;
  quantity: Quantity;
  abscissa: Abscissa;
  /** The view. Null stands for the one that suits the problem. */
  tab: Tab | null;
  experiment: Experiment;
  sweep: Sweep;
  /** The text of the point to inspect. Null stands for the end of the first run. */
  point: string | null;
  /** Null until the page of studies has been opened. */
  study: Plan | null;
  page: "explore" | "lessons" | "lab" | "study" | "tables" | "editor";
  lesson: { id: string; step: number; answer: number | null } | null;
  /** Plain text, typeset between $ signs. */
  exercise: { title: string; question: string } | null;
  /** Whether the exercise keeps its outcome back, and whether it has been played since. www/state/exercise.js says how that is stored. */
  outcome: "open" | "withheld" | "played";
  /** Whether a lesson shows only what its step is about. */
  focus: boolean;
  /** Whether a lesson shows the method's text, as the lab does. */
  withText: boolean;
  present: boolean;
  embed: boolean;
  /** The controls that an embedded page leaves out. */
  hide: string[];
}

/** One stored state of a draft. The fields that may be absent are so in what the first releases stored. */
export interface Version {
  id: string;
  title: string;
  savedAt: number;
  /** For a method, its `{ text }`. */
  problem: Problem;
  isMethod?: boolean;
  /** The version that it continues, as that was then. */
  parent?: { id: string; savedAt: number };
  /** Whether the title is the user's, and does not follow the text. */
  isNamed?: boolean;
  isDeleted?: boolean;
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
  /** Where a run cannot be cancelled without ending its worker. */
  entry?: LogEntry | null;
  /** Of a sweep: the share that is done. */
  share?: number;
}

/** Bad input, with the name of the field at fault. */
export interface Fault {
  message: string;
  field?: string;
  /** The place at fault in a problem's or a method's text. */
  span?: [number, number];
}

/** Something that Export can save. */
export interface Offer {
  title: string;
  formats: string[];
  isPicture?: boolean;
  make(format: string): Promise<{ name: string; file: Blob | null }>;
}

/** What Export offers on a page, and why anything is missing. */
export interface Offers {
  offers: Offer[];
  cause: string;
}

/** A figure, with what an export of it has to say. */
export interface Plotted extends Pick<
  Card,
  "title" | "figure" | "description"
> {
  runs?: Card["runs"];
  isMap?: boolean;
  key?: Swatch[];
  /** How it was computed, where its runs do not say so. */
  making?: string;
}

/** What a solver's worker is made from. */
export interface Runtime {
  module: WebAssembly.Module;
  spawn: () => Worker;
}

export interface App {
  store: Store;
  explorer: Explorer;
  pool: Pool;
  /** For the pages that have no runs of the scenario's own. */
  offers: Map<Scenario["page"], () => Promise<Offers>>;
}

/** A picture for a list: one figure of a scenario. "details" is the scenario's tab. */
export interface Illustration extends Partial<Scenario> {
  figure: "paths" | "convergence" | "details" | "sweep";
}

export interface Lesson {
  id: string;
  title: string;
  summary: string;
  /** What all its steps share. */
  scenario: Partial<Scenario>;
  /** Applied on top of `scenario`. It gives no answer away. */
  picture: Illustration;
  steps: Step[];
}

export type StepFigure =
  | "ball"
  | "paths"
  | "side"
  | "convergence"
  | "details"
  | "paths details"
  | "text paths";
export type StepControl =
  | "timeline"
  | "alpha"
  | "start"
  | "size"
  | "tolerance"
  | "height"
  | "phi"
  | "sliders";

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
  /** A line of the method's text, and the value beside it at the step's own place in the run. */
  beside?: [number, string];
  /** The phase in which the automatic method ends. */
  phase?: string;
  iterations?: number;
  merit?: number;
  residual?: number;
  x?: number[];
  F?: number[];
}
