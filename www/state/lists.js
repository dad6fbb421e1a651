// The merit functions, the methods and the views, fetched from the wasm once.
/** @import { MeritEntry, Method, MethodEntry, Tab, ViewEntry } from "../../pkg/ncp_explorer.js" */
import { _merits, _methods, _views } from "../../pkg/ncp_explorer.js";

/** @type {MeritEntry[] | undefined} */
let knownMerits;
/** @type {MethodEntry[] | undefined} */
let knownMethods;
/** @type {ViewEntry[] | undefined} */
let knownViews;

/** @returns {MeritEntry[]} */
export const allMerits = () => (knownMerits ??= _merits());
/** @returns {MethodEntry[]} */
export const allMethods = () => (knownMethods ??= _methods());
/** @returns {ViewEntry[]} */
export const allViews = () => (knownViews ??= _views());

/** @param {Tab | null} tab */
export const viewTitle = (tab) =>
  allViews().find(({ id }) => id === tab)?.title ?? "";

/** @param {Method | null} method */
export const methodEntry = (method) =>
  allMethods().find(({ id }) => id === method);

/**
 * Whether the method minimises whichever merit function is chosen, as the paper's two do.
 * @param {Method | null} method
 */
export const followsMerit = (method) =>
  methodEntry(method)?.followsMerit ?? false;

/**
 * Whether it needs an affine F, and has neither a start nor a line search.
 * @param {Method | null} method
 */
export const pivots = (method) => methodEntry(method)?.pivots ?? false;
