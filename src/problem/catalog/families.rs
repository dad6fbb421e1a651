//! The built-in problems that come in any size.

use crate::error::Result;
use crate::problem::{Matrix, Problem};

fn with_unit_load(matrix: Matrix) -> Result<Problem> {
    let offset = vec![-1.0; matrix.n()];
    Problem::affine(matrix, offset)
}

pub fn tridiagonal(n: usize) -> Result<Problem> {
    let row = |i: usize| (i.saturating_sub(1)..n.min(i + 2)).map(move |j| (j, if i == j { 4.0 } else { -1.0 }));
    with_unit_load(Matrix::from_rows((0..n).map(row)))
}

/// Every xᵢ is positive, so x solves the recurrence 4xᵢ − xᵢ₋₁ − xᵢ₊₁ = 1 with zeros at both ends.
pub fn tridiagonal_solution(n: usize) -> Vec<f64> {
    let decay = |steps: usize| (2.0 - 3f64.sqrt()).powf(steps as f64);
    (1..=n).map(|i| 0.5 * (1.0 - (decay(i) + decay(n + 1 - i)) / (1.0 + decay(n + 1)))).collect()
}

pub fn diagonal(n: usize) -> Result<Problem> {
    with_unit_load(Matrix::from_rows((0..n).map(|i| [(i, (i + 1) as f64 / n as f64)])))
}

pub fn diagonal_solution(n: usize) -> Vec<f64> {
    (1..=n).map(|i| n as f64 / i as f64).collect()
}
