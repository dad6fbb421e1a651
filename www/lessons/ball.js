// A ball on a spring over a table, beside its pair (force, gap). The numbers are the solver's.
/** @import { App } from "../types.js" */
import { solve } from "../../pkg/ncp_explorer.js";
import { element, part, setText, svgElement } from "../dom.js";
import { ballAt } from "./parts.js";

/** In the drawing's units: a unit of height or force, the ball's radius, and the levels of the table and the corner. */
const [UNIT, RADIUS, TABLE] = [60, 26, 300];
const [BALL, CORNER] = [150, 380];
const [SPRING_LENGTH, COILS] = [110, 14];

/** @param {number} x @param {number} y @param {string} words @param {string} [kind] */
const label = (x, y, words, kind = "") =>
  svgElement("text", { x, y, class: kind }, words);
/** @param {string} d @param {string} kind */
const path = (d, kind) => svgElement("path", { d, class: kind });
/** @param {number} value */
const written = (value) => String(Number(value.toFixed(1)));

/** @param {number} force @param {number} gap */
function scene(force, gap) {
  const top = TABLE - UNIT * gap - 2 * RADIUS;
  // Where the table takes some of the weight, the spring is that much shorter.
  const hook = top - SPRING_LENGTH + 0.6 * UNIT * force;
  const coil = (/** @type {number} */ turn) =>
    `L${BALL + (turn % 2 ? 14 : -14)} ${hook + ((top - hook) * (turn + 0.5)) / COILS}`;
  const [across, up] = [CORNER + UNIT * force, TABLE - UNIT * gap];
  return [
    path(
      `M${BALL - 40} ${hook}h80M30 ${TABLE}h240m-25 0v110m-190 0v-110`,
      "solid",
    ),
    path(
      `M${BALL} ${hook}${Array.from({ length: COILS }, (_, turn) => coil(turn)).join("")}L${BALL} ${top}`,
      "spring",
    ),
    svgElement("circle", {
      cx: BALL,
      cy: top + RADIUS,
      r: RADIUS,
      class: "body",
    }),
    path(gap > 0 ? `M${BALL + 40} ${TABLE}h12m-6 0V${up}m-6 0h12` : "", "gap"),
    label(
      BALL + 58,
      TABLE - Math.max(0.5 * UNIT * gap - 6, 10),
      `gap ${written(gap)}`,
      "gap",
    ),
    path(
      force > 0
        ? `M${BALL} ${TABLE + 5 + 0.8 * UNIT * force}V${TABLE + 5}m-8 10l8 -10l8 10`
        : "",
      "force",
    ),
    label(BALL + 14, TABLE + 34, `force ${written(force)}`, "force"),
    path(`M${CORNER} ${TABLE - 2.6 * UNIT}V${TABLE}h${2.6 * UNIT}`, "solid"),
    label(CORNER - 16, TABLE - 2.6 * UNIT - 12, "gap", "gap"),
    label(CORNER + 2.6 * UNIT - 40, TABLE + 34, "force", "force"),
    label(CORNER + 50, TABLE - 1.3 * UNIT, "never both", "faint"),
    svgElement("circle", { cx: across, cy: up, r: 9, class: "body" }),
  ];
}

/**
 * Draws into #ball, and gives the slider that moves it.
 * @param {App} app
 */
export function mountBall({ store }) {
  const drawing = svgElement("svg", { viewBox: "0 0 580 420", role: "img" });
  const slider = element("input", {
    id: "height",
    type: "range",
    min: "-2",
    max: "2",
    step: "0.1",
  });
  const value = element("span");
  part("#ball").append(drawing);
  slider.addEventListener("input", () =>
    store.change({ problem: ballAt(slider.valueAsNumber) }, "height"),
  );
  store.watchSettings(({ problem }) => {
    const height = Number(
      "text" in problem ? /^param h = (\S+)/.exec(problem.text)?.[1] : NaN,
    );
    if (
      !Number.isFinite(height) ||
      !("text" in problem) ||
      problem.text !== ballAt(height).text
    )
      return;
    const { x, F } = solve({ problem });
    drawing.replaceChildren(...scene(x[0], F[0]));
    drawing.setAttribute(
      "aria-label",
      `The gap under the ball is ${written(F[0])}, and the force on it ${written(x[0])}.`,
    );
    slider.valueAsNumber = height;
    setText(value, written(height).replace("-", "−"));
  });
  return element(
    "div",
    { class: "slider-field" },
    element("label", { class: "heading", for: "height" }, "h"),
    slider,
    value,
  );
}
