/** @import { Lesson } from "../types.js" */
import { DIAGONAL, HS_35, M_FACTOR, TRIDIAGONAL, pin } from "./parts.js";

/** @type {Lesson} */
export const alpha = {
  id: "alpha",
  title: "What α does",
  summary: "M has one parameter. What can it change?",
  scenario: { merits: ["ms"] },
  picture: {
    figure: "paths",
    problem: { builtin: "tridiagonal", n: 2 },
    start: [2, -1],
    alpha: 5,
  },
  steps: [
    {
      before: { start: 100 },
      text: "$M$ is stuck on HS 35 with $α = 1.1$. A larger $α$ widens the region in which $M$ feels both members of a pair.",
      question: "Does $α = 5$ remove the trap?",
      choices: ["Yes", "No"],
      correct: 1,
      after: { alpha: 5, pins: [pin({ merit: "ms", start: 100 })] },
      result:
        "No: $M$ stops in the same valley, now at the value 3.086. For every $α$ and large $λ$, the floor is level at the height $\\frac{9c}{7}$.",
      problem: HS_35,
      formula: M_FACTOR,
      figure: ["side"],
      control: "alpha",
      claims: [
        {
          run: 0,
          verdict: "stationary",
          x: [0.429, 0.429, 0.857],
          merit: 3.086,
        },
      ],
    },
    {
      before: { start: 1, stop: "merit" },
      text: "At $α = 1$, $M$ is zero everywhere. This run stops once $M < 10^{−5}$, as the paper's descent method does.",
      question: "What will happen at $α = 1.0000001$?",
      choices: ["It takes far longer", "It stops at once"],
      correct: 1,
      after: { alpha: 1.0000001 },
      result:
        "It stops after 0 iterations, because $M$ is tiny everywhere. The residual is still 1. That is why the explorer judges a run by its distance to a true solution, never by its merit.",
      problem: HS_35,
      formula: M_FACTOR,
      figure: ["paths"],
      control: "alpha",
      claims: [{ run: 0, verdict: "unfinished", iterations: 0, residual: 1 }],
    },
    {
      before: {
        problem: { builtin: "diagonal", n: 32 },
        method: "descent",
        start: null,
      },
      text: "We leave HS 35 for a problem with no trap. With $n = 32$ and $α = 1.1$, the paper's descent method, Algorithm 4.2, needs 696 iterations.",
      question: "How many with $α = 2$?",
      choices: ["More", "About as many", "Far fewer"],
      correct: 2,
      after: {
        alpha: 2,
        pins: [pin({ merit: "ms", method: "descent", start: null })],
      },
      result:
        "Only 81, since its steps are longer. The paper's slow counts for $M$ in Table 2 owe much to its choice of $α$.",
      problem: DIAGONAL,
      formula: "step $∝ α^2 − 1$",
      figure: ["convergence"],
      control: "alpha",
      claims: [
        { run: 0, succeeds: true, iterations: 81 },
        { run: 1, iterations: 696 },
      ],
    },
  ],
};

/** @type {Lesson} */
export const conditioning = {
  id: "conditioning",
  title: "Conditioning",
  summary: "Two problems grow to 256 variables. What makes one slow?",
  scenario: { method: "descent", merits: ["fb"], start: null, tab: "profile" },
  picture: { figure: "details", problem: { builtin: "diagonal", n: 8 }, k: 4 },
  steps: [
    {
      before: { problem: { builtin: "tridiagonal", n: 8 } },
      text: "Table 1's matrix has its eigenvalues between 2 and 6 at every size. With $n = 8$ variables, the paper's descent method takes 35 iterations.",
      question: "How many with $n = 256$?",
      choices: ["About as many", "About 200", "Over 1000"],
      correct: 0,
      after: { problem: { builtin: "tridiagonal", n: 256 } },
      result:
        "Just 43. The ratio of largest to smallest eigenvalue, the condition number, stays below 3, so size hardly matters.",
      problem: TRIDIAGONAL,
      figure: ["convergence"],
      control: "size",
      claims: [
        { run: 0, before: true, iterations: 35 },
        { run: 0, iterations: 43 },
      ],
    },
    {
      before: { problem: { builtin: "diagonal", n: 8 } },
      text: "Table 2's problem looks simpler, with no coupling at all. With $n = 8$ the descent takes 36 iterations.",
      question: "How many with $n = 256$?",
      choices: ["About as many", "About 200", "Over 1000"],
      correct: 2,
      after: { problem: { builtin: "diagonal", n: 256 } },
      result:
        "It takes 1374, since the condition number is now $n$. Play the run: the high indices settle at once, while $x_1$ creeps toward $n$.",
      problem: DIAGONAL,
      figure: ["convergence", "details"],
      control: "timeline",
      claims: [
        { run: 0, before: true, iterations: 36 },
        { run: 0, iterations: 1374 },
      ],
    },
    {
      before: { problem: { builtin: "diagonal", n: 32 } },
      text: "With $n = 32$ the descent takes 165 iterations. L-BFGS learns the curvature from its last few steps, but it descends along the gradient of $Ψ$, whose Hessian has the condition number $n^2$ here.",
      question: "To the same tolerance, L-BFGS needs…",
      choices: ["a handful of iterations", "about half as many", "more"],
      correct: 1,
      after: {
        method: "lbfgs",
        stop: "merit",
        pins: [pin({ method: "descent", start: null })],
      },
      result:
        "It needs 91, about half as many. Learning the curvature helps, but $Ψ$ squares the condition number of the problem.",
      problem: DIAGONAL,
      figure: ["convergence"],
      control: "size",
      claims: [
        { run: 0, succeeds: true, iterations: 91 },
        { run: 1, iterations: 165 },
      ],
    },
  ],
};
