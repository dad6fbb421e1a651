// The one rule for whether the results are of the inputs on the screen. Those that are not are marked, and cannot leave the page.
/** @import { Explorer, Lag } from "../engine/explorer.js" */
/** @import { App } from "../types.js" */
import { button, part, setText } from "../dom.js";
import { refusalsChanged, refusedFields } from "../widgets/field.js";

/** @type {Record<Lag, string>} */
const LAGS = {
  slow: "the solver is still at work",
  failed: "these results are from before the error",
  cancelled: "solving was cancelled, so these results are of earlier inputs",
};

/**
 * Empty if the results are up to date.
 * @param {Explorer} explorer
 */
export function whyOutOfDate({ lag }) {
  const [field] = refusedFields();
  if (field) return `these results are not of what is typed for ${field.name}`;
  return lag ? LAGS[lag] : "";
}

/**
 * @param {App} app
 * @param {(cause: string) => void} listener is called whenever the cause may have changed
 */
export function watchOutOfDate({ store, explorer }, listener) {
  const tell = () => listener(whyOutOfDate(explorer));
  explorer.lagChanged.on(tell);
  refusalsChanged.on(tell);
  // A field may have ceased to apply.
  explorer.told.on(tell);
  store.watchSettings(tell);
}

/** @param {App} app */
export function mountOutOfDate(app) {
  const { store, explorer } = app;
  const [workbench, mark] = [part("#workbench"), part("#out-of-date")];
  const [restore, again] = [button("#restore-fields"), button("#solve-again")];
  restore.addEventListener("click", () =>
    refusedFields().forEach((field) => field.reset()),
  );
  again.addEventListener("click", () => explorer.resume());
  watchOutOfDate(app, (cause) => {
    const { shown, lag } = explorer;
    if (!cause && !workbench.classList.contains("stale")) return;
    workbench.classList.toggle("stale", cause !== "");
    workbench.classList.toggle(
      "other-problem",
      cause !== "" && shown?.scenario.problem !== store.scenario.problem,
    );
    restore.hidden = refusedFields().length === 0;
    mark.classList.toggle(
      "of-field",
      refusedFields().some((field) => field.isIn(part("#bar"))),
    );
    again.hidden = lag !== "cancelled";
    mark.hidden = !cause || (!shown && again.hidden);
    setText(
      part("#out-of-date-text"),
      shown ? `Out of date: ${cause}.` : "Solving was cancelled.",
    );
  });
}
