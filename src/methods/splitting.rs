//! Douglas–Rachford splitting for a dense affine F (Lions and Mercier, 1979), which shows the
//! active set.
//!
//! It converges for any monotone matrix, symmetric or not, and factors it only once, where Newton's
//! method would do so in every iteration.

use super::ending::Flow;
use super::scaling::Scaling;
use super::search::Search;
use crate::linear::Factors;
use crate::problem::Affine;
use crate::vector::norm;

const MOST_ITERATIONS: usize = 300;
/// Anything below 2 converges; about this is fastest as a rule.
const OVER_RELAXATION: f64 = 1.6;
/// Every so many iterations make one iterate of the run. It ends when the active set is that of the
/// last one.
const ROUND: usize = 10;

/// The diagonal must be positive.
pub fn run(search: &mut Search, Affine { matrix, offset }: &Affine) -> Flow {
    let (problem, n) = (search.problem, matrix.n());
    let scales: Vec<f64> = (0..n).map(|i| matrix.get(i, i).sqrt().recip()).collect();
    let scaled = Scaling {
        rows: scales.clone(),
        columns: scales.clone(),
        ..Scaling::identity(0)
    }
    .applied_to(matrix);
    // The proximal weight is the root mean square of the singular values.
    let weight = norm(scaled.parts().2) / (n as f64).sqrt();
    let Some(factors) = Factors::of(&scaled.with_added_diagonal(&vec![weight; n]), search.budget)?
    else {
        return Ok(());
    };
    search.monitor.jacobian_evaluations += 1;
    let mut centre: Vec<f64> = search
        .x
        .iter()
        .zip(&scales)
        .map(|(entry, scale)| entry / scale)
        .collect();
    let (mut x, mut free) = (vec![0.0; n], Vec::new());
    for _ in 0..MOST_ITERATIONS / ROUND {
        for _ in 0..ROUND {
            search.budget.spend(2.0 * n as f64 * n as f64)?;
            let mut resolvent: Vec<f64> = (0..n)
                .map(|i| weight * centre[i] - scales[i] * offset[i])
                .collect();
            factors.solve(&mut resolvent);
            for i in 0..n {
                x[i] = problem.clamp(i, scales[i] * (2.0 * resolvent[i] - centre[i]));
                centre[i] += OVER_RELAXATION * (x[i] / scales[i] - resolvent[i]);
            }
        }
        let before = std::mem::replace(
            &mut free,
            (0..n).map(|i| problem.is_inside(i, x[i])).collect(),
        );
        if !search.try_jump_to(x.clone())? || free == before {
            break;
        }
    }
    Ok(())
}
