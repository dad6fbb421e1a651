// The Sweep tab: how the answer changes with a parameter.
/** @import { Card, Slider } from "../../pkg/ncp_explorer.js" */
/** @import { App, Shown, Sweep } from "../types.js" */
import { _readNumber, _sweepData, _sweepView } from "../../pkg/ncp_explorer.js";
import {
  button,
  element,
  input,
  part,
  rebuild,
  select,
  setChoices,
} from "../dom.js";
import { sweepCsv } from "../export/data-files.js";
import { resultName } from "../export/file-name.js";
import { problemInFull } from "../export/words.js";
import { CardView } from "../widgets/card.js";
import { download } from "../widgets/download.js";
import { Field } from "../widgets/field.js";
import { Job } from "../widgets/job.js";
import { rangeOf } from "../widgets/slider.js";
import { watchOutOfDate, whyOutOfDate } from "./out-of-date.js";

/**
 * The text without the swept value, which moves only the cursor.
 * @param {Shown["scenario"]["problem"]} problem
 * @param {Slider} slider
 */
function withoutValue(problem, { span }) {
  return "text" in problem
    ? problem.text.slice(0, span[0]) + problem.text.slice(span[1])
    : "";
}

/** @param {string} text */
function readEnd(text) {
  const value = _readNumber(text);
  if (Math.abs(value) <= 1e100) return value;
  throw new Error("This must be between −1e100 and 1e100.");
}

/** @param {App} app */
export function mountSweep(app) {
  const { store, explorer, pool } = app;
  const [job, view] = [
    new Job("Sweeping"),
    new CardView(part("#sweep-result"), explorer),
  ];
  part("#sweep-result").before(job.root);
  /** What is being swept. @type {{ slider: Slider, range: [number, number] } | null} */
  let swept = null;
  /** @type {Uint8Array | null} */
  let curves = null;
  let guessedFor = "";

  /** @param {Partial<Sweep>} patch @param {string} [gesture] */
  const change = (patch, gesture) =>
    swept &&
    store.change(
      {
        sweep: {
          ...store.scenario.sweep,
          parameter: swept.slider.name,
          ...patch,
        },
      },
      gesture,
    );
  const menu = select("#sweep-parameter");
  menu.addEventListener("change", () =>
    change({ parameter: menu.value, range: null }),
  );
  const boxes = [input("#sweep-from"), input("#sweep-to")];
  /** The two ends are read together, so that they can be typed in either order. @param {string} text @param {number} end */
  const readRange = (text, end) => {
    const typed = readEnd(text);
    let other = swept?.range[1 - end] ?? NaN;
    try {
      other = readEnd(boxes[1 - end].value);
    } catch {
      // That box has its own message.
    }
    const [low, high] = end === 0 ? [typed, other] : [other, typed];
    if (!(low < high)) throw new Error("“from” must be below “to”.");
    change({ range: [low, high] }, "sweep range");
  };
  const ends = boxes.map((box, end) => {
    const field = new Field(box, (text) => readRange(text, end));
    field.echoesLate = true;
    box.addEventListener("input", () => ends[1 - end].retry());
    return field;
  });
  explorer.described.on(({ description: { sliders } }) => {
    const { sweep } = store.scenario;
    const isGone = sliders.every(({ name }) => name !== sweep.parameter);
    if (sweep.parameter !== null && isGone)
      store.adjust({ sweep: { ...sweep, parameter: null, range: null } });
  });
  const choices = part("#sweep-names");
  choices.addEventListener("change", () =>
    change({
      shown: [...choices.querySelectorAll("input")]
        .filter((box) => box.checked)
        .map((box) => box.value),
    }),
  );
  const making = () =>
    `The automatic method, for ${swept?.slider.name} from ${swept?.range.join(" to ")}, each value started from the answer before`;
  button("#sweep-csv").addEventListener("click", () => {
    if (!curves || !swept || !explorer.shown) return;
    const origin = {
      problem: problemInFull(explorer.shown),
      settings: [making()],
    };
    const kind = `sweep ${swept.slider.name}`;
    download(
      resultName(explorer.shown, kind, origin.settings, "csv"),
      sweepCsv(_sweepData(curves), origin),
    );
  });

  const offerFile = () =>
    button("#sweep-csv").toggleAttribute(
      "disabled",
      !curves || whyOutOfDate(explorer) !== "",
    );
  watchOutOfDate(app, offerFile);

  const draw = () => {
    part("#sweep-result").hidden = choices.hidden = !curves;
    offerFile();
    if (!curves || !swept) return;
    /** @type {{ card: Card, names: string[], labels: string[], shown: string[] }} */
    const { card, names, labels, shown } = _sweepView(
      curves,
      store.scenario.sweep.shown,
      swept.slider.value,
    );
    view.show({ ...card, making: making() });
    rebuild(part("#sweep-boxes"), names, () =>
      names.map((value, at) =>
        element(
          "label",
          { class: "check" },
          element("input", { type: "checkbox", value }),
          labels[at],
        ),
      ),
    );
    for (const box of choices.querySelectorAll("input"))
      box.checked = shown.includes(box.value);
  };

  explorer.told.on(
    ({ scenario: { problem, sweep }, description: { sliders }, picture }) => {
      part("#sweep").hidden = picture.tab !== "sweep" || sliders.length === 0;
      if (part("#sweep").hidden) return job.drop();
      const chosen = sliders.find(({ name }) => name === sweep.parameter);
      const slider =
        chosen ??
        sliders.find(({ range }) => range) ??
        sliders.find(({ isWhole }) => !isWhole) ??
        sliders[0];
      const text = withoutValue(problem, slider);
      // A range that was only guessed holds still while the cursor moves within it.
      const kept =
        swept?.slider.name === slider.name &&
        guessedFor === text &&
        slider.value >= swept.range[0] &&
        slider.value <= swept.range[1] &&
        swept.range;
      const range = (chosen && sweep.range) || kept || rangeOf(slider);
      guessedFor = chosen && sweep.range ? "" : text;
      const isAnother = swept?.slider.name !== slider.name;
      swept = { slider, range };
      setChoices(
        menu,
        sliders.map(({ name, label }) => [name, label]),
        slider.name,
      );
      ends.forEach((field, end) => field.show(String(range[end])));
      if (isAnother) ends.forEach((field) => field.reset());
      job.ensure([text, slider.name, ...range], async (signal, report) => {
        curves = null;
        draw();
        curves = await pool.call(
          signal,
          problem,
          "sweep",
          { parameter: slider.name, range },
          ({ share }) => report(share ?? 0),
        );
        draw();
      });
      draw();
    },
  );
}
