//! The primal-dual active-set method for affine F (Hintermüller, Ito and Kunisch, 2002): guess
//! which variables sit at a bound, and solve for the others.
//!
//! A right guess gives the solution to rounding, degenerate or not. The reduced system is smaller
//! than Newton's, and stays symmetric where M is.

use super::ending::Flow;
use super::scaling::Scaling;
use super::search::Search;
use crate::linear;
use crate::problem::Affine;

/// For a singular system. Singular values below its root, 10⁻⁹ of the scaled entries, count as 0.
const DAMPING: f64 = 1e-18;

/// Goes on until a guess repeats, a system has no solution, or `most_guesses` are spent.
pub fn run(search: &mut Search, affine: &Affine, scaling: &Scaling, most_guesses: usize) -> Flow {
    let problem = search.problem;
    let mut guesses = Vec::new();
    for _ in 0..most_guesses {
        let (mut x, mut free) = (search.x.clone(), Vec::new());
        for (i, entry) in x.iter_mut().enumerate() {
            let target = *entry - scaling.entry(i, i, search.f[i]);
            if problem.is_inside(i, target) {
                free.push(i);
            } else {
                *entry = problem.clamp(i, target);
            }
        }
        let block = affine
            .matrix
            .block(&free, &free, &|i, j, value| scaling.entry(i, j, value));
        let f = search.evaluate(&x);
        let target: Vec<f64> = free.iter().map(|&i| -scaling.rows[i] * f[i]).collect();
        search.monitor.jacobian_evaluations += 1;
        let step = match linear::solve(&block, &target, search.budget)? {
            // Among many solutions, the damped step finds one nearby.
            None => linear::solve_damped(&block, &target, DAMPING, search.budget)?,
            step => step,
        };
        let Some(step) = step else {
            break;
        };
        for (&i, step) in free.iter().zip(step) {
            x[i] += scaling.columns[i] * step;
        }
        if !search.try_jump_to(x)? || guesses.contains(&free) {
            break;
        }
        guesses.push(free);
    }
    Ok(())
}
