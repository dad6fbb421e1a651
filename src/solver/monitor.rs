//! Watches a run for its method: counts, records, reports progress, and applies the stopping rule.

use super::options::{Options, Rule, Stop};
use super::trace::{Iteration, LineSearch, Outcome, Trace, Trial};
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
    record: Option<Record<'a>>,
}

/// What is kept of a single run. Runs in bulk keep nothing.
struct Record<'a> {
    merit_history: Vec<f64>,
    trace: Option<Trace>,
    trials: Vec<Trial>,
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
            record: None,
        }
    }

    pub fn recording(problem: &'a Problem, options: &'a Options, progress: Progress<'a>) -> Self {
        let trace = options.trace.then(Trace::default);
        let record = Record { merit_history: Vec::new(), trace, trials: Vec::new(), progress, reported_at: 0 };
        Self { record: Some(record), ..Self::silent(problem, options) }
    }

    pub fn iterations(&self) -> usize {
        self.visits - 1
    }

    /// The merit history and the trace of a run that ended at `x`.
    pub fn take_history(&mut self, x: &[f64]) -> (Vec<f64>, Option<Trace>) {
        let Some(Record { merit_history, mut trace, .. }) = self.record.take() else { return (Vec::new(), None) };
        trace.iter_mut().for_each(|trace| trace.keep_latest(x));
        (merit_history, trace)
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
        record.merit_history.push(merit);
        if let (Some(trace), Some(gradient_norm)) = (&mut record.trace, gradient_norm) {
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
        let work = self.evaluations + self.visits;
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
        if let Some(Record { trace: Some(trace), trials, .. }) = &mut self.record {
            trace.attach(|| LineSearch {
                direction: direction.to_vec(),
                reference,
                armijo_slope,
                slope_bound,
                trials: trials.clone(),
            });
        }
    }
}
