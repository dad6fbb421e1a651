/** @import { Lesson } from "../types.js" */
import { DIAGONAL, pin } from "./parts.js";

const descent = pin({
  method: "descent",
  start: null,
  stop: "residual",
  tolerance: 1e-8,
});

/** @type {Lesson} */
export const today = {
  id: "today",
  title: "From 1994 to today",
  summary: "Three methods race on one problem, from plain descent to Newton's.",
  scenario: {
    problem: { builtin: "diagonal", n: 16 },
    merits: ["fb"],
    start: null,
    stop: "residual",
    tolerance: 1e-8,
    quantity: "residual",
  },
  picture: { figure: "convergence", method: "descent" },
  steps: [
    {
      before: { method: "lbfgs", pins: [descent], k: 0, suspense: true },
      text: "Three methods will race, all on $Ψ$. The descent of 1994, dashed, never asks for a derivative. With $n = 16$ it brings the residual below $10^{−8}$ in 280 iterations.",
      question: "L-BFGS uses the gradient. How many will it take?",
      choices: ["Under 10", "About 100", "Over 1000"],
      correct: 1,
      after: { k: null, suspense: false },
      result:
        "L-BFGS takes 107. Its curve and that of the descent are roughly straight on this log scale: each method gains digits at a steady rate.",
      problem: DIAGONAL,
      figure: ["convergence"],
      control: "timeline",
      claims: [
        { run: 0, verdict: "solved", iterations: 107 },
        { run: 1, verdict: "solved", iterations: 280 },
      ],
    },
    {
      before: { method: "lbfgs", pins: [descent] },
      text: "$Ψ$ is half the squared length of a vector $Φ(x)$. Newton's method solves the equation $Φ(x) = 0$ directly, with one linear system per step, and uses $Ψ$ only to check the step.",
      question: "How many iterations will Newton take?",
      choices: ["Under 10", "About 100", "Over 1000"],
      correct: 0,
      after: { beside: "newton" },
      result:
        "Newton takes only 5, against 107 for L-BFGS. Near the solution the correct digits double at every step, and the conditioning no longer matters.",
      problem: DIAGONAL,
      formula: "$Ψ = \\frac{1}{2} |Φ(x)|^2$",
      figure: ["convergence"],
      control: "timeline",
      claims: [{ run: 1, verdict: "solved", iterations: 5 }],
    },
    {
      before: { problem: { builtin: "billups" }, start: [0.1] },
      text: "Speed is not everything. This $F$ is not monotone, and L-BFGS ends in a dip of $Ψ$ near 0. The solution lies beyond the hill.",
      question: "Can a method that always lowers $Ψ$ be sure to find it?",
      choices: ["Yes", "No"],
      correct: 1,
      after: { beside: "auto" },
      result:
        "It cannot. The automatic method notices the stall and solves a sequence of perturbed problems, which lead over the hill to $x = 2.005$.",
      problem: ["Billups' problem", "$F = (x − 1)^2 − 1.01$"],
      figure: ["paths"],
      control: "timeline",
      claims: [
        { run: 0, verdict: "stationary" },
        {
          run: 1,
          verdict: "solved",
          x: [2.005],
          phase: "proximal perturbation",
        },
      ],
    },
  ],
};
