// Small models from the fields that use complementarity. Their numbers are made up.
/** @import { Illustration } from "../types.js" */

/** @type {Illustration} */
const PROFILE = { figure: "details", tab: "profile" };
/** @type {Illustration} */
const PATHS = { figure: "paths" };

/**
 * How the answer changes with the first parameter.
 * @param {string[]} names of the curves; by default the variables
 * @returns {Illustration}
 */
const sweepOf = (...names) => ({
  figure: "sweep",
  sweep: {
    parameter: null,
    range: null,
    shown: names.length > 0 ? names : null,
  },
});

/**
 * Each text begins with its subject and its story, which the list of them shows.
 * @type {{ title: string, picture: Illustration, text: string }[]}
 */
export const GALLERY = [
  {
    title: "Three firms and a price",
    picture: sweepOf(),
    text: `# Oligopoly: each firm picks its best quantity q.
# c1 is the first firm's cost.
param c1 = 10 in [0, 80]
cost = [c1, 20, 30]
price = 100 - sum(q[j] for j in 1..3)
profit[i] = (price - cost[i])*q[i]  for i in 1..3
q[i] >= 0 perp -diff(profit[i], q[i])  for i in 1..3
`,
  },
  {
    title: "Three farms and a river",
    picture: sweepOf("w1", "w2", "w3"),
    text: `# A game: each farm draws water, and all share the river.
param river = 12 in [0, 30]
worth = [10, 8, 6]
maximize worth[i]*w[i] - w[i]*(w[i] + sum(w))/4 over w[i]  for i in 1..3
subject to pump: w[i] <= 8
subject to all
  flow: sum(w) <= river
bounds
  w >= 0
`,
  },
  {
    title: "Trade under a tariff",
    picture: sweepOf("p[home]", "p[abroad]"),
    text: `# Trade: goods cross a border only if that pays.
param tariff = 2 in [0, 20]
set C = {home, abroad}
a[C] = [60, 30]
supply[i] = 2p[i]  for i in C
demand[i] = a[i] - p[i]  for i in C
revenue = tariff*x[abroad, home]
x[i, j] >= 0 perp p[i] + 1 + if(j = home, tariff, 0) - p[j]  for i in C, j in C if i != j
p[i] >= 0 perp supply[i] - demand[i] + sum(x[j, i] - x[i, j] for j in C if j != i)  for i in C
`,
  },
  {
    title: "Braess's paradox",
    picture: sweepOf("time"),
    text: `# Traffic: a shorter bridge can make every trip longer.
# A route is used only if none is faster. The slider is the bridge's length.
param length = 10 in [0, 30]
set routes = {north, south, across}
uses[routes, 1..5] = [1 1 0 0 0; 0 0 1 1 0; 1 0 0 1 1]
empty = [0, 50, 50, 0, length]
slope = [10, 1, 1, 10, 1]
load[a] = sum(uses[r, a]*cars[r] for r in routes)  for a in 1..5
delay[a] = empty[a] + slope[a]*load[a]  for a in 1..5
cars[r] >= 0 perp sum(uses[r, a]*delay[a] for a in 1..5) - time  for r in routes
time >= 0 perp sum(cars[r] for r in routes) - 6
`,
  },
  {
    title: "Farms and towns",
    picture: PROFILE,
    text: `# Spatial prices: a route is used only if it breaks even.
param rate = 1 in [0, 6]
set farms = {hill, river}
set towns = {port, mill, fort}
distance[farms, towns] = [2 4 7; 5 3 2]
top[towns] = [30, 24, 20]
cost[i] = 4 + 0.5*sum(ship[i, j] for j in towns)  for i in farms
price[j] = top[j] - sum(ship[i, j] for i in farms)  for j in towns
ship[i, j] >= 0 perp cost[i] + rate*distance[i, j] - price[j]  for i in farms, j in towns
`,
  },
  {
    title: "A perpetual put option",
    picture: PROFILE,
    text: `# An American put: hold it, or exercise it now.
# V[i] is its worth when the share costs i*h.
param sigma = 0.3 in [0.1, 0.6]
r = 0.06; strike = 10
n = 100; h = 60/n
V[0] = strike; V[n] = 0
drift[i] = r*i*(V[i+1] - V[i]) + (sigma*i)^2/2*(V[i+1] - 2V[i] + V[i-1])  for i in 1..n-1
V[i] >= max(strike - i*h, 0) perp r*V[i] - drift[i]  for i in 1..n-1
`,
  },
  {
    title: "A string over a hill",
    picture: PROFILE,
    text: `# Contact: a string lies on the hill, or hangs free.
param weight = 1 in [0, 8]
n = 50; h = 1/(n + 1)
hill(t) = 0.3 - 8(t - 0.5)^2
v[0] = 0; v[n+1] = 0
v[i] >= hill(i*h) perp 2v[i] - v[i-1] - v[i+1] + weight*h^2  for i in 1..n
`,
  },
  {
    title: "A membrane on a dome",
    picture: PROFILE,
    text: `# Contact: a membrane is pushed up by a dome.
param height = 0.3 in [0, 1]
n = 30; h = 1/(n + 1)
dome(s, t) = height - 4(s - 0.5)^2 - 4(t - 0.5)^2
u[i, j] = 0  for i in 0..n+1, j in 0..n+1 if min(i, j) = 0 or max(i, j) = n+1
u[i, j] >= dome(i*h, j*h) perp 4u[i,j] - u[i-1,j] - u[i+1,j] - u[i,j-1] - u[i,j+1]  for i in 1..n, j in 1..n
`,
  },
  {
    title: "A block with friction",
    picture: sweepOf("f", "speed"),
    text: `# Friction: a block sticks until the push beats its grip.
param push = 3 in [-10, 10]
param grip = 0.5 in [0, 1]
weight = 10
speed = push + f
N >= 0 perp N - weight
-grip*N <= f <= grip*N perp speed
`,
  },
  {
    title: "A swirl on a disc",
    picture: PATHS,
    text: `# A variational inequality: an equilibrium that minimises nothing.
param radius = 1.25 in [0.1, 4]
F1 = x1 + x2 - 4
F2 = x2 - x1
x1, x2 free
subject to
  disc: norm(x)^2 <= radius^2
`,
  },
  {
    title: "Lemke's worst case",
    picture: { figure: "convergence", method: "lemke" },
    text: `# Murty's example: each further variable doubles the pivots.
# Choose Lemke's under Method, and move n.
param n = 3 in [1, 10]
x[i] >= 0 perp x[i] + 2*sum(x[j] for j in 1..i-1) - 2^(n+1) + 2^(n-i+1)  for i in 1..n
`,
  },
  {
    title: "A portfolio",
    picture: sweepOf(),
    text: `# A portfolio: the least risk for a given return.
param goal = 0.09 in [0.04, 0.14]
C = [0.04 0.01 0; 0.01 0.09 0.02; 0 0.02 0.16]
mu = [0.05, 0.08, 0.12]
minimize risk: w'*C*w
subject to
  budget: sum(w) = 1
  gain: mu'*w >= goal
  w >= 0
`,
  },
  {
    title: "A fit with a limit",
    picture: PATHS,
    text: `# Least squares: the best line whose coefficients stay small.
# x takes its length from A.
param limit = 1 in [0.1, 4]
A = [1 0; 1 1; 1 2; 1 3]
b = [1, 2, 2, 4]
trust = [1, 1, 2, 0.5]
minimize misfit: norm(diag(trust)*(A*x - b))^2
x free
subject to
  size: dot(x, x) <= limit^2
`,
  },
];
