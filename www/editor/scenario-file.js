// A scenario as a file. src/web/files.rs reads it back.
/** @import { Scenario } from "../types.js" */
import { VERSION } from "../state/scenario.js";
import { download } from "../widgets/download.js";

/** @param {Scenario} scenario */
export function saveScenario(scenario) {
  const json = JSON.stringify({
    format: "ncp-explorer-scenario",
    version: VERSION,
    scenario,
  });
  download(
    "scenario.json",
    new Blob([json, "\n"], { type: "application/json" }),
  );
}
