// The paper's tables beside our own counts. A cell opens its run.
/** @import { Comparison, PaperCell, PaperTable } from "../../pkg/ncp_explorer.js" */
/** @import { App } from "../types.js" */
import { actionButton, element, part, setText } from "../dom.js";
import { OPENING, mode } from "../state/scenario.js";
import { Job } from "../widgets/job.js";
import { giveFocus } from "../widgets/sight.js";

/** @param {PaperCell["computed"]} count */
const written = ({ iterations, fails }) =>
  `${fails ? "✕" : "✓"}\u00a0${iterations}`;

/**
 * @param {PaperTable} table
 * @param {App} app
 */
function build({ title, problem, method, head, rows }, { store }) {
  /** @param {PaperTable["rows"][number]} row @param {PaperCell} cell */
  const buildCell = ({ n, start }, { merit, memory, computed, printed }) => {
    const open = actionButton("", () => {
      store.change({
        ...OPENING,
        problem: n ? { builtin: problem, n } : { builtin: problem },
        method,
        merits: [merit],
        memory,
        start,
        ...mode(store.scenario),
      });
      scrollTo(0, 0);
      giveFocus(part("#problem"));
    });
    open.classList.toggle("fails", computed.fails);
    open.classList.toggle("differs", computed.fails !== printed.fails);
    // The paper's outcome is spelled out only where it is another one.
    const theirs =
      computed.fails === printed.fails ? printed.iterations : written(printed);
    open.append(
      element("b", {}, written(computed)),
      " ",
      element("span", {}, `(${theirs})`),
    );
    open.title = `Computed here: ${written(computed)}. In the paper: ${written(printed)}. Opens this run.`;
    return element("td", {}, open);
  };
  const body = rows.map((row) =>
    element(
      "tr",
      {},
      element("th", { scope: "row" }, row.label),
      ...row.cells.map((cell) => buildCell(row, cell)),
    ),
  );
  const headings = element(
    "tr",
    {},
    ...head.map((text) => element("th", { scope: "col" }, text)),
  );
  return element(
    "div",
    { class: "card" },
    element(
      "table",
      {},
      element("caption", {}, title),
      element("thead", {}, headings),
      element("tbody", {}, ...body),
    ),
  );
}

/** @type {Comparison | undefined} */
let comparison;

/**
 * The page and its export share one computation.
 * @param {App["pool"]} pool
 * @param {AbortSignal} [signal]
 */
export async function computedTables(
  pool,
  signal = new AbortController().signal,
) {
  return (comparison ??= await pool.call(
    signal,
    OPENING.problem,
    "paperTables",
  ));
}

/** @param {App} app */
export function mountTables(app) {
  const job = new Job("Computing the tables");
  part("#table-list").before(job.root);
  app.store.watchSettings(({ page }) => {
    part("#tables").hidden = page !== "tables";
    if (page !== "tables") return;
    job.ensure(["once"], async (signal) => {
      const { summary, tables } = await computedTables(app.pool, signal);
      setText(part("#tables-summary"), summary);
      part("#table-list").replaceChildren(
        ...tables.map((table) => build(table, app)),
      );
    });
  });
}
