// The list of lessons, and the card that leads through one.
/** @import { App, Lesson, Scenario } from "../types.js" */
import { actionButton, element, part, rebuild } from "../dom.js";
import { LESSONS, scenarioOf } from "../lessons/index.js";
import { typeset } from "../widgets/typeset.js";

/** @typedef {NonNullable<Scenario["lesson"]>} Place */

/**
 * @param {Lesson} lesson
 * @param {Place} place
 * @param {(place: Place | null) => void} go
 */
function buildStep(lesson, place, go) {
  const { text, question, choices, correct, result, look } = lesson.steps[place.step];
  const [number, { answer }] = [LESSONS.indexOf(lesson), place];
  const link = (/** @type {string} */ title, /** @type {Place | null} */ to) =>
    actionButton(title, () => go(to), { class: "plain" });
  const step = (/** @type {number} */ offset) => ({ id: lesson.id, step: place.step + offset, answer: null });
  const heading = element(
    "div",
    { class: "row" },
    element("h2", {}, `${number + 1}. ${lesson.title}`),
    element("span", { class: "muted" }, `step ${place.step + 1} of ${lesson.steps.length}`),
    ...(place.step > 0 ? [link("Back", step(-1))] : []),
    link("Reset the plots", place),
    link("All lessons", null),
  );
  if (answer === null) {
    const buttons = choices.map((choice, index) => {
      const made = actionButton("", () => go({ ...place, answer: index }));
      made.append(...typeset(choice));
      return made;
    });
    return [
      heading,
      element("p", { tabindex: "-1" }, ...typeset(text)),
      element("div", { class: "row" }, element("b", {}, ...typeset(question)), ...buttons),
    ];
  }
  const next = LESSONS[number + 1];
  const onward =
    place.step + 1 < lesson.steps.length
      ? actionButton("Next step", () => go(step(1)))
      : actionButton(next ? "Next lesson" : "Finish", () => go(next ? { id: next.id, step: 0, answer: null } : null));
  const pointer = actionButton(`Look at ${look.name}`, () => part(look.at).scrollIntoView({ block: "center" }), {
    class: "plain",
  });
  const mark = element("b", {}, answer === correct ? "✓ Right. " : "✕ Not so. ");
  const asked = element("div", { class: "muted" }, ...typeset(`${question} You said: ${choices[answer] ?? ""}`));
  return [
    heading,
    asked,
    element("p", { tabindex: "-1" }, mark, ...typeset(result)),
    element("div", { class: "row" }, onward, pointer),
  ];
}

/** @param {App} app */
export function mountLessons({ store }) {
  /** @param {Place | null} place */
  const go = (place) => {
    const { present, embed, hide } = store.scenario;
    store.change(place ? { ...scenarioOf(place), present, embed, hide } : { lesson: null, page: "lessons" });
    part(place ? "#lesson p" : "#lesson-list button").focus({ preventScroll: true });
    scrollTo(0, 0);
  };
  part("#lesson-list").append(
    ...LESSONS.map(({ id, title, summary }, index) => {
      const open = actionButton("", () => go({ id, step: 0, answer: null }), { class: "card" });
      open.append(element("b", {}, `${index + 1}. ${title}`), " ", element("span", {}, summary));
      return element("li", {}, open);
    }),
  );

  store.watch(({ page, lesson: place }) => {
    const lesson = LESSONS.find(({ id, steps }) => id === place?.id && place.step < steps.length);
    part("#lessons").hidden = page !== "lessons" || lesson !== undefined;
    part("#lesson").hidden = !lesson;
    rebuild(part("#lesson"), place, () => (lesson && place ? buildStep(lesson, place, go) : []));
    const [step, isAnswered] = [place && lesson?.steps[place.step], place?.answer !== null];
    // A view that only the answer opens has no business on top before it.
    part("#workbench").dataset.look = !step ? "" : step.after.tab && !isAnswered ? "#plots" : step.look.at;
    const target = step && isAnswered ? part(step.look.at) : null;
    for (const old of document.querySelectorAll(".pointed-at")) if (old !== target) old.classList.remove("pointed-at");
    target?.classList.add("pointed-at");
  });
}
