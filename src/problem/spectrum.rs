//! Eigenvalues of small matrices.

use faer::{Mat, Side};

use super::Matrix;
use super::rank::LARGEST_DENSE;
use crate::vector::largest_magnitude;

#[derive(Clone)]
pub struct Eigen {
    pub value: f64,
    pub vector: Vec<f64>,
}

/// All eigenpairs of the symmetric part of `entry`, smallest first. Empty if it is not finite.
pub fn eigenpairs(n: usize, entry: &dyn Fn(usize, usize) -> f64) -> Vec<Eigen> {
    decompose(&Mat::from_fn(n, n, |i, j| {
        entry(i, j).midpoint(entry(j, i))
    }))
}

fn decompose(symmetric: &Mat<f64>) -> Vec<Eigen> {
    if symmetric.nrows() == 0 || !symmetric.is_all_finite() {
        return Vec::new();
    }
    // Squares of the entries must neither overflow nor underflow.
    let scale = symmetric.norm_max().max(f64::MIN_POSITIVE);
    let Ok(found) = (symmetric / scale).self_adjoint_eigen(Side::Lower) else {
        return Vec::new();
    };
    let pair = |k: usize| Eigen {
        value: scale * found.S()[k],
        vector: oriented(found.U().col(k).iter().copied().collect()),
    };
    (0..symmetric.nrows()).map(pair).collect()
}

/// With its first large entry positive, so that an axis along it keeps its direction.
fn oriented(vector: Vec<f64>) -> Vec<f64> {
    let large = 0.5 * largest_magnitude(&vector);
    let first = vector.iter().find(|entry| entry.abs() >= large);
    let sign = first.map_or(1.0, |entry| entry.signum());
    vector.into_iter().map(|entry| sign * entry).collect()
}

/// The smallest eigenvalue of a matrix's symmetric part. For a Jacobian, it is the modulus of
/// monotonicity. `None` if the matrix is too large, or not finite.
#[cfg_attr(not(feature = "web"), allow(dead_code, reason = "the page reads it"))]
pub fn smallest_eigenvalue(matrix: &Matrix) -> Option<f64> {
    let n = matrix.n();
    let pairs = (n <= LARGEST_DENSE).then(|| eigenpairs(n, &|i, j| matrix.get(i, j)))?;
    pairs.first().map(|pair| pair.value)
}

#[cfg(test)]
mod tests {
    use std::f64::consts::PI;

    use super::*;
    use crate::vector::dot;

    #[test]
    fn a_chain_has_its_known_spectrum_in_any_units() {
        for (n, unit) in [(1, 1.0), (7, 1e-200), (7, 1e200), (LARGEST_DENSE, 1.0)] {
            // Its symmetric part has 2 on the diagonal and −1 beside it.
            let entry =
                |i: usize, j: usize| 2.0 * unit * (f64::from(i == j) - f64::from(i + 1 == j));
            let pairs = eigenpairs(n, &entry);
            assert_eq!(pairs.len(), n);
            assert!(pairs[0].vector.iter().all(|&entry| entry > 0.0));
            for (pair, k) in pairs.iter().zip(1..) {
                let angle = f64::from(k) * PI / (n + 1) as f64;
                let wave: Vec<f64> = (1..=n).map(|i| (angle * i as f64).sin()).collect();
                let cosine = dot(&pair.vector, &wave) / dot(&wave, &wave).sqrt();
                assert!((pair.value / unit - 2.0 + 2.0 * angle.cos()).abs() < 1e-13);
                assert!((cosine.abs() - 1.0).abs() < 1e-12);
            }
        }
    }

    #[test]
    fn an_empty_or_undefined_matrix_has_no_spectrum() {
        assert!(eigenpairs(0, &|_, _| 1.0).is_empty());
        for entry in [f64::NAN, f64::INFINITY] {
            assert!((1..4).all(|n| eigenpairs(n, &|_, _| entry).is_empty()));
        }
        assert_eq!(eigenpairs(3, &|_, _| 0.0)[2].value, 0.0);
    }
}
