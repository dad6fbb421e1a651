// A scenario as a file. src/web/files.rs reads it back.
/** @import { Scenario } from "../types.js" */
import { VERSION } from "../state/scenario.js";
import { download } from "../widgets/download.js";
import { asStored } from "../state/exercise.js";
import { fileName } from "../export/file-name.js";
import { titleOf } from "./titles.js";

/** @param {Scenario} scenario */
export function saveScenario(scenario) {
  const json = JSON.stringify({
    format: "ncp-explorer-scenario",
    version: VERSION,
    scenario: asStored(scenario),
  });
  const title = scenario.exercise?.title.trim() || titleOf(scenario.problem);
  download(
    fileName([title], "json"),
    new Blob([json, "\n"], { type: "application/json" }),
  );
}
