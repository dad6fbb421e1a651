// What can be done with a draft, and whether the browser has kept it.
/** @import { Problem } from "../../pkg/ncp_explorer.js" */
/** @import { App, Scenario, Version } from "../types.js" */
import {
  actionButton,
  button,
  element,
  find,
  input,
  part,
  setText,
} from "../dom.js";
import { giveFocus, openDialog } from "../widgets/sight.js";
import { readVersions } from "./draft-table.js";
import { Draft, draftOf, written } from "./drafts.js";
import { titleOf } from "./titles.js";
import { lineOf, textOf, timeOf } from "./versions.js";

/** Of an earlier text, in the list. */
const LONGEST_SHOWN = 2000;

/**
 * What a menu is about: the problem, or the method.
 * @typedef {object} Subject
 * @property {string} prefix of the ids of its parts
 * @property {boolean} isMethod
 * @property {(scenario: Scenario) => Problem | undefined} current
 * @property {(kept: Problem) => void} open
 * @property {string} blank the text of a new one
 */

/**
 * @param {Problem} kept
 * @param {(name: string) => void} rename
 */
function askForName(kept, rename) {
  const [dialog, box] = [
    find("#rename-dialog", HTMLDialogElement),
    input("#draft-name"),
  ];
  const accept = () => {
    dialog.close();
    rename(box.value.trim());
  };
  button("#use-name").onclick = accept;
  box.onkeydown = (event) => {
    if (event.key !== "Enter" || event.isComposing) return;
    // Otherwise the same key would press the button that gets the focus.
    event.preventDefault();
    accept();
  };
  box.value = titleOf(kept);
  openDialog(dialog);
  box.select();
}

/**
 * @param {Draft} draft
 * @param {Subject["open"]} open
 */
async function listVersions(draft, open) {
  const dialog = find("#versions-dialog", HTMLDialogElement);
  /** @param {Version} version */
  const entryFor = (version) => {
    const restore = () => {
      dialog.close();
      draft.adopt(version.problem);
      open(version.problem);
    };
    const [text, time] = [textOf(version), timeOf(version)];
    const rest = text.length > LONGEST_SHOWN ? "…" : "";
    return element(
      "li",
      {},
      element("span", {}, time),
      actionButton("Restore", restore, {
        "aria-label": `Restore the version of ${time}`,
      }),
      element("pre", { tabindex: "0" }, text.slice(0, LONGEST_SHOWN) + rest),
    );
  };
  const line = lineOf(draft.version, await readVersions());
  const texts = line.map(textOf);
  const earlier = line.filter(
    (_, at) => at > 0 && texts.indexOf(texts[at]) === at,
  );
  part("#versions").replaceChildren(...earlier.map(entryFor));
  part("#no-versions").hidden = earlier.length > 0;
  openDialog(dialog);
}

/**
 * @param {App["store"]} store
 * @param {Subject} subject
 */
export function mountDraftMenu(
  store,
  { prefix, isMethod, current, open, blank },
) {
  const own = (/** @type {string} */ id) => part(`#${prefix}${id}`);
  /** @param {string} id @param {(kept: Problem, draft?: Draft) => unknown} action */
  const onClick = (id, action) =>
    own(id).addEventListener("click", () => {
      const kept = current(store.scenario);
      if (kept) action(kept, draftOf(kept));
    });
  const [status, deletion] = [own("draft-status"), own("deletion")];
  const beginAnew = () => {
    open({ text: blank });
    giveFocus(document.querySelector(`#${prefix}text`));
  };
  onClick("new-draft", beginAnew);
  onClick("rename-draft", (kept, draft) =>
    askForName(kept, (name) => {
      (draft ?? Draft.begin(kept, undefined, isMethod)).rename(name);
      // The tab's history notes the new version.
      store.adjust({ problem: store.scenario.problem });
    }),
  );
  onClick("earlier-versions", (_, draft) => draft && listVersions(draft, open));

  /** @type {Problem | undefined} */
  let deleted;
  onClick("delete-draft", (kept, draft) => {
    draft?.delete();
    beginAnew();
    [deleted, deletion.hidden] = [kept, false];
    setText(own("deletion-text"), `“${titleOf(kept)}” is deleted.`);
  });
  onClick("undelete", () => deleted && open(deleted));

  written.on(({ draft, isKept }) => {
    if (draft !== draftOf(current(store.scenario))) return;
    const remedy = isMethod
      ? "Use Share to keep it as a link or a file."
      : "Use Save to keep it as a file.";
    setText(
      status,
      isKept
        ? "Draft kept in this browser."
        : `This browser does not keep the draft. ${remedy}`,
    );
  });
  /** What the status speaks of. @type {Draft | Problem | undefined} */
  let spokenOf;
  store.watchSettings((scenario) => {
    const kept = current(scenario);
    const draft = draftOf(kept);
    own("earlier-versions").hidden = own("delete-draft").hidden = !draft;
    own("rename-draft").hidden = !kept || "builtin" in kept;
    setText(own("draft-title"), kept ? titleOf(kept) : "");
    if (spokenOf === (draft ?? kept)) return;
    [spokenOf, deletion.hidden] = [draft ?? kept, true];
    setText(status, "");
  });
}
