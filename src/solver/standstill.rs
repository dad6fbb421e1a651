//! Tells a true stationary point from a plateau, where the gradient is merely small.

use super::Verdict;
use super::lbfgs;
use super::monitor::Monitor;
use super::options::{Method, Options, Stop};
use crate::merit::{Evaluator, Merit};
use crate::problem::Problem;
use crate::problem::spectrum::{LARGEST_DENSE, Modulus};
use crate::vector::{largest_magnitude, norm};
use crate::words::{number, rounded};

const FURTHER_ITERATIONS: usize = 200;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Standstill {
    /// Theory rules out a stationary point that is no solution.
    ProvedPlateau,
    /// Iterating on lowers the merit to this value.
    SeenPlateau(f64),
    /// Iterating on leaves the point where it is, with a gradient of this norm.
    Stationary(f64),
    Undecided,
}

impl Standstill {
    /// Present for a stationary run, and for an approximate one that only seems to be near a solution: a shallow
    /// local minimum can have a small residual.
    pub(super) fn of_run(
        problem: &Problem,
        options: &Options,
        verdict: Verdict,
        residual: f64,
        x: &[f64],
    ) -> Option<Self> {
        // Algorithm 4.2 must get by without the Jacobian.
        let may_be_shallow = options.method != Method::Descent && residual > 1e-4 && x.len() <= LARGEST_DENSE;
        match verdict {
            Verdict::Stationary => Some(Self::at(problem, options, x)),
            Verdict::Approximate if may_be_shallow => {
                Some(Self::at(problem, options, x)).filter(|found| matches!(found, Self::Stationary(_)))
            }
            _ => None,
        }
    }

    fn at(problem: &Problem, options: &Options, x: &[f64]) -> Self {
        let options = &Options { merit: options.minimised_merit(), start: None, ..*options };
        let merit = options.phi().total(problem, x, &problem.evaluate(x));
        if let Some(affine) = problem.function.affine().filter(|_| problem.is_standard()) {
            let modulus = Modulus::of(&affine.matrix);
            if modulus.is_definite() || (options.merit == Merit::FischerBurmeister && modulus.is_semidefinite()) {
                return Self::ProvedPlateau;
            }
        }
        let further = Options {
            method: Method::Lbfgs,
            merit: options.merit,
            alpha: options.alpha,
            stop: Some(Stop::Gradient),
            tolerance: Some(0.0),
            max_iterations: Some(FURTHER_ITERATIONS),
            ..Options::default()
        };
        let mut end = x.to_vec();
        lbfgs::run(problem, &further, &mut end, &mut Monitor::silent(problem, &further));
        let end_merit = options.phi().total(problem, &end, &problem.evaluate(&end));
        let gradient_norm = norm(&Evaluator::new(problem, options.phi()).gradient(&end));
        let moved = x.iter().zip(&end).fold(0.0, |largest: f64, (from, to)| largest.max((to - from).abs()));
        if end_merit < 0.99 * merit {
            Self::SeenPlateau(end_merit)
        } else if moved <= 1e-2 * (1.0 + largest_magnitude(x)) && gradient_norm <= 1e-6 * merit.sqrt().max(merit) {
            Self::Stationary(gradient_norm)
        } else {
            Self::Undecided
        }
    }

    pub fn explain(self, merit: Merit) -> String {
        let symbol = merit.symbol();
        match self {
            Self::ProvedPlateau if merit == Merit::FischerBurmeister => {
                "This is a plateau: F is monotone, so by Theorem 2.5 the slope of Ψ is small here but not zero. \
                 A smaller tolerance lets the run go on."
                    .into()
            }
            Self::ProvedPlateau => {
                "This is a plateau: F′ is positive definite, so by Section 5 of the paper the slope of M \
                 is small here but not zero. A smaller tolerance lets the run go on."
                    .into()
            }
            Self::SeenPlateau(lower) => {
                format!("This is a plateau: with no tolerance, further iterations lower {symbol} to {}.", number(lower))
            }
            Self::Stationary(gradient_norm) => format!(
                "This is a true stationary point of {symbol}, to working precision: with no tolerance, further iterations \
                 stay here and the gradient norm ends at {}. Try another start or merit function.",
                rounded(gradient_norm, 1)
            ),
            Self::Undecided => {
                "Further iterations did not settle whether the slope is zero or only small. Try another start.".into()
            }
        }
    }
}
