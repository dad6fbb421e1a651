//! Helpers for the tests.

use ncp_explorer::{Merit, Method, Options, Problem, Run, solve};

#[cfg(not(target_arch = "wasm32"))]
pub use std::prelude::v1::test;
/// In the browser this takes the place of the standard `#[test]`.
#[cfg(target_arch = "wasm32")]
pub use wasm_bindgen_test::wasm_bindgen_test as test;

pub const MERITS: [Merit; 2] = [Merit::FischerBurmeister, Merit::MangasarianSolodov];

pub fn builtin(id: &str) -> Problem {
    Problem::builtin(id, None).unwrap()
}

pub fn options(method: Method, merit: Merit, change: impl FnOnce(&mut Options)) -> Options {
    let mut options = Options::default();
    (options.method, options.merit) = (method, merit);
    change(&mut options);
    options
}

pub const METHODS: [Method; 4] = [Method::Auto, Method::Newton, Method::Lbfgs, Method::Descent];

pub fn text(text: &str) -> Problem {
    Problem::from_text(text).unwrap()
}

/// With Ψ and the method's defaults.
pub fn run(problem: &Problem, method: Method) -> Run {
    solve(problem, &options(method, Merit::FischerBurmeister, |_| {})).unwrap()
}

pub fn auto(source: &str) -> Run {
    run(&text(source), Method::Auto)
}

/// Whether the first entries of `found` share nine digits with `expected`. A 0 must be exact.
pub fn has_digits(found: &[f64], expected: &[f64]) -> bool {
    found.len() >= expected.len()
        && found
            .iter()
            .zip(expected)
            .all(|(a, b)| (a - b).abs() <= 1e-9 * b.abs())
}

pub fn uniform(rng: &mut fastrand::Rng, n: usize, low: f64, high: f64) -> Vec<f64> {
    (0..n).map(|_| low + (high - low) * rng.f64()).collect()
}

#[track_caller]
pub fn assert_near(found: &[f64], expected: &[f64], tolerance: f64) {
    let is_near = found.len() == expected.len()
        && found
            .iter()
            .zip(expected)
            .all(|(a, b)| (a - b).abs() <= tolerance);
    assert!(
        is_near,
        "{found:?} is not within {tolerance} of {expected:?}"
    );
}

/// The residual by its definition, with none of the solver's code.
pub fn residual(problem: &Problem, x: &[f64]) -> f64 {
    let ((lower, upper), f) = (problem.bounds(), problem.evaluate(x));
    let gap = |i: usize| match x[i] - f[i] {
        target if !target.is_finite() => f64::INFINITY,
        _ if x[i] - lower[i] < f[i] => (x[i] - lower[i]).abs(),
        _ if x[i] - upper[i] > f[i] => (x[i] - upper[i]).abs(),
        _ => f[i].abs(),
    };
    (0..x.len()).map(gap).fold(0.0, f64::max)
}
