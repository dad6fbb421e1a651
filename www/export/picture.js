// Puts one or more figures side by side, over a legend and a caption, as a PNG or an SVG. Always light, for slides and handouts.
import { _Surface } from "../../pkg/ncp_explorer.js";
import { element, svgElement } from "../dom.js";

/** @typedef {{ figure: Uint8Array, title: string }} Panel */
/** @typedef {{ color: string, opacity?: number, shape: keyof typeof STROKES }} Sample */
/** @typedef {{ text: string, sample?: Sample }} Entry of the legend, or else the caption */
/** @typedef {{ width: number, height: number, zoom: number, isShared?: boolean }} Size */

/** The size of a panel in CSS pixels, or of all together if it is shared. @type {Record<string, Size>} */
export const SIZES = {
  small: { width: 420, height: 340, zoom: 1 },
  page: { width: 640, height: 520, zoom: 1.15 },
  slide: { width: 1280, height: 720, zoom: 1.5, isShared: true },
};
const PIXELS_PER_POINT = 2;
const [INK, PAPER, FONT] = [
  "#535d70",
  "#ffffff",
  "Inter, system-ui, sans-serif",
];
/** A long legend makes the picture taller, once its figures are down to this share of the height. */
const LEAST_SHARE = 0.7;
/** Whatever opens an SVG may lack the font, and take one that is wider by this much. */
const WIDER_FONT = 1.16;
/** In units of the font's size. */
const [LINE_HEIGHT, SAMPLE_WIDTH, INDENT] = [1.35, 2, 2.6];
/** Where the strokes of each kind of sample begin, and how long they are, as shares of its width. */
const STROKES = {
  line: { starts: [0], length: 1 },
  area: { starts: [0], length: 1 },
  dashes: { starts: [0, 0.375, 0.75], length: 0.25 },
  dots: { starts: [0, 0.3, 0.6, 0.9], length: 0.1 },
};
/** XML has no way to write these. */
const NOT_XML = /[^\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;

/** In the PNG's own pixels, since letters that are scaled up are unevenly spaced. @param {number} em */
const fontOf = (em) => `${em * PIXELS_PER_POINT}px ${FONT}`;

/**
 * @param {string} text
 * @param {number} width
 * @param {CanvasRenderingContext2D} ruler
 */
function wrapped(text, width, ruler) {
  const fits = (/** @type {string} */ line) =>
    ruler.measureText(line.trimEnd()).width <= width * PIXELS_PER_POINT;
  const plain = text.replace(NOT_XML, "").replace(/\s+/g, " ");
  // A relation stays with its two sides.
  const words = plain.split(/(?<=[^=<] )(?![=<] )/);
  const lines = [""];
  for (const piece of words.flatMap((word) => (fits(word) ? word : [...word])))
    if (fits(lines.at(-1) + piece)) lines[lines.length - 1] += piece;
    else lines.push(piece);
  return lines.map((line) => line.trimEnd());
}

/**
 * The rectangles that a sample is made of, before the line whose baseline is at `y`.
 * @param {Sample} sample
 * @param {number} y
 * @param {number} em
 */
function barsOf({ color, opacity = 1, shape }, y, em) {
  const height = (shape === "area" ? 0.9 : 0.2) * em;
  const { starts, length } = STROKES[shape];
  return starts.map((start) => ({
    x: (1 + start * SAMPLE_WIDTH) * em,
    y: y - 0.35 * em - height / 2,
    width: length * SAMPLE_WIDTH * em,
    height,
    fill: color,
    opacity,
  }));
}

/**
 * Where everything goes.
 * @param {Entry[]} entries
 * @param {Size} size
 * @param {number} count of the panels
 * @param {CanvasRenderingContext2D} ruler
 * @param {number} stretch of the letters, for which there must be room
 */
function layOut(entries, size, count, ruler, stretch) {
  const width = size.isShared ? size.width : size.width * count;
  const em = 11 * size.zoom;
  ruler.font = fontOf(em);
  const rows = entries.flatMap(({ text, sample }) => {
    const x = (1 + (sample ? INDENT : 0)) * em;
    return wrapped(text, (width - x - em) / stretch, ruler).map(
      (text, index) => ({
        text,
        x,
        sample: index === 0 ? sample : undefined,
      }),
    );
  });
  const below = Math.ceil((LINE_HEIGHT * rows.length + 0.6) * em);
  const tall = Math.max(
    size.height - below,
    Math.round(LEAST_SHARE * size.height),
  );
  const lines = rows.map((row, index) => ({
    ...row,
    y: tall + (LINE_HEIGHT * index + 1) * em,
  }));
  return {
    width,
    height: tall + below,
    panel: { width: Math.floor(width / count), height: tall },
    em,
    lines,
    bars: lines.flatMap(({ sample, y }) =>
      sample ? barsOf(sample, y, em) : [],
    ),
  };
}

/** @typedef {ReturnType<typeof layOut>} Layout */

/**
 * @param {Panel} panel
 * @param {Layout["panel"]} size
 * @param {number} zoom
 */
function drawn({ figure, title }, { width, height }, zoom) {
  const [ground, upper] = [element("canvas"), element("canvas")];
  const surface = new _Surface(upper, ground);
  surface.load(figure);
  surface.draw(width, height, PIXELS_PER_POINT, { dark: false, zoom }, title);
  return { surface, layers: [ground, upper] };
}

/**
 * @param {HTMLCanvasElement[][]} panels the layers of each
 * @param {Layout} layout
 * @param {CanvasRenderingContext2D} context
 * @returns {Promise<Blob | null>}
 */
function asPng(panels, { width, height, panel, em, lines, bars }, context) {
  context.canvas.width = width * PIXELS_PER_POINT;
  context.canvas.height = height * PIXELS_PER_POINT;
  context.scale(PIXELS_PER_POINT, PIXELS_PER_POINT);
  context.fillStyle = PAPER;
  context.fillRect(0, 0, width, height);
  panels.forEach((layers, index) => {
    for (const layer of layers)
      context.drawImage(
        layer,
        index * panel.width,
        0,
        panel.width,
        panel.height,
      );
  });
  for (const bar of bars) {
    [context.fillStyle, context.globalAlpha] = [bar.fill, bar.opacity];
    context.fillRect(bar.x, bar.y, bar.width, bar.height);
  }
  context.resetTransform();
  Object.assign(context, { font: fontOf(em), fillStyle: INK, globalAlpha: 1 });
  for (const { text, x, y } of lines)
    context.fillText(text, x * PIXELS_PER_POINT, y * PIXELS_PER_POINT);
  return new Promise((resolve) => context.canvas.toBlob(resolve));
}

/**
 * @param {string[]} panels the markup of each
 * @param {Layout} layout
 */
function asSvg(panels, { width, height, panel, em, lines, bars }) {
  const parsed = (/** @type {string} */ markup) =>
    new DOMParser().parseFromString(
      markup.replace(NOT_XML, ""),
      "image/svg+xml",
    );
  const root = svgElement(
    "svg",
    { width, height, viewBox: `0 0 ${width} ${height}`, "font-family": FONT },
    svgElement("rect", { width: "100%", height: "100%", fill: PAPER }),
    ...panels.map((markup, index) =>
      svgElement(
        "g",
        { transform: `translate(${index * panel.width})` },
        parsed(markup).documentElement,
      ),
    ),
    svgElement(
      "g",
      { class: "legend", fill: INK, "font-size": em },
      ...bars.map((bar) => svgElement("rect", bar)),
      ...lines.map(({ text, x, y }) => svgElement("text", { x, y }, text)),
    ),
  );
  return new Blob([new XMLSerializer().serializeToString(root)], {
    type: "image/svg+xml",
  });
}

/**
 * @param {Panel[]} panels
 * @param {Entry[]} entries
 * @param {Size} size
 * @param {"png" | "svg"} format
 * @returns {Promise<Blob | null>}
 */
export async function picture(panels, entries, size, format) {
  const context = element("canvas").getContext("2d");
  if (!context) return null;
  const stretch = format === "svg" ? WIDER_FONT : 1;
  const layout = layOut(entries, size, panels.length, context, stretch);
  const drawings = panels.map((panel) => drawn(panel, layout.panel, size.zoom));
  const file =
    format === "png"
      ? asPng(
          drawings.map(({ layers }) => layers),
          layout,
          context,
        )
      : asSvg(
          drawings.map(({ surface }) => surface.svg()),
          layout,
        );
  for (const { surface } of drawings) surface.free();
  return file;
}
