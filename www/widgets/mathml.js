// TeX to MathML, by Temml. The TeX may come from a link, so it may give a formula and nothing else.
import { temml } from "../vendor/temml.js";

/** Temml counts expansions, but a macro that doubles its argument fills the memory in a few dozen. */
const DEFINITION = /\\([egx]?def|(future)?let|\w*command)(?![a-zA-Z])/;
/** Among the others is alignat, which makes as many columns as it is told. */
const OTHER_ENVIRONMENT =
  /\\begin(?!\s*\{([pbBvV]?matrix|smallmatrix|[dr]?cases|array|aligned|gathered)\})/;
const MATHML = "http://www.w3.org/1998/Math/MathML";
/** What lays a formula out. Without trust, Temml gives no class but its own. */
const ATTRIBUTE =
  /^(class|style|accent(under)?|column\w+|depth|displaystyle|fence|form|height|largeop|line(break|thickness)|[lr]space|mathvariant|m(ax|in)size|movablelimits|notation|row\w+|scriptlevel|separator|stretchy|symmetric|width)$/;
const STYLE =
  /^(border|padding|margin-left|math-|text-align|font-(style|weight))/;
/** That of \Bigg, the largest bracket. */
const LONGEST_IN_EM = 3;
const POINTS_IN_EM = 10;
/** Browsers lay out nested MathML slowly, and no readable formula comes near this. */
const DEEPEST = 30;

/** @param {string} value */
function hasLongLength(value) {
  const lengths = [...value.matchAll(/(\d[\d.]*(?:e\+?\d+)?)([a-z]*)/g)];
  return lengths.some(
    ([, size, unit]) =>
      Number(size) > LONGEST_IN_EM * (/^p[tx]$/.test(unit) ? POINTS_IN_EM : 1),
  );
}

/** @param {Element} node @param {number} depth @returns {boolean} */
function isInert(node, depth) {
  return (
    depth <= DEEPEST &&
    node.namespaceURI === MATHML &&
    [...node.attributes].every(
      ({ name, value }) =>
        ATTRIBUTE.test(name) && (name === "class" || !hasLongLength(value)),
    ) &&
    [.../** @type {MathMLElement} */ (node).style].every((name) =>
      STYLE.test(name),
    ) &&
    [...node.children].every((child) => isInert(child, depth + 1))
  );
}

/** @param {string} tag @param {(Node | string)[]} children */
export function mathElement(tag, ...children) {
  const made = document.createElementNS(MATHML, tag);
  made.append(...children);
  return made;
}

/**
 * @param {string} tex in which <= and >= may stand for ≤ and ≥
 * @returns {Element[] | null} its terms, or null if it is wrong, or does more than a formula may
 */
export function termsOf(tex) {
  if (DEFINITION.test(tex) || OTHER_ENVIRONMENT.test(tex)) return null;
  const math = mathElement("math");
  try {
    temml.render(tex.replaceAll("<=", "≤").replaceAll(">=", "≥"), math, {
      throwOnError: true,
    });
    return isInert(math, 0) ? [...math.children] : null;
  } catch {
    return null;
  }
}
