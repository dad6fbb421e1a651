// Saves any plot on the screen as PNG or SVG, and the traces as CSV or JSON.
/** @import { App, Fault, Shown } from "../types.js" */
/** @import { Plot } from "../widgets/plot.js" */
import { actionButton, button, element, find, part, select } from "../dom.js";
import { STOPPED } from "../engine/engine.js";
import { entryOf } from "../state/catalog.js";
import { methodEntry, viewTitle } from "../state/lists.js";
import {
  checkSettings,
  liveRuns,
  onlyPivots,
  runsOf,
  usesAlpha,
} from "../state/scenario.js";
import { download } from "../widgets/download.js";
import { notify } from "../widgets/notice.js";
import { plots } from "../widgets/plot.js";
import { openDialog } from "../widgets/sight.js";
import { SIZES, picture } from "./export-picture.js";
import { whyOutOfDate } from "./out-of-date.js";

/** The rows of a user's problem, and the entries of a start, that a caption spells out. */
const [SPELLED_ROWS, SPELLED_ENTRIES] = [4, 8];
const LONGEST_ROW = 60;

/** @param {Shown} shown */
function problemInWords({ scenario, description: { n, rows } }) {
  const cut = (/** @type {string} */ text) =>
    text.length > LONGEST_ROW ? `${text.slice(0, LONGEST_ROW)}…` : text;
  const spelled = rows
    .slice(0, SPELLED_ROWS)
    .map(({ variable, formula }) => `${variable} ⊥ ${cut(formula)}`);
  return `${entryOf(scenario.problem)?.title ?? spelled.join("; ") + (n > SPELLED_ROWS ? "; …" : "")}, n = ${n}`;
}

/**
 * What a reader needs to make the figure again.
 * @param {Shown} shown
 */
function captionOf(shown) {
  const { scenario, description, picture } = shown;
  const runs = liveRuns(scenario);
  const methodInWords = (/** @type {(typeof runs)[number]} */ run) => {
    const { stop, tolerance } = checkSettings(run);
    const memory = run.method === "lbfgs" ? `, m = ${run.memory}` : "";
    const name = methodEntry(run.method)?.title;
    return `${name}${memory}, until ${stop} < ${tolerance.toExponential()}`;
  };
  const start = [scenario.start ?? description.start ?? []].flat();
  const entries =
    start.slice(0, SPELLED_ENTRIES).join(", ") +
    (start.length > SPELLED_ENTRIES ? ", …" : "");
  const from =
    start.length === 1 && description.n > 1
      ? `${entries} in every variable`
      : `(${entries})`;
  const sentences = [
    problemInWords(shown),
    ...new Set(runs.map(methodInWords)),
    runs.some(({ merit }) => typeof merit === "object") &&
      `Θ has φ: ${scenario.phi.trim().replaceAll("\n", "; ")}`,
    usesAlpha(scenario) && `α = ${scenario.alpha}`,
    !onlyPivots(scenario) &&
      `Start: ${start.length > 0 ? from : "the problem's own"}`,
    picture.k < picture.last && `At iteration ${picture.k}`,
  ];
  return `${sentences.filter(Boolean).join(". ")}.`;
}

/**
 * @param {string} title
 * @param {Plot[]} shown
 * @param {string} caption
 */
function rowFor(title, shown, caption) {
  const panels = shown.flatMap(({ figure, title }) =>
    figure ? [{ figure, title }] : [],
  );
  const name = title
    .toLowerCase()
    .match(/[a-z0-9]+/g)
    ?.join("-");
  const save = async (/** @type {"png" | "svg"} */ format) => {
    const file = await picture(
      panels,
      caption,
      SIZES[select("#export-size").value],
      format,
    );
    if (file) download(`${name}.${format}`, file);
  };
  const buttons = /** @type {const} */ (["png", "svg"]).map((format) =>
    actionButton(format.toUpperCase(), () => save(format), {
      "aria-label": `${title} as ${format.toUpperCase()}`,
    }),
  );
  return element("li", {}, element("span", {}, title), ...buttons);
}

/** @param {Shown} shown */
function rowsFor(shown) {
  const inOrder = [...plots]
    .filter((plot) => plot.isVisible && plot.root.closest("#workbench"))
    .sort((a, b) =>
      a.root.compareDocumentPosition(b.root) & Node.DOCUMENT_POSITION_FOLLOWING
        ? -1
        : 1,
    );
  const [caption, view] = [captionOf(shown), viewTitle(shown.picture.tab)];
  const within = (/** @type {string} */ selector) =>
    inOrder.filter((plot) => plot.root.closest(selector));
  /** @type {[string, Plot[]][]} */
  const groups = [
    ["The runs, side by side", within(".map")],
    ["The valleys, side by side", within(".side-view")],
    [`${view}, side by side`, within("#detail-cards, #basin-maps")],
  ];
  return [
    ...groups
      .filter(([, group]) => group.length > 1)
      .map(([title, group]) => rowFor(title, group, caption)),
    ...inOrder.map((plot) =>
      rowFor(
        plot.root.closest("#details") ? `${view}: ${plot.title}` : plot.title,
        [plot],
        caption,
      ),
    ),
  ];
}

/** @param {App} app */
export function mountExport({ explorer }) {
  const dialog = find("#export-dialog", HTMLDialogElement);
  button("#export").addEventListener("click", () => {
    const cause = whyOutOfDate(explorer);
    part("#export-plots").replaceChildren(
      ...(explorer.shown && !cause ? rowsFor(explorer.shown) : []),
    );
    part("#export-csv").parentElement?.toggleAttribute("hidden", cause !== "");
    openDialog(dialog);
  });
  for (const format of /** @type {const} */ (["csv", "json"])) {
    button(`#export-${format}`).addEventListener("click", async () => {
      if (!explorer.shown) return;
      const { scenario } = explorer.shown;
      try {
        download(
          `trace.${format}`,
          await explorer.engine.call(scenario.problem, "traceFile", {
            runs: runsOf(scenario),
            format,
          }),
        );
      } catch (fault) {
        dialog.close();
        if (fault !== STOPPED) notify(/** @type {Fault} */ (fault).message);
      }
    });
  }
}
