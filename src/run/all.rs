//! Every solution of a small problem.

use crate::assessment::{Optimality, Proof};
use crate::error::{Error, Result};
use crate::interval::Interval;
use crate::judge::exhaustive::{self, Budget, optimum};
use crate::judge::proof::{self, Enclosure};
use crate::judge::{Conditions, ranking, second_order};
use crate::methods::{Ending, Method, model, side_run};
use crate::problem::{Census, Landing, Objective, Problem, Standing};
use crate::vector::sorted_by;
use crate::words::counted;

/// Where the search leaves something undecided, the automatic method runs from this many starts,
/// this long each.
const STARTS: usize = 8;
const ITERATIONS: usize = 200;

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
    /// For a model: whether this KKT point is its optimum.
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
    let within = search_box(problem, options.within.as_ref())?;
    let mut budget = options
        .time_limit
        .and_then(Budget::of_seconds)
        .unwrap_or(Budget::long(problem.n()));
    let mut census = exhaustive::census(problem, within.clone(), &mut budget);
    let was_cut_short = budget.is_spent();
    if options.time_limit.is_none() {
        budget = Budget::long(problem.n());
    }
    // What the search of an affine problem leaves in good time is a continuum, and it has shown the
    // corners of that.
    let has_corners =
        problem.function.affine().is_some() && !census.solutions.is_empty() && !was_cut_short;
    if !census.is_complete() && !has_corners {
        add_by_solving(problem, &mut census, &within, &mut budget);
    }
    Ok(AllSolutions::of(problem, &census, &mut budget))
}

fn search_box(problem: &Problem, within: Option<&Region>) -> Result<Vec<Interval>> {
    let mut region = exhaustive::domain(problem);
    let Some(Region { lower, upper }) = within else {
        return Ok(region);
    };
    let own = problem
        .objective
        .as_ref()
        .map_or(problem.n(), |objective| objective.variables);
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

fn add_by_solving(
    problem: &Problem,
    census: &mut Census,
    within: &[Interval],
    budget: &mut Budget,
) {
    let mut rng = fastrand::Rng::with_seed(12);
    for round in 0..if problem.n() <= exhaustive::LARGEST {
        STARTS
    } else {
        1
    } {
        if round > 0 && budget.is_spent() {
            break;
        }
        let mut start = if round == 0 {
            problem.default_start()
        } else {
            problem.random_point(&mut rng, round)
        };
        start
            .iter_mut()
            .zip(within)
            .for_each(|(entry, range)| *entry = entry.clamp(range.low, range.high));
        if let (solution, Ending::Solved) = side_run(problem, Method::Auto, ITERATIONS, start) {
            exhaustive::admit(problem, census, within, solution);
        }
    }
}

impl AllSolutions {
    /// `budget` is for proving a model's optimum.
    pub(crate) fn of(problem: &Problem, census: &Census, budget: &mut Budget) -> Self {
        let by_entry = |points: Vec<Vec<f64>>, j: usize| sorted_by(&points, |x| x[j]);
        let mut points = (0..problem.n().min(exhaustive::LARGEST))
            .rev()
            .fold(census.solutions.clone(), by_entry);
        if let Some(objective) = &problem.objective {
            // Costs that differ only by rounding keep the order of their points.
            points = sorted_by(&points, |x| f64::from(objective.cost(x) as f32));
        }
        let enclose = |x: &Vec<f64>| proof::enclose_solution(&Conditions::at(problem, x.clone())?);
        let enclosures: Vec<Option<Enclosure>> = points.iter().map(enclose).collect();
        let ranking = problem
            .objective
            .as_deref()
            .zip(points.first().zip(enclosures.first()))
            .map(|(objective, best)| {
                Ranking::of(problem, objective, (best.0, best.1.as_ref()), budget)
            });
        let solution = |(x, enclosure): (Vec<f64>, Option<Enclosure>)| Solution {
            proof: enclosure
                .as_ref()
                .map(|enclosure| Proof::of(problem, enclosure, &x)),
            objective: problem
                .objective
                .as_ref()
                .map(|objective| objective.formula.value(&x)),
            optimality: ranking
                .as_ref()
                .map(|ranking| ranking.optimality(&x, enclosure.as_ref())),
            x,
        };
        let region = |region: &Vec<Interval>| {
            let (lower, upper) = region.iter().map(|range| (range.low, range.high)).unzip();
            Region { lower, upper }
        };
        Self {
            solutions: points.into_iter().zip(enclosures).map(solution).collect(),
            complete: census.is_complete(),
            undecided: census.undecided.iter().map(region).collect(),
        }
    }
}

/// What a model's KKT points are measured against.
struct Ranking<'a> {
    problem: &'a Problem,
    objective: &'a Objective,
    /// The best feasible point known.
    best: Landing,
    /// No feasible point costs less.
    floor: Option<f64>,
}

impl<'a> Ranking<'a> {
    fn of(
        problem: &'a Problem,
        objective: &'a Objective,
        (x, enclosure): (&Vec<f64>, Option<&Enclosure>),
        budget: &mut Budget,
    ) -> Self {
        let mut ranking = Self {
            problem,
            objective,
            best: Landing {
                x: x.clone(),
                standing: Standing::Kkt,
            },
            floor: None,
        };
        if problem.is_convex() || budget.is_spent() {
            return ranking;
        }
        ranking.best = model::challenge(problem, objective, ranking.best);
        if ranking.best.x == *x && problem.n() <= exhaustive::LARGEST {
            let floor =
                enclosure.map(|enclosure| optimum::ties(problem, objective, &enclosure.region).low);
            ranking.floor =
                floor.filter(|&floor| optimum::is_floor(problem, objective, floor, budget));
        }
        ranking
    }

    fn optimality(&self, x: &[f64], enclosure: Option<&Enclosure>) -> Optimality {
        let Self {
            problem, objective, ..
        } = *self;
        let holds = |test: &dyn Fn(&Enclosure) -> bool| enclosure.is_some_and(test);
        let is_lowest = |enclosure: &Enclosure| {
            optimum::ties_with_floor(problem, objective, &enclosure.region, self.floor)
        };
        let own = Landing {
            x: x.to_vec(),
            standing: Standing::Kkt,
        };
        match () {
            _ if problem.is_convex() || holds(&is_lowest) => Optimality::Global,
            _ if holds(&|enclosure| {
                second_order::is_local_optimum(problem, objective, enclosure)
            }) =>
            {
                Optimality::Local
            }
            _ if ranking::beats(problem, objective, &self.best, &own) => Optimality::Refuted,
            _ => Optimality::Unknown,
        }
    }
}
