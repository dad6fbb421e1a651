// Turns the lessons' text into MathML where it stands between $ signs.
// The notation is a sliver of TeX: _, ^, { }, \frac, \sqrt and \sum.

const MATHML = "http://www.w3.org/1998/Math/MathML";
const TOKEN = /\\[a-z]+|\d+(?:\.\d+)?|max|\S/gu;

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
  if (token === "\\sum") return node("mo", "∑");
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
    let base = atom(tokens);
    while (tokens[0] === "_" || tokens[0] === "^")
      base = node(tokens.shift() === "_" ? "msub" : "msup", base, atom(tokens));
    made.append(base);
  }
  tokens.shift();
  return made;
}

/** @param {string} text */
export function typeset(text) {
  return text.split("$").map((piece, index) => (index % 2 === 0 ? piece : node("math", row(piece.match(TOKEN) ?? []))));
}
