// The lessons that go beyond the paper.
/** @import { Lesson } from "../types.js" */
import { MINIATURE } from "./parts.js";

/** @param {string} objective @param {string[]} constraints */
const model = (objective, ...constraints) => ({
  text: `minimize ${objective}\nx, y free\nsubject to\n  ${constraints.join("\n  ")}\nstart x = -0.5, y = -0.5\n`,
});
const [TO_THE_POINT, DISC] = ["(x - 2)^2 + (y - 1)^2", "x^2 + y^2 <= 1"];
const DISTANCE = "minimise $f = (x − 2)^2 + (y − 1)^2$";
const [UNPLAYED, PLAYED] = [
  { k: 0, suspense: true },
  { k: null, suspense: false },
];

/** @type {Lesson} */
export const kkt = {
  id: "kkt",
  title: "KKT conditions in a picture",
  summary:
    "An optimum is where the constraints push back as hard as the objective pulls.",
  scenario: { method: "auto", start: null, problem: model(TO_THE_POINT, DISC) },
  picture: { figure: "paths", ...UNPLAYED },
  steps: [
    {
      problem: [
        "The nearest point of a disc",
        DISTANCE,
        "with $x^2 + y^2 ≤ 1$ (multiplier $λ$)",
      ],
      formula: "$−∇f + λ ∇g = 0$, $g = 1 − x^2 − y^2$",
      before: UNPLAYED,
      text: "The objective pulls the point along $−∇f$, straight across its contours. It moves until the edge of the disc stops it.",
      question: "Where it stops, how does the pull meet the edge?",
      choices: ["Along it", "At a right angle", "At any angle"],
      correct: 1,
      after: PLAYED,
      result:
        "At a right angle, or the point would slide along. So the edge can cancel the pull by pushing back along $∇g$. The multiplier says how hard: $λ = 1.236$.",
      figure: ["paths"],
      control: "timeline",
      claims: [{ run: 0, verdict: "solved", x: [0.894, 0.447, 1.236] }],
    },
    {
      problem: [
        "A target inside the disc",
        "minimise $f = (x − 0.5)^2 + (y − 0.25)^2$",
        "with $x^2 + y^2 ≤ 1$",
      ],
      formula: "$λ ≥ 0$, $g ≥ 0$, $λ g = 0$",
      before: {
        ...UNPLAYED,
        problem: model("(x - 0.5)^2 + (y - 0.25)^2", DISC),
      },
      text: "Now the lowest point of $f$ lies inside the disc.",
      question: "What will the multiplier $λ$ be?",
      choices: ["Negative", "Zero", "Positive"],
      correct: 1,
      after: PLAYED,
      result:
        "Zero: an edge that is not touched cannot push. It is the ball on the table again, a gap or a force but never both. So the KKT conditions are a complementarity problem.",
      figure: ["paths"],
      control: "timeline",
      claims: [{ run: 0, verdict: "solved", x: [0.5, 0.25, 0] }],
    },
    {
      problem: [
        "A disc with a lid",
        DISTANCE,
        "with $x^2 + y^2 ≤ 1$ and $y ≤ 0.2$",
      ],
      formula: "$−∇f + λ_1 ∇g_1 + λ_2 ∇g_2 = 0$",
      before: { ...UNPLAYED, problem: model(TO_THE_POINT, DISC, "y <= 0.2") },
      text: "The target is $(2, 1)$ again, but a second constraint cuts off the optimum of the first step.",
      question: "How many multipliers will be positive?",
      choices: ["None", "One", "Both"],
      correct: 2,
      after: PLAYED,
      result:
        "Both. The point is wedged in the corner, where neither push alone cancels the pull, but their sum does.",
      figure: ["paths"],
      control: "timeline",
      claims: [{ run: 0, verdict: "solved", x: [0.98, 0.2, 1.041, 1.184] }],
    },
    {
      problem: ["The circle alone", DISTANCE, "with $x^2 + y^2 = 1$"],
      before: {
        ...UNPLAYED,
        problem: model(TO_THE_POINT, "x^2 + y^2 = 1"),
        tab: "solutions",
      },
      text: "An equation holds the point from both sides, so its multiplier may have either sign.",
      question:
        "At how many points of the circle can its push cancel the pull?",
      choices: ["One", "Two", "Four"],
      correct: 1,
      after: PLAYED,
      result:
        "At two: the nearest point and the farthest. The KKT conditions find candidates, and the objective must choose among them.",
      figure: ["paths", "paths details"],
      control: "timeline",
      claims: [
        { run: 0, shows: "2 KKT points, and no other" },
        { run: 0, shows: "local maximum" },
      ],
    },
  ],
};

const LCP = [
  "A 2 × 2 LCP",
  "$w_1 = 2x_1 + x_2 − 5 + z_0$",
  "$w_2 = x_1 + 2x_2 − 6 + z_0$",
];

/** @type {Lesson} */
export const lemke = {
  id: "lemke",
  title: "Lemke by hand",
  summary: "Three pivots in exact fractions, and a ray.",
  scenario: {
    problem: { text: "F1 = 2*x1 + x2 - 5\nF2 = x1 + 2*x2 - 6\n" },
    method: "lemke",
    start: null,
    tab: "tableau",
    suspense: true,
  },
  picture: { figure: "paths", k: 0 },
  steps: [
    {
      problem: LCP,
      formula: "$w = F(x) + z_0$, in every row",
      before: { k: 0 },
      text: "At $x = 0$ each pair has a zero, but both $F_i$ are negative. Lemke's method adds an artificial $z_0$ to every row, and then works it back down to 0.",
      question: "How large must $z_0$ be, so that no $w_i$ is negative?",
      choices: ["5", "6", "11"],
      correct: 1,
      after: { k: 1 },
      result:
        "It must be 6, for the worst row. That makes $w_2 = 0$, so $z_0$ takes its place in the basis, the variables that may be nonzero. Such an exchange is a pivot.",
      figure: ["paths details"],
      control: "timeline",
      claims: [{ run: 0, shows: '"z₀","0","−1","1","2","1","6"' }],
    },
    {
      problem: LCP,
      before: { k: 1 },
      text: "Now $w_2$ and $x_2$ are both 0, so $x_2$ may grow. Each row says how far: its $q$, divided by its entry under $x_2$. The smallest ratio wins.",
      question: "What will $z_0$ be once $x_2$ has grown that far?",
      choices: ["0", "4", "5"],
      correct: 1,
      after: { k: 2 },
      result:
        "$x_2$ grows to 1, where $w_1$ reaches 0 and leaves. On the way, $z_0$ falls by twice as much, to 4.",
      figure: ["paths details"],
      control: "timeline",
      claims: [{ run: 0, at: 2, x: [0, 1], shows: '"2","4","x₁","z₀"' }],
    },
    {
      problem: LCP,
      before: { k: 2 },
      text: "Since $w_1$ has left, its partner $x_1$ enters next. Only the row of $z_0$ has a positive entry under $x_1$, so $z_0$ leaves, and that ends the method.",
      question: "What will $x_2$ be?",
      choices: ["$1$", "$\\frac{4}{3}$", "$\\frac{7}{3}$"],
      correct: 2,
      after: PLAYED,
      result:
        "Its row says $x_2 = 1 + x_1$, and $x_1$ grows to $\\frac{4}{3}$, so $x_2 = \\frac{7}{3}$. With $z_0 = 0$, this is a solution of the problem itself.",
      figure: ["paths details"],
      control: "timeline",
      claims: [{ run: 0, verdict: "solved", shows: "x₂ = 7/3" }],
    },
    {
      problem: [
        "An LCP that is not monotone",
        "$w_1 = −x_1 + 2x_2 − 1 + z_0$",
        "$w_2 = 2x_1 − x_2 − 2 + z_0$",
      ],
      before: {
        ...PLAYED,
        problem: { text: "F1 = -x1 + 2*x2 - 1\nF2 = 2*x1 - x2 - 2\n" },
      },
      text: "After one pivot, $x_2$ is to enter, but its column has no positive entry. So $x_2$ can grow for ever, and $z_0$ grows with it. That is a ray.",
      question: "Does the ray prove that there is no solution?",
      choices: ["Yes", "No"],
      correct: 1,
      after: {},
      result:
        "No: $x = (\\frac{5}{3}, \\frac{4}{3})$ is one, away from the ray. A ray is a proof only for certain matrices, such as the positive semidefinite ones.",
      figure: ["paths details"],
      control: "timeline",
      claims: [{ run: 0, verdict: "unfinished", says: "ray", shows: "a ray" }],
    },
  ],
};

/** @type {Lesson} */
export const design = {
  id: "design",
  title: "Design a merit function",
  summary: "Try a φ of your own against the five properties that make Ψ work.",
  scenario: {
    problem: { builtin: "hs35-mini" },
    start: [3, 5],
    merits: ["own"],
    tab: "phi",
  },
  picture: { figure: "details" },
  steps: [
    {
      problem: ["One pair", "$a = x$ goes with $b = F = x − 3$"],
      formula: "$φ = (ab)^2$",
      before: {
        ...UNPLAYED,
        problem: { text: "F1 = x1 - 3\n" },
        start: [1],
        phi: "(a*b)^2",
      },
      text: "One of each pair must be zero, so why not square the product? Here is its merit function, with a start at $x = 1$.",
      question: "The merit is 0 at $x = 0$. Is that a solution?",
      choices: ["Yes", "No"],
      correct: 1,
      after: PLAYED,
      result:
        "No, since $F = −3$ there. This $φ$ also vanishes on the negative half-axes, so it lacks (i), the first of five properties that the paper's Lemma 2.1 proves for $Ψ$.",
      figure: ["paths", "details"],
      control: "phi",
      claims: [
        {
          run: 0,
          verdict: "stationary",
          x: [0],
          F: [-3],
          shows: "✕ at (−1, 0)",
        },
      ],
    },
    {
      problem: MINIATURE,
      formula: "$φ = \\min(a, b)^2$",
      before: { phi: "min(a, b)^2" },
      text: "This $φ$ vanishes exactly on the corner. But wherever $a < b$ it ignores $b$, so, like $M$, it lacks property (v).",
      question: "From $(x, λ) = (3, 5)$, will a run reach the solution?",
      choices: ["Yes", "No"],
      correct: 1,
      after: {},
      result:
        "No: it stops at $x = 0.5$, in a valley that is level in $λ$. It is the trap that $M$ falls into.",
      figure: ["details", "paths"],
      control: "phi",
      claims: [
        {
          run: 0,
          verdict: "stationary",
          x: [0.5],
          shows: "lacks (iii) and (v)",
        },
      ],
    },
    {
      problem: MINIATURE,
      formula: "$φ = \\frac{1}{2} (\\sqrt{(a − b)^2 + tab} − a − b)^2$",
      before: {
        phi: "param t = 0.5 in [0, 3.9]\n(sqrt((a - b)^2 + t*a*b) - a - b)^2/2",
      },
      text: "This family gives $Ψ$ at $t = 2$, and a multiple of $\\min(a, b)^2$ at $t = 0$. At $t = 0.5$, a search finds no counterexample to any of the five properties.",
      question: "From $(x, λ) = (3, 5)$, will a run reach the solution?",
      choices: ["Yes", "No"],
      correct: 0,
      after: {},
      result:
        "It does: the valley is tilted again. Slide $t$ to 0, and the trap returns. Then type a $φ$ of your own, and press “Show everything” to see its properties tested.",
      figure: ["details", "paths"],
      control: "phi",
      claims: [{ run: 0, succeeds: true, shows: "no counterexample found" }],
    },
  ],
};
