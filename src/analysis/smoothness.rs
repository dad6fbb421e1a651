//! Whether derivatives exist at a point. At a kink, evaluating them gives those of one side.

use crate::interval::Interval;
use crate::problem::Problem;
use crate::problem::expression::Tape;

/// A solved point has seven digits, so a kink within this share of its size may be at the solution.
const AT_KINK: f64 = 1e-7;

/// Whether the formulas of `tape` are sure to be smooth about `x`.
pub fn has_smooth_rows(tape: &Tape, problem: &Problem, x: &[f64]) -> bool {
    let around = |j: usize| match problem.is_inside(j, x[j]) {
        true => Interval::around(x[j], AT_KINK * problem.size(j, x[j])),
        false => Interval::point(x[j]),
    };
    !tape.may_have_kink(&(0..x.len()).map(around).collect::<Vec<_>>())
}

/// The same for F, and for a model's objective, whose jumps leave no trace in F.
pub fn is_smooth(problem: &Problem, x: &[f64]) -> bool {
    let objective = problem.objective.iter().map(|objective| &objective.formula);
    let mut tapes = objective.chain(problem.tape.as_deref());
    tapes.all(|tape| has_smooth_rows(tape, problem, x))
}
