// A scenario as it is stored, and as it is on the page. Stored, an exercise has not been played, and `suspense` says whether it withholds.
/** @import { Scenario } from "../types.js" */

/**
 * @param {Scenario} scenario
 * @returns {Scenario}
 */
export function asStored(scenario) {
  const { exercise, outcome, k, page } = scenario;
  // A link to another page must not give away the texts in a study.
  const study = page === "study" ? scenario.study : null;
  if (!exercise) return { ...scenario, study };
  return {
    ...scenario,
    study,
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
