// The plans that were last changed in this browser, and their menu.
/** @import { Plan } from "../types.js" */
import { select, setChoices } from "../dom.js";
import { isPlan } from "../state/validation.js";
import { counted, solverNames } from "./names.js";

const KEY = "ncp-explorer-studies";
const MOST_KEPT = 10;

/** The newest first. @returns {Plan[]} */
export function keptPlans() {
  try {
    return JSON.parse(localStorage.getItem(KEY) ?? "[]").filter(isPlan);
  } catch {
    return [];
  }
}

/** @param {Plan[]} plans */
function keptBesides(...plans) {
  const known = plans.map((plan) => JSON.stringify(plan));
  return keptPlans().filter((plan) => !known.includes(JSON.stringify(plan)));
}

/**
 * Says whether the browser has kept it. The oldest plans make room.
 * @param {Plan} plan
 * @param {Plan} before the one that was changed into it
 */
export function keepPlan(plan, before) {
  const plans = [plan, ...keptBesides(plan, before)].slice(0, MOST_KEPT);
  for (; plans.length > 0; plans.pop())
    try {
      localStorage.setItem(KEY, JSON.stringify(plans));
      return true;
    } catch {
      // It is full, or closed to this page.
    }
  return false;
}

/** @param {Plan} plan */
const titleOf = ({ title, problems, solvers }) =>
  `${title || solverNames(solvers).join("; ") || "No solver"} (${counted(problems.length, "problem")})`;

/**
 * Gives the function that lists the others beside the plan that is shown.
 * @param {(plan: Plan) => void} open
 */
export function mountKeptPlans(open) {
  const menu = select("#other-studies");
  /** @type {Plan[]} */
  let others = [];
  menu.addEventListener("change", () => open(others[Number(menu.value)]));
  return (/** @type {Plan} */ shown) => {
    others = keptBesides(shown);
    const choices = others.map((plan, place) => [String(place), titleOf(plan)]);
    setChoices(menu, [["", "Your other studies…"], ...choices], "");
    menu.hidden = others.length === 0;
  };
}
