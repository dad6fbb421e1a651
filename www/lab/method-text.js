// The method's text in its editor, with its sliders, its error, and the values beside its lines.
/** @import { Slider } from "../../pkg/ncp_explorer.js" */
/** @import { CodeView } from "../editor/code-view.js" */
/** @import { App, Scenario } from "../types.js" */
import { _colourMethod, _readMethod } from "../../pkg/ncp_explorer.js";
import { keepCount, part, setText } from "../dom.js";
import { keepIfRestored } from "../editor/own-problem.js";
import { notLoaded } from "../engine/missing-part.js";
import { hasTwin, readingOf } from "../state/methods.js";
import { showsText } from "../state/scenario.js";
import { notify } from "../widgets/notice.js";
import { SliderView, withValue } from "../widgets/slider.js";
import { editMethod } from "./own-method.js";

/**
 * The text of a built-in method has the numbers of the settings.
 * @param {Scenario} scenario
 * @returns {ReturnType<typeof readingOf>}
 */
const readingIn = ({ method, sigma, beta, memory }) =>
  hasTwin(method)
    ? _readMethod({ method, sigma, beta, memory })
    : readingOf(method);

/** @param {App["store"]} store */
function mountSliders(store) {
  const root = part("#method-sliders");
  /** @type {SliderView[]} */
  const views = [];
  const makeView = (index = views.length) =>
    new SliderView(root, `method-parameter-${index}`, (value) => {
      const { text, sliders } = readingIn(store.scenario);
      const slider = sliders[index];
      if (slider.isWhole && !Number.isInteger(value))
        throw new Error(`${slider.label} must be a whole number.`);
      editMethod(store, withValue(text ?? "", slider, value));
    });
  /** While the text has an error they stay, so that it does not move under the caret. @param {Slider[] | null} sliders */
  return (sliders) => {
    root.inert = sliders === null;
    if (!sliders) return;
    keepCount(views, sliders.length, () => makeView());
    sliders.forEach((slider, index) => views[index].show(slider));
  };
}

/** @param {App} app */
export function mountMethodText({ store, explorer }) {
  /** @type {CodeView | undefined} */
  let view;
  const showSliders = mountSliders(store);
  const showValues = () => {
    const { shown } = explorer;
    if (readingOf(store.scenario.method).fault) view?.annotate(null);
    else if (shown?.scenario.method === store.scenario.method)
      view?.annotate(shown.picture.listing);
  };
  const show = () => {
    const { method } = store.scenario;
    if (typeof method === "object") keepIfRestored(method);
    if (!showsText(store.scenario)) return;
    const { text, sliders, fault } = readingIn(store.scenario);
    part("#method-frame").hidden = text === null;
    setText(part("#method-text-error"), fault?.message ?? "");
    showSliders(fault ? null : sliders);
    view?.show(text ?? "");
    view?.mark(fault !== undefined, text ?? "", fault?.span ?? undefined);
    if (fault) showValues();
  };
  const load = () =>
    import("../editor/code-view.js").then(
      ({ CodeView }) => {
        view = new CodeView(
          part("#method-frame .text-box"),
          { id: "method-text", label: "The method's text" },
          _colourMethod,
          (text, replacesAll) => editMethod(store, text, replacesAll),
        );
        show();
        showValues();
      },
      () => notify(notLoaded("The editor")),
    );
  /** @type {Promise<void> | undefined} */
  let loading;
  store.watchSettings((scenario) => {
    if (showsText(scenario)) loading ??= load();
    show();
  });
  explorer.told.on(showValues);
}
