//! Newton's method on the active set, from a point that may be near a solution until every
//! condition holds to rounding.
//!
//! It takes full steps and stays nearby, so it fails soon where there is no solution. Near a
//! continuum of solutions it takes Levenberg–Marquardt steps, which lead to the nearest one
//! (Yamashita and Fukushima, 2001).

use crate::budget::{Budget, Stoppable};
use crate::judge::Conditions;
use crate::linear;
use crate::problem::{Affine, Problem};
use crate::vector::{largest_magnitude, norm};

/// No entry may move by more than this share of its size.
const REACH: f64 = 0.5;
/// At a root of multiplicity m, each step leaves 1 − 1/m of the error. These are enough up to m =
/// 8.
const MOST_STEPS: usize = 300;
const FEWEST_STEPS: usize = 10;
/// Operations that the steps between those numbers may take.
const BUDGET: f64 = 2e9;
/// Refinement has stalled after this many steps that do not bring the error down to this share.
const STALL_STEPS: usize = 4;
const STALL_RATIO: f64 = 0.9;
/// Steps that may be halved because F is undefined at their end. Toward a pole, every one is.
const MOST_RETREATS: usize = 12;
/// Singular values below this count as 0: along them, a step would be rounding divided by rounding.
const LEAST_DAMPING: f64 = 1e-11;
/// Below this error in natural units, a point that refinement cannot finish may be beside a
/// singular solution.
const CONVERGED: f64 = 1e-6;
/// An entry is tried at 0 once it is below the first share of its unit, or below the second and
/// still shrinking.
const DUST: f64 = 1e-12;
const SHRINKING_DUST: f64 = 1e-2;
/// Up to this size, a solution gets further steps for its last digits.
const LARGEST_POLISHED: usize = 300;
/// The longest of those steps: for an affine F, whose residual is exact, and for any other.
const LONGEST_AFFINE_POLISH: f64 = 1e-2;
const LONGEST_POLISH: f64 = 1e-10;
/// Such steps that do not shrink to this share are rounding.
const POLISH_RATIO: f64 = 0.25;
/// Above this size, sweeps replace factorisations for a matrix whose diagonal outweighs the rest by
/// this factor.
const LARGEST_FACTORED: usize = 2_000;
const DOMINANCE: f64 = 1.2;

/// A point near `origin` at which the conditions hold. For an affine F it may be only the nearest
/// to that, since the rounding of a large singular solve leaves more.
pub fn refine<'a>(
    problem: &'a Problem,
    origin: &[f64],
    budget: &Budget,
) -> Stoppable<Option<Conditions<'a>>> {
    let (affine, mut start) = (problem.function.affine(), problem.projected(origin));
    if let Some(affine) =
        affine.filter(|affine| problem.n() > LARGEST_FACTORED && is_dominant(affine))
    {
        sweep(problem, affine, &mut start);
    }
    let Some(here) = Conditions::at(problem, start) else {
        return Ok(None);
    };
    let has_converged = problem.residual_in_units(&here.x, &here.f) < CONVERGED;
    match converge(here, origin, &vec![false; problem.n()], budget)? {
        None if has_converged && affine.is_none() => converge_without_dust(problem, origin, budget),
        found => Ok(found),
    }
}

/// In the row 4(x − 1)³ − λ, the rounding of a λ that should be 0 hides x. Held at 0, it lets x
/// converge.
fn converge_without_dust<'a>(
    problem: &'a Problem,
    origin: &[f64],
    budget: &Budget,
) -> Stoppable<Option<Conditions<'a>>> {
    let start = problem.snapped(&problem.projected(origin), CONVERGED);
    let is_held: Vec<bool> = start.iter().map(|&entry| entry == 0.0).collect();
    match Conditions::at(problem, start).filter(|_| is_held.contains(&true)) {
        Some(here) => converge(here, origin, &is_held, budget),
        None => Ok(None),
    }
}

fn converge<'a>(
    mut here: Conditions<'a>,
    origin: &[f64],
    is_held: &[bool],
    budget: &Budget,
) -> Stoppable<Option<Conditions<'a>>> {
    let problem = here.problem;
    let cost = linear::cost(&here.jacobian) + problem.function.cost() as f64;
    let is_within_reach = |next: &Vec<f64>| {
        let size = |j: usize| problem.size(j, origin[j]).max(1.0);
        (0..next.len()).all(|j| (next[j] - origin[j]).abs() <= REACH * size(j))
    };
    let (mut lowest_ratio, mut lowest_error) = (f64::INFINITY, f64::INFINITY);
    let (mut nearest, mut stalled_for, mut retreats) = (None, 0, 0);
    for _ in 0..((BUDGET / cost) as usize).clamp(FEWEST_STEPS, MOST_STEPS) {
        if here.hold() {
            return polish(here, budget).map(Some);
        }
        budget.spend(problem.jacobian_cost())?;
        // Toward a root at 0 only the error falls.
        let (ratio, error) = (
            here.worst_ratio(),
            problem.residual_in_units(&here.x, &here.f),
        );
        if ratio < lowest_ratio && problem.function.affine().is_some() {
            nearest = Some(here.x.clone());
        }
        let has_progressed =
            ratio < STALL_RATIO * lowest_ratio || error < STALL_RATIO * lowest_error;
        stalled_for = if has_progressed { 0 } else { stalled_for + 1 };
        (lowest_ratio, lowest_error) = (lowest_ratio.min(ratio), lowest_error.min(error));
        if stalled_for >= STALL_STEPS {
            break;
        }
        let Some(mut next) = step(&here, true, is_held, budget)?.filter(is_within_reach) else {
            break;
        };
        if let Some(rounded) = with_dust_at_zero(&here, &next) {
            return polish(rounded, budget).map(Some);
        }
        here = loop {
            if let Some(conditions) = Conditions::at(problem, next.clone()) {
                break conditions;
            }
            retreats += 1;
            if retreats > MOST_RETREATS {
                return Ok(None);
            }
            for (entry, from) in next.iter_mut().zip(&here.x) {
                *entry = 0.5 * (*entry + from);
            }
        };
    }
    Ok(nearest.and_then(|x| Conditions::at(problem, x)))
}

/// Puts on their bounds the variables that belong there, and solves the linearised rows of the
/// others. A variable that `is_held` keeps its row, which the others must then satisfy.
fn step(
    here: &Conditions,
    may_damp: bool,
    is_held: &[bool],
    budget: &Budget,
) -> Stoppable<Option<Vec<f64>>> {
    let (problem, n) = (here.problem, here.x.len());
    let row_scales: Vec<f64> = (0..n)
        .map(|i| here.row_scale_over(i, |j| !is_held[j]))
        .collect();
    let (mut next, mut free) = (here.x.clone(), Vec::new());
    for i in 0..n {
        let push = here.f[i] / row_scales[i] * here.scale(i);
        match () {
            _ if problem.lower[i] == problem.upper[i] => {}
            _ if here.x[i] - problem.lower[i] <= push => next[i] = problem.lower[i],
            _ if here.x[i] - problem.upper[i] >= push => next[i] = problem.upper[i],
            _ => free.push(i),
        }
    }
    if free.is_empty() {
        return Ok(Some(next));
    }
    let linearised = |i: usize| {
        here.jacobian.row(i).fold(here.f[i], |sum, (j, slope)| {
            sum + slope * (next[j] - here.x[j])
        })
    };
    let target: Vec<f64> = free
        .iter()
        .map(|&i| -linearised(i) / row_scales[i])
        .collect();
    let moving: Vec<usize> = free.iter().copied().filter(|&j| !is_held[j]).collect();
    let block = here.jacobian.block(&free, &moving, &|i, j, slope| {
        slope * here.scale(j) / row_scales[i]
    });
    // A step much longer than the residual comes from a matrix that is nearly singular.
    let is_sound = |step: &Vec<f64>| !may_damp || norm(step).powi(2) <= norm(&target);
    let damping = largest_magnitude(&target).max(LEAST_DAMPING).powi(2);
    let step = match linear::solve(&block, &target, budget)?.filter(is_sound) {
        None if may_damp => linear::solve_damped(&block, &target, damping, budget)?,
        step => step,
    };
    let Some(step) = step else {
        return Ok(None);
    };
    for (&j, step) in moving.iter().zip(step) {
        next[j] = problem.clamp(j, next[j] + step * here.scale(j));
    }
    Ok(Some(next))
}

/// Beside a root at 0, a row can be as small as it likes without being small beside its own terms.
fn with_dust_at_zero<'a>(here: &Conditions<'a>, next: &[f64]) -> Option<Conditions<'a>> {
    let problem = here.problem;
    let rounded = |(j, &entry): (usize, &f64)| {
        let is_shrinking = entry.abs() <= STALL_RATIO * here.x[j].abs();
        let dust = problem.units().variables[j] * if is_shrinking { SHRINKING_DUST } else { DUST };
        if entry.abs() <= dust && problem.range(j).contains(0.0) {
            0.0
        } else {
            entry
        }
    };
    let rounded: Vec<f64> = next.iter().enumerate().map(rounded).collect();
    (rounded != next)
        .then(|| Conditions::at(problem, rounded))
        .flatten()
        .filter(Conditions::hold)
}

/// Iterative refinement. An ill-conditioned problem holds to rounding well before its solution has
/// every digit.
fn polish<'a>(mut here: Conditions<'a>, budget: &Budget) -> Stoppable<Conditions<'a>> {
    let problem = here.problem;
    let mut longest = if problem.function.affine().is_some() {
        LONGEST_AFFINE_POLISH
    } else {
        LONGEST_POLISH
    };
    while problem.n() <= LARGEST_POLISHED && here.worst_ratio() > 0.0 {
        let Some(next) = step(&here, false, &vec![false; problem.n()], budget)? else {
            break;
        };
        let length = (0..next.len())
            .map(|j| (next[j] - here.x[j]).abs() / here.scale(j))
            .fold(0.0, f64::max);
        if length == 0.0 || length > longest {
            break;
        }
        let next = with_dust_at_zero(&here, &next).or_else(|| Conditions::at(problem, next));
        let Some(next) = next.filter(Conditions::hold) else {
            break;
        };
        (here, longest) = (next, POLISH_RATIO * length);
        if length <= f64::EPSILON {
            break;
        }
    }
    Ok(here)
}

/// Whether F is affine, and so large that refining from afar would take longer than solving.
pub fn is_slow_from_afar(problem: &Problem) -> bool {
    problem
        .function
        .affine()
        .is_some_and(|affine| problem.n() > LARGEST_FACTORED && !is_dominant(affine))
}

/// The diagonal entry of row `i`, and the sizes of its other entries together.
fn row_weights(affine: &Affine, i: usize) -> (f64, f64) {
    let diagonal = affine.matrix.get(i, i);
    (
        diagonal,
        affine
            .matrix
            .row(i)
            .map(|(_, value)| value.abs())
            .sum::<f64>()
            - diagonal,
    )
}

fn is_dominant(affine: &Affine) -> bool {
    (0..affine.offset.len())
        .map(|i| row_weights(affine, i))
        .all(|(diagonal, others)| diagonal > DOMINANCE * others)
}

/// Projected Gauss–Seidel contracts for a diagonally dominant matrix, and needs no memory for
/// factors.
fn sweep(problem: &Problem, affine: &Affine, x: &mut [f64]) {
    let shares = (0..x.len())
        .map(|i| row_weights(affine, i))
        .map(|(diagonal, others)| others / diagonal);
    let contraction = shares.fold(f64::EPSILON, f64::max);
    let steps: Vec<f64> = (0..x.len())
        .map(|i| 1.0 / affine.matrix.get(i, i))
        .collect();
    for _ in 0..(f64::EPSILON.ln() / contraction.ln()).ceil() as usize {
        affine.relax(problem.bounds(), &steps, x);
    }
}
