// The stopping rule in a study's plan.
/** @import { Stop } from "../../pkg/ncp_explorer.js" */
/** @import { Plan } from "../types.js" */
import { _readNumber } from "../../pkg/ncp_explorer.js";
import { checkSettings } from "../state/scenario.js";
import { Entry } from "./form.js";
import { written } from "./names.js";
import { USUAL_RULE } from "./plan.js";

const STOPS = [
  ["residual", "residual"],
  ["merit", "merit"],
  ["gradient", "gradient norm"],
  ["", "each method's own rule"],
];
const NUMBERS = /** @type {const} */ ([
  ["tolerance", "Tolerance ε"],
  ["maxIterations", "Most iterations"],
]);

/**
 * Gives the function that shows a rule.
 * @param {Element} list
 * @param {(rule: Plan["rule"], gesture?: string) => void} change
 */
export function ruleEntry(list, change) {
  let latest = USUAL_RULE;
  const entry = new Entry(list);
  const showStop = entry.menu("All stop on", (stop) =>
    change(stop ? { ...latest, stop: /** @type {Stop} */ (stop) } : null),
  );
  const showNumbers = NUMBERS.map(([key, label]) =>
    entry.box(label, (text) => {
      const rule = { ...latest, [key]: _readNumber(text) };
      checkSettings({ method: "lbfgs", ...rule });
      change(rule, key);
    }),
  );
  return (/** @type {Plan["rule"]} */ rule) => {
    latest = rule ?? latest;
    // Merit functions differ in scale, so only the residual asks the same of all.
    const warning =
      rule?.stop === "residual"
        ? ""
        : "This does not ask the same accuracy of all.";
    entry.call(
      rule ? `${rule.stop} < ${written(rule.tolerance)}` : "Each method's own",
      warning,
    );
    showStop(STOPS, rule?.stop);
    NUMBERS.forEach(([key], place) =>
      showNumbers[place](rule && written(rule[key])),
    );
  };
}
