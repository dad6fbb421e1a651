//! One run of an exploration, and what it is called.

use std::cell::{OnceCell, RefCell};

use serde::Deserialize;

use super::diagnosis::{Finding, diagnose};
use super::logbook::{self, LogEntry};
use super::plane::Direction;
use super::valley::Valley;
use crate::budget::{Budget, OnProgress};
use crate::diagnosis::{Approach, Kind};
use crate::error::Result;
use crate::judge::Verdict;
use crate::methods::own::{OwnMethod, Pass, Replay};
use crate::methods::{Phase, Settings, Snapshot, Trace};
use crate::problem::Problem;
use crate::report::{self, Outcome};
use crate::run::{self, Form, Run};
use crate::strategy::Options;
use crate::vector::largest_magnitude;
use crate::words::{grouped, number, rounded, subscripted};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Default, Deserialize, tsify::Tsify)]
#[serde(rename_all = "lowercase")]
pub enum Role {
    #[default]
    Main,
    /// A second method, beside the main runs.
    Beside,
    /// Kept as a ghost while the settings change.
    Pinned,
}

/// A run that the page asks for.
#[derive(Clone, Default)]
pub struct Request {
    pub options: Options,
    pub role: Role,
    /// The values at which it was pinned.
    pub parameters: Vec<(String, f64)>,
    /// What was written down of it before it was cancelled. It is then not solved again.
    pub log: Vec<LogEntry>,
}

/// A run with its settings and its part in the exploration.
pub struct Member {
    pub options: Options,
    pub role: Role,
    /// Its values of those parameters that have since been changed, and the problem that they give.
    parameters: Vec<(String, f64)>,
    pub own_problem: Option<Problem>,
    pub run: Run,
    pub trace: Trace,
    /// What the plots call it.
    pub label: String,
    /// Whether its end is kept back, because a replay has not reached it.
    pub is_withheld: bool,
    /// The member that this one is the beginning of. No view can reach it.
    whole: Option<Box<Member>>,
    /// Whether a second method runs beside it.
    pub has_rival: bool,
    symbol: &'static str,
    derived: Derived,
}

/// What is worked out of a run when a view first asks.
#[derive(Default)]
struct Derived {
    valley: OnceCell<Option<Valley>>,
    findings: OnceCell<Vec<Finding>>,
    approach: OnceCell<Option<Approach>>,
    text: OnceCell<Option<OwnMethod>>,
    replay: RefCell<Replay>,
}

impl Member {
    /// Without a proof, and without a label.
    pub(super) fn solve(
        problem: &Problem,
        request: Request,
        on_progress: Option<OnProgress>,
    ) -> Result<Self> {
        let Request {
            options,
            role,
            parameters,
            log,
        } = request;
        let traced = Options {
            trace: true,
            on_progress,
            ..options.clone()
        };
        // With other variables, a ghost could not be drawn. It then follows the text, and its label
        // says no more.
        let own_problem = (!parameters.is_empty())
            .then(|| problem.with_parameters(&parameters).ok())
            .flatten()
            .filter(|own| own.names == problem.names && options.check(own).is_ok());
        let problem = own_problem.as_ref().unwrap_or(problem);
        let mut run = match logbook::trace_of(&log, problem, &options) {
            Some(trace) => Run::stopped_after(problem, &options, trace),
            None => run::solve_unproved(problem, &traced, &traced.budget())?,
        };
        Ok(Self {
            symbol: options.merit.symbol_on(problem),
            has_rival: false,
            options,
            role,
            parameters,
            own_problem,
            trace: run.trace.take().unwrap_or_default(),
            run,
            label: String::new(),
            is_withheld: false,
            whole: None,
            derived: Derived::default(),
        })
    }

    /// The run as it was at iteration `horizon`, unless it had ended by then. At the start none has.
    pub(super) fn cut_at(self, horizon: usize, problem: &Problem) -> Self {
        if horizon >= self.run.iterations.max(1) {
            return self;
        }
        let problem = self.own_problem.as_ref().unwrap_or(problem);
        let mut run = Run::stopped_after(problem, &self.options, self.trace.until(horizon));
        run.pivots.steps = (self.run.pivots.steps.iter().copied().take(horizon)).collect();
        Self {
            options: self.options.clone(),
            role: self.role,
            parameters: self.parameters.clone(),
            own_problem: self.own_problem.clone(),
            trace: run.trace.take().unwrap_or_default(),
            run,
            label: self.label.clone(),
            is_withheld: true,
            has_rival: self.has_rival,
            symbol: self.symbol,
            derived: Derived::default(),
            whole: Some(Box::new(self)),
        }
    }

    pub(super) fn uncut(mut self) -> Self {
        self.whole.take().map_or(self, |whole| *whole)
    }

    pub fn is_cut(&self) -> bool {
        self.whole.is_some()
    }

    /// Whether a picture at `selected` shows its end.
    pub fn has_ended_by(&self, selected: usize) -> bool {
        !self.is_withheld && (self.role == Role::Pinned || selected >= self.run.iterations)
    }

    pub(super) fn serves(&self, request: &Request) -> bool {
        self.options == request.options && self.parameters == request.parameters
    }

    pub(super) fn prove(&mut self, problem: &Problem) {
        let problem = self.own_problem.as_ref().unwrap_or(problem);
        if self.run.prove(problem, &self.options, &Budget::unlimited()) {
            self.derived.findings.take();
        }
    }

    /// The latest stored iterate at or before `iteration`.
    pub fn snapshot(&self, iteration: usize) -> &Snapshot {
        let snapshots = &self.trace.snapshots;
        &snapshots[snapshots.partition_point(|snapshot| snapshot.iteration <= iteration) - 1]
    }

    /// F at one of its iterates. Where it ends on a kink, only the run knows the right subgradient.
    pub fn f_at(&self, problem: &Problem, x: &[f64]) -> Vec<f64> {
        if x == self.run.x {
            self.run.f.clone()
        } else {
            self.own_problem.as_ref().unwrap_or(problem).evaluate(x)
        }
    }

    /// Whether it ran on an epigraph form. Its merit is then not that of `problem` as written.
    pub fn has_helpers(&self, problem: &Problem) -> bool {
        Form::of(problem, self.options.method).epigraph.is_some()
    }

    /// How far out its iterates are worth showing. Most methods can make wild excursions, which would
    /// shrink the rest to a dot, and a text may never come back.
    pub fn reach(&self, solutions: &[&[f64]]) -> f64 {
        const WILD: f64 = 10.0;
        let end = match self.options.text() {
            None if self.options.follows_merit() => return f64::INFINITY,
            Some(_) if !self.run.verdict.is_success() => solutions
                .iter()
                .map(|x| largest_magnitude(x))
                .fold(0.0, f64::max),
            _ => largest_magnitude(&self.run.x),
        };
        WILD * (1.0 + largest_magnitude(&self.snapshot(0).x) + end)
    }

    /// A ghost is shown at its end.
    pub fn point_shown(&self, selected: usize) -> &[f64] {
        if self.role == Role::Pinned {
            &self.run.x
        } else {
            &self.snapshot(selected).x
        }
    }

    /// Present where the run has stalled.
    pub fn valley(&self, problem: &Problem) -> Option<&Valley> {
        let has_stalled =
            self.run.verdict == Verdict::Stationary || self.run.assessment.kind == Kind::Dip;
        self.derived
            .valley
            .get_or_init(|| {
                has_stalled.then(|| Valley::at(problem, &self.options.phi(), &self.run.x))?
            })
            .as_ref()
    }

    /// A valley of true stationary points.
    pub fn flat_valley(&self, problem: &Problem) -> Option<&Valley> {
        self.valley(problem)
            .filter(|valley| valley.is_flat() && self.run.assessment.kind == Kind::Dip)
    }

    pub fn findings(&self, problem: &Problem) -> &[Finding] {
        self.derived
            .findings
            .get_or_init(|| diagnose(problem, self))
    }

    /// Absent where no solution is found to measure the distance to.
    pub fn approach(&self, problem: &Problem) -> Option<&Approach> {
        let problem = self.own_problem.as_ref().unwrap_or(problem);
        let seek = || Approach::of(problem, &self.trace, &Budget::unlimited());
        self.derived.approach.get_or_init(seek).as_ref()
    }

    /// Its method's text, or that of its twin.
    pub fn text(&self) -> Option<&OwnMethod> {
        self.derived
            .text
            .get_or_init(|| self.options.as_text())
            .as_ref()
    }

    /// As [`Replay::pass`].
    pub fn pass(
        &self,
        problem: &Problem,
        pass: (usize, bool),
        line: Option<usize>,
    ) -> Option<Pass> {
        let settings = Settings {
            trace: false,
            ..self.options.settings()
        };
        let start = self.options.start_on(problem);
        let mut replay = self.derived.replay.borrow_mut();
        replay.pass((self.text()?, problem, &settings), &start, pass, line)
    }

    /// The automatic method's phases that moved x, each with the iteration that it began from.
    pub fn phases(&self) -> impl Iterator<Item = (usize, &Phase)> {
        let moving = self.run.phases.iter().filter(|phase| phase.iterations > 0);
        moving.scan(0, |first, phase| {
            Some((std::mem::replace(first, *first + phase.iterations), phase))
        })
    }

    pub fn phases_in_words(&self) -> Option<String> {
        let phases: Vec<String> = self
            .phases()
            .map(|(_, phase)| format!("{} ({})", phase.name, grouped(phase.iterations)))
            .collect();
        (!phases.is_empty()).then(|| format!("Phases, with iterations: {}.", phases.join(", ")))
    }

    pub fn symbol(&self) -> &'static str {
        self.symbol
    }

    pub fn title(&self) -> String {
        let name = self.options.method_names()[1];
        let alpha = self.options.phi().alpha().map_or(String::new(), |alpha| {
            format!(", α = {}", rounded(alpha, 10))
        });
        if self.options.follows_merit() {
            format!("{name} on {}{alpha}", self.symbol())
        } else {
            name.into()
        }
    }

    /// The verdict in a few words.
    pub fn headline(&self) -> String {
        if self.is_withheld {
            "Under way".into()
        } else {
            report::headline(&self.run.assessment, self.run.ending, self.run.residual)
        }
    }

    pub fn outcome(&self, problem: &Problem) -> Outcome {
        let names = self.options.method_names();
        let name = if self.label == names[0] {
            names[1]
        } else {
            &self.label
        };
        if self.is_withheld {
            return Outcome {
                line: format!("{name} is under way"),
                detail: String::new(),
            };
        }
        let run = &self.run;
        let mut outcome = Outcome::of(name, &run.assessment, run.ending, run.iterations);
        if let Some(Direction::Variable(i)) =
            self.flat_valley(problem).map(|valley| &valley.direction)
        {
            outcome.detail += &format!(" There {} ignores {}.", self.symbol(), problem.label(*i));
        }
        outcome
    }

    /// Its merit function, its method or both: whatever tells it from the others of `all`.
    fn name_among(&self, all: &[Member]) -> String {
        let own = &self.options;
        let method = own.method_names()[0];
        let others = || all.iter().map(|member| &member.options);
        let has_other_method = others().any(|other| other.method_names() != own.method_names());
        let has_other_merit =
            others().any(|other| other.follows_merit() && other.merit != own.merit);
        match (has_other_method, has_other_merit) {
            _ if !own.follows_merit() => method.into(),
            // The text is what the run is about.
            (_, false) if own.text().is_some() => method.into(),
            (false, _) => self.symbol().into(),
            (true, false) => method.into(),
            (true, true) => format!("{method} on {}", self.symbol()),
        }
    }

    /// Its name, and for a ghost what else sets it apart from the first of `all`.
    pub(super) fn label_among(&self, all: &[Member]) -> String {
        let (own, other) = (&self.options, &all[0].options);
        if self.role != Role::Pinned {
            return self.name_among(all);
        }
        let mut parts = vec![format!("pinned {}", self.name_among(all))];
        parts.extend(
            own.phi()
                .alpha()
                .map(|alpha| format!("α = {}", number(alpha))),
        );
        let of_phi = own.phi.iter().flat_map(|phi| phi.parameters()).cloned();
        let of_text = own.text().into_iter().flat_map(OwnMethod::parameters);
        parts.extend(of_phi.chain(of_text).map(|parameter| {
            format!(
                "{} = {}",
                subscripted(&parameter.name),
                number(parameter.value)
            )
        }));
        if own.method == other.method && own.memory != other.memory {
            parts.push(format!("m = {}", own.memory));
        }
        let changed = self
            .parameters
            .iter()
            .filter(|_| self.own_problem.is_some());
        parts.extend(
            changed.map(|(name, value)| format!("{} = {}", subscripted(name), rounded(*value, 6))),
        );
        parts.join(", ")
    }
}
