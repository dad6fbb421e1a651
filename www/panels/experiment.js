// How often each merit function fails from seeded random starts, and how that depends on α.
/** @import { App, RunRequest, Scenario } from "../types.js" */
import { _failureRates, _readNumber } from "../../pkg/ncp_explorer.js";
import { input, part, setText } from "../dom.js";
import { experimentInWords, settingsInWords } from "../export/words.js";
import { followsMerit, readingOf, takesObjective } from "../state/methods.js";
import { OPENING, runSettings } from "../state/scenario.js";
import { EXPERIMENT } from "../state/validation.js";
import { CardView } from "../widgets/card.js";
import { Field } from "../widgets/field.js";
import { Job } from "../widgets/job.js";

const ALPHAS = [1.01, 1.1, 1.25, 1.5, 2, 3, 4, 5, 7, 10];

/** @param {App} app */
export function mountExperiment({ store, explorer, pool }) {
  for (const key of /** @type {(keyof Scenario["experiment"])[]} */ (
    Object.keys(EXPERIMENT)
  )) {
    const field = new Field(input(`#${key}`), (text) => {
      const [value, [expected, check]] = [_readNumber(text), EXPERIMENT[key]];
      if (!check(value)) throw new Error(`This must be ${expected}.`);
      store.change(
        { experiment: { ...store.scenario.experiment, [key]: value } },
        key,
      );
    });
    store.watchSettings(({ experiment }) =>
      field.show(String(experiment[key])),
    );
  }

  // A link with settings of its own is about the experiment.
  store.watchSettings(({ experiment }) => {
    if (JSON.stringify(experiment) !== JSON.stringify(OPENING.experiment))
      part(".experiment").setAttribute("open", "");
  });

  const [job, view] = [
    new Job("Running the experiment"),
    new CardView(part("#experiment-result"), explorer),
  ];
  part("#experiment-result").after(job.root);
  explorer.told.on(({ scenario, picture }) => {
    if (!picture.sheet) return job.drop();
    // The experiment compares the two merit functions, which only the paper's methods follow.
    const method = [scenario.method, scenario.beside].find(
      (method) => method && followsMerit(method),
    );
    part(".experiment").hidden = !method;
    if (!method) return job.drop();
    const { problem, experiment, alpha, phi } = scenario;
    const others = [
      ...new Set(/** @type {const} */ (["fb", ...scenario.merits])),
    ].filter(
      (merit) =>
        merit !== "ms" && (merit !== "objective" || takesObjective(method)),
    );
    const settings = {
      ...runSettings(scenario),
      start: null,
      method,
    };
    setText(part("#experiment-method"), readingOf(method).title);
    job.ensure(
      [
        problem,
        JSON.stringify([
          settings,
          experiment,
          others,
          others.includes("own") && phi,
        ]),
      ],
      async (signal, report) => {
        let done = 0;
        const failures = async (
          /** @type {Pick<RunRequest, "merit" | "alpha">} */ choice,
        ) => {
          const count = await pool.call(signal, problem, "failures", {
            run: { ...settings, ...choice, role: "main" },
            experiment,
          });
          report(++done / (ALPHAS.length + 1 + others.length));
          return count;
        };
        view.root.hidden = true;
        const [withOthers, withM] = await Promise.all([
          Promise.all(
            others.map(async (id) => [
              id,
              await failures({ merit: id === "own" ? { phi } : id, alpha }),
            ]),
          ),
          Promise.all(
            [alpha, ...ALPHAS].map(async (alpha) => [
              alpha,
              await failures({ merit: "ms", alpha }),
            ]),
          ),
        ]);
        view.root.hidden = false;
        const rule = settingsInWords({
          ...settings,
          merit: others.includes("own") ? { phi } : "fb",
        });
        view.show({
          ..._failureRates(experiment.count, withOthers, withM),
          making: `${readingOf(method).title}, ${rule}, from ${experimentInWords(experiment)}`,
        });
      },
    );
  });
}
