//! Eigenvalues and ranks of small matrices.

use super::Matrix;
use super::definiteness::cholesky;
use crate::vector::{dot, sorted_by};

/// Above this size no eigenvalue is computed.
pub const LARGEST_DENSE: usize = 100;

#[derive(Clone)]
pub struct Eigen {
    pub value: f64,
    pub vector: Vec<f64>,
}

/// All eigenpairs of the symmetric part of `entry`, smallest first, by Jacobi's method.
/// (faer's eigensolver would add more to the download than these few small matrices are worth.)
pub fn eigenpairs(n: usize, entry: impl Fn(usize, usize) -> f64) -> Vec<Eigen> {
    let mut a: Vec<Vec<f64>> = (0..n)
        .map(|i| {
            (0..n)
                .map(|j| 0.5 * entry(i, j) + 0.5 * entry(j, i))
                .collect()
        })
        .collect();
    let mut vectors: Vec<Vec<f64>> = (0..n)
        .map(|i| (0..n).map(|j| f64::from(i == j)).collect())
        .collect();
    let negligible = 1e-18
        * a.iter()
            .flatten()
            .fold(0.0, |largest: f64, entry| largest.max(entry.abs()));
    for _sweep in 0..40 {
        let mut rotated = false;
        for (p, q) in (0..n).flat_map(|q| (0..q).map(move |p| (p, q))) {
            if a[p][q].abs() <= negligible {
                continue;
            }
            rotated = true;
            let ratio = (a[q][q] - a[p][p]) / (2.0 * a[p][q]);
            let tangent = ratio.signum() / (ratio.abs() + ratio.hypot(1.0));
            let cosine = 1.0 / tangent.hypot(1.0);
            let rotate = |u: f64, v: f64| (cosine * (u - tangent * v), cosine * (tangent * u + v));
            for row in &mut a {
                (row[p], row[q]) = rotate(row[p], row[q]);
            }
            for k in 0..n {
                (a[p][k], a[q][k]) = rotate(a[p][k], a[q][k]);
                (vectors[p][k], vectors[q][k]) = rotate(vectors[p][k], vectors[q][k]);
            }
            (a[p][q], a[q][p]) = (0.0, 0.0);
        }
        if !rotated {
            break;
        }
    }
    let pairs: Vec<Eigen> = vectors
        .into_iter()
        .enumerate()
        .map(|(i, vector)| Eigen {
            value: a[i][i],
            vector,
        })
        .collect();
    sorted_by(&pairs, |pair| pair.value)
}

/// The smallest eigenvalue of a matrix's symmetric part. For a Jacobian, it is the modulus of
/// monotonicity. `None` if the matrix is too large, or not finite.
pub fn smallest_eigenvalue(matrix: &Matrix) -> Option<f64> {
    let n = matrix.n();
    (n <= LARGEST_DENSE && matrix.is_finite())
        .then(|| eigenpairs(n, |i, j| matrix.get(i, j))[0].value)
}

/// Whether the `vectors` are linearly dependent, to within `tolerance`. Each must be scaled so that
/// 1 is its natural length.
pub fn are_dependent(vectors: &[Vec<f64>], tolerance: f64) -> bool {
    let shifted = |i: usize, j: usize| {
        dot(&vectors[i], &vectors[j]) - if i == j { tolerance * tolerance } else { 0.0 }
    };
    cholesky(vectors.len(), shifted).is_none()
}
