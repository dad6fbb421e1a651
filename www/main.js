// Starts the wasm and wires the panels to the one scenario.
import init from "../pkg/ncp_explorer.js";
import { messageOf, part } from "./dom.js";
import { Engine } from "./engine/engine.js";
import { Explorer } from "./engine/explorer.js";
import { compileWasm } from "./engine/platform.js";
import { Pool } from "./engine/pool.js";
import { mountGlossary } from "./glossary/terms.js";
import { mountEditor } from "./pages/editor.js";
import { mountTables } from "./pages/tables.js";
import { mountBasins } from "./panels/basins.js";
import { mountConvergence } from "./panels/convergence.js";
import { mountDetails } from "./panels/details.js";
import { mountExercise } from "./panels/exercise.js";
import { mountExperiment } from "./panels/experiment.js";
import { mountExport } from "./panels/export.js";
import { enableControls, endLoading, showLoaded } from "./panels/loading.js";
import { mountMasthead } from "./panels/masthead.js";
import { mountMerits } from "./panels/merits.js";
import { mountParameters } from "./panels/parameters.js";
import { mountPlotOptions } from "./panels/plot-options.js";
import { mountPins } from "./panels/pins.js";
import { mountProblem } from "./panels/problem.js";
import { mountPrimer } from "./panels/primer.js";
import { mountRegions } from "./panels/regions.js";
import { mountRuns } from "./panels/runs.js";
import { mountSettings } from "./panels/settings.js";
import { mountShare } from "./panels/share.js";
import { mountStart } from "./panels/start.js";
import { mountStatus } from "./panels/status.js";
import { mountSweep } from "./panels/sweep.js";
import { mountTimeline } from "./panels/timeline.js";
import { mountViews } from "./panels/views.js";
import { followInAddress, firstScenario } from "./state/address.js";
import { Store } from "./state/store.js";
import { mountMenus } from "./widgets/menu.js";
import { notify } from "./widgets/notice.js";

const PANELS = [
  mountMasthead,
  mountTables,
  mountEditor,
  mountParameters,
  mountExercise,
  mountShare,
  mountExport,
  mountPins,
  mountBasins,
  mountExperiment,
  mountSweep,
  mountProblem,
  mountPrimer,
  mountMerits,
  mountSettings,
  mountStart,
  mountRuns,
  mountPlotOptions,
  mountConvergence,
  mountTimeline,
  mountViews,
  mountDetails,
  mountStatus,
];

/** The pool's workers start once the first picture has had the machine to itself. */
const WARM_UP_AFTER_MS = 400;

async function start() {
  // The words of the task can be looked up while the solver loads.
  mountGlossary();
  mountMenus();
  mountRegions();
  const module = await compileWasm(showLoaded);
  const engine = new Engine(module);
  engine.start();
  await init({ module_or_path: module });
  const store = new Store(await firstScenario());
  const app = {
    store,
    explorer: new Explorer(store, engine),
    pool: new Pool(module),
  };
  // The worker solves while the panels are set up; its answer cannot arrive before they are.
  app.explorer.refresh();
  endLoading();
  enableControls();
  for (const mount of PANELS) mount(app);
  followInAddress(store);
  // The lessons are loaded when they are first wanted.
  /** @type {Promise<void> | undefined} */
  let lessons;
  store.watchSettings(({ page, lesson }) => {
    if (page === "lessons" || lesson)
      lessons ??= import("./pages/lessons.js").then(
        ({ mountLessons }) => mountLessons(app),
        () =>
          notify(
            "The lessons could not be loaded. Check the connection, and reload the page.",
          ),
      );
  });
  await app.explorer.settled();
  setTimeout(() => app.pool.warmUp(), WARM_UP_AFTER_MS);
}

start().catch((error) => {
  const isUnsupported =
    typeof WebAssembly === "undefined" ||
    error instanceof WebAssembly.CompileError;
  endLoading();
  part("#workbench").hidden = true;
  notify(
    isUnsupported
      ? "This browser cannot run the explorer's WebAssembly. Use Chrome or Edge 111, Firefox 114, Safari 16.4 or later, with WebAssembly turned on."
      : `The explorer could not start: ${messageOf(error)}.`,
  );
});
