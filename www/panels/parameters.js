// A slider for each parameter of a typed problem.
/** @import { App } from "../types.js" */
import { keepCount, part } from "../dom.js";
import { editText } from "../editor/own-problem.js";
import { SliderView, withValue } from "../widgets/slider.js";

/** @param {App} app */
export function mountParameters({ store, explorer }) {
  /** Starts from the text that was read, since the spans are places in that one. @param {number} index */
  const writer = (index) => (/** @type {number} */ value) => {
    const [problem, slider] = [
      explorer.shown?.scenario.problem,
      explorer.shown?.description.sliders[index],
    ];
    if (!(problem && "text" in problem && slider)) return;
    if (slider.isWhole && !Number.isInteger(value))
      throw new Error(`${slider.label} must be a whole number.`);
    // The variables may be others now.
    const reset = slider.isWhole
      ? { start: null, pins: [], axes: null, window: null }
      : {};
    editText(store, withValue(problem.text, slider, value), reset);
  };
  /** @type {SliderView[]} */
  const views = [];
  const makeView = () =>
    new SliderView(
      part("#parameters"),
      `parameter-${views.length}`,
      writer(views.length),
    );
  explorer.described.on(({ description }) => {
    keepCount(views, description.sliders.length, makeView);
    description.sliders.forEach((slider, index) => views[index].show(slider));
  });
  // While the text has an error, a slider would put the last good text in its place.
  explorer.failed.on(
    (fault) => (part("#parameters").inert = fault?.field === "problem"),
  );
}
