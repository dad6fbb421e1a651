// The page's data: the scenario, and what the worker makes of it (src/plot/scene.rs, src/web/session.rs).
import type { Merit, Method, Problem, Stop, Verdict } from "../pkg/ncp_explorer.js";
import type { Explorer } from "./engine/explorer.js";
import type { Store } from "./state/store.js";

export type Window = [[number, number], [number, number]];
export type Tab = "iterations";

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

export interface RunRequest extends RunSettings {
  merit: Merit;
  role: "main" | "beside" | "pinned";
}

export interface Scenario extends RunSettings {
  problem: Problem;
  merits: Merit[];
  k: number | null;
  axes: [number, number] | null;
  bestFit: boolean;
  window: Window | null;
  quantity: "merit" | "residual" | "gradient";
  abscissa: "iterations" | "evaluations";
  tab: Tab;
}

export interface Description {
  n: number;
  labels: string[];
  rows: { variable: string; formula: string }[];
  kind: string;
  standard: boolean;
  start: number[] | null;
}

export interface Card {
  title: string;
  ink: string;
  figure: Uint8Array | null;
  description: string;
  notes: { heading: string; text: string }[];
  table: { head: string[]; rows: string[][]; first: number | null } | null;
}

export interface RunCard {
  card: Card;
  label: string;
  verdict: Verdict;
  headline: string;
  reason: string;
  point: string;
}

export interface Picture {
  k: number;
  last: number;
  runs: RunCard[];
  pins: string[];
  convergence: Card;
  details: Card[];
  axes: [number, number] | null;
  caption: string;
  window: Window;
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
}

/** Bad input, with the name of the field at fault. */
export interface Fault {
  message: string;
  field?: string;
}

export interface App {
  store: Store;
  explorer: Explorer;
}
