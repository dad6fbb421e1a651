// The title and the question that a link carries.
/** @import { App, Scenario } from "../types.js" */
import { button, part, rebuild } from "../dom.js";
import { bringIntoView } from "../widgets/sight.js";
import { typeset } from "../widgets/typeset.js";

/**
 * @param {Scenario["exercise"]} exercise
 * @param {Element} heading
 * @param {Element} paragraph
 */
export function writeExercise(exercise, heading, paragraph) {
  const title = exercise?.title.trim() || "Exercise";
  rebuild(heading, title, (text) => typeset(text));
  rebuild(paragraph, exercise?.question ?? "", (text) => typeset(text));
}

/** @param {App} app */
export function mountExercise({ store }) {
  // An embedded page may have no timeline.
  button("#exercise-play").addEventListener("click", () => {
    // On a phone, or under the editor, the run would play out of sight.
    bringIntoView(part(".run-card"));
    button("#play").click();
  });
  store.watchSettings(({ exercise, outcome }) => {
    part("#exercise").hidden = !exercise;
    part("#exercise-play").hidden = outcome !== "withheld";
    writeExercise(
      exercise,
      part("#exercise-title"),
      part("#exercise-question"),
    );
  });
}
