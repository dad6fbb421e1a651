// One folded entry of a study's plan, with its fields.
/** @import { Problem } from "../../pkg/ncp_explorer.js" */
/** @import { AnyMethod, Version } from "../types.js" */
import { _readNumber } from "../../pkg/ncp_explorer.js";
import { actionButton, element, setChoices, setText } from "../dom.js";
import { titleAmong } from "../editor/versions.js";
import { Field } from "../widgets/field.js";

let made = 0;

/** "8, 16 32", or with semicolons "1,5; 2". @param {string} text */
export function readList(text) {
  const words = text
    .split(text.includes(";") ? /[;\s]+/ : /[,\s]+/)
    .filter(Boolean);
  return (words.length > 0 ? words : [""]).map((word) => _readNumber(word));
}

export class Entry {
  #title = element("b");
  #remark = element("span", { class: "muted" });
  #fields = element("div", { class: "entry-fields" });
  details = element(
    "details",
    {},
    element("summary", {}, this.#title, " ", this.#remark),
    this.#fields,
  );
  root = element("li", { class: "entry" }, this.details);
  /** @type {Field[]} */
  #boxes = [];
  #remover;

  /** @param {Element} list @param {() => void} [onRemove] */
  constructor(list, onRemove) {
    this.#remover = onRemove && actionButton("×", onRemove, { class: "plain" });
    if (this.#remover) this.root.append(this.#remover);
    list.append(this.root);
  }

  /** @param {string} title @param {string} remark */
  call(title, remark) {
    setText(this.#title, title);
    setText(this.#remark, remark);
    this.#remover?.setAttribute("aria-label", `Remove ${title}`);
  }

  /** @param {string} label @param {HTMLElement} control */
  #row(label, control) {
    const id = (control.id = `study-field-${++made}`);
    control.setAttribute("aria-describedby", `${id}-error`);
    const name = element("label", { for: id }, label);
    const error = element("p", {
      id: `${id}-error`,
      class: "error",
      "aria-live": "polite",
    });
    const row = element("div", { class: "field" }, name, control, error);
    this.#fields.append(row);
    return { row, name };
  }

  /**
   * Gives the function that shows its text, or with null hides it.
   * @param {string} label
   * @param {(text: string) => void} accept changes the plan, or throws
   * @param {{ lines?: boolean, hint?: string }} [options]
   * @returns {(text: string | null, label?: string) => void}
   */
  box(label, accept, { lines, hint = "" } = {}) {
    const attributes = {
      placeholder: hint,
      autocomplete: "off",
      spellcheck: "false",
    };
    const control = lines
      ? element("textarea", { ...attributes, rows: "3" })
      : element("input", attributes);
    const { row, name } = this.#row(label, control);
    const field = new Field(control, accept);
    this.#boxes.push(field);
    return (text, newLabel = label) => {
      row.hidden = text === null;
      setText(name, newLabel);
      field.show(text ?? "");
    };
  }

  /**
   * The same for a menu.
   * @param {string} label
   * @param {(value: string) => void} accept
   * @returns {(choices: string[][] | null, chosen?: string) => void}
   */
  menu(label, accept) {
    const control = element("select");
    const { row } = this.#row(label, control);
    control.addEventListener("change", () => accept(control.value));
    return (choices, chosen = "") => {
      row.hidden = !choices;
      setChoices(control, choices ?? [], chosen);
    };
  }

  /**
   * Gives the function that shows or hides a button.
   * @param {string} label
   * @param {() => void} action
   * @param {{ isUrgent?: boolean }} [options] whether it is in sight while the entry is folded
   */
  offer(label, action, { isUrgent } = {}) {
    const control = actionButton(label, action, { class: "link" });
    (isUrgent ? this.root : this.#fields).append(control);
    return (/** @type {boolean} */ isShown) => void (control.hidden = !isShown);
  }

  /** Drops whatever was typed and refused. */
  reset() {
    for (const field of this.#boxes) field.reset();
  }

  remove() {
    this.reset();
    this.root.remove();
  }
}

/** For a menu. @param {Version[]} drafts */
export const draftChoices = (drafts) =>
  drafts.map((draft) => [
    `draft ${draft.id}`,
    titleAmong(draft, drafts),
    "Your own",
  ]);

/** @param {Problem | AnyMethod} holder */
const textIn = (holder) =>
  typeof holder === "object" && "text" in holder ? holder.text : undefined;

/**
 * A plan holds copies of its texts. This is the newest draft with one of a copy's `titles`, unless the plan has its text.
 * @param {Version[]} drafts the newest first
 * @param {string[]} titles
 * @param {(Problem | AnyMethod)[]} planned
 */
export function newerDraft(drafts, titles, planned) {
  const draft = drafts.find(({ title }) => titles.includes(title));
  const text = draft && textIn(draft.problem);
  return planned.map(textIn).includes(text) ? undefined : draft;
}
