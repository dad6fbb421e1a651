// Play, pause, step and scrub.
/** @import { App, Scenario } from "../types.js" */
import { button, input, part, setText } from "../dom.js";
import { mountLineSteps } from "../lab/line-steps.js";
import { runsOf, selectedIteration } from "../state/scenario.js";

/** A replay lasts this long however many iterations it has, unless that would be slower than a step each STEP_MS. */
const REPLAY_MS = 6000;
const STEP_MS = 600;
const reducedMotion = matchMedia("(prefers-reduced-motion: reduce)");

/**
 * All but the problem that a replay belongs to.
 * @param {Scenario} scenario
 */
const settingOf = (scenario) =>
  JSON.stringify([runsOf(scenario), scenario.page, scenario.lesson]);

/** @param {App} app */
export function mountTimeline(app) {
  const { store, explorer } = app;
  const [slider, play] = [input("#iteration"), button("#play")];
  const last = () => explorer.shown?.picture.last ?? 0;
  const current = () =>
    Math.min(selectedIteration(store.scenario) ?? Infinity, last());
  let frame = 0;
  /** The scenario that is being replayed. */
  let replayed = store.scenario;

  const pause = () => {
    cancelAnimationFrame(frame);
    frame = 0;
    explorer.stopRolling();
    setText(part("#play-text"), "Play");
    play.classList.remove("playing");
  };
  const resume = () => {
    const [from, began] = [
      current() === last() ? 0 : current(),
      performance.now(),
    ];
    replayed = store.scenario;
    if (from === 0 && last() > 0) store.adjust({ k: 0, suspense: true });
    const advance = () => {
      const elapsed = performance.now() - began;
      // With reduced motion the replay is a few still pictures.
      const time = reducedMotion.matches
        ? elapsed - (elapsed % STEP_MS)
        : elapsed;
      const iteration = from + time * Math.max(last() / REPLAY_MS, 1 / STEP_MS);
      frame = requestAnimationFrame(advance);
      if (!reducedMotion.matches) explorer.roll(iteration);
      else if (Math.floor(iteration) !== current())
        explorer.select(Math.floor(iteration));
      if (iteration >= last()) pause();
    };
    setText(part("#play-text"), "Pause");
    play.classList.add("playing");
    advance();
  };
  const goTo = (/** @type {number} */ iteration) => {
    pause();
    explorer.select(iteration);
  };

  // Going on would play another run, and give its outcome away.
  store.changed.on((scenario) => {
    if (!frame) return;
    const isSame =
      scenario.problem === replayed.problem &&
      settingOf(scenario) === settingOf(replayed);
    if (!isSame) pause();
  });
  /** Whether a replay waits for the picture that tells how long it is. */
  let isDue = false;
  play.addEventListener("click", () => {
    if (frame) return pause();
    if (store.scenario.outcome !== "withheld") return resume();
    isDue = true;
    store.adjust({ outcome: "played", k: current(), suspense: true });
  });
  explorer.told.on(({ scenario, picture }) => {
    if (picture.isVeiled) return;
    if (isDue) {
      isDue = false;
      resume();
    } else if (scenario === store.scenario && scenario.outcome === "withheld") {
      // It has been stepped through to its end.
      store.adjust({ outcome: "played", k: null, suspense: false });
    }
  });
  mountLineSteps(app, pause);
  button("#step-back").addEventListener("click", () => goTo(current() - 1));
  button("#step-forward").addEventListener("click", () => goTo(current() + 1));
  slider.addEventListener("input", () => goTo(slider.valueAsNumber));
  slider.addEventListener("pointermove", (event) => {
    if (event.pointerType === "touch" || event.buttons || frame) return;
    const thumb = 16;
    const share = (event.offsetX - thumb / 2) / (slider.clientWidth - thumb);
    explorer.hover(Math.round(Math.min(1, Math.max(0, share)) * last()));
  });
  slider.addEventListener("pointerleave", () => explorer.hover(null));

  explorer.told.on(({ scenario, picture }) => {
    const isWithheld =
      picture.isVeiled || (scenario.suspense && current() < picture.last);
    if (slider.max !== String(picture.last)) slider.max = String(picture.last);
    if (slider.valueAsNumber !== current()) slider.valueAsNumber = current();
    const line = picture.listing?.place.line !== null && picture.listing?.line;
    part("#timeline").classList.toggle("at-end", picture.k === picture.last);
    setText(
      part("#iteration-text"),
      `step ${picture.k}${isWithheld ? "" : ` of ${picture.last}`}${line ? `, line ${line}` : ""}`,
    );
  });
}
