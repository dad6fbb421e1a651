// What a problem is called, in lists, captions and the names of files.
/** @import { Problem } from "../../pkg/ncp_explorer.js" */
import { entryOf } from "../state/catalog.js";
import { draftOf } from "./drafts.js";
import { openingOf } from "./versions.js";

/**
 * The name that the user gave it, or else its file's, or its first line.
 * @param {Problem} problem
 * @param {string} [fallback] takes the place of a first line that is no comment
 */
export function titleOf(problem, fallback) {
  const version = draftOf(problem)?.version;
  if (version && (version.isNamed || !("text" in problem)))
    return version.title;
  if (!("text" in problem)) return entryOf(problem)?.title ?? "Your problem";
  const isComment = /^\s*(#|%|\/\/)/.test(problem.text);
  return isComment || !fallback ? openingOf(problem.text) : fallback;
}
