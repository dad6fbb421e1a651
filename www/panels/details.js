// The tabs under the timeline.
/** @import { Tab } from "../../pkg/ncp_explorer.js" */
/** @import { App } from "../types.js" */
import { actionButton, keepCount, part, setText } from "../dom.js";
import { TABS } from "../state/scenario.js";
import { CardView } from "../widgets/card.js";
import { addHandle } from "../widgets/gestures.js";
import { offsetMover } from "./cones.js";
import { arrangeTableau } from "./tableau.js";

/** @param {App} app */
export function mountDetails(app) {
  const { store, explorer } = app;
  const tabs = TABS.map(([tab, title]) =>
    actionButton(title, () => store.adjust({ tab: /** @type {Tab} */ (tab) }), {
      id: `tab-${tab}`,
      role: "tab",
      "aria-controls": "tab-panel",
    }),
  );
  part("#tabs").append(...tabs);
  part("#tabs").addEventListener("keydown", (event) => {
    const shown = tabs.filter((tab) => !tab.hidden);
    const at = shown.findIndex((tab) => tab === event.target);
    const next = new Map([
      ["ArrowLeft", at - 1],
      ["ArrowRight", (at + 1) % shown.length],
      ["Home", 0],
      ["End", -1],
    ]).get(event.key);
    if (next === undefined) return;
    event.preventDefault();
    shown.at(next)?.focus();
    shown.at(next)?.click();
  });
  /** @param {Tab} selected */
  const mark = (selected) => {
    for (const tab of tabs) {
      const isSelected = tab.id === `tab-${selected}`;
      tab.setAttribute("aria-selected", String(isSelected));
      tab.tabIndex = isSelected ? 0 : -1;
    }
    part("#tab-panel").setAttribute("aria-labelledby", `tab-${selected}`);
    part("#details").dataset.tab = selected;
  };
  mark(store.scenario.tab);

  /** @type {CardView[]} */
  const views = [];
  const mover = offsetMover(app);
  const makeView = () => {
    const view = new CardView(part("#detail-cards"), explorer);
    addHandle(view.plot, "q", mover);
    return view;
  };
  const cause = part("#cause");
  let listed = "";
  explorer.drawn.on(({ picture }) => {
    if (listed !== `${picture.tab} ${picture.tabs}`) {
      listed = `${picture.tab} ${picture.tabs}`;
      mark(picture.tab);
      TABS.forEach(
        ([tab], index) =>
          (tabs[index].hidden = !picture.tabs.some((shown) => shown === tab)),
      );
      part("#side-note").hidden = picture.tab !== "side";
    }
    setText(cause, picture.cause ?? "");
    // The basin maps have a panel of their own.
    const cards = picture.sheet ? [] : picture.details;
    keepCount(views, cards.length, makeView);
    cards.forEach((card, index) => views[index].show(card, picture.k));
    if (picture.tab === "tableau" && views[0]) arrangeTableau(views[0].root);
  });
}
