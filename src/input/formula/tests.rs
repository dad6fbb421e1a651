mod derivatives;
mod errors;
mod models;
mod round_trip;
mod spelling;

use super::*;
use crate::problem::Parameter;
#[cfg(feature = "web")]
pub use round_trip::{FORMS, spelt_models};

const INFINITY: f64 = f64::INFINITY;

fn problem(text: &str) -> Problem {
    Problem::from_text(text).unwrap_or_else(|error| panic!("{text}: {error}"))
}

#[test]
fn expressions_mean_what_they_do_in_mathematics() {
    let cases = [
        ("-3^2", -9.0),
        ("2^3^2", 512.0),
        ("2**-1 + 1e-3", 0.501),
        ("2x1^2 - -x2", 11.0),
        ("8/2/2 - 1 - 1", 0.0),
        ("1/2x1", 1.0),
        ("(x1 + 1)(x2 - 1) x1", 12.0),
        ("x₁x₂ − 2·x₁² × x₂⁻¹ * 3\u{a0}+ ½", -1.5),
        ("𝑥₁ + x_2 + x_{1} + x[2] + x(1)", 12.0),
        ("ln(e) + log(exp(2)) + log10(100) + sqrt(9) + √4", 10.0),
        ("|x1 - |x2|| + abs(-2) + min(x1, x2, 1) + MAX(x1, x2)", 7.0),
        ("cos(pi) + sin(π/2) + tan(0) + pow(x1, 3)", 8.0),
    ];
    for (row, expected) in cases {
        let found = Problem::from_formulas(&[row, "0"])
            .unwrap_or_else(|error| panic!("{row}: {error}"))
            .evaluate(&[2.0, 3.0])[0];
        assert!((found - expected).abs() < 1e-12, "{row} is {found}");
    }
}

pub const PAIRS: &str = "# a market\nparam a = 3 in [0, 9]\ncost = 2q\n0 <= q <= 4 ⊥ cost - a\np free perp p = q + 1\nz = 5 _|_ z\nw <= 1 complements w >= 2p\nq - 1 >= 0 ⊥ pi >= -1\nstart q = 1, pi = 2";

#[test]
fn variables_take_their_bounds_and_signs() {
    let problem = &problem(PAIRS);
    assert_eq!(problem.names, ["q", "p", "z", "w", "pi"]);
    assert_eq!(
        problem.bounds(),
        (
            &[0.0, -INFINITY, 5.0, -INFINITY, -1.0][..],
            &[4.0, INFINITY, 5.0, 1.0, INFINITY][..]
        )
    );
    assert_eq!(
        problem.evaluate(&[1.0, 10.0, 5.0, 1.0, 0.0]),
        [-1.0, 8.0, 5.0, 19.0, 0.0]
    );
    assert_eq!(problem.default_start(), [1.0, 0.0, 5.0, 0.0, 2.0]);
    let [
        Parameter {
            name, range, span, ..
        },
    ] = problem.parameters()
    else {
        panic!("one parameter")
    };
    assert_eq!(
        (name.as_str(), *range, &PAIRS[span.clone()]),
        ("a", Some((0.0, 9.0)), "3")
    );

    let plain =
        self::problem("F2 = x1 +\n  x2\nF1(x) = 2*x1\n  - 1; x2 free\r\nx1 <= 7\nstart: (1; 2)");
    assert_eq!(
        (plain.evaluate(&plain.default_start()), plain.bounds()),
        (
            vec![1.0, 3.0],
            (&[0.0, -INFINITY][..], &[7.0, INFINITY][..])
        )
    );
}

pub const MODELS: [(&str, &str); 4] = [
    (
        "hs35",
        "minimize 9 − 8x₁ − 6x₂ − 4x₃ + 2x₁² + 2x₂² + x₃²\n + 2x₁x₂ + 2x₁x₃\nsubject to\n x₁ + x₂ + 2x₃ ≤ 3\n x₁, x₂, x₃ ≥ 0",
    ),
    (
        "hs34",
        "maximize x1\nsubject to\nx2 >= exp(x1)\nx3 - exp(x2) >= 0\nx1 <= 100\nx2 <= 100\nx3 <= 10",
    ),
    (
        "hs66",
        "min f(x) = 0.2x3 - 0.8x1 s.t. x2 >= e^x1; x3 >= e^x2\n0 <= x1 <= 100\n0 <= x2 <= 100,\n0 <= x3 <= 10",
    ),
    (
        "hs76",
        "Minimise\n x1^2 + 0.5x2^2 + x3^2 + 0.5x4^2 - x1 x3 + x3 x4 - x1 - 3x2 + x3 - x4\nSubject to:\n\
         first: x1 + 2x2 + x3 + x4 <= 5\n3x1 + x2 + 2x3 - x4 <= 4\nx2 + 4x3 >= 1.5",
    ),
];

#[test]
fn a_generalised_problem_gets_slacks() {
    for text in [
        "x + y >= 0 ⊥ x - 1 >= 0\n0 <= 2y ⊥ y + 3 >= 0",
        "G1 = x1 + x2\nF1 = x1 - 1\nG2 = 2x2\nF2 = x2 + 3",
    ] {
        let general = problem(text);
        assert_eq!(general.lower, [-INFINITY, -INFINITY, 0.0, 0.0]);
        assert_eq!(
            general.evaluate(&[1.0, 2.0, 10.0, 20.0]),
            [-7.0, -16.0, 0.0, 5.0]
        );
    }
}

#[test]
fn a_new_parameter_value_uses_the_same_tree() {
    let first = problem(PAIRS);
    let second = first.with_parameters(&[("a", 4.0)]).unwrap();
    let [one, other] = [&first, &second].map(|problem| &problem.origin.as_ref().unwrap().text);
    assert!(Arc::ptr_eq(one, other));
    assert_eq!(second.evaluate(&[0.0; 5])[0], -4.0);
}
