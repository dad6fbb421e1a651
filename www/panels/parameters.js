// A slider for each parameter of a typed problem. It rewrites the number in the text, which stays the only source.
/** @import { App, Slider } from "../types.js" */
import { _readNumber } from "../../pkg/ncp_explorer.js";
import { element, keepCount, part, setText } from "../dom.js";
import { editText } from "../editor/own-problem.js";
import { Field } from "../widgets/field.js";

/**
 * The range that the text gives, or else one that suits the value.
 * @param {Slider} slider
 * @returns {[number, number]}
 */
export function rangeOf({ value, range, isWhole }) {
  const reach = 10 ** Math.ceil(Math.log10(2 * Math.abs(value) || 1));
  // A size can cost much more than in proportion, so it goes only to its double.
  if (isWhole && value >= 1) return range ?? [1, Math.max(2 * value, 10)];
  return range ?? [value < 0 ? -reach : 0, reach];
}

class SliderView {
  #name = element("label", { class: "heading" });
  #slider = element("input", { type: "range" });
  /** The range last chosen for a parameter that states none. @type {[number, number]} */
  #range = [0, 0];
  #isSliding = false;

  /** @param {App} app @param {number} index */
  constructor({ store, explorer }, index) {
    const id = `parameter-${index}`;
    const box = element("input", { id, inputmode: "decimal", "aria-describedby": `${id}-error` });
    this.#name.htmlFor = id;
    this.root = element(
      "div",
      { class: "slider-field" },
      this.#name,
      this.#slider,
      box,
      element("p", { id: `${id}-error`, class: "error", "aria-live": "polite" }),
    );
    part("#parameters").append(this.root);

    /** Starts from the text that was read, since the spans are places in that one. @param {number} value */
    const write = (value) => {
      const [problem, slider] = [explorer.shown?.scenario.problem, explorer.shown?.description.sliders[index]];
      if (!(problem && "text" in problem && slider)) return;
      if (slider.isWhole && !Number.isInteger(value)) throw new Error(`${slider.label} must be a whole number.`);
      // The variables may be others now.
      const reset = slider.isWhole ? { start: null, pins: [], axes: null, window: null } : {};
      editText(store, problem.text.slice(0, slider.span[0]) + value + problem.text.slice(slider.span[1]), reset);
    };
    this.field = new Field(box, (text) => write(_readNumber(text)));
    this.field.echoesLate = true;
    this.#slider.addEventListener("input", () => {
      this.#isSliding = true;
      write(Number(this.#slider.valueAsNumber.toPrecision(12)));
    });
    this.#slider.addEventListener("blur", () => (this.#isSliding = false));
  }

  /** @param {Slider} slider */
  show(slider) {
    const { label: name, value, range, isWhole } = slider;
    const fits = this.#name.textContent === name && value >= this.#range[0] && value <= this.#range[1];
    if (!fits || !this.#isSliding) this.#range = rangeOf(slider);
    const [low, high] = range ?? this.#range;
    const step = isWhole ? 1 : 10 ** Math.floor(Math.log10((high - low) / 100));
    Object.assign(this.#slider, { min: String(low), max: String(high), step: String(step), value: String(value) });
    this.#slider.setAttribute("aria-label", `${name}, slider`);
    setText(this.#name, name);
    this.field.show(String(value));
  }

  remove() {
    this.root.remove();
  }
}

/** @param {App} app */
export function mountParameters(app) {
  /** @type {SliderView[]} */
  const views = [];
  app.explorer.described.on(({ description }) => {
    keepCount(views, description.sliders.length, () => new SliderView(app, views.length));
    description.sliders.forEach((slider, index) => views[index].show(slider));
  });
  // While the text has an error, a slider would put the last good text in its place.
  app.explorer.failed.on((fault) => (part("#parameters").inert = fault?.field === "problem"));
}
