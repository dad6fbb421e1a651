// Starting points for the editor, one for each way of writing a problem.

export const MODEL =
  "minimize (x - 3)^2 + (y - 2)^2\nsubject to\n  budget: x + 2y <= 4\n  x^2 + y^2 <= 9\n";

export const NEW_PROBLEM = "F1 = x1 - 1\n";

export const EXAMPLES = [
  {
    title: "Plain rows",
    text: "# Each Fi is paired with xi >= 0.\nF1 = 2*x1 + x2 - 5\nF2 = x1 + 2*x2 + 1\nstart 4, 3\n",
  },
  {
    title: "A market, with bounds and a slider",
    text: `# Two firms choose how much to sell.
param demand = 12 in [0, 30]
price = demand - q1 - q2
# Each condition is marginal cost less marginal revenue.
0 <= q1 <= 3 perp 1 - (price - q1)
q2 >= 0      perp 2 - (price - q2)
`,
  },
  {
    title: "A matrix and a vector",
    text: "M = [2 1; 1 2]\nq = [-5; -6]\nx >= 0 perp M*x + q\n",
  },
  {
    title: "An optimisation model",
    text: MODEL,
  },
  {
    title: "A generalised problem",
    text: "# G(x) >= 0, F(x) >= 0, and in each line one is zero.\nx + y >= 0      perp 2x + y - 1 >= 0\ny - x + 1 >= 0  perp x + 3y + 2 >= 0\n",
  },
];
