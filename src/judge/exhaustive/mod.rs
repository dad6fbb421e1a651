//! Finds every solution of a small problem, and proves that there are no others where it can.
//!
//! A search gives boxes that together hold every solution. Nothing is ever left out but by interval
//! or exact arithmetic.

mod affine;
mod budget;
mod cell;
mod newton;
pub mod optimum;
mod paving;

use std::borrow::Cow;

pub use budget::Budget;
use cell::Cell;
use paving::Paver;

use super::{Conditions, genuine, is_beside, proof, solution_near};
use crate::interval::Interval;
use crate::problem::{Census, Problem};
use crate::vector::sorted_by;

/// A search that nobody asked for is made up to this size.
const LARGEST_UNASKED: usize = 16;
/// Above this size not even an easy problem would finish.
pub const LARGEST: usize = 60;
/// Undecided boxes are merged until there are at most this many.
const MOST_UNDECIDED: usize = 24;

type Region = Vec<Interval>;

#[derive(Default)]
struct Boxes {
    /// Each holds at most one solution.
    isolated: Vec<Region>,
    undecided: Vec<Region>,
    /// Points of the undecided ones that are likely to be solutions.
    samples: Vec<Vec<f64>>,
}

/// The whole of the bounds, as they were written.
pub fn domain(problem: &Problem) -> Region {
    (0..problem.n()).map(|i| problem.written_range(i)).collect()
}

/// Whether a search is worth making unasked.
pub fn is_small(problem: &Problem) -> bool {
    problem.n() <= LARGEST_UNASKED && problem.can_be_enclosed()
}

/// The result of a short search, which is made once for a problem.
pub fn short_census(problem: &Problem) -> Option<Cow<'_, Census>> {
    is_small(problem)
        .then(|| problem.census(|| census(problem, domain(problem), &mut Budget::short())))
}

pub fn census(problem: &Problem, within: Region, budget: &mut Budget) -> Census {
    let Boxes {
        isolated,
        mut undecided,
        samples,
    } = search(problem, within.clone(), budget);
    let mut solutions: Vec<Vec<f64>> = Vec::new();
    let is_proved = |x: &[f64]| {
        Conditions::at(problem, x.to_vec())
            .is_some_and(|here| proof::enclose_solution(&here).is_some())
    };
    for region in distinct(problem, isolated) {
        // Around a multiple root, rounding leaves a cloud of boxes whose points all pass as solved.
        let is_of_cloud = |x: &Vec<f64>| {
            let is_near = |other: &Region| is_beside(problem, &centre(other), x);
            problem.function.affine().is_none()
                && undecided.iter().take(MOST_UNDECIDED).any(is_near)
                && !is_proved(x)
        };
        match solution_in(problem, &region).filter(|x| !is_of_cloud(x)) {
            Some(solution) => solutions.push(solution),
            None => undecided.push(region),
        }
    }
    let mut census = Census {
        solutions,
        undecided: merged(undecided),
    };
    let centres: Vec<Vec<f64>> = census
        .undecided
        .iter()
        .map(|region| centre(region))
        .collect();
    // A singular solution or a continuum is never isolated, but can still be shown.
    for start in if samples.is_empty() { centres } else { samples } {
        solution_near(problem, &start)
            .into_iter()
            .for_each(|solution| admit(problem, &mut census, &within, solution));
    }
    census
}

/// Adds a solution that was found in another way, unless it is known or lies outside `within`.
pub fn admit(problem: &Problem, census: &mut Census, within: &[Interval], solution: Vec<f64>) {
    let is_within = within
        .iter()
        .zip(&solution)
        .all(|(range, &entry)| range.contains(entry));
    // A multiple root is found to few digits, and to other ones from each start.
    if is_within
        && !census
            .solutions
            .iter()
            .any(|known| is_beside(problem, &solution, known))
    {
        census.solutions.push(solution);
    }
}

fn search(problem: &Problem, within: Region, budget: &mut Budget) -> Boxes {
    let found = match &problem.tape {
        _ if within.iter().any(|range| !range.is_defined()) => Some(Boxes::default()),
        _ if problem.n() > LARGEST => None,
        _ if problem.function.affine().is_some() => affine::search(problem, &within, budget),
        Some(tape) => Some(Paver::of(problem, tape).pave(Cell::of_pairs(within.clone()), budget)),
        None => None,
    };
    found.unwrap_or_else(|| Boxes {
        undecided: vec![within],
        ..Boxes::default()
    })
}

/// The middle of a range, or its finite end.
fn anchor(range: Interval) -> f64 {
    if range.is_bounded() {
        range.midpoint()
    } else {
        0f64.clamp(range.low, range.high)
    }
}

fn centre(region: &[Interval]) -> Vec<f64> {
    region.iter().copied().map(anchor).collect()
}

fn solution_in(problem: &Problem, region: &[Interval]) -> Option<Vec<f64>> {
    let place = |(i, range): (usize, &Interval)| {
        let mut marks = [problem.lower[i], problem.upper[i], 0.0].into_iter();
        problem.clamp(
            i,
            marks
                .find(|&mark| mark.is_finite() && range.contains(mark))
                .unwrap_or(anchor(*range)),
        )
    };
    let middle: Vec<f64> = region.iter().enumerate().map(place).collect();
    // A root that is a short number is given as that, and not as its neighbour.
    let short = middle.iter().zip(region).map(|(&entry, range)| {
        Some(f64::from(entry as f32)).filter(|&short| range.contains(short))
    });
    let short = short
        .collect::<Option<Vec<f64>>>()
        .and_then(|short| Conditions::at(problem, short));
    if let Some(here) = short.filter(|here| proof::is_exact(here) && genuine::vet(here).is_ok()) {
        return Some(here.x);
    }
    let refined = solution_near(problem, &middle).ok();
    // Refinement gives the best digits, but could slip to a solution next door.
    let is_inside = |x: &Vec<f64>| {
        x.iter()
            .zip(region)
            .all(|(&entry, range)| range.meets(Interval::rounded_to(entry)))
    };
    refined.filter(is_inside).or_else(|| {
        let here = Conditions::at(problem, middle)?;
        (here.hold() && genuine::vet(&here).is_ok()).then_some(here.x)
    })
}

fn overlap(one: &[Interval], other: &[Interval]) -> bool {
    one.iter().zip(other).all(|(a, b)| a.meets(*b))
}

fn absorb(hull: &mut [Interval], other: &[Interval]) {
    hull.iter_mut()
        .zip(other)
        .for_each(|(range, &other)| *range = range.hull(other));
}

/// A degenerate solution is found once for each pattern of bounds that it belongs to.
fn distinct(problem: &Problem, regions: Vec<Region>) -> Vec<Region> {
    // Boxes that overlap do so along any direction, so sorted along one, only neighbours need
    // comparing.
    let weight = |j: usize| Interval::point((j as f64 + 2.0).ln() / problem.units().variables[j]);
    let shadow = |region: &Region| {
        (0..region.len()).fold(Interval::ZERO, |sum, j| sum + weight(j) * region[j])
    };
    let shadows: Vec<(Interval, Region)> = regions
        .into_iter()
        .map(|region| (shadow(&region), region))
        .collect();
    let mut kept: Vec<(Interval, Region)> = Vec::new();
    for (shadow, region) in sorted_by(&shadows, |entry| entry.0.low) {
        let mut neighbours = kept
            .iter_mut()
            .rev()
            .take_while(|earlier| earlier.0.meets(shadow));
        match neighbours.find(|earlier| overlap(&earlier.1, &region)) {
            Some(earlier) => absorb(&mut earlier.1, &region),
            None => kept.push((shadow, region)),
        }
    }
    kept.into_iter().map(|entry| entry.1).collect()
}

fn merged(regions: Vec<Region>) -> Vec<Region> {
    let mut hulls: Vec<Region> = Vec::new();
    for mut region in regions {
        while let Some(place) = hulls.iter().position(|hull| overlap(hull, &region)) {
            absorb(&mut region, &hulls.swap_remove(place));
        }
        match hulls.get_mut(MOST_UNDECIDED - 1) {
            Some(last) => absorb(last, &region),
            None => hulls.push(region),
        }
    }
    hulls
}
