// The built wasm, started in Node.
import { readFileSync } from "node:fs";
import { _Session, initSync } from "../../pkg/ncp_explorer.js";
import { viewOf } from "../../www/engine/view.js";
import { OPENING, VERSION, runsOf } from "../../www/state/scenario.js";

initSync({
  module: readFileSync(
    new URL("../../pkg/ncp_explorer_bg.wasm", import.meta.url),
  ),
});

export * from "../../pkg/ncp_explorer.js";

/** What the worker makes of a scenario. */
export function pictureOf(scenario) {
  const session = new _Session(scenario.problem);
  session.solve(runsOf(scenario), () => {});
  const picture = session.picture(viewOf(scenario));
  session.free();
  return picture;
}

/** The words and tables of the cards under the timeline, as JSON. */
export const detailsOf = (scenario) =>
  JSON.stringify(
    pictureOf(scenario).details.map(({ title, notes, summaries, table }) => [
      title,
      summaries,
      notes,
      table,
    ]),
  );

/** As the page saves it. */
export function studyFile(study) {
  const scenario = { ...OPENING, page: "study", study };
  const contents = {
    format: "ncp-explorer-scenario",
    version: VERSION,
    scenario,
  };
  return { name: "study.json", bytes: Buffer.from(JSON.stringify(contents)) };
}
