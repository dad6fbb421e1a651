// The bar that stands in the place of the plots until the solver has come. index.html shows it.
import { find, part, setText } from "../dom.js";

/** @param {number} share of the download */
export function showLoaded(share) {
  find("#loading-bar", HTMLProgressElement).value = share;
  setText(part("#loading-share"), `${Math.floor(100 * share)}%`);
}

export function endLoading() {
  part("#loading").hidden = true;
}

export function enableControls() {
  for (const controls of document.querySelectorAll("[inert]"))
    controls.removeAttribute("inert");
}
