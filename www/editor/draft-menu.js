// What can be done with a draft, and whether the browser has kept it.
/** @import { Problem } from "../../pkg/ncp_explorer.js" */
/** @import { App, Version } from "../types.js" */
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
import { NEW_PROBLEM } from "./examples.js";
import { openOwn } from "./own-problem.js";
import { titleOf } from "./titles.js";
import { lineOf } from "./versions.js";

/** Of an earlier text, in the list. */
const LONGEST_SHOWN = 2000;

/** @param {Version} version */
export const timeOf = ({ savedAt }) =>
  new Date(savedAt).toLocaleString(undefined, {
    dateStyle: "short",
    timeStyle: "medium",
  });

const textOf = (/** @type {Version} */ { problem }) =>
  "text" in problem ? problem.text : "";

/** @param {App["store"]} store */
function offerRename(store) {
  const [dialog, box] = [
    find("#rename-dialog", HTMLDialogElement),
    input("#draft-name"),
  ];
  button("#rename-draft").addEventListener("click", () => {
    box.value = titleOf(store.scenario.problem);
    openDialog(dialog);
    box.select();
  });
  const rename = () => {
    const { problem } = store.scenario;
    (draftOf(problem) ?? Draft.begin(problem)).rename(box.value.trim());
    dialog.close();
    // The tab's history notes the new version.
    store.adjust({ problem });
  };
  button("#use-name").addEventListener("click", rename);
  box.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || event.isComposing) return;
    // Otherwise the same key would press the button that gets the focus.
    event.preventDefault();
    rename();
  });
}

/** @param {App["store"]} store */
function offerVersions(store) {
  const dialog = find("#versions-dialog", HTMLDialogElement);
  /** @param {Draft} draft @param {Version} version */
  const entryFor = (draft, version) => {
    const restore = () => {
      dialog.close();
      draft.adopt(version.problem);
      openOwn(store, version.problem);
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
  button("#earlier-versions").addEventListener("click", async () => {
    const draft = draftOf(store.scenario.problem);
    if (!draft) return;
    const line = lineOf(draft.version, await readVersions());
    const texts = line.map(textOf);
    const earlier = line.filter(
      (_, at) => at > 0 && texts.indexOf(texts[at]) === at,
    );
    part("#versions").replaceChildren(
      ...earlier.map((version) => entryFor(draft, version)),
    );
    part("#no-versions").hidden = earlier.length > 0;
    openDialog(dialog);
  });
}

/** @param {App} app */
export function mountDraftMenu({ store }) {
  const [status, deletion] = [part("#draft-status"), part("#deletion")];
  const beginAnew = () => {
    openOwn(store, { text: NEW_PROBLEM });
    giveFocus(document.querySelector("#text"));
  };
  button("#new-draft").addEventListener("click", beginAnew);
  offerRename(store);
  offerVersions(store);

  /** @type {Problem | undefined} */
  let deleted;
  button("#delete-draft").addEventListener("click", () => {
    const { problem } = store.scenario;
    draftOf(problem)?.delete();
    beginAnew();
    [deleted, deletion.hidden] = [problem, false];
    setText(part("#deletion-text"), `“${titleOf(problem)}” is deleted.`);
  });
  button("#undelete").addEventListener(
    "click",
    () => deleted && openOwn(store, deleted),
  );

  written.on(({ draft, isKept }) => {
    if (draft !== draftOf(store.scenario.problem)) return;
    setText(
      status,
      isKept
        ? "Draft kept in this browser."
        : "This browser does not keep the draft. Use Save to keep it as a file.",
    );
  });
  /** What the status speaks of. @type {Draft | Problem | undefined} */
  let subject;
  store.watchSettings(({ problem }) => {
    const draft = draftOf(problem);
    part("#earlier-versions").hidden = part("#delete-draft").hidden = !draft;
    part("#rename-draft").hidden = "builtin" in problem;
    setText(part("#draft-title"), titleOf(problem));
    if (subject === (draft ?? problem)) return;
    [subject, deletion.hidden] = [draft ?? problem, true];
    setText(status, "");
  });
}
