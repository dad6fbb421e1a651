// Which steps have been answered. Where the browser keeps nothing, that lasts as long as the page.
/** @import { Lesson } from "../types.js" */

const KEY = "ncp-explorer-answered";

/** Each is a lesson's id and a step. @type {Set<unknown>} */
const answered = new Set();

/** @param {string} id @param {number} step */
const nameOf = (id, step) => `${id}/${step}`;

/** Another tab may have added some. */
function takeInStored() {
  try {
    for (const name of JSON.parse(localStorage.getItem(KEY) ?? "[]"))
      answered.add(name);
  } catch {
    // Storage is blocked, or holds something else.
  }
}

/** @param {{ id: string, step: number }} place */
export function noteAnswered({ id, step }) {
  takeInStored();
  answered.add(nameOf(id, step));
  try {
    localStorage.setItem(KEY, JSON.stringify([...answered]));
  } catch {
    // Storage is blocked or full.
  }
}

/**
 * For each step, whether it has been answered.
 * @param {Lesson} lesson
 */
export function answeredSteps({ id, steps }) {
  takeInStored();
  return steps.map((_, step) => answered.has(nameOf(id, step)));
}
