//! Vectors: their functions, and where a variable gets its length from.

use ncp_explorer::Problem;

use crate::common::{assert_near, auto, test, text};

#[track_caller]
fn assert_solution(source: &str, expected: &[f64]) {
    let run = auto(source);
    assert!(run.verdict.is_success(), "{source}: {}", run.reason);
    assert_near(&run.x[..expected.len()], expected, 1e-8);
}

#[test]
fn the_functions_have_their_values() {
    let cases = [
        ("norm(a)", 5.0),
        ("‖a‖ + ||a||^2 + \\|a\\|_2^2", 55.0),
        ("norm(a, 1) + ‖a‖₁", 14.0),
        ("norm(a, inf) + \\lVert a \\rVert_\\infty", 8.0),
        ("norm(a, 3)^3", 91.0),
        ("dot(a, [2, 1])", 2.0),
        ("sum(diag(a)*a) + sum(diag([1 2; 3 4]))", 30.0),
    ];
    for (formula, value) in cases {
        let found = text(&format!("a = [3, -4]\nx free ⊥ {formula}")).evaluate(&[0.0]);
        assert_near(&found, &[value], 1e-12);
    }
}

#[test]
fn a_length_comes_from_the_entries() {
    for objective in ["||x||^2", "norm(x)^2", "x'x", "dot(x, x)", "sum(x.^2)"] {
        for line in ["x1 + 2x2 = 5", "x[1] + 2x[2] = 5"] {
            assert_solution(
                &format!("minimize {objective}\nsubject to {line}"),
                &[1.0, 2.0],
            );
        }
    }
    assert_solution(
        "minimize norm(x)^2\nx in R^3\nsubject to sum(x) = 3",
        &[1.0; 3],
    );
}

#[test]
fn a_length_comes_from_the_data_where_one_number_makes_no_sense() {
    assert_solution("c = [1, 2, 3]\nx >= 0 ⊥ x - c", &[1.0, 2.0, 3.0]);
    assert_solution("c = [1, 2]\nF = x - c", &[1.0, 2.0]);
    assert_solution(
        "a = [3, 4]\nmaximize dot(a, x)\nsubject to norm(x) <= 1",
        &[0.6, 0.8],
    );
    assert_solution(
        "a = [2, 5]\nminimize sum((x - a)^2)\nsubject to sum(x) <= 5",
        &[1.0, 4.0],
    );
    assert_solution(
        "a = [3, 4]\ngap(v) = norm(v - a)^2\nminimize gap(x)",
        &[3.0, 4.0],
    );
}

#[test]
fn where_one_number_makes_sense_it_stays_one() {
    let median = auto("a = [1, 2, 10]\nminimize sum(abs(a - m))");
    assert_eq!((&median.x[..], median.readings.len()), (&[2.0][..], 0));
    let fit = auto("t = [1, 2, 3]; y = [3, 5, 7]\nminimize norm(a*t + b - y)^2");
    assert_near(&fit.x, &[2.0, 1.0], 1e-9);
    assert_eq!(fit.readings, []);
}

#[test]
fn an_entry_beyond_the_data_is_refused() {
    let error = Problem::from_text("a = [3, 4]\nminimize norm(x - a)\nsubject to x3 <= 1");
    assert!(
        error
            .unwrap_err()
            .to_string()
            .contains("x[3] is out of range")
    );
}
