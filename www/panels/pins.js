// Keeps runs as ghosts while the settings change.
/** @import { App, Pin } from "../types.js" */
import { actionButton, button, element, part, rebuild } from "../dom.js";
import { MOST_PINS, liveRuns, runSettings } from "../state/scenario.js";
import { complain } from "../widgets/field.js";
import { giveFocus } from "../widgets/sight.js";
import { watchOutOfDate } from "./out-of-date.js";

/** @param {App} app */
export function mountPins(app) {
  const { store, explorer } = app;
  const pin = button("#pin");
  const unpinned = () => {
    const sliders =
      explorer.shown?.description.sliders.filter(({ isWhole }) => !isWhole) ??
      [];
    const values = sliders.length > 0 && {
      parameters: Object.fromEntries(
        sliders.map(({ name, value }) => [name, value]),
      ),
    };
    const keyOf = (/** @type {Pin} */ run) =>
      JSON.stringify([runSettings(run), run.merit, run.parameters]);
    const pinned = new Set(store.scenario.pins.map(keyOf));
    const runs = liveRuns(store.scenario).map((run) => ({
      ...runSettings(run),
      merit: run.merit,
      ...values,
    }));
    return runs.filter((run) => !pinned.has(keyOf(run)));
  };
  pin.addEventListener("click", () => {
    const pins = [...store.scenario.pins, ...unpinned()];
    const excess = pins.length - MOST_PINS;
    if (excess <= 0) return store.change({ pins });
    complain(
      "pins",
      `At most ${MOST_PINS} runs can be pinned. Remove ${excess} to pin these.`,
    );
  });
  store.watchSettings(() => complain("pins", ""));
  watchOutOfDate(app, (cause) => pin.toggleAttribute("disabled", cause !== ""));
  explorer.told.on(({ picture }) => {
    const remove = (/** @type {number} */ index) => {
      store.change({
        pins: store.scenario.pins.filter((_, other) => other !== index),
      });
      giveFocus(pin);
    };
    rebuild(part("#pins"), picture.pins, (pins) =>
      pins.map((text, index) =>
        element(
          "li",
          {},
          element("span", {}, text),
          actionButton("✕", () => remove(index), {
            class: "plain",
            "aria-label": `Remove ${text}`,
          }),
        ),
      ),
    );
  });
}
