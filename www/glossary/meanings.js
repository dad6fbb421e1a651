// A plain meaning for each term of art. Text is typeset between $ signs.

/**
 * @typedef {object} Meaning
 * @property {string} title
 * @property {RegExp} [words] finds the term in a sentence; without it, the page marks the term by hand
 * @property {string[]} paragraphs
 */

/** The paper's merit functions for the bounds 0 and ∞, in lines of TeX. @type {Record<string, string[]>} */
export const MERIT_FORMULAS = {
  fb: [
    "Ψ = \\tfrac{1}{2} \\sum \\big(\\sqrt{x_i^2 + F_i^2} − x_i − F_i\\big)^2",
  ],
  objective: ["f = \\text{the objective}"],
  ms: [
    "M = \\sum \\big[x_i F_i + \\tfrac{1}{2α} \\big((x_i − αF_i)_+^2 − x_i^2",
    "\\quad {} + (F_i − αx_i)_+^2 − F_i^2\\big)\\big]",
  ],
};

/** @type {Record<string, Meaning>} */
export const MEANINGS = {
  complementarity: {
    title: "Complementarity",
    paragraphs: [
      "Each variable $x_i$ has a partner $F_i(x)$. Neither may be negative, and one of the two must be zero.",
      "A ball on a table is such a pair: there is a gap under it, or the table pushes on it, but never both.",
    ],
  },
  merit: {
    title: "Merit function",
    words: /\bmerit functions?\b/,
    paragraphs: [
      "One number for how badly $x$ breaks the rules. It adds up a penalty $φ(x_i, F_i)$ for each pair, and is zero exactly at a solution.",
      "So solving becomes going downhill, as in gradient descent.",
    ],
  },
  psi: {
    title: "Ψ, the Fischer–Burmeister function",
    paragraphs: [
      "$Ψ = \\frac{1}{2} \\sum (\\sqrt{x_i^2 + F_i^2} − x_i − F_i)^2$",
      "Until a pair obeys the rules, $Ψ$ feels both of its members.",
    ],
  },
  own: {
    title: "Further merit functions",
    paragraphs: [
      "$R$, the natural residual, has $φ = \\frac{1}{2} \\min(a, b)^2$.",
      "$P$ adds a twentieth of the product of a positive pair to the equation that $Ψ$ squares.",
      "$Θ$ has the $φ$ that you type.",
    ],
  },
  m: {
    title: "M, the Mangasarian–Solodov function",
    paragraphs: [
      "$M = \\sum φ(x_i, F_i)$, where $φ(a, b)$ is",
      "$ab + \\frac{1}{2α} (\\max(0, a − αb)^2 − a^2$ ${} + \\max(0, b − αa)^2 − b^2)$",
      "In short, $t_+$ stands for $\\max(0, t)$. Where one member of a pair is much the larger, $M$ feels only the other.",
    ],
  },
  alpha: {
    title: "α",
    paragraphs: [
      "The parameter of $M$, above 1. Once one member of a pair is $α$ times the other, $M$ ignores the larger.",
    ],
  },
  paper: {
    title: "The paper",
    paragraphs: [
      "Carl Geiger and Christian Kanzow, “On the Resolution of Monotone Complementarity Problems”, University of Hamburg, 1994.",
      "Theorems, algorithms and tables have its numbers. It reports that $M$ fails on HS 35, and leaves the cause open.",
    ],
  },
  multiplier: {
    title: "Multiplier",
    words: /\bmultipliers?\b/,
    paragraphs: [
      "The price of a constraint: how much the objective would gain if the constraint gave way by one unit. A constraint with room to spare has the price 0.",
    ],
  },
  kkt: {
    title: "KKT conditions",
    words: /\bKKT (?:conditions|point)\b/,
    paragraphs: [
      "What “the gradient is zero” becomes under constraints, after Karush, Kuhn and Tucker. They are a complementarity problem, and can also hold at a point that is not the best.",
    ],
  },
  hidden: {
    title: "Hidden variables",
    words: /\bhidden(?: variables)?\b/,
    paragraphs: [
      "The picture has room for two variables. Each point is shaded by the lowest merit that the others can reach there; darker is lower.",
      "A path can seem to climb although its merit falls. Its hidden variables move too, and are seldom at their best, so the run is above the ground that is drawn.",
    ],
  },
  slice: {
    title: "Slice",
    words: /\bslice\b/,
    paragraphs: [
      "The merit with all but two variables held at the selected iterate. The other iterates lie off this slice, so their path need not follow its valley.",
    ],
  },
  floor: {
    title: "The valley's floor",
    words: /\bfloor\b/,
    paragraphs: [
      "For each value of one variable, the lowest merit that all the others can reach.",
    ],
  },
  stationary: {
    title: "Stationary point",
    words: /\bstationary points?\b/,
    paragraphs: [
      "A point where the gradient is zero. A method that only goes downhill cannot leave it.",
    ],
  },
  plateau: {
    title: "Plateau",
    words: /\bplateau\b/,
    paragraphs: [
      "Ground whose slope is not zero, but so small that the method takes it for zero and stops.",
    ],
  },
  pole: {
    title: "Pole",
    words: /\bpole\b/,
    paragraphs: [
      "A point where a formula is undefined, as $\\frac{1}{x}$ is at 0.",
    ],
  },
  proof: {
    title: "Proved within",
    words: /\bproved within\b/,
    paragraphs: [
      "Arithmetic that allows for every rounding error has shown that a true solution lies this near, in every variable. 8e-7 is $8 · 10^{−7}$.",
    ],
  },
  residual: {
    title: "Residual",
    words: /\bresidual\b/,
    paragraphs: [
      "How far the worst pair is from obeying the rules. It does not depend on the merit function.",
    ],
  },
  monotone: {
    title: "Monotone",
    words: /\b(?:strongly |strictly )?monotone\b/,
    paragraphs: [
      "$F$ never falls in the direction that $x$ moves in, like the gradient of a convex function. If it rises at least at some fixed rate, it is strongly monotone.",
    ],
  },
  convex: {
    title: "Convex",
    words: /\bconvex\b/,
    paragraphs: [
      "Shaped like a bowl, so that a point with nothing better nearby is the best of all.",
    ],
  },
  lbfgs: {
    title: "L-BFGS",
    words: /\bL-BFGS\b/,
    paragraphs: [
      "Gradient descent that learns the ground's curvature from its last few steps.",
    ],
  },
  jacobian: {
    title: "Jacobian",
    words: /\bJacobian\b/,
    paragraphs: ["The matrix of the slopes of every $F_i$ in every $x_j$."],
  },
  hessian: {
    title: "Hessian",
    words: /\bHessian\b/,
    paragraphs: [
      "The matrix of second derivatives. Its eigenvalues are the ground's curvatures.",
    ],
  },
  condition: {
    title: "Condition number",
    words: /\bcondition number\b/,
    paragraphs: [
      "The steepest curvature divided by the flattest. The larger it is, the more descent zigzags.",
    ],
  },
  singular: {
    title: "Singular",
    words: /\bsingular\b/,
    paragraphs: [
      "A singular matrix sends some direction to zero, so a move along it changes nothing.",
    ],
  },
  degenerate: {
    title: "Degenerate",
    words: /\bdegenerate\b/,
    paragraphs: ["A solution at which both members of some pair are zero."],
  },
  centralPath: {
    title: "Central path",
    words: /\bcentral path\b/,
    paragraphs: [
      "The points at which every product $x_i F_i$ is the same positive number. As that number shrinks to zero, they lead to a solution.",
      "An interior-point method follows this path, and so keeps off the bounds until its last step.",
    ],
  },
  armijo: {
    title: "Armijo line",
    words: /\bArmijo line\b/,
    paragraphs: [
      "A step counts only if it gains a set share of what the slope promised. This line marks that share.",
    ],
  },
};
