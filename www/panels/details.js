// The cards of the chosen view.
/** @import { App } from "../types.js" */
import { keepCount, part } from "../dom.js";
import { CardView } from "../widgets/card.js";
import { addHandle } from "../widgets/gestures.js";
import { offsetMover } from "./cones.js";
import { pointMover } from "./point.js";
import { arrangeTableau } from "./tableau.js";

/** @param {App} app */
export function mountDetails(app) {
  const { explorer } = app;
  /** @type {CardView[]} */
  const views = [];
  /** What can be dragged in a view. */
  const handles = new Map([
    ["cones", { name: "q", mover: offsetMover(app) }],
    ["point", { name: "The point", mover: pointMover(app) }],
  ]);
  /** @param {string} tab */
  const makeView = (tab) => {
    const view = new CardView(part("#detail-cards"), explorer);
    const handle = handles.get(tab);
    if (handle) addHandle(view.plot, handle.name, handle.mover);
    return view;
  };
  const [workbench, details] = [part("#workbench"), part("#details")];
  explorer.drawn.on(({ scenario, picture }) => {
    if (workbench.dataset.tab !== picture.tab) {
      for (const view of views.splice(0)) view.remove();
      workbench.dataset.tab = picture.tab;
      details.hidden = picture.tab === "side";
    }
    // A lesson's step chooses its own figures.
    workbench.classList.toggle(
      "mapless",
      !picture.keepsMaps && !scenario.focus,
    );
    // The basin maps have a panel of their own.
    const cards = picture.sheet ? [] : picture.details;
    keepCount(views, cards.length, () => makeView(picture.tab));
    cards.forEach((card, index) => views[index].show(card, picture.k));
    if (picture.tab === "tableau" && views[0]) arrangeTableau(views[0].root);
  });
}
