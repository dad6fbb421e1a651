// The start: typed, from the paper, or random.
/** @import { App, Scenario } from "../types.js" */
import { _randomStart, _readStart } from "../../pkg/ncp_explorer.js";
import { actionButton, button, input, part, rebuild, setText } from "../dom.js";
import { entryOf } from "../state/catalog.js";
import { Field } from "../widgets/field.js";

/** With more variables, a start of equal entries is written as one number. */
const SPELLED_OUT = 12;

/**
 * @param {Scenario["start"]} start
 * @param {number} n
 */
function written(start, n) {
  const entries =
    typeof start === "number"
      ? Array(Math.min(n, SPELLED_OUT + 1)).fill(start)
      : (start ?? []);
  return entries.length > SPELLED_OUT &&
    entries.every((entry) => entry === entries[0])
    ? String(entries[0])
    : entries.join(", ");
}

/** @param {App} app */
export function mountStart({ store, explorer }) {
  const size = () => explorer.shown?.description.n ?? 1;
  /** @param {Scenario["start"]} start @param {string} [gesture] */
  const change = (start, gesture) =>
    store.change({ start, k: null, window: null }, gesture);
  const field = new Field(input("#start"), (text) => {
    // A start that is too long to write out is shown as an empty box.
    const isOwn =
      text.trim() === "" && explorer.shown?.description.start === null;
    change(isOwn ? null : _readStart(text, size()), "start");
  });

  /** @param {number[] | null} start */
  const preset = (start) =>
    actionButton(start?.join(", ") ?? "The problem's own", () => {
      change(start);
      field.reset();
    });
  button("#random").addEventListener("click", () =>
    change(_randomStart(size(), Math.random() * 2 ** 32)),
  );

  let problem = store.scenario.problem;
  const follow = () => {
    const { shown } = explorer;
    if (shown?.scenario.problem !== store.scenario.problem) return;
    field.show(
      written(store.scenario.start ?? shown.description.start, size()),
    );
    if (problem !== shown.scenario.problem) field.reset();
    problem = shown.scenario.problem;
  };
  store.changed.on(() => explorer.isDragging || follow());
  explorer.told.on(follow);
  explorer.described.on(({ scenario, description }) => {
    input("#start").placeholder = description.start ? "" : "the problem's own";
    button("#random").hidden = !description.movable;
    const entry = entryOf(scenario.problem);
    const isFromPaper = /Table|Section|Schittkowski/.test(entry?.credit ?? "");
    setText(part("#presets-title"), isFromPaper ? "From the paper" : "Starts");
    rebuild(
      part("#presets"),
      entry && !entry.anySize ? entry.starts : [null],
      (starts) => starts.map(preset),
    );
  });
}
