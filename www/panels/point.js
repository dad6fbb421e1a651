// The point to inspect: typed, or dragged in its picture.
/** @import { App } from "../types.js" */
import { _checkPoint } from "../../pkg/ncp_explorer.js";
import { input, part, setText } from "../dom.js";
import { Field } from "../widgets/field.js";

/** As shares of the picture. An arrow key must be able to leave what it has snapped to. */
const [POINTER_REACH, KEY_REACH] = [0.03, 0.005];

/** @param {App} app */
export function mountPoint({ store, explorer }) {
  const labels = () => {
    const description = explorer.shown?.description;
    return description?.labels.slice(0, description.ownVariables) ?? [];
  };
  const field = new Field(input("#point"), (text) => {
    const point = text.trim() === "" ? null : text;
    if (point) _checkPoint(point, labels());
    store.change({ point, window: null }, "point");
  });
  store.watchSettings(({ point }) => field.show(point ?? ""));
  explorer.drawn.on(({ picture }) => {
    const [row, isShown] = [part("#point-field"), picture.tab === "point"];
    if (row.hidden === isShown) row.hidden = !isShown;
  });
  explorer.described.on(() => {
    const names = labels();
    const listed = names.length > 6 ? [names[0], "…", names.at(-1)] : names;
    setText(part("#point-names"), `(${listed.join(", ")}) =`);
    field.retry();
  });
}

/** @param {App} app */
export function pointMover({ store, explorer }) {
  /** The place that waits for the worker. @type {[number, number, number] | null} */
  let wanted = null;
  let isAsking = false;
  const ask = async () => {
    const { problem } = store.scenario;
    for (isAsking = true; wanted;) {
      const [target, window] = [wanted, explorer.shown?.picture.window];
      wanted = null;
      const point = await explorer.engine
        .call(problem, "snapped", target)
        .catch(() => null);
      if (point && problem === store.scenario.problem)
        store.change({ point, window }, "point");
    }
    isAsking = false;
  };
  return {
    /** @param {Float64Array} moved @param {Float64Array} whole */
    drag(moved, whole) {
      const [low, high] = explorer.shown?.picture.window[0] ?? [0, 0];
      const share = moved.some(Number.isNaN) ? KEY_REACH : POINTER_REACH;
      wanted = [whole[0], whole[1], share * (high - low)];
      if (!isAsking) void ask();
    },
    release() {},
  };
}
