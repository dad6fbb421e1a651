// Lights the current line of a method, and puts each line's value beside it.
/** @import { EditorState, StateEffectType } from "@codemirror/state" */
/** @import { Listing } from "../../pkg/ncp_explorer.js" */
import {
  Decoration,
  EditorView,
  StateEffect,
  StateField,
} from "../vendor/codemirror.js";

/** @type {StateEffectType<Listing | null>} */
export const setListing = StateEffect.define();

/** @param {EditorState} state @param {Listing} listing */
function decorations({ doc }, { line, values, isSlip }) {
  /** @type {[number, Record<string, string>][]} */
  const marks = values.map(([number, value]) => [
    number,
    { "data-value": value },
  ]);
  if (line !== null)
    marks.push([line, { class: isSlip ? "has-error" : "is-current" }]);
  const ranges = marks
    .filter(([number]) => number <= doc.lines)
    .map(([number, attributes]) =>
      Decoration.line({ attributes }).range(doc.line(number).from),
    );
  return Decoration.set(ranges, true);
}

/** They move with the text until the worker has run that again. */
export const listingField = StateField.define({
  create: () => Decoration.none,
  update(marks, { effects, changes, state }) {
    const latest = effects.findLast((effect) => effect.is(setListing));
    if (!latest) return marks.map(changes);
    return latest.value ? decorations(state, latest.value) : Decoration.none;
  },
  provide: (field) => EditorView.decorations.from(field),
});
