// Underlines the error in the editor's text, and tints its line.
/** @import { EditorState, StateEffectType } from "@codemirror/state" */
import {
  Decoration,
  EditorView,
  StateEffect,
  StateField,
} from "../vendor/codemirror.js";

const UNDERLINE = Decoration.mark({ tagName: "mark" });
const LINE = Decoration.line({ class: "has-error" });

/** Its value is where the error begins and ends. @type {StateEffectType<number[] | null>} */
export const setError = StateEffect.define();

/** @param {EditorState} state @param {number[]} span */
function decorations({ doc }, span) {
  const [from, to] = span.map((at) => Math.min(at, doc.length));
  const line = doc.lineAt(from);
  // What is missing has no width, so the sign before it is marked.
  const start = from < to ? from : Math.max(line.from, from - 1);
  const underline = start < to ? [UNDERLINE.range(start, to)] : [];
  return Decoration.set([LINE.range(line.from), ...underline], true);
}

/** The mark moves with the text until the worker has read that again. */
export const errorField = StateField.define({
  create: () => Decoration.none,
  update(marks, { effects, changes, state }) {
    const latest = effects.findLast((effect) => effect.is(setError));
    if (!latest) return marks.map(changes);
    return latest.value ? decorations(state, latest.value) : Decoration.none;
  },
  provide: (field) => EditorView.decorations.from(field),
});

/** The selection that covers the error. @param {EditorState} state */
export function errorAt(state) {
  let selection;
  for (const mark = state.field(errorField).iter(); mark.value; mark.next())
    selection = { anchor: mark.from, head: mark.to };
  return selection;
}
