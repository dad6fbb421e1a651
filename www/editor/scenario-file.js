// A scenario as a file. src/web/files.rs reads it back.
/** @import { Scenario } from "../types.js" */
import { VERSION } from "../state/scenario.js";
import { download } from "../widgets/download.js";
import { asStored } from "../state/exercise.js";
import { fileName } from "../export/file-name.js";
import { titleOf } from "./titles.js";

/** @param {Scenario} scenario */
export function scenarioFile(scenario) {
  const json = JSON.stringify({
    format: "ncp-explorer-scenario",
    version: VERSION,
    scenario: asStored(scenario),
  });
  const title =
    scenario.page === "study"
      ? scenario.study?.title || "study"
      : scenario.exercise?.title.trim() || titleOf(scenario.problem);
  return {
    name: fileName([title], "json"),
    file: new Blob([json, "\n"], { type: "application/json" }),
  };
}

/** @param {Scenario} scenario */
export function saveScenario(scenario) {
  const { name, file } = scenarioFile(scenario);
  download(name, file);
}
