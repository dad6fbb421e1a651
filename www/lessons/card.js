// The card of one step: the problem, the formula, and the question or its answer.
/** @import { Lesson, Scenario } from "../types.js" */
import { actionButton, element } from "../dom.js";
import { withTerms } from "../glossary/terms.js";
import { typeset } from "../widgets/typeset.js";

/** @typedef {NonNullable<Scenario["lesson"]>} Place */
/**
 * @typedef {object} Moves
 * @property {(place: Place | null) => void} go
 * @property {(place: Place) => void} choose gives the answer that `place` holds
 * @property {() => void} back
 * @property {() => void} onward
 * @property {() => void} toggleFocus
 */

/** @param {string} text */
function explained(text) {
  const seen = new Set();
  return typeset(text, (words) => withTerms(words, seen));
}

/** @param {Lesson} lesson @param {number} step */
function problemBox({ steps }, step) {
  const [name, ...lines] = steps[step].problem;
  const isNew = step > 0 && steps[step - 1].problem[0] !== name;
  const title = element("b", {}, isNew ? `A new problem: ${name}` : name);
  return element(
    "div",
    { class: "statement" },
    title,
    ...lines.map((line) => element("div", {}, ...typeset(line))),
  );
}

/**
 * @param {Lesson} lesson
 * @param {{ place: Place, number: number, isLast: boolean, focus: boolean }} where
 * @param {Moves} moves
 */
export function buildStep(
  lesson,
  { place, number, isLast, focus },
  { go, choose, back, onward, toggleFocus },
) {
  const [{ formula, text, question, choices, correct, result }, { answer }] = [
    lesson.steps[place.step],
    place,
  ];
  const link = (
    /** @type {string} */ title,
    /** @type {() => void} */ action,
  ) => actionButton(title, action, { class: "plain" });
  const top = [
    element("h2", {}, `${number}. ${lesson.title}`),
    problemBox(lesson, place.step),
    ...(formula
      ? [element("div", { class: "formula" }, ...typeset(formula))]
      : []),
  ];
  const footer = element(
    "div",
    { class: "row steps" },
    element(
      "span",
      { class: "muted" },
      `step ${place.step + 1} of ${lesson.steps.length}`,
    ),
    ...(place.step > 0 || answer !== null ? [link("Back", back)] : []),
    link("Reset", () => go(place)),
    link(focus ? "Show everything" : "Show only this", toggleFocus),
    link("All lessons", () => go(null)),
  );
  if (answer === null) {
    const buttons = choices.map((choice, index) => {
      const made = actionButton("", () => choose({ ...place, answer: index }));
      made.append(...typeset(choice));
      return made;
    });
    return [
      ...top,
      element("p", { tabindex: "-1" }, ...explained(text)),
      element("b", {}, ...typeset(question)),
      element("div", { class: "row answers" }, ...buttons),
      footer,
    ];
  }
  // An answer beyond the choices was revealed without a guess.
  const guess = choices[answer];
  const mark =
    guess === undefined
      ? []
      : [element("b", {}, answer === correct ? "✓ Right. " : "✕ Not so. ")];
  const isLastStep = place.step + 1 === lesson.steps.length;
  return [
    ...top,
    element(
      "div",
      { class: "muted" },
      ...typeset(
        guess === undefined ? question : `${question} You said: ${guess}`,
      ),
    ),
    element("p", { tabindex: "-1" }, ...mark, ...explained(result)),
    element(
      "div",
      { class: "row" },
      actionButton(
        !isLastStep ? "Next step" : isLast ? "Finish" : "Next lesson",
        onward,
      ),
    ),
    footer,
  ];
}
