// Starts the wasm and wires the panels to the one scenario.
import init from "../pkg/ncp_explorer.js";
import { messageOf, part } from "./dom.js";
import { Explorer } from "./engine/explorer.js";
import { compileWasm } from "./engine/platform.js";
import { mountConvergence } from "./panels/convergence.js";
import { mountDetails } from "./panels/details.js";
import { mountProblem } from "./panels/problem.js";
import { mountRuns } from "./panels/runs.js";
import { mountSettings } from "./panels/settings.js";
import { mountStart } from "./panels/start.js";
import { mountStatus } from "./panels/status.js";
import { mountTimeline } from "./panels/timeline.js";
import { OPENING } from "./state/scenario.js";
import { Store } from "./state/store.js";
import { notify } from "./widgets/notice.js";

const PANELS = [
  mountProblem,
  mountSettings,
  mountStart,
  mountRuns,
  mountConvergence,
  mountTimeline,
  mountDetails,
  mountStatus,
];

async function start() {
  const module = await compileWasm();
  await init({ module_or_path: module });
  const store = new Store(OPENING);
  const app = { store, explorer: new Explorer(store, module) };
  for (const mount of PANELS) mount(app);
  app.explorer.refresh();
}

start().catch((error) => {
  const isUnsupported = typeof WebAssembly === "undefined" || error instanceof WebAssembly.CompileError;
  part("#workbench").hidden = true;
  notify(
    isUnsupported
      ? "This browser cannot run the explorer's WebAssembly. Use Chrome or Edge 111, Firefox 114, Safari 16.4 or later, with WebAssembly turned on."
      : `The explorer could not start: ${messageOf(error)}.`,
  );
});
