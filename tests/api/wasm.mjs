// The built wasm, started in Node.
import { readFileSync } from "node:fs";
import { _Session, initSync } from "../../pkg/ncp_explorer.js";
import { runsOf } from "../../www/state/scenario.js";

initSync({
  module: readFileSync(
    new URL("../../pkg/ncp_explorer_bg.wasm", import.meta.url),
  ),
});

export * from "../../pkg/ncp_explorer.js";

/** The words and tables of the cards under the timeline, as JSON. */
export function detailsOf(scenario) {
  const session = new _Session(scenario.problem);
  session.solve(runsOf(scenario), () => {});
  const { details } = session.picture({
    ...scenario,
    hovered: null,
    hold: false,
  });
  session.free();
  return JSON.stringify(
    details.map(({ title, notes, table }) => [title, notes, table]),
  );
}
