// Turns text into MathML where it stands between $ signs, or in \( \) or \[ \].
import { element } from "../dom.js";
import { mathElement, termsOf } from "./mathml.js";

/** As in Pandoc, "$5 or $6" is money: a formula has no space just inside single signs, and no digit after them. */
const FORMULA =
  /(^|[^\\])(?:\$\$([^$]+)\$\$|\$([^\s$](?:[^$]*[^\s$\\])?)\$(?!\d)|\\\((.+?)\\\)|\\\[(.+?)\\\])([.,:;?]?)/s;
/** A formula of more characters may not fit a phone. */
const LONGEST_UNBROKEN = 16;
const BREAKS_AFTER = /^[+−=<>≤≥≠≈⪰⪯⟂⊥⇒⇔⟹⟺,;⋅]$/;

/** @param {Element[]} terms */
const isLong = (terms) =>
  terms.map((term) => term.textContent).join("").length > LONGEST_UNBROKEN;

/** A bracket that stretches has to stay in one row with what it holds. @param {Element} term */
const stretches = (term) =>
  term.matches('mo[fence="true"]:not([stretchy="false"])');

/**
 * The terms, with those of each long group in its place.
 * @param {Element[]} terms
 * @returns {Element[]}
 */
function ungrouped(terms) {
  return terms.flatMap((term) => {
    const inner = [...term.children];
    const isPlainGroup = term.localName === "mrow" && !term.hasAttributes();
    return isPlainGroup && isLong(inner) && !inner.some(stretches)
      ? ungrouped(inner)
      : [term];
  });
}

/** @param {Element} term */
const isQuad = (term) =>
  term.matches('mspace:is([width="1em"], [width="2em"])');

/** @param {Element} term */
const isJoint = (term) =>
  term.matches('mo:not([form="prefix"])') &&
  BREAKS_AFTER.test(term.textContent ?? "");

/**
 * MathML does not wrap, so a long formula is cut into several, after its relations, sums and commas.
 * @param {Element[]} terms
 */
function breakable(terms) {
  /** @type {Element[][]} */
  const pieces = [[]];
  const mayBreak = isLong(terms);
  for (const term of ungrouped(terms)) {
    const piece = pieces[pieces.length - 1];
    piece.push(term);
    if (!(mayBreak && piece.length > 1 && (isJoint(term) || isQuad(term))))
      continue;
    // An operator that comes last would lose its spaces.
    if (isJoint(term)) term.setAttribute("form", "infix");
    pieces.push([]);
  }
  return pieces
    .filter((piece) => piece.length > 0)
    .map((piece) => mathElement("math", mathElement("mrow", ...piece)));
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
  const pieces = breakable(termsOf(groups.join("")) ?? []);
  // Punctuation goes inside the formula before it, so that it cannot begin a line.
  if (punctuation) pieces.at(-1)?.append(mathElement("mtext", punctuation));
  return [
    ...plain(text.slice(0, found.index) + before),
    ...(pieces.length > 0 ? pieces : [whole.slice(before.length)]),
    ...typeset(text.slice(found.index + whole.length), write),
  ];
}

/**
 * A formula in TeX, as pieces between which a line may break.
 * @param {string} tex
 * @returns {Element[]}
 */
export function typesetLine(tex) {
  const terms = termsOf(tex);
  return terms ? breakable(terms) : [element("code", {}, tex)];
}
