// What a worker can do with a problem.
/** @import { _Session } from "../../pkg/ncp_explorer.js" */
/** @import { Description, Picture, Progress, RunRequest } from "../types.js" */

export const operations = {
  /**
   * @param {_Session} session
   * @returns {Description}
   */
  describe: (session) => session.describe(),

  /**
   * @param {_Session} session
   * @param {{ runs: RunRequest[], view: object }} request
   * @param {(progress: Progress) => void} report
   * @returns {Picture}
   */
  picture(session, { runs, view }, report) {
    /** @type {(run: number, iteration: number, residual: string) => void} */
    const onProgress = (run, iteration, residual) => report({ run, iteration, residual });
    session.solve(runs, onProgress);
    return session.picture(view);
  },

  /**
   * @param {_Session} session
   * @param {Float64Array} point
   */
  startAt: (session, [across, up]) => session.startAt(across, up),
};
