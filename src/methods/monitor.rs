//! Watches a run for its method: counts, records, reports progress, and applies the stopping rule.

use std::sync::Arc;

use super::ending::{Ending, Flow, Halt};
use super::phases::{Phase, PhaseLog};
use super::scaling::Scaling;
use super::settings::{Settings, Stop};
use super::trace::{Iteration, LineSearch, Outcome, Pivots, Trace, Trial};
use crate::budget::{Budget, Progress};
use crate::merit::Evaluator;
use crate::problem::Problem;
use crate::vector::norm;

/// In evaluations of F. Factorisations are counted where they are made.
const ITERATION_COST: f64 = 8.0;

pub struct Monitor<'a> {
    pub problem: &'a Problem,
    pub settings: &'a Settings,
    pub budget: &'a Budget<'a>,
    /// Iterates visited, the start included.
    visits: usize,
    pub evaluations: usize,
    pub jacobian_evaluations: usize,
    pub pivots: Pivots,
    pub halt: Option<Halt>,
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
    pub phases: Vec<Phase>,
    /// The iterates at the last two iterations that are powers of two, the earlier first.
    pub checkpoints: [Vec<f64>; 2],
}

/// What is kept of a single run. Runs in bulk keep nothing.
struct Record {
    history: History,
    phases: PhaseLog,
    /// Every trial since the last iterate, and how many of them belong to searches that are closed.
    trials: Vec<Trial>,
    closed_trials: usize,
}

impl<'a> Monitor<'a> {
    pub fn silent(problem: &'a Problem, settings: &'a Settings, budget: &'a Budget) -> Self {
        Self {
            problem,
            settings,
            budget,
            visits: 0,
            evaluations: 0,
            jacobian_evaluations: 0,
            pivots: Pivots::default(),
            halt: None,
            is_heard: false,
            least_cost: ITERATION_COST * problem.function.cost() as f64,
            record: None,
        }
    }

    pub fn recording(problem: &'a Problem, settings: &'a Settings, budget: &'a Budget) -> Self {
        let history = History {
            trace: settings.trace.then(Trace::default),
            ..History::default()
        };
        let record = Record {
            history,
            phases: PhaseLog::begin(),
            closed_trials: 0,
            trials: Vec::new(),
        };
        Self {
            record: Some(record),
            ..Self::silent(problem, settings, budget)
        }
    }

    pub fn has_begun(&self) -> bool {
        self.visits > 0
    }

    pub fn iterations(&self) -> usize {
        self.visits.saturating_sub(1)
    }

    /// Ends the run if it may take no further iteration.
    #[inline(always)]
    pub fn check(&self) -> Flow {
        self.budget.check()?;
        if self.iterations() < self.settings.rule.max_iterations {
            Ok(())
        } else {
            Err(Ending::IterationLimit)
        }
    }

    /// Names the phase that the following work belongs to.
    pub fn enter(&mut self, name: &'static str) {
        let iterations = self.iterations();
        if let Some(record) = &mut self.record {
            record.phases.enter(name, iterations, self.budget);
        }
    }

    /// Puts `x` in the place of the latest iterate.
    pub fn amend(&mut self, x: &[f64]) {
        let gradient_norm =
            (self.settings.trace && self.record.is_some()).then(|| self.gradient_norm_at(x));
        let Some(Record { history, .. }) = &mut self.record else {
            return;
        };
        let f = self.problem.evaluate(x);
        let merit = self.settings.phi.total(self.problem, x, &f);
        history.merits[self.visits - 1] = merit;
        if let Some(trace) = &mut history.trace {
            trace.amend(merit, self.problem.residual(x, &f), gradient_norm, x);
        }
    }

    /// What was recorded of a run that ended at `x`.
    pub fn take_history(&mut self, x: &[f64]) -> History {
        let Some(Record {
            mut history,
            phases,
            ..
        }) = self.record.take()
        else {
            return History::default();
        };
        history.phases = phases.finish(self.iterations(), self.budget);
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
        let measure = match self.settings.rule.stop {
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
            self.budget.report(Progress {
                iteration: self.iterations(),
                residual: self.problem.residual(x, f),
            });
        }
        let allowed = self.budget.spend(self.least_cost).map_err(Ending::from);
        if self.visits == 1 && !merit.is_finite() && self.is_undefined(x, f) {
            Some(Ending::UndefinedAtStart)
        } else if measure < self.settings.rule.tolerance || measure == 0.0 {
            Some(Ending::RuleMet)
        } else if self.iterations() >= self.settings.rule.max_iterations {
            Some(Ending::IterationLimit)
        } else {
            allowed.err()
        }
    }

    /// A merit function that is only reported must not stop the run.
    #[cold]
    fn is_undefined(&self, x: &[f64], f: &[f64]) -> bool {
        !self
            .settings
            .minimised
            .total(self.problem, x, f)
            .is_finite()
    }

    fn gradient_norm_at(&self, x: &[f64]) -> f64 {
        norm(&Evaluator::new(self.problem, &self.settings.phi).gradient(x))
    }

    #[inline(never)]
    fn write_down(&mut self, x: &[f64], f: &[f64], merit: f64, gradient_norm: Option<f64>) {
        let gradient_norm = self
            .settings
            .trace
            .then(|| gradient_norm.unwrap_or_else(|| self.gradient_norm_at(x)));
        let Some(record) = &mut self.record else {
            return;
        };
        record.history.merits.push(merit);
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
            self.budget.dictate(&scalars.to_row(), x);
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
