// The scenario: plain data that holds all that the page shows.
/** @import { Problem, Settings } from "../../pkg/ncp_explorer.js" */
/** @import { RunRequest, RunSettings, Scenario } from "../types.js" */
import { _checkSettings } from "../../pkg/ncp_explorer.js";

/** @type {Readonly<Scenario>} */
export const OPENING = {
  problem: { builtin: "hs35" },
  merits: ["fb", "ms"],
  method: "lbfgs",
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
  axes: null,
  bestFit: false,
  window: null,
  quantity: "merit",
  abscissa: "iterations",
  tab: "iterations",
};

export const METHODS = [
  ["lbfgs", "L-BFGS (Algorithm 6.1)"],
  ["descent", "Descent (Algorithm 4.2)"],
];

export const TABS = [["iterations", "Iterations"]];

/**
 * The change that switches to `problem`, and drops what belonged to the one before.
 * @param {Problem} problem
 * @returns {Partial<Scenario>}
 */
export function withProblem(problem) {
  return { problem, start: null, k: null, axes: null, window: null };
}

/**
 * @param {RunSettings} source
 * @returns {RunSettings}
 */
export function runSettings({ method, alpha, start, memory, stop, tolerance, maxIterations, sigma, beta, rho }) {
  return { method, alpha, start, memory, stop, tolerance, maxIterations, sigma, beta, rho };
}

/**
 * @param {Scenario} scenario
 * @returns {RunRequest[]}
 */
export function runsOf(scenario) {
  return scenario.merits.map((merit) => ({ ...runSettings(scenario), merit, role: "main" }));
}

/**
 * Throws unless the settings are in range, and gives the stopping rule that they come to.
 * @param {Settings} settings
 */
export function checkSettings({ method, alpha, memory, stop, tolerance, maxIterations, sigma, beta, rho }) {
  return _checkSettings({ method, alpha, memory, stop, tolerance, maxIterations, sigma, beta, rho });
}
