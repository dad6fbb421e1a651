//! A whole run: a method, then the assessment of its end point, then words.

mod all;
mod check;
mod many;
mod sweep;

use std::borrow::Cow;

pub use all::{AllOptions, AllSolutions, Region, Solution, solve_all};
pub use check::check_start;
pub use many::{Summary, solve_each, solve_many};
pub use sweep::{Step, each_step, sweep};

use crate::assessment::{Assessment, End, Verdict};
use crate::control;
use crate::error::Result;
use crate::methods::{self, Ending, History, Method, Monitor, Options, Pivots, Trace};
use crate::problem::Problem;
use crate::report::{self, OtherReading, Report};

/// The result of [`solve`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Run {
    /// What the run achieved. It is the verdict of `assessment`.
    pub verdict: Verdict,
    /// What the end point is worth.
    pub assessment: Assessment,
    /// What happened and what to try, in words.
    pub reason: String,
    /// The steps taken.
    pub iterations: usize,
    /// The end point.
    pub x: Vec<f64>,
    /// F at the end point.
    pub f: Vec<f64>,
    /// The merit value at the end point.
    pub merit: f64,
    /// max |x − clamp(x − F, l, u)| at the end point; infinite where F is undefined.
    pub residual: f64,
    /// The merit value per iteration, the first for the start.
    pub merit_history: Vec<f64>,
    /// The method's evaluations of F.
    pub evaluations: usize,
    /// The method's uses of the Jacobian.
    pub jacobian_evaluations: usize,
    /// Present if [`Options::trace`] asked for it.
    pub trace: Option<Trace>,
    /// The phases of the automatic method, in order. Empty for the other methods.
    pub phases: Vec<Phase>,
    /// With [`Verdict::Infeasible`]: weights y such that yᵀF(x) < 0 throughout the bounds, although
    /// yᵀF(x) ≥ 0 at any solution.
    pub certificate: Option<Vec<f64>>,
    /// For an optimisation model: its objective at the end point.
    pub objective: Option<f64>,
    /// For a text: the other ways to read it, where the way that was taken has decided the outcome.
    pub readings: Vec<OtherReading>,
    pub(crate) pivots: Pivots,
    pub(crate) ending: Ending,
    has_sought_proofs: bool,
}

/// A stretch of the automatic method.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Phase {
    /// What it did, in words.
    pub name: &'static str,
    /// The iterations that it took.
    pub iterations: usize,
}

/// Solves `problem`. Only bad options are an error; a run that goes badly says so in its
/// [`Verdict`].
pub fn solve(problem: &Problem, options: &Options) -> Result<Run> {
    let _watch = options.watch();
    let mut run = solve_unproved(problem, options)?;
    run.prove(problem, options);
    Ok(run)
}

/// Like [`solve`], but leaves the proofs to [`Run::prove`], for when there is time, and the watch
/// to its caller.
pub fn solve_unproved(problem: &Problem, options: &Options) -> Result<Run> {
    options.check(problem)?;
    let start = start_of(problem, options);
    let (mut x, mut monitor) = (start.clone(), Monitor::recording(problem, options));
    let mut ending = methods::run(problem, options, &mut x, &mut monitor);
    let History {
        merits: merit_history,
        trace,
        stages,
        checkpoints,
    } = monitor.take_history(&x);
    let (f, iterations) = (problem.evaluate_accurately(&x), monitor.iterations());
    let assess = |ending| {
        Assessment::of(&End {
            problem: &as_judged(problem, options),
            options,
            ending,
            start: &start,
            x: &x,
            f: &f,
            iterations,
            earlier: &checkpoints[0],
            infeasibility: monitor.infeasibility.as_ref(),
        })
    };
    let mut assessment = assess(ending);
    if let Some(interrupted) = interrupted_judging(assessment.verdict) {
        (ending, assessment) = (interrupted, assess(interrupted));
    }
    let mut run = Run {
        verdict: assessment.verdict,
        reason: String::new(),
        iterations,
        merit: merit_history[iterations],
        residual: problem.residual(&x, &f),
        merit_history,
        evaluations: monitor.evaluations,
        jacobian_evaluations: monitor.jacobian_evaluations,
        trace,
        phases: stages
            .into_iter()
            .map(|(stage, iterations)| Phase {
                name: stage.title(),
                iterations,
            })
            .collect(),
        certificate: assessment
            .cause
            .certificate()
            .map(|certificate| certificate.weights.clone()),
        objective: problem
            .objective
            .as_ref()
            .map(|objective| objective.formula.value(&x)),
        readings: report::other_readings(problem, &assessment),
        x,
        f,
        assessment,
        pivots: monitor.pivots,
        ending,
        has_sought_proofs: false,
    };
    if run.verdict == Verdict::Solved && !problem.contains(&run.x) {
        run.project(problem, options);
    }
    run.explain(problem, options);
    Ok(run)
}

impl Run {
    /// Adds the proofs, unless that has been tried. Says whether it tried now.
    pub(crate) fn prove(&mut self, problem: &Problem, options: &Options) -> bool {
        if std::mem::replace(&mut self.has_sought_proofs, true) {
            return false;
        }
        if problem.can_be_enclosed() && control::spend(0.0).is_some() {
            self.assessment.prove(problem, &self.x);
            self.explain(problem, options);
        }
        true
    }

    /// Most methods ignore the bounds on their way, and can end outside them in the last digits.
    fn project(&mut self, problem: &Problem, options: &Options) {
        self.x = problem.projected(&self.x);
        self.f = problem.evaluate_accurately(&self.x);
        self.residual = problem.residual(&self.x, &self.f);
        self.merit = options.phi().total(problem, &self.x, &self.f);
        self.merit_history[self.iterations] = self.merit;
        self.objective = problem
            .objective
            .as_ref()
            .map(|objective| objective.formula.value(&self.x));
        if let Some(trace) = &mut self.trace {
            trace.amend(self.merit, self.residual, None, &self.x);
        }
    }

    fn explain(&mut self, problem: &Problem, options: &Options) {
        let report = Report {
            problem,
            options,
            assessment: &self.assessment,
            ending: self.ending,
            start: &start_of(problem, options),
            x: &self.x,
            residual: self.residual,
            merit_history: &self.merit_history,
        };
        self.reason = report.reason();
    }
}

/// Judging that was cut short may have missed a solution, and so must not find fault with the
/// point.
fn interrupted_judging(verdict: Verdict) -> Option<Ending> {
    let is_settled = verdict.is_success() || verdict == Verdict::Infeasible;
    control::interruption()
        .filter(|_| !is_settled)
        .map(Ending::Interrupted)
}

fn start_of(problem: &Problem, options: &Options) -> Vec<f64> {
    options
        .start
        .clone()
        .unwrap_or_else(|| problem.default_start())
}

/// Algorithm 4.2 promises not to call the Jacobian, and judging its end point must not do so
/// either.
fn as_judged<'a>(problem: &'a Problem, options: &Options) -> Cow<'a, Problem> {
    if options.method == Method::Descent {
        problem.without_callers_jacobian()
    } else {
        Cow::Borrowed(problem)
    }
}
