// Collects what a worker writes down of its run, where Cancel can only end that worker. Another then carries on from the log.
/** @import { LogEntry } from "../../pkg/ncp_explorer.js" */
/** @import { Progress, RunRequest } from "../types.js" */

/** The numbers in the earlier best points that are kept, to draw the path: 8 MB. */
const MOST_KEPT = 1 << 20;

export class Logbook {
  /** The place of the run under way. */
  run = 0;
  /** @type {LogEntry[]} */
  #entries = [];
  /** The entry with the best point so far. @type {LogEntry | null} */
  #leading = null;
  #kept = 0;

  get isEmpty() {
    return this.#leading === null;
  }

  /** @param {Progress} progress */
  note({ run, entry }) {
    if (!entry) return;
    if (run !== this.run)
      [this.run, this.#entries, this.#leading, this.#kept] = [run, [], null, 0];
    this.#entries.push(entry);
    if (!entry.best) return;
    if (this.#leading && this.#kept > MOST_KEPT) this.#leading.best = null;
    this.#leading = entry;
    this.#kept += entry.best[1].length;
  }

  /** @param {RunRequest[]} runs */
  addedTo(runs) {
    return runs.map((run, place) =>
      place === this.run ? { ...run, log: this.#entries } : run,
    );
  }
}
