//! Projected over-relaxation (Cryer, 1971), as a cheap guess of the active set of a large symmetric
//! problem.
//!
//! Newton-like methods move the edge of a contact set by about one grid cell per factorisation.
//! A sweep moves it as far for a thousandth of the cost.

use super::ending::Flow;
use super::search::Search;
use crate::problem::Affine;

const SWEEPS_PER_ITERATION: usize = 20;
/// Young's best factor for a free region of m × m cells is 2 / (1 + π/m). Here m is a quarter of
/// the grid's side.
const YOUNG: f64 = 12.0;
/// An error that has grown by this factor shows that the matrix is indefinite.
const DIVERGED: f64 = 1e3;

/// Every sweep lowers ½xᵀMx + qᵀx where M is symmetric with a positive diagonal.
pub fn applies(affine: &Affine) -> bool {
    affine.has_positive_diagonal() && affine.matrix.transposed() == affine.matrix
}

/// Sweeps until the active set has settled, or until sweeping has cost about as much as a few
/// factorisations.
pub fn run(search: &mut Search, affine: &Affine) -> Flow {
    let (problem, n) = (search.problem, search.x.len());
    let over_relaxation = 2.0 / (1.0 + YOUNG / (n as f64).sqrt().max(YOUNG));
    let (mut x, first_error) = (search.x.clone(), search.error);
    for round in 0..(2 * n.isqrt()).div_ceil(SWEEPS_PER_ITERATION) {
        let was_free: Vec<bool> = (0..n).map(|i| problem.is_inside(i, x[i])).collect();
        // A well-conditioned problem is done after the first round, which over-relaxing would only
        // slow.
        let factor = if round == 0 { 1.0 } else { over_relaxation };
        let steps: Vec<f64> = (0..n).map(|i| factor / affine.matrix.get(i, i)).collect();
        for _ in 0..SWEEPS_PER_ITERATION {
            affine.relax(problem.bounds(), &steps, &mut x);
        }
        search.monitor.evaluations += SWEEPS_PER_ITERATION;
        let has_settled = (0..n).all(|i| was_free[i] == problem.is_inside(i, x[i]));
        if !search.try_jump_to(x.clone())? || has_settled || search.error > DIVERGED * first_error {
            break;
        }
    }
    Ok(())
}
