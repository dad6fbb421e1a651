// What lessons point at, and pin.
/** @import { Pin } from "../types.js" */
import { OPENING, runSettings } from "../state/scenario.js";

export const PATHS = { name: "the paths", at: "#plots" };
export const CONVERGENCE = { name: "the convergence plot", at: "#convergence" };
export const PAIRS = { name: "the pairs", at: "#details" };
export const BASINS = { name: "the basins", at: "#details" };
export const DIAGNOSIS = { name: "the diagnosis", at: "#details" };
export const PROFILE = { name: "the profile", at: "#details" };

/**
 * @param {Partial<Pin>} settings
 * @returns {Pin}
 */
export function pin(settings) {
  return { ...runSettings(OPENING), merit: "fb", ...settings };
}
