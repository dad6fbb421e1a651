// Turns text into MathML where it stands between $ signs, or in \( \) or \[ \].
import { node, readTex } from "./tex.js";

/** As in Pandoc, "$5 or $6" is money: a formula has no space just inside single signs, and no digit after them. */
const FORMULA =
  /(^|[^\\])(?:\$\$([^$]+)\$\$|\$([^\s$](?:[^$]*[^\s$\\])?)\$(?!\d)|\\\((.+?)\\\)|\\\[(.+?)\\\])([.,:;?]?)/s;
/** A formula of more characters may not fit a phone. */
const LONGEST_UNBROKEN = 16;

/**
 * MathML does not wrap, so a long formula is cut into several, after its relations, sums and commas.
 * @param {Element[]} terms
 */
function breakable(terms) {
  const isLong =
    terms.map((term) => term.textContent).join("").length > LONGEST_UNBROKEN;
  /** @type {Element[][]} */
  const pieces = [[]];
  terms.forEach((term, at) => {
    const [piece, sign] = [pieces[pieces.length - 1], term.textContent ?? ""];
    piece.push(term);
    const isSum =
      /^[+−]$/.test(sign) &&
      piece.length > 1 &&
      !/^[([{]$/.test(terms[at - 1].textContent ?? "");
    if (
      !isLong ||
      at === terms.length - 1 ||
      !(isSum || /^[=<>≤≥≠≈⪰⪯⊥⇒⇔,·\u2003]$/.test(sign))
    )
      return;
    // The empty element keeps the space after an operator that comes last.
    piece.push(node("mi"));
    pieces.push([]);
  });
  return pieces.map((piece) => node("math", node("mrow", ...piece)));
}

/**
 * @param {string} text
 * @param {(words: string) => (Node | string)[]} [write] makes the nodes for the words between the formulas
 * @returns {(Node | string)[]}
 */
export function typeset(text, write = (words) => [words]) {
  const plain = (/** @type {string} */ words) =>
    write(words.replaceAll("\\$", "$"));
  const found = FORMULA.exec(text);
  if (!found) return plain(text);
  const [whole, before, ...groups] = found;
  const punctuation = groups.pop();
  const pieces = breakable(readTex(groups.join("")));
  // Punctuation goes inside the formula before it, so that it cannot begin a line.
  if (punctuation) pieces.at(-1)?.append(node("mtext", punctuation));
  return [
    ...plain(text.slice(0, found.index) + before),
    ...pieces,
    ...typeset(text.slice(found.index + whole.length), write),
  ];
}

/** A formula in TeX, as pieces between which a line may break. @param {string} tex */
export const typesetLine = (tex) => breakable(readTex(tex));
