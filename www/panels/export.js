// The dialog that saves what is on the screen.
/** @import { App, Fault, Offer, Offers } from "../types.js" */
import { actionButton, button, element, find, part, setText } from "../dom.js";
import { STOPPED } from "../engine/engine.js";
import { offersOf } from "../export/results.js";
import { download } from "../widgets/download.js";
import { notify } from "../widgets/notice.js";
import { openDialog } from "../widgets/sight.js";
import { whyOutOfDate } from "./out-of-date.js";

/** @param {unknown} fault */
const report = (fault) =>
  fault !== STOPPED && notify(/** @type {Fault} */ (fault).message);

/** @param {Offer} offer @param {number} place @param {Offer[]} all that are listed with it */
function rowFor({ title, formats, isPicture, make }, place, all) {
  const save = async (/** @type {string} */ format) => {
    const { name, file } = await make(format);
    if (file) download(name, file);
  };
  const buttons = formats.map((format) => {
    const name = format === "tex" ? "LaTeX" : format.toUpperCase();
    const isOnly = all.every(
      (other, at) => at === place || !other.formats.includes(format),
    );
    return actionButton(name, () => save(format).catch(report), {
      "aria-label": isPicture || !isOnly ? `${title} as ${name}` : name,
    });
  });
  return element("li", {}, element("span", {}, title), ...buttons);
}

/** @param {App} app */
export function mountExport({ store, explorer, offers }) {
  /** @returns {Promise<Offers>} */
  const onScreen = async () => {
    if (part("#workbench").hidden) {
      const ofPage = await offers.get(store.scenario.page)?.();
      return ofPage ?? { offers: [], cause: "the page is still loading" };
    }
    await explorer.caughtUp();
    const cause = whyOutOfDate(explorer);
    if (cause || !explorer.shown) return { offers: [], cause };
    return { offers: await offersOf(explorer.engine, explorer.shown), cause };
  };
  const open = async () => {
    const { offers, cause } = await onScreen();
    const pictures = offers.filter(({ isPicture }) => isPicture);
    const others = offers.filter(({ isPicture }) => !isPicture);
    part("#export-plots").replaceChildren(...pictures.map(rowFor));
    part("#export-data").replaceChildren(...others.map(rowFor));
    part("#export-size-field").hidden = pictures.length === 0;
    setText(
      part("#export-refusal"),
      cause &&
        `${offers.length > 0 ? "No result" : "Nothing"} can be exported now: ${cause}.`,
    );
    openDialog(find("#export-dialog", HTMLDialogElement));
  };
  button("#export").addEventListener("click", () => open().catch(report));
  store.watchSettings(({ page, lesson }) => {
    part("#export").hidden = page === "lessons" && !lesson;
  });
}
