// Steps through a method's text by line.
/** @import { App } from "../types.js" */
import { button, part } from "../dom.js";
import { needSameWork } from "../state/scenario.js";

/**
 * @param {App} app
 * @param {() => void} pause ends a replay
 */
export function mountLineSteps({ store, explorer }, pause) {
  const [back, onward] = [button("#line-back"), button("#line-forward")];
  /** Only a picture knows the places beside its own, so presses wait for it. */
  let due = 0;
  const move = () => {
    const [{ shown }, { scenario }] = [explorer, store];
    const isCurrent =
      shown &&
      needSameWork(shown.scenario, scenario) &&
      shown.scenario.k === scenario.k &&
      shown.scenario.line === scenario.line;
    if (due === 0 || !isCurrent) return;
    const { listing } = shown.picture;
    // After the end comes the beginning, as for Play.
    const place =
      due > 0 ? (listing?.next ?? { k: 0, line: 0 }) : listing?.previous;
    due = listing && place ? due - Math.sign(due) : 0;
    if (!listing || !place) return;
    if (place.line === null) explorer.select(place.k);
    else store.adjust({ k: place.k, line: place.line });
  };
  for (const control of [back, onward])
    control.addEventListener("click", () => {
      pause();
      explorer.hover(null);
      due += control === onward ? 1 : -1;
      move();
    });
  explorer.failed.on((fault) => fault && (due = 0));
  explorer.told.on(({ picture }) => {
    part("#line-steps").hidden = !picture.listing;
    move();
  });
}
