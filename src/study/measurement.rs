//! What a study keeps of one run.

use super::timing;
use crate::judge::Verdict;
use crate::problem::Problem;
use crate::report;
use crate::run::solve_unproved;
use crate::strategy::Options;

/// What solvers are compared by.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
#[cfg_attr(feature = "web", derive(tsify::Tsify), serde(rename_all = "camelCase"))]
pub enum Cost {
    /// The steps taken.
    #[default]
    Iterations,
    /// The evaluations of F. Those of its Jacobian are not counted.
    Evaluations,
    /// The method's own time.
    Seconds,
}

/// One solver on one case.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Measurement {
    /// What the run achieved.
    pub verdict: Verdict,
    /// In a few words, why it counts as failed: it has neither solved nor converged, or a better
    /// point is known, or the solver does not apply to the problem.
    pub failure: Option<String>,
    /// The steps taken.
    pub iterations: usize,
    /// The method's evaluations of F.
    pub evaluations: usize,
    /// The method's uses of the Jacobian.
    pub jacobian_evaluations: usize,
    /// The method's own time, without judging its end point. NaN where there is no clock.
    pub seconds: f64,
}

impl Measurement {
    /// One of `total` runs, whose number decides how often it is repeated. The options must be
    /// sound but for the problem.
    pub(crate) fn of(problem: &Problem, options: &Options, total: usize) -> Self {
        let Ok(run) = solve_unproved(problem, options, &options.budget()) else {
            return Self {
                verdict: Verdict::Unfinished,
                failure: Some("does not apply".into()),
                iterations: 0,
                evaluations: 0,
                jacobian_evaluations: 0,
                seconds: 0.0,
            };
        };
        Self {
            verdict: run.verdict,
            failure: report::failure(&run.assessment, run.ending),
            iterations: run.iterations,
            evaluations: run.evaluations,
            jacobian_evaluations: run.jacobian_evaluations,
            seconds: timing::seconds_of(&run, problem, options, total),
        }
    }

    /// Infinite for a failure. A count is at least 1, so that it can divide.
    pub fn cost(&self, cost: Cost) -> f64 {
        match cost {
            _ if self.failure.is_some() => f64::INFINITY,
            Cost::Iterations => self.iterations.max(1) as f64,
            Cost::Evaluations => self.evaluations.max(1) as f64,
            Cost::Seconds => self.seconds,
        }
    }
}
