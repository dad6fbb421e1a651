//! Equations that only define a variable, which nothing else uses.

use ncp_explorer::{Method, Problem, Verdict};

use crate::common::{has_digits, run, test, text};

/// Newton's method stalls in a dip at x = 0. The solution is x = 1 + √1.01, y = 2x.
const DIP: &str = "x >= 0 perp (x - 1)^2 - 1.01\ny >= 0 perp y - 2*x";

#[test]
fn they_do_not_decide_success_however_they_are_paired_or_chained() {
    let x = 1.0 + 1.01f64.sqrt();
    let cost = 1e6 * (x.powi(4) + (2.0 * x).exp());
    for definitions in [
        "cost free perp cost - 1e6*(x^4 + exp(y))\nhalf free perp cost - 2*half",
        "cost free perp 2*half - cost\nhalf free perp 1e6*(x^4 + exp(y)) - cost",
    ] {
        let run = run(&text(&format!("{DIP}\n{definitions}")), Method::Auto);
        assert!(
            run.verdict == Verdict::Solved && has_digits(&run.x, &[x, 2.0 * x, cost, 0.5 * cost]),
            "{:?}",
            run.x
        );
        assert!(
            run.phases
                .iter()
                .any(|phase| phase.name == "solving without the definitions"),
            "{:?}",
            run.phases
        );
    }
}

#[test]
fn a_definition_that_fails_at_the_solution_of_the_others_leaves_none() {
    let run = run(
        &text("x >= 0 perp x + 1\nratio free perp ratio - 1/x"),
        Method::Auto,
    );
    assert_ne!(run.verdict, Verdict::Solved, "{:?}", run.x);
}

#[test]
fn a_matrix_may_have_them_too() {
    // F₁ = x₁ − 2 for a free x₁; the row of the free x₂ defines x₃, and that of x₃ fixes x₂.
    let rows = [[1.0, 0.0, 0.0], [1e9, 1e9, -1.0], [1.0, -2.0, 0.0]];
    let problem = Problem::linear(&rows, &[-2.0, 0.0, 0.0]).unwrap();
    let problem = problem
        .with_bounds(&[f64::NEG_INFINITY; 3], &[f64::INFINITY; 3])
        .unwrap();
    assert!(has_digits(&run(&problem, Method::Auto).x, &[2.0, 1.0, 3e9]));
}

#[test]
fn a_large_total_casts_no_doubt_on_a_continuum() {
    // Any y from 1 to 4 will do, and the total's rounding hides most of that.
    let source = "x ⊥ x - 3e7\ny ⊥ a - b\na ⊥ y - 1\nb ⊥ 4 - y\ntotal free ⊥ total - x^2 - 15y^2";
    let run = run(
        &text(&format!(
            "{source}\nstart 3e7, 2.1, 0, 0, 900000000000066.1"
        )),
        Method::Auto,
    );
    assert_eq!(
        (run.verdict, run.iterations),
        (Verdict::Solved, 0),
        "{}",
        run.reason
    );
}
