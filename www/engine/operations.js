// What a worker can do with a problem.
/** @import { LogEntry, Picture, Problem, ProblemFile, Start, View, _Session } from "../../pkg/ncp_explorer.js" */
/** @import { Progress, RunRequest, Scenario } from "../types.js" */
/** @import { Origin } from "../export/data-files.js" */
/** @import { Ends } from "./lifeline.js" */
import { _problemText, _readFiles } from "../../pkg/ncp_explorer.js";
import { traceCsv, traceJson } from "../export/data-files.js";
import { holds, isCut } from "./lifeline.js";
import { firstSight, loneCard } from "./lone-card.js";

export const operations = {
  /**
   * @param {_Session} session
   * @param {boolean} [withholds]
   */
  describe: (session, withholds) => session.describe(withholds),

  /**
   * @param {_Session} session
   * @param {{ runs: RunRequest[], view: View, startAt: Float64Array | null, lifeline: Ends, cancelledFrom?: number }} request
   * `startAt` moves the start within the last picture's plane. Runs from the place `cancelledFrom` on stop at once.
   * @param {(progress: Progress) => void} report
   * @returns {{ picture: Picture, start: number[] | null }}
   */
  picture(session, { runs, view, startAt, lifeline, cancelledFrom }, report) {
    let isCancelled = false;
    /** @type {(run: number, iteration: number, residual: string, entry: LogEntry | null) => boolean} */
    const onProgress = (run, iteration, residual, entry) => {
      isCancelled ||= run >= (cancelledFrom ?? Infinity) || isCut(lifeline);
      report({ run, iteration, residual, isCancelled, entry });
      return !isCancelled;
    };
    const start = startAt && session.startAt(startAt[0], startAt[1]);
    session.solve(
      runs.map((run) =>
        start && run.role !== "pinned" ? { ...run, start } : run,
      ),
      onProgress,
      !holds(lifeline),
    );
    return { picture: session.picture(view), start };
  },

  /** @param {_Session} session */
  refine: (session) => session.refine(),

  loneCard,
  firstSight,

  /** @param {_Session} session */
  legend: (session) => session.legend(),

  /**
   * @param {_Session} session
   * @param {{ run: RunRequest, sheet: Uint8Array, size: number, first: number, count: number }} request
   */
  basinRows: (session, { run, sheet, size, first, count }) =>
    session.basinRows(run, sheet, size, first, count),

  /**
   * @param {_Session} session
   * @param {{ run: RunRequest, experiment: Scenario["experiment"] }} request
   */
  failures: (session, { run, experiment }) => session.failures(run, experiment),

  /**
   * @param {_Session} session
   * @param {{ parameter: string, range: [number, number] }} request
   * @param {(progress: Partial<Progress>) => void} report
   */
  sweep: (session, { parameter, range }, report) =>
    session.sweep(
      parameter,
      range[0],
      range[1],
      (/** @type {number} */ share) => report({ share }),
    ),

  /**
   * @param {_Session} _
   * @param {ProblemFile[]} files
   */
  readFiles: (_, files) => _readFiles(files),

  /**
   * @param {_Session} _
   * @param {Problem} problem
   */
  problemText: (_, problem) => _problemText(problem),

  /**
   * Some of the `total` runs of a study.
   * @param {_Session} session
   * @param {{ runs: object[], total: number }} request
   */
  measure: (session, { runs, total }) =>
    runs.map((run) => session.measure(run, total)),

  /**
   * Throws unless the problem can be read, and each start fits it.
   * @param {_Session} session
   * @param {Start[]} starts
   */
  spelledOut: (session, starts) =>
    starts.map((start) => session.spelledOut(start)),

  /**
   * @param {_Session} session
   * @param {[number, number, number]} target with its reach
   */
  snapped: (session, target) => session.snapped(...target),

  /**
   * Of the runs in the last picture, as is the next.
   * @param {_Session} session
   * @param {Origin} origin
   */
  traceCsv: (session, origin) =>
    traceCsv(session.names(), session.traces(), origin),

  /**
   * @param {_Session} session
   * @param {{ title: string, problem: Problem, settings: RunRequest[] }} origin
   */
  traceJson: (session, { title, problem, settings }) =>
    traceJson({
      title,
      problem,
      names: session.names(),
      runs: session
        .traces()
        .map((run, index) => ({ settings: settings[index], ...run })),
    }),
};
