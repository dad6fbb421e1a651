//! One run.

use super::form::Form;
use crate::assessment::Assessment;
use crate::budget::{Budget, Interruption};
use crate::clock;
use crate::diagnosis::{Approach, Convergence, End, Kind};
use crate::error::Result;
use crate::judge::Verdict;
use crate::merit::Merit;
use crate::methods::{Ending, Halt, History, Monitor, Phase, PhaseLog, Pivots, Trace};
use crate::problem::{Epigraph, Problem};
use crate::report::{self, OtherReading, Report};
use crate::strategy::{self, Conclusion, Method, Options};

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
    /// F at the end point. At a model's solution on a kink, it holds the subgradient that the
    /// multipliers give.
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
    /// For a method as text that has ended before its stopping rule: the line, and why.
    pub halt: Option<Halt>,
    /// With a trace: the order and the rate that the distances to the solution show, if they show any.
    pub convergence: Option<Convergence>,
    pub(crate) pivots: Pivots,
    pub(crate) ending: Ending,
    /// What the method took, without the judging.
    pub(crate) seconds: f64,
    /// The end point in the form that was solved, until proofs have been sought.
    unproved: Option<Vec<f64>>,
}

/// Solves `problem`. Only bad options are an error; a run that goes badly says so in its
/// [`Verdict`].
pub fn solve(problem: &Problem, options: &Options) -> Result<Run> {
    let budget = options.budget();
    let mut run = solve_unproved(problem, options, &budget)?;
    run.finish(problem, options, &budget);
    Ok(run)
}

/// Like [`solve`], but leaves the proofs to [`Run::prove`], for when there is time.
pub fn solve_unproved(problem: &Problem, options: &Options, budget: &Budget) -> Result<Run> {
    options.check(problem)?;
    let form = Form::of(problem, options.method);
    let mut run = Run::of(form, options, budget);
    if let Some(epigraph) = form.epigraph {
        run.leave_out_helpers(problem, epigraph);
    }
    run.objective = problem
        .objective
        .as_ref()
        .map(|objective| objective.value(&run.x));
    run.readings = report::other_readings(problem, &run.assessment);
    run.explain(problem, options);
    Ok(run)
}

/// Makes the method's moves once more, and keeps nothing of them.
pub fn rehearse(problem: &Problem, options: &Options) {
    let form = Form::of(problem, options.method);
    let (settings, budget) = (&options.settings(), &Budget::unlimited());
    let mut x = form.start(options.start.as_deref());
    strategy::run(
        options,
        &mut x,
        &mut Monitor::silent(form.problem, settings, budget),
    );
}

/// What the end of a run is worth. If that cannot be found out in time, the run counts as
/// interrupted: it must not be found fault with for a solution that was missed.
pub(super) fn assess(end: End, method: Method) -> (Assessment, Ending) {
    let (unlimited, seeks_optimum) = (Budget::unlimited(), method == Method::Auto);
    let budget = if end.conclusion.is_settled() {
        &unlimited
    } else {
        end.budget
    };
    let interrupted = |cause: Interruption| {
        let end = End {
            conclusion: &Conclusion::from(cause),
            ..end
        };
        let assessment =
            Assessment::of(end, seeks_optimum).expect("an interrupted run is not examined");
        (assessment, cause.into())
    };
    Assessment::of(End { budget, ..end }, seeks_optimum).map_or_else(interrupted, |assessment| {
        (assessment, end.conclusion.ending())
    })
}

impl Run {
    /// All but its words, in terms of `form`.
    fn of(form: Form, options: &Options, budget: &Budget) -> Self {
        let (problem, settings) = (form.problem, &options.settings());
        let start = form.start(options.start.as_deref());
        let (mut x, mut monitor) = (start.clone(), Monitor::recording(problem, settings, budget));
        monitor.is_heard = options.is_watched();
        let now = || clock::seconds().unwrap_or_default();
        let began = now();
        let conclusion = strategy::run(options, &mut x, &mut monitor);
        let seconds = now() - began;
        let History {
            merits,
            trace,
            mut phases,
            checkpoints,
        } = monitor.take_history(&x);
        if options.method != Method::Auto {
            phases.clear();
        }
        let iterations = monitor.iterations();
        let end = End {
            problem: &form.as_judged(options.method),
            settings,
            conclusion: &conclusion,
            start: &start,
            x: &x,
            iterations,
            // A text may go round in circles, which two of its iterates would take for a drift.
            earlier: (phases.is_empty() && options.method != Method::Own)
                .then_some(&checkpoints[0]),
            doubt: None,
            budget,
        };
        let (assessment, ending) =
            PhaseLog::after(&mut phases, None, budget, || assess(end, options.method));
        let f = problem.evaluate_accurately(&x);
        let mut run = Self {
            verdict: assessment.verdict,
            reason: String::new(),
            iterations,
            merit: merits[iterations],
            residual: problem.residual(&x, &f),
            merit_history: merits,
            evaluations: monitor.evaluations,
            jacobian_evaluations: monitor.jacobian_evaluations,
            trace,
            phases,
            certificate: assessment
                .cause
                .certificate()
                .map(|certificate| certificate.weights.clone()),
            objective: None,
            readings: Vec::new(),
            x,
            f,
            assessment,
            halt: monitor.halt,
            convergence: None,
            pivots: monitor.pivots,
            ending,
            seconds,
            unproved: None,
        };
        if run.verdict == Verdict::Solved && !problem.contains(&run.x) {
            run.project(problem, options);
        }
        // Nothing holds a text within the bounds, and the objective does not even pull toward them.
        let may_stray =
            options.method == Method::Own || options.minimised().merit == Merit::Objective;
        if may_stray && !run.verdict.is_success() {
            run.assessment.outside =
                (0..problem.n()).find(|&i| !problem.range(i).contains(run.x[i]));
        }
        run.unproved = run.verdict.is_success().then(|| run.x.clone());
        run
    }

    /// A run that was stopped where `trace` ends, and of which nothing else is known.
    #[cfg(feature = "web")]
    pub(crate) fn stopped_after(problem: &Problem, options: &Options, trace: Trace) -> Self {
        let iterations = trace.iterations.len() - 1;
        let latest = trace.iterations[iterations];
        let x = trace.snapshots[trace.snapshots.len() - 1].x.clone();
        let assessment = Assessment::unexamined();
        let mut run = Self {
            verdict: assessment.verdict,
            assessment,
            reason: String::new(),
            iterations,
            f: problem.evaluate_accurately(&x),
            merit: latest.merit,
            residual: latest.residual,
            merit_history: trace.iterations.iter().map(|row| row.merit).collect(),
            evaluations: latest.evaluations,
            jacobian_evaluations: latest.jacobian_evaluations,
            trace: Some(trace),
            phases: Vec::new(),
            certificate: None,
            objective: problem.objective.as_ref().map(|goal| goal.value(&x)),
            readings: Vec::new(),
            x,
            halt: None,
            convergence: None,
            pivots: Pivots::default(),
            ending: Interruption::Listener.into(),
            seconds: 0.0,
            unproved: None,
        };
        run.explain(problem, options);
        run
    }

    /// Adds what [`solve_unproved`] leaves out.
    pub(super) fn finish(&mut self, problem: &Problem, options: &Options, budget: &Budget) {
        self.prove(problem, options, budget);
        let approach = self
            .trace
            .as_ref()
            .and_then(|trace| Approach::of(problem, trace, budget));
        self.convergence = approach.and_then(|approach| approach.convergence());
    }

    /// Adds the proofs, unless that has been tried. Says whether it tried now.
    pub(crate) fn prove(&mut self, problem: &Problem, options: &Options, budget: &Budget) -> bool {
        let Some(x) = self.unproved.take() else {
            return false;
        };
        let form = Form::of(problem, options.method);
        let is_searching = problem.objective.is_some() && !problem.is_convex();
        let name = is_searching.then_some("proving the optimum");
        // A solution whose proof is cut short stays solved.
        _ = PhaseLog::after(&mut self.phases, name, budget, || {
            self.assessment.prove(form.problem, &x, budget)?;
            self.assessment
                .question_default_bounds(form.problem, budget)
        });
        self.readings = report::other_readings(problem, &self.assessment);
        self.explain(problem, options);
        true
    }

    /// Most methods ignore the bounds on their way, and can end outside them in the last digits.
    fn project(&mut self, problem: &Problem, options: &Options) {
        self.x = problem.projected(&self.x);
        self.f = problem.evaluate_accurately(&self.x);
        self.residual = problem.residual(&self.x, &self.f);
        self.merit = options.phi().total(problem, &self.x, &self.f);
        self.merit_history[self.iterations] = self.merit;
        if let Some(trace) = &mut self.trace {
            trace.amend(self.merit, self.residual, None, &self.x);
        }
    }

    /// Puts a run on the `epigraph` form in terms of the `model` as it was written.
    fn leave_out_helpers(&mut self, model: &Problem, epigraph: &Epigraph) {
        self.x = epigraph.own_part(&self.x);
        let subgradient = std::mem::replace(&mut self.f, model.evaluate(&self.x));
        if let Some(objective) = model
            .objective
            .as_ref()
            .filter(|_| self.verdict.is_success())
        {
            self.f[..objective.variables].copy_from_slice(&subgradient[..objective.variables]);
        }
        self.residual = model.residual(&self.x, &self.f);
        // Only the weights of constraints still add up to a contradiction without the helpers.
        let weights = self
            .certificate
            .take()
            .filter(|_| self.assessment.kind == Kind::Conflict);
        self.certificate = weights.map(|weights| epigraph.own_part(&weights));
        self.pivots = Pivots::default();
        for snapshot in self.trace.iter_mut().flat_map(|trace| &mut trace.snapshots) {
            (snapshot.x, snapshot.search) = (epigraph.own_part(&snapshot.x), None);
        }
        self.assessment.leave_out_helpers(epigraph);
    }

    fn explain(&mut self, problem: &Problem, options: &Options) {
        let report = Report {
            problem,
            options,
            assessment: &self.assessment,
            ending: self.ending,
            halt: self.halt.as_ref(),
            start: &options.start_on(problem),
            x: &self.x,
            residual: self.residual,
            merit_history: &self.merit_history,
        };
        self.reason = report.reason();
    }
}
