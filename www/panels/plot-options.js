// What the maps show, and from where.
/** @import { Shading, Subject } from "../../pkg/ncp_explorer.js" */
/** @import { App, Shown } from "../types.js" */
import { button, part, select, setChoices } from "../dom.js";
import { setExplained } from "../glossary/terms.js";
import { toggleTilt, zoom } from "../widgets/gestures.js";
import { plots } from "../widgets/plot.js";

const CLIMBING =
  "A run lies above its valley's floor, and can seem to climb, until its hidden variables have settled. A slice holds those where they are.";
const [BEST_FIT, MEMBRANE] = ["best", "membrane"];

/** @param {App} app */
function mountAxes({ store, explorer }) {
  [select("#across"), select("#up")].forEach((menu, axis) =>
    menu.addEventListener("change", () => {
      if (menu.value === BEST_FIT)
        return store.change({ bestFit: true, window: null });
      if (menu.value === MEMBRANE)
        return store.change({ axes: null, bestFit: false, window: null });
      const old = explorer.shown?.picture.axes ?? [0, 1];
      const chosen = Number(menu.value);
      // Choosing the other axis's variable swaps the two.
      const other = old[1 - axis] === chosen ? old[axis] : old[1 - axis];
      store.change({
        axes: axis === 0 ? [chosen, other] : [other, chosen],
        bestFit: false,
        window: null,
      });
    }),
  );
}

/** @param {Shown} shown */
function show({ description, picture }) {
  const { subject, shading, axes, isTilted, showsMembrane } = picture;
  part("#map-options").hidden = !picture.keepsMaps && !picture.sheet;
  part("#subject-field").hidden = !subject;
  select("#subject").value = subject ?? "";
  part("#shading-field").hidden = !shading || !picture.keepsMaps;
  select("#shading").value = shading ?? "";
  part("#climbing").hidden = part("#shading-field").hidden;
  part("#zoom").hidden = showsMembrane;
  part("#tilt").hidden = isTilted === null || !picture.keepsMaps;
  part("#tilt").setAttribute("aria-pressed", String(isTilted === true));

  const hasAxes = description.n > 2 && subject !== "problem";
  part("#across-field").hidden = !hasAxes;
  part("#up-field").hidden = !hasAxes || !axes || showsMembrane;
  const variables = description.labels.map((label, at) => [String(at), label]);
  const planes = [
    ...(description.grid ? [[MEMBRANE, "the membrane"]] : []),
    [BEST_FIT, "best-fitting plane"],
  ];
  const across = showsMembrane ? MEMBRANE : String(axes?.[0] ?? BEST_FIT);
  setChoices(select("#across"), [...planes, ...variables], across);
  setChoices(select("#up"), variables, String(axes?.[1]));
}

/** @param {App} app */
export function mountPlotOptions(app) {
  const { store, explorer } = app;
  mountAxes(app);
  setExplained(part("#climbing"), CLIMBING);
  select("#subject").addEventListener("change", () => {
    const subject = /** @type {Subject} */ (select("#subject").value);
    store.change({ subject, window: null });
  });
  select("#shading").addEventListener("change", () => {
    const shading = /** @type {Shading} */ (select("#shading").value);
    // The default axes depend on the shading, and must not turn under the user.
    const axes = store.scenario.axes ?? explorer.shown?.picture.axes ?? null;
    store.change({ shading, axes });
  });
  const zoomMaps = (/** @type {1 | -1} */ way) => {
    const map = [...plots].find(
      (plot) => plot.isVisible && plot.root.closest(".map, #basin-maps"),
    );
    if (map) zoom(map, app, way);
  };
  button("#zoom-in").addEventListener("click", () => zoomMaps(1));
  button("#zoom-out").addEventListener("click", () => zoomMaps(-1));
  button("#fit").addEventListener("click", () =>
    store.change({ window: null }),
  );
  button("#tilt").addEventListener("click", () => toggleTilt(app));
  explorer.told.on(show);
}
