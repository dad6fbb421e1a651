//! Runs from many starts: a grid in a plane, or a seeded random sample.

use fastrand::Rng;
use serde::{Deserialize, Serialize};

use super::plane::Plane;
use super::range::Window;
use crate::error::Result;
use crate::problem::Problem;
use crate::run::{Summary, solve_many};
use crate::solver::Options;

/// A start in [0, 20]ⁿ with one decimal, so that it is easy to read.
pub fn tidy_start(n: usize, seed: u64) -> Vec<f64> {
    let mut rng = Rng::with_seed(seed);
    (0..n).map(|_| f64::from(rng.u32(0..=200)) / 10.0).collect()
}

/// Solves from `count` starts, which `write` fills in one at a time, holding only a few of them at once.
fn solve_each(
    problem: &Problem,
    options: &Options,
    count: usize,
    mut write: impl FnMut(usize, &mut [f64]),
) -> Result<Vec<Summary>> {
    let (n, mut summaries) = (problem.n(), Vec::with_capacity(count));
    while summaries.len() < count {
        let mut starts = vec![0.0; n * (count - summaries.len()).min(100_000usize.div_ceil(n))];
        starts.chunks_mut(n).enumerate().for_each(|(index, start)| write(summaries.len() + index, start));
        summaries.extend(solve_many(problem, options, &starts)?);
    }
    Ok(summaries)
}

/// The starts that a basin map covers.
#[derive(Serialize, Deserialize)]
pub struct Sheet {
    plane: Plane,
    window: Window,
    /// The start, moved to the plane's origin so that moving it within the plane leaves the sheet as it is.
    origin: Vec<f64>,
}

impl Sheet {
    pub fn through(start: &[f64], plane: &Plane, window: Window) -> Self {
        let mut origin = start.to_vec();
        plane.place(&mut origin, [0.0, 0.0]);
        Self { plane: plane.clone(), window, origin }
    }

    /// Solves from the centres of the cells in `rows` of a `size` × `size` grid, counted from the top.
    pub fn solve_rows(
        &self,
        problem: &Problem,
        options: &Options,
        size: usize,
        rows: std::ops::Range<usize>,
    ) -> Result<Vec<Summary>> {
        let share = |cell: usize| (cell as f64 + 0.5) / size as f64;
        solve_each(problem, options, size * rows.len(), |index, start| {
            start.copy_from_slice(&self.origin);
            self.plane.place(
                start,
                [self.window[0].at(share(index % size)), self.window[1].at(1.0 - share(rows.start + index / size))],
            );
        })
    }
}

/// `count` starts drawn uniformly from [low, high]ⁿ.
#[derive(Deserialize)]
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
        let draw = |_, start: &mut [f64]| start.fill_with(|| self.low + rng.f64() * (self.high - self.low));
        Ok(solve_each(problem, options, self.count, draw)?
            .iter()
            .filter(|summary| !summary.verdict.is_success())
            .count())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::analysis::range::AxisRange;
    use crate::{Merit, Method, Verdict};

    fn lbfgs(merit: Merit) -> Options {
        Options { method: Method::Lbfgs, merit, ..Options::default() }
    }

    #[test]
    fn on_hs_35_most_random_starts_defeat_m_and_none_defeats_psi() {
        let (problem, experiment) =
            (Problem::builtin("hs35", None).unwrap(), Experiment { low: 0.0, high: 100.0, count: 300, seed: 1 });
        assert_eq!(experiment.failures(&problem, &lbfgs(Merit::FischerBurmeister)), Ok(0));
        assert!((230..280).contains(&experiment.failures(&problem, &lbfgs(Merit::MangasarianSolodov)).unwrap()));
    }

    #[test]
    fn a_dip_with_a_small_residual_counts_as_a_failure() {
        let failures = |low, high| {
            Experiment { low, high, count: 20, seed: 1 }
                .failures(&Problem::builtin("billups", None).unwrap(), &lbfgs(Merit::FischerBurmeister))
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
            .solve_rows(&Problem::builtin("hs35-mini", None).unwrap(), &lbfgs(Merit::MangasarianSolodov), 2, 0..2)
            .unwrap();
        assert_eq!((cells[0].verdict, cells[3].verdict.is_success()), (Verdict::Stationary, true));
    }
}
