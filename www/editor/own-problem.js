// Makes a problem the user's own: shown, and kept as a draft.
/** @import { Problem } from "../../pkg/ncp_explorer.js" */
/** @import { Store } from "../state/store.js" */
/** @import { Scenario } from "../types.js" */
import { isText, pivots } from "../state/methods.js";
import { withProblem } from "../state/scenario.js";
import { Draft, draftOf } from "./drafts.js";

/**
 * Switches to a problem that is not a built-in one.
 * @param {Store} store
 * @param {Problem} problem
 */
export function openOwn(store, problem) {
  // Someone who brings a problem wants its answer; once it is theirs, their choice of method stays. So does a text.
  const { method } = store.scenario;
  const isBrought = "builtin" in store.scenario.problem && !isText(method);
  const chosen = isBrought || pivots(method) ? "auto" : method;
  store.change({
    ...withProblem(problem),
    method: chosen,
    beside: null,
    page: "editor",
    lesson: null,
  });
}

/**
 * A text that Undo or the list of versions brings back becomes its draft's newest. The one before stays as an earlier version.
 * @param {Problem} problem
 */
export function keepIfRestored(problem) {
  const draft = draftOf(problem);
  if (draft && (draft.version.problem !== problem || draft.version.isDeleted))
    draft.restore(problem);
}

/**
 * Replaces the text of the current problem.
 * @param {Store} store
 * @param {string} text
 * @param {Partial<Scenario>} [reset] what does not carry over to the new text
 * @param {boolean} [isAnother] whether it is another problem, and so another draft
 */
export function editText(store, text, reset, isAnother = false) {
  const problem = { text };
  const draft = isAnother ? undefined : draftOf(store.scenario.problem);
  if (text.trim() === "") draft?.leave();
  else if (draft) draft.edit(problem);
  else Draft.begin(problem);
  store.change({ ...reset, problem }, "text");
}
