// Makes a problem the user's own: shown, and kept as a draft.
/** @import { Problem } from "../../pkg/ncp_explorer.js" */
/** @import { Store } from "../state/store.js" */
/** @import { Scenario } from "../types.js" */
import { part, setText } from "../dom.js";
import { pivots } from "../state/lists.js";
import { withProblem } from "../state/scenario.js";
import { isSuperseded, keepDraft } from "./drafts.js";

/**
 * @param {Problem} problem
 * @param {string} title
 * @param {Problem} [edited]
 */
export function keep(problem, title, edited) {
  const status = part("#draft-status");
  keepDraft(problem, title, edited).then(
    () => setText(status, "Draft kept in this browser."),
    () =>
      setText(
        status,
        "This browser does not keep the draft. Use Save to keep it as a file.",
      ),
  );
}

/**
 * Switches to a problem that is not a built-in one.
 * @param {Store} store
 * @param {Problem} problem
 */
export function openOwn(store, problem) {
  // Someone who brings a problem wants its answer; once it is theirs, their choice of method stays.
  const { method } = store.scenario;
  const chosen =
    "builtin" in store.scenario.problem || pivots(method) ? "auto" : method;
  store.change({
    ...withProblem(problem),
    method: chosen,
    beside: null,
    page: "editor",
    lesson: null,
  });
}

/** The last text that Undo brought back, since the last edit. @type {Problem | undefined} */
let restored;

/** @param {string} text */
function titleOf(text) {
  const lines = text.slice(0, 2000).split("\n");
  return (
    lines
      .map((line) => line.replace(/^[#%/\s]+/, "").trim())
      .find(Boolean)
      ?.slice(0, 40) ?? "Empty"
  );
}

/**
 * A text that Undo brings back goes into a second draft, so that neither it nor the newer one can be lost.
 * @param {Problem} problem
 */
export function keepIfRestored(problem) {
  if (!("text" in problem && isSuperseded(problem))) return;
  keep(problem, titleOf(problem.text), restored);
  restored = problem;
}

/**
 * Replaces the text of the current problem.
 * @param {Store} store
 * @param {string} text
 * @param {Partial<Scenario>} [reset] what does not carry over to the new text
 */
export function editText(store, text, reset) {
  const problem = { text };
  keep(problem, titleOf(text), store.scenario.problem);
  restored = undefined;
  store.change({ ...reset, problem }, "text");
}
