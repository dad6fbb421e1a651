// What there is to know of a method: a built-in one, one from the shelf, or a text.
/** @import { MethodReading } from "../../pkg/ncp_explorer.js" */
/** @import { AnyMethod, Fault } from "../types.js" */
import { _readMethod } from "../../pkg/ncp_explorer.js";

/** @typedef {MethodReading & { fault?: Fault }} Reading */

/** It stands in for a text that cannot be read, which a scenario may hold while it is being typed. */
const STAND_IN = { text: "repeat; x = x - grad(x); end" };

/** @type {Map<string, Reading>} */
const ofIds = new Map();
/** @type {WeakMap<object, Reading>} */
const ofTexts = new WeakMap();

/**
 * @param {AnyMethod} method
 * @returns {Reading}
 */
function read(method) {
  try {
    return _readMethod({ method });
  } catch (fault) {
    const text = typeof method === "object" ? method.text : null;
    return {
      ..._readMethod({ method: STAND_IN }),
      text,
      fault: /** @type {Fault} */ (fault),
    };
  }
}

/** @param {AnyMethod} method */
export function readingOf(method) {
  const isText = typeof method === "object";
  const reading =
    (isText ? ofTexts.get(method) : ofIds.get(method)) ?? read(method);
  if (isText) ofTexts.set(method, reading);
  else ofIds.set(method, reading);
  return reading;
}

/**
 * For checking the other settings.
 * @param {AnyMethod} method
 */
export const readable = (method) =>
  readingOf(method).fault ? STAND_IN : method;

/**
 * Whether it goes down whichever merit function is chosen, as the paper's two do.
 * @param {AnyMethod | null} method
 */
export const followsMerit = (method) =>
  method !== null && readingOf(method).followsMerit;

/**
 * Whether it needs an affine F, and has neither a start nor a line search.
 * @param {AnyMethod | null} method
 */
export const pivots = (method) => method !== null && readingOf(method).pivots;

/**
 * Whether it reads one of the numbers under Settings.
 * @param {AnyMethod | null} method
 * @param {string} setting
 */
export const reads = (method, setting) =>
  method !== null && readingOf(method).settings.includes(setting);

/**
 * Algorithm 4.2 needs a φ.
 * @param {AnyMethod | null} method
 */
export const takesObjective = (method) =>
  followsMerit(method) && method !== "descent";

/**
 * Whether it is a built-in method that has its text on the shelf.
 * @param {AnyMethod} method
 */
export const hasTwin = (method) =>
  typeof method === "string" &&
  (readingOf(method).shelf?.id ?? method) !== method;

/**
 * Whether it is typed, or from the shelf.
 * @param {AnyMethod} method
 */
export const isText = (method) =>
  readingOf(method).text !== null && !hasTwin(method);
