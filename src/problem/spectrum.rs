//! Eigenvalues of symmetric matrices, and what they say about monotonicity.

use super::Matrix;
use crate::vector::sorted_by;

/// Above this size only bounds on eigenvalues are computed.
pub const LARGEST_DENSE: usize = 100;

#[derive(Clone)]
pub struct Eigen {
    pub value: f64,
    pub vector: Vec<f64>,
}

/// All eigenpairs of the symmetric part of `entry`, smallest first, by Jacobi's method.
/// (faer's eigensolver would add more to the download than these few small matrices are worth.)
pub fn eigenpairs(n: usize, entry: impl Fn(usize, usize) -> f64) -> Vec<Eigen> {
    let mut a: Vec<Vec<f64>> =
        (0..n).map(|i| (0..n).map(|j| 0.5 * entry(i, j) + 0.5 * entry(j, i)).collect()).collect();
    let mut vectors: Vec<Vec<f64>> = (0..n).map(|i| (0..n).map(|j| f64::from(i == j)).collect()).collect();
    let negligible = 1e-18 * a.iter().flatten().fold(0.0, |largest: f64, entry| largest.max(entry.abs()));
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
    let pairs: Vec<Eigen> =
        vectors.into_iter().enumerate().map(|(i, vector)| Eigen { value: a[i][i], vector }).collect();
    sorted_by(&pairs, |pair| pair.value)
}

/// The smallest eigenvalue of a Jacobian's symmetric part, with rounding noise taken to 0.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Modulus {
    Exactly(f64),
    /// Gershgorin's bound, for a large matrix.
    AtLeast(f64),
    /// The Jacobian is not finite.
    Unknown,
}

impl Modulus {
    pub fn of(jacobian: &Matrix) -> Self {
        let n = jacobian.n();
        if !jacobian.is_finite() {
            return Self::Unknown;
        }
        let noise = 1e-14 * jacobian.largest_entry();
        let denoised = |value: f64| if value.abs() <= noise { 0.0 } else { value };
        if n <= LARGEST_DENSE {
            return Self::Exactly(denoised(eigenpairs(n, |i, j| jacobian.get(i, j))[0].value));
        }
        let halves = jacobian.entries().flat_map(|(i, j, value)| [(i, j, 0.5 * value), (j, i, 0.5 * value)]);
        let symmetric = Matrix::from_entries(n, halves.collect());
        let disc = |i| symmetric.row(i).map(|(j, value)| if i == j { value } else { -value.abs() }).sum::<f64>();
        Self::AtLeast(denoised((0..n).map(disc).fold(f64::INFINITY, f64::min)))
    }

    pub fn is_semidefinite(self) -> bool {
        matches!(self, Self::Exactly(value) | Self::AtLeast(value) if value >= 0.0)
    }

    pub fn is_definite(self) -> bool {
        matches!(self, Self::Exactly(value) | Self::AtLeast(value) if value > 0.0)
    }
}
