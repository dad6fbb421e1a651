// Takes files by drop, picker or paste, and shows what was read before it is used.
/** @import { ProblemFile } from "../../pkg/ncp_explorer.js" */
/** @import { App } from "../types.js" */
import { readProblem } from "../../pkg/ncp_explorer.js";
import { button, find, input, part, setText } from "../dom.js";
import { STOPPED } from "../engine/engine.js";
import { OPENING, mode } from "../state/scenario.js";
import { validScenario } from "../state/validation.js";
import { openDialog } from "../widgets/sight.js";
import { Draft } from "./drafts.js";
import { Joiner, PASTED } from "./joining.js";
import { openOwn } from "./own-problem.js";
import { buildReading } from "./reading.js";

/** The reader's own limit, which is checked here before a file is loaded into memory. */
const LARGEST_FILE = 64 << 20;
/** Pasted text up to this length is tried at once, to tell a matrix from a piece of a formula. */
const QUICK_LENGTH = 200_000;
/** Enough of a longer text to see whether it ends as an LP or MPS file does. */
const LAST_LINE = 80;

/** @param {string} text @returns {ProblemFile} */
const pasted = (text) => ({
  name: PASTED,
  bytes: new TextEncoder().encode(text),
});

/**
 * What a text holds, unless it is for the editor as it stands.
 * @param {string} text @returns {"matrix" | "program" | null}
 */
function kindOf(text) {
  if (text.length > QUICK_LENGTH) {
    if (/\n\s*(end|endata)$/i.test(text.trimEnd().slice(-LAST_LINE)))
      return "program";
    return /⊥|perp|m(in|ax)imi[sz]e|F\d+\s*=/i.test(text) ? null : "matrix";
  }
  try {
    // Plain formulas come back without a note.
    let hasNote = false;
    const problem = readProblem([pasted(text)], () => (hasNote = true));
    if ("text" in problem) return hasNote ? "program" : null;
    return "M" in problem && problem.q.length > 1 ? "matrix" : null;
  } catch {
    return null;
  }
}

/**
 * @param {File[]} files
 * @returns {Promise<ProblemFile[]>}
 */
export async function loadFiles(files) {
  const large = files.find(({ size }) => size > LARGEST_FILE);
  if (large)
    throw new Error(`“${large.name}” is larger than the limit of 64 MB.`);
  return Promise.all(
    files.map(async (file) => ({
      name: file.name,
      bytes: await file.arrayBuffer(),
    })),
  );
}

/** @param {EventTarget} target */
const isText = (target) =>
  target instanceof Element &&
  target.matches("input, textarea, [contenteditable]");

/** @param {App} app */
export function mountImporter({ store, explorer, pool }) {
  const [dialog, box] = [
    find("#import-dialog", HTMLDialogElement),
    find("#pasted", HTMLTextAreaElement),
  ];
  const [picker, use] = [input("#files"), button("#use-import")];
  let controller = new AbortController();
  const joiner = new Joiner();
  let accept = () => {};

  /** @param {string} status @param {string} [error] */
  const reset = (status, error = "") => {
    controller.abort();
    controller = new AbortController();
    use.disabled = true;
    part("#import-preview").hidden = true;
    setText(part("#import-status"), status);
    setText(part("#import-error"), error);
    openDialog(dialog);
    return controller.signal;
  };

  /** @param {() => Promise<ProblemFile[]>} load */
  const read = async (load) => {
    const signal = reset("Reading…");
    try {
      const {
        files,
        problem,
        notes,
        scenario: stored,
        version,
      } = await joiner.read(await load(), (files) =>
        pool.call(signal, OPENING.problem, "readFiles", files),
      );
      const scenario =
        stored === undefined ? null : validScenario(stored, version);
      const description = await pool
        .call(signal, problem, "describe")
        .catch((fault) =>
          "text" in problem && fault !== STOPPED ? null : Promise.reject(fault),
        );
      const title = files.map(({ name }) => name).join(" and ");
      if (scenario?.page === "study" && !store.scenario.embed) {
        dialog.close();
        return store.change(scenario);
      }
      reset(
        `Read ${scenario ? "a saved scenario " : ""}from ${title}${description ? ":" : ". Its formulas have an error, which the editor will show."}`,
      );
      part("#import-preview").replaceChildren(
        ...(description ? buildReading(description, notes) : []),
      );
      part("#import-preview").hidden = !description;
      use.disabled = false;
      accept = () => {
        if (!("builtin" in problem)) Draft.begin(problem, title);
        // An embed stays one, whatever the file was saved from.
        const guest = store.scenario.embed && mode(store.scenario);
        if (scenario) store.change({ ...scenario, ...guest, problem });
        else openOwn(store, problem);
      };
    } catch (fault) {
      if (fault !== STOPPED && !signal.aborted)
        reset("", /** @type {Error} */ (fault).message);
    }
  };
  /** @param {File[]} files */
  const readFiles = (files) =>
    read(async () => {
      if (files.length > 4)
        throw new Error(
          "Give one file, or M and q (and perhaps lower and upper) in a file each.",
        );
      return loadFiles(files);
    });
  const readText = (/** @type {string} */ text) =>
    text.trim() === "" ? reset("") : read(async () => [pasted(text)]);
  /** A long text would freeze the dialog's box. @param {string} text */
  const takeText = (text) => {
    box.value = text.length <= QUICK_LENGTH ? text : "";
    void readText(text);
  };

  button("#open-import").addEventListener("click", () => reset(""));
  const typed = () =>
    "text" in store.scenario.problem ? store.scenario.problem.text : "";
  explorer.failed.on((fault) => {
    const kind = fault?.field === "problem" ? kindOf(typed()) : null;
    part("#as-matrix").hidden = !kind;
    if (kind) setText(part("#as-matrix"), `Read it as a ${kind}`);
  });
  button("#as-matrix").addEventListener("click", () => takeText(typed()));
  picker.addEventListener("change", () => {
    if (picker.files?.length) void readFiles([...picker.files]);
    picker.value = "";
  });
  button("#pick-files").addEventListener("click", () => picker.click());
  box.addEventListener("input", () => readText(box.value));
  use.addEventListener("click", () => (accept(), dialog.close()));
  dialog.addEventListener("close", () => {
    controller.abort();
    joiner.forget();
    box.value = "";
  });

  addEventListener(
    "dragover",
    (event) =>
      event.dataTransfer?.types.includes("Files") && event.preventDefault(),
  );
  addEventListener("drop", (event) => {
    if (!event.dataTransfer?.files.length) return;
    event.preventDefault();
    void readFiles([...event.dataTransfer.files]);
  });
  addEventListener("paste", (event) => {
    const isInText = event.composedPath().some(isText);
    if (!event.clipboardData || (isInText && event.target !== box)) return;
    // A spreadsheet puts a picture on the clipboard beside the text.
    const [text, files] = [
      event.clipboardData.getData("text/plain"),
      [...event.clipboardData.files],
    ];
    if (
      event.target === box
        ? text.length <= QUICK_LENGTH
        : !(text ? dialog.open || kindOf(text) : files.length > 0)
    )
      return;
    event.preventDefault();
    if (text) takeText(text);
    else void readFiles(files);
  });
}
