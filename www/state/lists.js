// The merit functions, the methods and the views, fetched from the wasm once.
/** @import { MeritEntry, MethodEntry, Tab, ViewEntry } from "../../pkg/ncp_explorer.js" */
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
