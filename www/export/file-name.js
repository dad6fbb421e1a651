// Names for saved files, which any file system and LaTeX take.
/** @import { Shown } from "../types.js" */
import { titleOf } from "../editor/titles.js";
import { problemInFull } from "./words.js";

/** @type {Record<string, string>} */
const SPELT = { ψ: "psi", θ: "theta", φ: "phi", α: "alpha", λ: "lambda" };
const LONGEST_PART = 40;

/** @param {string} text */
function slug(text) {
  const plain = text
    .normalize("NFKC")
    .toLowerCase()
    .replace(/[ψθφαλ]/g, (letter) => SPELT[letter]);
  const words = plain.match(/[\p{L}\p{M}\p{N}]+/gu) ?? [];
  const letters = [...words.join("-")].slice(0, LONGEST_PART);
  return letters.join("").replace(/-$/, "");
}

/**
 * A few letters that differ when `contents` do, by the hash FNV-1a.
 * @param {string} contents
 */
export function stampOf(contents) {
  let hash = 0x811c9dc5;
  for (let at = 0; at < contents.length; at++)
    hash = Math.imul(hash ^ contents.charCodeAt(at), 0x01000193);
  return (hash >>> 0).toString(36).slice(-5);
}

/**
 * @param {string[]} parts
 * @param {string} extension
 */
export function fileName(parts, extension) {
  const stem = parts.map(slug).filter(Boolean).join("_");
  return `${stem || "untitled"}.${extension}`;
}

/**
 * For a file of results. Its stamp tells apart those of one `kind`, by their problem and their `contents`.
 * @param {Shown} shown
 * @param {string} kind
 * @param {unknown[]} contents
 * @param {string} extension
 */
export function resultName(shown, kind, contents, extension) {
  const stamp = stampOf(JSON.stringify([problemInFull(shown), ...contents]));
  return fileName([titleOf(shown.scenario.problem), kind, stamp], extension);
}
