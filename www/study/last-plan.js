// The plan that was last changed, which the page of studies opens with.
/** @import { Plan } from "../types.js" */
import { isPlan } from "../state/validation.js";

const KEY = "ncp-explorer-study";

/** @returns {Plan | null} */
export function lastPlan() {
  try {
    const plan = JSON.parse(localStorage.getItem(KEY) ?? "null");
    return isPlan(plan) ? plan : null;
  } catch {
    return null;
  }
}

/** Says whether the browser has kept it. @param {Plan} plan */
export function keepPlan(plan) {
  try {
    localStorage.setItem(KEY, JSON.stringify(plan));
    return true;
  } catch {
    return false;
  }
}
