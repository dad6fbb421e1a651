// The merit functions, α, the method and its parameters.
/** @import { Merit, Method, Stop } from "../../pkg/ncp_explorer.js" */
/** @import { App, Scenario } from "../types.js" */
import { _readNumber } from "../../pkg/ncp_explorer.js";
import { element, input, part, select, setChoices, setText } from "../dom.js";
import { METHODS, checkSettings, followsMerit, onlyPivots } from "../state/scenario.js";
import { Field, complain } from "../widgets/field.js";

/** @type {Merit[]} */
const MERITS = ["fb", "ms"];

/** Each folded-away number with its label, and the methods that use it if not all do.
 * @type {["tolerance" | "maxIterations" | "memory" | "sigma" | "beta" | "rho", string, Method[]?][]} */
const PARAMETERS = [
  ["tolerance", "Tolerance ε"],
  ["maxIterations", "Most iterations"],
  ["memory", "Memory m", ["lbfgs"]],
  ["sigma", "Decrease σ", ["descent", "lbfgs", "newton", "auto"]],
  ["beta", "Backtracking β", ["descent", "newton", "auto"]],
  ["rho", "Curvature ρ", ["lbfgs"]],
];

/** The slider's stops crowd toward 1, where α matters most. The box takes any value. */
const ALPHAS = [
  1.01, 1.02, 1.03, 1.05, 1.07, 1.1, 1.15, 1.2, 1.3, 1.4, 1.5, 1.75, 2, 2.5, 3, 3.5, 4, 5, 6, 8, 10, 12, 15, 20,
];

/** @param {number | null} value */
function written(value) {
  if (value === null) return "";
  return value !== 0 && Math.abs(value) < 1e-3 ? value.toExponential() : String(value);
}

/** @param {App} app */
function mountMerits({ store }) {
  const boxes = MERITS.map((merit) => input(`#merit-${merit}`));
  for (const box of boxes) {
    box.addEventListener("change", () => {
      const merits = MERITS.filter((_, index) => boxes[index].checked);
      if (merits.length > 0) return store.change({ merits });
      box.checked = true;
      complain("merits", "Keep at least one merit function.");
    });
  }
  store.watchSettings(({ merits, method, beside }) => {
    // The newer methods work on Ψ alone.
    const hasChoice = followsMerit(method) || (beside !== null && followsMerit(beside));
    part("#merit-field").hidden = !hasChoice;
    part("#alpha-field").hidden = !hasChoice || !merits.includes("ms");
    boxes.forEach((box, index) => (box.checked = merits.includes(MERITS[index])));
    complain("merits", "");
  });
}

/** @param {App} app */
export function mountSettings(app) {
  const { store } = app;
  mountMerits(app);

  /** @param {Partial<Scenario>} patch @param {string} [gesture] */
  const change = (patch, gesture) => store.change({ ...patch, k: null }, gesture);
  /** @param {"alpha" | (typeof PARAMETERS)[number][0]} key */
  const numberField = (key) => {
    const mayBeEmpty = key === "tolerance" || key === "maxIterations";
    const field = new Field(input(`#${key}`), (text) => {
      const patch = { [key]: mayBeEmpty && text.trim() === "" ? null : _readNumber(text) };
      checkSettings({ ...store.scenario, ...patch });
      change(patch, key);
    });
    store.watchSettings((scenario) => field.show(written(scenario[key])));
    return field;
  };

  const alpha = numberField("alpha");
  const slider = Object.assign(input("#alpha-slider"), { min: "0", max: String(ALPHAS.length - 1) });
  slider.addEventListener("input", () => {
    change({ alpha: ALPHAS[slider.valueAsNumber] }, "alpha");
    alpha.reset();
  });

  const fields = PARAMETERS.map(([key, label, methods]) => {
    const row = element(
      "div",
      { class: "field", id: `${key}-field` },
      element("label", { for: key }, label),
      element("input", { id: key, "aria-describedby": `${key}-error` }),
      element("p", { id: `${key}-error`, class: "error", "aria-live": "polite" }),
    );
    part("#advanced-fields").append(row);
    store.watchSettings(
      ({ method, beside }) => (row.hidden = methods?.every((user) => user !== method && user !== beside) ?? false),
    );
    return numberField(key);
  });
  part("#advanced-fields").addEventListener("input", () => fields.forEach((field) => field.retry()));

  const [method, stop] = [select("#method"), select("#stop")];
  method.addEventListener("change", () => change({ method: /** @type {Method} */ (method.value), window: null }));
  const beside = select("#beside");
  beside.addEventListener("change", () =>
    change({ beside: /** @type {Method} */ (beside.value) || null, window: null }),
  );
  stop.addEventListener("change", () => change({ stop: /** @type {Stop} */ (stop.value) || null }));
  const follow = () => {
    const { scenario } = store;
    const mayPivot = app.explorer.shown?.description.isAffine ?? true;
    const isChosen = (/** @type {string} */ method) => method === scenario.method || method === scenario.beside;
    const methods = METHODS.filter(([method]) => method !== "lemke" || mayPivot || isChosen(method));
    part("#start-field").hidden = onlyPivots(scenario);
    setText(part("#advanced summary"), onlyPivots(scenario) ? "Stopping rule" : "Stopping rule and line search");
    setChoices(method, methods, scenario.method);
    const others = methods
      .filter(([other]) => other !== scenario.method)
      .map(([other, title]) => [other, `beside: ${title}`]);
    const isPaired = scenario.beside !== null && scenario.beside !== scenario.method;
    setChoices(
      beside,
      [["", isPaired ? "no second method" : "Compare with…"], ...others],
      isPaired ? String(scenario.beside) : "",
    );
    stop.value = scenario.stop ?? "";
    slider.valueAsNumber = Math.max(
      0,
      ALPHAS.findLastIndex((value) => value <= scenario.alpha),
    );
    slider.setAttribute("aria-valuetext", String(scenario.alpha));
    const defaults = checkSettings({ method: scenario.method });
    stop.options[0].text = `${defaults.stop} (default)`;
    input("#tolerance").placeholder = written(defaults.tolerance);
    input("#maxIterations").placeholder = written(defaults.maxIterations);
  };
  store.watchSettings(follow);
  app.explorer.described.on(follow);
}
