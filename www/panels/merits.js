// The choice of merit functions, and a φ of one's own with its sliders.
/** @import { MeritEntry, Slider } from "../../pkg/ncp_explorer.js" */
/** @import { App } from "../types.js" */
import { _readPhi } from "../../pkg/ncp_explorer.js";
import {
  element,
  find,
  keepCount,
  part,
  select,
  setChoices,
  setText,
} from "../dom.js";
import { allMerits } from "../state/lists.js";
import { followsMerit, readingOf, takesObjective } from "../state/methods.js";
import { Field, complain, refusalsChanged } from "../widgets/field.js";
import { SliderView, withValue } from "../widgets/slider.js";

/** @param {App} app */
function mountOwnPhi({ store }) {
  const box = find("#phi", HTMLTextAreaElement);
  const write = (/** @type {string} */ phi) =>
    store.change({ phi, k: null }, "phi");
  const field = new Field(box, (text) => (_readPhi(text), write(text)));
  // A slider would put the last good text in the place of what is being typed.
  refusalsChanged.on(() => (part("#phi-sliders").inert = field.isRefused));
  /** @type {Slider[]} */
  let sliders = [];
  /** @type {SliderView[]} */
  const views = [];
  const makeView = (index = views.length) =>
    new SliderView(part("#phi-sliders"), `phi-parameter-${index}`, (value) =>
      write(withValue(store.scenario.phi, sliders[index], value)),
    );

  const known = allMerits().filter(({ formula }) => formula);
  const menu = select("#phi-examples");
  setChoices(
    menu,
    [
      ["", "Start from…"],
      ...known.map(({ symbol, name, formula }) => [
        formula,
        `${symbol}, ${name}`,
      ]),
    ],
    "",
  );
  menu.options[0].hidden = true;
  menu.addEventListener("change", () => {
    store.change({ phi: menu.value, k: null });
    field.reset();
    menu.value = "";
  });
  store.watchSettings(({ phi, merits }) => {
    part("#own-phi").hidden = !merits.includes("own");
    if (!merits.includes("own")) return;
    field.show(phi);
    sliders = _readPhi(phi).sliders;
    keepCount(views, sliders.length, () => makeView());
    sliders.forEach((slider, index) => views[index].show(slider));
  });
}

/** @param {App} app */
export function mountMerits(app) {
  const { store, explorer } = app;
  /** @param {MeritEntry} entry */
  const boxFor = ({ id, symbol, name, ink, isFromPaper }) => {
    const box = element("input", { id: `merit-${id}`, type: "checkbox" });
    const isObjective = id === "objective";
    const isChip = isFromPaper || isObjective;
    const label = element(
      "label",
      { class: `${isChip ? "chip" : "check"} ink-${ink}`, title: name },
      box,
      element("b", {}, isObjective ? "objective" : symbol),
      " ",
      isObjective
        ? ""
        : element("span", isChip ? { class: "unseen" } : {}, name),
    );
    label.classList.toggle("wide", isObjective);
    part(isChip ? "#paper-merits" : "#further-merits")[
      isObjective ? "prepend" : "append"
    ](label);
    box.addEventListener("change", () => {
      const merits = allMerits()
        .filter((_, index) => boxes[index].checked)
        .map(({ id }) => id);
      if (merits.length > 0)
        return store.change({
          merits,
          ...(box.checked && id === "own" ? { tab: "phi" } : {}),
        });
      box.checked = true;
      complain("merits", "Keep at least one merit function.");
    });
    return box;
  };
  const boxes = allMerits().map(boxFor);
  const offerObjective = () => {
    const { method, beside } = store.scenario;
    const applies =
      explorer.shown?.description.hasObjective &&
      [method, beside].some(takesObjective);
    part(".chip.wide").hidden = !applies;
  };
  explorer.described.on(offerObjective);
  store.watchSettings(({ merits, method, beside }) => {
    if (readingOf(method).fault) return;
    offerObjective();
    // The newer methods work on Ψ alone.
    part("#merit-field").hidden = ![method, beside].some(followsMerit);
    // Algorithm 4.2 goes down Ψ in the place of the objective.
    const isInstead =
      String(merits) === "objective" && ![method, beside].some(takesObjective);
    allMerits().forEach(
      ({ id }, index) =>
        (boxes[index].checked = isInstead ? id === "fb" : merits.includes(id)),
    );
    const further = allMerits()
      .filter(
        ({ id, isFromPaper }) =>
          !isFromPaper && id !== "objective" && merits.includes(id),
      )
      .map(({ symbol }) => symbol);
    setText(part("#more-merits summary"), further.join(", ") || "More");
    complain("merits", "");
  });
  mountOwnPhi(app);
}
