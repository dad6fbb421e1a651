// Puts one or more figures side by side, over a caption, as a PNG or an SVG. Always light, for slides and handouts.
import { _Surface } from "../../pkg/ncp_explorer.js";
import { element, svgElement } from "../dom.js";

/** @typedef {{ figure: Uint8Array, title: string }} Panel */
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

/**
 * @param {string} text
 * @param {number} width
 * @param {CanvasRenderingContext2D} ruler
 */
function wrapped(text, width, ruler) {
  const lines = [""];
  for (const word of text.split(" ")) {
    const longer = `${lines.at(-1)} ${word}`.trim();
    if (ruler.measureText(longer).width <= width)
      lines[lines.length - 1] = longer;
    else lines.push(word);
  }
  return lines;
}

/**
 * @param {Panel[]} panels
 * @param {string} caption
 * @param {Size} size
 * @param {"png" | "svg"} format
 * @returns {Promise<Blob | null>}
 */
export async function picture(panels, caption, size, format) {
  const width = size.isShared ? size.width : size.width * panels.length;
  const whole = element("canvas", {
    width: `${width * PIXELS_PER_POINT}`,
    height: `${size.height * PIXELS_PER_POINT}`,
  });
  const [context, em] = [whole.getContext("2d"), 11 * size.zoom];
  if (!context) return null;
  context.scale(PIXELS_PER_POINT, PIXELS_PER_POINT);
  context.font = `${em}px ${FONT}`;
  const lines = wrapped(caption, width - 2 * em, context);
  const [each, tall] = [
    Math.floor(width / panels.length),
    Math.floor(size.height - (1.3 * lines.length + 0.6) * em),
  ];
  const baseline = (/** @type {number} */ line) => tall + (1.3 * line + 1) * em;

  context.fillStyle = PAPER;
  context.fillRect(0, 0, width, size.height);
  const drawings = panels.map(({ figure, title }, index) => {
    const [ground, upper] = [element("canvas"), element("canvas")];
    const surface = new _Surface(upper, ground);
    surface.load(figure);
    surface.draw(
      each,
      tall,
      PIXELS_PER_POINT,
      { dark: false, zoom: size.zoom },
      title,
    );
    for (const layer of [ground, upper])
      context.drawImage(layer, index * each, 0, each, tall);
    const markup = format === "svg" ? surface.svg() : "";
    surface.free();
    return markup;
  });
  if (format === "png") {
    context.fillStyle = INK;
    lines.forEach((line, index) => context.fillText(line, em, baseline(index)));
    return new Promise((resolve) => whole.toBlob(resolve));
  }
  const parsed = (/** @type {string} */ markup) =>
    new DOMParser().parseFromString(markup, "image/svg+xml");
  const root = svgElement(
    "svg",
    {
      width,
      height: size.height,
      viewBox: `0 0 ${width} ${size.height}`,
      "font-family": FONT,
    },
    svgElement("rect", { width: "100%", height: "100%", fill: PAPER }),
    ...drawings.map((markup, index) =>
      svgElement(
        "g",
        { transform: `translate(${index * each})` },
        parsed(markup).documentElement,
      ),
    ),
    ...lines.map((line, index) =>
      svgElement(
        "text",
        { x: em, y: baseline(index), fill: INK, "font-size": em },
        line,
      ),
    ),
  );
  return new Blob([new XMLSerializer().serializeToString(root)], {
    type: "image/svg+xml",
  });
}
