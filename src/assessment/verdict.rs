//! The verdict on an end point. It comes from the point's distance to a true solution, not from its
//! residual.

use super::optimality;
use crate::judge::{self, Conditions, Refusal};
use crate::methods::{Ending, Method, Options, Stop, side_run};
use crate::problem::{Landing, Problem};

/// Callers rely on a solved point having a residual this small, unless its units are too large for
/// any double to.
const SOLVED_RESIDUAL: f64 = 1e-8;
/// Above this residual in natural units, a point does not share thirteen digits with a solution,
/// and a step or two of refinement may not reach one.
const AFAR: f64 = 1e-9;
/// From close to a solution, these are ample.
const ITERATIONS_FROM_AFAR: usize = 100;
/// The solutions that are remembered from one start to the next.
const MOST_KNOWN: usize = 8;

/// What a run achieved.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Verdict {
    /// The point is a solution, in any units, and lies within the bounds.
    Solved,
    /// The stopping rule was met, and a true solution is close by.
    Approximate,
    /// The gradient test was met away from a solution.
    Stationary,
    /// Proved to have no solution, by a certificate that was checked or by a search of all the
    /// bounds.
    Infeasible,
    /// Anything else.
    Unfinished,
}

impl Verdict {
    /// The verdict's name in the JavaScript interface.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Solved => "solved",
            Self::Approximate => "approximate",
            Self::Stationary => "stationary",
            Self::Infeasible => "infeasible",
            Self::Unfinished => "unfinished",
        }
    }

    /// Whether the end point is a solution, exactly or approximately.
    pub fn is_success(self) -> bool {
        matches!(self, Self::Solved | Self::Approximate)
    }
}

pub struct Judgement {
    pub verdict: Verdict,
    /// The solution that the point leads to, which need not be close.
    pub solution: Result<Vec<f64>, Refusal>,
    /// The better point for which the automatic method's KKT point is denied success.
    pub refuted_by: Option<Landing>,
}

/// Judges the end points of runs on one problem.
pub struct Judge<'a> {
    problem: &'a Problem,
    options: &'a Options,
    known: Vec<Vec<f64>>,
    f: Vec<f64>,
    work: Vec<f64>,
}

impl<'a> Judge<'a> {
    pub fn new(problem: &'a Problem, options: &'a Options) -> Self {
        Self {
            problem,
            options,
            known: Vec::new(),
            f: vec![0.0; problem.n()],
            work: Vec::new(),
        }
    }

    /// The verdict of [`Self::judge`]. Most runs of a batch end beside a solution that an earlier
    /// one has verified.
    pub fn verdict(&mut self, ending: Ending, start: &[f64], x: &[f64]) -> Verdict {
        let problem = self.problem;
        let known = self
            .known
            .iter()
            .find(|solution| judge::is_beside(problem, x, solution));
        if let Some(solution) = known.filter(|_| {
            self.options.method != Method::Auto && !matches!(ending, Ending::Interrupted(_))
        }) {
            problem.function.evaluate(x, &mut self.f, &mut self.work);
            // So small a residual may belong to another solution of a continuum.
            if problem.residual(x, &self.f) > SOLVED_RESIDUAL
                || judge::is_same(problem, x, solution)
            {
                return self.by_distance(ending, start, x, Some(solution));
            }
        }
        let Judgement {
            verdict, solution, ..
        } = self.judge(ending, start, x);
        // Beside a singular solution, what refinement finds depends on where it begins.
        let found = solution
            .ok()
            .filter(|_| self.known.len() < MOST_KNOWN)
            .and_then(|x| Conditions::at(problem, x));
        self.known.extend(
            found
                .filter(|here| here.is_singular_on(&here.free()) == Some(false))
                .map(|here| here.x),
        );
        verdict
    }

    pub fn judge(&mut self, ending: Ending, start: &[f64], x: &[f64]) -> Judgement {
        let problem = self.problem;
        problem.function.evaluate(x, &mut self.f, &mut self.work);
        let solution = match ending {
            Ending::Solved => Ok(x.to_vec()),
            Ending::Infeasible
            | Ending::Unbounded
            | Ending::NoFeasiblePoint
            | Ending::NoKktPoint => Err(Refusal::Far),
            Ending::Interrupted(_) => Err(Refusal::Far),
            Ending::Exhausted => judge::solution_near(problem, x).and(Err(Refusal::Far)),
            _ if judge::is_plainly_far(problem, x, &self.f) => Err(Refusal::Far),
            _ if judge::is_slow_from_afar(problem)
                && problem.residual_in_units(x, &self.f) > AFAR =>
            {
                self.solution_from_afar(ending, x)
            }
            _ => judge::solution_near(problem, x),
        };
        let verdict = self.by_distance(ending, start, x, solution.as_deref().ok());
        let challenged = solution
            .as_ref()
            .ok()
            .filter(|_| verdict.is_success() && self.options.method == Method::Auto);
        let refuted_by =
            challenged.and_then(|solution| optimality::better_than(problem, ending, solution));
        Judgement {
            verdict: if refuted_by.is_some() {
                Verdict::Unfinished
            } else {
                verdict
            },
            solution,
            refuted_by,
        }
    }

    /// The solution that the automatic method reaches from `x`, where the verdict depends on how
    /// far that is.
    fn solution_from_afar(&self, ending: Ending, x: &[f64]) -> Result<Vec<f64>, Refusal> {
        let matters = matches!(ending, Ending::RuleMet | Ending::Flat)
            || self.problem.residual(x, &self.f) <= SOLVED_RESIDUAL;
        match matters
            .then(|| side_run(self.problem, Method::Auto, ITERATIONS_FROM_AFAR, x.to_vec()))
        {
            Some((solution, Ending::Solved)) => Ok(solution),
            _ => Err(Refusal::Far),
        }
    }

    /// `self.f` must hold F at `x`.
    fn by_distance(
        &self,
        ending: Ending,
        start: &[f64],
        x: &[f64],
        solution: Option<&[f64]>,
    ) -> Verdict {
        let is_close = solution.is_some_and(|solution| judge::is_close(x, solution, start));
        match ending {
            _ if solution.is_some_and(|solution| self.is_solved(x, solution)) => Verdict::Solved,
            Ending::Infeasible | Ending::Exhausted => Verdict::Infeasible,
            Ending::RuleMet if is_close => Verdict::Approximate,
            Ending::RuleMet if self.options.rule().stop == Stop::Gradient => Verdict::Stationary,
            Ending::Flat if !is_close => Verdict::Stationary,
            _ => Verdict::Unfinished,
        }
    }

    fn is_solved(&self, x: &[f64], solution: &[f64]) -> bool {
        let problem = self.problem;
        if !judge::is_same(problem, x, solution) {
            return false;
        }
        // The point is returned within its bounds, so that is where it must be good.
        let residual = if problem.contains(x) {
            problem.residual(x, &self.f)
        } else {
            let inside = problem.projected(x);
            problem.residual(&inside, &problem.evaluate(&inside))
        };
        residual <= SOLVED_RESIDUAL
            || (residual.is_finite() && judge::is_identical(problem, x, solution))
    }
}
