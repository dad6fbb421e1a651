// Colours and completion in the editor, from what the solver's own reader says of the text.
/** @import { CompletionContext } from "@codemirror/autocomplete" */
/** @import { EditorState } from "@codemirror/state" */
/** @import { Colouring } from "../../pkg/ncp_explorer.js" */
import {
  Decoration,
  EditorView,
  StateField,
  autocompletion,
} from "../vendor/codemirror.js";

/** It begins with a letter, so that the 2 of 2price is no part of it. */
const NAME = /\p{L}[\p{L}\p{N}_]*/u;
/** Most names of one letter are whole, and a list at each would be in the way. */
const SHORTEST_COMPLETED = 2;

/**
 * @param {CompletionContext} context
 * @param {Colouring} colouring
 */
function completions(context, { spans, words }) {
  const typed = context.matchBefore(NAME) ?? { from: context.pos, text: "" };
  const isInComment = spans.some(
    ([from, to, kind]) =>
      kind === "comment" && from < context.pos && context.pos <= to,
  );
  if (
    isInComment ||
    (typed.text.length < SHORTEST_COMPLETED && !context.explicit)
  )
    return null;
  const options = [...new Map(words)]
    .filter(([word]) => word !== typed.text && word.startsWith(typed.text))
    .map(([label, kind]) => ({
      label,
      detail: kind === "name" ? undefined : kind,
    }));
  return { from: typed.from, options, filter: false };
}

/** @param {(text: string) => Colouring} colour */
export function language(colour) {
  const read = (/** @type {EditorState} */ { doc }) => colour(doc.toString());
  const colouring = StateField.define({
    create: read,
    update: (last, { docChanged, state }) => (docChanged ? read(state) : last),
  });
  /** @param {Colouring} colouring */
  const marks = ({ spans }) =>
    Decoration.set(
      spans.map(([from, to, kind]) =>
        Decoration.mark({ class: `code-${kind}` }).range(from, to),
      ),
    );
  return [
    colouring,
    EditorView.decorations.from(colouring, marks),
    autocompletion({
      override: [
        (context) => completions(context, context.state.field(colouring)),
      ],
      // Enter ends the line, unless an arrow key has chosen a word.
      selectOnOpen: false,
      icons: false,
    }),
  ];
}
