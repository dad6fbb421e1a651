// Runs operations away from the page. The first message is the compiled wasm.
/** @import { Problem } from "../../pkg/ncp_explorer.js" */
/** @import { Progress } from "../types.js" */
import { _Session, initSync } from "../../pkg/ncp_explorer.js";
import { operations } from "./operations.js";

const REPORT_INTERVAL_MS = 60;

/** @type {Problem} */
let problem;
/** @type {_Session | null} */
let session = null;
let reportedAt = 0;

/** @param {Partial<Progress>} progress */
function report(progress) {
  const isNews = progress.isCancelled || progress.entry;
  if (performance.now() - reportedAt < REPORT_INTERVAL_MS && !isNews) return;
  reportedAt = performance.now();
  self.postMessage({ progress });
}

self.addEventListener("message", ({ data }) => {
  if (data.module) return initSync({ module: data.module });
  try {
    if (data.problem) {
      session?.free();
      [problem, session] = [data.problem, null];
    }
    session ??= new _Session(problem);
    const operation =
      operations[/** @type {keyof typeof operations} */ (data.operation)];
    self.postMessage({ result: operation(session, data.argument, report) });
  } catch (error) {
    // Only the solver's own errors name a field. Anything else leaves the wasm in an unknown state.
    if (!(error instanceof Error && "field" in error)) throw error;
    self.postMessage({ fault: { ...error, message: error.message } });
  }
});
self.postMessage({ hasLoaded: true });
