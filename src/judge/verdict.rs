//! The verdict on a point. It comes from the point's distance to a solution. A small residual is no
//! evidence: it is also small in small units, beside a pole and where F fades at infinity.

use super::distance::{self, BESIDE, IDENTICAL, SAME};
use super::farkas::Certificate;
use super::optimality::Optimality;
use super::ranking::{Candidate, beats};
use super::solution::Solution;
use crate::interval::Interval;
use crate::problem::Problem;
use crate::problem::expression::Regularity;

/// Callers rely on a solved point having a residual this small, unless its units are too large for
/// any double to.
pub const SOLVED_RESIDUAL: f64 = 1e-8;

/// What a run achieved.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[cfg_attr(feature = "web", derive(tsify::Tsify), serde(rename_all = "camelCase"))]
pub enum Verdict {
    /// The point is a solution, in any units, and lies within the bounds.
    Solved,
    /// The stopping rule was met, and a true solution is close by. A method as text that stops itself
    /// must share three digits with one.
    Approximate,
    /// The gradient test was met away from a solution.
    Stationary,
    /// Proved to have no solution, by a certificate that was checked or by a search of all the
    /// bounds.
    Infeasible,
    /// Anything else.
    Unfinished,
}

impl Verdict {
    /// The verdict's name in the JavaScript interface.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Solved => "solved",
            Self::Approximate => "approximate",
            Self::Stationary => "stationary",
            Self::Infeasible => "infeasible",
            Self::Unfinished => "unfinished",
        }
    }

    /// Whether the end point is a solution, exactly or approximately.
    pub fn is_success(self) -> bool {
        matches!(self, Self::Solved | Self::Approximate)
    }
}

/// What the stopping rule says of the point. It earns no success by itself.
#[derive(Clone, Copy)]
pub struct Claim<'a> {
    pub is_converged: bool,
    /// Whether a method as text has stopped by a rule of its own, which may be any.
    pub has_halted: bool,
    pub is_stationary: bool,
    /// With the solution, it shows the extent of the run.
    pub start: &'a [f64],
}

impl Claim<'_> {
    /// Whether the verdict on a point with this `residual` depends on how far a solution is.
    pub fn depends_on_distance(self, residual: f64) -> bool {
        self.is_converged || self.has_halted || self.is_stationary || residual <= SOLVED_RESIDUAL
    }
}

/// A proof that there is no solution. Those by a search have no certificate.
#[derive(Clone, Debug, PartialEq)]
pub enum Infeasibility {
    /// The conditions contradict each other.
    Inconsistent(Option<Certificate>),
    /// A model's constraints do.
    Conflict(Option<Certificate>),
    /// A quadratic program has a feasible point but no KKT point. If it were bounded it would have
    /// an optimum (Frank and Wolfe, 1956).
    Unbounded(Certificate),
}

/// What has been found besides the point itself.
#[derive(Clone, Debug, Default)]
pub struct Witnesses {
    /// It need not be close.
    pub solution: Option<Solution>,
    pub infeasibility: Option<Infeasibility>,
    /// For a model: the best point known.
    pub rival: Option<Candidate>,
}

/// A verdict with its evidence.
#[derive(Clone, Debug)]
pub struct Judgement {
    pub verdict: Verdict,
    /// For a success: the solution that the point is, or is close to.
    pub solution: Option<Solution>,
    /// For a model: a feasible point that beats that solution.
    pub better: Option<Candidate>,
    /// For a model: as far as that is known without a proof of the solution.
    pub optimality: Option<Optimality>,
}

pub fn judge(problem: &Problem, x: &[f64], claim: Claim, witnesses: Witnesses) -> Judgement {
    let Witnesses {
        solution,
        infeasibility,
        rival,
    } = witnesses;
    let verdict = match infeasibility {
        Some(_) => Verdict::Infeasible,
        None => Verdict::by_distance(problem, x, claim, solution.as_ref()),
    };
    let solution = solution.filter(|_| verdict.is_success());
    let objective = problem.objective.as_deref();
    let better = objective
        .zip(solution.as_ref())
        .and_then(|(objective, solution)| {
            rival
                .filter(|rival| beats(problem, objective, rival, &Candidate::kkt(solution.clone())))
        });
    let optimality = objective.map(|_| match solution {
        Some(_) => Optimality::without_proof(problem, better.is_some()),
        None => Optimality::Unknown,
    });
    Judgement {
        verdict,
        solution,
        better,
        optimality,
    }
}

impl Verdict {
    pub(crate) fn by_distance(
        problem: &Problem,
        x: &[f64],
        claim: Claim,
        solution: Option<&Solution>,
    ) -> Self {
        let solution = solution.map(Solution::x);
        if solution.is_some_and(|solution| is_solved(problem, x, solution)) {
            return Self::Solved;
        }
        let is_beside =
            || solution.is_some_and(|solution| distance::agree(problem, x, solution, BESIDE));
        match solution.is_some_and(|solution| distance::is_close(x, solution, claim.start)) {
            true if claim.is_converged || (claim.has_halted && is_beside()) => Self::Approximate,
            false if claim.is_stationary => Self::Stationary,
            _ => Self::Unfinished,
        }
    }
}

fn is_solved(problem: &Problem, x: &[f64], solution: &[f64]) -> bool {
    if !distance::agree(problem, x, solution, SAME) {
        return false;
    }
    // The point is returned within its bounds, so that is where it must be good.
    let inside = problem.projected(x);
    let residual = problem.residual(&inside, &problem.evaluate(&inside));
    let between = || problem.box_about(solution, |j| (inside[j] - solution[j]).abs());
    let is_unbroken = |regularity: &dyn Fn(&[Interval]) -> Regularity| {
        inside == solution || regularity(&between()) >= Regularity::Continuous
    };
    let is_rounding_of_solution = || {
        residual.is_finite()
            && distance::agree(problem, x, solution, IDENTICAL)
            && is_unbroken(&|region| problem.regularity(region))
    };
    (residual <= SOLVED_RESIDUAL || is_rounding_of_solution())
        && problem
            .objective
            .as_ref()
            .is_none_or(|objective| is_unbroken(&|region| objective.formula.regularity(region)))
}
