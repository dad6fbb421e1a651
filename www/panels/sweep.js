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
import { sweepCsv } from "../engine/trace-files.js";
import { CardView } from "../widgets/card.js";
import { download } from "../widgets/download.js";
import { Field } from "../widgets/field.js";
import { Job } from "../widgets/job.js";
import { rangeOf } from "../widgets/slider.js";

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

/** @param {App} app */
export function mountSweep({ store, explorer, pool }) {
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
  const ends = ["#sweep-from", "#sweep-to"].map(
    (selector, end) =>
      new Field(input(selector), (text) => {
        const [value, [low, high]] = [
          _readNumber(text),
          swept?.range ?? [0, 1],
        ];
        if (!(Math.abs(value) <= 1e100))
          throw new Error("This must be between −1e100 and 1e100.");
        if (end === 0 ? value >= high : value <= low)
          throw new Error("“from” must be below “to”.");
        change({ range: end === 0 ? [value, high] : [low, value] }, selector);
      }),
  );
  const choices = part("#sweep-names");
  choices.addEventListener("change", () =>
    change({
      shown: [...choices.querySelectorAll("input")]
        .filter((box) => box.checked)
        .map((box) => box.value),
    }),
  );
  button("#sweep-csv").addEventListener(
    "click",
    () => curves && download("sweep.csv", sweepCsv(_sweepData(curves))),
  );

  const draw = () => {
    part("#sweep-result").hidden =
      choices.hidden =
      button("#sweep-csv").disabled =
        !curves;
    if (!curves || !swept) return;
    /** @type {{ card: Card, names: string[], labels: string[], shown: string[] }} */
    const { card, names, labels, shown } = _sweepView(
      curves,
      store.scenario.sweep.shown,
      swept.slider.value,
    );
    view.show(card);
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
      swept = { slider, range };
      setChoices(
        menu,
        sliders.map(({ name, label }) => [name, label]),
        slider.name,
      );
      ends.forEach((field, end) => field.show(String(range[end])));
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
