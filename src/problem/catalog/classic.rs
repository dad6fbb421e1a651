//! Test problems from the literature on complementarity.

use super::{Builtin, Family, Source, families};
use crate::problem::limits::{DENSE_VARIABLES, SPARSE_VARIABLES};

const KOJIMA_STARTS: &[&[f64]] = &[
    &[0.0, 0.0, 0.0, 0.0],
    &[1.0, 1.0, 1.0, 1.0],
    &[100.0, 100.0, 100.0, 100.0],
    &[1.0, 0.0, 1.0, 0.0],
    &[1.0, 0.0, 0.0, 0.0],
    &[0.0, 1.0, 1.0, 0.0],
    &[0.0, 1.0, 0.0, 1.0],
    &[1.25, 0.0, 0.0, 0.5],
];

pub static PROBLEMS: [Builtin; 12] = [
    Builtin {
        id: "obstacle",
        title: "Obstacle (a membrane)",
        story: "The heights of a membrane that is stretched between an obstacle below and one above.",
        teaches: "A membrane stretched between two obstacles: where it touches them is part of the answer.",
        monotonicity: "strongly monotone",
        credit: "MCPLIB",
        axes: [0, 1],
        source: Source::Family(Family {
            formulas: &[
                "s³ ≤ v ≤ s² + 0.2 on a √n × √n grid",
                "F = 4v − its 4 neighbours − h²",
                "s = sin(9.2·i·h)·sin(9.3·j·h)",
                "h = 1/(√n + 1)",
            ],
            default_n: 2500,
            largest_n: SPARSE_VARIABLES,
            text: families::obstacle_text,
            build: families::obstacle,
            solution: None,
        }),
    },
    Builtin {
        id: "billups",
        title: "Billups",
        story: "One variable, and a parabola that just fails to be nonnegative at 0.",
        teaches: "Ψ has a local minimum near 0, with a hill between it and the solution. Descent alone cannot get out.",
        monotonicity: "not monotone",
        credit: "Billups (1995); MCPLIB",
        axes: [0, 0],
        source: Source::Text {
            text: "F1 = (x1 - 1)^2 - 1.01",
            starts: &[&[0.0], &[0.1], &[3.0]],
            solutions: &[&[2.004987562112089]],
        },
    },
    Builtin {
        id: "kojshin",
        title: "Kojima–Shindo",
        story: "Four quadratic conditions, built as a test for Newton's method.",
        teaches: "It has two solutions, one of them degenerate, and the start decides which is found.",
        monotonicity: "not monotone",
        credit: "Kojima and Shindo (1986); MCPLIB",
        axes: [0, 2],
        source: Source::Text {
            text: "F1 = 3*x1^2 + 2*x1*x2 + 2*x2^2 + x3 + 3*x4 - 6\n\
                F2 = 2*x1^2 + x1 + x2^2 + 10*x3 + 2*x4 - 2\n\
                F3 = 3*x1^2 + x1*x2 + 2*x2^2 + 2*x3 + 9*x4 - 9\n\
                F4 = x1^2 + 3*x2^2 + 2*x3 + 3*x4 - 3",
            starts: KOJIMA_STARTS,
            solutions: &[&[1.224744871391589, 0.0, 0.0, 0.5], &[1.0, 0.0, 3.0, 0.0]],
        },
    },
    Builtin {
        id: "josephy",
        title: "Kojima–Josephy",
        story: "Four quadratic conditions, built as a test for Newton's method.",
        teaches: "A small change to Kojima–Shindo leaves one regular solution, and local minima of Ψ.",
        monotonicity: "not monotone",
        credit: "Josephy (1979); MCPLIB",
        axes: [0, 3],
        source: Source::Text {
            text: "F1 = 3*x1^2 + 2*x1*x2 + 2*x2^2 + x3 + 3*x4 - 6\n\
                F2 = 2*x1^2 + x1 + x2^2 + 3*x3 + 2*x4 - 2\n\
                F3 = 3*x1^2 + x1*x2 + 2*x2^2 + 2*x3 + 3*x4 - 1\n\
                F4 = x1^2 + 3*x2^2 + 2*x3 + 3*x4 - 3",
            starts: KOJIMA_STARTS,
            solutions: &[&[1.224744871391589, 0.0, 0.0, 0.5]],
        },
    },
    Builtin {
        id: "nash",
        title: "Nash–Cournot, 10 firms",
        story: "Ten firms choose their outputs. Each Fᵢ is a firm's marginal cost less its marginal revenue.",
        teaches: "An oligopoly whose costs are undefined for a negative output, so a method must stay within the bounds.",
        monotonicity: "defined only for x ≥ 0",
        credit: "Harker (1988); MCPLIB",
        axes: [0, 4],
        source: Source::Text {
            text: "c = [5, 3, 8, 5, 1, 3, 7, 4, 6, 3]\n\
                b = [1.2, 1, 0.9, 0.6, 1.5, 1, 0.7, 1.1, 0.95, 0.75]\n\
                total = sum(x[j] for j in 1..10)\n\
                price = (5000/total)^(1/1.2)\n\
                x[i] >= 0 ⊥ c[i] + (10x[i])^(1/b[i]) - price*(1 - x[i]/(1.2total))   for i in 1..10",
            starts: &[
                &[1.0, 1.0, 1.0, 1.0, 1.0, 1.0, 1.0, 1.0, 1.0, 1.0],
                &[10.0, 10.0, 10.0, 10.0, 10.0, 10.0, 10.0, 10.0, 10.0, 10.0],
                &[1.0, 1.2, 1.4, 1.6, 1.8, 2.1, 2.3, 2.5, 2.7, 2.9],
                &[7.0, 4.0, 3.0, 1.0, 18.0, 4.0, 1.0, 6.0, 3.0, 2.0],
            ],
            solutions: &[&[
                7.441546697058752,
                4.097810447347325,
                2.590643747438965,
                0.9353857680722282,
                17.948952342006617,
                4.097810447347325,
                1.3047257576800064,
                5.59008254355764,
                3.2221794538246114,
                1.6770943168393324,
            ]],
        },
    },
    Builtin {
        id: "nash5",
        title: "Nash–Cournot, 5 firms",
        story: "Five firms choose their outputs. Each Fᵢ is a firm's marginal cost less its marginal revenue.",
        teaches: "Each firm produces until its marginal cost meets its marginal revenue.",
        monotonicity: "defined only for x ≥ 0",
        credit: "After Murphy, Sherali and Soyster (1982)",
        axes: [0, 4],
        source: Source::Text {
            text: "c = [10, 8, 6, 4, 2]\n\
                b = [1.2, 1.1, 1, 0.9, 0.8]\n\
                total = sum(x[j] for j in 1..5)\n\
                price = (5000/total)^(1/1.1)\n\
                x[i] >= 0 ⊥ c[i] + (x[i]/5)^(1/b[i]) - price*(1 - x[i]/(1.1total))   for i in 1..5",
            starts: &[&[10.0, 10.0, 10.0, 10.0, 10.0], &[1.0, 1.0, 1.0, 1.0, 1.0]],
            solutions: &[&[
                36.93251081573574,
                41.81814166043757,
                43.70657852227417,
                42.65923974330515,
                39.178952516625074,
            ]],
        },
    },
    Builtin {
        id: "mathiesen",
        title: "Mathiesen's economy",
        story: "One activity y turns two goods into a third. A good has a price p only if none of it is left over.",
        teaches: "Only the ratios of prices matter, so the solutions form a ray and the Jacobian is singular on it.",
        monotonicity: "not monotone",
        credit: "Mathiesen (1987)",
        axes: [1, 3],
        source: Source::Text {
            text: "y >= 0 ⊥ -p1 + p2 + p3\n\
                p1 >= 0 ⊥ y - 0.9(5p2 + 3p3)/p1\n\
                p2 >= 0 ⊥ 5 - y - 0.1(5p2 + 3p3)/p2\n\
                p3 >= 0 ⊥ 3 - y",
            starts: &[&[1.0, 1.0, 1.0, 1.0]],
            solutions: &[
                &[3.0, 6.0, 1.0, 5.0],
                &[3.0, 0.5, 0.08333333333333333, 0.4166666666666667],
            ],
        },
    },
    Builtin {
        id: "mathiesen3",
        title: "Mathiesen, one price fixed",
        story: "A small economy in which one price is fixed. A good has a price only if none of it is left over.",
        teaches: "Fixing one price at 1 leaves a single solution.",
        monotonicity: "not monotone",
        credit: "Mathiesen (1987), with a numeraire",
        axes: [1, 2],
        source: Source::Text {
            text: "y >= 0 ⊥ -p1 + 1 + p3\n\
                p1 >= 0 ⊥ y - 0.9(5 + 3p3)/p1\n\
                p3 >= 0 ⊥ 3 - y",
            starts: &[&[1.0, 1.0, 1.0]],
            solutions: &[&[3.0, 6.0, 5.0]],
        },
    },
    Builtin {
        id: "transmcp",
        title: "Transport equilibrium",
        story: "Shipments from two plants to three markets, and prices. A route is used only if it breaks even.",
        teaches: "Two plants supply three markets. Two routes cost the same, so there is a whole segment of solutions.",
        monotonicity: "monotone, not strictly",
        credit: "GAMS model library, after Dantzig (1963)",
        axes: [0, 3],
        source: Source::Text {
            text: "set plants = {seattle, san_diego}\n\
                set markets = {new_york, chicago, topeka}\n\
                supply[plants] = [350, 600]\n\
                demand[markets] = [325, 300, 275]\n\
                cost[plants, markets] = [0.225 0.153 0.162; 0.225 0.162 0.126]\n\
                ship[i, j] >= 0 ⊥ w[i] + cost[i, j] - p[j]   for i in plants, j in markets\n\
                w[i] >= 0 ⊥ supply[i] - sum(ship[i, j] for j in markets)   for i in plants\n\
                p[j] >= 0 ⊥ sum(ship[i, j] for i in plants) - demand[j]   for j in markets",
            starts: &[&[0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 1.0, 1.0, 1.0, 1.0, 1.0]],
            solutions: &[
                &[
                    50.0, 300.0, 0.0, 275.0, 0.0, 275.0, 0.0, 0.0, 0.225, 0.153, 0.126,
                ],
                &[
                    0.0, 300.0, 0.0, 325.0, 0.0, 275.0, 0.0, 0.0, 0.225, 0.153, 0.126,
                ],
            ],
        },
    },
    Builtin {
        id: "munson1",
        title: "Munson 1",
        story: "Three linear conditions.",
        teaches: "A small linear problem whose matrix is not positive semidefinite.",
        monotonicity: "not monotone",
        credit: "MCPLIB",
        axes: [0, 1],
        source: Source::Text {
            text: "F1 = x1 + 2*x2 + 3*x3 - 1\n\
                F2 = x2 - x3 + 1\n\
                F3 = x1 + x2 + 1",
            starts: &[&[0.0, 0.0, 0.0]],
            solutions: &[&[1.0, 0.0, 0.0]],
        },
    },
    Builtin {
        id: "murty8",
        title: "Murty's LCP",
        story: "Linear conditions with a triangular matrix.",
        teaches: "Principal pivoting that always swaps the first violated pair takes 2ⁿ − 1 steps on it. Lemke's method \
            takes 2; for the form on which it takes 2ⁿ, see the examples under Your problem.",
        monotonicity: "monotone, not strictly",
        credit: "Murty (1988)",
        axes: [0, 7],
        source: Source::Family(Family {
            formulas: &["Fᵢ = xᵢ + 2(xᵢ₊₁ + … + xₙ) − 1"],
            default_n: 8,
            largest_n: DENSE_VARIABLES,
            text: families::murty_text,
            build: families::murty,
            solution: Some(families::murty_solution),
        }),
    },
    Builtin {
        id: "fathi8",
        title: "Fathi's LCP",
        story: "Linear conditions whose matrix is a triangular one times its transpose.",
        teaches: "Positive definite, and badly conditioned. Lemke's method as it is taught, with z₀ added once to each \
            row, takes 2ⁿ pivots on it. Above 12 variables ours scales the rows first, which avoids that.",
        monotonicity: "strongly monotone",
        credit: "Fathi (1979)",
        axes: [0, 7],
        source: Source::Family(Family {
            formulas: &["F = UᵀUx − 1", "with U the matrix of Murty's LCP"],
            default_n: 8,
            largest_n: DENSE_VARIABLES,
            text: families::fathi_text,
            build: families::fathi,
            solution: Some(families::fathi_solution),
        }),
    },
];
