//! Watches a run for its method: counts, records, reports progress, and applies the stopping rule.

use std::sync::Arc;

use super::auto::Stage;
use super::infeasibility::Infeasibility;
use super::lemke::Pivots;
use super::scaling::Scaling;
use super::trace::{Iteration, LineSearch, Outcome, Trace, Trial};
use super::{Method, Options, Rule, Stop};
use crate::control::{self, Interruption, Progress};
use crate::merit::Evaluator;
use crate::problem::Problem;
use crate::vector::norm;

/// Why a method stopped. What that is worth is for the assessment to say.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    RuleMet,
    /// The automatic method has had its end point verified.
    Solved,
    IterationLimit,
    Interrupted(Interruption),
    SearchFailed,
    /// The search failed because the gradient has all but vanished.
    Flat,
    UndefinedAtStart,
    /// Lemke's method has left along a ray.
    Ray,
    /// The method has nothing left to try.
    GaveUp,
    Infeasible,
    /// A search of all the bounds has left no place for a solution, or in a model for a feasible
    /// point.
    Exhausted,
    /// Descent on a model has ended as its best [`Standing`](crate::problem::Standing) says.
    Unbounded,
    NoFeasiblePoint,
    NoKktPoint,
}

/// In evaluations of F. Factorisations are counted where they are made.
const ITERATION_COST: f64 = 8.0;

pub struct Monitor<'a> {
    problem: &'a Problem,
    options: &'a Options,
    pub rule: Rule,
    /// Iterates visited, the start included.
    visits: usize,
    pub evaluations: usize,
    pub jacobian_evaluations: usize,
    pub is_side_run: bool,
    pub infeasibility: Option<Infeasibility>,
    pub pivots: Pivots,
    /// Whether its iterates are those that the caller's listener hears of.
    pub is_heard: bool,
    /// Operations that every iteration takes at least.
    least_cost: f64,
    record: Option<Record>,
}

#[derive(Default)]
pub struct History {
    pub merits: Vec<f64>,
    pub trace: Option<Trace>,
    /// Each with its iterations.
    pub stages: Vec<(Stage, usize)>,
    /// The iterates at the last two iterations that are powers of two, the earlier first.
    pub checkpoints: [Vec<f64>; 2],
}

/// What is kept of a single run. Runs in bulk keep nothing.
struct Record {
    history: History,
    stage: Option<Stage>,
    /// Every trial since the last iterate, and how many of them belong to searches that are closed.
    trials: Vec<Trial>,
    closed_trials: usize,
}

impl<'a> Monitor<'a> {
    pub fn silent(problem: &'a Problem, options: &'a Options) -> Self {
        Self {
            problem,
            options,
            rule: options.rule(),
            visits: 0,
            evaluations: 0,
            jacobian_evaluations: 0,
            is_side_run: false,
            infeasibility: None,
            pivots: Pivots::default(),
            is_heard: false,
            least_cost: ITERATION_COST * problem.function.cost() as f64,
            record: None,
        }
    }

    pub fn recording(problem: &'a Problem, options: &'a Options) -> Self {
        let history = History {
            trace: options.trace.then(Trace::default),
            ..History::default()
        };
        let record = Record {
            history,
            stage: None,
            closed_trials: 0,
            trials: Vec::new(),
        };
        Self {
            record: Some(record),
            is_heard: options.is_watched(),
            ..Self::silent(problem, options)
        }
    }

    pub fn iterations(&self) -> usize {
        self.visits - 1
    }

    pub fn is_spent(&self) -> bool {
        self.iterations() >= self.rule.max_iterations || control::is_stopped()
    }

    /// Names the stage that the following iterates belong to.
    pub fn enter(&mut self, stage: Stage) {
        if self.options.method == Method::Auto {
            self.record
                .iter_mut()
                .for_each(|record| record.stage = Some(stage));
        }
    }

    /// Puts `x` in the place of the latest iterate.
    pub fn amend(&mut self, x: &[f64]) {
        let gradient_norm =
            (self.options.trace && self.record.is_some()).then(|| self.gradient_norm_at(x));
        let Some(Record { history, .. }) = &mut self.record else {
            return;
        };
        let f = self.problem.evaluate(x);
        let merit = self.options.phi().total(self.problem, x, &f);
        history.merits[self.visits - 1] = merit;
        if let Some(trace) = &mut history.trace {
            trace.amend(merit, self.problem.residual(x, &f), gradient_norm, x);
        }
    }

    /// What was recorded of a run that ended at `x`.
    pub fn take_history(&mut self, x: &[f64]) -> History {
        let mut history = self
            .record
            .take()
            .map(|record| record.history)
            .unwrap_or_default();
        history
            .trace
            .iter_mut()
            .for_each(|trace| trace.keep_latest(x));
        history
    }

    /// Takes note of a new iterate, and says whether the run ends there.
    #[inline(always)]
    pub fn visit(
        &mut self,
        x: &[f64],
        f: &[f64],
        merit: f64,
        mut gradient_norm: Option<f64>,
    ) -> Option<Ending> {
        self.visits += 1;
        let measure = match self.rule.stop {
            Stop::Merit => merit,
            Stop::Residual => self.problem.residual(x, f),
            Stop::Gradient => *gradient_norm.get_or_insert_with(|| {
                self.jacobian_evaluations += 1;
                self.gradient_norm_at(x)
            }),
        };
        if self.record.is_some() {
            self.write_down(x, f, merit, gradient_norm);
        }
        if self.is_heard {
            control::report(Progress {
                iteration: self.iterations(),
                residual: self.problem.residual(x, f),
            });
        }
        control::spend(self.least_cost);
        if self.visits == 1 && !merit.is_finite() && self.is_undefined(x, f) {
            Some(Ending::UndefinedAtStart)
        } else if measure < self.rule.tolerance || measure == 0.0 {
            Some(Ending::RuleMet)
        } else if self.is_spent() {
            Some(Ending::IterationLimit)
        } else {
            None
        }
    }

    /// A merit function that is only reported must not stop the run.
    #[cold]
    fn is_undefined(&self, x: &[f64], f: &[f64]) -> bool {
        !self
            .options
            .minimised()
            .total(self.problem, x, f)
            .is_finite()
    }

    fn gradient_norm_at(&self, x: &[f64]) -> f64 {
        norm(&Evaluator::new(self.problem, &self.options.phi()).gradient(x))
    }

    #[inline(never)]
    fn write_down(&mut self, x: &[f64], f: &[f64], merit: f64, gradient_norm: Option<f64>) {
        let gradient_norm = self
            .options
            .trace
            .then(|| gradient_norm.unwrap_or_else(|| self.gradient_norm_at(x)));
        let Some(record) = &mut self.record else {
            return;
        };
        record.history.merits.push(merit);
        match (record.stage, record.history.stages.last_mut()) {
            (Some(stage), Some(last)) if last.0 == stage => last.1 += 1,
            (Some(stage), _) => record.history.stages.push((stage, 1)),
            (None, _) => {}
        }
        if (self.visits - 1).is_power_of_two() {
            record.history.checkpoints.swap(0, 1);
            x.clone_into(&mut record.history.checkpoints[1]);
        }
        if let (Some(trace), Some(gradient_norm)) = (&mut record.history.trace, gradient_norm) {
            let accepted = record
                .trials
                .last()
                .filter(|trial| trial.outcome == Outcome::Accepted);
            let scalars = Iteration {
                merit,
                residual: self.problem.residual(x, f),
                gradient_norm,
                step: accepted.map_or(0.0, |trial| trial.step),
                trials: record.trials.len(),
                evaluations: self.evaluations,
                jacobian_evaluations: self.jacobian_evaluations,
            };
            trace.push(scalars, x);
        }
        record.trials.clear();
        record.closed_trials = 0;
    }

    #[inline(always)]
    pub fn tried(&mut self, step: f64, merit: f64, slope: Option<f64>, outcome: Outcome) {
        if let Some(record) = &mut self.record {
            record.trials.push(Trial {
                step,
                merit,
                slope,
                outcome,
            });
        }
    }

    /// Closes the search from the latest iterate, whose trials have been noted.
    #[inline(always)]
    pub fn searched(
        &mut self,
        direction: &[f64],
        reference: f64,
        armijo_slope: f64,
        slope_bound: Option<f64>,
    ) {
        if let Some(Record {
            history: History {
                trace: Some(trace), ..
            },
            trials,
            closed_trials,
            ..
        }) = &mut self.record
        {
            let own = &trials[std::mem::replace(closed_trials, trials.len())..];
            trace.attach(|| LineSearch {
                direction: direction.to_vec(),
                reference,
                armijo_slope,
                slope_bound,
                trials: own.to_vec(),
                scaling: None,
            });
        }
    }

    /// Notes that the search just closed was on a scaled or perturbed problem.
    pub fn searched_on(&mut self, scaling: &Option<Arc<Scaling>>) {
        if let Some((trace, scaling)) = self
            .record
            .as_mut()
            .and_then(|record| record.history.trace.as_mut())
            .zip(scaling.as_ref())
        {
            trace.attach_scaling(scaling);
        }
    }
}
