// Saves any plot on the screen as PNG or SVG, and the traces as CSV or JSON.
/** @import { App, Fault } from "../types.js" */
/** @import { Plot } from "../widgets/plot.js" */
import { _Surface } from "../../pkg/ncp_explorer.js";
import { actionButton, button, element, find, part } from "../dom.js";
import { STOPPED } from "../engine/engine.js";
import { runsOf } from "../state/scenario.js";
import { download } from "../widgets/download.js";
import { notify } from "../widgets/notice.js";
import { plots } from "../widgets/plot.js";

const SIZE = { width: 640, height: 520, scale: 2 };

/**
 * Always light and of one size, for slides and handouts.
 * @param {Plot} plot
 * @param {string} title
 * @param {"png" | "svg"} format
 */
function savePlot({ figure }, title, format) {
  if (!figure) return;
  const canvas = element("canvas");
  const surface = new _Surface(canvas);
  surface.load(figure);
  surface.draw(SIZE.width, SIZE.height, SIZE.scale, { dark: false, zoom: 1.15 }, title);
  const name = `${title
    .toLowerCase()
    .replace(/[^a-z0-9]+/g, " ")
    .trim()
    .replaceAll(" ", "-")}.${format}`;
  if (format === "svg") download(name, new Blob([surface.svg()], { type: "image/svg+xml" }));
  else canvas.toBlob((blob) => blob && download(name, blob));
  surface.free();
}

/** @param {Plot} plot */
function rowFor(plot) {
  const view = plot.root.closest("[role=tabpanel]") && part("[role=tab][aria-selected=true]").textContent;
  const title = view ? `${view}: ${plot.title}` : plot.title;
  const save = (/** @type {"png" | "svg"} */ format) =>
    actionButton(format.toUpperCase(), () => savePlot(plot, title, format), {
      "aria-label": `${title} as ${format.toUpperCase()}`,
    });
  return element("li", {}, element("span", {}, title), save("png"), save("svg"));
}

/** @param {App} app */
export function mountExport({ explorer }) {
  const dialog = find("#export-dialog", HTMLDialogElement);
  button("#export").addEventListener("click", () => {
    const inOrder = [...plots]
      .filter((plot) => plot.isVisible)
      .sort((a, b) => (a.root.compareDocumentPosition(b.root) & Node.DOCUMENT_POSITION_FOLLOWING ? -1 : 1));
    part("#export-plots").replaceChildren(...inOrder.map(rowFor));
    dialog.showModal();
  });
  for (const format of /** @type {const} */ (["csv", "json"])) {
    button(`#export-${format}`).addEventListener("click", async () => {
      if (!explorer.shown) return;
      const { scenario } = explorer.shown;
      try {
        download(
          `trace.${format}`,
          await explorer.engine.call(scenario.problem, "traceFile", { runs: runsOf(scenario), format }),
        );
      } catch (fault) {
        dialog.close();
        if (fault !== STOPPED) notify(/** @type {Fault} */ (fault).message);
      }
    });
  }
}
