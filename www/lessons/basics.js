/** @import { Lesson } from "../types.js" */
import { MINIATURE, M_FACTOR, RULES, ballAt } from "./parts.js";

const TWO_LINES = [
  "Two linear conditions",
  "$F_1 = 4x_1 − x_2 − 1$",
  "$F_2 = 4x_2 − x_1 − 1$",
];

/** @type {Lesson} */
export const complementarity = {
  id: "gap-or-force",
  title: "What complementarity is",
  summary: "Pairs of numbers, of which one must vanish.",
  scenario: {
    problem: { builtin: "hs35-mini" },
    merits: ["fb"],
    start: [3, 5],
    tab: "pairs",
  },
  picture: {
    figure: "details",
    problem: { builtin: "diagonal", n: 5 },
    start: [5, 1, 4, 1.25, 2],
    k: 0,
  },
  steps: [
    {
      before: { problem: ballAt(1), start: null, method: "auto" },
      problem: [
        "A ball on a spring, over a table",
        "Without the table, it would hang at the height $h$.",
        "gap = $h$ + force",
      ],
      formula: "gap ≥ 0, force ≥ 0, gap × force = 0",
      text: "The ball cannot sink into the table, and the table can push but not pull. Here the ball hangs in the air: a gap, and no force.",
      question:
        "Suppose the spring is lowered until $h = −1$. What is there then?",
      choices: ["A gap and a force", "Only a force", "Neither"],
      correct: 1,
      after: { problem: ballAt(-1) },
      result:
        "Only a force. There is a gap or a force, never both, and finding out which is part of the problem. Move $h$: the pair always stays on the thick L, which we call the corner.",
      figure: ["ball"],
      control: "height",
      claims: [
        { run: 0, before: true, succeeds: true, x: [0], F: [1] },
        { run: 0, succeeds: true, x: [1], F: [0] },
      ],
    },
    {
      before: { k: 0 },
      text: "In general, each variable $x_i$ has a partner $F_i(x)$, as the force has the gap. A solution obeys the three rules above in every pair.",
      question:
        "At the start $(x, λ) = (3, 5)$, how many pairs obey the rules?",
      choices: ["None", "One", "Both"],
      correct: 0,
      after: {},
      result:
        "None does. In the pair $(x, F_1) = (3, 6)$ neither is zero, and in $(λ, F_2) = (5, −2)$ the partner is negative. Both are off the thick corner.",
      problem: MINIATURE,
      formula: RULES,
      figure: ["details"],
      control: "start",
      claims: [{ run: 0, at: 0, F: [6, -2] }],
    },
    {
      before: { k: 0, suspense: true, start: [2, 0] },
      text: "Each pair has two ways to obey: $x_i = 0$, or $F_i = 0$. Choosing between them is the hard part. The start is now $(x, λ) = (2, 0)$, where $λ = 0$ and $F_1 = 0$.",
      question: "Is this a solution?",
      choices: ["Yes: each pair has a zero", "No"],
      correct: 1,
      after: { k: null },
      result:
        "No: the signs count too, and $F_2$ was $−1$. The solver moves on to $(1, 1)$, where both partners are zero and both dots lie on the corner's flat arm.",
      problem: MINIATURE,
      formula: RULES,
      figure: ["details"],
      control: "timeline",
      claims: [
        { run: 0, at: 0, F: [0, -1] },
        { run: 0, succeeds: true, x: [1, 1], F: [0, 0] },
      ],
    },
    {
      before: {
        problem: { builtin: "hs76" },
        start: null,
        k: 0,
        suspense: true,
      },
      text: "The optimality conditions of a constrained problem have this form. Each constraint has a multiplier $λ_i$, its price, whose partner is the room that the constraint has left.",
      question:
        "At the solution, a constraint with room to spare has a price that is…",
      choices: ["positive", "zero"],
      correct: 1,
      after: { k: null },
      result:
        "It is zero. Two constraints have room, so $λ_2$ and $λ_3$ sit on the upright arm. Only the first binds, at the price $λ_1 = 0.455$.",
      problem: [
        "HS 76",
        "minimise a convex quadratic in $x_1$ to $x_4 ≥ 0$",
        "under three linear constraints",
      ],
      formula: "$λ_i$ goes with the room left in constraint $i$",
      figure: ["details"],
      control: "timeline",
      claims: [
        {
          run: 0,
          succeeds: true,
          x: [0.273, 2.091, 0, 0.545, 0.455, 0, 0],
          F: [0, 0, 1.727, 0, 0, 1.636, 0.591],
        },
      ],
    },
  ],
};

/** @type {Lesson} */
export const meritFunctions = {
  id: "merit-functions",
  title: "Two merit functions",
  summary: "How the rules become a landscape to descend.",
  scenario: { problem: { builtin: "tridiagonal", n: 2 }, start: [2, -1] },
  picture: {
    figure: "paths",
    merits: ["fb"],
    relief: [-30, 55],
    k: 0,
    suspense: true,
  },
  steps: [
    {
      before: { merits: ["fb"], k: 0, suspense: true },
      text: "A merit function adds up a penalty $φ(a, b)$ for each pair, with $a = x_i$ and $b = F_i$. The penalty is zero only on the corner. Fischer and Burmeister's $Ψ$ uses the one above.",
      question: "What is $Ψ$ at a solution?",
      choices: ["Zero", "Small but positive", "It depends on the problem"],
      correct: 0,
      after: { k: null },
      result:
        "It is zero, and positive everywhere else. So solving is descending: the path runs down the contours to $(0.333, 0.333)$, and $Ψ$ falls toward 0.",
      problem: TWO_LINES,
      formula: "$φ(a, b) = \\frac{1}{2} (\\sqrt{a^2 + b^2} − a − b)^2$",
      figure: ["paths"],
      control: "timeline",
      claims: [{ run: 0, succeeds: true, x: [0.333, 0.333], merit: 0 }],
    },
    {
      before: { merits: ["fb"] },
      text: "Mangasarian and Solodov's $M$ has a parameter $α > 1$. Where one member of a pair is much the larger, its penalty sees only the smaller one.",
      question: "From the same start, where will $M$ lead?",
      choices: ["To the same point", "To another point"],
      correct: 0,
      after: { merits: ["fb", "ms"] },
      result:
        "To the same point, $(0.333, 0.333)$, over a different landscape. This problem is strongly monotone, and then neither merit function has a stationary point but the solution.",
      problem: TWO_LINES,
      formula: `$φ = c·a^2$ or $c·b^2$, with ${M_FACTOR}`,
      figure: ["paths"],
      control: "timeline",
      claims: [{ run: 1, succeeds: true, x: [0.333, 0.333] }],
    },
    {
      before: { k: 0, suspense: true },
      text: "At the start, $Ψ$ is 115.1 and $M$ is 5.06.",
      question: "Does $M$ begin nearer to the solution?",
      choices: ["Yes", "No"],
      correct: 1,
      after: { k: null, quantity: "residual" },
      result:
        "No: both begin at the same point, and the two merits just have different scales. To compare runs, use the residual, the largest violation of any pair. It begins at 7 for both.",
      problem: TWO_LINES,
      figure: ["convergence"],
      control: "timeline",
      claims: [
        { run: 0, at: 0, merit: 115.1, residual: 7 },
        { run: 1, at: 0, merit: 5.06, residual: 7 },
      ],
    },
  ],
};
