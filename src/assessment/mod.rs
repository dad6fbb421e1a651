//! What an end point is worth. Both interfaces and every part of the page read this, and none
//! overrides it.

mod cause;
mod optimality;
mod readings;
mod runaway;
mod standstill;
mod verdict;

pub use cause::{Cause, Kind};
pub use optimality::Optimality;
pub use standstill::Plateau;
pub use verdict::{Judge, Verdict};

use crate::judge::proof::{self, Enclosure};
use crate::judge::{Conditions, second_order};
use crate::methods::{Ending, Infeasibility, Options};
use crate::problem::{Assumption, Landing, Problem};

/// What an end point is worth.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Assessment {
    /// What the run achieved.
    pub verdict: Verdict,
    /// What kind of point it ended at.
    pub kind: Kind,
    /// Present where a true solution is proved to lie nearby.
    pub proof: Option<Proof>,
    /// For an optimisation model: whether the point is its optimum.
    pub optimality: Option<Optimality>,
    pub(crate) cause: Cause,
    /// For a success: the solution that the point is, or is close to.
    pub(crate) solution: Option<Vec<f64>>,
    /// For a model: a feasible point that beats that solution.
    pub(crate) better: Option<Landing>,
    /// The choices in reading the problem's text on which this outcome rests.
    pub(crate) deciding: Vec<Assumption>,
}

/// A proof, by interval arithmetic, that the problem has a true solution near the end point.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Proof {
    /// No entry of that solution is farther than this from the end point.
    pub radius: f64,
    /// Whether the Jacobian on the variables off their bounds is proved to be regular there.
    pub(crate) is_regular: bool,
}

impl Proof {
    pub(crate) fn of(problem: &Problem, enclosure: &Enclosure, x: &[f64]) -> Self {
        Self {
            radius: enclosure.radius_about(problem, x),
            is_regular: enclosure.is_regular,
        }
    }
}

/// Everything that a method leaves behind.
pub struct End<'a> {
    pub problem: &'a Problem,
    pub options: &'a Options,
    pub ending: Ending,
    pub start: &'a [f64],
    pub x: &'a [f64],
    pub f: &'a [f64],
    pub iterations: usize,
    /// An iterate from between a quarter and half of the way through. Empty after fewer than two
    /// iterations.
    pub earlier: &'a [f64],
    pub infeasibility: Option<&'a Infeasibility>,
}

impl Assessment {
    /// Everything but the proofs, which [`Self::prove`] adds.
    pub(crate) fn of(end: &End) -> Self {
        let judgement = Judge::new(end.problem, end.options).judge(end.ending, end.start, end.x);
        let cause = Cause::of(end, &judgement);
        let solution = judgement
            .solution
            .ok()
            .filter(|_| judgement.verdict.is_success());
        let better = solution
            .as_ref()
            .and_then(|solution| optimality::better_than(end.problem, end.ending, solution));
        let optimality = end.problem.objective.is_some().then(|| match solution {
            Some(_) if end.problem.is_convex() => Optimality::Global,
            _ if better.is_some() || matches!(cause, Cause::Refuted(_)) => Optimality::Refuted,
            _ => Optimality::Unknown,
        });
        let deciding = readings::deciding(end, &cause, solution.as_deref());
        Self {
            verdict: judgement.verdict,
            kind: cause.kind(),
            proof: None,
            optimality,
            cause,
            solution,
            better,
            deciding,
        }
    }

    /// Tries to prove that there is a solution near the end point `x`, and for a model that it is
    /// an optimum.
    pub(crate) fn prove(&mut self, problem: &Problem, x: &[f64]) {
        let conditions = self
            .solution
            .clone()
            .and_then(|solution| Conditions::at(problem, solution));
        let Some(enclosure) = conditions.as_ref().and_then(proof::enclose_solution) else {
            return;
        };
        self.proof = Some(Proof::of(problem, &enclosure, x));
        let Some(objective) = problem
            .objective
            .as_deref()
            .filter(|_| self.optimality != Some(Optimality::Global))
        else {
            return;
        };
        if self.better.is_none() && optimality::is_proved_best(problem, objective, &enclosure) {
            self.optimality = Some(Optimality::Global);
        } else if second_order::is_local_optimum(problem, objective, &enclosure) {
            self.optimality = Some(Optimality::Local);
        }
    }

    /// Whether the point answers the question that was asked: it is a solution, and for a model
    /// none better is known.
    pub fn is_answer(&self) -> bool {
        self.verdict.is_success() && self.better.is_none()
    }
}
