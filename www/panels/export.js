// The dialog that saves what is on the screen.
/** @import { App, Fault, Offer } from "../types.js" */
import { actionButton, button, element, find, part, setText } from "../dom.js";
import { STOPPED } from "../engine/engine.js";
import { tablesCsv } from "../export/data-files.js";
import { offersOf } from "../export/results.js";
import { computedTables } from "../pages/tables.js";
import { download } from "../widgets/download.js";
import { notify } from "../widgets/notice.js";
import { openDialog } from "../widgets/sight.js";
import { whyOutOfDate } from "./out-of-date.js";

/** @param {unknown} fault */
const report = (fault) =>
  fault !== STOPPED && notify(/** @type {Fault} */ (fault).message);

/** @param {Offer} offer */
function rowFor({ title, formats, isPicture, make }) {
  const save = async (/** @type {string} */ format) => {
    const { name, file } = await make(format);
    if (file) download(name, file);
  };
  const buttons = formats.map((format) => {
    const name = format.toUpperCase();
    return actionButton(name, () => save(format).catch(report), {
      "aria-label": isPicture ? `${title} as ${name}` : name,
    });
  });
  return element("li", {}, element("span", {}, title), ...buttons);
}

/** @param {App["pool"]} pool @returns {Offer} */
const paperTables = (pool) => ({
  title: "The paper's tables, with our counts beside theirs",
  formats: ["csv"],
  async make() {
    const { tables } = await computedTables(pool);
    return { name: "geiger-kanzow-tables.csv", file: tablesCsv(tables) };
  },
});

/** @param {App} app */
export function mountExport({ store, explorer, pool }) {
  /** @returns {Promise<{ offers: Offer[], cause: string }>} */
  const onScreen = async () => {
    if (store.scenario.page === "tables")
      return { offers: [paperTables(pool)], cause: "" };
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
      cause && `Nothing can be exported now: ${cause}.`,
    );
    openDialog(find("#export-dialog", HTMLDialogElement));
  };
  button("#export").addEventListener("click", () => open().catch(report));
  store.watchSettings(({ page, lesson }) => {
    part("#export").hidden = page === "lessons" && !lesson;
  });
}
