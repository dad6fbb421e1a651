// A slider for each parameter of a typed problem. It rewrites the number in the text, which stays the only source.
/** @import { App, Slider } from "../types.js" */
import { _readNumber } from "../../pkg/ncp_explorer.js";
import { element, keepCount, part, setText } from "../dom.js";
import { editText } from "../editor/own-problem.js";
import { Field } from "../widgets/field.js";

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
      const [problem, span] = [explorer.shown?.scenario.problem, explorer.shown?.description.sliders[index]?.span];
      if (problem && "text" in problem && span)
        editText(store, problem.text.slice(0, span[0]) + value + problem.text.slice(span[1]));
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
  show({ name, value, range }) {
    const reach = 10 ** Math.ceil(Math.log10(2 * Math.abs(value) || 1));
    const fits = this.#name.textContent === name && value >= this.#range[0] && value <= this.#range[1];
    if (!fits || !this.#isSliding) this.#range = [value < 0 ? -reach : 0, reach];
    const [low, high] = range ?? this.#range;
    const step = 10 ** Math.floor(Math.log10((high - low) / 100));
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
