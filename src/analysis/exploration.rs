//! A problem and the runs on it that are shown together.

use std::cell::OnceCell;

use super::member::{Member, Request, Role};
use crate::budget::OnProgress;
use crate::error::Result;
use crate::judge::Optimality;
use crate::merit::Merit;
use crate::methods::interior;
use crate::methods::lemke::{LARGEST_TAUGHT, StandardForm};
use crate::problem::Problem;
use crate::run::{self, AllOptions, AllSolutions, Solution};
use crate::vector::sorted_by;

pub struct Exploration {
    pub problem: Problem,
    /// The catalogue's solutions.
    pub known_solutions: Vec<Vec<f64>>,
    pub members: Vec<Member>,
    /// Whether the solutions that only a search would find are kept back.
    pub is_asking: bool,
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
/// As a share of each entry's size. The paper's stopping rules end a run this far from a solution.
const SAME_POINT: f64 = 0.02;

impl Exploration {
    pub fn new(problem: Problem, known_solutions: Vec<Vec<f64>>) -> Self {
        Self {
            problem,
            known_solutions,
            members: Vec::new(),
            is_asking: false,
            searches: Default::default(),
            central_path: OnceCell::new(),
        }
    }

    #[cfg(test)]
    pub fn of_one_run(problem: Problem, options: crate::strategy::Options) -> Self {
        let request = Request {
            options,
            role: Role::Main,
            ..Default::default()
        };
        let mut exploration = Self::new(problem, Vec::new());
        exploration.update(vec![request], &|_| None).unwrap();
        exploration.prove();
        exploration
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
        self.unveil();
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
        let is_same = |(member, request): (&Member, &Request)| {
            member.serves(request) && member.role == request.role
        };
        if self.members.len() == requests.len() && self.members.iter().zip(&requests).all(is_same) {
            return Ok(false);
        }
        requests
            .iter()
            .try_for_each(|request| request.options.check(&self.problem))?;
        let mut earlier = std::mem::take(&mut self.members);
        earlier.retain(|member| requests.iter().any(|request| member.serves(request)));
        let has_rival = requests.iter().any(|request| request.role == Role::Beside);
        for (index, request) in requests.into_iter().enumerate() {
            let role = request.role;
            let found = earlier.iter().position(|member| member.serves(&request));
            let mut member = match found {
                Some(found) => earlier.swap_remove(found),
                None => Member::solve(&self.problem, request, listener(index))?,
            };
            (member.role, member.has_rival) = (role, has_rival);
            self.members.push(member);
        }
        let labels: Vec<String> = self
            .members
            .iter()
            .map(|member| member.label_among(&self.members))
            .collect();
        for (index, (member, label)) in self.members.iter_mut().zip(&labels).enumerate() {
            let count = |labels: &[String]| labels.iter().filter(|other| *other == label).count();
            member.label = if count(&labels) > 1 {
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
            member.prove(&self.problem);
        }
    }

    /// Keeps back the ends of the live runs that lie beyond `horizon`, as a replay does.
    pub fn withhold_beyond(&mut self, horizon: usize) {
        for member in &mut self.members {
            let is_ahead = member.role != Role::Pinned && member.run.iterations > horizon;
            member.is_withheld = is_ahead || member.is_cut();
        }
    }

    /// The one rule of an exercise: the exploration holds only what was known at iteration `horizon`.
    /// Every run is cut there, pinned ones too, and no solution is listed. So no view can tell more,
    /// unless it searches for itself.
    pub fn veil_beyond(&mut self, horizon: usize) {
        let cut = |member: Member| member.uncut().cut_at(horizon, &self.problem);
        let members = std::mem::take(&mut self.members);
        self.members = members.into_iter().map(cut).collect();
    }

    pub fn unveil(&mut self) {
        let members = std::mem::take(&mut self.members);
        self.members = members.into_iter().map(Member::uncut).collect();
    }

    pub fn is_veiled(&self) -> bool {
        self.members.iter().any(Member::is_cut)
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

    /// Whether a live run goes down the objective, whose values may have any sign.
    pub fn follows_objective(&self) -> bool {
        self.live()
            .any(|member| member.options.merit == Merit::Objective)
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

    /// The listed points, and after them any other answer that a run has reached.
    pub fn marked_points(&self) -> Vec<Mark<'_>> {
        let mut marks = self.listed_points();
        let has_answer = |member: &&Member| {
            member.run.assessment.is_answer() && !member.is_withheld && member.own_problem.is_none()
        };
        for x in self
            .members
            .iter()
            .filter(has_answer)
            .map(|member| &member.run.x)
        {
            let is_same = |mark: &Mark| {
                let size = |i: usize| self.problem.size(i, x[i]);
                (0..x.len()).all(|i| (mark.x[i] - x[i]).abs() <= SAME_POINT * size(i))
            };
            if !marks.iter().any(is_same) {
                marks.push(Mark { x, is_answer: true });
            }
        }
        marks
    }

    /// The points of a search or of the catalogue, in the order of the table of them.
    pub fn listed_points(&self) -> Vec<Mark<'_>> {
        let is_withheld = self.members.iter().any(|member| member.is_withheld);
        let needs_search = self.known_solutions.is_empty();
        if self.is_veiled() || (needs_search && (is_withheld || self.is_asking)) {
            return Vec::new();
        }
        let has_searched = needs_search || self.searches[1].get().is_some();
        let found = has_searched
            .then(|| self.all_solutions())
            .flatten()
            .map_or(&[][..], |all| &all.solutions);
        let Some(best) = found.first() else {
            let known: Vec<&[f64]> = self.known_solutions.iter().map(Vec::as_slice).collect();
            let mark = |x| Mark { x, is_answer: true };
            return sorted_by(&known, |x| x[0]).into_iter().map(mark).collect();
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
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::problem::catalog;
    use crate::strategy::Options;

    #[test]
    fn the_solution_that_a_run_reaches_is_marked_once() {
        for builtin in catalog::catalog() {
            let problem = Problem::builtin(builtin.id, None).unwrap();
            let known = builtin.solutions(problem.n());
            let mut exploration = Exploration::of_one_run(problem, Options::default());
            exploration.known_solutions = known;
            let run = &exploration.members[0].run;
            // Within a pixel, on a map that reaches from 0 to the largest entry.
            let pixel = 1e-3 * crate::vector::largest_magnitude(&run.x);
            let is_at_end = |x: &&[f64]| x.iter().zip(&run.x).all(|(a, b)| (a - b).abs() <= pixel);
            let marks = exploration
                .solutions()
                .into_iter()
                .filter(is_at_end)
                .count();
            assert_eq!(
                marks,
                usize::from(run.assessment.is_answer()),
                "{}",
                builtin.id
            );
        }
    }
}
