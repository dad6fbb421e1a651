// Users' own problems, kept in the browser. Editing a problem that came from elsewhere begins a new draft,
// so opening a link or a file never overwrites one.
/** @import { Problem } from "../../pkg/ncp_explorer.js" */
/** @import { Draft } from "../types.js" */
import { draftTable, outcome } from "./draft-table.js";

/**
 * The draft that each problem object belongs to, and when it became that draft's content.
 * @type {WeakMap<Problem, Pick<Draft, "id" | "savedAt">>}
 */
const owners = new WeakMap();
/** What this tab last wrote to each draft. @type {Map<string, Problem>} */
const newest = new Map();

/** @param {Problem} problem */
export function draftIdOf(problem) {
  return owners.get(problem)?.id;
}

/**
 * When this state of a draft was sent to be kept, whether or not it arrived.
 * @param {Problem} problem
 */
export function draftTimeOf(problem) {
  return owners.get(problem)?.savedAt;
}

/**
 * Whether this is an earlier state of a draft, as Undo brings back.
 * @param {{ text: string }} problem
 */
export function isSuperseded(problem) {
  const kept = newest.get(draftIdOf(problem) ?? "");
  return kept !== undefined && "text" in kept && kept.text !== problem.text;
}

/**
 * Rejects if the browser keeps nothing.
 * @param {Problem} problem
 * @param {string} title
 * @param {Problem} [edited] the problem that this one is a new state of
 */
export async function keepDraft(problem, title, edited) {
  const id =
    (edited && draftIdOf(edited)) ??
    `${Date.now().toString(36)}-${Math.random().toString(36).slice(2)}`;
  const savedAt = Date.now();
  owners.set(problem, { id, savedAt });
  newest.set(id, problem);
  const store = await draftTable("readwrite");
  store.put({ id, title, savedAt, problem });
  // Without this, a reload right after a keystroke could lose it.
  store.transaction.commit();
  await new Promise((resolve, reject) =>
    Object.assign(store.transaction, { oncomplete: resolve, onabort: reject }),
  );
}

/**
 * The newest first; none where the browser keeps nothing.
 * @returns {Promise<Draft[]>}
 */
export async function allDrafts() {
  /** @type {Draft[]} */
  const drafts = await draftTable("readonly")
    .then((store) => outcome(store.getAll()))
    .catch(() => []);
  for (const { problem, id, savedAt } of drafts)
    owners.set(problem, { id, savedAt });
  return drafts.sort((a, b) => b.savedAt - a.savedAt);
}

/** @param {string} id */
export async function deleteDraft(id) {
  await outcome((await draftTable("readwrite")).delete(id));
}
