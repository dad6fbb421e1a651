// One card per run: its verdict, and its path over the landscape.
/** @import { Description, RunCard, Shading } from "../../pkg/ncp_explorer.js" */
/** @import { App, Shown } from "../types.js" */
import {
  button,
  element,
  find,
  keepCount,
  part,
  rebuild,
  select,
  setChoices,
  setText,
} from "../dom.js";
import { editText } from "../editor/own-problem.js";
import { setExplained } from "../glossary/terms.js";
import { addHandle, addPanAndZoom } from "../widgets/gestures.js";
import { Plot } from "../widgets/plot.js";

/** For a point that is not the answer. A solved one is then a KKT point, but not the optimum. */
const MARKS = {
  solved: "!",
  approximate: "!",
  stationary: "✕",
  infeasible: "∅",
  unfinished: "!",
};
const SHOWN_AT_A_GLANCE = 4;
const [BEST_FIT, MEMBRANE] = ["best", "membrane"];

class RunView {
  plot = new Plot();
  /** @type {number[] | null} */
  #betterStart = null;
  /** What the shading is of. */
  #quantity = "";
  /** @type {{ key: string, description?: Description }} */
  #shown = { key: "" };
  #headline;
  #coordinates;
  #store;

  /** @param {App} app */
  constructor(app) {
    const { store, explorer } = app;
    this.#store = store;
    this.root = part(
      "section",
      document.importNode(find("#run-card", HTMLTemplateElement).content, true),
    );
    this.#headline = part(".headline", this.root);
    this.#coordinates = part(".coordinates", this.root);
    this.#coordinates.addEventListener(
      "pointerenter",
      () => (this.#coordinates.title = this.#coordinates.innerText),
    );
    part(".readings", this.root).after(this.plot.root);
    part("#convergence").before(this.root);
    this.plot.linkIterations(explorer);
    addHandle(this.plot, "Initial point", explorer);
    addPanAndZoom(this.plot, app);
    for (const tab of /** @type {const} */ (["why", "values"])) {
      button(`.${tab}`, this.root).addEventListener("click", async () => {
        store.adjust({ tab });
        part(`#tab-${tab}`).focus({ preventScroll: true });
        await explorer.settled();
        // Where the runs are stacked, this one's part may lie below the others.
        const own =
          part("#detail-cards").children[
            [...part("#plots").children].indexOf(this.root)
          ];
        for (const target of [part("#details"), own])
          target?.scrollIntoView({ block: "nearest" });
      });
    }
    button(".better", this.root).addEventListener("click", () =>
      store.change({ start: this.#betterStart, k: null, window: null }),
    );

    button(".subject", this.root).addEventListener("click", () =>
      store.change({
        subject:
          explorer.shown?.picture.subject === "problem" ? "merit" : "problem",
        window: null,
      }),
    );

    const readout = element("output", {
      class: "readout",
      "aria-hidden": "true",
    });
    this.plot.root.append(readout);
    this.plot.canvas.addEventListener("pointermove", (event) => {
      const value = this.plot.surface.valueUnder(...this.plot.pixelOf(event));
      setText(
        readout,
        value === undefined ? "" : `${this.#quantity} ≈ ${value}`,
      );
    });
    this.plot.canvas.addEventListener("pointerleave", () =>
      setText(readout, ""),
    );
    select(".shading", this.root).addEventListener("change", () => {
      // The default axes depend on the shading, and must not turn under the user.
      const axes = store.scenario.axes ?? explorer.shown?.picture.axes ?? null;
      store.change({
        shading: /** @type {Shading} */ (select(".shading", this.root).value),
        axes,
      });
    });

    this.menus = [select(".across", this.root), select(".up", this.root)];
    this.menus.forEach((menu, axis) =>
      menu.addEventListener("change", () => {
        if (menu.value === BEST_FIT)
          return store.change({ bestFit: true, window: null });
        if (menu.value === MEMBRANE)
          return store.change({ axes: null, bestFit: false, window: null });
        const [old, chosen] = [
          explorer.shown?.picture.axes ?? [0, 1],
          Number(menu.value),
        ];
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

  /**
   * @param {RunCard} run
   * @param {Shown} shown
   */
  show(run, shown) {
    const { card, headline, point, betterStart, ...rest } = run;
    const { description, picture } = shown;
    this.#betterStart = betterStart;
    setExplained(this.#headline, headline);
    setText(this.#coordinates, point);
    // During a drag, little else changes from one frame to the next.
    const { caption, shading, subject, isTilted, axes, showsMembrane } =
      picture;
    const plane = [caption, shading, subject, isTilted, axes, showsMembrane];
    const key = JSON.stringify([
      rest,
      card.title,
      card.ink,
      !betterStart,
      plane,
    ]);
    if (key !== this.#shown.key || description !== this.#shown.description) {
      this.#shown = { key, description };
      this.#showOutcome(run, description);
      this.#showPlane(run, shown);
    }
    this.plot.show(
      description.n > 2 && subject !== "problem"
        ? { ...card, title: `${card.title} (${caption})` }
        : card,
    );
  }

  /**
   * @param {RunCard} run
   * @param {Description} description
   */
  #showOutcome(
    { card, verdict, isAnswer, remark, betterStart, readings },
    { n },
  ) {
    const inside = (/** @type {string} */ selector) =>
      part(selector, this.root);
    this.root.dataset.verdict = verdict ?? "";
    inside("h2").className = `ink-${card.ink}`;
    setExplained(inside("h2"), card.title);
    setText(inside(".mark"), isAnswer ? "✓" : verdict ? MARKS[verdict] : "…");
    setExplained(inside(".reason"), remark);
    inside(".better").hidden = !betterStart;
    inside(".why").hidden = !verdict;
    inside(".values").hidden = !isAnswer || n <= SHOWN_AT_A_GLANCE;
    inside(".readings").hidden = readings.length === 0;
    rebuild(inside(".readings"), readings, (all) =>
      all.map((reading) => this.#offer(reading)),
    );
  }

  /**
   * @param {RunCard} run
   * @param {Shown} shown
   */
  #showPlane({ symbol }, { description, picture }) {
    const inside = (/** @type {string} */ selector) =>
      part(selector, this.root);
    this.#quantity = picture.shading === "lowest" ? `lowest ${symbol}` : symbol;
    setText(inside(".readout"), "");
    this.root.classList.toggle("membrane", picture.showsMembrane);
    setExplained(inside(".caption"), picture.caption);
    inside(".shading").hidden = !picture.shading;
    select(".shading", this.root).value = picture.shading ?? "";
    const showsProblem = picture.subject === "problem";
    this.root.classList.toggle("shows-problem", showsProblem);
    this.root.classList.toggle("tilted", picture.isTilted === true);
    inside(".subject").hidden = !picture.subject;
    setText(
      inside(".subject"),
      showsProblem ? "Show the merit" : "Show the problem",
    );
    inside(".tilt").hidden = picture.isTilted === null;
    inside(".tilt").setAttribute(
      "aria-pressed",
      String(picture.isTilted === true),
    );
    inside(".turning").hidden = !picture.isTilted;
    inside(".axes").hidden = description.n <= 2 || showsProblem;
    const variables = description.labels.map((label, index) => [
      String(index),
      label,
    ]);
    const planes = [
      ...(description.grid ? [[MEMBRANE, "the membrane"]] : []),
      [BEST_FIT, "best-fitting plane"],
    ];
    const across = picture.showsMembrane
      ? MEMBRANE
      : String(picture.axes?.[0] ?? BEST_FIT);
    setChoices(this.menus[0], [...planes, ...variables], across);
    setChoices(this.menus[1], variables, String(picture.axes?.[1]));
    inside(".against").hidden = !picture.axes || picture.showsMembrane;
  }

  /** @param {RunCard["readings"][number]} reading */
  #offer({ note, label, text }) {
    const offer = element(
      "button",
      { type: "button", class: "plain", "data-control": "problem" },
      label,
    );
    offer.addEventListener("click", () =>
      editText(this.#store, text, {
        start: null,
        pins: [],
        k: null,
        window: null,
      }),
    );
    return element("li", {}, `${note} `, offer);
  }

  remove() {
    this.plot.remove();
    this.root.remove();
  }
}

/** @param {App} app */
export function mountRuns(app) {
  /** @type {RunView[]} */
  const views = [];
  app.explorer.drawn.on((shown) => {
    if (views.length !== shown.picture.runs.length)
      part("#workbench").dataset.runs = String(shown.picture.runs.length);
    keepCount(views, shown.picture.runs.length, () => new RunView(app));
    shown.picture.runs.forEach((run, index) => views[index].show(run, shown));
  });
}
