//! Runs from many starts, of which only the verdicts are kept.

use super::check::check_start;
use super::form::Form;
use super::single::assess;
use crate::assessment::claim_of;
use crate::budget::{Budget, Stoppable};
use crate::diagnosis::End;
use crate::error::{Error, Result};
use crate::judge::distance::{BESIDE, SAME, agree};
use crate::judge::{Claim, Conditions, SOLVED_RESIDUAL, Solution, Verdict};
use crate::methods::{Ending, Monitor, lbfgs};
use crate::problem::Problem;
use crate::strategy::{self, Conclusion, Method, Options, witnesses};
use crate::words::grouped;

/// The solutions that are remembered from one start to the next.
const MOST_KNOWN: usize = 8;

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
/// Each result is the one that [`solve`](crate::solve) gives for that start.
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
    let (form, settings, budget) = (
        Form::of(problem, options.method),
        &options.settings(),
        &options.budget(),
    );
    let mut known = KnownSolutions {
        problem: &form.as_judged(options.method),
        solutions: Vec::new(),
    };
    let unfinished = Summary {
        verdict: Verdict::Unfinished,
        iterations: 0,
    };
    let mut summaries = vec![unfinished; starts.len() / n];
    let mut finish =
        |index: usize, start: &[f64], x: &[f64], conclusion: &Conclusion, iterations| {
            let problem = known.problem;
            let verdict = match conclusion {
                Conclusion::Stopped(ending) if options.method != Method::Auto => known
                    .verdict(x, *ending, claim_of(*ending, settings, start), budget)
                    .unwrap_or(Verdict::Unfinished),
                _ => {
                    let end = End {
                        problem,
                        settings,
                        conclusion,
                        start,
                        x,
                        iterations,
                        earlier: None,
                        doubt: None,
                        budget,
                    };
                    assess(end, options.method).0.verdict
                }
            };
            summaries[index] = Summary {
                verdict,
                iterations,
            };
            if verdict.is_success() {
                visit(index, &form.own_part(x));
            }
        };
    let mut finish_lane = |index: usize, x: &[f64], ending: Ending, iterations| {
        finish(
            index,
            &starts[index * n..][..n],
            x,
            &ending.into(),
            iterations,
        )
    };
    let may_batch = options.method == Method::Lbfgs && !options.is_watched();
    if may_batch && lbfgs::batch::run(problem, settings, starts, &mut finish_lane) {
        return Ok(summaries);
    }
    for (index, start) in starts
        .chunks(n)
        .enumerate()
        .take_while(|_| budget.check().is_ok())
    {
        let start = form.start(Some(start));
        let (mut x, mut monitor) = (
            start.clone(),
            Monitor::silent(form.problem, settings, budget),
        );
        monitor.is_heard = options.is_watched();
        let conclusion = strategy::run(options, &mut x, &mut monitor);
        finish(index, &start, &x, &conclusion, monitor.iterations());
    }
    Ok(summaries)
}

/// Most runs end beside a solution that an earlier one has had judged, which is their witness too.
struct KnownSolutions<'a> {
    problem: &'a Problem,
    solutions: Vec<Solution>,
}

impl KnownSolutions<'_> {
    fn verdict(
        &mut self,
        x: &[f64],
        ending: Ending,
        claim: Claim,
        budget: &Budget,
    ) -> Stoppable<Verdict> {
        budget.check()?;
        let problem = self.problem;
        if let Some(known) = self
            .solutions
            .iter()
            .find(|known| agree(problem, x, known.x(), BESIDE))
        {
            // So small a residual may belong to another solution of a continuum.
            if agree(problem, x, known.x(), SAME)
                || problem.residual(x, &problem.evaluate(x)) > SOLVED_RESIDUAL
            {
                return Ok(Verdict::by_distance(problem, x, claim, Some(known)));
            }
        }
        let solution = witnesses::solution(problem, x, &ending.into(), claim, budget)?.ok();
        let verdict = Verdict::by_distance(problem, x, claim, solution.as_ref());
        // Beside a singular solution, what refinement finds depends on where it begins.
        let is_regular = |solution: &Solution| {
            let here = Conditions::at(problem, solution.x().to_vec());
            here.is_some_and(|here| here.is_singular_on(&here.free()) == Some(false))
        };
        if self.solutions.len() < MOST_KNOWN {
            self.solutions.extend(solution.filter(is_regular));
        }
        Ok(verdict)
    }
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
