//! Helpers for the tests.

use ncp_explorer::{Merit, Method, Options, Problem};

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

pub fn uniform(rng: &mut fastrand::Rng, n: usize, low: f64, high: f64) -> Vec<f64> {
    (0..n).map(|_| low + (high - low) * rng.f64()).collect()
}

#[track_caller]
pub fn assert_near(found: &[f64], expected: &[f64], tolerance: f64) {
    let is_near = found.len() == expected.len() && found.iter().zip(expected).all(|(a, b)| (a - b).abs() <= tolerance);
    assert!(is_near, "{found:?} is not within {tolerance} of {expected:?}");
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
