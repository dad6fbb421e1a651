// The table of a study, in which each cell opens its run.
/** @import { Measurement } from "../../pkg/ncp_explorer.js" */
/** @import { App, Fault } from "../types.js" */
/** @import { Case, Solver } from "./plan.js" */
/** @import { Results } from "./results.js" */
import { actionButton, element, part } from "../dom.js";
import { allDrafts, inItsDraft } from "../editor/drafts.js";
import { isText } from "../state/methods.js";
import { OPENING, mode } from "../state/scenario.js";
import { notify } from "../widgets/notice.js";
import { giveFocus } from "../widgets/sight.js";
import { columnsOf } from "./columns.js";
import { printedFor } from "./paper.js";
import { amountInWords, amountOf } from "./results.js";

/** @param {boolean} fails @param {string | number} amount */
const marked = (fails, amount) => `${fails ? "✕" : "✓"}\u00a0${amount}`;

/**
 * @param {App} app
 * @param {Case} each
 * @param {Solver} solver
 */
async function openRun({ store, pool }, { problem, start }, { run }) {
  const isRandom = typeof start === "object" && start && "seed" in start;
  const [numbers] = isRandom
    ? await pool.call(new AbortController().signal, problem, "spelledOut", [
        start,
      ])
    : [/** @type {number | number[] | null} */ (start)];
  const { merit, ...settings } = run;
  if (typeof run.method === "object")
    settings.method = inItsDraft(run.method, await allDrafts(true));
  const opened = inItsDraft(problem, await allDrafts());
  store.change({
    ...OPENING,
    ...settings,
    ...(typeof merit === "object"
      ? { merits: ["own"], ...merit }
      : { merits: [merit] }),
    ...mode(store.scenario),
    problem: opened,
    start: numbers,
    study: store.scenario.study,
    page: isText(run.method) ? "lab" : "explore",
  });
  scrollTo(0, 0);
  giveFocus(part("#problem"));
}

export class Table {
  #body = element("tbody");
  /** The cells that wait for their runs. @type {{ cell: HTMLElement, row: number, column: number }[]} */
  #waiting = [];
  #app;
  #results;

  /**
   * @param {App} app
   * @param {Results} results
   * @param {number} [first] row
   * @param {number} [count] of rows
   */
  constructor(app, results, first = 0, count = Infinity) {
    this.#app = app;
    this.#results = results;
    const { cases, solvers } = results;
    const columns = columnsOf(cases);
    /** @type {(scope: string, text: string, kind?: string) => HTMLElement} */
    const heading = (scope, text, kind = "") =>
      element("th", { scope, class: kind }, text);
    const head = element(
      "tr",
      {},
      ...columns.map(({ title }) => heading("col", title, "label")),
      ...solvers.map(({ name }) =>
        heading("col", name.replaceAll(" = ", "\u00a0=\u00a0")),
      ),
    );
    cases.slice(first, first + count).forEach((each, offset) => {
      const labels = columns.map(({ of }) => heading("row", of(each), "label"));
      const cells = solvers.map((_, column) => {
        const cell = element("td", { class: "muted" }, "…");
        this.#waiting.push({ cell, row: first + offset, column });
        return cell;
      });
      this.#body.append(element("tr", {}, ...labels, ...cells));
    });
    this.root = element(
      "table",
      { class: "runs-table" },
      element("thead", {}, head),
      this.#body,
    );
    this.fill();
  }

  /** Writes the runs that have come since. */
  fill() {
    this.#waiting = this.#waiting.filter(({ cell, row, column }) => {
      const run = this.#results.runs[row][column];
      if (run) {
        cell.className = "";
        cell.replaceChildren(this.#content(run, row, column));
      }
      return !run;
    });
  }

  /** @param {Measurement} run @param {number} row @param {number} column */
  #content(run, row, column) {
    const { cases, solvers, plan } = this.#results;
    const [each, solver, fails] = [
      cases[row],
      solvers[column],
      run.failure !== null,
    ];
    // A solver that does not apply has no run to open.
    if (run.evaluations === 0 && run.seconds === 0 && run.failure)
      return element("span", { class: "muted" }, run.failure);
    const open = actionButton("", () =>
      openRun(this.#app, each, solver).catch((/** @type {Fault} */ fault) =>
        notify(fault.message),
      ),
    );
    const ours = marked(
      fails,
      amountInWords(amountOf(run, plan.cost), plan.cost),
    );
    open.append(element("b", {}, ours));
    open.classList.toggle("fails", fails);
    open.title = "Opens this run.";
    const printed = plan.cost === "iterations" && printedFor(each, solver);
    if (printed) {
      const theirs = marked(printed.fails, printed.iterations);
      // The paper's outcome is spelled out only where it is another one.
      const differs = fails !== printed.fails;
      open.classList.toggle("differs", differs);
      open.append(
        " ",
        element("span", {}, `(${differs ? theirs : printed.iterations})`),
      );
      open.title = `Computed here: ${ours}. In the paper: ${theirs}. ${open.title}`;
    }
    if (run.failure) open.append(" ", element("small", {}, run.failure));
    return open;
  }
}
