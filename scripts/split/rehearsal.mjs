// The first moments of a visit. All that runs here goes into the primary. trace.mjs starts this as a thread.
/** @import { Scenario } from "../../www/types.js" */
import { parentPort, workerData } from "node:worker_threads";
import { _Session, initSync } from "../../pkg/ncp_explorer.js";
import { operations } from "../../www/engine/operations.js";
import { allMerits } from "../../www/state/lists.js";
import { OPENING, runsOf } from "../../www/state/scenario.js";

/** Places in the opening plane from which the runs end in different ways. */
const DRAGGED_TO = [
  [1, 1],
  [0, 0],
  [-3, 8],
  [14, -2],
  [6, 6],
];

/**
 * Asks for pictures as the page's Explorer does, until the landscape is finished. Then drags the start.
 * @param {Scenario} scenario
 */
function explore(scenario) {
  const session = new _Session(scenario.problem);
  /** @param {{ hovered?: number, startAt?: Float64Array }} [pointer] */
  const draw = ({ hovered, startAt } = {}) => {
    const view = {
      ...scenario,
      isExercise: false,
      hovered: hovered ?? null,
      hold: startAt !== undefined,
    };
    return operations.picture(
      session,
      { runs: runsOf(scenario), view, startAt: startAt ?? null },
      () => {},
    ).picture;
  };
  operations.describe(session);
  for (let picture = draw(); picture.isCoarse;)
    if (operations.refine(session)) picture = draw();
  draw({ hovered: 1 });
  for (const point of DRAGGED_TO) draw({ startAt: Float64Array.from(point) });
  session.free();
}

const exports = initSync({ module: workerData });
explore(OPENING);
// A merit function is called from the innermost loops, where a stub would be felt.
explore({ ...OPENING, merits: allMerits().map(({ id }) => id) });

const globals = Object.entries(exports).filter(
  ([, value]) => value instanceof WebAssembly.Global,
);
parentPort?.postMessage(
  Object.fromEntries(globals.map(([name, { value }]) => [name, value])),
);
