// Direct manipulation of a landscape: dragging a point, panning, zooming and turning.
/** @import { App } from "../types.js" */
/** @import { Plot } from "./plot.js" */
import { element } from "../dom.js";

/** @type {Map<string, [number, number]>} */
const ARROWS = new Map([
  ["ArrowLeft", [-1, 0]],
  ["ArrowRight", [1, 0]],
  ["ArrowUp", [0, -1]],
  ["ArrowDown", [0, 1]],
]);
const ZOOM_STEP = 1.5;
/** The first pose of a surface and the range of its tilt, in degrees; and the degrees to a pixel of a drag. */
const [FIRST_POSE, TILTS, DEGREES] = /** @type {const} */ ([
  [30, 55],
  [5, 90],
  0.4,
]);
/** A press that moves less is a click. */
const CLICK_SLACK = 4;

/**
 * A button lies over a figure's movable point, so that it can take the focus and a finger.
 * @param {Plot} plot
 * @param {string} name
 * @param {{ drag(moved: Float64Array, whole: Float64Array): void, release(): void }} mover NaN in `moved` keeps that coordinate
 */
export function addHandle(plot, name, mover) {
  const label = `${name}: drag it, or move it with the arrow keys`;
  const handle = element("button", {
    type: "button",
    class: "handle",
    "aria-label": label,
  });
  /** Where the start is being held, which may be ahead of the picture. @type {number[] | null} */
  let held = null;
  let grip = [0, 0];
  /** An axis that no key has moved keeps its value, which a pixel would round. */
  let isMoved = [false, false];

  plot.drawn.on(() => {
    const at = plot.surface.handle();
    if (at && !handle.isConnected) plot.canvas.after(handle);
    handle.hidden = !at && !held;
    if (at) handle.style.translate = `${at[0]}px ${at[1]}px`;
  });
  const moveTo = (/** @type {number[]} */ pixel, ways = [1, 1]) => {
    held = pixel;
    isMoved = isMoved.map((was, axis) => was || ways[axis] !== 0);
    const point = plot.surface.pointUnder(pixel[0], pixel[1]);
    if (point)
      mover.drag(
        point.map((value, axis) => (isMoved[axis] ? value : NaN)),
        point,
      );
  };
  const release = () => {
    [held, isMoved] = [null, [false, false]];
    mover.release();
  };

  handle.addEventListener("pointerdown", (event) => {
    const [at, pointer] = [plot.surface.handle(), plot.pixelOf(event)];
    if (!at || event.button !== 0) return;
    grip = [at[0] - pointer[0], at[1] - pointer[1]];
    handle.setPointerCapture(event.pointerId);
  });
  handle.addEventListener("pointermove", (event) => {
    if (handle.hasPointerCapture(event.pointerId))
      moveTo(
        plot.pixelOf(event).map((position, axis) => position + grip[axis]),
      );
  });
  handle.addEventListener("keydown", (event) => {
    const [arrow, from] = [
      ARROWS.get(event.key),
      held ?? plot.surface.handle(),
    ];
    if (!arrow || !from) return;
    event.preventDefault();
    moveTo(
      arrow.map((way, axis) => from[axis] + way * (event.shiftKey ? 24 : 6)),
      arrow,
    );
  });
  for (const ending of ["lostpointercapture", "keyup", "blur"])
    handle.addEventListener(ending, release);
}

/** @param {Plot} plot */
const centreOf = ({ canvas }) => [
  canvas.clientWidth / 2,
  canvas.clientHeight / 2,
];

/**
 * Magnifies the maps about a pixel of `plot`, and then shifts them.
 * @param {Plot} plot
 * @param {App} app
 */
const mover =
  (plot, { store, explorer }) =>
  /** @param {number[]} pixel @param {number} magnification @param {number[]} [shift] */
  (pixel, magnification, shift = [0, 0]) => {
    const before = store.scenario.window ?? explorer.shown?.picture.window;
    if (!before) return;
    const window = plot.surface.moved(
      before,
      new Float64Array(pixel),
      magnification,
      new Float64Array(shift),
    );
    store.change({ window }, "window");
  };

/**
 * @param {Plot} plot
 * @param {App} app
 * @param {1 | -1} way in or out
 */
export function zoom(plot, app, way) {
  mover(plot, app)(centreOf(plot), ZOOM_STEP ** way);
}

/** @param {App} app */
export function toggleTilt({ store, explorer }) {
  const isTilted = explorer.shown?.picture.isTilted;
  store.change({ relief: isTilted ? null : [...FIRST_POSE] });
}

/**
 * @param {Plot} plot
 * @param {App} app
 */
export function addPanAndZoom(plot, app) {
  const [{ canvas }, { store, explorer }] = [plot, app];
  const centre = () => centreOf(plot);
  const move = mover(plot, app);
  const isTilted = () => Boolean(explorer.shown?.picture.isTilted);
  /** @param {number[]} shift in pixels */
  const turn = ([right, down]) => {
    const [around, tilt] = store.scenario.relief ?? FIRST_POSE;
    const tilted = Math.min(
      TILTS[1],
      Math.max(TILTS[0], tilt + DEGREES * down),
    );
    store.change(
      {
        relief: [
          Math.round(((around + DEGREES * right) * 10) % 3600) / 10,
          Math.round(10 * tilted) / 10,
        ],
      },
      "relief",
    );
  };

  canvas.tabIndex = 0;
  canvas.setAttribute(
    "aria-description",
    "Arrow keys pan, or turn a surface; plus and minus zoom, 0 fits.",
  );
  canvas.addEventListener("keydown", (event) => {
    const [arrow, zoom] = [
      ARROWS.get(event.key),
      { "+": ZOOM_STEP, "=": ZOOM_STEP, "-": 1 / ZOOM_STEP }[event.key],
    ];
    if (event.ctrlKey || event.metaKey || !(arrow || zoom || event.key === "0"))
      return;
    event.preventDefault();
    if (arrow && isTilted()) turn(arrow.map((way) => 25 * way));
    else if (arrow || zoom)
      move(
        centre(),
        zoom ?? 1,
        arrow?.map((way) => -30 * way),
      );
    else store.change({ window: null });
  });
  const onWheel = (/** @type {WheelEvent} */ event) => {
    // A wheel that merely passes over the plot goes on scrolling the page.
    if (!event.ctrlKey && !event.metaKey && document.activeElement !== canvas)
      return;
    event.preventDefault();
    move(
      isTilted() ? centre() : plot.pixelOf(event),
      ZOOM_STEP ** Math.max(-1, Math.min(1, -event.deltaY / 150)),
    );
  };
  canvas.addEventListener("wheel", onWheel, { passive: false });

  /** @type {Map<number, [number, number]>} */
  const pointers = new Map();
  let hasMoved = false;
  const grasp = () => {
    const [a, b = a] = pointers.values();
    return {
      middle: [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2],
      spread: Math.hypot(a[0] - b[0], a[1] - b[1]) || 1,
    };
  };
  canvas.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    pointers.set(event.pointerId, plot.pixelOf(event));
    canvas.setPointerCapture(event.pointerId);
    hasMoved = false;
  });
  canvas.addEventListener("pointermove", (event) => {
    const [from, to] = [pointers.get(event.pointerId), plot.pixelOf(event)];
    // One finger scrolls the page, unless it turns a surface; two move the plot.
    if (
      !from ||
      (event.pointerType === "touch" && pointers.size < 2 && !isTilted())
    )
      return;
    hasMoved ||= Math.hypot(to[0] - from[0], to[1] - from[1]) > CLICK_SLACK;
    if (!hasMoved) return;
    const before = grasp();
    pointers.set(event.pointerId, to);
    const after = grasp();
    const shift = after.middle.map(
      (position, axis) => position - before.middle[axis],
    );
    if (!isTilted()) move(before.middle, after.spread / before.spread, shift);
    else if (pointers.size === 1) turn(shift);
    else move(centre(), after.spread / before.spread);
  });
  canvas.addEventListener(
    "touchmove",
    (event) => event.touches.length > 1 && event.preventDefault(),
    {
      passive: false,
    },
  );
  canvas.addEventListener("lostpointercapture", (event) =>
    pointers.delete(event.pointerId),
  );
  canvas.addEventListener(
    "click",
    (event) => hasMoved && event.preventDefault(),
    { capture: true },
  );
}
