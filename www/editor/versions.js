// The stored records are versions. Each names the one that it continues, and a draft is a version that none continues.
/** @import { Version } from "../types.js" */

export const MOST_VERSIONS = 50;
export const DAYS_UNTIL_PURGED = 30;
const DAY_MS = 24 * 3600 * 1000;
const LONGEST_OPENING = 40;

/** The first words of a text, which are its title until it is named. @param {string} text */
export function openingOf(text) {
  const lines = text.slice(0, 2000).split("\n");
  const first = lines
    .map((line) => line.replace(/^[#%/\s]+/, "").trim())
    .find(Boolean);
  return [...(first ?? "Empty")].slice(0, LONGEST_OPENING).join("");
}

/** @param {string} text of a method */
export const beginsWithComment = (text) => /^\s*[#%]/.test(text);

/** Methods begin alike, so one with no comment at its top goes by its longest line. @param {string} text */
export function gistOf(text) {
  const lines = text.split("\n").map((line) => line.trim());
  const longest = lines.reduce((a, b) => (b.length > a.length ? b : a));
  return openingOf(beginsWithComment(text) ? text : longest);
}

/** Empty for a problem that is no text. @param {Version} version */
export const textOf = ({ problem }) => ("text" in problem ? problem.text : "");

/** @param {Version} version */
export const timeOf = ({ savedAt }) =>
  new Date(savedAt).toLocaleString(undefined, {
    dateStyle: "short",
    timeStyle: "medium",
  });

/**
 * For a menu of `drafts`, in which namesakes are told apart by their time.
 * @param {Version} draft
 * @param {Version[]} drafts
 */
export const titleAmong = (draft, drafts) =>
  drafts.some(({ id, title }) => title === draft.title && id !== draft.id)
    ? `${draft.title} (${timeOf(draft)})`
    : draft.title;

/**
 * The newest first. A version that was written to again after another had continued it is a draft too.
 * @param {Version[]} versions
 */
export function draftsIn(versions) {
  const keyOf = (/** @type {Version["parent"]} */ state) =>
    `${state?.id} ${state?.savedAt}`;
  const continued = new Set(versions.map(({ parent }) => keyOf(parent)));
  return versions
    .filter((version) => !continued.has(keyOf(version)))
    .sort((a, b) => b.savedAt - a.savedAt);
}

/**
 * `newest`, and the versions that led to it.
 * @param {Version} newest
 * @param {Version[]} versions
 */
export function lineOf(newest, versions) {
  const byId = new Map(versions.map((version) => [version.id, version]));
  const line = [newest];
  while (line.length < MOST_VERSIONS) {
    const parent = byId.get(line.at(-1)?.parent?.id ?? "");
    if (!parent) break;
    line.push(parent);
  }
  return line;
}

/**
 * The versions that no draft needs any more.
 * @param {Version[]} versions
 * @param {number} now
 */
export function outlived(versions, now) {
  const isPurged = (/** @type {Version} */ { isDeleted, savedAt }) =>
    isDeleted && now - savedAt > DAYS_UNTIL_PURGED * DAY_MS;
  const needed = new Set(
    draftsIn(versions)
      .filter((draft) => !isPurged(draft))
      .flatMap((draft) => lineOf(draft, versions)),
  );
  return versions.filter((version) => !needed.has(version));
}
