// Runs a saved study without the page, for `ncp-explorer study`.
/** @import { Cost, Measurement, Problem, ProblemFile } from "../../pkg/ncp_explorer.js" */
/** @import { Pool } from "../engine/pool.js" */
import { _Session, _readFiles } from "../../pkg/ncp_explorer.js";
import { operations } from "../engine/operations.js";
import { validScenario } from "../state/validation.js";
import { columnsOf } from "./columns.js";
import { studyCsv } from "./csv.js";
import { studyLatex } from "./latex.js";
import { conditionsInWords } from "./names.js";
import { Results } from "./results.js";
import { complete } from "./runner.js";

/** Does on this thread what the page's workers do. @returns {Pick<Pool, "call">} */
function poolOfOne() {
  /** @type {{ problem: Problem, session: _Session } | null} */
  let open = null;
  return {
    async call(_, problem, operation, argument) {
      if (open?.problem !== problem) {
        open?.session.free();
        open = null;
        open = { problem, session: new _Session(problem) };
      }
      const perform =
        /** @type {(session: _Session, argument: unknown) => any} */ (
          operations[operation]
        );
      return perform(open.session, argument);
    },
  };
}

/**
 * @param {ProblemFile} file
 * @param {Cost} [cost] in the place of the file's own
 */
export async function runStudyFile(file, cost) {
  const { scenario, version } = _readFiles([file]);
  const plan = scenario ? validScenario(scenario, version).study : null;
  if (!plan)
    throw new Error(
      "This file holds no study. Save one from Export, under Lab → Run a study.",
    );
  const results = new Results({ ...plan, cost: cost ?? plan.cost });
  await complete(results, poolOfOne(), new AbortController().signal);
  const columns = columnsOf(results.cases);
  const labelOf = (/** @type {Results["cases"][number]} */ each) =>
    columns.flatMap(({ title, of }) => {
      if (title === "n") return each.n ? `n = ${each.n}` : [];
      return title === "start" && each.start === null
        ? "its own start"
        : of(each);
    });
  return {
    conditions: conditionsInWords(results.plan),
    cost: results.plan.cost,
    cases: results.cases.map((each) => labelOf(each).join(", ")),
    runs: /** @type {Measurement[][]} */ (results.runs),
    // The page counts time in milliseconds.
    profile: results
      .compare()
      .profile.map((each) =>
        results.plan.cost === "seconds" && each.median
          ? { ...each, median: each.median / 1000 }
          : each,
      ),
    csv: () => studyCsv([results]),
    latex: () => studyLatex([results]),
  };
}
