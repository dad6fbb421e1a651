// Turns text into MathML where it stands between $ signs.
// The notation is a sliver of TeX: _, ^, { }, \frac, \sqrt, \max and \sum.
/** @import { Typeset } from "../types.js" */

const MATHML = "http://www.w3.org/1998/Math/MathML";
const TOKEN = /\\[a-z]+|\d+(?:\.\d+)?|\S/gu;

/** @param {string} tag @param {(Node | string)[]} children */
function node(tag, ...children) {
  const made = document.createElementNS(MATHML, tag);
  made.append(...children);
  return made;
}

/** @param {string[]} tokens are used up @returns {Element} */
function atom(tokens) {
  const token = tokens.shift() ?? "";
  if (token === "{") return row(tokens);
  if (token === "\\frac") return node("mfrac", atom(tokens), atom(tokens));
  if (token === "\\sqrt") return node("msqrt", atom(tokens));
  if (token === "\\max") return node("mi", "max");
  if (token === "\\sum") return node("mo", "Σ");
  if (/^\d/.test(token)) return node("mn", token);
  const made = node(/^\p{L}/u.test(token) ? "mi" : "mo", token);
  if (/[()]/.test(token)) made.setAttribute("stretchy", "false");
  if (token === "Ψ") made.setAttribute("mathvariant", "normal");
  return made;
}

/** Reads up to the closing brace. @param {string[]} tokens */
function row(tokens) {
  const made = node("mrow");
  while (tokens.length > 0 && tokens[0] !== "}") {
    const base = atom(tokens);
    const [below, above] = ["_", "^"].map((mark) => (tokens[0] === mark ? (tokens.shift(), [atom(tokens)]) : []));
    const tag = `m${below.length ? "sub" : ""}${above.length ? "sup" : ""}`;
    made.append(tag === "m" ? base : node(tag, base, ...below, ...above));
  }
  tokens.shift();
  return made;
}

/**
 * @param {string} text
 * @param {(words: string) => (Node | string)[]} [write] makes the nodes for the words between the formulas
 */
export function typeset(text, write = (words) => [words]) {
  // Punctuation goes inside the formula before it, so that it cannot begin a line.
  return text.split(/(\$[^$]*\$[.,:;?]?)/).flatMap((piece, index) => {
    if (index % 2 === 0) return write(piece);
    const [, formula, punctuation] = piece.split("$");
    return node("math", row(formula.match(TOKEN) ?? []), ...(punctuation ? [node("mtext", punctuation)] : []));
  });
}

/** @param {Typeset} tree @returns {Element} */
function grown(tree) {
  const made = node(tree.tag, tree.text, ...tree.children.map(grown));
  if (tree.class) made.setAttribute("class", tree.class);
  if (tree.tag === "mo") made.setAttribute("stretchy", "false");
  return made;
}

/**
 * A line of a model. MathML does not wrap, so each term is a formula of its own.
 * @param {Typeset[]} elements
 */
export function typesetLine(elements) {
  /** @type {Element[]} */
  const pieces = [];
  elements.forEach((tree, at) => {
    const [own, before] = [tree, elements[at - 1]].map((element) => element?.text.trim() ?? "");
    const isOperator = /^([+−·≤≥⊥]|for|if|and|or)$/.test(own) && !/^[(=≤≥⊥]$/.test(before);
    // The empty element keeps the space before an operator that comes first.
    if (at === 0 || isOperator || before === "," || tree.class)
      pieces.push(node("math", ...(isOperator ? [node("mi")] : [])));
    pieces[pieces.length - 1].append(grown(tree));
  });
  return pieces;
}
