//! First and second derivatives of one formula, in fractions or else in intervals.

use super::subspace::{ONE, Vector, add_scaled, unit};
use crate::interval::Numeral;
use crate::judge::GivenPoint;
use crate::problem::expression::{Regularity, Tape};

pub struct Derivatives {
    /// The gradient times a weight, which is the variable after the formula's own.
    slopes: Tape,
    /// The point, with that weight.
    at: Vector,
    pub gradient: Vector,
}

impl Derivatives {
    /// Of `row` in the problem's own variables. `None` unless it is proved to be smooth at `point`.
    pub fn of(tape: &Tape, row: usize, point: &GivenPoint) -> Option<Self> {
        let problem = point.here.problem;
        let formula = tape.restricted(&[row], &Vec::from_iter(0..problem.n()));
        if !problem.admits_proofs() || formula.regularity(&point.region()) < Regularity::Smooth {
            return None;
        }
        let n = problem.own_variables();
        let (slopes, at) = (
            formula.weighted_gradient(n),
            [&point.entries[..n], &[ONE]].concat(),
        );
        let gradient = slopes.fold(&at);
        let is_finite = gradient.iter().all(|slope| slope.enclosure().is_bounded());
        is_finite.then_some(Self {
            slopes,
            at,
            gradient,
        })
    }

    pub fn is_linear(&self) -> bool {
        !(0..self.gradient.len()).any(|j| self.slopes.mentions(j))
    }

    /// Adds `weight` times its Hessian to `sum`.
    pub fn add_hessian(&self, weight: Numeral, sum: &mut [Vector]) {
        if weight.is_zero() || self.is_linear() {
            return;
        }
        let (n, second) = (sum.len(), self.slopes.weighted_gradient(self.at.len()));
        for (j, row) in sum.iter_mut().enumerate() {
            let slopes = second.fold(&[&self.at[..], &unit(n, j)].concat());
            add_scaled(row, weight, &slopes);
        }
    }
}

/// ∇Fᵢ, if F is proved to be smooth.
pub fn gradient(point: &GivenPoint, i: usize) -> Option<Vector> {
    let problem = point.here.problem;
    if let Some(tape) = &problem.tape {
        return Some(Derivatives::of(tape, i, point)?.gradient);
    }
    let mut gradient = vec![Numeral::ZERO; problem.n()];
    for (j, slope) in problem.linear_row(i)?.coefficients {
        gradient[j] = slope;
    }
    Some(gradient)
}
