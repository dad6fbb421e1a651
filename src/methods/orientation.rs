//! Signs for the equations, which mean the same with either. Methods that add to the diagonal need
//! the right one.
//!
//! In a KKT system or any other monotone one, Jᵢⱼ and Jⱼᵢ have opposite signs where they join a
//! variable to its multiplier. That spreads a sign from the inequalities, whose own is given, to
//! the equations.

use std::collections::VecDeque;

use crate::problem::{Matrix, Problem};

/// 1 or −1 for each row. Negating an equation negates its sign, and changes no other.
pub fn signs(problem: &Problem, jacobian: &Matrix) -> Vec<f64> {
    let n = problem.n();
    let mut signs: Vec<f64> = (0..n).map(|i| f64::from(!problem.is_free(i))).collect();
    let mut waiting: VecDeque<usize> = (0..n)
        .filter(|&i| !problem.is_free(i) && problem.lower[i] < problem.upper[i])
        .collect();
    // Where no inequality reaches, a positive diagonal is the best guess, and any rule will do
    // after that.
    let with_diagonal = (0..n)
        .map(|i| (i, jacobian.get(i, i)))
        .filter(|seed| seed.1 != 0.0);
    let mut seeds = with_diagonal
        .chain((0..n).map(|i| (i, jacobian.row(i).next().map_or(1.0, |entry| entry.1))));
    loop {
        while let Some(i) = waiting.pop_front() {
            for (j, slope) in jacobian.row(i) {
                let mirrored = if signs[j] == 0.0 {
                    jacobian.get(j, i)
                } else {
                    0.0
                };
                if mirrored != 0.0 {
                    // Two variables that both have curvature are joined by a Hessian, which is
                    // symmetric.
                    let is_curved = jacobian.get(i, i) != 0.0 && jacobian.get(j, j) != 0.0;
                    signs[j] = if is_curved {
                        jacobian.get(j, j)
                    } else {
                        -signs[i] * slope.signum() * mirrored
                    }
                    .signum();
                    waiting.push_back(j);
                }
            }
        }
        let Some((i, entry)) = seeds.find(|seed| signs[seed.0] == 0.0) else {
            return signs;
        };
        signs[i] = entry.signum();
        waiting.push_back(i);
    }
}
