// Reads files together with those that were given before them, since M and q may come one after the other.
/** @import { Problem, ProblemFile } from "../../pkg/ncp_explorer.js" */
import { STOPPED } from "../engine/engine.js";

export const PASTED = "pasted text";
const MOST_REMEMBERED = 3;

/** Two numbers read as a problem of one variable, but after a matrix they are its q. @param {Problem} problem */
const couldBeVector = (problem) => "M" in problem && problem.q.length === 1;
const hasPasted = (/** @type {ProblemFile[]} */ files) =>
  files.some(({ name }) => name === PASTED);

/** @typedef {{ files: ProblemFile[], fault?: string }} Given With what was wrong with them alone, if anything. */

export class Joiner {
  /** The latest first. @type {Given[]} */
  #given = [];

  forget() {
    this.#given = [];
  }

  /**
   * Files that made no problem alone get the first try with `fresh`.
   * @template {{ problem: Problem }} Read
   * @param {ProblemFile[]} fresh
   * @param {(files: ProblemFile[]) => Promise<Read>} read
   * @returns {Promise<Read & { files: ProblemFile[] }>}
   */
  async read(fresh, read) {
    // What is pasted replaces what was in its box.
    const earlier = this.#given.filter(
      ({ files }) => !(hasPasted(fresh) && hasPasted(files)),
    );
    const remember = (/** @type {Given} */ given) =>
      (this.#given = [given, ...earlier].slice(0, MOST_REMEMBERED));
    /** @type {Given} */
    const alone = { files: [] };
    const partners = [
      ...earlier.filter(({ fault }) => fault),
      alone,
      ...earlier.filter(({ fault }) => !fault),
    ];
    /** Why `fresh` does not fit an earlier half, and why it is no problem by itself. */
    let [misfit, ownFault] = ["", ""];
    for (const partner of partners) {
      const files = [...partner.files, ...fresh];
      try {
        const result = await read(files);
        if (partner === alone && misfit && couldBeVector(result.problem))
          continue;
        remember({ files });
        return { ...result, files };
      } catch (fault) {
        if (fault === STOPPED) throw fault;
        const { message } = /** @type {Error} */ (fault);
        if (partner === alone) ownFault = message;
        // A file whose fault stays the same is no half, but unreadable.
        else if (partner.fault && message !== partner.fault) misfit ||= message;
      }
    }
    remember({ files: fresh, fault: ownFault });
    throw new Error(misfit || ownFault);
  }
}
