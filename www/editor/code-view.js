// CodeMirror, set up for a problem or a method. It is loaded apart, so it imports nothing else of the page.
/** @import { Colouring, Listing } from "../../pkg/ncp_explorer.js" */
import {
  Compartment,
  EditorState,
  EditorView,
  Transaction,
  history,
  historyKeymap,
  insertNewlineKeepIndent,
  keymap,
  lineNumbers,
  standardKeymap,
} from "../vendor/codemirror.js";
import { errorAt, errorField, setError } from "./error-mark.js";
import { language } from "./language.js";
import { listingField, setListing } from "./line-values.js";

/** As CodeMirror holds a text. @param {string} text */
const withPlainBreaks = (text) => text.replace(/\r\n?/g, "\n");

/**
 * The one change that makes `next` of `text`, and leaves their common ends alone.
 * @param {string} text
 * @param {string} next
 */
function difference(text, next) {
  const shorter = Math.min(text.length, next.length);
  let [head, tail] = [0, 0];
  while (head < shorter && text[head] === next[head]) head++;
  while (head + tail < shorter && text.at(-1 - tail) === next.at(-1 - tail))
    tail++;
  const insert = next.slice(head, next.length - tail);
  return { from: head, to: text.length - tail, insert };
}

/**
 * Whether one stroke takes away all that `text` says, as typing or pasting over a selected text does.
 * @param {{ iterChangedRanges(visit: (from: number, to: number) => void): void }} changes
 * @param {{ sliceString(from: number, to?: number): string }} text
 */
function replacesAll(changes, text) {
  let isAll = false;
  changes.iterChangedRanges((from, to) => {
    if (to - from <= 1) return;
    isAll ||= (text.sliceString(0, from) + text.sliceString(to)).trim() === "";
  });
  return isAll;
}

export class CodeView {
  #view;
  /** @type {number | null} */
  #litLine = null;
  #validity = new Compartment();
  #history = new Compartment();

  /**
   * @param {HTMLElement} parent
   * @param {{ id: string, label: string }} name
   * @param {(text: string) => Colouring} colour
   * @param {(text: string, replacesAll: boolean) => void} onEdit hears of the user's own changes
   */
  constructor(parent, { id, label }, colour, onEdit) {
    const extensions = [
      lineNumbers(),
      this.#history.of(history()),
      language(colour),
      errorField,
      listingField,
      EditorView.lineWrapping,
      EditorState.tabSize.of(4),
      // Tab has no binding, so it leaves the editor.
      keymap.of([
        { key: "Enter", run: insertNewlineKeepIndent },
        ...standardKeymap,
        ...historyKeymap,
      ]),
      EditorView.contentAttributes.of({
        id,
        tabindex: "0",
        "aria-label": label,
        "aria-describedby": `${id}-error`,
      }),
      this.#validity.of([]),
      // A dropped file is the importer's.
      EditorView.domEventHandlers({
        drop: ({ dataTransfer }) => Boolean(dataTransfer?.files.length),
      }),
      EditorView.updateListener.of(
        ({ transactions, startState, state, changes }) => {
          const isEdit = transactions.some(
            (change) =>
              change.docChanged && !change.annotation(Transaction.remote),
          );
          if (isEdit)
            onEdit(state.doc.toString(), replacesAll(changes, startState.doc));
        },
      ),
    ];
    this.#view = new EditorView({ parent, extensions });
    new ResizeObserver(() => this.#revealLitLine()).observe(parent);
  }

  /**
   * Shows a text that was not typed. Ctrl+Z does not take it back, and unless only a number has changed, it does not reach
   * the edits before either: they would be spliced into another text.
   * @param {string} text
   */
  show(text) {
    const shown = this.#view.state.doc.toString();
    const changes = difference(shown, withPlainBreaks(text));
    if (changes.from === changes.to && changes.insert === "") return;
    this.#view.dispatch({
      changes,
      effects: setError.of(null),
      annotations: [
        Transaction.remote.of(true),
        Transaction.addToHistory.of(false),
      ],
    });
    const changed = shown.slice(changes.from, changes.to) + changes.insert;
    if (/^[\d.e+-]*$/.test(changed)) return;
    for (const extension of [[], history()])
      this.#view.dispatch({ effects: this.#history.reconfigure(extension) });
  }

  /**
   * @param {boolean} isWrong
   * @param {string} text
   * @param {[number, number]} [span] the error's place in `text`
   */
  mark(isWrong, text, span) {
    const places = span?.map((at) => withPlainBreaks(text.slice(0, at)).length);
    const validity = { "aria-invalid": String(isWrong) };
    this.#view.dispatch({
      effects: [
        setError.of(places ?? null),
        this.#validity.reconfigure(EditorView.contentAttributes.of(validity)),
      ],
    });
  }

  /** @param {Listing | null} listing */
  annotate(listing) {
    this.#view.dispatch({ effects: setListing.of(listing) });
    this.#litLine = listing?.line ?? null;
    this.#revealLitLine();
  }

  #revealLitLine() {
    const [view, line] = [this.#view, this.#litLine];
    const box = view.scrollDOM;
    if (!line || view.hasFocus) return;
    // Only its own box scrolls, and not the page around it. Values may have changed the lines' heights.
    view.requestMeasure({
      read: ({ state: { doc }, defaultLineHeight }) => {
        const start = doc.line(Math.min(line, doc.lines)).from;
        const { top, bottom } = view.lineBlockAt(start);
        const margin = 2 * defaultLineHeight;
        const least = bottom + margin - box.clientHeight;
        return Math.min(top - margin, Math.max(box.scrollTop, least));
      },
      write: (offset) => (box.scrollTop = offset),
    });
  }

  goToError() {
    const selection = errorAt(this.#view.state);
    if (selection) this.#view.dispatch({ selection, scrollIntoView: true });
    this.#view.contentDOM.focus({ preventScroll: true });
  }
}
