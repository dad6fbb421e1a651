//! The built-in problems that come in any size.

use crate::error::{Error, Result};
use crate::problem::{Matrix, Problem};

fn with_unit_load(matrix: Matrix) -> Result<Problem> {
    let offset = vec![-1.0; matrix.n()];
    Problem::affine(matrix, offset)
}

pub fn tridiagonal_text(n: usize) -> String {
    format!(
        "n = {n}\nx[0] = 0; x[n + 1] = 0\nx[i] >= 0 ⊥ 4x[i] - x[i - 1] - x[i + 1] - 1   for i in 1..n"
    )
}

pub fn tridiagonal(n: usize) -> Result<Problem> {
    let row = |i: usize| {
        (i.saturating_sub(1)..n.min(i + 2)).map(move |j| (j, if i == j { 4.0 } else { -1.0 }))
    };
    with_unit_load(Matrix::from_rows((0..n).map(row)))
}

/// Every xᵢ is positive, so x solves the recurrence 4xᵢ − xᵢ₋₁ − xᵢ₊₁ = 1 with zeros at both ends.
pub fn tridiagonal_solution(n: usize) -> Vec<f64> {
    let decay = |steps: usize| (2.0 - 3f64.sqrt()).powf(steps as f64);
    (1..=n)
        .map(|i| 0.5 * (1.0 - (decay(i) + decay(n + 1 - i)) / (1.0 + decay(n + 1))))
        .collect()
}

pub fn diagonal_text(n: usize) -> String {
    format!("n = {n}\nx[i] >= 0 ⊥ (i/n)*x[i] - 1   for i in 1..n")
}

pub fn diagonal(n: usize) -> Result<Problem> {
    with_unit_load(Matrix::from_rows(
        (0..n).map(|i| [(i, (i + 1) as f64 / n as f64)]),
    ))
}

pub fn diagonal_solution(n: usize) -> Vec<f64> {
    (1..=n).map(|i| n as f64 / i as f64).collect()
}

pub fn murty_text(n: usize) -> String {
    format!("n = {n}\nx[i] >= 0 ⊥ x[i] + 2*sum(x[j] for j in i + 1..n) - 1   for i in 1..n")
}

pub fn murty(n: usize) -> Result<Problem> {
    with_unit_load(Matrix::from_rows(
        (0..n).map(|i| (i..n).map(move |j| (j, if i == j { 1.0 } else { 2.0 }))),
    ))
}

pub fn murty_solution(n: usize) -> Vec<f64> {
    (1..=n).map(|i| f64::from(i == n)).collect()
}

pub fn fathi_text(n: usize) -> String {
    format!(
        "n = {n}\nx[i] >= 0 ⊥ sum((4*min(i, j) - 2)*x[j] for j in 1..n) - x[i] - 1   for i in 1..n"
    )
}

pub fn fathi(n: usize) -> Result<Problem> {
    with_unit_load(Matrix::from_rows((0..n).map(|i| {
        (0..n).map(move |j| (j, (4 * i.min(j) + 1 + usize::from(i != j)) as f64))
    })))
}

pub fn fathi_solution(n: usize) -> Vec<f64> {
    (1..=n).map(|i| f64::from(i == 1)).collect()
}

pub fn obstacle_text(n: usize) -> String {
    format!(
        "m = {}; h = 1/(m + 1)\n\
        s[i, j] = sin(9.2*i*h)*sin(9.3*j*h)   for i in 1..m, j in 1..m\n\
        v[i, j] = 0   for i in {{0, m + 1}}, j in 1..m\n\
        v[i, j] = 0   for i in 1..m, j in {{0, m + 1}}\n\
        s[i, j]^3 <= v[i, j] <= s[i, j]^2 + 0.2 ⊥ \
        4v[i, j] - v[i - 1, j] - v[i + 1, j] - v[i, j - 1] - v[i, j + 1] - h^2   for i in 1..m, j in 1..m",
        n.isqrt()
    )
}

pub fn obstacle(n: usize) -> Result<Problem> {
    let side = n.isqrt();
    if side * side != n {
        let (below, above) = (side * side, (side + 1) * (side + 1));
        return Err(Error::new(
            "n",
            format!(
                "The grid is square, so n must be a square number, such as {below} or {above}."
            ),
        ));
    }
    let width = 1.0 / (side + 1) as f64;
    let stencil = |at: usize| {
        let (i, j) = (at / side, at % side);
        let neighbours = [
            (i > 0, at.wrapping_sub(side)),
            (j > 0, at.wrapping_sub(1)),
            (true, at),
            (j + 1 < side, at + 1),
            (i + 1 < side, at + side),
        ];
        neighbours
            .into_iter()
            .filter(|neighbour| neighbour.0)
            .map(move |(_, other)| (other, if other == at { 4.0 } else { -1.0 }))
    };
    let wave = |at: usize| {
        (9.2 * (at / side + 1) as f64 * width).sin() * (9.3 * (at % side + 1) as f64 * width).sin()
    };
    let (lower, upper): (Vec<f64>, Vec<f64>) =
        (0..n).map(wave).map(|s| (s.powi(3), s * s + 0.2)).unzip();
    let problem = Problem::affine(
        Matrix::from_rows((0..n).map(stencil)),
        vec![-width * width; n],
    )?;
    Problem {
        is_grid: true,
        ..problem
    }
    .with_bounds(&lower, &upper)
}

#[cfg(test)]
mod tests {
    use super::super::{Source, catalog};
    use super::*;

    #[test]
    fn each_family_is_built_as_its_text_says() {
        for builtin in catalog().filter(|builtin| matches!(builtin.source, Source::Family(_))) {
            for n in [1, 4, 25] {
                let built = Problem::builtin(builtin.id, Some(n)).unwrap();
                let read = Problem::from_text(&builtin.text(n)).unwrap();
                let x: Vec<f64> = (0..n).map(|i| (i as f64).cos()).collect();
                let numbers = |problem: &Problem| {
                    [
                        problem.evaluate(&x),
                        problem.lower.clone(),
                        problem.upper.clone(),
                    ]
                };
                let mut pairs = numbers(&built)
                    .concat()
                    .into_iter()
                    .zip(numbers(&read).concat());
                assert!(
                    read.n() == n && pairs.all(|(a, b)| a == b || (a - b).abs() < 1e-11),
                    "{}",
                    builtin.id
                );
            }
        }
    }
}
