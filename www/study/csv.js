// Studies as CSV, with a row for each run. Numbers keep every digit.
/** @import { Case } from "./plan.js" */
/** @import { Results } from "./results.js" */
import { csvFile, csvText } from "../export/data-files.js";
import { settingsInWords } from "../export/words.js";
import { reads } from "../state/methods.js";
import { startInWords } from "./names.js";
import { printedFor } from "./paper.js";

const HEAD = [
  ...["table", "problem", "n", "start", "method", "merit", "memory"],
  ...["iterations", "solved", "paperIterations", "paperSolved"],
  ...["solver", "alpha", "verdict", "failure"],
  ...["evaluations", "jacobianEvaluations", "seconds", "settings"],
];

/** With all that it takes to make it again. @param {Case["start"]} start */
function startInFull(start) {
  if (start === null) return "";
  const isRandom = typeof start === "object" && "seed" in start;
  const source = isRandom
    ? ` of seed ${start.seed}, from ${start.low} to ${start.high}`
    : "";
  return startInWords(start, Infinity) + source;
}

/** @param {Results} results */
function rowsOf({ plan, cases, solvers, runs }) {
  const settings = solvers.map(({ run }) => csvText(settingsInWords(run)));
  return cases.flatMap((each, row) =>
    solvers.flatMap((solver, column) => {
      const [run, printed] = [runs[row][column], printedFor(each, solver)];
      if (!run) return [];
      const [{ problem, planned }, { method, merit, memory, alpha }] = [
        each,
        solver.run,
      ];
      const name =
        "builtin" in problem && !planned.name ? problem.builtin : each.title;
      const cells = [
        ...[csvText(plan.title), csvText(name), each.n ?? ""],
        csvText(startInFull(each.start)),
        ...[method, merit].map((id) => (typeof id === "string" ? id : "own")),
        reads(method, "memory") ? memory : "",
        ...[run.iterations, String(!run.failure)],
        ...(printed ? [printed.iterations, String(!printed.fails)] : ["", ""]),
        ...[csvText(solver.name), solver.hasAlpha ? alpha : ""],
        ...[run.verdict, csvText(run.failure ?? "")],
        ...[run.evaluations, run.jacobianEvaluations, run.seconds],
        row === 0 ? settings[column] : "",
      ];
      return [cells];
    }),
  );
}

/** @param {Results[]} studies */
export const studyCsv = (studies) => csvFile(HEAD, studies.flatMap(rowsOf));
