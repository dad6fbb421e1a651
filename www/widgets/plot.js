// Shows a figure, sharp at any size and pixel density: its ground on one canvas, and what moves on another above it.
/** @import { Explorer } from "../engine/explorer.js" */
/** @import { Plotted } from "../types.js" */
import { _Surface } from "../../pkg/ncp_explorer.js";
import { element } from "../dom.js";
import { Signal } from "../state/signal.js";

const darkScheme = matchMedia("(prefers-color-scheme: dark)");
/** @type {Set<Plot>} */
export const plots = new Set();

/** @param {number} zoom */
function theme(zoom) {
  const isPresenting =
    document.documentElement.classList.contains("presenting");
  return {
    dark: darkScheme.matches,
    zoom: isPresenting ? 1.3 * zoom : zoom,
  };
}

/** @param {Uint8Array} a @param {Uint8Array} b */
function areEqual(a, b) {
  if (a.length !== b.length) return false;
  // From the end, where what moves is stored.
  for (let index = a.length - 1; index >= 0; index--)
    if (a[index] !== b[index]) return false;
  return true;
}

/** Those with a new figure. @type {Set<Plot>} */
const waiting = new Set();

/**
 * Setting a canvas's font brings all styles up to date. So listeners, which move things on the page, hear only after the last plot is drawn.
 * @param {Iterable<Plot>} some
 */
function drawTogether(some) {
  const visible = [...some].filter((plot) => plot.isVisible);
  for (const plot of visible) plot.paint();
  for (const plot of visible) plot.drawn.emit();
}

function drawWaiting() {
  const some = [...waiting];
  waiting.clear();
  drawTogether(some);
}

export function redrawAll() {
  drawTogether(plots);
}

function repaintAll() {
  for (const plot of plots) plot.surface.forgetGround();
  redrawAll();
}

function watchPixelDensity() {
  const onChange = () => (redrawAll(), watchPixelDensity());
  matchMedia(`(resolution: ${devicePixelRatio}dppx)`).addEventListener(
    "change",
    onChange,
    { once: true },
  );
}

darkScheme.addEventListener("change", redrawAll);
watchPixelDensity();
document.fonts.addEventListener("loadingdone", repaintAll);
// Not every browser sends that event, or loads a font that only a canvas uses.
Promise.allSettled(
  ["400", "600"].map((weight) =>
    document.fonts.load(`${weight} 1em Inter`, "xΨ₁"),
  ),
).then(repaintAll);

export class Plot {
  canvas = element("canvas", { role: "img" });
  #ground = element("canvas", { class: "ground", "aria-hidden": "true" });
  root = element("div", { class: "plot" }, this.#ground, this.canvas);
  surface = new _Surface(this.canvas, this.#ground);
  /** @type {Signal<void>} */
  drawn = new Signal();
  /** @type {Plotted} */
  card = { title: "", figure: null, description: "" };
  #size = [0, 0];
  #observer = new ResizeObserver(([{ contentRect }]) => {
    this.#size = [
      Math.floor(contentRect.width),
      Math.floor(contentRect.height),
    ];
    for (const { style } of [this.#ground, this.canvas])
      Object.assign(style, {
        width: `${this.#size[0]}px`,
        height: `${this.#size[1]}px`,
      });
    this.draw();
  });

  #zoom;

  /** @param {number} [zoom] the size of its words and strokes */
  constructor(zoom = 1) {
    this.#zoom = zoom;
    plots.add(this);
    this.#observer.observe(this.root);
  }

  get isVisible() {
    return this.card.figure !== null && this.#size[0] > 0 && this.#size[1] > 0;
  }

  /** @param {Plotted} card */
  show(card) {
    const [{ figure, description }, before] = [card, this.card.figure];
    const isSame =
      figure !== null && before !== null && areEqual(figure, before);
    this.card = card;
    if (this.root.hidden !== !figure) this.root.hidden = !figure;
    if (this.canvas.getAttribute("aria-label") !== description)
      this.canvas.setAttribute("aria-label", description);
    if (isSame) return;
    if (figure) this.surface.load(figure);
    // Drawing waits until the page's text has been written, so that styles are worked out once.
    if (waiting.size === 0) queueMicrotask(drawWaiting);
    waiting.add(this);
  }

  draw() {
    drawTogether([this]);
  }

  /** Draws without telling the listeners. */
  paint() {
    this.surface.draw(
      this.#size[0],
      this.#size[1],
      devicePixelRatio,
      theme(this.#zoom),
    );
  }

  /**
   * An event's place on the canvas, in CSS pixels.
   * @param {MouseEvent} event
   * @returns {[number, number]}
   */
  pixelOf(event) {
    const { left, top } = this.canvas.getBoundingClientRect();
    return [event.clientX - left, event.clientY - top];
  }

  /**
   * Lets a point of this plot select its iteration: by hovering for a moment, by a click for good.
   * @param {Explorer} explorer
   */
  linkIterations(explorer) {
    this.canvas.addEventListener("pointermove", (event) => {
      if (event.pointerType === "touch" || event.buttons) return;
      const iteration = this.surface.pick(...this.pixelOf(event), 10) ?? null;
      this.canvas.style.cursor = iteration === null ? "" : "pointer";
      explorer.hover(iteration);
    });
    this.canvas.addEventListener("pointerleave", () => explorer.hover(null));
    this.canvas.addEventListener("click", (event) => {
      const iteration = this.surface.pick(...this.pixelOf(event), 20);
      if (iteration !== undefined && !event.defaultPrevented)
        explorer.select(iteration);
    });
  }

  remove() {
    plots.delete(this);
    waiting.delete(this);
    this.#observer.disconnect();
    this.root.remove();
    this.surface.free();
  }
}
