//! Tells a solution from a point where the conditions hold only because of rounding.

use super::{Conditions, Refusal, SAME, proof, ray};
use crate::interval::Interval;
use crate::linear;
use crate::problem::Affine;
use crate::vector::{all_finite, dot, largest_magnitude};

/// What is left of a row must be this small beside its constant term. Far enough out, rounding
/// hides any constant.
const NEGLIGIBLE: f64 = 1e-9;
/// A constant such as 2e-16 is itself rounding, so each counts as at least this share of its row's
/// unit.
const LEAST_CONSTANT: f64 = 1e-3;
/// For a nonlinear row only the allowance is known, which is hundreds of times the rounding that it
/// allows for.
const NEGLIGIBLE_ALLOWANCE: f64 = 1e-4;
/// In multiples of its unit: a variable that is large, and one that only a proof can vouch for.
const LARGE: f64 = 30.0;
const FAR_OUT: f64 = 1e9;
/// On a ray of solutions, variables that are this many times below their units have collapsed into
/// its pole.
const COLLAPSED: f64 = 1e6;
/// A row whose rounding is this small has terms at the very end of the range of doubles.
const UNDERFLOWED: f64 = 1e-300;
/// In units, well below the inverse square root of rounding.
const BLOWN_UP: f64 = 1e5;
/// A variable is seen by a row if doubling it would move the row by this many allowances.
const VISIBLE: f64 = 1e6;
/// The factors by which such a variable is tried. A constraint may stop it short of double.
const PROBES: [f64; 3] = [2.0, 0.5, 1.2];
/// Each variable that no row sees costs a few Jacobians.
const MOST_PROBED: usize = 20;
/// Singular values below this count as 0 in asking whether rows contradict each other.
const RANK_TOLERANCE: f64 = 1e-11;

pub fn vet(here: &Conditions) -> Result<(), Refusal> {
    let problem = here.problem;
    let is_suspect = match problem.function.affine() {
        Some(affine) => hides_a_contradiction(here, affine),
        None if ray::rescaled(here).is_some_and(|(_, factor)| factor > COLLAPSED) => {
            return Err(Refusal::Pole);
        }
        None if proof::is_exact(here) => false,
        None if is_at_pole(here) => return Err(Refusal::Pole),
        None if is_beside_gap(here) && proof::enclose_solution(here).is_none() => {
            return Err(Refusal::Pole);
        }
        None if is_near_miss(here) => return Err(Refusal::Far),
        None => is_far_out(here) || has_underflowed(here) || has_blown_up(here) || fades(here),
    };
    if is_suspect && proof::enclose_solution(here).is_none() {
        Err(Refusal::Runaway)
    } else {
        Ok(())
    }
}

/// Whether a solution is far out, and not proved to be the only one there.
pub fn has_drifted(here: &Conditions) -> bool {
    here.problem.can_be_enclosed()
        && has_remote_entry(here)
        && !proof::enclose_solution(here).is_some_and(|enclosure| enclosure.is_regular)
}

fn has_remote_entry(here: &Conditions) -> bool {
    (0..here.x.len()).any(|j| is_remote(here, j))
}

fn is_remote(here: &Conditions, j: usize) -> bool {
    here.problem.is_inside(j, here.x[j])
        && here.x[j].abs() > FAR_OUT * here.problem.units().variables[j]
}

/// x − y = 1 and y − x = 1 both hold to rounding at x = y = 10¹⁷. No step removes what is left of
/// them.
fn hides_a_contradiction(here: &Conditions, affine: &Affine) -> bool {
    let n = here.x.len();
    let constant = |i: usize| {
        affine.offset[i]
            .abs()
            .max(LEAST_CONSTANT * here.problem.units().rows[i])
    };
    let is_doubtful =
        |&i: &usize| affine.offset[i] != 0.0 && here.excess(i) > NEGLIGIBLE * constant(i);
    let doubtful: Vec<usize> = (0..n).filter(is_doubtful).collect();
    if doubtful.is_empty() {
        return false;
    }
    let (free, scales): (_, Vec<f64>) = (here.free(), (0..n).map(|i| here.row_scale(i)).collect());
    let rows: Vec<usize> = (0..n)
        .filter(|&i| here.problem.is_inside(i, here.x[i]) || here.excess(i) > 0.0)
        .collect();
    let block = affine.matrix.block(&rows, &free, &|i, j, value| {
        value * here.scale(j) / scales[i]
    });
    let mut left: Vec<f64> = rows.iter().map(|&i| here.f[i] / scales[i]).collect();
    let is_regular = rows.len() == free.len()
        && linear::solve(&block, &left).is_some_and(|step| largest_magnitude(&step) <= SAME);
    if is_regular {
        return false;
    }
    if doubtful
        .iter()
        .any(|&i| affine.matrix.row(i).any(|(j, _)| is_remote(here, j)))
    {
        return true;
    }
    let Some(step) = linear::solve_damped(&block, &left, RANK_TOLERANCE.powi(2)) else {
        return true;
    };
    block.add_product(
        &step.iter().map(|entry| -entry).collect::<Vec<f64>>(),
        &mut left,
    );
    // Weighted by what is left, the rows add up to a constant, which should be 0.
    let constants: f64 = rows
        .iter()
        .zip(&left)
        .map(|(&i, weight)| (weight * constant(i) / scales[i]).abs())
        .sum();
    dot(&left, &left) > NEGLIGIBLE * constants
}

/// Beside a pole F is steep enough to pass for a root, but it shrinks to both sides, where at a
/// root it grows.
fn is_at_pole(here: &Conditions) -> bool {
    let problem = here.problem;
    let sides = [-SAME, SAME].map(|share| {
        // Unequal shares, so that the probe crosses a pole such as x = y.
        let moved = |(j, &entry): (usize, &f64)| {
            entry * (1.0 + share * (1.0 + (j as f64).sqrt().fract() + j as f64 % 2.0))
        };
        problem.evaluate(&here.x.iter().enumerate().map(moved).collect::<Vec<f64>>())
    });
    let is_steep = |i: usize| here.excess(i) > problem.units().rows[i];
    let shrinks = |i: usize| {
        sides
            .iter()
            .all(|side| side[i].is_nan() || side[i].abs() < 0.1 * here.excess(i))
    };
    (0..here.x.len()).any(|i| is_steep(i) && shrinks(i))
}

/// (x² − 1)/(x − 1) − 2 tends to 0 just where it is undefined. Such gaps lie at the short numbers
/// that people type.
fn is_beside_gap(here: &Conditions) -> bool {
    let shortened = |&entry: &f64| {
        let short: f64 = format!("{entry:.5e}").parse().unwrap_or(entry);
        if (short - entry).abs() <= SAME * entry.abs() {
            short
        } else {
            entry
        }
    };
    !all_finite(
        &here
            .problem
            .evaluate(&here.x.iter().map(shortened).collect::<Vec<f64>>()),
    )
}

/// (x − 1)² + 10⁻⁴⁰ comes within rounding of 0, but intervals show that it never gets there.
fn is_near_miss(here: &Conditions) -> bool {
    let mut region = here.neighbourhood(SAME);
    for (j, range) in region
        .iter_mut()
        .enumerate()
        .filter(|&(j, _)| here.x[j] == 0.0 || here.vanishes(j))
    {
        let reach = Interval::around(here.x[j], SAME * here.scale(j));
        *range = reach.intersection(here.problem.written_range(j));
    }
    let ranges = here.problem.enclose(&region).unwrap_or_default();
    ranges
        .iter()
        .enumerate()
        .any(|(i, range)| here.excess(i) > 0.0 && range.excludes_zero())
}

/// exp(−x²) is 0 in floating point beyond x = 27.3.
fn has_underflowed(here: &Conditions) -> bool {
    (0..here.x.len())
        .any(|i| here.vanishes(i) && here.allowances[i] > 0.0 && here.allowances[i] < UNDERFLOWED)
}

/// Where two constraints only touch, multipliers near 10⁷ make up for a miss that rounding hides.
fn has_blown_up(here: &Conditions) -> bool {
    let (free, units) = (here.free(), here.problem.units());
    let is_large = |&j: &usize| here.x[j].abs() > BLOWN_UP * units.variables[j];
    let cancels = |&i: &usize| here.row_scale(i) > BLOWN_UP * units.rows[i];
    let is_measured = here.problem.can_be_enclosed();
    is_measured
        && free.iter().any(is_large)
        && free.iter().any(cancels)
        && here.is_singular_on(&free) == Some(true)
}

fn is_far_out(here: &Conditions) -> bool {
    let (problem, units) = (here.problem, here.problem.units());
    // A closure's units are too rough for this.
    let Some(tape) = &problem.tape else {
        return false;
    };
    has_remote_entry(here)
        || here.free().into_iter().any(|i| {
            let hides_constant = || {
                let constant = tape.offset(i).abs();
                constant > 0.0 && here.allowances[i] > NEGLIGIBLE_ALLOWANCE * constant
            };
            here.row_scale(i) > LARGE * units.rows[i] && hides_constant()
        })
}

/// Whether some variables could as well be twice or half as large, but not small, as in tanh(x) = 1
/// at x = 20.
fn fades(here: &Conditions) -> bool {
    let (problem, free) = (here.problem, here.free());
    let mut is_seen = vec![false; here.x.len()];
    for (i, j, slope) in here.jacobian.entries() {
        is_seen[j] |= here.vanishes(i) && (slope * here.x[j]).abs() > VISIBLE * here.allowances[i];
    }
    let in_units = |j: usize| here.x[j].abs() / problem.units().variables[j];
    let large: Vec<usize> = free
        .iter()
        .copied()
        .filter(|&j| in_units(j) > LARGE)
        .collect();
    let inward = 1.0 / large.iter().map(|&j| in_units(j)).fold(1.0, f64::max);
    let unseen = free
        .iter()
        .filter(|&&j| !is_seen[j] && here.x[j] != 0.0)
        .take(MOST_PROBED);
    unseen
        .map(|&j| (vec![j], 0.0))
        .chain([(large, inward)])
        .any(|(variables, inward)| {
            let holds_at = |factor: f64| {
                let mut x = here.x.clone();
                variables
                    .iter()
                    .for_each(|&j| x[j] = problem.clamp(j, factor * x[j]));
                x != here.x && Conditions::at(problem, x).is_some_and(|there| there.hold())
            };
            PROBES.into_iter().any(holds_at)
                && !holds_at(inward)
                && !is_exactly_flat(here, &variables)
        })
}

/// As max(0, 1 − x) is beyond 1. Such variables have a continuum of true solutions.
fn is_exactly_flat(here: &Conditions, variables: &[usize]) -> bool {
    let rows: Vec<usize> = (0..here.x.len()).filter(|&i| here.vanishes(i)).collect();
    here.problem
        .enclose_slopes(&here.neighbourhood(0.0), &rows)
        .is_some_and(|rows| {
            rows.iter()
                .flatten()
                .all(|(j, slope)| slope.is_zero() || variables.binary_search(j).is_err())
        })
}
