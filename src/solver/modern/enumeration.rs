//! Tries every choice of which variables sit at a bound, for a small affine problem.
//!
//! A choice whose system is singular is passed over, so finding nothing proves nothing.

use crate::problem::{Affine, Problem};
use crate::solver::linear::DenseLu;

const MOST_CHOICES: usize = 1 << 20;

/// The first point found whose residual is at most `tolerance`.
pub fn search(problem: &Problem, affine: &Affine, tolerance: f64) -> Option<Vec<f64>> {
    let n = problem.n();
    // `None` leaves the variable to its equation.
    let places = |i: usize| match [problem.lower[i], problem.upper[i]] {
        [lower, upper] if lower == upper => vec![Some(lower)],
        bounds => bounds.into_iter().filter(|bound| bound.is_finite()).map(Some).chain([None]).collect(),
    };
    let places: Vec<Vec<Option<f64>>> = (0..n).map(places).collect();
    let choices = places.iter().try_fold(1usize, |count, places| count.checked_mul(places.len()))?;
    if choices > MOST_CHOICES || n > 100 || choices as f64 * (n as f64).powi(3) > MOST_CHOICES as f64 * 8000.0 {
        return None;
    }
    let matrix: Vec<f64> = (0..n * n).map(|at| affine.matrix.get(at / n, at % n)).collect();
    let f = |i: usize, x: &[f64]| affine.offset[i] + crate::vector::dot(&matrix[i * n..][..n], x);
    let (mut x, mut free, mut values, mut lu) = (vec![0.0; n], Vec::new(), Vec::new(), DenseLu::default());
    for mut choice in 0..choices {
        free.clear();
        for (i, places) in places.iter().enumerate() {
            let place = places[choice % places.len()];
            choice /= places.len();
            x[i] = place.unwrap_or(0.0);
            free.extend(place.is_none().then_some(i));
        }
        lu.entries.clear();
        free.iter().for_each(|&i| lu.entries.extend(free.iter().map(|&j| matrix[i * n + j])));
        if !lu.factor(free.len()) {
            continue;
        }
        values.clear();
        values.extend(free.iter().map(|&i| -f(i, &x)));
        lu.solve(&mut values);
        free.iter().zip(&values).for_each(|(&i, &value)| x[i] = value);
        if (0..n).all(|i| problem.violation(i, x[i], f(i, &x)).abs() <= tolerance) {
            return Some(x);
        }
    }
    None
}
