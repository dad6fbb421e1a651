//! Where linear rows are violated least in the sense of squares, the violations are weights that
//! prove them inconsistent. That point solves a monotone problem in (x, y) that always has a
//! solution: x ⊥ −Mᵀy, and y ⊥ y + F(x).

use std::ops::Range;

use super::scaling::Scaling;
use crate::judge::farkas;
use crate::problem::{Affine, Matrix, Problem};
use crate::vector::largest_magnitude;

/// A violation below this share of the largest is rounding.
const DUST: f64 = 1e-9;

pub struct LeastViolation {
    /// The rows that are asked about and linear. Every other row is 0, which constrains nothing.
    pub rows: Affine,
    pub problem: Problem,
    scaling: Scaling,
}

impl LeastViolation {
    pub fn of(problem: &Problem, rows: Range<usize>) -> Option<Self> {
        let rows = linear_rows(problem, rows);
        let scaling = Scaling::natural(problem).equilibrated(&rows.matrix);
        let problem = least_squares_problem(problem, &rows, &scaling)?;
        Some(Self {
            rows,
            problem,
            scaling,
        })
    }

    /// The original variables at a `point` of its problem.
    pub fn variables(&self, point: &[f64]) -> Vec<f64> {
        self.scaling
            .columns
            .iter()
            .zip(point)
            .map(|(scale, entry)| scale * entry)
            .collect()
    }

    /// The weights of the original rows there.
    pub fn weights(&self, point: &[f64]) -> Vec<f64> {
        let violations = &point[self.scaling.rows.len()..];
        let least = DUST * largest_magnitude(violations);
        let weight = |(violation, scale): (&f64, &f64)| {
            if violation.abs() > least {
                violation * scale
            } else {
                0.0
            }
        };
        violations
            .iter()
            .zip(&self.scaling.rows)
            .map(weight)
            .collect()
    }

    /// Whether `point` solves its problem with nothing violated.
    pub fn vanishes_at(&self, point: &[f64]) -> bool {
        let residual = self.problem.residual(point, &self.problem.evaluate(point));
        let violation = largest_magnitude(&point[self.scaling.rows.len()..]);
        let constants = self.problem.evaluate(&vec![0.0; point.len()]);
        violation.max(residual) <= DUST * largest_magnitude(&constants)
    }
}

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
