// Spreads many small jobs over a worker for each core.
/** @import { Problem } from "../../pkg/ncp_explorer.js" */
/** @import { Progress, Runtime } from "../types.js" */
/** @import { operations } from "./operations.js" */
import { OPENING, liveRuns } from "../state/scenario.js";
import { Engine, STOPPED } from "./engine.js";

const MOST_WORKERS = 16;
/** A cancelled job may finish within this time, which is cheaper than a new worker. */
const GRACE_MS = 120;

export class Pool {
  /** @type {Engine[]} */
  #idle;
  /** @type {((engine: Engine) => Promise<void>)[]} */
  #waiting = [];

  /** @param {Runtime} runtime */
  constructor(runtime) {
    this.#idle = Array.from(
      { length: Math.min(navigator.hardwareConcurrency || 2, MOST_WORKERS) },
      () => new Engine(runtime),
    );
  }

  /** Starts the workers ahead of their first job, on a small problem that gets their code compiled. */
  warmUp() {
    const request = {
      run: liveRuns(OPENING)[0],
      experiment: OPENING.experiment,
    };
    for (const engine of this.#idle)
      engine.call(OPENING.problem, "failures", request).catch(() => {});
  }

  /**
   * Rejects with STOPPED once `signal` is aborted, so a stale result never arrives.
   * @template {keyof typeof operations} Name
   * @param {AbortSignal} signal
   * @param {Problem} problem
   * @param {Name} operation
   * @param {Parameters<(typeof operations)[Name]>[1]} [argument]
   * @param {(progress: Partial<Progress>) => void} [report]
   * @returns {Promise<ReturnType<(typeof operations)[Name]>>}
   */
  call(signal, problem, operation, argument, report) {
    return new Promise((resolve, reject) => {
      this.#waiting.push(async (engine) => {
        if (signal.aborted) return reject(STOPPED);
        let timer = 0;
        const stopSoon = () =>
          (timer = window.setTimeout(() => engine.stop(), GRACE_MS));
        signal.addEventListener("abort", stopSoon);
        await engine
          .call(
            problem,
            operation,
            argument,
            (progress) => signal.aborted || report?.(progress),
          )
          .then(
            (result) => (signal.aborted ? reject(STOPPED) : resolve(result)),
            reject,
          );
        signal.removeEventListener("abort", stopSoon);
        clearTimeout(timer);
      });
      void this.#drain();
    });
  }

  async #drain() {
    const engine = this.#idle.pop();
    if (!engine) return;
    for (let job; (job = this.#waiting.shift());) await job(engine);
    this.#idle.push(engine);
  }
}
