// Finished cards of a scenario, apart from the page's own picture.
/** @import { Card, Picture, _Session } from "../../pkg/ncp_explorer.js" */
/** @import { Illustration, Scenario } from "../types.js" */
import { _sweepView } from "../../pkg/ncp_explorer.js";
import { runsOf } from "../state/scenario.js";
import { viewOf } from "./view.js";

const ignoreProgress = () => {};

/**
 * @param {Picture} picture
 * @param {Illustration["figure"]} figure
 * @returns {Card | undefined}
 */
function cardOf(picture, figure) {
  if (figure === "paths") return picture.runs[0].card;
  if (figure === "convergence") return picture.convergence;
  return picture.details.find((card) => card.figure);
}

/**
 * @param {_Session} session
 * @param {Scenario} scenario
 */
function finestPicture(session, scenario) {
  const view = { ...viewOf(scenario), isThumbnail: true };
  session.solve(runsOf(scenario), ignoreProgress);
  let picture = session.picture(view);
  while (picture.isCoarse)
    if (session.refine()) picture = session.picture(view);
  return picture;
}

/**
 * Over the range that the text gives to its first parameter.
 * @param {_Session} session
 * @param {Scenario} scenario
 */
function sweepCard(session, { sweep }) {
  const [slider] = session.describe().sliders;
  if (!slider?.range) return undefined;
  const curves = session.sweep(slider.name, ...slider.range, ignoreProgress);
  return _sweepView(curves, sweep.shown, slider.value).card;
}

/**
 * Undefined if the scenario has no such figure.
 * @param {_Session} session
 * @param {{ scenario: Scenario, figure: Illustration["figure"] }} request
 */
export function loneCard(session, { scenario, figure }) {
  return figure === "sweep"
    ? sweepCard(session, scenario)
    : cardOf(finestPicture(session, scenario), figure);
}

/**
 * What someone who opens `scenario` sees first.
 * @param {_Session} session
 * @param {Scenario} scenario
 */
export function firstSight(session, scenario) {
  const { runs, details, keepsMaps, tab, veiledTab } = finestPicture(
    session,
    scenario,
  );
  const drawn = details.filter((card) => card.figure);
  const cards =
    keepsMaps || drawn.length === 0 ? runs.map(({ card }) => card) : drawn;
  const outcomes = runs.map(({ outcome }) => outcome.line);
  return { outcomes, cards, tab, veiledTab };
}
