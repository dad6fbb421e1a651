// Files that are dropped on a study, or picked for it, become its problems.
/** @import { ProblemFile } from "../../pkg/ncp_explorer.js" */
/** @import { App, Fault, PlannedProblem } from "../types.js" */
import { input, messageOf, part, setText } from "../dom.js";
import { loadFiles } from "../editor/importer.js";
import { OPENING, mode } from "../state/scenario.js";
import { LONGEST_TITLE, validScenario } from "../state/validation.js";
import { plannedProblem } from "./plan.js";

/** M, q, lower and upper. */
const MOST_PARTS = 4;

/**
 * Each file is its own problem, unless they make one only together.
 * @param {App["pool"]} pool
 * @param {ProblemFile[]} files
 */
async function readAll(pool, files) {
  const read = (/** @type {ProblemFile[]} */ parts) => {
    const name = parts.map(({ name }) => name).join(" and ");
    return pool
      .call(new AbortController().signal, OPENING.problem, "readFiles", parts)
      .then(
        (contents) => ({ name, contents, fault: "" }),
        (/** @type {Fault} */ { message }) => ({
          name,
          contents: null,
          fault: message,
        }),
      );
  };
  const apart = await Promise.all(files.map((file) => read([file])));
  const mayBeParts =
    files.length > 1 &&
    files.length <= MOST_PARTS &&
    apart.some(({ fault }) => fault);
  const together = mayBeParts ? await read(files) : null;
  return together?.contents ? [together] : apart;
}

/**
 * Gives the function that opens the picker.
 * @param {App} app
 * @param {(problems: PlannedProblem[]) => void} add
 */
export function mountDropping({ store, pool }, add) {
  const [picker, error, status] = [
    input("#study-files"),
    part("#study-files-error"),
    part("#study-files-notes"),
  ];
  /** @param {File[]} files */
  const take = async (files) => {
    const read = await readAll(pool, await loadFiles(files));
    const [first] = read.map(({ contents }) => contents);
    const stored =
      read.length === 1 && first?.scenario
        ? validScenario(first.scenario, first.version)
        : null;
    setText(
      error,
      read
        .map(({ fault }) => fault)
        .join(" ")
        .trim(),
    );
    const notes = read.flatMap(({ name, contents }) =>
      (contents?.notes ?? []).map((note) => `${name}: ${note}`),
    );
    setText(status, notes.join(" "));
    if (stored?.page === "study")
      return store.change({ ...stored, ...mode(store.scenario) });
    const problems = read.flatMap(({ name, contents }) =>
      contents
        ? [
            plannedProblem(contents.problem, {
              name: name.slice(0, LONGEST_TITLE),
            }),
          ]
        : [],
    );
    if (problems.length > 0) add(problems);
  };
  /** @param {FileList} files */
  const tryToTake = (files) =>
    take([...files]).catch((fault) => setText(error, messageOf(fault)));

  picker.addEventListener("change", () => {
    if (picker.files?.length) void tryToTake(picker.files);
    picker.value = "";
  });
  // Captured, so that it comes before the dialog that would open one problem.
  const onDrop = (/** @type {DragEvent} */ event) => {
    if (store.scenario.page !== "study" || !event.dataTransfer?.files.length)
      return;
    event.preventDefault();
    event.stopImmediatePropagation();
    void tryToTake(event.dataTransfer.files);
  };
  addEventListener("drop", onDrop, { capture: true });
  return () => picker.click();
}
