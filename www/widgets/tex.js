// Reads a sliver of TeX into MathML: _, ^, { }, fractions, roots, accents, matrices, cases, \text and the signs below.
// Nothing in it becomes markup.

const MATHML = "http://www.w3.org/1998/Math/MathML";
const TOKEN =
  /\\begin\{array\}\{[^{}]*\}|\\(?:text|mathrm|mathit|operatorname|begin|end)\{[^{}]*\}|\\mathbb\s*(?:\{\w\}|\w)|\\(?:left|right)\.|\\[a-zA-Z]+|\\.|\d+(?:\.\d+)?|[<>]=|\S/gu;
/** Each command, and then its sign. */
const COMMANDS = `sum ∑ prod ∏ le ≤ leq ≤ leqslant ≤ ge ≥ geq ≥ geqslant ≥ lt < gt > ne ≠ neq ≠ approx ≈ equiv ≡ perp ⊥ bot ⊥
  succeq ⪰ preceq ⪯ succ ≻ prec ≺ cdot · odot ⊙ times × circ ∘ ast ∗ star ⋆ in ∈ notin ∉ subset ⊂ subseteq ⊆ cup ∪ cap ∩ setminus ∖
  emptyset ∅ forall ∀ exists ∃ infty ∞ to → rightarrow → mapsto ↦ Rightarrow ⇒ implies ⇒ Leftrightarrow ⇔ iff ⇔ nabla ∇
  partial ∂ int ∫ pm ± dots … ldots … cdots ⋯ vdots ⋮ ddots ⋱ top ⊤ intercal ⊤ prime ′ | ‖ lVert ‖ rVert ‖ lvert | rvert | mid |
  langle ⟨ rangle ⟩ { { } } % % _ _ ell ℓ alpha α beta β gamma γ delta δ epsilon ε varepsilon ε zeta ζ eta η theta θ kappa κ lambda λ
  mu μ nu ν xi ξ pi π rho ρ sigma σ tau τ phi φ varphi φ chi χ psi ψ omega ω Gamma Γ Delta Δ Theta Θ Lambda Λ Sigma Σ Phi Φ Psi Ψ Omega Ω`;
const SIGNS = new Map(
  Object.entries({ "<=": "≤", ">=": "≥", "-": "−", "'": "′" }),
);
for (const [, command, sign] of COMMANDS.matchAll(/(\S+)\s+(\S+)/g))
  SIGNS.set(`\\${command}`, sign);
const NUMBER_SETS = new Map(
  Object.entries({ R: "ℝ", N: "ℕ", Z: "ℤ", Q: "ℚ", C: "ℂ" }),
);
const ACCENTS = new Map(
  Object.entries({
    "\\bar": "¯",
    "\\overline": "¯",
    "\\hat": "^",
    "\\tilde": "~",
  }),
);
const LAYOUT =
  /^\\((left|right)\.?|[bB]igg?[lr]?|math(bf|rm|bb|it|cal|sf)|boldsymbol|displaystyle|limits|!)$/;
const SPACE = /^(\\(q?quad|[,;: ])|~)$/;
const FUNCTION = /^\\(max|min|arg|sup|inf|lim|det|exp|ln|log|sin|cos|tan)$/;
/** Deeper braces are written out, so that no text can exhaust the browser's stack. */
const DEEPEST = 20;

/** @param {string} tag @param {(Node | string)[]} children */
export function node(tag, ...children) {
  const made = document.createElementNS(MATHML, tag);
  made.append(...children);
  return made;
}

/** @param {string[]} tokens are used up @param {number} depth @returns {Element} */
function atom(tokens, depth) {
  const token = tokens.shift() ?? "";
  const [, command, braced = ""] = /^\\(\w+)\{(.*?)\}/s.exec(token) ?? [];
  const [inner, accent] = [() => atom(tokens, depth + 1), ACCENTS.get(token)];
  if (depth < DEEPEST) {
    if (token === "{") return group(tokens, depth + 1);
    if (/^\\[dt]?frac$/.test(token)) return node("mfrac", inner(), inner());
    if (token === "\\sqrt") return node("msqrt", inner());
    if (command === "begin") return table(braced, tokens, depth + 1);
    if (accent) {
      const made = node("mover", inner(), node("mo", accent));
      made.setAttribute("accent", "true");
      return made;
    }
  }
  if (token.startsWith("\\mathbb")) {
    const letter = braced || token.slice(-1);
    return node("mi", NUMBER_SETS.get(letter) ?? letter);
  }
  if (command === "mathit") {
    const word = node("mi", braced.replaceAll("\\_", "_"));
    word.setAttribute("class", "word");
    return word;
  }
  if (command) return node("mtext", braced.replaceAll(" ", "\u00a0"));
  if (SPACE.test(token))
    return node("mtext", token.endsWith("quad") ? "\u2003" : "\u2009");
  if (FUNCTION.test(token)) return node("mi", token.slice(1));
  if (/^\d/.test(token)) return node("mn", token);
  const sign = SIGNS.get(token) ?? token;
  const made = node(/^[\p{L}∞]/u.test(sign) ? "mi" : "mo", sign);
  // A bar takes no space, whether it opens or closes.
  if (/[|‖]/.test(sign) && token !== "\\mid")
    for (const side of ["lspace", "rspace"]) made.setAttribute(side, "0");
  if (/[()[\]{}|‖⟨⟩]/.test(sign)) made.setAttribute("stretchy", "false");
  if (/[ΨΘ]/.test(sign)) made.setAttribute("mathvariant", "normal");
  return made;
}

/** Reads up to a token that `end` matches, and leaves that. @param {string[]} tokens @param {number} depth @param {RegExp} [end] */
function terms(tokens, depth, end) {
  const made = [];
  while (tokens.length > 0 && !end?.test(tokens[0])) {
    const base = atom(tokens, depth);
    const before = made.at(-1);
    const isSign =
      base.textContent === "−" &&
      before?.localName === "mo" &&
      /^[^)\]}|‖′]$/.test(before.textContent ?? "");
    if (isSign) base.setAttribute("form", "prefix");
    const script = (/** @type {string} */ mark) =>
      tokens[0] === mark ? (tokens.shift(), [atom(tokens, depth)]) : [];
    const [early, below] = [script("^"), script("_")];
    const above = early.length > 0 ? early : script("^");
    const tag = `m${below.length ? "sub" : ""}${above.length ? "sup" : ""}`;
    made.push(tag === "m" ? base : node(tag, base, ...below, ...above));
  }
  return made;
}

/** @param {string[]} tokens @param {number} depth */
function group(tokens, depth) {
  const made = node("mrow", ...terms(tokens, depth, /^\}$/));
  tokens.shift();
  return made;
}

/** Its brackets are borders, since few fonts can stretch one. @param {string} name @param {string[]} tokens @param {number} depth */
function table(name, tokens, depth) {
  const made = node("mtable");
  made.setAttribute(
    "class",
    name === "cases"
      ? name
      : /^[pbB]matrix/.test(name)
        ? "matrix"
        : name === "vmatrix"
          ? "matrix bars"
          : "",
  );
  let [row, mark] = [node("mtr"), "\\\\"];
  while (tokens.length > 0 && !mark.startsWith("\\end")) {
    if (mark !== "&" && !tokens[0].startsWith("\\end"))
      made.append((row = node("mtr")));
    const cell = terms(tokens, depth, /^(&|\\\\|\\end\{.*)$/);
    if (cell.length > 0 || tokens[0] === "&")
      row.append(node("mtd", node("mrow", ...cell)));
    mark = tokens.shift() ?? "";
  }
  return made;
}

/** @param {string} formula @returns {Element[]} */
export function readTex(formula) {
  return terms(
    (formula.match(TOKEN) ?? []).filter((token) => !LAYOUT.test(token)),
    0,
  );
}
