//! The order of convergence, against what theory says.

use ncp_explorer::{Convergence, Merit, Method, solve};

use super::{run_shelved, run_text};
use crate::common::{assert_near, builtin, options, test, text};

const NEWTON: &str = "repeat\n x = x - J(x)\\F(x)\nend";
const SECANT: &str =
    "old = x + 0.5\nrepeat\n s = F(x)*(x - old)/(F(x) - F(old))\n old = x\n x = x - s\nend";

fn found(problem: &str, method: &str, start: f64) -> Option<Convergence> {
    let run = run_text(&text(problem), method, |options| {
        (options.start, options.trace) = (Some(vec![start]), true);
    });
    run.convergence
}

#[test]
fn newton_is_quadratic_at_a_simple_root_and_linear_at_a_multiple_one() {
    for start in [0.3, 1.0, 2.0, 3.0, 5.0, 10.0, 1e4] {
        let Convergence { order, rate, .. } = found("F1 = x1^2 - 2", NEWTON, start).unwrap();
        // F″/2F′
        assert_near(&[order, rate], &[2.0, 0.5 / 2f64.sqrt()], 0.01);
    }
    for (problem, expected) in [
        ("F1 = (x1 - 1)^2", 0.5),
        ("F1 = x1^2 - 2x1 + 1", 0.5),
        ("F1 = (x1 - 1)^3", 2.0 / 3.0),
    ] {
        for start in [1.5, 2.0, 3.0, 100.0] {
            let Convergence { order, rate, .. } = found(problem, NEWTON, start).unwrap();
            assert_near(&[order, rate], &[1.0, expected], 0.005);
        }
    }
}

#[test]
fn the_secant_method_has_the_golden_ratio() {
    for start in [0.5, 1.0, 2.0, 3.0, 10.0] {
        assert_near(
            &[found("F1 = x1^2 - 2", SECANT, start).unwrap().order],
            &[1.618],
            0.1,
        );
    }
}

#[test]
fn linear_methods_have_the_rates_of_their_theory() {
    let traced = |options: &mut ncp_explorer::Options| {
        (options.merit, options.trace) = (Merit::Objective, true)
    };
    let exact = "repeat\n d = -grad(x)\n x = x + exact(d)*d\nend";
    // (κ − 1)/(κ + 1), the larger root of r² − (1 + β − γ)r + β, and |1 − iγ − γ²|.
    let steepest = run_text(&builtin("quadratic"), exact, traced);
    let momentum = "v = zeros(n)\nrepeat\n v = 0.45*v - 0.1*grad(x)\n x = x + v\nend";
    let ball = run_text(&builtin("quadratic"), momentum, traced);
    let extra = run_shelved(
        &builtin("rotation"),
        "extragradient",
        Merit::FischerBurmeister,
        |options| options.trace = true,
    );
    let slowest = (1.35 + (1.35f64.powi(2) - 1.8).sqrt()) / 2.0;
    for (run, expected) in [
        (steepest, 9.0 / 11.0),
        (ball, slowest),
        (extra, 0.84f64.hypot(0.4)),
    ] {
        let Convergence { order, rate, .. } = run.convergence.unwrap();
        assert_near(&[order, rate], &[1.0, expected], 1e-3);
    }
}

#[test]
fn bfgs_is_superlinear_and_a_slow_run_is_measured_against_the_true_solution() {
    let bfgs = run_shelved(
        &builtin("rosenbrock"),
        "bfgs",
        Merit::Objective,
        |options| options.trace = true,
    );
    assert!((1.05..1.9).contains(&bfgs.convergence.unwrap().order));
    let cut_short = run_text(
        &text("F1 = x1 - 5"),
        "repeat\n x = x - 0.1F(x)\nend",
        |options| {
            (options.max_iterations, options.trace) = (Some(20), true);
        },
    );
    assert_near(&[cut_short.convergence.unwrap().rate], &[0.9], 1e-9);
}

#[test]
fn none_is_claimed_where_the_distances_show_none() {
    assert_eq!(found("F1 = 2x1 - 3", NEWTON, 9.0), None);
    assert_eq!(found("F1 = x1^2 - 2", NEWTON, 1.4143), None);
    assert_eq!(
        found("F1 = x1 - 5", "repeat\n x = (x + 4)/2\nend", 9.0),
        None
    );
    assert_eq!(
        found("F1 = x1 - 5", "repeat\n x = 5 + 1/(k + 1)\nend", 9.0),
        None
    );
    let stuck = options(Method::Lbfgs, Merit::MangasarianSolodov, |options| {
        (options.start, options.trace) = (Some(vec![10.0; 4]), true);
    });
    assert_eq!(solve(&builtin("hs35"), &stuck).unwrap().convergence, None);
    assert_eq!(
        run_text(&text("F1 = x1^2 - 2\nstart 3"), NEWTON, |_| {}).convergence,
        None
    );
}
