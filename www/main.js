// Starts the wasm and wires the panels to the one scenario.
import init from "../pkg/ncp_explorer.js";
import { part } from "./dom.js";
import { Engine } from "./engine/engine.js";
import { Explorer } from "./engine/explorer.js";
import { notLoaded } from "./engine/missing-part.js";
import { Pool } from "./engine/pool.js";
import { loadRuntime, whyNotStarted } from "./engine/runtime.js";
import { mountGlossary } from "./glossary/terms.js";
import { mountMethodMenus } from "./lab/method-menu.js";
import { mountEditor } from "./pages/editor.js";
import { mountLab } from "./pages/lab.js";
import { mountBasins } from "./panels/basins.js";
import { mountConvergence } from "./panels/convergence.js";
import { mountDetails } from "./panels/details.js";
import { mountExercise } from "./panels/exercise.js";
import { mountExperiment } from "./panels/experiment.js";
import { mountExport } from "./panels/export.js";
import { enableControls, endLoading, showLoaded } from "./panels/loading.js";
import { mountMasthead } from "./panels/masthead.js";
import { mountMerits } from "./panels/merits.js";
import { mountOutOfDate } from "./panels/out-of-date.js";
import { mountParameters } from "./panels/parameters.js";
import { mountPlotOptions } from "./panels/plot-options.js";
import { mountPins } from "./panels/pins.js";
import { mountProblem } from "./panels/problem.js";
import { mountPoint } from "./panels/point.js";
import { mountPrimer } from "./panels/primer.js";
import { mountRegions } from "./panels/regions.js";
import { mountRuns } from "./panels/runs.js";
import { mountSetExercise } from "./panels/set-exercise.js";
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
import { mountDialogs } from "./widgets/sight.js";

const PANELS = [
  mountMasthead,
  mountEditor,
  mountLab,
  mountParameters,
  mountExercise,
  mountSetExercise,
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
  mountMethodMenus,
  mountStart,
  mountRuns,
  mountPlotOptions,
  mountConvergence,
  mountTimeline,
  mountViews,
  mountDetails,
  mountPoint,
  mountStatus,
  mountOutOfDate,
];

/** These are loaded when they are first wanted. */
const LATER_PAGES = /** @type {const} */ ([
  { page: "lessons", title: "The lessons", mount: "mountLessons" },
  { page: "study", title: "The study", mount: "mountStudy" },
  { page: "tables", title: "The tables", mount: "mountTables" },
]);

/** The pool's workers start once the first picture has had the machine to itself. */
const WARM_UP_AFTER_MS = 400;

async function start() {
  // The words of the task can be looked up while the solver loads.
  mountGlossary();
  mountMenus();
  mountDialogs();
  mountRegions();
  const runtime = await loadRuntime(showLoaded);
  const engine = new Engine(runtime);
  engine.start();
  await init({ module_or_path: runtime.module });
  const store = new Store(await firstScenario());
  const app = {
    store,
    explorer: new Explorer(store, engine),
    pool: new Pool(runtime),
    offers: new Map(),
  };
  // The worker solves while the panels are set up; its answer cannot arrive before they are.
  app.explorer.refresh();
  endLoading();
  enableControls();
  for (const mount of PANELS) mount(app);
  followInAddress(store);
  const pending = new Set(LATER_PAGES);
  store.watchSettings(({ page, lesson }) => {
    for (const later of pending)
      if (later.page === (lesson ? "lessons" : page) && pending.delete(later))
        import("./pages/later.js").then(
          (pages) => pages[later.mount](app),
          () => notify(notLoaded(later.title)),
        );
  });
  await app.explorer.settled();
  setTimeout(() => app.pool.warmUp(), WARM_UP_AFTER_MS);
}

start().catch(async (error) => {
  const message = await whyNotStarted(error);
  endLoading();
  part("#workbench").hidden = true;
  notify(message);
});
