// Changes the method: to another one, or by an edit that makes it the user's own and a draft.
/** @import { Store } from "../state/store.js" */
/** @import { AnyMethod, Scenario } from "../types.js" */
import { Draft, draftOf } from "../editor/drafts.js";
import { beginsWithComment } from "../editor/versions.js";
import { allMethods } from "../state/lists.js";
import { hasTwin, readingOf } from "../state/methods.js";
import { checkSettings } from "../state/scenario.js";

export const NEW_METHOD = `# My method
repeat
  d = -grad(x)
  t = armijo(d)
  x = x + t*d
end`;

const DEFAULT_RULE = {
  stop: null,
  tolerance: null,
  maxIterations: null,
};

/**
 * Whether its stopping rule is one that an edited text has brought along from a built-in method.
 * @param {Scenario} scenario
 */
function hasInheritedRule({ method, stop, tolerance, maxIterations }) {
  const rule = JSON.stringify({ stop, tolerance, maxIterations });
  return (
    typeof method === "object" &&
    allMethods().some(
      ({ id }) =>
        hasTwin(id) && JSON.stringify(checkSettings({ method: id })) === rule,
    )
  );
}

/**
 * @param {Scenario} scenario
 * @param {AnyMethod} method
 * @returns {Partial<Scenario>}
 */
export function withMethod(scenario, method) {
  const rule = hasInheritedRule(scenario) && DEFAULT_RULE;
  return { method, k: null, window: null, ...rule };
}

/**
 * Replaces the method's text. One that differs from the shelf's only in its sliders is no draft.
 * @param {Store} store
 * @param {string} text
 * @param {boolean} [isAnother] whether it is another method, and so another draft
 */
export function editMethod(store, text, isAnother = false) {
  const [method, before] = [{ text }, store.scenario.method];
  const draft =
    isAnother || typeof before === "string" ? undefined : draftOf(before);
  const origin = isAnother ? null : readingOf(before).shelf;
  if (text.trim() === "") draft?.leave();
  else if (draft) draft.edit(method);
  else if (!readingOf(method).shelf) {
    const begun = Draft.begin(method, undefined, true);
    if (origin && !beginsWithComment(text))
      begun.rename(`${origin.title}, changed`);
  }
  // A changed line must not also change when the run ends.
  const rule = hasTwin(before) && checkSettings(store.scenario);
  store.change({ ...rule, method, k: null }, "method text");
}
