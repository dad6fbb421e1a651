// The map of starts: coarse first, then refined. A click runs that start.
/** @import { Card } from "../../pkg/ncp_explorer.js" */
/** @import { App, RunRequest, Shown } from "../types.js" */
import { _fillBasins } from "../../pkg/ncp_explorer.js";
import { keepCount, part, setText } from "../dom.js";
import { liveRuns } from "../state/scenario.js";
import { CardView } from "../widgets/card.js";
import { Job } from "../widgets/job.js";

const SIZES = [16, 64, 256];
const ROWS_PER_JOB = 4;

/** @param {App} app */
export function mountBasins({ explorer, pool }) {
  const job = new Job("Mapping the basins");
  part("#basin-maps").after(job.root);
  /** @type {CardView[]} */
  const views = [];
  /** Each live run's finest finished grid. @type {{ size: number, runs: Uint32Array }[]} */
  let grids = [];

  const makeView = () => {
    const view = new CardView(part("#basin-maps"), explorer);
    view.plot.canvas.addEventListener("click", (event) => {
      const point = view.plot.surface.pointUnder(...view.plot.pixelOf(event));
      if (!point || !explorer.shown?.description.movable) return;
      explorer.drag(point);
      explorer.release();
    });
    return view;
  };
  const held = () =>
    (explorer.shown?.description.n ?? 0) > 2
      ? ", in a slice through the marked start"
      : "";
  const paint = () => {
    const cards = explorer.shown?.picture.sheet
      ? explorer.shown.picture.details
      : [];
    keepCount(views, cards.length, makeView);
    const isModel = explorer.shown?.description.isModel ?? false;
    cards.forEach((/** @type {Card} */ card, index) => {
      const filled =
        grids[index] && card.figure
          ? _fillBasins(
              card.figure,
              grids[index].size,
              grids[index].runs,
              isModel,
            )
          : card;
      views[index].show({
        ...card,
        ...filled,
        making: `Each pixel is a start${held()}; deeper colour is more iterations`,
        notes: [{ heading: "", text: filled.description }],
      });
    });
  };

  /** @param {Shown} shown @param {Uint8Array} sheet @param {RunRequest[]} runs @returns {import("../widgets/job.js").Work} */
  const mapping =
    ({ scenario, description }, sheet, runs) =>
    async (signal, report) => {
      const rowsOf = (/** @type {number} */ size) =>
        description.n === 1 ? 1 : size;
      const total =
        runs.length *
        SIZES.reduce((cells, size) => cells + size * rowsOf(size), 0);
      let done = 0;
      /** @param {RunRequest} run @param {number} size */
      const solveGrid = async (run, size) => {
        const [cells, count] = [
          new Uint32Array(size * rowsOf(size)),
          Math.min(ROWS_PER_JOB, rowsOf(size)),
        ];
        const solveRows = async (/** @type {number} */ first) => {
          cells.set(
            await pool.call(signal, scenario.problem, "basinRows", {
              run,
              sheet,
              size,
              first,
              count,
            }),
            first * size,
          );
          report((done += count * size) / total);
        };
        await Promise.all(
          Array.from({ length: rowsOf(size) / count }, (_, index) =>
            solveRows(index * count),
          ),
        );
        return { size, runs: cells };
      };
      // The job begins before the cards are painted, so the last map's grids and sentence never show on this one.
      grids = [];
      for (const size of SIZES) {
        grids = await Promise.all(runs.map((run) => solveGrid(run, size)));
        paint();
      }
    };

  explorer.drawn.on((shown) => {
    const { sheet } = shown.picture;
    if (!sheet && views.length === 0) return;
    part("#basins").hidden = !sheet;
    if (sheet) {
      const slice =
        shown.description.n > 2
          ? " This is a slice through the current start, with the solution projected onto it."
          : "";
      setText(
        part("#basin-legend"),
        `Every pixel is a start; click one to run it.${slice}`,
      );
      const runs = liveRuns(shown.scenario).map((run) => ({
        ...run,
        start: null,
      }));
      job.ensure(
        [shown.scenario.problem, JSON.stringify(runs), sheet.join()],
        mapping(shown, sheet, runs),
      );
    } else {
      job.drop();
    }
    paint();
  });
}
