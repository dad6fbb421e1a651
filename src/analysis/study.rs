//! A problem and the runs on it that are shown together.

use std::cell::OnceCell;

use serde::Deserialize;

use super::diagnosis::{Finding, diagnose};
use super::valley::Valley;
use crate::budget::{Budget, OnProgress};
use crate::diagnosis::Kind;
use crate::error::Result;
use crate::judge::{Optimality, Verdict};

use crate::methods::Phase;
use crate::methods::lemke::{LARGEST_TAUGHT, StandardForm};
use crate::methods::{Snapshot, Trace, interior};
use crate::problem::Problem;
use crate::report;
use crate::run::{self, AllOptions, AllSolutions, Run, Solution};
use crate::strategy::Options;
use crate::vector::sorted_by;
use crate::words::{grouped, number, rounded, subscripted};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, tsify::Tsify)]
#[serde(rename_all = "lowercase")]
pub enum Role {
    Main,
    /// A second method, beside the main runs.
    Beside,
    /// Kept as a ghost while the settings change.
    Pinned,
}

/// A run that the page asks for.
#[derive(Clone)]
pub struct Request {
    pub options: Options,
    pub role: Role,
    /// The values at which it was pinned.
    pub parameters: Vec<(String, f64)>,
}

/// A run with its settings and its part in the study.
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
    valley: OnceCell<Option<Valley>>,
    findings: OnceCell<Vec<Finding>>,
}

pub struct Study {
    pub problem: Problem,
    /// The catalogue's solutions.
    pub known_solutions: Vec<Vec<f64>>,
    pub members: Vec<Member>,
    /// Whether even the catalogue's solutions, and the extent of the runs, are kept back.
    pub is_veiled: bool,
    horizon: usize,
    /// What a short search and a long one have found.
    searches: [OnceCell<Option<AllSolutions>>; 2],
    central_path: OnceCell<Vec<Vec<f64>>>,
}

/// A solution to mark on the plots. A model's KKT point need not be its answer.
pub struct Mark<'a> {
    pub x: &'a [f64],
    pub is_answer: bool,
}

/// A search for the marks is made up to this size: for a nonlinear F, and for an affine one.
const LARGEST_SEARCHED: [usize; 2] = [8, 12];
/// The central path takes a few hundred factorisations.
const LARGEST_CENTRED: usize = 60;
const MOST_MARKS: usize = 40;

impl Study {
    pub fn new(problem: Problem, known_solutions: Vec<Vec<f64>>) -> Self {
        Self {
            problem,
            known_solutions,
            members: Vec::new(),
            is_veiled: false,
            horizon: usize::MAX,
            searches: Default::default(),
            central_path: OnceCell::new(),
        }
    }

    #[cfg(test)]
    pub fn of_one_run(problem: Problem, options: Options) -> Self {
        let request = Request {
            options,
            role: Role::Main,
            parameters: Vec::new(),
        };
        let mut study = Self::new(problem, Vec::new());
        study.update(vec![request], &|_| None).unwrap();
        study.prove();
        study
    }

    /// Empty where there is none, or the problem is too large.
    pub fn central_path(&self) -> &[Vec<f64>] {
        let is_small = self.problem.n() <= LARGEST_CENTRED;
        self.central_path.get_or_init(|| {
            if is_small {
                interior::central_path(&self.problem)
            } else {
                Vec::new()
            }
        })
    }

    /// Makes the members those of `requests`, solving only the new ones. Says whether anything
    /// changed. `progress` gets the request's index, the iteration and its residual.
    pub fn update(
        &mut self,
        mut requests: Vec<Request>,
        listener: &dyn Fn(usize) -> Option<OnProgress>,
    ) -> Result<bool> {
        for request in &mut requests {
            // Lemke's method ignores the start, so its path must not seem to come from there.
            if request.options.method.pivots() {
                request.options.start =
                    StandardForm::unscaled(&self.problem).map(|form| form.origin);
            }
            let has_changed = |(name, value): &(String, f64)| {
                self.problem
                    .parameters()
                    .iter()
                    .any(|now| now.name == *name && now.value != *value && !now.is_whole)
            };
            request.parameters.retain(has_changed);
        }
        let serves = |member: &Member, request: &Request| {
            member.options == request.options && member.parameters == request.parameters
        };
        let is_same = |(member, request): (&Member, &Request)| {
            serves(member, request) && member.role == request.role
        };
        if self.members.len() == requests.len() && self.members.iter().zip(&requests).all(is_same) {
            return Ok(false);
        }
        requests
            .iter()
            .try_for_each(|request| request.options.check(&self.problem))?;
        let mut earlier = std::mem::take(&mut self.members);
        earlier.retain(|member| requests.iter().any(|request| serves(member, request)));
        for (index, request) in requests.into_iter().enumerate() {
            let found = earlier.iter().position(|member| serves(member, &request));
            let Request {
                options,
                role,
                parameters,
            } = request;
            let member = match found {
                Some(found) => Member {
                    role,
                    ..earlier.swap_remove(found)
                },
                None => {
                    let traced = Options {
                        trace: true,
                        on_progress: listener(index),
                        ..options.clone()
                    };
                    // With other variables, a ghost could not be drawn. It then follows the text,
                    // and its label says no more.
                    let own_problem = (!parameters.is_empty())
                        .then(|| self.problem.with_parameters(&parameters).ok())
                        .flatten()
                        .filter(|own| {
                            own.names == self.problem.names && options.check(own).is_ok()
                        });
                    let problem = own_problem.as_ref().unwrap_or(&self.problem);

                    let mut run = run::solve_unproved(problem, &traced, &traced.budget())?;
                    Member {
                        options,
                        role,
                        parameters,
                        own_problem,
                        trace: run.trace.take().unwrap_or_default(),
                        run,
                        label: String::new(),
                        is_withheld: false,
                        valley: OnceCell::new(),
                        findings: OnceCell::new(),
                    }
                }
            };
            self.members.push(member);
        }
        let labels: Vec<String> = self
            .members
            .iter()
            .map(|member| member.label_beside(&self.members[0]))
            .collect();
        for (index, (member, label)) in self.members.iter_mut().zip(&labels).enumerate() {
            let count = |labels: &[String]| labels.iter().filter(|other| *other == label).count();
            let is_twin = member.role == Role::Pinned && count(&labels) > 1;
            member.label = if is_twin {
                format!("{label} #{}", count(&labels[..=index]))
            } else {
                label.clone()
            };
        }
        Ok(true)
    }

    /// Adds the proofs that solving has left out.
    pub fn prove(&mut self) {
        for member in &mut self.members {
            if member.run.prove(
                member.own_problem.as_ref().unwrap_or(&self.problem),
                &member.options,
                &Budget::unlimited(),
            ) {
                member.findings.take();
            }
        }
    }

    /// Keeps back the ends of the live runs that lie beyond `horizon`.
    pub fn withhold_beyond(&mut self, horizon: usize) {
        self.horizon = horizon;
        for member in &mut self.members {
            member.is_withheld = member.role != Role::Pinned && member.run.iterations > horizon;
        }
    }

    /// Whether an exercise still keeps an outcome back.
    pub fn hides_outcome(&self) -> bool {
        self.is_veiled && self.members.iter().any(|member| member.is_withheld)
    }

    /// How many of a run's iterates a chart may be fitted to. In an exercise, its axes must not
    /// foretell the end.
    pub fn foreseeable(&self, member: &Member) -> usize {
        if self.is_veiled && member.is_withheld {
            self.horizon + 1
        } else {
            usize::MAX
        }
    }

    /// The members that are not pinned.
    pub fn live(&self) -> impl Iterator<Item = &Member> + Clone {
        self.members
            .iter()
            .filter(|member| member.role != Role::Pinned)
    }

    /// The ghosts to draw with `host`: those of its merit function, and any that no live run shares
    /// one with.
    pub fn ghosts_of<'a>(&'a self, host: &'a Member) -> impl Iterator<Item = &'a Member> {
        self.members.iter().filter(move |ghost| {
            let shares_merit = |live: &Member| live.options.merit == ghost.options.merit;
            ghost.role == Role::Pinned && (shares_merit(host) || !self.live().any(shares_merit))
        })
    }

    /// The live run of Lemke's method, if it is small enough for tableaux.
    pub fn taught(&self) -> Option<&Member> {
        self.live()
            .find(|member| member.options.method.pivots())
            .filter(|_| {
                self.problem.n() <= LARGEST_TAUGHT && self.problem.function.affine().is_some()
            })
    }

    pub fn only_pivots(&self) -> bool {
        self.live().all(|member| member.options.method.pivots())
    }

    pub fn last_iteration(&self) -> usize {
        self.live()
            .map(|member| member.run.iterations)
            .max()
            .unwrap_or(0)
    }

    pub fn start(&self) -> &[f64] {
        let with_start = self.live().find(|member| !member.options.method.pivots());
        &with_start.unwrap_or(&self.members[0]).trace.snapshots[0].x
    }

    /// What the longest search so far has found.
    pub fn all_solutions(&self) -> Option<&AllSolutions> {
        let problem = &self.problem;
        let is_small =
            problem.n() <= LARGEST_SEARCHED[usize::from(problem.function.affine().is_some())];
        let short = || is_small.then(|| AllSolutions::by_short_search(problem))?;
        self.searches[1]
            .get()
            .unwrap_or_else(|| self.searches[0].get_or_init(short))
            .as_ref()
    }

    /// Makes a long search, unless the short one has settled everything.
    pub fn search_thoroughly(&self) -> Option<&AllSolutions> {
        let is_optimal = |solution: &Solution| {
            solution
                .optimality
                .is_none_or(|optimality| optimality == Optimality::Global)
        };
        let settled = self
            .all_solutions()
            .filter(|all| all.complete && all.solutions.first().is_none_or(is_optimal));
        settled.or_else(|| {
            self.searches[1]
                .get_or_init(|| run::solve_all(&self.problem, &AllOptions::default()).ok())
                .as_ref()
        })
    }

    /// Every solution that is known, in the order of the table of them.
    pub fn marked_points(&self) -> Vec<Mark<'_>> {
        let is_withheld = self.members.iter().any(|member| member.is_withheld);
        if is_withheld && (self.is_veiled || self.known_solutions.is_empty()) {
            return Vec::new();
        }
        let has_searched = self.known_solutions.is_empty() || self.searches[1].get().is_some();
        let found = has_searched
            .then(|| self.all_solutions())
            .flatten()
            .map_or(&[][..], |all| &all.solutions);
        let Some(best) = found.first() else {
            return self
                .fallback_solutions()
                .into_iter()
                .map(|x| Mark { x, is_answer: true })
                .collect();
        };
        let is_answer = |solution: &Solution| match solution.optimality {
            None | Some(Optimality::Global) => true,
            // Unproved, the best one is the answer only if a run has found nothing better either.
            _ => {
                solution.x == best.x
                    && self
                        .members
                        .iter()
                        .any(|member| member.run.assessment.is_answer())
            }
        };
        found
            .iter()
            .take(MOST_MARKS)
            .map(|solution| Mark {
                x: &solution.x,
                is_answer: is_answer(solution),
            })
            .collect()
    }

    pub fn solutions(&self) -> Vec<&[f64]> {
        self.marked_points()
            .into_iter()
            .filter(|mark| mark.is_answer)
            .map(|mark| mark.x)
            .collect()
    }

    /// The catalogue's solutions, or failing those the best one that a run has found.
    fn fallback_solutions(&self) -> Vec<&[f64]> {
        if !self.known_solutions.is_empty() {
            let known: Vec<&[f64]> = self.known_solutions.iter().map(Vec::as_slice).collect();
            return sorted_by(&known, |x| x[0]);
        }
        let is_success = |member: &&Member| {
            member.run.assessment.is_answer() && !member.is_withheld && member.own_problem.is_none()
        };
        let successes = self
            .members
            .iter()
            .filter(is_success)
            .map(|member| &member.run);
        successes
            .min_by(|a, b| a.residual.total_cmp(&b.residual))
            .map(|run| &run.x[..])
            .into_iter()
            .collect()
    }
}

impl Member {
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
        self.valley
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
        self.findings.get_or_init(|| diagnose(problem, self))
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
        self.options.merit.symbol()
    }

    pub fn title(&self) -> String {
        let (method, name) = (self.options.method, self.options.method.profile().names[1]);
        let alpha = self.options.phi().alpha().map_or(String::new(), |alpha| {
            format!(", α = {}", rounded(alpha, 10))
        });
        if method.follows_merit() {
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

    /// The run's symbol, and for a ghost what sets it apart from `main`.
    fn label_beside(&self, main: &Member) -> String {
        let (own, other) = (&self.options, &main.options);
        let name = own.method.profile().names[0];
        if self.role != Role::Pinned {
            return if own.method.follows_merit() && self.role == Role::Main {
                self.symbol().into()
            } else {
                name.into()
            };
        }
        let mut parts = vec![format!(
            "pinned {}",
            if own.method.follows_merit() {
                self.symbol()
            } else {
                name
            }
        )];
        parts.extend(
            own.phi()
                .alpha()
                .map(|alpha| format!("α = {}", number(alpha))),
        );
        let of_phi = own.phi.iter().flat_map(|phi| phi.parameters());
        parts.extend(of_phi.map(|parameter| {
            format!(
                "{} = {}",
                subscripted(&parameter.name),
                number(parameter.value)
            )
        }));
        if own.method != other.method && own.method.follows_merit() {
            parts.push(name.into());
        } else if own.memory != other.memory {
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

/// "(1.333, 0.7778, …)"
pub fn point_in_words(x: &[f64], digits: usize) -> String {
    const SHOWN: usize = 8;
    let mut entries: Vec<String> = x
        .iter()
        .take(SHOWN)
        .map(|&entry| rounded(entry, digits))
        .collect();
    if x.len() > SHOWN {
        entries.truncate(4);
        entries.push("…".into());
    }
    if x.len() == 1 {
        entries.concat()
    } else {
        format!("({})", entries.join(", "))
    }
}
