// What MDN's compatibility data says of a built-in, in the oldest supported browsers.
/** @import { CompatData, CompatStatement, SimpleSupportStatement } from "@mdn/browser-compat-data" */
import { createRequire } from "node:module";
import { MINIMUMS } from "./minimums.mjs";

/** @type {CompatData} */
const data = createRequire(import.meta.url)("@mdn/browser-compat-data");
const SCOPES = [data.javascript.builtins, data.api, data.webassembly.api];
/** A browser without these never sends the events that lead to them. */
const ONLY_ON_TOUCH_SCREENS = ["Touch", "TouchEvent", "TouchList"];

/**
 * @param {string} name
 * @param {string[]} owners the types or objects that it is looked for in, nearest first; none for a global
 * @returns {CompatStatement | undefined}
 */
function entryOf(name, owners) {
  const places =
    owners.length > 0
      ? owners.flatMap((owner) => SCOPES.map((scope) => scope[owner]))
      : [...SCOPES, data.api.Window];
  const entries = places.flatMap((place) => [
    place?.[`${name}_static`],
    place?.[name],
  ]);
  return entries.find((entry) => entry?.__compat)?.__compat;
}

/**
 * @param {SimpleSupportStatement} support
 * @param {string} version
 */
function covers(
  { version_added, version_removed, prefix, alternative_name, flags },
  version,
) {
  const isReached = (/** @type {string | false | undefined} */ since) =>
    !!since &&
    since.replace("≤", "").localeCompare(version, "en", { numeric: true }) <= 0;
  return (
    !prefix &&
    !alternative_name &&
    !flags &&
    isReached(version_added) &&
    !isReached(version_removed)
  );
}

/**
 * The oldest supported browsers that lack a built-in. None if the data does not know it.
 * @param {string} name
 * @param {string[]} owners
 */
export function browsersWithout(name, owners) {
  if (owners.some((owner) => ONLY_ON_TOUCH_SCREENS.includes(owner))) return [];
  const support = Object.entries(entryOf(name, owners)?.support ?? {});
  const minimums = new Map(Object.entries(MINIMUMS));
  return support.flatMap(([browser, history]) => {
    const version = minimums.get(browser);
    return version &&
      ![history].flat().some((period) => covers(period, version))
      ? [`${browser} ${version}`]
      : [];
  });
}
