//! Lists every solution of a small problem: the judge covers them with boxes, and refinement finds
//! them there.

use std::sync::Arc;

use foldhash::HashSet;

use super::nearby::{solution_at, solution_near};
use super::remedies::side_run;
use crate::budget::{Budget, Stoppable};
use crate::interval::Interval;
use crate::judge::exhaustive::{self, Cover, Region, SHORT_SEARCH, absorb, anchor, overlap};
use crate::judge::proof::Enclosure;
use crate::judge::{Conditions, Solution, distance};
use crate::problem::Problem;
use crate::vector::sorted_by;

/// Where the search leaves something undecided, the automatic method runs from this many starts,
/// this long each.
const STARTS: usize = 8;
const SIDE_ITERATIONS: usize = 200;
/// Rounding blurs a multiple root over at most this share of each variable's size.
const BLUR: f64 = 0.05;

/// Every solution is one of `solutions`, to rounding, or lies in one of the boxes `undecided`.
#[derive(Default)]
pub struct Listing {
    pub solutions: Vec<Listed>,
    pub undecided: Vec<Region>,
}

#[derive(Clone)]
pub struct Listed {
    pub solution: Solution,
    pub enclosure: Option<Enclosure>,
}

/// The result of a short search, which is made once for a problem if that is small.
pub fn short(problem: &Problem, budget: &Budget) -> Stoppable<Option<Arc<Listing>>> {
    let search = || {
        let listing = Listing::of(problem, &problem.domain(), SHORT_SEARCH, budget);
        budget.check().map(|()| listing)
    };
    exhaustive::is_small(problem)
        .then(|| problem.kept(search))
        .transpose()
}

impl Listing {
    /// The search may take `operations`. Each solution is refined and proved as it is met, so that
    /// little is left to do when the `budget` ends.
    pub fn of(problem: &Problem, within: &[Interval], operations: f64, budget: &Budget) -> Self {
        let (mut found, mut settled) = (Vec::new(), HashSet::default());
        let mut on_isolated = |region: &Region| {
            let key: Vec<u64> = region
                .iter()
                .flat_map(|range| [range.low, range.high])
                .map(f64::to_bits)
                .collect();
            if settled.contains(&key) {
                return is_one_point(problem, region, region);
            }
            let Ok(Some(listed)) = listed_in(problem, region, budget) else {
                return false;
            };
            found.push((region.clone(), listed));
            settled.insert(key)
        };
        let mut cover =
            exhaustive::cover(problem, within, &mut on_isolated, &budget.part(operations));
        let is_sure = |(_, listed): &(Region, Listed)| {
            listed.enclosure.is_some() || problem.function.affine().is_some()
        };
        let (sure, blurred): (Vec<_>, Vec<_>) = distinct(problem, found, &mut cover.undecided)
            .into_iter()
            .partition(is_sure);
        let mut listing = Self {
            solutions: sure.into_iter().map(|entry| entry.1).collect(),
            undecided: Vec::new(),
        };
        // A singular solution or a continuum is never isolated, but can still be shown.
        cover = cover.merged();
        _ = listing.add_samples(problem, &cover, within, budget);
        for (region, listed) in blurred {
            if budget.check().is_ok() && !listing.has(problem, listed.solution.x()) {
                listing.solutions.push(listed);
            } else {
                cover.undecided.push(region);
            }
        }
        Self {
            undecided: cover.merged().undecided,
            ..listing
        }
    }

    pub fn is_complete(&self) -> bool {
        self.undecided.is_empty()
    }

    fn add_samples(
        &mut self,
        problem: &Problem,
        cover: &Cover,
        within: &[Interval],
        budget: &Budget,
    ) -> Stoppable<()> {
        let centres: Vec<Vec<f64>> = cover
            .undecided
            .iter()
            .map(|region| plainest_point(problem, region))
            .collect();
        let starts = if cover.samples.is_empty() {
            &centres
        } else {
            &cover.samples
        };
        starts
            .iter()
            .try_for_each(|start| self.add_near(problem, start, within, budget))
    }

    /// Adds what the automatic method finds from a few starts.
    pub fn add_by_solving(
        &mut self,
        problem: &Problem,
        within: &[Interval],
        budget: &Budget,
    ) -> Stoppable<()> {
        let mut rng = fastrand::Rng::with_seed(12);
        for round in 0..if problem.n() <= exhaustive::LARGEST {
            STARTS
        } else {
            1
        } {
            let drawn = if round == 0 {
                problem.default_start()
            } else {
                problem.random_point(&mut rng, round)
            };
            let start: Vec<f64> = drawn
                .iter()
                .zip(within)
                .map(|(entry, range)| entry.clamp(range.low, range.high))
                .collect();
            if let (x, true) = side_run(problem, &start, SIDE_ITERATIONS, budget)? {
                self.add_near(problem, &x, within, budget)?;
            }
        }
        Ok(())
    }

    /// Adds the solution near `x`, unless it is known or lies outside `within`.
    fn add_near(
        &mut self,
        problem: &Problem,
        x: &[f64],
        within: &[Interval],
        budget: &Budget,
    ) -> Stoppable<()> {
        if let Ok(solution) = solution_near(problem, x, budget)?
            && within
                .iter()
                .zip(solution.x())
                .all(|(range, &entry)| range.contains(entry))
            && !self.has(problem, solution.x())
        {
            self.solutions.push(Listed::of(problem, solution, budget)?);
        }
        Ok(())
    }

    /// Whether the solution `x` is listed, perhaps with other digits: around a multiple root, all
    /// points of a small cloud pass as solved.
    fn has(&self, problem: &Problem, x: &[f64]) -> bool {
        self.solutions
            .iter()
            .map(|listed| listed.solution.x())
            .any(|known| {
                let is_near = (0..x.len())
                    .all(|j| (x[j] - known[j]).abs() <= BLUR * problem.size(j, known[j]));
                let holds_between = || {
                    let middle = x.iter().zip(known).map(|(a, b)| a.midpoint(*b)).collect();
                    Conditions::at(problem, middle).is_some_and(|here| here.hold())
                };
                distance::agree(problem, x, known, distance::SAME) || (is_near && holds_between())
            })
    }
}

impl Listed {
    fn of(problem: &Problem, solution: Solution, budget: &Budget) -> Stoppable<Self> {
        let enclosure = solution.enclose(problem, budget)?;
        Ok(Self {
            solution,
            enclosure,
        })
    }
}

/// In each range: a bound or 0, or else a short number, or else its middle.
fn plainest_point(problem: &Problem, region: &[Interval]) -> Vec<f64> {
    let entry = |(j, &range): (usize, &Interval)| {
        let middle = anchor(range);
        let marks = [
            problem.lower[j],
            problem.upper[j],
            0.0,
            f64::from(middle as f32),
        ];
        let is_inside = |mark: &f64| mark.is_finite() && range.contains(*mark);
        problem.clamp(j, marks.into_iter().find(is_inside).unwrap_or(middle))
    };
    region.iter().enumerate().map(entry).collect()
}

fn listed_in(problem: &Problem, region: &[Interval], budget: &Budget) -> Stoppable<Option<Listed>> {
    let start = plainest_point(problem, region);
    // Refinement gives the best digits, but could slip to a solution next door.
    let is_inside = |solution: &Solution| {
        solution
            .x()
            .iter()
            .zip(region)
            .all(|(&entry, range)| range.meets(Interval::rounded_to(entry)))
    };
    let solution = match solution_near(problem, &start, budget)?
        .ok()
        .filter(is_inside)
    {
        None => solution_at(problem, start, budget)?.ok(),
        refined => refined,
    };
    solution
        .map(|solution| Listed::of(problem, solution, budget))
        .transpose()
}

/// A degenerate solution is found once for each pattern of bounds that it belongs to. Boxes that
/// overlap and may yet hold two are listed once, and added to the `undecided`.
fn distinct(
    problem: &Problem,
    found: Vec<(Region, Listed)>,
    undecided: &mut Vec<Region>,
) -> Vec<(Region, Listed)> {
    // Boxes that overlap do so along any direction, so sorted along one, only neighbours need
    // comparing.
    let weights: Vec<Interval> = (0..problem.n())
        .map(|j| Interval::point((j as f64 + 2.0).ln() / problem.units().variables[j]))
        .collect();
    let shadow = |region: &Region| {
        weights
            .iter()
            .zip(region)
            .fold(Interval::ZERO, |sum, (&weight, &range)| {
                sum + weight * range
            })
    };
    let shadows: Vec<(Interval, &(Region, Listed))> = found
        .iter()
        .map(|entry| (shadow(&entry.0), entry))
        .collect();
    let mut kept: Vec<(Interval, (Region, Listed))> = Vec::new();
    for (shadow, entry) in sorted_by(&shadows, |entry| entry.0.low) {
        let neighbours = kept
            .iter_mut()
            .rev()
            .take_while(|earlier| earlier.0.meets(shadow));
        match neighbours
            .map(|earlier| &mut earlier.1.0)
            .find(|region| overlap(region, &entry.0))
        {
            Some(region) if is_one_point(problem, region, &entry.0) => absorb(region, &entry.0),
            Some(_) => undecided.push(entry.0.clone()),
            None => kept.push((shadow, entry.clone())),
        }
    }
    kept.into_iter().map(|entry| entry.1).collect()
}

/// Whether two boxes that overlap differ only by rounding: they are narrow beside the bounds, and
/// where they differ, the row vanishes in both.
fn is_one_point(problem: &Problem, one: &[Interval], other: &[Interval]) -> bool {
    let is_narrow = |j: usize| {
        let room = problem.range(j).width();
        room == 0.0 || one[j].hull(other[j]).width() <= distance::SAME * room
    };
    let may_vanish = |region: &[Interval]| {
        let f = problem.enclose(region).unwrap_or_default();
        f.iter()
            .enumerate()
            .all(|(j, range)| one[j] == other[j] || !range.excludes_zero())
    };
    (0..problem.n()).all(is_narrow) && (one == other || (may_vanish(one) && may_vanish(other)))
}
