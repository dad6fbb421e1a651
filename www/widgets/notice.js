// The message across the top of the page.
import { button, part } from "../dom.js";

/** @param {string} message empty to hide it */
export function notify(message) {
  part("#notice").hidden = message === "";
  part("#notice-text").textContent = message;
  if (message) part("#notice").scrollIntoView({ block: "nearest" });
}

button("#notice-close").addEventListener("click", () => notify(""));
