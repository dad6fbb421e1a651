// What the page shows of a study's results: the totals, the figures, and the table a page at a time.
/** @import { App } from "../types.js" */
/** @import { Results } from "./results.js" */
import { _solverLook } from "../../pkg/ncp_explorer.js";
import { button, element, keepCount, part, rebuild, setText } from "../dom.js";
import { CardView } from "../widgets/card.js";
import { cautionInWords, counted, ruleInWords } from "./names.js";
import { COSTS } from "./plan.js";
import { amountInWords } from "./results.js";
import { Table } from "./table.js";

const ROWS_TO_A_PAGE = 50;

/** Never rounds some to none, or most to all. @param {number} solved @param {number} of */
function shareInWords(solved, of) {
  const percent = (100 * solved) / of;
  const rounded =
    percent > 99
      ? Math.floor(percent)
      : percent < 1
        ? Math.ceil(percent)
        : Math.round(percent);
  return `${rounded}% (${solved.toLocaleString("en")} of ${of.toLocaleString("en")})`;
}

/**
 * @param {ReturnType<Results["compare"]>["totals"]} totals
 * @param {Results["plan"]["cost"]} cost
 */
function totalsTable(totals, cost) {
  const head = [
    "solver",
    "solved",
    "the best on",
    `median ${COSTS[cost]}, where solved`,
    "failures",
  ];
  const rows = totals.map(
    ({ name, solved, wins, of, median, failures }, place) => {
      const { ink, shape } = _solverLook(place);
      const sample = element("i", { class: `sample ink-${ink} ${shape}` });
      const kinds = failures.map(
        ([kind, count]) => `${count.toLocaleString("en")} × ${kind}`,
      );
      const cells = [
        of > 0 ? shareInWords(solved, of) : "…",
        of > 0 ? counted(wins, "case") : "…",
        median === null ? "–" : amountInWords(median, cost),
        kinds.join("; ") || (of > 0 ? "none" : ""),
      ];
      return element(
        "tr",
        {},
        element("th", { scope: "row" }, sample, name),
        ...cells.map((text) => element("td", {}, text)),
      );
    },
  );
  const headings = head.map((text) => element("th", { scope: "col" }, text));
  return element(
    "table",
    {},
    element("thead", {}, element("tr", {}, ...headings)),
    element("tbody", {}, ...rows),
  );
}

export class Report {
  #app;
  /** @type {Results | null} */
  #results = null;
  /** @type {Table | null} */
  #table = null;
  #first = 0;
  /** @type {CardView[]} */
  #views = [];

  /** @param {App} app */
  constructor(app) {
    this.#app = app;
    button("#earlier-rows").addEventListener("click", () =>
      this.#turn(-ROWS_TO_A_PAGE),
    );
    button("#later-rows").addEventListener("click", () =>
      this.#turn(ROWS_TO_A_PAGE),
    );
  }

  /** @param {Results | null} results */
  show(results) {
    this.#results = results;
    part("#study-report").hidden = !results;
    if (!results) return;
    const { plan, cases, solvers, total } = results;
    const sizes = `${counted(cases.length, "case")} × ${counted(solvers.length, "solver")} = ${counted(total, "run")}`;
    setText(part("#study-extent"), `${sizes}. ${ruleInWords(plan.rule)}.`);
    setText(part("#study-caution"), cautionInWords(plan));
    this.#turn(this.#first < cases.length ? 0 : -this.#first);
    this.update();
  }

  /** Takes in the runs that have come since. */
  update() {
    if (!this.#results) return;
    const [{ totals, cards }, { cost }] = [
      this.#results.compare(),
      this.#results.plan,
    ];
    rebuild(part("#study-totals"), [totals, cost], () => [
      totalsTable(totals, cost),
    ]);
    keepCount(
      this.#views,
      cards.length,
      () => new CardView(part("#study-figures"), this.#app.explorer),
    );
    cards.forEach((card, place) => this.#views[place].show(card));
    this.#table?.fill();
    part("#printed-key").hidden =
      !this.#table?.root.querySelector("button span");
  }

  /** @param {number} rows */
  #turn(rows) {
    if (!this.#results) return;
    const count = this.#results.cases.length;
    this.#first += rows;
    const last = Math.min(this.#first + ROWS_TO_A_PAGE, count);
    this.#table = new Table(
      this.#app,
      this.#results,
      this.#first,
      ROWS_TO_A_PAGE,
    );
    part("#study-runs").replaceChildren(this.#table.root);
    part("#study-pages").hidden = count <= ROWS_TO_A_PAGE;
    setText(
      part("#shown-rows"),
      `${this.#first + 1} to ${last} of ${counted(count, "case")}`,
    );
    button("#earlier-rows").disabled = this.#first === 0;
    button("#later-rows").disabled = last === count;
  }
}
