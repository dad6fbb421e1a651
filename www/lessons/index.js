// The lessons are data. tests/api/lessons.test.mjs checks every step's claims against the solver.
/** @import { Lesson, Scenario } from "../types.js" */
import { OPENING } from "../state/scenario.js";
import { complementarity, meritFunctions } from "./basics.js";
import { design, kkt, lemke } from "./course.js";
import { hs35, trap } from "./failure.js";
import { lineByLine, writing } from "./lab.js";
import { alpha, conditioning } from "./speed.js";
import { today } from "./today.js";

/** @type {Lesson[]} */
export const LESSONS = [
  complementarity,
  meritFunctions,
  trap,
  hs35,
  alpha,
  conditioning,
  today,
  kkt,
  lemke,
  design,
  lineByLine,
  writing,
];

/** Where the steps of a lesson that an old link names have gone. */
const MOVED = new Map([["complementarity", { id: "gap-or-force", offset: 1 }]]);

/**
 * @param {Scenario["lesson"]} place
 * @returns {Scenario["lesson"]} the same place in today's lessons, or null if there is none
 */
export function resolved(place) {
  if (!place) return null;
  const { id, offset } = MOVED.get(place.id) ?? { id: place.id, offset: 0 };
  const step = place.step + offset;
  return LESSONS.some(
    (lesson) => lesson.id === id && step < lesson.steps.length,
  )
    ? { ...place, id, step }
    : null;
}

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
    focus: true,
  };
}
