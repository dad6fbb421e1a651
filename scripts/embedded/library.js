// The npm package's entry point. The wasm is inside it, so neither Node nor a bundler has a file to find.
/* global WASM_BASE64 */
import { initSync } from "../../pkg/ncp_explorer.js";

initSync({
  module: Uint8Array.from(atob(WASM_BASE64), (byte) => byte.charCodeAt(0)),
});

export {
  catalog,
  inspect,
  readProblem,
  shelf,
  solve,
  solveAll,
  solveMany,
  study,
  sweep,
} from "../../pkg/ncp_explorer.js";
// For the command line, and no part of the interface.
export { runStudyFile as _runStudyFile } from "../../www/study/terminal.js";
