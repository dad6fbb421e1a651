/** @import { Lesson } from "../types.js" */

const SMALL = [
  "Table 1's problem, with n = 2",
  "$F_1 = 4x_1 − x_2 − 1$",
  "$F_2 = 4x_2 − x_1 − 1$",
];
const ROTATION = ["A rotation", "$F_1 = x_2 − 1$", "$F_2 = 1 − x_1$"];

/** @type {Lesson} */
export const lineByLine = {
  id: "line-by-line",
  title: "Algorithm 4.2, line by line",
  summary: "The paper's first method is a few lines long. What does each do?",
  scenario: {
    problem: { builtin: "tridiagonal", n: 2 },
    method: "descent",
    merits: ["fb"],
    start: [1, 0],
    withText: true,
  },
  picture: { figure: "paths", start: [2, -1], k: 3 },
  steps: [
    {
      before: { k: 0, suspense: true },
      text: "At the start $(1, 0)$, $F = (3, −2)$. Line 4 asks how each pair's penalty $φ$ changes with $F_i$, and its direction $d$ goes against that. For $Ψ$, $α$ is 1.",
      question: "Which way will d point?",
      choices: [
        "Straight at the solution",
        "Almost straight up",
        "To the left",
      ],
      correct: 1,
      after: { line: 0 },
      result:
        "Almost straight up: $d = (−0.043, 8)$. The second pair is the worse, since $F_2$ is negative, and raising $x_2$ raises $F_2$.",
      problem: SMALL,
      figure: ["text paths"],
      control: "timeline",
      claims: [
        { run: 0, at: 0, F: [3, -2] },
        { run: 0, beside: [4, "(−0.043, 8)"] },
      ],
    },
    {
      before: { k: 0, line: 1, suspense: true },
      text: "Line 5 tries the whole step, $t = 1$, which leads far past the solution. Line 7 compares the merit there with the 8.35 here, and line 8 halves $t$ until it is lower.",
      question: "How often is t halved?",
      choices: ["Not at all", "Once", "Ten times or more"],
      correct: 1,
      after: { line: 6 },
      result:
        "Once: with $t = 0.5$ the merit is 7.15. The step still overshoots, but any decrease that is not tiny will do. Press Next line to go on, or Play.",
      problem: SMALL,
      figure: ["text paths"],
      control: "timeline",
      claims: [
        { run: 0, at: 0, merit: 8.35 },
        { run: 0, at: 1, merit: 7.15 },
        { run: 0, beside: [8, "0.5"] },
      ],
    },
    {
      before: {
        problem: { builtin: "hs35" },
        merits: ["ms"],
        start: 10,
      },
      text: "The same lines now go down $M$ on HS 35, which is monotone, but not strongly. The run ends after 0 iterations. Read the values beside the lines: the fourth entry of a vector is that of $λ$.",
      question: "Why is there no step?",
      choices: [
        "d is 0",
        "d changes only λ, which M ignores",
        "t is never shortened",
      ],
      correct: 1,
      after: { k: 0, line: 0 },
      result:
        "Line 4 gives $d = (0, 0, 0, 7.8)$. Out here $M$ ignores $λ$, so it is level along $d$, and $t$ shrinks to nothing. Lemma 4.1 promises a way down for $Ψ$ only.",
      problem: ["HS 35", "$F_4 = 3 − x_1 − x_2 − 2x_3$ goes with $λ$"],
      figure: ["text paths"],
      control: "timeline",
      claims: [
        { run: 0, beside: [4, "(0, 0, 0, 7.8)"] },
        { run: 0, verdict: "unfinished", iterations: 0 },
      ],
    },
  ],
};

/** @param {number} length @param {string[]} lines */
const repeating = (length, ...lines) => ({
  text: [
    `param γ = ${length} in [0.01, 1]`,
    "repeat",
    ...lines.map((line) => `  ${line}`),
    "end",
  ].join("\n"),
});
const PROJECTION = "x = project(x - γ*F(x))";

/** @type {Lesson} */
export const writing = {
  id: "write-a-method",
  title: "Write a method",
  summary: "The simplest method goes round in circles. Can one line mend it?",
  scenario: {
    problem: { builtin: "rotation" },
    method: repeating(0.4, PROJECTION),
    merits: ["fb"],
    start: null,
    maxIterations: 400,
    withText: true,
  },
  picture: { figure: "paths", k: 5, suspense: true },
  steps: [
    {
      before: { k: 0, suspense: true },
      text: "A method is what stands between “repeat” and “end”. This one steps against $F$, as if that were a gradient, and goes back within the bounds. $F$ is monotone, and the solution is $(1, 1)$.",
      question: "Where will it go?",
      choices: [
        "Straight to the solution",
        "Inward, in a spiral",
        "Outward, in a spiral",
      ],
      correct: 2,
      after: { k: null, suspense: false },
      result:
        "Outward, until the bounds keep it on a loop. $F$ is at right angles to the way to the solution, so each step goes along a tangent, and ends farther away.",
      problem: ROTATION,
      figure: ["text paths"],
      control: "timeline",
      claims: [
        { run: 0, at: 1, x: [1.5, 1.2] },
        { run: 0, verdict: "unfinished" },
      ],
    },
    {
      before: {},
      text: "The usual cure for a method that overshoots is a shorter step. You can move the slider, or type in the text.",
      question: "Does γ = 0.1 bring it to the solution?",
      choices: ["Yes, slowly", "No"],
      correct: 1,
      after: { method: repeating(0.1, PROJECTION) },
      result:
        "No. A step multiplies the distance by $\\sqrt{1 + γ^2}$, which is above 1 for every $γ$. The spiral only widens more slowly.",
      problem: ROTATION,
      figure: ["text paths"],
      control: "sliders",
      claims: [
        { run: 0, at: 1, x: [1.5, 1.05] },
        { run: 0, verdict: "unfinished" },
      ],
    },
    {
      before: {},
      text: "Try it yourself. Call the point that line 3 finds $y$, and add a line that steps from $x$ again, but with the $F$ of $y$.",
      question: "What does looking ahead do?",
      choices: [
        "The spiral turns inward",
        "It becomes a circle",
        "It widens twice as fast",
      ],
      correct: 0,
      after: {
        method: repeating(
          0.4,
          "y = project(x - γ*F(x))",
          "x = project(x - γ*F(y))",
        ),
      },
      result:
        "It turns inward, and is solved after 309 iterations: $F(y)$ has turned a little toward the solution. This is Korpelevich's extragradient method. The Lab has more to read and change.",
      problem: ROTATION,
      figure: ["text paths"],
      control: "timeline",
      claims: [{ run: 0, verdict: "solved", iterations: 309, x: [1, 1] }],
    },
  ],
};
