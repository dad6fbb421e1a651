// Makes terms of art into buttons, and shows the meaning of one that is pressed.
import { element, part, setText } from "../dom.js";
import { typeset } from "../widgets/typeset.js";
import { MEANINGS } from "./meanings.js";

const FINDABLE = Object.entries(MEANINGS).flatMap(([id, { words }]) =>
  words ? [`(?<${id}>${words.source})`] : [],
);
const ANY_TERM = new RegExp(FINDABLE.join("|"), "g");
/** Pixels between a meaning and its term, or the window's edge. */
const MARGIN = 8;

/**
 * `text`, with the first use of each term as a button.
 * @param {string} text
 * @param {Set<string>} [seen] the terms that are buttons already
 * @returns {(Node | string)[]}
 */
export function withTerms(text, seen = new Set()) {
  const nodes = [];
  let from = 0;
  for (const { 0: words, index, groups = {} } of text.matchAll(ANY_TERM)) {
    const id = Object.keys(groups).find((id) => groups[id]) ?? "";
    if (seen.has(id)) continue;
    seen.add(id);
    // A line may break beside a button, so its punctuation is tied to it.
    const [punctuation] = /^[.,:;?)]*/.exec(
      text.slice(index + words.length),
    ) ?? [""];
    const term = element(
      "button",
      { type: "button", class: "term", "data-term": id },
      words,
    );
    nodes.push(
      text.slice(from, index),
      element("span", { class: "tied" }, term, punctuation),
    );
    from = index + words.length + punctuation.length;
  }
  return [...nodes, text.slice(from)];
}

/**
 * Like `setText`, with terms.
 * @param {Element} target
 * @param {string} text
 */
export function setExplained(target, text) {
  // Where only a number at the end has changed, as in a drag, the buttons stay.
  const [before, last] = [target.textContent ?? "", target.lastChild];
  const head =
    last instanceof Text ? before.slice(0, before.length - last.length) : null;
  const isSameHead =
    head &&
    text.startsWith(head) &&
    text.slice(head.length).search(ANY_TERM) < 0;
  if (text === before) return;
  if (last && isSameHead) last.textContent = text.slice(head.length);
  else target.replaceChildren(...withTerms(text));
}

export function mountGlossary() {
  const box = part("#meaning");
  /** @type {HTMLElement | null} */
  let opener = null;
  const close = () => {
    if (box.contains(document.activeElement))
      opener?.focus({ preventScroll: true });
    opener?.setAttribute("aria-expanded", "false");
    [box.hidden, opener] = [true, null];
  };
  const open = (/** @type {HTMLElement} */ term) => {
    const { title, paragraphs } = MEANINGS[term.dataset.term ?? ""];
    setText(part("#meaning-title"), title);
    part("#meaning-text").replaceChildren(
      ...paragraphs.map((text) => element("p", {}, ...typeset(text))),
    );
    [box.hidden, opener] = [false, term];
    term.setAttribute("aria-expanded", "true");
    const { left, top, bottom } = term.getBoundingClientRect();
    const fitsBelow =
      bottom + box.offsetHeight + 2 * MARGIN < innerHeight ||
      top < box.offsetHeight + MARGIN;
    const across = Math.max(
      MARGIN,
      Math.min(
        left,
        document.documentElement.clientWidth - box.offsetWidth - MARGIN,
      ),
    );
    const down = fitsBelow ? bottom + MARGIN : top - box.offsetHeight - MARGIN;
    Object.assign(box.style, {
      left: `${across + scrollX}px`,
      top: `${down + scrollY}px`,
    });
    box.focus({ preventScroll: true });
  };

  document.addEventListener("click", ({ target }) => {
    if (!(target instanceof Element) || box.contains(target)) return;
    const [term, wasOpen] = [target.closest(".term"), opener];
    close();
    if (term instanceof HTMLElement && term !== wasOpen) open(term);
  });
  // Captured, so that this key neither ends a presentation nor turns a page under an open meaning.
  const onKey = (/** @type {KeyboardEvent} */ event) => {
    if (
      box.hidden ||
      ["Shift", "Control", "Alt", "Meta"].includes(event.key) ||
      event.ctrlKey ||
      event.metaKey
    )
      return;
    if (event.key === "Escape") event.stopPropagation();
    close();
  };
  addEventListener("keydown", onKey, { capture: true });
  addEventListener("resize", close);
}
