// A card from the worker: a title, then any of a plot, notes and a table.
/** @import { Explorer } from "../engine/explorer.js" */
/** @import { Card, Table } from "../../pkg/ncp_explorer.js" */
/** @import { Plotted } from "../types.js" */
import { actionButton, element, rebuild, setText } from "../dom.js";
import { withTerms } from "../glossary/terms.js";
import { Plot } from "./plot.js";
import { giveFocus } from "./sight.js";

/** @param {Table} table */
export function buildTable({ head, rows, first, folded, marked, isProse }) {
  /** @param {number} row @param {number} column @returns {Record<string, string>} */
  const marking = (row, column) => {
    const count = Number(row === marked[0]) + Number(column === marked[1]);
    return count > 0 ? { class: count === 2 ? "pivot" : "marked" } : {};
  };
  const row = (/** @type {string[]} */ cells, /** @type {number} */ index) =>
    element(
      "tr",
      first === null ? {} : { "data-iteration": String(first + index) },
      ...cells.map((cell, column) =>
        element("td", marking(index, column), cell),
      ),
    );
  const body = rows.map(row);
  const headings = element(
    "tr",
    {},
    ...head.map((cell) => element("th", { scope: "col" }, cell)),
  );
  if (folded) {
    const [from, to] = folded;
    headings.hidden = to - from === rows.length;
    const unfold = () => {
      const box = fold.closest(".table-box");
      fold.replaceWith(...hidden);
      headings.hidden = false;
      giveFocus(box);
    };
    const opener = actionButton(
      to - from === rows.length
        ? "Show each variable with its F"
        : `Show ${to - from} more`,
      unfold,
      { class: "plain" },
    );
    const fold = element(
      "tr",
      {},
      element("td", { class: "fold", colspan: String(head.length) }, opener),
    );
    const hidden = body.splice(from, to - from, fold);
  }
  return element(
    "table",
    isProse ? { class: "prose" } : {},
    element("thead", {}, headings),
    element("tbody", {}, ...body),
  );
}

export class CardView {
  plot = new Plot();
  #words = "";
  #title = element("h2");
  #notes = element("div", { class: "notes" });
  #tableBox = element("div", {
    class: "table-box",
    tabindex: "0",
    role: "group",
  });
  #summaries = element("div", { class: "summaries" });
  root = element(
    "div",
    { class: "detail" },
    this.#title,
    this.#notes,
    this.plot.root,
    this.#summaries,
    this.#tableBox,
  );

  /**
   * @param {Element} parent
   * @param {Explorer} explorer
   */
  constructor(parent, explorer) {
    parent.append(this.root);
    this.plot.linkIterations(explorer);
    const iterationAt = (/** @type {Event} */ { target }) => {
      const iteration =
        target instanceof Element
          ? target.closest("tr")?.dataset.iteration
          : undefined;
      return iteration === undefined ? null : Number(iteration);
    };
    this.#tableBox.addEventListener(
      "pointermove",
      (event) =>
        event.pointerType !== "touch" && explorer.hover(iterationAt(event)),
    );
    this.#tableBox.addEventListener("pointerleave", () => explorer.hover(null));
    this.#tableBox.addEventListener("click", (event) => {
      const iteration = iterationAt(event);
      if (iteration !== null) explorer.select(iteration);
    });
  }

  /**
   * @param {Card & Plotted} card
   * @param {number} [iteration] the row to mark
   */
  show(card, iteration = 0) {
    this.plot.show(card);
    const words = JSON.stringify([
      card.title,
      card.ink,
      card.notes,
      card.summaries,
      card.table,
    ]);
    if (words !== this.#words) this.#write(card);
    this.#words = words;
    if (card.table && card.table.first !== null)
      this.#mark(
        Math.min(iteration, card.table.first + card.table.rows.length - 1),
      );
  }

  /** @param {Card} card */
  #write({ title, ink, notes, summaries, table }) {
    setText(this.#title, title);
    this.#title.className = `ink-${ink}`;
    this.root.dataset.ink = ink;
    this.root.classList.toggle("has-table", Boolean(table));
    const seen = new Set();
    const paragraph = (/** @type {string} */ text) =>
      element("p", {}, ...withTerms(text, seen));
    // Notes under headings are a long read, so they wait behind a summary.
    const isLong = notes.some(({ heading }) => heading);
    this.root.classList.toggle("is-folded", isLong);
    const folded = () =>
      element(
        "details",
        {},
        element("summary", {}, title),
        ...notes.flatMap(({ heading, text }) => [
          element("h3", {}, heading),
          paragraph(text),
        ]),
      );
    rebuild(this.#notes, [notes, isLong && title], () =>
      isLong ? [folded()] : notes.map(({ text }) => paragraph(text)),
    );
    const boxed = (/** @type {Table} */ summary) => {
      const name = `${title}: ${summary.head.slice(0, 3).join(", ")}`;
      return element(
        "div",
        {
          class: "summary-box",
          tabindex: "0",
          role: "group",
          "aria-label": name,
        },
        buildTable(summary),
      );
    };
    this.#summaries.hidden = summaries.length === 0;
    rebuild(this.#summaries, summaries, () => summaries.map(boxed));
    this.#tableBox.hidden = !table;
    this.#tableBox.setAttribute("aria-label", `${title}: table`);
    rebuild(this.#tableBox, table, () => (table ? [buildTable(table)] : []));
  }

  /** @param {number} iteration */
  #mark(iteration) {
    const box = this.#tableBox;
    const [old, row] = [
      box.querySelector("[aria-current]"),
      box.querySelector(`[data-iteration="${iteration}"]`),
    ];
    if (old === row) return;
    old?.removeAttribute("aria-current");
    if (!(row instanceof HTMLElement)) return;
    row.setAttribute("aria-current", "true");
    // Not bringIntoView, which would move the whole page during playback.
    const isInView =
      row.offsetTop > box.scrollTop + 2 * row.offsetHeight &&
      row.offsetTop + row.offsetHeight < box.scrollTop + box.clientHeight;
    if (!isInView && !box.matches(":hover"))
      box.scrollTop = row.offsetTop - box.clientHeight / 2;
  }

  remove() {
    this.plot.remove();
    this.root.remove();
  }
}
