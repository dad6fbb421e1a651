//! Tells whether a run that found no solution is heading for infinity.

use super::End;
use crate::methods::{Ending, Method, side_run};
use crate::problem::Problem;
use crate::problem::spectrum::LARGEST_DENSE;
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
const DRIFT: (usize, f64) = (64, 1.1);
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
            let (phi, f) = (end.options.phi(), problem.evaluate(&x));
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
pub fn drifting(end: &End) -> Option<usize> {
    let (problem, x) = (end.problem, end.x);
    if end.iterations < DRIFT.0 || end.options.method == Method::Auto || problem.n() > LARGEST_DENSE
    {
        return None;
    }
    let mut growing = outlying(problem, x);
    let has_leapt = |j: usize| {
        x[j].abs()
            >= end.earlier[j]
                .abs()
                .max(LEAP * problem.size(j, end.start[j]))
    };
    growing.retain(|&j| x[j].abs() > DRIFT.1 * end.earlier[j].abs() || has_leapt(j));
    growing.first()?;
    let (solution, ending) = side_run(problem, Method::Auto, SIDE_ITERATIONS, x.to_vec());
    growing
        .into_iter()
        .find(|&j| ending != Ending::Solved || solution[j].abs() < end.earlier[j].abs())
}
