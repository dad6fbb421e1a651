// Keeps the editor's text and the scenario's the same, and shows the text's error.
/** @import { App, Fault } from "../types.js" */
/** @import { CodeView } from "./code-view.js" */
import { _colourText } from "../../pkg/ncp_explorer.js";
import { part, setText } from "../dom.js";
import { notLoaded } from "../engine/missing-part.js";
import { OPENING } from "../state/scenario.js";
import { notify } from "../widgets/notice.js";
import { editText, keepIfRestored } from "./own-problem.js";

/** A start chosen on the page outlives an edit, unless the edit is to these. @param {string} text */
const startLines = (text) => String(text.match(/\bstart\b.*/gi));

/** @param {App} app */
export function mountTextBox({ store, explorer }) {
  /** @type {CodeView | undefined} */
  let view;
  /** The editor holds this text, or will once it has loaded. */
  let text = "";
  /** @type {{ message: string, span?: [number, number] } | undefined} */
  let error;
  const markError = () => view?.mark(error !== undefined, text, error?.span);

  /** @param {string} typed @param {boolean} replacesAll */
  const onEdit = (typed, replacesAll) => {
    const keepsStart = startLines(text) === startLines(typed);
    text = typed;
    editText(
      store,
      typed,
      {
        start: keepsStart ? store.scenario.start : null,
        pins: [],
        k: null,
        window: null,
        ...(replacesAll && { sweep: OPENING.sweep }),
      },
      replacesAll,
    );
  };
  const load = () =>
    import("./code-view.js").then(
      ({ CodeView }) => {
        view = new CodeView(
          part("#text-frame .text-box"),
          { id: "text", label: "Your formulas" },
          _colourText,
          onEdit,
        );
        view.show(text);
        markError();
      },
      () => notify(notLoaded("The editor")),
    );

  let shown = {};
  /** @type {Promise<void> | undefined} */
  let loading;
  store.watchSettings(({ problem, page }) => {
    if (page === "editor") loading ??= load();
    if (problem === shown) return;
    shown = problem;
    keepIfRestored(problem);
    part("#text-frame").hidden = !("text" in problem);
    if (!("text" in problem) || problem.text === text) return;
    [text, error] = [String(problem.text), undefined];
    view?.show(text);
  });

  /** The problem that was last read, or found fault with. */
  let judged = {};
  /** @param {Fault | null} fault */
  const showFault = (fault) => {
    judged = store.scenario.problem;
    error = fault?.field === "problem" ? fault : undefined;
    setText(part("#text-error"), error?.message ?? "");
    part("#reading").classList.toggle("outdated", error !== undefined);
    part("#find-error").hidden = !error?.span;
    markError();
  };
  explorer.failed.on(showFault);
  // A mended text may take long to solve.
  explorer.read.on(({ problem }) => {
    if (problem !== judged) showFault(null);
  });
  part("#find-error").addEventListener("click", () => view?.goToError());
}
