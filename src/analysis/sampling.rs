//! Runs from many starts: a grid in a plane, or a seeded random sample.

use fastrand::Rng;
use serde::{Deserialize, Serialize};

use super::exploration::Exploration;
use super::plane::Plane;
use super::range::Window;
use crate::error::Result;
use crate::judge::Conditions;
use crate::problem::Problem;
use crate::run::{Summary, solve_each};
use crate::strategy::Options;

/// A start in [0, 20]ⁿ with one decimal, so that it is easy to read.
pub fn tidy_start(n: usize, seed: u64) -> Vec<f64> {
    let mut rng = Rng::with_seed(seed);
    (0..n).map(|_| f64::from(rng.u32(0..=200)) / 10.0).collect()
}

/// Up to this many solutions get a colour each.
pub const MOST_TOLD: usize = 6;
/// A run has reached a solution if it is this near, in every entry, beside the entry's size.
/// "Converged" allows half of it.
const REACHED: f64 = 0.1;

/// A run of a basin map.
#[derive(Clone, Copy)]
pub struct Arrival {
    pub summary: Summary,
    /// The place of the solution that it reached, among those that are told apart.
    pub solution: Option<usize>,
}

/// Solves from `count` starts, which `write` fills in one at a time, holding only a few of them at
/// once.
fn arrivals(
    problem: &Problem,
    options: &Options,
    solutions: &[Vec<f64>],
    count: usize,
    mut write: impl FnMut(usize, &mut [f64]),
) -> Result<Vec<Arrival>> {
    let (n, mut arrivals) = (problem.n(), Vec::with_capacity(count));
    let nearest = |end: &[f64]| {
        let distance = |x: &Vec<f64>| {
            (0..n)
                .map(|j| (end[j] - x[j]).abs() / problem.size(j, x[j]))
                .fold(0.0, f64::max)
        };
        let near = solutions
            .iter()
            .map(distance)
            .enumerate()
            .filter(|entry| entry.1 <= REACHED);
        near.min_by(|a, b| a.1.total_cmp(&b.1))
            .map(|entry| entry.0)
            .filter(|&place| place < MOST_TOLD)
    };
    while arrivals.len() < count {
        let mut starts = vec![0.0; n * (count - arrivals.len()).min(100_000usize.div_ceil(n))];
        starts
            .chunks_mut(n)
            .enumerate()
            .for_each(|(index, start)| write(arrivals.len() + index, start));
        let mut reached = vec![None; starts.len() / n];
        let summaries = solve_each(problem, options, &starts, &mut |index, end| {
            reached[index] = nearest(end)
        })?;
        arrivals.extend(
            summaries
                .into_iter()
                .zip(reached)
                .map(|(summary, solution)| Arrival { summary, solution }),
        );
    }
    Ok(arrivals)
}

/// The starts that a basin map covers.
#[derive(Serialize, Deserialize)]
pub struct Sheet {
    plane: Plane,
    window: Window,
    /// The start, moved to the plane's origin so that moving it within the plane leaves the sheet
    /// as it is.
    origin: Vec<f64>,
    /// Empty unless there are several to tell apart.
    solutions: Vec<Vec<f64>>,
}

impl Sheet {
    pub fn through(start: &[f64], plane: &Plane, window: Window) -> Self {
        let mut origin = start.to_vec();
        plane.place(&mut origin, [0.0, 0.0]);
        Self {
            plane: plane.clone(),
            window,
            origin,
            solutions: Vec::new(),
        }
    }

    /// Tells the exploration's solutions apart. Points of a continuum would only seem to have basins of
    /// their own.
    pub fn telling(self, exploration: &Exploration) -> Self {
        let marks = exploration.listed_points();
        let is_isolated = |x: &[f64]| {
            Conditions::at(&exploration.problem, x.to_vec())
                .is_some_and(|here| here.is_singular_on(&here.free()) == Some(false))
        };
        let are_apart = exploration.all_solutions().is_some_and(|all| all.complete)
            || marks.iter().all(|mark| is_isolated(mark.x));
        Self {
            solutions: marks
                .iter()
                .filter(|_| marks.len() > 1 && are_apart)
                .map(|mark| mark.x.to_vec())
                .collect(),
            ..self
        }
    }

    /// Solves from the centres of the cells in `rows` of a `size` × `size` grid, counted from the
    /// top.
    pub fn solve_rows(
        &self,
        problem: &Problem,
        options: &Options,
        size: usize,
        rows: std::ops::Range<usize>,
    ) -> Result<Vec<Arrival>> {
        let share = |cell: usize| (cell as f64 + 0.5) / size as f64;
        arrivals(
            problem,
            options,
            &self.solutions,
            size * rows.len(),
            |index, start| {
                start.copy_from_slice(&self.origin);
                self.plane.place(
                    start,
                    [
                        self.window[0].at(share(index % size)),
                        self.window[1].at(1.0 - share(rows.start + index / size)),
                    ],
                );
            },
        )
    }
}

/// `count` starts drawn uniformly from [low, high]ⁿ.
#[derive(Deserialize, tsify::Tsify)]
pub struct Experiment {
    low: f64,
    high: f64,
    count: usize,
    seed: u32,
}

impl Experiment {
    /// How many of the runs end away from a solution.
    pub fn failures(&self, problem: &Problem, options: &Options) -> Result<usize> {
        let mut rng = Rng::with_seed(self.seed.into());
        let draw = |_, start: &mut [f64]| {
            start.fill_with(|| self.low + rng.f64() * (self.high - self.low))
        };
        Ok(arrivals(problem, options, &[], self.count, draw)?
            .iter()
            .filter(|arrival| !arrival.summary.verdict.is_success())
            .count())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::analysis::range::AxisRange;
    use crate::{Merit, Method, Verdict};

    fn lbfgs(merit: Merit) -> Options {
        Options {
            method: Method::Lbfgs,
            merit,
            ..Options::default()
        }
    }

    #[test]
    fn on_hs_35_most_random_starts_defeat_m_and_none_defeats_psi() {
        let (problem, experiment) = (
            Problem::builtin("hs35", None).unwrap(),
            Experiment {
                low: 0.0,
                high: 100.0,
                count: 300,
                seed: 1,
            },
        );
        assert_eq!(
            experiment.failures(&problem, &lbfgs(Merit::FischerBurmeister)),
            Ok(0)
        );
        assert!(
            (230..280).contains(
                &experiment
                    .failures(&problem, &lbfgs(Merit::MangasarianSolodov))
                    .unwrap()
            )
        );
    }

    #[test]
    fn a_dip_with_a_small_residual_counts_as_a_failure() {
        let failures = |low, high| {
            Experiment {
                low,
                high,
                count: 20,
                seed: 1,
            }
            .failures(
                &Problem::builtin("billups", None).unwrap(),
                &lbfgs(Merit::FischerBurmeister),
            )
        };
        assert_eq!([failures(0.0, 0.1), failures(2.0, 2.1)], [Ok(20), Ok(0)]);
    }

    #[test]
    fn a_sheet_is_counted_from_the_top() {
        let sheet = Sheet::through(
            &[3.0, 5.0],
            &Plane::of_variables([0, 1], 2),
            [AxisRange::new(0.0, 2.0), AxisRange::new(-2.0, 10.0)],
        );
        let cells = sheet
            .solve_rows(
                &Problem::builtin("hs35-mini", None).unwrap(),
                &lbfgs(Merit::MangasarianSolodov),
                2,
                0..2,
            )
            .unwrap();
        assert_eq!(
            (
                cells[0].summary.verdict,
                cells[3].summary.verdict.is_success()
            ),
            (Verdict::Stationary, true)
        );
    }
}
