//! Projected over-relaxation, as a cheap guess of the active set of a large symmetric problem.
//!
//! Newton-like methods move the edge of a contact set by about one grid cell per factorisation.
//! A sweep moves it as far for a thousandth of the cost.

use super::walk::{Flow, Walk};
use crate::problem::Affine;

const SWEEPS_PER_ITERATION: usize = 20;

/// Every sweep lowers ½xᵀMx + qᵀx where M is symmetric with a positive diagonal.
pub fn applies(affine: &Affine) -> bool {
    (0..affine.offset.len()).all(|i| affine.matrix.get(i, i) > 0.0) && affine.matrix.transposed() == affine.matrix
}

/// Sweeps until the active set has settled, or until sweeping has cost about as much as a few factorisations.
pub fn run(walk: &mut Walk, affine: &Affine) -> Flow {
    let (problem, n) = (walk.problem, walk.x.len());
    let inverse_diagonal: Vec<f64> = (0..n).map(|i| 1.0 / affine.matrix.get(i, i)).collect();
    // The best factor for a plane grid whose free regions span a fair part of it.
    let over = 2.0 / (1.0 + 12.0 / (n as f64).sqrt().max(12.0));
    let (mut x, first_error) = (walk.x.clone(), walk.error);
    for round in 0..(2 * n.isqrt()).div_ceil(SWEEPS_PER_ITERATION) {
        let was_free: Vec<bool> = (0..n).map(|i| problem.lower[i] < x[i] && x[i] < problem.upper[i]).collect();
        // A well-conditioned problem is done after the first round, which over-relaxing would only slow.
        let factor = if round == 0 { 1.0 } else { over };
        for _ in 0..SWEEPS_PER_ITERATION {
            for i in 0..n {
                let f = affine.matrix.row(i).fold(affine.offset[i], |sum, (j, value)| sum + value * x[j]);
                let moved = x[i] - factor * inverse_diagonal[i] * f;
                x[i] = if moved < problem.lower[i] {
                    problem.lower[i]
                } else if moved > problem.upper[i] {
                    problem.upper[i]
                } else {
                    moved
                };
            }
        }
        walk.monitor.evaluations += SWEEPS_PER_ITERATION;
        let has_settled = (0..n).all(|i| was_free[i] == (problem.lower[i] < x[i] && x[i] < problem.upper[i]));
        if !walk.try_going_to(x.clone())? || has_settled || walk.error > 1e3 * first_error {
            break;
        }
    }
    Ok(())
}
