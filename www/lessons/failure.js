/** @import { Lesson } from "../types.js" */
import { HS_35, MINIATURE, pin } from "./parts.js";

/** @type {Lesson} */
export const trap = {
  id: "trap",
  title: "The trap in two dimensions",
  summary: "Two ways downhill, in a landscape that you can see whole.",
  scenario: {
    problem: { builtin: "hs35-mini" },
    start: [3, 5],
    window: [
      [-1, 10],
      [-1, 4],
    ],
  },
  picture: { figure: "paths", merits: ["fb"] },
  steps: [
    {
      before: { merits: ["fb"] },
      text: "With two variables, nothing is hidden. From $(x, λ) = (3, 5)$, the run on $Ψ$ drops into a valley, follows it down, and reaches the solution $(1, 1)$.",
      question: "Will $M$ get there from the same start?",
      choices: ["Yes", "No"],
      correct: 1,
      after: { merits: ["fb", "ms"] },
      result:
        "No: $M$ stops at $λ = 5$, $x = 0.5$. Its contours there run straight along $λ$: the valley's floor is level, so nothing leads down to the solution.",
      problem: MINIATURE,
      figure: ["paths"],
      control: "timeline",
      claims: [
        { run: 0, succeeds: true, x: [1, 1] },
        { run: 1, verdict: "stationary", x: [0.5, 5] },
      ],
    },
    {
      before: {},
      text: "Here are the valleys from the side. The first term of $M$ pulls $x$ to 0 and the second pulls it to 1. Neither contains $λ$.",
      question: "From $(x, λ) = (3, 8)$, where will $M$ stop?",
      choices: ["$(1, 1)$", "$(0.5, 5)$", "$(0.5, 8)$"],
      correct: 2,
      after: { start: [3, 8], pins: [pin({ merit: "ms", start: [3, 5] })] },
      result:
        "At $(0.5, 8)$, that is at $λ = 8$. The two pulls on $x$ balance halfway, and $λ$ never moves. Every point of this level floor is stationary, while the floor of $Ψ$ tilts.",
      problem: MINIATURE,
      formula: "$M = c·x^2 + c·(1 − x)^2$, for large $λ$",
      figure: ["side"],
      control: "start",
      claims: [{ run: 1, verdict: "stationary", x: [0.5, 8] }],
    },
    {
      before: { merits: ["ms"] },
      text: "The level floor has an end. Where $λ$ is small enough, it matters to $M$ again.",
      question: "What will happen from $(x, λ) = (3, 0)$?",
      choices: ["$M$ solves it", "$M$ stops again"],
      correct: 0,
      after: { start: [3, 0], tab: "basins" },
      result:
        "From $(3, 0)$, $M$ solves it. The second picture tries every start, and marks those that get stuck. Click a start there to see its path.",
      problem: MINIATURE,
      formula: "level for $λ ≥ \\frac{3 + α}{2}$",
      figure: ["paths", "paths details"],
      control: "start",
      claims: [{ run: 0, succeeds: true, x: [1, 1] }],
    },
  ],
};

/** @type {Lesson} */
export const hs35 = {
  id: "hs35",
  title: "Why M fails on HS 35",
  summary: "The failure that the paper reports, and its cause.",
  scenario: {},
  picture: { figure: "paths", merits: ["fb"] },
  steps: [
    {
      before: { merits: ["fb"] },
      text: "This $F$ is monotone, so every stationary point of $Ψ$ is a solution (Theorem 2.5 in the paper of Geiger and Kanzow).",
      question: "Does the same hold for $M$?",
      choices: ["Yes", "No"],
      correct: 1,
      after: { merits: ["fb", "ms"] },
      result:
        "No: $M$ stops after 7 iterations at the value 0.1227, with a gradient of zero. Seen from the side, its valley has a level floor.",
      problem: HS_35,
      figure: ["paths", "side"],
      control: "timeline",
      claims: [
        { run: 0, succeeds: true },
        { run: 1, verdict: "stationary", iterations: 7, merit: 0.1227 },
      ],
    },
    {
      before: { merits: ["ms"], tab: "pairs" },
      text: "A large $λ$ makes $F_1$, $F_2$ and $F_3$ large. $M$ then sees only the smaller member of each pair, and $F_4$ has no $λ$ in it.",
      question:
        "If every variable starts at 100, not 10, how will the end point differ?",
      choices: ["In every variable", "Only in $λ$", "Not at all"],
      correct: 1,
      after: { start: 100 },
      result:
        "Only in $λ$, which ends at 66.1. Again $x = (0.429, 0.429, 0.857)$, where the pulls on $x$ and on $F_4$ balance. Lowering $λ$ would help, but $M$ cannot feel it.",
      problem: HS_35,
      formula: "$M = c·(x_1^2 + x_2^2 + x_3^2 + F_4^2)$",
      figure: ["details"],
      control: "start",
      claims: [
        { run: 0, verdict: "stationary", x: [0.429, 0.429, 0.857, 66.1] },
      ],
    },
    {
      before: { merits: ["fb"] },
      text: "$Ψ$ always feels both members of a pair, so its valley is tilted. But the tilt fades, and the run stops once the gradient is below $10^{−5}$.",
      question: "Can a run on $Ψ$ stop short of the solution too?",
      choices: ["Yes", "Never"],
      correct: 0,
      after: { start: [-30, 50, 56, -96] },
      result:
        "Yes: from the start $(−30, 50, 56, −96)$ it stops far up the valley. But that is a plateau, not a stationary point: the slope is small, not zero.",
      problem: HS_35,
      formula: "slope of $Ψ ∝ 1/λ^2$",
      figure: ["side"],
      control: "start",
      claims: [{ run: 0, verdict: "stationary", says: "plateau" }],
    },
    {
      before: {
        merits: ["fb"],
        start: [-30, 50, 56, -96],
        pins: [pin({ merit: "ms" })],
      },
      text: "Here are both stalled runs: $Ψ$ on its plateau, and, dashed, the first run of $M$. Suppose the tolerance is tightened from $10^{−5}$ to $10^{−7}$.",
      question: "Which will get to the solution?",
      choices: ["Both", "Only $Ψ$", "Neither"],
      correct: 1,
      after: { tolerance: 1e-7, pins: [pin({ merit: "ms", tolerance: 1e-7 })] },
      result:
        "Only $Ψ$. A plateau yields to a smaller tolerance; a true stationary point does not.",
      problem: HS_35,
      figure: ["convergence"],
      control: "tolerance",
      claims: [
        { run: 0, succeeds: true },
        { run: 1, verdict: "stationary", says: "true stationary point" },
        { run: 0, before: true, verdict: "stationary" },
      ],
    },
  ],
};
