// Small helpers for the DOM. Text always goes in as text.

/**
 * The element that matches `selector`, which must exist and be a `type`.
 * @template {Element} T
 * @param {string} selector
 * @param {new () => T} type
 * @param {ParentNode} [within]
 * @returns {T}
 */
export function find(selector, type, within = document) {
  const found = within.querySelector(selector);
  if (!(found instanceof type)) throw new Error(`The page has no ${selector}.`);
  return found;
}

/** @param {string} selector @param {ParentNode} [within] */
export const part = (selector, within) => find(selector, HTMLElement, within);
/** @param {string} selector @param {ParentNode} [within] */
export const input = (selector, within) =>
  find(selector, HTMLInputElement, within);
/** @param {string} selector @param {ParentNode} [within] */
export const select = (selector, within) =>
  find(selector, HTMLSelectElement, within);
/** @param {string} selector @param {ParentNode} [within] */
export const button = (selector, within) =>
  find(selector, HTMLButtonElement, within);

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, string>} [attributes]
 * @param {(Node | string)[]} children
 */
export function element(tag, attributes = {}, ...children) {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes))
    made.setAttribute(name, value);
  made.append(...children);
  return made;
}

/**
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 * @param {(Node | string)[]} children
 */
export function svgElement(tag, attributes, ...children) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes))
    made.setAttribute(name, String(value));
  made.append(...children);
  return made;
}

/**
 * @param {string} text
 * @param {() => void} action
 * @param {Record<string, string>} [attributes]
 */
export function actionButton(text, action, attributes = {}) {
  const made = element("button", { type: "button", ...attributes }, text);
  made.addEventListener("click", action);
  return made;
}

/**
 * Writes only a change, so that unchanged text is neither laid out nor announced again.
 * @param {Element} target
 * @param {string} text
 */
export function setText(target, text) {
  if (target.textContent !== text) target.textContent = text;
}

/** @type {WeakMap<Element, string>} */
const builtFrom = new WeakMap();

/**
 * Replaces the children of `target` only when `data` has changed, which keeps focus and scrolling. Says whether it did.
 * @template T
 * @param {Element} target
 * @param {T} data
 * @param {(data: T) => (Node | string)[]} build
 */
export function rebuild(target, data, build) {
  const key = JSON.stringify(data);
  if (builtFrom.get(target) === key) return false;
  builtFrom.set(target, key);
  target.replaceChildren(...build(data));
  return true;
}

/**
 * @param {HTMLSelectElement} target
 * @param {string[][]} choices each a value, its text, and any group that it is in
 * @param {string} chosen
 */
export function setChoices(target, choices, chosen) {
  rebuild(target, choices, () => {
    const groups = new Set(choices.map(([, , group = ""]) => group));
    return [...groups].flatMap((label) => {
      const members = choices.filter(([, , group = ""]) => group === label);
      const options = members.map(([value, text]) => new Option(text, value));
      return label
        ? [element("optgroup", { label }, ...options)]
        : /** @type {Node[]} */ (options);
    });
  });
  if (target.value !== chosen) target.value = chosen;
}

/**
 * Grows or shrinks `views` to `count`.
 * @template {{ remove(): void }} View
 * @param {View[]} views
 * @param {number} count
 * @param {() => View} make
 */
export function keepCount(views, count, make) {
  while (views.length > count) views.pop()?.remove();
  while (views.length < count) views.push(make());
}

/** @param {unknown} error */
export function messageOf(error) {
  return error instanceof Error ? error.message : String(error);
}
