// The list of lessons, each with its picture and its progress.
/** @import { Pool } from "../engine/pool.js" */
/** @import { Lesson } from "../types.js" */
/** @import { Place } from "./card.js" */
import { actionButton, element, part } from "../dom.js";
import { thumbnail } from "../widgets/thumbnail.js";
import { LESSONS } from "./index.js";
import { answeredSteps } from "./progress.js";

/**
 * The first step that has no answer yet. A finished lesson begins again.
 * @param {Lesson} lesson
 * @returns {Place}
 */
function resumed(lesson) {
  const step = Math.max(0, answeredSteps(lesson).indexOf(false));
  return { id: lesson.id, step, answer: null };
}

/**
 * @param {HTMLElement} mark
 * @param {boolean[]} steps whether each has been answered
 */
function showProgress(mark, steps) {
  const count = steps.filter(Boolean).length;
  const isDone = count === steps.length;
  mark.dataset.answered = String(count);
  mark.classList.toggle("done", isDone);
  mark.replaceChildren(
    ...steps.map((isAnswered) =>
      element("i", isAnswered ? { class: "answered" } : {}),
    ),
    `${isDone ? "✓ " : ""}${count} of ${steps.length} questions`,
  );
}

/**
 * Gives a function that brings the progress up to date.
 * @param {Pool} pool
 * @param {(place: Place) => void} go
 */
export function mountList(pool, go) {
  const marks = LESSONS.map((lesson, index) => {
    const mark = element("span", { class: "lesson-progress" });
    const card = actionButton("", () => go(resumed(lesson)), {
      class: "picture-card",
      "data-lesson": lesson.id,
    });
    card.append(
      thumbnail(pool, { ...lesson.scenario, ...lesson.picture }),
      element("b", {}, `${index + 1}. ${lesson.title}`),
      " ",
      element("span", {}, lesson.summary),
      " ",
      mark,
    );
    part("#lesson-list").append(element("li", {}, card));
    return mark;
  });
  return () =>
    LESSONS.forEach((lesson, index) =>
      showProgress(marks[index], answeredSteps(lesson)),
    );
}
