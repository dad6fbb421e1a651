// The pages, undo and redo, presenting and embedding.
/** @import { App, Scenario } from "../types.js" */
import { button, find, part, setText } from "../dom.js";
import { linkTo, scenarioInAddress } from "../state/address.js";
import { readingOf } from "../state/methods.js";
import { showsText } from "../state/scenario.js";
import { redrawAll } from "../widgets/plot.js";

const LAB_PAGES = ["lab", "study", "tables"];

/** @param {App} app */
export function mountMasthead({ store }) {
  const pages = [...document.querySelectorAll("nav button")].filter(
    (tab) => tab instanceof HTMLElement,
  );
  // The editor has to find a problem before it can open.
  for (const tab of pages.filter(({ dataset }) => dataset.page !== "editor"))
    tab.addEventListener("click", () =>
      store.change({
        page: /** @type {Scenario["page"]} */ (tab.dataset.page),
        lesson: null,
      }),
    );

  button("#show-algorithm").addEventListener("click", () => {
    const { page, lesson, withText } = store.scenario;
    store.change(
      lesson
        ? { withText: !withText }
        : { page: page === "lab" ? "explore" : "lab" },
    );
  });
  button("#undo").addEventListener("click", () => store.undo());
  button("#redo").addEventListener("click", () => store.redo());
  button("#start-over").addEventListener("click", async () =>
    store.change(await scenarioInAddress()),
  );
  button("#present").addEventListener("click", () =>
    store.adjust({ present: !store.scenario.present }),
  );
  addEventListener("keydown", (event) => {
    if (document.querySelector("dialog[open]")) return;
    if (event.key === "Escape" && store.scenario.present)
      return store.adjust({ present: false });
    // In a text box these keys undo the typing.
    const isTyping =
      event.target instanceof Element &&
      event.target.matches("textarea, input:not([type]), [contenteditable]");
    const key = event.key.toLowerCase();
    if (
      isTyping ||
      !(event.ctrlKey || event.metaKey) ||
      !["y", "z"].includes(key)
    )
      return;
    event.preventDefault();
    if (key === "y" || event.shiftKey) store.redo();
    else store.undo();
  });

  const root = document.documentElement;
  const [undo, redo] = [button("#undo"), button("#redo")];
  store.watch(async (scenario) => {
    if (undo.disabled === store.canUndo) undo.disabled = !store.canUndo;
    if (redo.disabled === store.canRedo) redo.disabled = !store.canRedo;
    if (undo.hidden && (store.canUndo || store.canRedo))
      undo.hidden = redo.hidden = false;
    if (!scenario.embed) return;
    const whole = await linkTo({ ...scenario, embed: false, hide: [] });
    find("#open-whole", HTMLAnchorElement).href = whole ?? "";
    part("#open-whole").hidden = !whole;
  });
  store.watchSettings((scenario) => {
    const { page, lesson, present, embed, hide, method } = scenario;
    const isListed = showsText(scenario);
    part("#lab").hidden = !isListed;
    part("#workbench").classList.toggle("with-text", isListed);
    part("#show-algorithm").hidden =
      readingOf(method).text === null && !isListed;
    part("#show-algorithm").setAttribute("aria-pressed", String(isListed));
    const isInLab = LAB_PAGES.includes(page);
    part("#lab-pages").hidden = !isInLab;
    for (const tab of pages) {
      const isAbove = isInLab && tab.matches("#pages [data-page=lab]");
      const isCurrent = isAbove || tab.dataset.page === page;
      tab.setAttribute("aria-current", isCurrent ? "page" : "false");
    }
    part("#study").hidden = page !== "study";
    part("#tables").hidden = page !== "tables";
    part("#workbench").hidden =
      ["study", "tables"].includes(page) || (page === "lessons" && !lesson);
    setText(button("#present"), present ? "Stop presenting" : "Present");
    if (root.classList.contains("presenting") !== present)
      requestAnimationFrame(redrawAll);
    root.classList.toggle("presenting", present);
    root.classList.toggle("embedded", embed);
    part("#start-over").hidden = !embed;
    if (root.dataset.hide !== hide.join(" "))
      root.dataset.hide = hide.join(" ");
  });
}
