// The list of lessons, and the way through one.
/** @import { App, StepControl } from "../types.js" */
/** @import { Place } from "../lessons/card.js" */
import { element, part, rebuild } from "../dom.js";
import { mountBall } from "../lessons/ball.js";
import { buildStep } from "../lessons/card.js";
import { LESSONS, resolved, scenarioOf } from "../lessons/index.js";
import { stepOf } from "../lessons/keys.js";
import { mountList } from "../lessons/list.js";
import { noteAnswered } from "../lessons/progress.js";
import { mode } from "../state/scenario.js";
import { dropRepeatedClicks } from "../widgets/repeated-clicks.js";

/** @param {Place} place */
const numberOf = (place) => LESSONS.findIndex(({ id }) => id === place.id);

/**
 * A step is first asked and then answered. After the last of a lesson comes the next lesson.
 * @param {Place} place
 * @returns {Place | null}
 */
function after(place) {
  const [{ steps }, next] = [
    LESSONS[numberOf(place)],
    LESSONS[numberOf(place) + 1],
  ];
  if (place.answer === null)
    return { ...place, answer: steps[place.step].choices.length };
  if (place.step + 1 < steps.length)
    return { ...place, step: place.step + 1, answer: null };
  return next ? { id: next.id, step: 0, answer: null } : null;
}

/**
 * @param {Place} place
 * @returns {Place | null}
 */
function before(place) {
  if (place.answer !== null) return { ...place, answer: null };
  const lesson = LESSONS[numberOf(place) - (place.step === 0 ? 1 : 0)];
  if (!lesson) return place;
  const step = (place.step || lesson.steps.length) - 1;
  return { id: lesson.id, step, answer: lesson.steps[step].choices.length };
}

/**
 * Gives a function that brings one of the page's controls under the figure, and puts back the one before.
 * @param {App} app
 */
function controlLender(app) {
  /** @type {Record<StepControl, HTMLElement>} */
  const controls = {
    timeline: part("#timeline"),
    alpha: part("#alpha-field"),
    start: part("#start-field"),
    size: part("#n-field"),
    tolerance: part("#tolerance-field"),
    phi: part("#own-phi"),
    sliders: part("#method-sliders"),
    height: mountBall(app),
  };
  const [slot, home] = [
    element("div", { id: "step-control", class: "step-control" }),
    new Comment(),
  ];
  part("#foot").prepend(slot);
  return (/** @type {StepControl | undefined} */ name) => {
    const [lent, wanted] = [slot.firstElementChild, name && controls[name]];
    slot.hidden = !wanted;
    if (lent === wanted) return;
    // The ball's slider has no other home.
    lent?.remove();
    if (lent) home.replaceWith(lent);
    if (!wanted) return;
    wanted.replaceWith(home);
    slot.append(wanted);
  };
}

/** @param {App} app */
export function mountLessons(app) {
  const { store } = app;
  /** @param {Place | null} place */
  const go = (place) => {
    dropRepeatedClicks();
    store.change(
      place
        ? { ...scenarioOf(place), ...mode(store.scenario) }
        : { lesson: null, page: "lessons" },
    );
    part(place ? "#lesson p" : "#lesson-list button").focus({
      preventScroll: true,
    });
    scrollTo(0, 0);
  };
  /** @param {typeof after} move */
  const turn = (move) => {
    const place = resolved(store.scenario.lesson);
    if (place) go(move(place));
  };
  const moves = {
    go,
    choose: (/** @type {Place} */ place) => {
      noteAnswered(place);
      go(place);
    },
    back: () => turn(before),
    onward: () => turn(after),
    toggleFocus: () => store.change({ focus: !store.scenario.focus }),
  };
  const showProgress = mountList(app.pool, go);
  addEventListener("keydown", (event) => {
    const step = store.scenario.lesson ? stepOf(event) : 0;
    if (step === 0) return;
    event.preventDefault();
    turn(step > 0 ? after : before);
  });

  const lend = controlLender(app);
  store.watchSettings(({ page, lesson: named, focus }) => {
    const place = resolved(named);
    part("#lessons").hidden = page !== "lessons" || place !== null;
    if (!part("#lessons").hidden) showProgress();
    part("#lesson").hidden = !place;
    rebuild(part("#lesson"), [place, focus], () => {
      if (!place) return [];
      const number = numberOf(place) + 1;
      return buildStep(
        LESSONS[number - 1],
        { place, number, isLast: number === LESSONS.length, focus },
        moves,
      );
    });
    const step =
      place && focus ? LESSONS[numberOf(place)].steps[place.step] : undefined;
    const figure = step?.figure.at(place?.answer === null ? 0 : -1);
    part("#workbench").classList.toggle("focused", step !== undefined);
    part("#workbench").dataset.figure = figure ?? "";
    part("#workbench").classList.toggle(
      "answered",
      typeof place?.answer === "number",
    );
    part("#ball").hidden = figure !== "ball";
    lend(step?.control);
  });
}
