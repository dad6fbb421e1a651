// Carries the scenario across a reload. The address and the draft are written a moment after each change, which a reload may not leave.
/** @import { Problem } from "../../pkg/ncp_explorer.js" */

/** @typedef {{ problem: Problem, rest: object, version: number, draftId?: string }} Parting */

/** The frames of one course page share their storage. */
const key = () => `ncp-explorer-left ${location.pathname}${location.hash}`;

/** @param {Parting | null} parting */
export function leaveBehind(parting) {
  try {
    sessionStorage.removeItem(key());
    if (parting) sessionStorage.setItem(key(), JSON.stringify(parting));
  } catch {
    // The address and the draft remain.
  }
}

/** @returns {Parting | null} null unless the page has been reloaded, or come back to */
export function takeLeftBehind() {
  const [visit] = performance.getEntriesByType("navigation");
  try {
    const parting = JSON.parse(sessionStorage.getItem(key()) ?? "null");
    sessionStorage.removeItem(key());
    return visit?.toJSON().type === "navigate" ? null : parting;
  } catch {
    return null;
  }
}
