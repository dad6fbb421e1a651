// The sentence above the runs, and a card for each: its outcome, its map, and under that its valley from the side.
/** @import { Picture, RunCard } from "../../pkg/ncp_explorer.js" */
/** @import { App, Shown } from "../types.js" */
import {
  actionButton,
  button,
  element,
  find,
  keepCount,
  part,
  rebuild,
  setText,
} from "../dom.js";
import { editText } from "../editor/own-problem.js";
import { setExplained } from "../glossary/terms.js";
import { addHandle, addPanAndZoom } from "../widgets/gestures.js";
import { Plot } from "../widgets/plot.js";
import { openView } from "./views.js";

/** For a point that is not the answer. A solved one is then a KKT point, but not the optimum. */
const MARKS = {
  solved: "!",
  approximate: "!",
  stationary: "✕",
  infeasible: "∅",
  unfinished: "!",
};
const NO_FIGURE = { title: "", figure: null, description: "" };

class RunView {
  map = new Plot();
  side = new Plot();
  /** @type {number[] | null} */
  #betterStart = null;
  /** What the shading is of. */
  #quantity = "";
  #written = "";
  #app;
  #account;
  #coordinates;

  /** @param {App} app */
  constructor(app) {
    const { store, explorer } = app;
    this.#app = app;
    const template = find("#run-card", HTMLTemplateElement);
    this.root = part("section", document.importNode(template.content, true));
    this.#account = part(".steps-taken", this.root);
    this.#coordinates = part(".coordinates", this.root);
    this.map.root.classList.add("map");
    this.side.root.classList.add("side-view");
    this.side.root.dataset.control = "details";
    part(".outcome", this.root).after(this.map.root, this.side.root);
    this.root.style.setProperty(
      "--place",
      String(part("#plots").childElementCount),
    );
    part("#plots").append(this.root);
    for (const plot of [this.map, this.side]) plot.linkIterations(explorer);
    addHandle(this.map, "Initial point", explorer);
    addPanAndZoom(this.map, app);
    this.#addReadout();
    button(".why", this.root).addEventListener("click", async () => {
      await openView(app, "why");
      part("#details").focus({ preventScroll: true });
    });
    button(".better", this.root).addEventListener("click", () =>
      store.change({ start: this.#betterStart, k: null, window: null }),
    );
  }

  #addReadout() {
    const { root, canvas, surface } = this.map;
    const readout = element("output", {
      class: "readout",
      "aria-hidden": "true",
    });
    root.append(readout);
    canvas.addEventListener("pointermove", (event) => {
      const value = surface.valueUnder(...this.map.pixelOf(event));
      setText(
        readout,
        value === undefined ? "" : `${this.#quantity} ≈ ${value}`,
      );
    });
    canvas.addEventListener("pointerleave", () => setText(readout, ""));
  }

  /**
   * @param {RunCard} run
   * @param {Shown} shown
   */
  show(run, { picture }) {
    const { card, side, outcome, betterStart, symbol, ...rest } = run;
    this.#betterStart = betterStart;
    this.#quantity = picture.shading === "lowest" ? `lowest ${symbol}` : symbol;
    // During a drag, little else changes from one frame to the next.
    const words = JSON.stringify([
      [rest.verdict, rest.isAnswer, rest.remark, rest.readings],
      [card.title, card.ink, outcome.line, !betterStart],
    ]);
    if (words !== this.#written) this.#write(run);
    this.#written = words;
    this.map.show(card);
    this.side.show(side ?? NO_FIGURE);
  }

  /** @param {RunCard} run */
  tell({ outcome, point }) {
    setExplained(this.#account, outcome.detail);
    setText(this.#coordinates, point);
  }

  /** @param {RunCard} run */
  #write(run) {
    const { card, verdict, isAnswer, outcome, remark, betterStart, readings } =
      run;
    this.tell(run);
    const inside = (/** @type {string} */ selector) =>
      part(selector, this.root);
    this.root.dataset.verdict = verdict ?? "";
    this.root.setAttribute("aria-label", card.title);
    inside("h2").className = `verdict ink-${card.ink}`;
    setText(inside(".mark"), isAnswer ? "✓" : verdict ? MARKS[verdict] : "");
    setExplained(inside(".headline"), outcome.line);
    setExplained(inside(".reason"), remark);
    inside(".better").hidden = !betterStart;
    inside(".why").hidden = !verdict;
    setText(inside(".why"), isAnswer ? "Details" : "Why?");
    inside(".readings").hidden = readings.length === 0;
    rebuild(inside(".readings"), readings, (all) =>
      all.map((reading) => this.#offer(reading)),
    );
  }

  /** @param {RunCard["readings"][number]} reading */
  #offer({ note, label, text }) {
    const reset = { start: null, pins: [], k: null, window: null };
    const { store, explorer } = this.#app;
    const take = () => {
      // The offer is a whole text, which must not replace a newer one.
      if (explorer.shown?.scenario.problem === store.scenario.problem)
        editText(store, text, reset);
    };
    const offer = actionButton(label, take, {
      class: "link",
      "data-control": "problem",
    });
    return element("li", {}, `${note} `, offer);
  }

  remove() {
    this.map.remove();
    this.side.remove();
    this.root.remove();
  }
}

/**
 * Words that come and go during a drag must not move the map under the pointer.
 * @param {boolean} isHeld
 */
function holdStill(isHeld) {
  const [grid, lead] = [part("#plots"), part(".lead")];
  grid.style.gridTemplateRows = isHeld
    ? getComputedStyle(grid).gridTemplateRows
    : "";
  lead.style.height = isHeld ? getComputedStyle(lead).height : "";
}

/** @param {Picture} picture */
function showLead({ lead, keepsMaps, isTilted }) {
  const hint = isTilted ? "Drag a surface to turn it." : lead?.challenge;
  setText(part("#finding"), lead?.finding ?? "");
  setText(part("#challenge"), (keepsMaps && lead && hint) || "");
  setText(part("#context"), lead?.context ?? "");
  part("#in-brief").hidden = !lead?.context;
}

/** @param {App} app */
export function mountRuns(app) {
  const { explorer } = app;
  /** @type {RunView[]} */
  const views = [];
  const grid = part("#plots");
  let [wasDragging, finding] = [false, ""];
  explorer.drawn.on((shown) => {
    const { picture, scenario } = shown;
    const { runs, lead, isTilted } = picture;
    if (explorer.isDragging !== wasDragging) holdStill(explorer.isDragging);
    wasDragging = explorer.isDragging;
    if (views.length !== runs.length)
      part("#workbench").dataset.runs = String(runs.length);
    const hasSides =
      runs[0].side !== null && !scenario.hide.includes("details");
    grid.classList.toggle("has-sides", hasSides);
    grid.classList.toggle("tilted", isTilted === true);
    // What the runs come to must not lag behind them.
    if (lead && lead.finding !== finding) showLead(picture);
    finding = lead?.finding ?? "";
    keepCount(views, runs.length, () => new RunView(app));
    runs.forEach((run, index) => views[index].show(run, shown));
  });
  explorer.told.on(({ picture }) => {
    showLead(picture);
    picture.runs.forEach((run, index) => views[index].tell(run));
  });
}
