// α, the stopping rule, and the numbers that the method reads.
/** @import { Stop } from "../../pkg/ncp_explorer.js" */
/** @import { App, Scenario } from "../types.js" */
import { _readNumber } from "../../pkg/ncp_explorer.js";
import { element, input, part, select, setText } from "../dom.js";
import { setExplained } from "../glossary/terms.js";
import { readingOf, reads } from "../state/methods.js";
import { checkSettings, onlyPivots, usesAlpha } from "../state/scenario.js";
import { Field } from "../widgets/field.js";

/** Each folded-away number with its label. @type {["tolerance" | "maxIterations" | "memory" | "sigma" | "beta" | "rho", string][]} */
const PARAMETERS = [
  ["tolerance", "Tolerance ε"],
  ["maxIterations", "Most iterations"],
  ["memory", "Memory m"],
  ["sigma", "Decrease σ"],
  ["beta", "Backtracking β"],
  ["rho", "Curvature ρ"],
];

/** Every method has these, and a default for each. @param {string} key */
const isOfRule = (key) => key === "tolerance" || key === "maxIterations";

/** The slider's stops crowd toward 1, where α matters most. The box takes any value. */
const ALPHAS = [
  1.01, 1.02, 1.03, 1.05, 1.07, 1.1, 1.15, 1.2, 1.3, 1.4, 1.5, 1.75, 2, 2.5, 3,
  3.5, 4, 5, 6, 8, 10, 12, 15, 20,
];

/** @param {number | null} value */
function written(value) {
  if (value === null) return "";
  return value !== 0 && Math.abs(value) < 1e-3
    ? value.toExponential()
    : String(value);
}

/** @param {App} app */
export function mountSettings({ store }) {
  /** @param {Partial<Scenario>} patch @param {string} [gesture] */
  const change = (patch, gesture) =>
    store.change({ ...patch, k: null }, gesture);
  /** @param {"alpha" | (typeof PARAMETERS)[number][0]} key */
  const numberField = (key) => {
    const field = new Field(input(`#${key}`), (text) => {
      const patch = {
        [key]: isOfRule(key) && text.trim() === "" ? null : _readNumber(text),
      };
      checkSettings({ ...store.scenario, ...patch });
      change(patch, key);
    });
    store.watchSettings((scenario) => field.show(written(scenario[key])));
    return field;
  };

  const alpha = numberField("alpha");
  const slider = Object.assign(input("#alpha-slider"), {
    min: "0",
    max: String(ALPHAS.length - 1),
  });
  slider.addEventListener("input", () => {
    change({ alpha: ALPHAS[slider.valueAsNumber] }, "alpha");
    alpha.reset();
  });

  const fields = PARAMETERS.map(([key, label]) => {
    const row = element(
      "div",
      { class: "field", id: `${key}-field` },
      element("label", { for: key }, label),
      element("input", { id: key, "aria-describedby": `${key}-error` }),
      element("p", {
        id: `${key}-error`,
        class: "error",
        "aria-live": "polite",
      }),
    );
    part("#advanced-fields").append(row);
    store.watchSettings(
      ({ method, beside }) =>
        (row.hidden =
          !isOfRule(key) && ![method, beside].some((each) => reads(each, key))),
    );
    return numberField(key);
  });
  part("#advanced-fields").addEventListener("input", () =>
    fields.forEach((field) => field.retry()),
  );

  const stop = select("#stop");
  stop.addEventListener("change", () =>
    change({ stop: /** @type {Stop} */ (stop.value) || null }),
  );
  const follow = () => {
    const { scenario } = store;
    // Controls must not come and go while a text is being typed.
    if (readingOf(scenario.method).fault) return;
    part("#alpha-field").hidden = !usesAlpha(scenario);
    part("#start-field").hidden = onlyPivots(scenario);
    setText(
      part("#alpha-name"),
      scenario.merits.includes("ms") ? "M's α" : "α",
    );
    setExplained(part("#method-title"), readingOf(scenario.method).title);
    stop.value = scenario.stop ?? "";
    slider.valueAsNumber = Math.max(
      0,
      ALPHAS.filter((value) => value <= scenario.alpha).length - 1,
    );
    slider.setAttribute("aria-valuetext", String(scenario.alpha));
    const defaults = checkSettings({ method: scenario.method });
    stop.options[0].text = `${defaults.stop} (default)`;
    input("#tolerance").placeholder = written(defaults.tolerance);
    input("#maxIterations").placeholder = written(defaults.maxIterations);
  };
  store.watchSettings(follow);
}
