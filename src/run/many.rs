//! Runs from many starts, of which only the verdicts are kept.

use super::check_start;
use crate::assessment::{Judge, Verdict};
use crate::control;
use crate::error::{Error, Result};
use crate::methods::{self, Method, Monitor, Options, lbfgs};
use crate::problem::Problem;
use crate::words::grouped;

/// The result of one start in [`solve_many`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Summary {
    /// What the run achieved.
    pub verdict: Verdict,
    /// The steps taken.
    pub iterations: usize,
}

/// Solves `problem` from each of `starts`, which lie one after another, and keeps no history.
/// Each result is the one that [`solve`](super::solve) gives for that start.
pub fn solve_many(problem: &Problem, options: &Options, starts: &[f64]) -> Result<Vec<Summary>> {
    solve_each(problem, options, starts, &mut |_, _| {})
}

/// The same, and shows `visit` the index and the end point of each run that succeeds.
pub fn solve_each(
    problem: &Problem,
    options: &Options,
    starts: &[f64],
    visit: &mut dyn FnMut(usize, &[f64]),
) -> Result<Vec<Summary>> {
    options.check(problem)?;
    let n = problem.n();
    check_starts(starts, n)?;
    let _watch = options.watch();
    let judged = super::as_judged(problem, options);
    let mut judge = Judge::new(&judged, options);
    let mut summaries = vec![
        Summary {
            verdict: Verdict::Unfinished,
            iterations: 0
        };
        starts.len() / n
    ];
    let mut finish = |index: usize, end: &[f64], ending, iterations| {
        let verdict = judge.verdict(ending, &starts[index * n..][..n], end);
        let verdict = super::interrupted_judging(verdict).map_or(verdict, |_| Verdict::Unfinished);
        summaries[index] = Summary {
            verdict,
            iterations,
        };
        if verdict.is_success() {
            visit(index, end);
        }
    };
    let may_batch = options.method == Method::Lbfgs && !options.is_watched();
    if !(may_batch && lbfgs::batch::run(problem, options, starts, &mut finish)) {
        for (index, start) in starts
            .chunks(n)
            .enumerate()
            .take_while(|_| !control::is_stopped())
        {
            let (mut x, mut monitor) = (start.to_vec(), Monitor::silent(problem, options));
            monitor.is_heard = options.is_watched();
            let ending = methods::run(problem, options, &mut x, &mut monitor);
            finish(index, &x, ending, monitor.iterations());
        }
    }
    Ok(summaries)
}

fn check_starts(starts: &[f64], n: usize) -> Result<()> {
    if !starts.len().is_multiple_of(n) {
        let (each, all) = (grouped(n), grouped(starts.len()));
        return Err(Error::new(
            "starts",
            format!("starts must hold {each} numbers for each start; it holds {all} in all."),
        ));
    }
    for (index, start) in starts.chunks(n).enumerate() {
        check_start(start, n).map_err(|error| error.within(format_args!("Start {}", index + 1)))?;
    }
    Ok(())
}
