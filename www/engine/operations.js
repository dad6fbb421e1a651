// What a worker can do with a problem.
/** @import { Picture, Problem, ProblemFile, View, _Session } from "../../pkg/ncp_explorer.js" */
/** @import { Progress, RunRequest, Scenario } from "../types.js" */
/** @import { Ends } from "./lifeline.js" */
import {
  _paperTables,
  _problemText,
  _readFiles,
} from "../../pkg/ncp_explorer.js";
import { isCut } from "./lifeline.js";
import { loneCard } from "./lone-card.js";
import { traceCsv, traceJson } from "./trace-files.js";

export const operations = {
  /** @param {_Session} session */
  describe: (session) => session.describe(),

  /**
   * @param {_Session} session
   * @param {{ runs: RunRequest[], view: View, startAt: Float64Array | null, lifeline?: Ends }} request `startAt` moves the start within the last picture's plane
   * @param {(progress: Progress) => void} report
   * @returns {{ picture: Picture, start: number[] | null }}
   */
  picture(session, { runs, view, startAt, lifeline }, report) {
    let isCancelled = false;
    /** @type {(run: number, iteration: number, residual: string) => boolean} */
    const onProgress = (run, iteration, residual) => {
      isCancelled ||= lifeline !== undefined && isCut(lifeline);
      report({ run, iteration, residual, isCancelled });
      return !isCancelled;
    };
    const start = startAt && session.startAt(startAt[0], startAt[1]);
    session.solve(
      runs.map((run) =>
        start && run.role !== "pinned" ? { ...run, start } : run,
      ),
      onProgress,
    );
    return { picture: session.picture(view), start };
  },

  /** @param {_Session} session */
  refine: (session) => session.refine(),

  loneCard,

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

  paperTables: () => _paperTables(),

  /**
   * @param {_Session} session
   * @param {{ runs: RunRequest[], format: "csv" | "json" }} request
   */
  traceFile(session, { runs, format }) {
    session.solve(runs, () => {});
    const [names, traces] = [session.names(), session.traces()];
    return format === "csv"
      ? traceCsv(names, traces)
      : traceJson(
          names,
          traces.map((run, index) => ({ settings: runs[index], ...run })),
        );
  },
};
