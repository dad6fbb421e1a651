//! Looks for weights that prove the linear rows inconsistent. [`farkas`] checks them.
//!
//! Where the rows are violated least in the sense of squares, the violations are the weights. That
//! point solves a monotone problem in (x, y) that always has a solution: x ⊥ −Mᵀy, and y ⊥ y +
//! F(x).

use std::ops::ControlFlow::{self, Break, Continue};
use std::ops::Range;

use super::Method;
use super::monitor::Ending;
use super::scaling::Scaling;
use super::search::Search;
use super::side_run;
use crate::control;
use crate::judge::farkas::{self, Certificate};
use crate::problem::{Affine, Matrix, Problem};
use crate::vector::largest_magnitude;

/// Pivots give exact zeros, and so the tidiest proofs, but are slow above this size.
const LARGEST_FOR_LEMKE: usize = 100;
/// Pivots for a small problem, and further ones per variable.
const PIVOTS: (usize, usize) = (50, 20);
const AUTO_ITERATIONS: usize = 400;
/// Operations for the whole search, a second or two.
const BUDGET: f64 = 3e9;
/// A violation below this share of the largest is rounding.
const DUST: f64 = 1e-9;

/// A proof that there is no solution.
#[derive(Clone, Debug, PartialEq)]
pub struct Infeasibility {
    pub certificate: Certificate,
    /// For a model: whether its constraints can be met, if that is known.
    pub has_feasible_point: Option<bool>,
}

enum LeastViolation {
    Zero,
    Proved(Certificate),
    Undecided,
}

/// Ends the run if a proof is found.
pub fn seek(search: &mut Search) -> ControlFlow<Ending> {
    if search.monitor.is_side_run || control::is_stopped() {
        return Continue(());
    }
    search.monitor.infeasibility = control::within(BUDGET, || find(search.problem));
    if search.monitor.infeasibility.is_some() {
        Break(Ending::Infeasible)
    } else {
        Continue(())
    }
}

fn find(problem: &Problem) -> Option<Infeasibility> {
    let mut has_feasible_point = None;
    if let Some(objective) = &problem.objective {
        match least_violation(problem, objective.constraints(problem)) {
            LeastViolation::Proved(certificate) => {
                return Some(Infeasibility {
                    certificate,
                    has_feasible_point: Some(false),
                });
            }
            // A nonlinear model can have an optimum and yet no KKT point.
            _ if problem.function.affine().is_none() => return None,
            LeastViolation::Zero => has_feasible_point = Some(true),
            LeastViolation::Undecided => {}
        }
    }
    match least_violation(problem, 0..problem.n()) {
        LeastViolation::Proved(certificate) => Some(Infeasibility {
            certificate,
            has_feasible_point,
        }),
        _ => None,
    }
}

fn least_violation(problem: &Problem, rows: Range<usize>) -> LeastViolation {
    let (n, linear) = (problem.n(), linear_rows(problem, rows));
    if linear.matrix.nonzeros() == 0 && largest_magnitude(&linear.offset) == 0.0 {
        return LeastViolation::Zero;
    }
    let scaling = Scaling::natural(problem).equilibrated(&linear.matrix);
    let Some(squares) = least_squares_problem(problem, &linear, &scaling) else {
        return LeastViolation::Undecided;
    };
    let pivoting = (n <= LARGEST_FOR_LEMKE).then_some((Method::Lemke, PIVOTS.0 + PIVOTS.1 * n));
    let mut outcome = LeastViolation::Undecided;
    for (method, iterations) in pivoting
        .into_iter()
        .chain([(Method::Auto, AUTO_ITERATIONS)])
    {
        let (point, _) = side_run(&squares, method, iterations, squares.default_start());
        let (violations, largest) = (&point[n..], largest_magnitude(&point[n..]));
        let weight = |i: usize| {
            if violations[i].abs() > DUST * largest {
                violations[i] * scaling.rows[i]
            } else {
                0.0
            }
        };
        if let Some(certificate) =
            farkas::certify(problem, &linear, &(0..n).map(weight).collect::<Vec<f64>>())
        {
            return LeastViolation::Proved(certificate);
        }
        let residual = squares.residual(&point, &squares.evaluate(&point));
        if largest.max(residual) <= DUST * largest_magnitude(&squares.evaluate(&vec![0.0; 2 * n])) {
            outcome = LeastViolation::Zero;
            break;
        }
    }
    outcome
}

/// Those of `rows` that are linear. Every other row is 0, which constrains nothing.
fn linear_rows(problem: &Problem, rows: Range<usize>) -> Affine {
    let (mut entries, mut offset) = (Vec::new(), vec![0.0; problem.n()]);
    for i in rows {
        if let Some(affine) = problem.function.affine() {
            entries.extend(affine.matrix.row(i).map(|(j, value)| (i, j, value)));
            offset[i] = affine.offset[i];
        } else if let Some(form) = problem.linear_row(i) {
            entries.extend(
                form.coefficients
                    .iter()
                    .map(|&(j, coefficient)| (i, j, coefficient.value)),
            );
            offset[i] = form.constant.value;
        }
    }
    Affine {
        matrix: Matrix::from_entries(problem.n(), entries),
        offset,
    }
}

fn least_squares_problem(problem: &Problem, linear: &Affine, scaling: &Scaling) -> Option<Problem> {
    let n = problem.n();
    let mut entries: Vec<_> = (n..2 * n).map(|i| (i, i, 1.0)).collect();
    for (i, j, value) in linear.matrix.entries() {
        let scaled = scaling.entry(i, j, value);
        entries.extend([(j, n + i, -scaled), (n + i, j, scaled)]);
    }
    let [mut offset, mut lower, mut upper] = std::array::from_fn(|_| vec![0.0; 2 * n]);
    for i in 0..n {
        let weights = farkas::allowed_weights(problem, i);
        offset[n + i] = scaling.rows[i] * linear.offset[i];
        (lower[i], lower[n + i]) = (problem.lower[i] / scaling.columns[i], weights.low);
        (upper[i], upper[n + i]) = (problem.upper[i] / scaling.columns[i], weights.high);
    }
    Problem::affine(Matrix::from_entries(2 * n, entries), offset)
        .ok()?
        .with_bounds(&lower, &upper)
        .ok()
}
