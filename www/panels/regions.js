// Takes the keyboard's focus from one region of the page to another: by F6, or by a skip button.
import { part } from "../dom.js";
import { giveFocus } from "../widgets/sight.js";

/** @param {1 | -1} way */
function nextRegion(way) {
  const regions = [...document.querySelectorAll(".region")].filter(
    (region) => region.getClientRects().length > 0,
  );
  const at = regions.findIndex((region) =>
    region.contains(document.activeElement),
  );
  return regions.at((Math.max(at, way > 0 ? -1 : 0) + way) % regions.length);
}

export function mountRegions() {
  for (const skip of document.querySelectorAll(".skip"))
    skip.addEventListener("click", () =>
      giveFocus(part(`#${skip.getAttribute("data-to")}`)),
    );
  addEventListener("keydown", (event) => {
    if (event.key !== "F6" || document.querySelector("dialog[open]")) return;
    event.preventDefault();
    giveFocus(nextRegion(event.shiftKey ? -1 : 1));
  });
}
