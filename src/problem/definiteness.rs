//! Whether a quadratic form is positive. This is the one place where that is decided.
//!
//! Every form is first scaled to a unit diagonal, so no answer depends on the units of the
//! variables.

mod monotonicity;

pub use monotonicity::Monotonicity;

use super::Matrix;
use crate::interval::{Interval, Numeral};
use crate::vector::{dot, sorted_by};

/// A form that is not diagonally dominant is factored as a dense matrix, up to this size.
pub const LARGEST_FACTORED: usize = 1_000;
/// Elimination in fractions is slow, and soon outgrows them.
const LARGEST_EXACT: usize = 120;
/// With a unit diagonal, an eigenvalue of this size per variable is rounding.
const NOISE: f64 = 8.0 * f64::EPSILON;

/// xᵀAx to working precision. For a proof, see [`is_proved_semidefinite`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Definiteness {
    Definite,
    /// It may be definite too. See [`is_proved_singular`].
    Semidefinite,
    Indefinite,
    /// The matrix is too large to be factored, or not finite.
    Unknown,
}

impl Definiteness {
    pub fn of(matrix: &Matrix) -> Self {
        if !matrix.is_finite() {
            return Self::Unknown;
        }
        let symmetric = matrix.symmetric_part();
        let diagonal: Vec<f64> = (0..matrix.n()).map(|i| symmetric.get(i, i)).collect();
        if symmetric.entries().any(|(i, _, _)| diagonal[i] <= 0.0) {
            return Self::Indefinite;
        }
        let curved: Vec<usize> = (0..matrix.n()).filter(|&i| diagonal[i] > 0.0).collect();
        let scaled =
            |i: usize, j: usize, value: f64| value / diagonal[i].sqrt() / diagonal[j].sqrt();
        let noise = NOISE * curved.len() as f64;
        // Gershgorin's discs come first, since they cost next to nothing.
        let radius = |i: usize| {
            symmetric
                .row(i)
                .map(|(j, value)| scaled(i, j, value).abs())
                .sum::<f64>()
                - 1.0
        };
        let entry =
            |i: usize, j: usize| scaled(curved[i], curved[j], symmetric.get(curved[i], curved[j]));
        let exceeds = |least: f64| {
            let shifted = |i: usize, j: usize| entry(i, j) - if i == j { least } else { 0.0 };
            curved.iter().all(|&i| 1.0 - radius(i) > least)
                || (curved.len() <= LARGEST_FACTORED && cholesky(curved.len(), shifted).is_some())
        };
        match () {
            _ if curved.len() == matrix.n() && exceeds(noise) => Self::Definite,
            _ if exceeds(-noise) => match is_irreducibly_dominant(&symmetric) {
                true => Self::Definite,
                false => Self::Semidefinite,
            },
            _ if curved.len() <= LARGEST_FACTORED => Self::Indefinite,
            _ => Self::Unknown,
        }
    }

    pub fn is_nonnegative(self) -> bool {
        matches!(self, Self::Definite | Self::Semidefinite)
    }
}

/// Whether no row's other entries outweigh its diagonal, and a chain of entries leads from each row
/// to one whose diagonal outweighs them. Such a matrix, as a grid's Laplacian, is positive definite
/// (Taussky, 1949).
fn is_irreducibly_dominant(symmetric: &Matrix) -> bool {
    let excess = |i: usize| {
        let signed = |(j, entry): (usize, f64)| if i == j { entry } else { -entry.abs() };
        let terms = symmetric.row(i).map(signed).map(Interval::point);
        terms.fold(Interval::ZERO, |sum, term| sum + term).low
    };
    let mut next = Vec::new();
    for i in 0..symmetric.n() {
        match excess(i) {
            ..0.0 => return false,
            0.0 => {}
            _ => next.push(i),
        }
    }
    let mut is_reached = vec![false; symmetric.n()];
    while let Some(i) = next.pop() {
        if !std::mem::replace(&mut is_reached[i], true) {
            let links = symmetric.row(i).filter(|entry| entry.1 != 0.0);
            next.extend(links.map(|entry| entry.0));
        }
    }
    !is_reached.contains(&false)
}

/// True only if xᵀAx = 0 for some x ≠ 0.
pub fn is_proved_singular(matrix: &Matrix) -> bool {
    let n = matrix.n();
    let entry = |i, j| Numeral::exactly(matrix.get(i, j)) + Numeral::exactly(matrix.get(j, i));
    let dense = || (0..n).map(|i| (0..=i).map(|j| entry(i, j)).collect());
    (0..n).any(|i| matrix.get(i, i) == 0.0)
        || (n <= LARGEST_EXACT && nullity(dense().collect()).is_some_and(|nullity| nullity > 0))
}

/// The rows of L with LLᵀ = A, from the lower triangle of A. `None` if a pivot is not positive.
pub fn cholesky(n: usize, entry: impl Fn(usize, usize) -> f64) -> Option<Vec<Vec<f64>>> {
    let mut rows: Vec<Vec<f64>> = Vec::with_capacity(n);
    for i in 0..n {
        let mut row = Vec::with_capacity(i + 1);
        for (j, above) in rows.iter().enumerate() {
            row.push((entry(i, j) - dot(&row, above)) / above[j]);
        }
        let pivot = entry(i, i) - dot(&row, &row);
        if !(pivot > 0.0 && pivot.is_finite()) {
            return None;
        }
        row.push(pivot.sqrt());
        rows.push(row);
    }
    Some(rows)
}

/// True only if every symmetric matrix within the lower triangle of `matrix` is positive definite.
///
/// If Cholesky's method runs through in floating point on A − cI, where c covers its own rounding,
/// then A is positive definite (Rump, Verification of positive definiteness, BIT 46, 2006). Here c
/// covers the intervals' widths too.
pub fn is_proved_definite(matrix: &[Vec<Interval>]) -> bool {
    let n = matrix.len();
    let scales: Vec<Interval> = (0..n)
        .map(|i| Interval::point(matrix[i][i].low.sqrt().recip()))
        .collect();
    let scaled = |i: usize, j: usize| scales[i] * matrix[i.max(j)][i.min(j)] * scales[j];
    let (mut width, mut trace) = (Interval::ZERO, 0.0);
    for i in 0..n {
        let radii = (0..n)
            .map(|j| scaled(i, j))
            .map(|entry| Interval::point(entry.reach_from(entry.midpoint())));
        width = width.max(radii.fold(Interval::ZERO, |sum, radius| sum + radius));
        trace += scaled(i, i).high;
    }
    // Twice Rump's bound, which also pays for the rounding of the shift itself, and for underflow.
    let shift = width.high + (n + 2) as f64 * f64::EPSILON * trace;
    shift.is_finite()
        && cholesky(n, |i, j| {
            scaled(i, j).midpoint() - if i == j { shift } else { 0.0 }
        })
        .is_some()
}

/// True only if Σ weight·xᵢ·xⱼ, over the `terms` (i, j, weight), is never negative.
pub fn is_proved_semidefinite(terms: &[(usize, usize, Numeral)]) -> bool {
    let n = terms
        .iter()
        .map(|&(i, j, _)| i.max(j) + 1)
        .max()
        .unwrap_or(0);
    let both_ways: Vec<_> = terms
        .iter()
        .flat_map(|&(i, j, weight)| [(i, j, weight), (j, i, weight)])
        .collect();
    let mut rows: Vec<Vec<(usize, Numeral)>> = vec![Vec::new(); n];
    for (i, j, weight) in sorted_by(&both_ways, |term| term.1 as f64) {
        match rows[i].last_mut() {
            Some(last) if last.0 == j => last.1 = last.1 + weight,
            _ => rows[i].push((j, weight)),
        }
    }
    rows.iter_mut()
        .for_each(|row| row.retain(|entry| !entry.1.is_exactly(0.0)));

    // Variables that share no term form blocks of their own.
    let mut places = vec![None; n];
    (0..n).all(|first| {
        let (mut block, mut next) = (Vec::new(), vec![first]);
        while let Some(i) = next.pop() {
            if places[i].is_none() {
                places[i] = Some(block.len());
                block.push(i);
                next.extend(rows[i].iter().map(|entry| entry.0));
            }
        }
        if block.iter().all(|&i| is_dominant(i, &rows[i])) {
            return true;
        }
        if block.len() > LARGEST_FACTORED {
            return false;
        }
        let mut dense = vec![vec![Numeral::ZERO; block.len()]; block.len()];
        for (row, &i) in dense.iter_mut().zip(&block) {
            rows[i]
                .iter()
                .for_each(|&(j, weight)| row[places[j].unwrap_or(0)] = weight);
        }
        let enclosed: Vec<Vec<Interval>> = dense
            .iter()
            .map(|row| row.iter().map(|entry| entry.enclosure()).collect())
            .collect();
        is_proved_definite(&enclosed) || (block.len() <= LARGEST_EXACT && nullity(dense).is_some())
    })
}

fn is_dominant(i: usize, row: &[(usize, Numeral)]) -> bool {
    let mut excess = Numeral::ZERO;
    for &(j, entry) in row {
        excess = match entry.enclosure() {
            range if i == j || range.high <= 0.0 => excess + entry,
            range if range.low >= 0.0 => excess - entry,
            _ => return false,
        };
    }
    excess.enclosure().low >= 0.0
}

/// Symmetric elimination, which is exact while the fractions fit and so can prove a singular form
/// semidefinite. It counts the rows that vanish, and is `None` if a pivot may be negative.
fn nullity(mut matrix: Vec<Vec<Numeral>>) -> Option<usize> {
    let mut nullity = 0;
    while let Some(mut row) = matrix.pop() {
        row.truncate(matrix.len() + 1);
        if row.iter().all(|entry| entry.is_exactly(0.0)) {
            nullity += 1;
            continue;
        }
        let pivot = row[matrix.len()];
        if !(pivot.enclosure().excludes_zero() && pivot.enclosure().low > 0.0) {
            return None;
        }
        for (i, other) in matrix
            .iter_mut()
            .enumerate()
            .filter(|&(i, _)| !row[i].is_exactly(0.0))
        {
            let factor = row[i] / pivot;
            (0..=i).for_each(|j| other[j] = other[j] - factor * row[j]);
        }
    }
    Some(nullity)
}
