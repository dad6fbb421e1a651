// A slider with a box, for a parameter of a text. The number in the text stays the only source.
/** @import { Slider } from "../../pkg/ncp_explorer.js" */
import { _readNumber } from "../../pkg/ncp_explorer.js";
import { element, setText } from "../dom.js";
import { Field } from "./field.js";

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

/**
 * @param {string} text the one that `slider` was read from
 * @param {Slider} slider
 * @param {number} value
 */
export function withValue(text, { span }, value) {
  return text.slice(0, span[0]) + value + text.slice(span[1]);
}

export class SliderView {
  #name = element("label", { class: "heading" });
  #slider = element("input", { type: "range" });
  /** The range last chosen for a parameter that states none. @type {[number, number]} */
  #range = [0, 0];
  #isSliding = false;

  /**
   * @param {Element} parent
   * @param {string} id
   * @param {(value: number) => void} write changes the text, or throws
   */
  constructor(parent, id, write) {
    const box = element("input", {
      id,
      inputmode: "decimal",
      "aria-describedby": `${id}-error`,
    });
    const error = element("p", {
      id: `${id}-error`,
      class: "error",
      "aria-live": "polite",
    });
    this.#name.htmlFor = id;
    this.root = element(
      "div",
      { class: "slider-field" },
      this.#name,
      this.#slider,
      box,
      error,
    );
    parent.append(this.root);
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
    const fits =
      this.#name.textContent === name &&
      value >= this.#range[0] &&
      value <= this.#range[1];
    if (!fits || !this.#isSliding) this.#range = rangeOf(slider);
    const [low, high] = range ?? this.#range;
    const step = isWhole ? 1 : 10 ** Math.floor(Math.log10((high - low) / 100));
    Object.assign(this.#slider, {
      min: String(low),
      max: String(high),
      step: String(step),
      value: String(value),
    });
    this.#slider.setAttribute("aria-label", `${name}, slider`);
    setText(this.#name, name);
    this.field.show(String(value));
  }

  remove() {
    this.field.reset();
    this.root.remove();
  }
}
