// A slider for each parameter of a problem. In a typed one it changes only its own number, in the text as that is now.
/** @import { Problem, Slider } from "../../pkg/ncp_explorer.js" */
/** @import { App } from "../types.js" */
import { keepCount, part } from "../dom.js";
import { editText } from "../editor/own-problem.js";
import { SliderView, withValue } from "../widgets/slider.js";

/**
 * The sliders, with their places in the text once `moved` has been written as `value`.
 * @param {Slider[]} sliders
 * @param {Slider} moved
 * @param {number} value
 * @returns {Slider[]}
 */
function afterMove(sliders, { span: [from, to] }, value) {
  const growth = String(value).length - (to - from);
  const shifted = (/** @type {number} */ at) => (at >= to ? at + growth : at);
  return sliders.map((slider) => ({
    ...slider,
    span: [shifted(slider.span[0]), shifted(slider.span[1])],
  }));
}

/** @param {App} app */
export function mountParameters({ store, explorer }) {
  /** The latest text in which the sliders' places are known. @type {{ problem: Problem | null, sliders: Slider[] }} */
  let placed = { problem: null, sliders: [] };
  let isWriting = false;
  const root = part("#parameters");
  const enableIfPlaced = () =>
    isWriting || (root.inert = placed.problem !== store.scenario.problem);

  /** @param {number} index */
  const writer = (index) => (/** @type {number} */ value) => {
    const [{ problem }, slider] = [store.scenario, placed.sliders[index]];
    if (problem !== placed.problem || !slider) return;
    if (slider.isWhole && !Number.isInteger(value))
      throw new Error(`${slider.label} must be a whole number.`);
    // The variables may be others now.
    const reset = slider.isWhole
      ? { start: null, pins: [], axes: null, window: null }
      : {};
    isWriting = true;
    if ("text" in problem)
      editText(store, withValue(problem.text, slider, value), reset);
    else if ("builtin" in problem) {
      const parameters = { ...problem.parameters, [slider.name]: value };
      store.change({ problem: { ...problem, parameters } }, "parameters");
    }
    isWriting = false;
    placed = {
      problem: store.scenario.problem,
      sliders: afterMove(placed.sliders, slider, value),
    };
  };
  /** @type {SliderView[]} */
  const views = [];
  const makeView = () =>
    new SliderView(root, `parameter-${views.length}`, writer(views.length));
  explorer.read.on(({ problem, description: { sliders } }) => {
    if (sliders === placed.sliders) return;
    placed = { problem, sliders };
    keepCount(views, sliders.length, makeView);
    sliders.forEach((slider, index) => views[index].show(slider));
    enableIfPlaced();
  });
  store.watchSettings(enableIfPlaced);
}
