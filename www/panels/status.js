// Progress, errors from the solver, and announcements for screen readers.
/** @import { App } from "../types.js" */
import { button, part, setText } from "../dom.js";
import { pivots } from "../state/lists.js";
import { OPENING, mode, runsOf } from "../state/scenario.js";
import { complain } from "../widgets/field.js";
import { notify } from "../widgets/notice.js";

/** Verdicts are announced once they have settled, not at every step of a drag. */
const ANNOUNCE_AFTER_MS = 400;

/** @param {App} app */
export function mountStatus({ store, explorer }) {
  let [isSlow, hasFailed] = [false, false];
  const markIfStale = () => {
    const isStale = isSlow || hasFailed;
    part("#workbench").classList.toggle("stale", isStale);
    part("#workbench").classList.toggle(
      "other-problem",
      isStale && explorer.shown?.scenario.problem !== store.scenario.problem,
    );
    part("#out-of-date").hidden = !hasFailed || !explorer.shown;
  };
  explorer.working.on((progress) => {
    part("#progress").hidden = !progress;
    isSlow = progress !== null;
    markIfStale();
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
    const fate = await explorer.cancel();
    if (fate === "finished") return;
    if (fate === "kept")
      return notify(
        "Cancelled. Shown is the best point so far; change a setting to solve again.",
      );
    store.change({
      ...(explorer.shown?.scenario ?? OPENING),
      ...mode(store.scenario),
    });
    notify(
      "Cancelled. The settings are back to those of the picture; Undo tries again.",
    );
  });

  let blamed = "";
  explorer.failed.on((fault) => {
    if (!fault && !hasFailed) return;
    hasFailed = fault !== null;
    markIfStale();
    if (blamed) complain(blamed, "");
    blamed =
      fault?.field && document.getElementById(`${fault.field}-error`)
        ? fault.field
        : "";
    if (!fault) return;
    const { problem, page, start, pins } = store.scenario;
    if (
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
    } else if (
      fault.field === "problem" &&
      "text" in problem &&
      typeof problem.text === "string"
    ) {
      // The editor shows the error in place, and the text is not lost.
      if (page === "editor") return;
      if (explorer.shown) complain("problem", fault.message);
      else store.adjust({ page: "editor", lesson: null });
    } else if (!explorer.shown && problem !== OPENING.problem) {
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
