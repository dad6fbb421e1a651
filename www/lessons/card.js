// The card of one step: the problem, the formula, and the question or its answer.
/** @import { Lesson, Scenario, Step } from "../types.js" */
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
  const { problem, formula } = steps[step];
  const [name, ...lines] = problem;
  const isNew = step > 0 && steps[step - 1].problem[0] !== name;
  const title = element("b", {}, isNew ? `A new problem: ${name}` : name);
  return element(
    "div",
    { class: "statement" },
    title,
    ...lines.map((line) => element("div", {}, ...typeset(line))),
    formula ? element("div", { class: "formula" }, ...typeset(formula)) : "",
  );
}

/**
 * @param {Step} step
 * @param {(answer: number) => void} choose
 */
function asking({ text, question, choices }, choose) {
  const buttons = choices.map((choice, index) => {
    const made = actionButton("", () => choose(index));
    made.append(...typeset(choice));
    return made;
  });
  return [
    element("p", { tabindex: "-1" }, ...explained(text)),
    element("b", { class: "question" }, ...typeset(question)),
    element("div", { class: "row answers" }, ...buttons),
  ];
}

/**
 * @param {Step} step
 * @param {number} answer beyond the choices if it was revealed without a guess
 */
function explaining({ question, choices, correct, result }, answer) {
  const guess = choices[answer];
  const mark = answer === correct ? "✓ Right." : "✕ Not so.";
  const yours =
    guess === undefined
      ? []
      : [...typeset(` You said: ${guess}. `), element("b", {}, mark)];
  return [
    element("div", { class: "muted asked" }, ...typeset(question), ...yours),
    element("p", { tabindex: "-1" }, ...explained(result)),
  ];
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
  const [step, count] = [lesson.steps[place.step], lesson.steps.length];
  /** @param {string} title @param {() => void} action */
  const link = (title, action) =>
    actionButton(title, action, { class: "plain" });
  const links = element(
    "div",
    { class: "row steps" },
    element(
      "span",
      { class: "muted" },
      `question ${place.step + 1} of ${count}`,
    ),
    place.step > 0 || place.answer !== null ? link("Back", back) : "",
    link("Reset", () => go(place)),
    link(focus ? "Show everything" : "Show only this", toggleFocus),
    link("All lessons", () => go(null)),
  );
  const lastMove = isLast ? "Finish" : "Next lesson";
  const next = actionButton(
    place.step + 1 < count ? "Next question" : lastMove,
    onward,
    { class: "strong" },
  );
  const talk =
    place.answer === null
      ? asking(step, (answer) => choose({ ...place, answer }))
      : [...explaining(step, place.answer), next];
  return [
    element("h2", {}, `${number}. ${lesson.title}`),
    links,
    problemBox(lesson, place.step),
    element("div", { class: "talk" }, ...talk),
  ];
}
