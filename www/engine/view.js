// How a scenario is looked at, as the worker takes it.
/** @import { View } from "../../pkg/ncp_explorer.js" */
/** @import { Scenario } from "../types.js" */
import { listedRun, selectedIteration, showsText } from "../state/scenario.js";

/**
 * With the pointer at rest.
 * @param {Scenario} scenario
 * @returns {View}
 */
export function viewOf(scenario) {
  const { suspense, subject, relief, cones, shading, axes } = scenario;
  const { bestFit, window, quantity, abscissa, tab } = scenario;
  return {
    ...{ suspense, subject, relief, cones, shading, axes },
    ...{ bestFit, window, quantity, abscissa },
    tab: scenario.hide.includes("details") ? "side" : tab,
    k: selectedIteration(scenario),
    ...(showsText(scenario) && {
      listed: listedRun(scenario),
      line: scenario.line ?? undefined,
    }),
    point: scenario.point ?? undefined,
    withholds: scenario.outcome === "withheld",
    isAsking: scenario.lesson?.answer === null,
    hovered: null,
    rolled: null,
    hold: false,
  };
}
