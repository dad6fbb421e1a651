import { element } from "../dom.js";
import { mayDownload } from "../state/frame.js";
import { notify } from "./notice.js";

const REMEDY = "Open the explorer in a tab of its own, and save it there.";

/**
 * @param {string} name
 * @param {Blob} contents
 */
export function download(name, contents) {
  const isAllowed = mayDownload();
  if (isAllowed === false)
    return notify(
      `“${name}” was not saved: the page around this one blocks downloads. ${REMEDY}`,
    );
  const href = URL.createObjectURL(contents);
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
  // A blocked download raises no error.
  if (isAllowed === null)
    notify(
      `If “${name}” has not arrived, the page around this one blocks downloads. ${REMEDY}`,
    );
}
