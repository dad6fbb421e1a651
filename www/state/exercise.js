// An exercise as it is stored, and as it is on the page. Stored, it has not been played, and `suspense` says whether it withholds.
/** @import { Scenario } from "../types.js" */

/**
 * @param {Scenario} scenario
 * @returns {Scenario}
 */
export function asStored(scenario) {
  const { exercise, outcome, k } = scenario;
  if (!exercise) return scenario;
  return {
    ...scenario,
    outcome: "open",
    suspense: outcome !== "open",
    k: outcome === "played" ? 0 : k,
  };
}

/**
 * @param {Scenario} stored
 * @returns {Scenario}
 */
export function asOpened(stored) {
  const withholds = stored.exercise !== null && stored.suspense;
  return { ...stored, outcome: withholds ? "withheld" : "open" };
}
