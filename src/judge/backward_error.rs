//! When conditions that hold to rounding make a solution.
//!
//! A point solves a problem that differs from the given one only by rounding (Oettli and Prager,
//! 1964) if F is continuous around it, so that F passes through the values that rounding allows.
//! That is worth something only if rounding is small beside the problem: either the point is of a
//! natural size, or the conditions determine it to seven digits.

use super::conditions::{BACKWARD_ERROR, Conditions};
use super::continuity::{Doubt, holds_across};
use super::distance::{SAME, measure};
use super::natural::{in_units, is_natural};
use crate::budget::{Budget, Stoppable};
use crate::interval::Interval;
use crate::linear;
use crate::problem::Affine;
use crate::vector::{dot, largest_magnitude};

/// What is left of a linear row is known exactly, and is negligible below this share of its
/// constant.
const NEGLIGIBLE: f64 = 1e-9;
/// A constant such as 2e-16 is itself rounding, so each counts as at least this share of its row's
/// unit.
const LEAST_CONSTANT: f64 = 1e-3;
/// From this many units on, not even a least-squares solve can be trusted.
const REMOTE: f64 = 1e9;
/// A slope says what rounding can do only up to this share of the row's range.
const LINEAR: f64 = 1e-3;
/// Singular values below this count as 0 in asking whether rows contradict each other.
const RANK_TOLERANCE: f64 = 1e-11;
/// A forward error is estimated from one sample, which can come out too small (Kenney and Laub,
/// 1994). So F must be continuous over this many times the estimate.
const MARGIN: f64 = 100.0;

pub fn is_small(here: &Conditions, budget: &Budget) -> Stoppable<Result<(), Doubt>> {
    budget.spend(here.problem.function.cost() as f64)?;
    if let Some(affine) = here.problem.function.affine() {
        let has_lost_row = (0..here.x.len()).any(|i| is_lost(here, affine, i));
        return Ok(if !has_lost_row && is_consistent(here, affine, budget)? {
            Ok(())
        } else {
            Err(Doubt::Unresolved)
        });
    }
    let Err(doubt) = is_natural(here, budget)? else {
        return Ok(Ok(()));
    };
    // A row that only defines a variable can be met whatever its rounding hides.
    if doubt == Doubt::Unresolved
        && let Some(reduction) = here.problem.reduction()
        && let Some(core) = Conditions::at(&reduction.core, reduction.narrowed(&here.x))
    {
        return is_small(&core, budget);
    }
    let is_isolated = forward_error(here, budget)?
        .is_some_and(|region| is_nearly_linear(here) && holds_across(here, &region).is_ok());
    Ok(if is_isolated { Ok(()) } else { Err(doubt) })
}

/// Whether, within seven digits of x, each row moves by far more than its allowance, as its slope
/// has promised. At 10¹⁷ the slope of sin promises a thousand.
fn is_nearly_linear(here: &Conditions) -> bool {
    let Some(tape) = &here.problem.tape else {
        return true;
    };
    let rows = tape.decorate(&here.neighbourhood(SAME));
    here.free()
        .into_iter()
        .all(|i| here.allowances[i] <= LINEAR * rows[i].range.width())
}

/// The box within which the solution moves when the rows move by their allowances. `None` unless
/// that leaves seven digits of every variable.
fn forward_error(here: &Conditions, budget: &Budget) -> Stoppable<Option<Vec<Interval>>> {
    let (problem, free, mut rng) = (here.problem, here.free(), fastrand::Rng::with_seed(1));
    let moved = |&i: &usize| {
        // With no pattern in their signs, the rows cannot cancel them.
        let sign = if rng.bool() { 1.0 } else { -1.0 };
        sign * (1.0 + rng.f64()) * here.allowances[i] / here.row_scale(i)
    };
    let moves: Vec<f64> = free.iter().map(moved).collect();
    let Some(steps) = linear::solve(&here.scaled_block(&free), &moves, budget)? else {
        return Ok(None);
    };
    let mut radii = vec![0.0; problem.n()];
    for (&j, step) in free.iter().zip(steps) {
        radii[j] = step.abs() * here.scale(j) + BACKWARD_ERROR * here.x[j].abs();
    }
    let is_slight = free
        .iter()
        .all(|&j| radii[j] <= SAME * measure(problem, j, here.x[j]));
    Ok(is_slight.then(|| problem.box_about(&here.x, |j| MARGIN * radii[j])))
}

/// Whether row `i` holds only because floating point has wiped it out. There, 1e-400·(x − 3) is 0
/// all around 3, and (1 − tanh 20)·x everywhere.
fn is_lost(here: &Conditions, affine: &Affine, i: usize) -> bool {
    if here.allowances[i] != 0.0 || !here.vanishes(i) {
        return false;
    }
    let slopes = affine.matrix.row(i).filter(|entry| entry.1 != 0.0);
    let mut slopes = slopes.peekable();
    match slopes.peek() {
        Some(_) => slopes.any(|(j, _)| here.x[j] != 0.0),
        None => !here.problem.linear_row(i).is_some_and(|row| row.is_zero()),
    }
}

/// Whether a step could remove what is left of linear rows. x − y = 1 and y − x = 1 both hold to
/// rounding at x = y = 10¹⁷, and there none can.
fn is_consistent(here: &Conditions, affine: &Affine, budget: &Budget) -> Stoppable<bool> {
    let (problem, n) = (here.problem, here.x.len());
    let constant = |i: usize| {
        affine.offset[i]
            .abs()
            .max(LEAST_CONSTANT * problem.units().rows[i])
    };
    let is_doubtful =
        |&i: &usize| affine.offset[i] != 0.0 && here.excess(i) > NEGLIGIBLE * constant(i);
    let doubtful: Vec<usize> = (0..n).filter(is_doubtful).collect();
    if doubtful.is_empty() {
        return Ok(true);
    }
    let is_active = |&i: &usize| problem.is_inside(i, here.x[i]) || here.excess(i) > 0.0;
    let rows: Vec<usize> = (0..n).filter(is_active).collect();
    let block = here.scaled_block(&rows);
    let mut left: Vec<f64> = rows
        .iter()
        .map(|&i| here.f[i] / here.row_scale(i))
        .collect();
    if rows.len() == here.free().len()
        && linear::solve(&block, &left, budget)?
            .is_some_and(|step| largest_magnitude(&step) <= SAME)
    {
        return Ok(true);
    }
    let is_remote = |j: usize| problem.is_inside(j, here.x[j]) && in_units(here, j) > REMOTE;
    if doubtful
        .iter()
        .any(|&i| affine.matrix.row(i).any(|(j, _)| is_remote(j)))
    {
        return Ok(false);
    }
    let Some(step) = linear::solve_damped(&block, &left, RANK_TOLERANCE.powi(2), budget)? else {
        return Ok(false);
    };
    let back: Vec<f64> = step.iter().map(|entry| -entry).collect();
    block.add_product(&back, &mut left);
    // Weighted by what is left, the rows add up to a constant, which should be 0.
    let weighted = |(&i, weight): (&usize, &f64)| (weight * constant(i) / here.row_scale(i)).abs();
    let constants: f64 = rows.iter().zip(&left).map(weighted).sum();
    Ok(dot(&left, &left) <= NEGLIGIBLE * constants)
}
