// Progress, errors from the solver, and announcements for screen readers.
/** @import { App } from "../types.js" */
import { button, part, setText } from "../dom.js";
import { pivots, readingOf } from "../state/methods.js";
import {
  OPENING,
  runsOf,
  showsText,
  withoutObjective,
} from "../state/scenario.js";
import { complain } from "../widgets/field.js";
import { notify } from "../widgets/notice.js";

/** Verdicts are announced once they have settled, not at every step of a drag. */
const ANNOUNCE_AFTER_MS = 400;

/** @param {App} app */
export function mountStatus({ store, explorer }) {
  explorer.working.on((progress) => {
    part("#progress").hidden = !progress;
    const { run = 0, iteration, residual } = progress ?? {};
    const count = runsOf(store.scenario).length;
    const which = count > 1 ? `Run ${run + 1} of ${count}` : "Solving";
    setText(
      part("#progress-text"),
      iteration === undefined
        ? "Working…"
        : `${which}: iteration ${iteration.toLocaleString("en")}, residual ${residual}`,
    );
  });
  button("#cancel").addEventListener("click", async () => {
    if (await explorer.cancel())
      notify(
        "Cancelled. The runs are shown as far as they came; change a setting to solve again.",
      );
  });

  let blamed = "";
  explorer.failed.on((fault) => {
    if (blamed) complain(blamed, "");
    blamed =
      fault?.field && document.getElementById(`${fault.field}-error`)
        ? fault.field
        : "";
    if (!fault) return;
    const { problem, page, start, pins, merits } = store.scenario;
    const isTyped = "text" in problem && typeof problem.text === "string";
    if (fault.field === "method" && readingOf(store.scenario.method).fault) {
      // The lab shows the error in place.
      if (showsText(store.scenario)) return;
      if (explorer.shown) complain("method", fault.message);
      else store.adjust({ page: "lab", lesson: null });
    } else if (fault.field === "merit" && merits.includes("objective")) {
      const others = pins.filter((pin) => pin.merit !== "objective");
      store.adjust({ merits: withoutObjective(merits), pins: others });
      notify(
        "The objective is no longer the merit function: that needs a model with no constraints but bounds.",
      );
    } else if (
      fault.field === "method" &&
      explorer.shown &&
      explorer.shown.scenario.problem !== problem
    ) {
      // The method was chosen for the problem before.
      const { method, beside } = store.scenario;
      const others = pins.filter((pin) => !pivots(pin.method));
      store.adjust({
        method: pivots(method) ? "auto" : method,
        beside: pivots(beside) ? null : beside,
        pins: others,
      });
      notify(
        "Lemke's method needs an affine F, and this problem has none, so it was switched off.",
      );
    } else if (
      fault.field === "start" &&
      "text" in problem &&
      (start !== null || pins.length > 0)
    ) {
      // An edit has changed the number of variables since the start was chosen.
      store.adjust({ start: null, pins: [] });
    } else if (fault.field === "problem" && isTyped) {
      // The editor shows the error in place, and the text is not lost.
      if (page === "editor") return;
      if (explorer.shown) complain("problem", fault.message);
      else store.adjust({ page: "editor", lesson: null });
    } else if (!explorer.shown && !isTyped && problem !== OPENING.problem) {
      notify(
        `This scenario cannot be shown, so here is the opening view. ${fault.message}`,
      );
      store.change(OPENING);
    } else if (blamed) {
      complain(blamed, fault.message);
      part(`#${blamed}-error`).closest("details")?.setAttribute("open", "");
    } else {
      notify(fault.message);
    }
  });

  let timer = 0;
  explorer.told.on(({ picture }) => {
    clearTimeout(timer);
    const verdicts = picture.runs
      .map(({ outcome }) => `${outcome.line} ${outcome.detail}`)
      .join(" ");
    timer = window.setTimeout(
      () => setText(part("#announcement"), verdicts),
      ANNOUNCE_AFTER_MS,
    );
  });
}
