// Choosing a view. The first few have a button in sight, and so has the chosen one; the rest are in a menu.
/** @import { Tab, ViewEntry } from "../../pkg/ncp_explorer.js" */
/** @import { App } from "../types.js" */
import { actionButton, element, part, rebuild } from "../dom.js";
import { allViews } from "../state/lists.js";
import { bringIntoView } from "../widgets/sight.js";

/** The button for the algorithm takes one of these places. */
const IN_SIGHT = 3;

/**
 * @param {App} app
 * @param {Tab} tab
 */
export async function openView({ store, explorer }, tab) {
  store.adjust({ tab });
  await explorer.settled();
  // On a phone the view may begin out of sight.
  const [stage, details] = [part("#stage"), part("#details")];
  const keepsMaps = explorer.shown?.picture.keepsMaps && !details.hidden;
  bringIntoView(keepsMaps ? details : stage);
}

/** @param {App} app */
export function mountViews(app) {
  /** @param {ViewEntry} view */
  const buttonFor = ({ id, title }) =>
    actionButton(title, () => openView(app, id), { "data-view": id });
  /** @param {ViewEntry} view */
  const entryFor = (view) => {
    const entry = buttonFor(view);
    entry.append(" ", element("span", { class: "muted" }, view.about));
    return entry;
  };
  const [near, far] = [part("#near-views"), part("#far-views")];
  let listed = "";
  app.explorer.told.on(({ picture: { tab, tabs } }) => {
    const room = part("#show-algorithm").hidden ? IN_SIGHT : IN_SIGHT - 1;
    if (listed === `${room} ${tab} ${tabs}`) return;
    listed = `${room} ${tab} ${tabs}`;
    const offered = allViews().filter(({ id }) => tabs.includes(id));
    const count = tabs.indexOf(tab) < room ? room : room - 1;
    const inSight = offered.filter(({ id }, at) => at < count || id === tab);
    const others = offered.filter((view) => !inSight.includes(view));
    const hadFocus = near.contains(document.activeElement);
    rebuild(near, inSight, (views) => views.map(buttonFor));
    rebuild(far, others, (views) => views.map(entryFor));
    part("#more-views").hidden = others.length === 0;
    for (const button of near.querySelectorAll("button")) {
      const isChosen = button.dataset.view === tab;
      button.setAttribute("aria-pressed", String(isChosen));
      if (isChosen && hadFocus) button.focus({ preventScroll: true });
    }
  });
}
