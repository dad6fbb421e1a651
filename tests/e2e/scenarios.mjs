// Scenarios for a test to open by link, where the way to them is not its subject.
import { withProblem } from "../../www/state/scenario.js";

/** As if chosen from the menu. */
export const builtin = (id, settings) => ({
  ...withProblem({ builtin: id }),
  ...settings,
});

/** As if typed in the editor. */
export const typed = (text, settings) => ({
  ...withProblem({ text }),
  method: "auto",
  page: "editor",
  ...settings,
});

/** The editor, ready to be typed in. */
export const BLANK = typed("F1 = x1");
