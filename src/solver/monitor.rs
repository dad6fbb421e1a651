//! Watches a run for its method: counts, records, reports progress, and applies the stopping rule.

use std::sync::Arc;

use super::modern::Lens;
use super::options::{Method, Options, Rule, Stop};
use super::trace::{Iteration, LineSearch, Outcome, Phase, Trace, Trial};
use crate::merit::Evaluator;
use crate::problem::Problem;
use crate::vector::norm;

/// Why a method stopped. What that is worth is for the verdict to say.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    RuleMet,
    IterationLimit,
    SearchFailed,
    /// The search failed because the gradient has all but vanished.
    Flat,
    UndefinedAtStart,
    /// Lemke's method has left along a ray.
    Ray,
    /// The method has nothing left to try.
    GaveUp,
    Infeasible,
}

/// Called with the iteration and its residual.
pub type Progress<'a> = &'a mut dyn FnMut(usize, f64);

/// Progress is reported after about this many operations.
const REPORT_INTERVAL: usize = 2_000_000;

pub struct Monitor<'a> {
    problem: &'a Problem,
    options: &'a Options,
    pub rule: Rule,
    /// Iterates visited, the start included.
    visits: usize,
    pub evaluations: usize,
    pub jacobian_evaluations: usize,
    pub seeks_certificate: bool,
    pub certificate: Option<Vec<f64>>,
    record: Option<Record<'a>>,
}

#[derive(Default)]
pub struct History {
    pub merits: Vec<f64>,
    pub trace: Option<Trace>,
    pub phases: Vec<Phase>,
}

/// What is kept of a single run. Runs in bulk keep nothing.
struct Record<'a> {
    history: History,
    phase: Option<&'static str>,
    /// Every trial since the last iterate, and how many of them belong to searches that are closed.
    trials: Vec<Trial>,
    closed_trials: usize,
    progress: Progress<'a>,
    reported_at: usize,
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
            seeks_certificate: true,
            certificate: None,
            record: None,
        }
    }

    pub fn recording(problem: &'a Problem, options: &'a Options, progress: Progress<'a>) -> Self {
        let history = History { trace: options.trace.then(Trace::default), ..History::default() };
        let record = Record { history, phase: None, closed_trials: 0, trials: Vec::new(), progress, reported_at: 0 };
        Self { record: Some(record), ..Self::silent(problem, options) }
    }

    pub fn iterations(&self) -> usize {
        self.visits - 1
    }

    /// Whether the next iterate is the last that the limit allows.
    pub fn is_at_last_iteration(&self) -> bool {
        self.visits >= self.rule.max_iterations
    }

    /// Names the phase that the following iterates belong to.
    pub fn enter(&mut self, phase: &'static str) {
        if self.options.method == Method::Auto {
            self.record.iter_mut().for_each(|record| record.phase = Some(phase));
        }
    }

    /// What was recorded of a run that ended at `x`.
    pub fn take_history(&mut self, x: &[f64]) -> History {
        let mut history = self.record.take().map(|record| record.history).unwrap_or_default();
        history.trace.iter_mut().for_each(|trace| trace.keep_latest(x));
        history
    }

    /// Takes note of a new iterate, and says whether the run ends there.
    #[inline(always)]
    pub fn visit(&mut self, x: &[f64], f: &[f64], merit: f64, mut gradient_norm: Option<f64>) -> Option<Ending> {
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
        if !merit.is_finite() && self.visits == 1 {
            Some(Ending::UndefinedAtStart)
        } else if measure < self.rule.tolerance || measure == 0.0 {
            Some(Ending::RuleMet)
        } else if self.iterations() >= self.rule.max_iterations {
            Some(Ending::IterationLimit)
        } else {
            None
        }
    }

    fn gradient_norm_at(&self, x: &[f64]) -> f64 {
        norm(&Evaluator::new(self.problem, self.options.phi()).gradient(x))
    }

    #[inline(never)]
    fn write_down(&mut self, x: &[f64], f: &[f64], merit: f64, gradient_norm: Option<f64>) {
        let gradient_norm = self.options.trace.then(|| gradient_norm.unwrap_or_else(|| self.gradient_norm_at(x)));
        let Some(record) = &mut self.record else { return };
        record.history.merits.push(merit);
        match (record.phase, record.history.phases.last_mut()) {
            (Some(name), Some(last)) if last.name == name => last.iterations += 1,
            (Some(name), _) => record.history.phases.push(Phase { name, iterations: 1 }),
            (None, _) => {}
        }
        if let (Some(trace), Some(gradient_norm)) = (&mut record.history.trace, gradient_norm) {
            let accepted = record.trials.last().filter(|trial| trial.outcome == Outcome::Accepted);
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
        // A use of the Jacobian may stand for a factorisation.
        let work = self.evaluations + 20 * self.jacobian_evaluations;
        if (work - record.reported_at).saturating_mul(self.problem.function.cost()) >= REPORT_INTERVAL {
            record.reported_at = work;
            (record.progress)(self.visits - 1, self.problem.residual(x, f));
        }
    }

    #[inline(always)]
    pub fn tried(&mut self, step: f64, merit: f64, slope: Option<f64>, outcome: Outcome) {
        if let Some(record) = &mut self.record {
            record.trials.push(Trial { step, merit, slope, outcome });
        }
    }

    /// Closes the search from the latest iterate, whose trials have been noted.
    #[inline(always)]
    pub fn searched(&mut self, direction: &[f64], reference: f64, armijo_slope: f64, slope_bound: Option<f64>) {
        if let Some(Record { history: History { trace: Some(trace), .. }, trials, closed_trials, .. }) =
            &mut self.record
        {
            let own = &trials[std::mem::replace(closed_trials, trials.len())..];
            trace.attach(|| LineSearch {
                direction: direction.to_vec(),
                reference,
                armijo_slope,
                slope_bound,
                trials: own.to_vec(),
                lens: None,
            });
        }
    }

    /// Notes that the search just closed was on a scaled or perturbed problem.
    pub fn searched_through(&mut self, lens: &Option<Arc<Lens>>) {
        if let Some((trace, lens)) =
            self.record.as_mut().and_then(|record| record.history.trace.as_mut()).zip(lens.as_ref())
        {
            trace.attach_lens(lens);
        }
    }
}
