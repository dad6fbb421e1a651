// Dragging q in the picture of the cones. It changes the numbers of q in the text, or failing that writes the rows anew.
/** @import { App } from "../types.js" */
/** @import { Problem } from "../../pkg/ncp_explorer.js" */
import { _withOffset } from "../../pkg/ncp_explorer.js";
import { Draft, draftOf } from "../editor/drafts.js";

const TITLE = "An LCP with q dragged";

/** @param {App} app */
export function offsetMover({ store, explorer }) {
  /** The last problem that a drag has written. Any other keeps its own draft. @type {Problem | undefined} */
  let written;
  return {
    /** @param {Float64Array} point */
    drag(point) {
      const { description, picture } = explorer.shown ?? {};
      if (!description?.lcp || !picture) return;
      const line = (
        /** @type {[string, number]} */ [row, old],
        /** @type {number} */ i,
      ) => {
        const entry = Number.isNaN(point[i]) ? old : point[i];
        return `${row} ${entry < 0 ? "-" : "+"} ${Math.abs(entry)}\n`;
      };
      const before = store.scenario.problem;
      // The picture may be of a text that has been edited since.
      if (![written, explorer.shown?.scenario.problem].includes(before)) return;
      const edited =
        "text" in before ? _withOffset(before.text, point) : undefined;
      const problem = { text: edited ?? description.lcp.map(line).join("") };
      if (written === before) draftOf(written)?.edit(problem, TITLE);
      else Draft.begin(problem, TITLE);
      written = problem;
      const start = store.scenario.start ?? description.start;
      store.change({ problem, start, cones: picture.cones, k: null }, "q");
    },
    release() {},
  };
}
