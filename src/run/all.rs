//! Every solution of a small problem.

use super::form::Form;
use crate::assessment::Proof;
use crate::budget::{Budget, Stoppable};
use crate::error::{Error, Result};
use crate::interval::Interval;
use crate::judge::distance::{SAME, agree};
use crate::judge::exhaustive;
use crate::judge::ranking::{Candidate, beats};
use crate::judge::{Floor, Optimality};
use crate::problem::{Objective, Problem};
use crate::strategy::listing::{Listed, Listing};
use crate::strategy::{Method, multistart, replies};
use crate::vector::sorted_by;
use crate::words::counted;

/// Operations that may follow the time limit, a few milliseconds.
const GRACE: f64 = 3e6;

/// A box of points. An infinite entry means no limit.
#[derive(Clone, Debug, PartialEq)]
pub struct Region {
    /// The least value of each variable.
    pub lower: Vec<f64>,
    /// The greatest.
    pub upper: Vec<f64>,
}

/// The settings of [`solve_all`]. Start from [`AllOptions::default`].
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct AllOptions {
    /// Where to look; by default within the problem's bounds. For a model, the multipliers may be
    /// left out.
    pub within: Option<Region>,
    /// In seconds. By default the search ends after a fixed amount of work, which takes at most a
    /// few.
    pub time_limit: Option<f64>,
}

/// One of [`AllSolutions`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Solution {
    /// A point that passes as solved.
    pub x: Vec<f64>,
    /// Present where a true solution is proved to lie nearby.
    pub proof: Option<Proof>,
    /// For a model: its objective there.
    pub objective: Option<f64>,
    /// For a model: whether this KKT point is its optimum. For a game: whether it is that of every
    /// player.
    pub optimality: Option<Optimality>,
}

/// The result of [`solve_all`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct AllSolutions {
    /// Each once. A model's best comes first.
    pub solutions: Vec<Solution>,
    /// Whether it is proved that there are no others.
    pub complete: bool,
    /// Any others lie in these.
    pub undecided: Vec<Region>,
}

/// Lists the solutions of a small problem, and proves that there are no others where it can.
///
/// ```
/// use ncp_explorer::{AllOptions, Problem, solve_all};
///
/// let all = solve_all(&Problem::from_text("F1 = (x1 - 1)*(x1 - 3)")?, &AllOptions::default())?;
/// let roots: Vec<f64> = all.solutions.iter().map(|solution| solution.x[0]).collect();
/// assert_eq!((roots, all.complete), (vec![0.0, 1.0, 3.0], true));
/// # Ok::<(), ncp_explorer::Error>(())
/// ```
pub fn solve_all(problem: &Problem, options: &AllOptions) -> Result<AllSolutions> {
    if options
        .time_limit
        .is_some_and(|seconds| seconds.is_nan() || seconds < 0.0)
    {
        return Err(Error::new(
            "timeLimit",
            "The time limit (timeLimit) must be a number of seconds, 0 or more.",
        ));
    }
    let (form, budget) = (
        Form::of(problem, Method::default()),
        Budget::new(options.time_limit, None),
    );
    let mut within = search_box(problem, options.within.as_ref())?;
    if let Some(epigraph) = form.epigraph {
        within = epigraph.with_own_part(form.problem.domain(), &within);
    }
    let has_deadline = options.time_limit.is_some() && crate::clock::seconds().is_some();
    let operations = if has_deadline {
        f64::INFINITY
    } else {
        exhaustive::long_search(form.problem.n())
    };
    let mut listing = Listing::of(form.problem, &within, operations, &budget);
    // What the search of an affine problem leaves in good time is a continuum, and it has shown the
    // corners of that.
    let has_corners = form.problem.function.affine().is_some()
        && !listing.solutions.is_empty()
        && budget.spent() < operations;
    if !listing.is_complete() && !has_corners {
        // Even with no time left, a solution that is found at once is worth showing.
        let unlimited = Budget::unlimited();
        let grace = unlimited.part(GRACE);
        _ = listing.add_by_solving(
            form.problem,
            &within,
            if budget.check().is_ok() {
                &budget
            } else {
                &grace
            },
        );
    }
    Ok(AllSolutions::of(problem, &listing, operations, &budget))
}

/// `None` unless `problem` is a game.
fn as_equilibrium(problem: &Problem, listed: &Listed, budget: &Budget) -> Option<Optimality> {
    let found = problem
        .is_game()
        .then(|| replies::at(problem, listed.solution.x(), budget))?;
    found.map_or(Some(Optimality::Unknown), |found| {
        replies::optimality(&found)
    })
}

fn search_box(problem: &Problem, within: Option<&Region>) -> Result<Vec<Interval>> {
    let mut region = problem.domain();
    let Some(Region { lower, upper }) = within else {
        return Ok(region);
    };
    let own = problem.own_variables();
    for (side, ends) in [("lower", lower), ("upper", upper)] {
        if ends.len() != problem.n() && ends.len() != own {
            let (needed, found) = (counted(problem.n(), "number"), ends.len());
            return Err(Error::new(
                "within",
                format!("within.{side} needs {needed}, one for each variable; it has {found}."),
            ));
        }
    }
    for (i, range) in region.iter_mut().enumerate() {
        let (low, high) = (
            *lower.get(i).unwrap_or(&f64::NEG_INFINITY),
            *upper.get(i).unwrap_or(&f64::INFINITY),
        );
        crate::problem::check_bounds(|| problem.name(i), low, high)
            .map_err(|message| Error::new("within", message))?;
        *range = range.intersection(Interval::new(low, high));
    }
    Ok(region)
}

impl AllSolutions {
    /// What a short search finds, if the problem is small.
    #[cfg(feature = "web")]
    pub(crate) fn by_short_search(problem: &Problem) -> Option<Self> {
        let (form, budget) = (Form::of(problem, Method::default()), Budget::unlimited());
        let listing = crate::strategy::listing::short(form.problem, &budget).ok()??;
        Some(Self::of(
            problem,
            &listing,
            exhaustive::SHORT_SEARCH,
            &budget,
        ))
    }

    /// Proving a model's optimum may take `operations`.
    fn of(written: &Problem, listing: &Listing, operations: f64, budget: &Budget) -> Self {
        let form = Form::of(written, Method::default());
        let (problem, objective) = (form.problem, form.problem.objective.as_deref());
        let listed = in_order(problem, &listing.solutions);
        let ranking = objective
            .zip(listed.first())
            .map(|(objective, best)| Ranking::of(problem, objective, best, operations, budget));
        let mut solutions: Vec<Solution> = Vec::new();
        for one in listed {
            let x = form.own_part(one.solution.x());
            // Solutions of an epigraph form may differ in their helpers alone.
            if form.epigraph.is_some()
                && solutions
                    .iter()
                    .any(|known| agree(written, &x, &known.x, SAME))
            {
                continue;
            }
            solutions.push(Solution {
                proof: one
                    .enclosure
                    .as_ref()
                    .map(|enclosure| Proof::of(problem, enclosure, one.solution.x())),
                objective: written
                    .objective
                    .as_ref()
                    .map(|objective| objective.value(&x)),
                optimality: ranking
                    .as_ref()
                    .map(|ranking| ranking.optimality(one, budget))
                    .or_else(|| as_equilibrium(problem, one, budget)),
                x,
            });
        }
        let region = |region: &Vec<Interval>| {
            let (lower, upper) = form
                .own_part(region)
                .iter()
                .map(|range| (range.low, range.high))
                .unzip();
            Region { lower, upper }
        };
        Self {
            solutions,
            complete: listing.is_complete(),
            undecided: listing.undecided.iter().map(region).collect(),
        }
    }
}

/// By cost, and then by their entries.
fn in_order<'a>(problem: &Problem, solutions: &'a [Listed]) -> Vec<&'a Listed> {
    let mut listed: Vec<&Listed> = solutions.iter().collect();
    for j in (0..problem.n()).rev() {
        listed = sorted_by(&listed, |one| one.solution.x()[j] + 0.0);
    }
    match &problem.objective {
        // Costs that differ only by rounding keep the order of their points.
        Some(objective) => sorted_by(&listed, |one| {
            f64::from(objective.cost(one.solution.x()) as f32)
        }),
        None => listed,
    }
}

/// What a model's KKT points are measured against.
struct Ranking<'a> {
    problem: &'a Problem,
    objective: &'a Objective,
    /// The best feasible point known.
    best: Candidate,
    floor: Option<Floor>,
}

impl<'a> Ranking<'a> {
    fn of(
        problem: &'a Problem,
        objective: &'a Objective,
        first: &Listed,
        operations: f64,
        budget: &Budget,
    ) -> Self {
        let mut ranking = Self {
            problem,
            objective,
            best: Candidate::kkt(first.solution.clone()),
            floor: None,
        };
        if !problem.is_convex() {
            _ = ranking.challenge(first, operations, budget);
        }
        ranking
    }

    fn challenge(&mut self, first: &Listed, operations: f64, budget: &Budget) -> Stoppable<()> {
        let (problem, objective) = (self.problem, self.objective);
        self.best = multistart::challenge(problem, objective, self.best.clone(), budget)?;
        let is_open = self.best.x == first.solution.x() && problem.n() <= exhaustive::LARGEST;
        if let Some(enclosure) = first.enclosure.as_ref().filter(|_| is_open) {
            self.floor = Floor::beneath(problem, objective, enclosure, &budget.part(operations))?;
        }
        Ok(())
    }

    fn optimality(&self, listed: &Listed, budget: &Budget) -> Optimality {
        let (problem, objective) = (self.problem, self.objective);
        let is_beaten = !problem.is_convex()
            && beats(
                problem,
                objective,
                &self.best,
                &Candidate::kkt(listed.solution.clone()),
            );
        let optimality = Optimality::without_proof(problem, is_beaten);
        match &listed.enclosure {
            Some(enclosure) if budget.spend(problem.jacobian_cost()).is_ok() => {
                optimality.with_proof(problem, objective, enclosure, self.floor)
            }
            _ => optimality,
        }
    }
}
