// The lessons are data. tests/api/lessons.test.mjs checks every step's claims against the solver.
/** @import { Lesson, Scenario } from "../types.js" */
import { OPENING } from "../state/scenario.js";
import { complementarity, meritFunctions } from "./basics.js";
import { hs35, trap } from "./failure.js";
import { alpha, conditioning } from "./speed.js";
import { today } from "./today.js";

/** @type {Lesson[]} */
export const LESSONS = [complementarity, meritFunctions, trap, hs35, alpha, conditioning, today];

/**
 * What the page shows at a place in a lesson: before the prediction, or after it.
 * @param {NonNullable<Scenario["lesson"]>} place
 * @returns {Scenario}
 */
export function scenarioOf(place) {
  const lesson = LESSONS.find(({ id }) => id === place.id);
  const step = lesson?.steps[place.step];
  return {
    ...OPENING,
    ...lesson?.scenario,
    ...step?.before,
    ...(place.answer === null ? {} : step?.after),
    page: "lessons",
    lesson: place,
  };
}
