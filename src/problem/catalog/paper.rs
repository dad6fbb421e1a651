//! The problems of Geiger and Kanzow's paper, with the starts of its tables.

use std::f64::consts::{LN_10, LOG10_E};

use super::{Builtin, Family, Source, families};
use crate::problem::limits::SPARSE_VARIABLES;

pub static PROBLEMS: [Builtin; 9] = [
    Builtin {
        id: "hs35",
        title: "HS 35 (quadratic program)",
        story: "The conditions for the lowest point of a bowl under one constraint. The fourth variable, λ, is its multiplier.",
        teaches: "F is monotone, so Ψ has no false stationary point; M has a whole ray of them.",
        monotonicity: "monotone, not strictly",
        credit: "Hock and Schittkowski (1981), as a KKT system",
        axes: [0, 3],
        source: Source::Text {
            text: "x1 >= 0 ⊥ 4x1 + 2x2 + 2x3 + λ - 8\n\
                x2 >= 0 ⊥ 2x1 + 4x2 + λ - 6\n\
                x3 >= 0 ⊥ 2x1 + 2x3 + 2λ - 4\n\
                λ >= 0 ⊥ 3 - x1 - x2 - 2x3",
            starts: &[
                &[0.5, 0.5, 0.5, 1.0],
                &[10.0, 10.0, 10.0, 10.0],
                &[100.0, 100.0, 100.0, 100.0],
                &[100.0, 10.0, 1.0, 0.0],
                &[-1.0, -10.0, -100.0, -1000.0],
            ],
            solutions: &[&[4.0 / 3.0, 7.0 / 9.0, 4.0 / 9.0, 2.0 / 9.0]],
        },
    },
    Builtin {
        id: "hs35-mini",
        title: "HS 35 in miniature",
        story: "The conditions for x to be nearest to 2 under the constraint x ≤ 1. The second variable, λ, is its multiplier.",
        teaches: "The failure of M on HS 35, in a landscape that can be drawn whole.",
        monotonicity: "monotone, not strictly",
        credit: "The KKT system of minimising (x − 2)²/2 with x ≤ 1",
        axes: [0, 1],
        source: Source::Text {
            text: "x >= 0 ⊥ x + λ - 2\n\
                λ >= 0 ⊥ 1 - x",
            starts: &[&[3.0, 5.0]],
            solutions: &[&[1.0, 1.0]],
        },
    },
    Builtin {
        id: "hs34",
        title: "HS 34 (exponential)",
        story: "The KKT conditions for the largest x₁ under two exponential constraints and upper bounds. Each λ is a multiplier.",
        teaches: "Both merit functions get there, slowly, although the iterates leave the set where F is monotone.",
        monotonicity: "monotone only where the multipliers are nonnegative",
        credit: "Hock and Schittkowski (1981), as a KKT system",
        axes: [0, 3],
        source: Source::Text {
            text: "x1 >= 0 ⊥ λ1*exp(x1) + λ3 - 1\n\
                x2 >= 0 ⊥ λ2*exp(x2) - λ1 + λ4\n\
                x3 >= 0 ⊥ λ5 - λ2\n\
                λ1 >= 0 ⊥ x2 - exp(x1)\n\
                λ2 >= 0 ⊥ x3 - exp(x2)\n\
                λ3 >= 0 ⊥ 100 - x1\n\
                λ4 >= 0 ⊥ 100 - x2\n\
                λ5 >= 0 ⊥ 10 - x3",
            starts: &[
                &[1.0, 1.0, 1.0, 1.0, 1.0, 1.0, 1.0, 1.0],
                &[2.0, 2.0, 2.0, 2.0, 2.0, 2.0, 2.0, 2.0],
                &[1.0, 1.0, 1.0, 0.0, 0.0, 0.0, 0.0, 0.0],
                &[-1.0, -1.0, -1.0, 1.0, 1.0, 1.0, 1.0, 1.0],
                &[1.0, 1.0, 1.0, -10.0, -10.0, -10.0, -10.0, -10.0],
            ],
            solutions: &[&[
                0.8340324452479558,
                LN_10,
                10.0,
                LOG10_E,
                LOG10_E / 10.0,
                0.0,
                0.0,
                LOG10_E / 10.0,
            ]],
        },
    },
    Builtin {
        id: "hs66",
        title: "HS 66 (exponential)",
        story: "The KKT conditions for a linear objective under the constraints of HS 34. Each λ is a multiplier.",
        teaches: "The constraints of HS 34 with another objective: fewer are active, and the runs are shorter.",
        monotonicity: "monotone only where the multipliers are nonnegative",
        credit: "Hock and Schittkowski (1981), as a KKT system",
        axes: [0, 3],
        source: Source::Text {
            text: "x1 >= 0 ⊥ λ1*exp(x1) + λ3 - 0.8\n\
                x2 >= 0 ⊥ λ2*exp(x2) - λ1 + λ4\n\
                x3 >= 0 ⊥ λ5 - λ2 + 0.2\n\
                λ1 >= 0 ⊥ x2 - exp(x1)\n\
                λ2 >= 0 ⊥ x3 - exp(x2)\n\
                λ3 >= 0 ⊥ 100 - x1\n\
                λ4 >= 0 ⊥ 100 - x2\n\
                λ5 >= 0 ⊥ 10 - x3",
            starts: &[
                &[0.0, 1.05, 2.9, 0.0, 0.0, 0.0, 0.0, 0.0],
                &[0.0, 0.0, 0.0, 1.0, 1.0, 1.0, 1.0, 1.0],
                &[-1.0, -1.0, -1.0, 1.0, 1.0, 1.0, 1.0, 1.0],
                &[1.0, 1.0, 1.0, -1.0, -1.0, -1.0, -1.0, -1.0],
                &[-1.0, -1.0, -1.0, 0.0, 1.0, 2.0, 3.0, 4.0],
            ],
            solutions: &[&[
                0.1841264879228477,
                1.2021678731970429,
                3.327322322599096,
                0.6654644645198191,
                0.2,
                0.0,
                0.0,
                0.0,
            ]],
        },
    },
    Builtin {
        id: "hs76",
        title: "HS 76 (quadratic program)",
        story: "The conditions for the lowest point of a bowl under three constraints. Each λ is a constraint's multiplier.",
        teaches: "A second quadratic program, on which the paper saw M fail once in ten runs.",
        monotonicity: "monotone, not strictly",
        credit: "Hock and Schittkowski (1981), as a KKT system",
        axes: [1, 4],
        source: Source::Text {
            text: "x1 >= 0 ⊥ 2x1 - x3 + λ1 + 3λ2 - 1\n\
                x2 >= 0 ⊥ x2 + 2λ1 + λ2 - λ3 - 3\n\
                x3 >= 0 ⊥ 2x3 - x1 + x4 + λ1 + 2λ2 - 4λ3 + 1\n\
                x4 >= 0 ⊥ x3 + x4 + λ1 - λ2 - 1\n\
                λ1 >= 0 ⊥ 5 - x1 - 2x2 - x3 - x4\n\
                λ2 >= 0 ⊥ 4 - 3x1 - x2 - 2x3 + x4\n\
                λ3 >= 0 ⊥ x2 + 4x3 - 1.5",
            starts: &[
                &[0.5, 0.5, 0.5, 0.5, 0.0, 0.0, 0.0],
                &[0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0],
                &[10.0, 10.0, 10.0, 10.0, 10.0, 10.0, 10.0],
                &[0.0, 1.0, 0.0, 1.0, 0.0, 1.0, 0.0],
                &[1.0, 2.0, 3.0, 4.0, 3.0, 2.0, 1.0],
            ],
            solutions: &[&[
                3.0 / 11.0,
                23.0 / 11.0,
                0.0,
                6.0 / 11.0,
                5.0 / 11.0,
                0.0,
                0.0,
            ]],
        },
    },
    Builtin {
        id: "tridiagonal",
        title: "Tridiagonal (Table 1)",
        story: "A chain of variables, each tied to its two neighbours.",
        teaches: "The matrix is well conditioned at every size, so the iteration count barely grows with n.",
        monotonicity: "strongly monotone",
        credit: "Geiger and Kanzow (1994), Table 1",
        axes: [0, 3],
        source: Source::Family(Family {
            formulas: &["Fᵢ = 4xᵢ − xᵢ₋₁ − xᵢ₊₁ − 1", "with x₀ = xₙ₊₁ = 0"],
            default_n: 8,
            largest_n: SPARSE_VARIABLES,
            text: families::tridiagonal_text,
            build: families::tridiagonal,
            solution: Some(families::tridiagonal_solution),
        }),
    },
    Builtin {
        id: "diagonal",
        title: "Diagonal (Table 2)",
        story: "Variables that do not interact, and whose conditions range from flat to steep.",
        teaches: "The condition number is n, and the iteration count of Algorithm 4.2 grows in step with it.",
        monotonicity: "strongly monotone",
        credit: "Geiger and Kanzow (1994), Table 2",
        axes: [0, 1],
        source: Source::Family(Family {
            formulas: &["Fᵢ = (i/n)·xᵢ − 1"],
            default_n: 8,
            largest_n: SPARSE_VARIABLES,
            text: families::diagonal_text,
            build: families::diagonal,
            solution: Some(families::diagonal_solution),
        }),
    },
    Builtin {
        id: "yamashita_fukushima",
        title: "Yamashita–Fukushima",
        story: "One variable, and a cubic F that rises everywhere but levels off at x = 1.",
        teaches: "Even strict monotonicity is not enough for M: x = 1 is stationary because F′(1) = 0.",
        monotonicity: "strictly monotone, not strongly",
        credit: "Geiger and Kanzow (1994), Section 5; attributed to Yamashita and Fukushima",
        axes: [0, 0],
        source: Source::Text {
            text: "F1 = (x1 - 1)^3 - 1",
            starts: &[&[1.0]],
            solutions: &[&[2.0]],
        },
    },
    Builtin {
        id: "unsolvable",
        title: "No solution (Example 2.3)",
        story: "One variable, and an F that is negative everywhere.",
        teaches: "F is negative everywhere, so there is no solution; yet Ψ has a minimiser.",
        monotonicity: "not monotone",
        credit: "Geiger and Kanzow (1994), Example 2.3",
        axes: [0, 0],
        source: Source::Text {
            text: "F1 = -x1^2 - 1",
            starts: &[&[2.0]],
            solutions: &[],
        },
    },
];
