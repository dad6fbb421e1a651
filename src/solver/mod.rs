//! The methods, their line searches, the trace and the verdict.

mod armijo;
mod descent;
mod lbfgs;
mod linear;
mod modern;
mod monitor;
mod optimality;
mod options;
mod reason;
mod standstill;
mod trace;
mod verdict;

use monitor::{Ending, History, Monitor, Progress};
pub use optimality::Optimality;
pub use options::{Method, Options, Stop, check_start};
pub use standstill::Standstill;
pub use trace::{Iteration, LineSearch, Outcome, Phase, Snapshot, Trace, Trial};
pub use verdict::Verdict;

use crate::error::{Error, Result};
use crate::problem::Problem;
use crate::words::grouped;

/// The result of [`solve`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Run {
    /// What the run achieved.
    pub verdict: Verdict,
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
    /// With [`Verdict::Infeasible`]: weights y such that yᵀF(x) < 0 throughout the bounds, although yᵀF(x) ≥ 0 at any solution.
    pub certificate: Option<Vec<f64>>,
    /// For an optimisation model: its objective at the end point.
    pub objective: Option<f64>,
    pub(crate) optimality: Option<Optimality>,
    pub(crate) ending: Ending,
    pub(crate) standstill: Option<Standstill>,
}

/// Solves `problem`. Only bad options are an error; a run that goes badly says so in its [`Verdict`].
pub fn solve(problem: &Problem, options: &Options) -> Result<Run> {
    solve_reporting(problem, options, &mut |_, _| {})
}

pub fn solve_reporting(problem: &Problem, options: &Options, progress: Progress) -> Result<Run> {
    options.check(problem)?;
    let mut x = options.start.clone().unwrap_or_else(|| problem.default_start());
    let mut monitor = Monitor::recording(problem, options, progress);
    let ending = run_method(problem, options, &mut x, &mut monitor);

    let mut f = vec![0.0; x.len()];
    let residual = problem.final_residual(&x, &mut f);
    let verdict = Verdict::judge(ending, monitor.rule.stop, residual);
    let History { merits: merit_history, trace, phases } = monitor.take_history(&x);
    let standstill = Standstill::of_run(problem, options, verdict, residual, &x);
    let objective = problem.objective.as_deref();
    let mut run = Run {
        verdict,
        reason: String::new(),
        iterations: monitor.iterations(),
        standstill,
        objective: objective.map(|objective| objective.formula.value(&x)),
        optimality: objective
            .filter(|_| verdict.is_success() && standstill.is_none())
            .map(|objective| Optimality::of(problem, objective, &x, residual)),
        x,
        f,
        merit: merit_history[merit_history.len() - 1],
        residual,
        merit_history,
        evaluations: monitor.evaluations,
        jacobian_evaluations: monitor.jacobian_evaluations,
        trace,
        phases,
        certificate: monitor.certificate.filter(|_| verdict == Verdict::Infeasible),
        ending,
    };
    run.reason = reason::explain(problem, options, &run);
    Ok(run)
}

/// The result of one start in [`solve_many`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Summary {
    /// What the run achieved.
    pub verdict: Verdict,
    /// The steps taken.
    pub iterations: usize,
}

/// Solves `problem` from each of `starts`, which lie one after another, and keeps no history.
/// Each result is the one that [`solve`] gives for that start.
pub fn solve_many(problem: &Problem, options: &Options, starts: &[f64]) -> Result<Vec<Summary>> {
    solve_all(problem, options, starts, false)
}

/// Like [`solve_many`], but a run that has stalled counts as stationary however small its residual, as on the page.
pub fn survey(problem: &Problem, options: &Options, starts: &[f64]) -> Result<Vec<Summary>> {
    solve_all(problem, options, starts, true)
}

fn solve_all(problem: &Problem, options: &Options, starts: &[f64], sees_stalls: bool) -> Result<Vec<Summary>> {
    options.check(problem)?;
    let n = problem.n();
    if !starts.len().is_multiple_of(n) {
        let message = format!(
            "starts must hold {} numbers for each start; it holds {} in all.",
            grouped(n),
            grouped(starts.len())
        );
        return Err(Error::new("starts", message));
    }
    for (index, start) in starts.chunks(n).enumerate() {
        check_start(start, n).map_err(|error| error.within(format_args!("Start {}", index + 1)))?;
    }
    let (mut summaries, mut f) =
        (vec![Summary { verdict: Verdict::Unfinished, iterations: 0 }; starts.len() / n], vec![0.0; n]);
    let mut finish = |index: usize, end: &[f64], ending, iterations| {
        let residual = problem.final_residual(end, &mut f);
        let verdict = match Verdict::judge(ending, options.rule().stop, residual) {
            Verdict::Approximate
                if sees_stalls && Standstill::despite_residual(problem, options, residual, end).is_some() =>
            {
                Verdict::Stationary
            }
            verdict => verdict,
        };
        summaries[index] = Summary { verdict, iterations };
    };
    if !(options.method == Method::Lbfgs && lbfgs::batch::run(problem, options, starts, &mut finish)) {
        for (index, start) in starts.chunks(n).enumerate() {
            let (mut x, mut monitor) = (start.to_vec(), Monitor::silent(problem, options));
            let ending = run_method(problem, options, &mut x, &mut monitor);
            finish(index, &x, ending, monitor.iterations());
        }
    }
    Ok(summaries)
}

/// Moves `x` from the start to the method's end point.
fn run_method(problem: &Problem, options: &Options, x: &mut [f64], monitor: &mut Monitor) -> Ending {
    match options.method {
        Method::Descent => descent::run(problem, options, x, monitor),
        Method::Lbfgs => lbfgs::run(problem, options, x, monitor),
        Method::Newton | Method::Lemke | Method::Auto => modern::run(problem, options, x, monitor),
    }
}
