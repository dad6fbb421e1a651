// The message across the top of the page, or of the dialog that covers it.
import { button, part } from "../dom.js";
import { bringIntoView } from "./sight.js";

/** @param {string} message empty to hide it */
export function notify(message) {
  const notice = part("#notice");
  const dialog = message ? document.querySelector("dialog[open]") : null;
  const home = dialog ?? part("main");
  if (notice.parentElement !== home) home.prepend(notice);
  notice.hidden = message === "";
  part("#notice-text").textContent = message;
  if (message) bringIntoView(notice);
}

button("#notice-close").addEventListener("click", () => notify(""));
document.addEventListener(
  "close",
  ({ target }) => target === part("#notice").parentElement && notify(""),
  { capture: true },
);
