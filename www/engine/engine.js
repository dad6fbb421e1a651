// One worker, called like a function.
/** @import { Problem } from "../../pkg/ncp_explorer.js" */
/** @import { Progress, Runtime } from "../types.js" */
/** @import { operations } from "./operations.js" */
import { notLoaded } from "./missing-part.js";

/** What a call is rejected with when its worker is stopped. */
export const STOPPED = Symbol("stopped");

export class Engine {
  #runtime;
  /** @type {Worker | null} */
  #worker = null;
  /** @type {Problem | null} */
  #problem = null;
  /** @type {{ resolve: (result: any) => void, reject: (reason: unknown) => void, report?: (progress: Progress) => void }[]} */
  #calls = [];

  /** @param {Runtime} runtime */
  constructor(runtime) {
    this.#runtime = runtime;
  }

  /**
   * Calls are answered in order. Bad input rejects with a Fault.
   * @template {keyof typeof operations} Name
   * @param {Problem} problem is sent only if it is another object than last time
   * @param {Name} operation
   * @param {Parameters<(typeof operations)[Name]>[1]} [argument]
   * @param {(progress: Progress) => void} [report]
   * @returns {Promise<ReturnType<(typeof operations)[Name]>>}
   */
  call(problem, operation, argument, report) {
    this.start().postMessage({
      operation,
      argument,
      problem: problem === this.#problem ? null : problem,
    });
    this.#problem = problem;
    return new Promise((resolve, reject) =>
      this.#calls.push({ resolve, reject, report }),
    );
  }

  /**
   * Ends the worker at once, whatever it is doing. The next call starts another.
   * @param {unknown} [reason]
   */
  stop(reason = STOPPED) {
    this.#worker?.terminate();
    [this.#worker, this.#problem] = [null, null];
    for (const call of this.#calls.splice(0)) call.reject(reason);
  }

  start() {
    if (this.#worker) return this.#worker;
    const worker = (this.#worker = this.#runtime.spawn());
    let hasLoaded = false;
    worker.postMessage({ module: this.#runtime.module });
    worker.addEventListener("message", ({ data }) => {
      if (worker !== this.#worker) return;
      if (data.hasLoaded) hasLoaded = true;
      else if (data.progress) this.#calls[0]?.report?.(data.progress);
      else if (data.fault) this.#calls.shift()?.reject(data.fault);
      else this.#calls.shift()?.resolve(data.result);
    });
    worker.addEventListener("error", (event) => {
      if (worker !== this.#worker) return;
      this.stop({
        message: hasLoaded
          ? `The solver stopped unexpectedly, perhaps for lack of memory (${event.message}).`
          : notLoaded("The solver"),
      });
    });
    return worker;
  }
}
