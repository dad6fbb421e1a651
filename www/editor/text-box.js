// The formula box. An error is underlined on a copy of the text that lies behind it.
/** @import { App } from "../types.js" */
import { element, find, part, setText } from "../dom.js";
import { editText, keepIfRestored } from "./own-problem.js";

/** Twice what the formula language allows. A file could hold more than a text box can bear. */
const LONGEST = 2 << 20;

/** A start chosen on the page outlives an edit, unless the edit is to these. @param {string} text */
const startLines = (text) => String(text.match(/\bstart\b.*/gi));

/** @param {App} app */
export function mountTextBox({ store, explorer }) {
  const [box, marks] = [
    find("#text", HTMLTextAreaElement),
    part("#text-marks"),
  ];
  const follow = () =>
    (marks.style.translate = `${-box.scrollLeft}px ${-box.scrollTop}px`);
  box.addEventListener("scroll", follow);
  box.addEventListener("input", () => {
    const { problem, start } = store.scenario;
    const keepsStart =
      "text" in problem && startLines(problem.text) === startLines(box.value);
    editText(store, box.value, {
      start: keepsStart ? start : null,
      pins: [],
      k: null,
      window: null,
    });
  });

  let shown = {};
  store.watchSettings(({ problem }) => {
    if (problem === shown) return;
    shown = problem;
    keepIfRestored(problem);
    const text =
      "text" in problem ? String(problem.text).slice(0, LONGEST) : null;
    part("#text-frame").hidden = text === null;
    if (text !== null && box.value !== text) box.value = text;
    marks.replaceChildren();
  });

  /** @type {[number, number] | undefined} */
  let span;
  explorer.failed.on((fault) => {
    const { problem } = store.scenario;
    const message = fault?.field === "problem" ? fault.message : "";
    setText(part("#text-error"), message);
    box.setAttribute("aria-invalid", String(message !== ""));
    part("#reading").classList.toggle("outdated", message !== "");
    span = fault?.span;
    part("#find-error").hidden = !span;
    if (!span || !("text" in problem)) return marks.replaceChildren();
    // The box has turned every \r\n into \n.
    const pieces = [
      problem.text.slice(0, span[0]),
      problem.text.slice(...span),
    ].map((piece) => piece.replace(/\r\n?/g, "\n"));
    span = [pieces[0].length, pieces[0].length + pieces[1].length];
    marks.replaceChildren(pieces[0], element("mark", {}, pieces[1]));
    follow();
  });
  part("#find-error").addEventListener("click", () => {
    if (!span) return;
    box.setSelectionRange(...span);
    box.focus();
    box.scrollTop = part("mark", marks).offsetTop - box.clientHeight / 2;
  });
}
