// How often each merit function fails from seeded random starts, and how that depends on α.
/** @import { App, RunRequest, Scenario } from "../types.js" */
import { _failureRates, _readNumber } from "../../pkg/ncp_explorer.js";
import { input, part, setText } from "../dom.js";
import { METHODS, followsMerit, runSettings } from "../state/scenario.js";
import { EXPERIMENT } from "../state/validation.js";
import { CardView } from "../widgets/card.js";
import { Field } from "../widgets/field.js";
import { Job } from "../widgets/job.js";

const ALPHAS = [1.01, 1.1, 1.25, 1.5, 2, 3, 4, 5, 7, 10];

/** @param {App} app */
export function mountExperiment({ store, explorer, pool }) {
  for (const key of /** @type {(keyof Scenario["experiment"])[]} */ (Object.keys(EXPERIMENT))) {
    const field = new Field(input(`#${key}`), (text) => {
      const [value, [expected, check]] = [_readNumber(text), EXPERIMENT[key]];
      if (!check(value)) throw new Error(`This must be ${expected}.`);
      store.change({ experiment: { ...store.scenario.experiment, [key]: value } }, key);
    });
    store.watchSettings(({ experiment }) => field.show(String(experiment[key])));
  }

  const [job, view] = [new Job("Running the experiment"), new CardView(part("#experiment-result"), explorer)];
  part("#experiment-result").after(job.root);
  explorer.drawn.on(({ scenario, picture }) => {
    if (!picture.sheet) return job.drop();
    // The experiment compares the two merit functions, which only the paper's methods follow.
    const method = [scenario.method, scenario.beside].find((method) => method && followsMerit(method));
    part(".experiment").hidden = !method;
    if (!method) return job.drop();
    const { problem, experiment, alpha } = scenario;
    const settings = {
      ...runSettings(scenario),
      start: null,
      method,
    };
    setText(part("#experiment-method"), METHODS.find(([listed]) => listed === method)?.[1] ?? "");
    job.ensure([problem, JSON.stringify([settings, experiment])], async (signal, report) => {
      let done = 0;
      const failures = async (/** @type {Pick<RunRequest, "merit" | "alpha">} */ choice) => {
        const count = await pool.call(signal, problem, "failures", {
          run: { ...settings, ...choice, role: "main" },
          experiment,
        });
        report(++done / (ALPHAS.length + 2));
        return [choice.alpha, count];
      };
      view.root.hidden = true;
      const [[, withPsi], ...withM] = await Promise.all([
        failures({ merit: "fb", alpha }),
        ...[alpha, ...ALPHAS].map((alpha) => failures({ merit: "ms", alpha })),
      ]);
      view.root.hidden = false;
      view.show(_failureRates(experiment.count, withPsi, withM));
    });
  });
}
