//! Ranks of small matrices.

use super::definiteness::cholesky;
use crate::vector::dot;

/// Above this size no rank or eigenvalue is computed.
pub const LARGEST_DENSE: usize = 100;

/// Whether the `vectors` are linearly dependent, to within `tolerance`. Each must be scaled so that
/// 1 is its natural length.
pub fn are_dependent(vectors: &[Vec<f64>], tolerance: f64) -> bool {
    let shifted = |i: usize, j: usize| {
        dot(&vectors[i], &vectors[j]) - if i == j { tolerance * tolerance } else { 0.0 }
    };
    cholesky(vectors.len(), shifted).is_none()
}
