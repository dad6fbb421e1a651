//! How near a point is to a solution, in terms that do not depend on the problem's units.

use crate::problem::Problem;
use crate::vector::largest_magnitude;

/// A point that shares seven digits with a solution, in every entry, is that solution.
pub const SAME: f64 = 1e-7;
/// With three, refinement would lead to that solution.
pub const BESIDE: f64 = 1e-3;
/// With thirteen, it differs by no more than a solve's rounding.
pub const IDENTICAL: f64 = 1e-13;
/// A linear solve leaves no seven digits in an entry that is below this share of its unit.
pub const SMALLEST_RESOLVED: f64 = 1e-6;
/// A point is close to a solution if no entry is off by more than this share. The paper's stopping
/// rules come to 1%.
const CLOSE: f64 = 0.05;

/// Whether each entry of `x` is within `share` of that of `solution`.
pub fn agree(problem: &Problem, x: &[f64], solution: &[f64], share: f64) -> bool {
    (0..x.len()).all(|j| (x[j] - solution[j]).abs() <= share * measure(problem, j, solution[j]))
}

/// What the digits of `entry`, a value of variable `j`, are counted against.
pub fn measure(problem: &Problem, j: usize, entry: f64) -> f64 {
    let unit = problem.units().variables[j];
    match problem.function.affine() {
        // An entry that is 0 has no digits, so its unit stands in.
        _ if entry == 0.0 => unit,
        Some(_) => entry.abs().max(SMALLEST_RESOLVED * unit),
        None => entry.abs(),
    }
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
