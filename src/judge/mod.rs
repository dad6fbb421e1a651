//! Whether a point solves a problem, in terms that do not depend on its units; and proofs.
//!
//! A small residual is no evidence: it is also small in small units, beside a pole and where F
//! fades at infinity. So a point is judged by its distance to a solution, which is found from it by
//! refinement and then vetted.

mod conditions;
pub mod exhaustive;
pub mod farkas;
mod genuine;
pub mod proof;
pub mod ranking;
mod ray;
mod refinement;
pub mod second_order;

pub use conditions::Conditions;
pub use refinement::is_slow_from_afar;

use crate::problem::Problem;
use crate::vector::largest_magnitude;

/// A point that shares seven digits with a solution, in every entry, is that solution.
const SAME: f64 = 1e-7;
/// With three, refinement would lead to that solution.
const BESIDE: f64 = 1e-3;
/// With thirteen, it differs by no more than a solve's rounding.
const IDENTICAL: f64 = 1e-13;
/// A linear solve leaves no seven digits in an entry that is below this share of its unit.
const SMALLEST_RESOLVED: f64 = 1e-6;
/// A point is close to a solution if no entry is off by more than this share. The paper's stopping
/// rules come to 1%.
const CLOSE: f64 = 0.05;

/// Why no solution was found near a point.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Refusal {
    /// Refinement does not lead to a point where the conditions hold.
    Far,
    /// The conditions hold only in the limit, at a point where F is undefined.
    Pole,
    /// The conditions hold only as far out as rounding hides what is missing.
    Runaway,
}

/// A solution near `x`: it lies within the bounds, and every condition holds to rounding.
pub fn solution_near(problem: &Problem, x: &[f64]) -> Result<Vec<f64>, Refusal> {
    let conditions = refinement::refine(problem, x)?;
    genuine::vet(&conditions)?;
    Ok(conditions.x)
}

/// Like [`solution_near`], for a method that may still move: a solution on a ray is taken at a
/// natural size, and one far out on a continuum is passed over.
pub fn solution_from(problem: &Problem, x: &[f64]) -> Result<Vec<f64>, Refusal> {
    let found = refinement::refine(problem, x)?;
    let conditions = ray::rescaled(&found).map_or(found, |(rescaled, _)| rescaled);
    genuine::vet(&conditions)?;
    if genuine::has_drifted(&conditions) {
        Err(Refusal::Runaway)
    } else {
        Ok(conditions.x)
    }
}

pub fn is_same(problem: &Problem, x: &[f64], solution: &[f64]) -> bool {
    agree(problem, x, solution, SAME)
}

pub fn is_beside(problem: &Problem, x: &[f64], solution: &[f64]) -> bool {
    agree(problem, x, solution, BESIDE)
}

pub fn is_identical(problem: &Problem, x: &[f64], solution: &[f64]) -> bool {
    agree(problem, x, solution, IDENTICAL)
}

fn agree(problem: &Problem, x: &[f64], solution: &[f64], share: f64) -> bool {
    let least = if problem.function.affine().is_some() {
        SMALLEST_RESOLVED
    } else {
        0.0
    };
    let size = |i: usize| {
        let unit = problem.units().variables[i];
        // An entry that is 0 has no digits, so its unit stands in.
        if solution[i] == 0.0 {
            unit
        } else {
            solution[i].abs().max(least * unit)
        }
    };
    (0..x.len()).all(|i| (x[i] - solution[i]).abs() <= share * size(i))
}

/// `x`, with each entry that lies within `share` of its unit from a bound, or from 0, moved there.
pub fn snapped(problem: &Problem, x: &[f64], share: f64) -> Vec<f64> {
    let snap = |(j, &entry): (usize, &f64)| {
        let mut marks = [problem.lower[j], problem.upper[j], 0.0].into_iter();
        marks
            .find(|mark| (entry - mark).abs() <= share * problem.units().variables[j])
            .unwrap_or(entry)
    };
    x.iter().enumerate().map(snap).collect()
}

/// Unlike a solution, a stopping rule is in the user's units. So small entries are measured against
/// 1, or against the run's own extent where all of it is smaller.
pub fn is_close(x: &[f64], solution: &[f64], start: &[f64]) -> bool {
    let extent = largest_magnitude(solution).max(largest_magnitude(start));
    let least = if extent == 0.0 { 1.0 } else { extent.min(1.0) };
    x.iter()
        .zip(solution)
        .all(|(entry, exact)| (entry - exact).abs() <= CLOSE * exact.abs().max(least))
}

/// True only if `x`, where F is `f`, is close to no solution. For an affine F that often shows
/// without any solve.
pub fn is_plainly_far(problem: &Problem, x: &[f64], f: &[f64]) -> bool {
    let Some(affine) = problem.function.affine() else {
        return false;
    };
    let units = &problem.units().variables;
    let reach = |j: usize| CLOSE / (1.0 - CLOSE) * x[j].abs().max(1.0) + SAME * units[j];
    (0..x.len()).any(|i| {
        let change: f64 = affine
            .matrix
            .row(i)
            .map(|(j, value)| value.abs() * reach(j))
            .sum();
        let may_be_at = |bound: f64| (x[i] - bound).abs() <= reach(i);
        (f[i] > change && !may_be_at(problem.lower[i]))
            || (f[i] < -change && !may_be_at(problem.upper[i]))
    })
}
