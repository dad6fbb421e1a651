// Turns text into MathML where it stands between $ signs.
// The notation is a sliver of TeX: _, ^, { }, \frac, \sqrt, \text and the signs below. Nothing in it becomes markup.
/** @import { Typeset } from "../types.js" */

const MATHML = "http://www.w3.org/1998/Math/MathML";
const TOKEN = /\\text\{[^{}]*\}|\\[a-zA-Z]+|\\.|\d+(?:\.\d+)?|[<>]=|\S/gu;
/** As in Pandoc, "$5 or $6" is money: a formula has no space just inside its signs, and no digit after them. */
const FORMULA = /(^|[^\\])\$\$?([^\s$](?:[^$]*[^\s$\\])?)\$\$?(?!\d)([.,:;?]?)/;
/** Each command, and then its sign. */
const COMMANDS = `sum Σ prod Π le ≤ leq ≤ ge ≥ geq ≥ ne ≠ neq ≠ approx ≈ perp ⊥ cdot · times × in ∈ infty ∞ to → nabla ∇
  partial ∂ pm ± dots … ldots … top ⊤ | ‖ { { } } % % alpha α beta β gamma γ delta δ epsilon ε varepsilon ε theta θ lambda λ
  mu μ pi π rho ρ sigma σ tau τ phi φ varphi φ psi ψ Delta Δ Theta Θ Phi Φ Psi Ψ`;
const SIGNS = new Map(Object.entries({ "<=": "≤", ">=": "≥", "-": "−", "'": "′" }));
for (const [, command, sign] of COMMANDS.matchAll(/(\S+)\s+(\S+)/g)) SIGNS.set(`\\${command}`, sign);
const LAYOUT = /^\\(left|right|math(bf|rm|bb)|q?quad|[,;! ])$/;
const FUNCTION = /^\\(max|min|exp|ln|log|sin|cos)$/;
/** Deeper braces are written out, so that no text can exhaust the browser's stack. */
const DEEPEST = 20;

/** @param {string} tag @param {(Node | string)[]} children */
function node(tag, ...children) {
  const made = document.createElementNS(MATHML, tag);
  made.append(...children);
  return made;
}

/** @param {string[]} tokens are used up @param {number} depth @returns {Element} */
function atom(tokens, depth) {
  const token = tokens.shift() ?? "";
  const inner = () => atom(tokens, depth + 1);
  if (depth < DEEPEST) {
    if (token === "{") return row(tokens, depth + 1);
    if (token === "\\frac") return node("mfrac", inner(), inner());
    if (token === "\\sqrt") return node("msqrt", inner());
  }
  if (token.startsWith("\\text{")) return node("mtext", token.slice("\\text{".length, -1).replaceAll(" ", "\u00a0"));
  if (FUNCTION.test(token)) return node("mi", token.slice(1));
  if (/^\d/.test(token)) return node("mn", token);
  const sign = SIGNS.get(token) ?? token;
  const made = node(/^\p{L}/u.test(sign) && token !== "\\sum" ? "mi" : "mo", sign);
  if (/[()[\]{}]/.test(sign)) made.setAttribute("stretchy", "false");
  if (/[ΨΘ]/.test(sign)) made.setAttribute("mathvariant", "normal");
  return made;
}

/** Reads up to the closing brace, or at depth 0 to the end. @param {string[]} tokens @param {number} depth */
function row(tokens, depth) {
  const made = node("mrow");
  while (tokens.length > 0 && (tokens[0] !== "}" || depth === 0)) {
    const base = atom(tokens, depth);
    const script = (/** @type {string} */ mark) => (tokens[0] === mark ? (tokens.shift(), [atom(tokens, depth)]) : []);
    const [early, below] = [script("^"), script("_")];
    const above = early.length > 0 ? early : script("^");
    const tag = `m${below.length ? "sub" : ""}${above.length ? "sup" : ""}`;
    made.append(tag === "m" ? base : node(tag, base, ...below, ...above));
  }
  tokens.shift();
  return made;
}

/**
 * @param {string} text
 * @param {(words: string) => (Node | string)[]} [write] makes the nodes for the words between the formulas
 * @returns {(Node | string)[]}
 */
export function typeset(text, write = (words) => [words]) {
  const plain = (/** @type {string} */ words) => write(words.replaceAll("\\$", "$"));
  const found = FORMULA.exec(text);
  if (!found) return plain(text);
  const [whole, before, formula, punctuation] = found;
  const tokens = (formula.match(TOKEN) ?? []).filter((token) => !LAYOUT.test(token));
  // Punctuation goes inside the formula before it, so that it cannot begin a line.
  const math = node("math", row(tokens, 0), ...(punctuation ? [node("mtext", punctuation)] : []));
  return [
    ...plain(text.slice(0, found.index) + before),
    math,
    ...typeset(text.slice(found.index + whole.length), write),
  ];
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
