//! Tells whether a run that found no solution is heading for infinity.

use super::end::End;
use crate::budget::Stoppable;
use crate::problem::Problem;
use crate::problem::rank::LARGEST_DENSE;
use crate::strategy::side_run;
use crate::vector::sorted_by;

/// The merit must not rise at any of these multiples of a variable, so that no solution lies on the
/// way out.
const FACTORS: [f64; 8] = [1.5, 3.0, 10.0, 1e2, 1e3, 1e5, 1e8, 1e12];
/// And it must lose this share of its size, since a valley that is level leads nowhere.
const FADED: f64 = 0.5;
/// The probe ends where rounding can change the merit by this share, since noise would pass for a
/// fall.
const NOISE: f64 = 1e-2;
/// A variable has run off if the run has taken it to this multiple of its size at the start.
const FAR_OUT: f64 = 1e9;
/// The largest variables are tried one by one, and then all together.
const MOST_PROBED: usize = 3;
/// A variable drifts if, after this many iterations, it has grown by this factor in the later part
/// of the run.
const DRIFT_ITERATIONS: usize = 64;
const DRIFT: f64 = 1.1;
/// Or if it has grown by this factor since the start, and is not coming back.
const LEAP: f64 = 10.0;
/// For the side run that shows where a solution lies.
const SIDE_ITERATIONS: usize = 500;

/// The variables that are at least a unit away from 0, with no bound ahead. The largest comes
/// first.
pub fn outlying(problem: &Problem, x: &[f64]) -> Vec<usize> {
    let in_units = |j: usize| x[j].abs() / problem.units().variables[j];
    let outlying: Vec<usize> = (0..x.len())
        .filter(|&j| in_units(j) >= 1.0 && problem.is_open_beyond(j, x[j]))
        .collect();
    sorted_by(&outlying, |&j| -in_units(j))
}

/// A variable that has run off, or as whose size the merit only falls.
pub fn fading(end: &End) -> Option<usize> {
    let (problem, outlying) = (end.problem, outlying(end.problem, end.x));
    if let Some(&j) = outlying
        .iter()
        .find(|&&j| end.x[j].abs() > FAR_OUT * problem.size(j, end.start[j]))
    {
        return Some(j);
    }
    let falls_with = |variables: &&[usize]| {
        let merit_at = |factor: f64| {
            let mut x = end.x.to_vec();
            variables.iter().for_each(|&j| x[j] *= factor);
            let (phi, f) = (&end.settings.phi, problem.evaluate(&x));
            (phi.total(problem, &x, &f), phi.rounding(problem, &x, &f))
        };
        let here = merit_at(1.0).0;
        let mut lowest = here;
        for (merit, rounding) in FACTORS.into_iter().map(merit_at) {
            if rounding > NOISE * here.abs().max(merit.abs()) {
                break;
            }
            if merit.is_nan() || merit - rounding > lowest {
                return false;
            }
            lowest = merit + rounding;
        }
        lowest < here - FADED * here.abs()
    };
    outlying
        .chunks(1)
        .take(MOST_PROBED)
        .chain([&outlying[..]])
        .find(falls_with)?
        .first()
        .copied()
}

/// A variable that has kept growing, away from the solution if one can be found.
pub fn drifting(end: &End) -> Stoppable<Option<usize>> {
    let (problem, x) = (end.problem, end.x);
    let is_telling = end.iterations >= DRIFT_ITERATIONS && problem.n() <= LARGEST_DENSE;
    let Some(earlier) = end.earlier.filter(|_| is_telling) else {
        return Ok(None);
    };
    let has_leapt =
        |j: usize| x[j].abs() >= earlier[j].abs().max(LEAP * problem.size(j, end.start[j]));
    let mut growing = outlying(problem, x);
    growing.retain(|&j| x[j].abs() > DRIFT * earlier[j].abs() || has_leapt(j));
    if growing.is_empty() {
        return Ok(None);
    }
    let (solution, is_solved) = side_run(problem, x, SIDE_ITERATIONS, end.budget)?;
    Ok(growing
        .into_iter()
        .find(|&j| !is_solved || solution[j].abs() < earlier[j].abs()))
}
