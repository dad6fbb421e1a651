// A text box that passes on only good values, and says what is wrong with the others.
import { messageOf, part, setText } from "../dom.js";
import { Signal } from "../state/signal.js";

/**
 * Shows `message` beside the control `id`, or clears it.
 * @param {string} id
 * @param {string} message
 */
export function complain(id, message) {
  setText(part(`#${id}-error`), message);
  document
    .getElementById(id)
    ?.setAttribute("aria-invalid", String(message !== ""));
}

/** @type {Set<Field>} */
const refusing = new Set();
/** @type {Signal<void>} */
export const refusalsChanged = new Signal();

/** The fields that apply now, and show a value that the scenario has not taken. */
export const refusedFields = () =>
  [...refusing].filter(({ applies }) => applies);

export class Field {
  #box;
  #accept;
  #isAccepting = false;
  /** Whether accepted values reach `show` only after the worker has read them. */
  echoesLate = false;
  /** The scenario's value as it was last written out. @type {string | null} */
  #known = null;

  /**
   * @param {HTMLInputElement | HTMLTextAreaElement} box
   * @param {(text: string) => void} accept changes the scenario, or throws
   */
  constructor(box, accept) {
    this.#box = box;
    this.#accept = accept;
    box.addEventListener("input", () => this.#submit());
  }

  get applies() {
    return this.#box.isConnected && !this.#box.closest("[hidden]");
  }

  /** @param {Element} region */
  isIn(region) {
    return region.contains(this.#box);
  }

  get isRefused() {
    return refusing.has(this);
  }

  get name() {
    const label = this.#box.labels?.[0]?.textContent ?? "";
    return this.#box.dataset.name ?? label.trim();
  }

  /**
   * Follows the scenario. What the user typed stays, right or wrong, until the value changes from elsewhere.
   * @param {string} text
   */
  show(text) {
    if (text === this.#known) return;
    this.#known = text;
    // A value may come back later than it was typed, and must not disturb the typing.
    if (
      !this.#isAccepting &&
      !(this.echoesLate && document.activeElement === this.#box)
    )
      this.reset();
  }

  /** Drops whatever was typed. */
  reset() {
    this.#box.value = this.#known ?? "";
    this.#report("");
  }

  /** Tries a refused value again, since it may have clashed with another field. */
  retry() {
    if (this.isRefused) this.#submit();
  }

  #submit() {
    this.#isAccepting = true;
    try {
      this.#accept(this.#box.value);
      this.#report("");
    } catch (error) {
      this.#report(messageOf(error));
    }
    this.#isAccepting = false;
  }

  /** @param {string} message */
  #report(message) {
    complain(this.#box.id, message);
    if (this.isRefused === (message !== "")) return;
    if (message) refusing.add(this);
    else refusing.delete(this);
    refusalsChanged.emit();
  }
}
