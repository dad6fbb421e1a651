//! The primal-dual active-set method for affine F: guess which variables sit at a bound, and solve for the others.
//!
//! A right guess gives the solution to rounding, degenerate or not. The reduced system is smaller than Newton's,
//! and stays symmetric where M is.

use super::lens::Lens;
use super::walk::{Flow, Walk};
use crate::problem::{Affine, Matrix};
use crate::solver::linear;

/// Goes on until a guess repeats, a system is singular, or `iterations` are spent.
pub fn run(walk: &mut Walk, affine: &Affine, scales: &Lens, iterations: usize) -> Flow {
    let (problem, mut guesses) = (walk.problem, Vec::<Vec<bool>>::new());
    for _ in 0..iterations {
        let mut x = walk.x.clone();
        let mut is_free = vec![false; x.len()];
        for (i, entry) in x.iter_mut().enumerate() {
            let target = *entry - scales.columns[i] * scales.rows[i] * walk.f[i];
            is_free[i] = problem.lower[i] < target && target < problem.upper[i];
            if !is_free[i] {
                *entry = problem.clamp(i, target);
            }
        }
        let free: Vec<usize> = (0..x.len()).filter(|&i| is_free[i]).collect();
        let places: Vec<usize> =
            is_free.iter().scan(0, |count, &free| Some(std::mem::replace(count, *count + usize::from(free)))).collect();
        let block = Matrix::from_rows(
            free.iter()
                .map(|&i| affine.matrix.row(i).filter(|entry| is_free[entry.0]).map(|(j, value)| (places[j], value))),
        );
        let f = walk.evaluate(&x);
        let target: Vec<f64> = free.iter().map(|&i| -f[i]).collect();
        walk.monitor.jacobian_evaluations += 1;
        // Among many solutions, the damped step finds one nearby.
        let nearby = || linear::solve_damped(&block, &target, 1e-18 * block.largest_entry().powi(2).max(1e-100));
        let Some(step) = linear::solve(&block, &target).or_else(nearby) else { break };
        free.iter().zip(step).for_each(|(&i, step)| x[i] += step);
        if !walk.try_going_to(x)? || guesses.contains(&is_free) {
            break;
        }
        guesses.push(is_free);
    }
    Ok(())
}
