//! Newton's method on the active set, from a point that may be near a solution until every
//! condition holds to rounding.
//!
//! It takes full steps and stays nearby, so it fails soon where there is no solution. Near a
//! continuum of solutions it takes Levenberg–Marquardt steps, which lead to the nearest one
//! (Yamashita and Fukushima, 2001).

use super::{Conditions, Refusal};
use crate::problem::{Affine, Problem};
use crate::vector::{largest_magnitude, norm};
use crate::{control, linear};

/// No entry may move by more than this share of its size.
const REACH: f64 = 0.5;
/// At a root of multiplicity m, each step leaves 1 − 1/m of the error. These are enough up to m =
/// 8.
const MOST_STEPS: usize = 300;
const FEWEST_STEPS: usize = 10;
/// Operations that the steps between those numbers may take.
const BUDGET: f64 = 2e9;
/// Refinement has stalled after this many steps that do not bring the error down to this share.
const PATIENCE: (usize, f64) = (4, 0.9);
/// Steps that may be halved because F is undefined at their end. Toward a pole, every one is.
const MOST_RETREATS: usize = 12;
/// Singular values below this count as 0: along them, a step would be rounding divided by rounding.
const LEAST_DAMPING: f64 = 1e-11;
/// Below this error in natural units, a point that refinement cannot finish may be beside a
/// singular solution.
const CONVERGED: f64 = 1e-6;
/// An entry is tried at 0 once it is below the first share of its unit, or below the second and
/// still shrinking.
const DUST: (f64, f64) = (1e-12, 1e-2);
const VARIABLES_PER_ALLOWANCE: f64 = 8.0;
const MOST_ALLOWANCES: f64 = 100.0;
/// Up to this size, a solution gets further steps for its last digits.
const LARGEST_POLISHED: usize = 300;
/// The longest of those steps: for an affine F, whose residual is exact, and for any other.
const LONGEST_POLISH: (f64, f64) = (1e-2, 1e-10);
/// Above this size, sweeps replace factorisations for a matrix whose diagonal outweighs the rest by
/// this factor.
const SWEEPS: (usize, f64) = (2_000, 1.2);

pub fn refine<'a>(problem: &'a Problem, origin: &[f64]) -> Result<Conditions<'a>, Refusal> {
    let mut start = problem.projected(origin);
    if let Some(affine) = problem
        .function
        .affine()
        .filter(|affine| problem.n() > SWEEPS.0 && is_dominant(affine))
    {
        sweep(problem, affine, &mut start);
    }
    let here = Conditions::at(problem, start).ok_or(Refusal::Pole)?;
    let has_converged = problem.residual_in_units(&here.x, &here.f) < CONVERGED;
    let n = problem.n();
    converge(here, origin, &vec![false; n]).or_else(|refusal| {
        let is_worth_trying = has_converged && problem.function.affine().is_none();
        is_worth_trying
            .then(|| converge_without_dust(problem, origin))
            .flatten()
            .ok_or(refusal)
    })
}

/// In the row 4(x − 1)³ − λ, the rounding of a λ that should be 0 hides x. Held at 0, it lets x
/// converge.
fn converge_without_dust<'a>(problem: &'a Problem, origin: &[f64]) -> Option<Conditions<'a>> {
    let start = super::snapped(problem, &problem.projected(origin), CONVERGED);
    let is_held: Vec<bool> = start.iter().map(|&entry| entry == 0.0).collect();
    let here = Conditions::at(problem, start).filter(|_| is_held.contains(&true))?;
    converge(here, origin, &is_held).ok()
}

fn converge<'a>(
    mut here: Conditions<'a>,
    origin: &[f64],
    is_held: &[bool],
) -> Result<Conditions<'a>, Refusal> {
    let problem = here.problem;
    let cost = linear::cost(&here.jacobian) + problem.function.cost() as f64;
    let (mut lowest, mut waited, mut retreats) = ([f64::INFINITY; 2], 0, 0);
    let mut nearest = Vec::new();
    for _ in 0..((BUDGET / cost) as usize).clamp(FEWEST_STEPS, MOST_STEPS) {
        if here.hold() {
            return Ok(polish(here));
        }
        control::spend(problem.function.cost() as f64).ok_or(Refusal::Far)?;
        // Toward a root at 0 only the second falls.
        let errors = [
            here.worst_ratio(),
            problem.residual_in_units(&here.x, &here.f),
        ];
        if errors[0] < lowest[0] {
            nearest.clone_from(&here.x);
        }
        waited = if (0..2).any(|k| errors[k] < PATIENCE.1 * lowest[k]) {
            0
        } else {
            waited + 1
        };
        lowest = [0, 1].map(|k| lowest[k].min(errors[k]));
        let is_within_reach = |next: &Vec<f64>| {
            let size = |j: usize| origin[j].abs().max(problem.units().variables[j]).max(1.0);
            (0..next.len()).all(|j| (next[j] - origin[j]).abs() <= REACH * size(j))
        };
        let Some(mut next) = step(&here, true, is_held)
            .filter(is_within_reach)
            .filter(|_| waited < PATIENCE.0)
        else {
            break;
        };
        if let Some(rounded) = with_dust_at_zero(&here, &next) {
            return Ok(polish(rounded));
        }
        here = loop {
            if let Some(conditions) = Conditions::at(problem, next.clone()) {
                break conditions;
            }
            retreats += 1;
            if retreats > MOST_RETREATS {
                return Err(Refusal::Far);
            }
            next.iter_mut()
                .zip(&here.x)
                .for_each(|(entry, from)| *entry = 0.5 * (*entry + from));
        };
    }
    let is_at_rounding =
        problem.function.affine().is_some() && lowest[0] <= slack_for_size(problem.n());
    is_at_rounding
        .then(|| Conditions::at(problem, nearest))
        .flatten()
        .ok_or(Refusal::Far)
}

/// The rounding of a singular solve grows with its size, so a large one may stall at this many
/// allowances.
fn slack_for_size(n: usize) -> f64 {
    (n as f64 / VARIABLES_PER_ALLOWANCE).min(MOST_ALLOWANCES)
}

/// Puts on their bounds the variables that belong there, and solves the linearised rows of the
/// others. A variable that `is_held` keeps its row, which the others must then satisfy.
fn step(here: &Conditions, may_damp: bool, is_held: &[bool]) -> Option<Vec<f64>> {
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
        return Some(next);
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
    let damped = || {
        linear::solve_damped(
            &block,
            &target,
            largest_magnitude(&target).max(LEAST_DAMPING).powi(2),
        )
    };
    let step = linear::solve(&block, &target)
        .filter(is_sound)
        .or_else(|| may_damp.then(damped)?)?;
    for (&j, step) in moving.iter().zip(step) {
        next[j] = problem.clamp(j, next[j] + step * here.scale(j));
    }
    Some(next)
}

/// Beside a root at 0, a row can be as small as it likes without being small beside its own terms.
fn with_dust_at_zero<'a>(here: &Conditions<'a>, next: &[f64]) -> Option<Conditions<'a>> {
    let problem = here.problem;
    let rounded = |(j, &entry): (usize, &f64)| {
        let is_shrinking = entry.abs() <= PATIENCE.1 * here.x[j].abs();
        let dust = problem.units().variables[j] * if is_shrinking { DUST.1 } else { DUST.0 };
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
fn polish(mut here: Conditions) -> Conditions {
    let problem = here.problem;
    let mut longest = if problem.function.affine().is_some() {
        LONGEST_POLISH.0
    } else {
        LONGEST_POLISH.1
    };
    while problem.n() <= LARGEST_POLISHED && here.worst_ratio() > 0.0 {
        let Some(next) = step(&here, false, &vec![false; problem.n()]) else {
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
        // Steps that do not shrink are rounding.
        (here, longest) = (next, 0.25 * length);
        if length <= f64::EPSILON {
            break;
        }
    }
    here
}

/// Whether F is affine, and so large that refining from afar would take longer than solving.
pub fn is_slow_from_afar(problem: &Problem) -> bool {
    problem
        .function
        .affine()
        .is_some_and(|affine| problem.n() > SWEEPS.0 && !is_dominant(affine))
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
        .all(|(diagonal, others)| diagonal > SWEEPS.1 * others)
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
