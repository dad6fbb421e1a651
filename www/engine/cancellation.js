// Ends the runs under way at their best points: by the lifeline where that holds, and else from their logbook.
/** @import { Progress, Scenario } from "../types.js" */
import { needSameWork, runsOf } from "../state/scenario.js";
import { Lifeline } from "./lifeline.js";
import { Logbook } from "./logbook.js";

/** A cancelled run that has not answered by then is in work that cannot be stopped. */
const GRACE_MS = 2000;

/**
 * Of cancelled runs: kept as far as they came, done anyway, lost, or to be shown by another worker from their log.
 * @typedef {"kept" | "finished" | "dropped" | "logged"} Fate
 */

export class Cancellation {
  #lifeline = new Lifeline();
  #logbook = new Logbook();
  /** @type {{ scenario: Scenario, logbook: Logbook } | null} */
  #logged = null;
  /** The latest word from the runs under way. @type {Progress | null} */
  #progress = null;
  /** Is told what has become of the work since it was cancelled. @type {((fate: Fate) => void) | null} */
  #onFate = null;

  /**
   * The runs to ask a worker for, and how they can be stopped.
   * @param {Scenario} scenario
   */
  begin(scenario) {
    const [logged, runs] = [this.#logged, runsOf(scenario)];
    const lifeline = this.#lifeline.ends;
    this.#logged = null;
    if (!logged || !needSameWork(logged.scenario, scenario))
      return { runs, lifeline };
    const { logbook } = logged;
    return {
      runs: logbook.addedTo(runs),
      lifeline,
      cancelledFrom: logbook.run,
    };
  }

  /** @param {Progress} progress */
  note(progress) {
    this.#progress = progress;
    this.#logbook.note(progress);
    if (progress.isCancelled) this.#onFate?.("kept");
  }

  end() {
    [this.#progress, this.#logbook] = [null, new Logbook()];
    this.#onFate?.("finished");
  }

  /**
   * A second call does not wait for the runs.
   * @param {Scenario} scenario the one being worked on
   * @returns {Promise<Fate>}
   */
  async cancel(scenario) {
    if (!this.#progress || this.#progress.isCancelled || this.#onFate)
      return "dropped";
    if (!this.#logbook.isEmpty) {
      this.#logged = { scenario, logbook: this.#logbook };
      return "logged";
    }
    this.#lifeline.cut();
    /** @type {Fate} */
    const fate = await new Promise((resolve) => {
      this.#onFate = resolve;
      setTimeout(resolve, GRACE_MS, "dropped");
    });
    this.#onFate = null;
    return fate;
  }
}
