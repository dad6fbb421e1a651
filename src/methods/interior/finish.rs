//! From near the end of the central path to an exact solution (Ye, 1992).
//!
//! The variables that are heading for a bound are put on it, and the equations of the others are
//! solved. Where those have many solutions, proximal steps lead to a nearby one, which lies inside
//! the bounds if the path's end does.

use super::point::{Frame, Point};
use super::system::{HELD, System};
use crate::budget::Stoppable;
use crate::judge::Conditions;
use crate::methods::refinement;
use crate::vector::{add_scaled, largest_magnitude};

/// Degenerate pairs can be guessed wrongly, and are then corrected up to this often.
const MOST_GUESSES: usize = 4;
const MOST_REFINEMENTS: usize = 12;
/// Refinement goes on while it leaves less than this share of the residual.
const PROGRESS: f64 = 0.5;
/// A further proximal term, without which the error of factors without pivoting would be near 1.
const DAMPING: f64 = 1e-7;
/// Within this many times what rounding allows, refinement takes over.
const ALL_BUT_EXACT: f64 = 30.0;

/// A solution, if the `predictor` from `point` shows which bounds are active.
pub fn solution(
    frame: &Frame,
    system: &mut System,
    point: &Point,
    predictor: &Point,
) -> Stoppable<Option<Vec<f64>>> {
    let (problem, budget) = (frame.problem, system.budget);
    let mut z = point
        .moved(point.longest_step(predictor).min(1.0), predictor)
        .z;
    // Tapia's indicators: of a slack and its multiplier, the one that vanishes shrinks by the
    // larger share.
    let shrinks_more =
        |(pair, change): (&[f64; 2], &[f64; 2])| change[0] / pair[0] < change[1] / pair[1];
    let mut is_active: Vec<bool> = point
        .pairs
        .iter()
        .zip(&predictor.pairs)
        .map(shrinks_more)
        .collect();
    let mut wrong_before = usize::MAX;
    for _ in 0..MOST_GUESSES {
        let mut diagonal = frame.diagonal(DAMPING);
        for (side, _) in frame.sides.iter().zip(&is_active).filter(|pair| *pair.1) {
            (z[side.variable], diagonal[side.variable]) = (side.bound, HELD);
        }
        if problem.function.affine().is_none() {
            return Ok(refinement::refine(problem, &frame.unscaled(&z), budget)?.map(|here| here.x));
        }
        if !system.factor(diagonal.clone())? || refine(frame, system, &diagonal, &mut z).is_none() {
            break;
        }
        let Some(here) = Conditions::at(problem, problem.projected(&frame.unscaled(&z))) else {
            break;
        };
        if here.worst_ratio() <= ALL_BUT_EXACT {
            return Ok(Some(
                refinement::refine(problem, &here.x, budget)?
                    .unwrap_or(here)
                    .x,
            ));
        }
        let (f, mut wrong) = (problem.evaluate(&frame.unscaled(&z)), 0);
        for (side, is_active) in frame.sides.iter().zip(&mut is_active) {
            let i = side.variable;
            let is_wrong = if *is_active {
                side.sign * f[i] < -here.allowances[i]
            } else {
                side.distance(&z) < 0.0
            };
            *is_active ^= is_wrong;
            wrong += usize::from(is_wrong);
        }
        if wrong == 0 || wrong > std::mem::replace(&mut wrong_before, wrong) {
            break;
        }
    }
    Ok(None)
}

fn refine(frame: &Frame, system: &System, diagonal: &[f64], z: &mut [f64]) -> Option<()> {
    let without_held = |mut entries: Vec<f64>| {
        entries
            .iter_mut()
            .zip(diagonal)
            .filter(|pair| *pair.1 == HELD)
            .for_each(|pair| *pair.0 = 0.0);
        entries
    };
    let mut before = f64::INFINITY;
    for _ in 0..MOST_REFINEMENTS {
        let pull = without_held(frame.pull(&frame.problem.evaluate(&frame.unscaled(z))));
        let residual = largest_magnitude(&pull);
        if residual >= PROGRESS * std::mem::replace(&mut before, residual) {
            break;
        }
        add_scaled(z, 1.0, &without_held(system.solve_roughly(pull)?));
    }
    Some(())
}
