//! Matrix stretching (Grcar, 1990): a dense row becomes a chain of short ones, joined by new
//! variables.
//!
//! faer takes the structure of LU from AᵀA, which one dense row fills. The stretched system has the
//! same solution in its first n variables, for a right-hand side that is padded with zeros, and is
//! singular only if A is.

use super::matrix::Matrix;

/// A row is dense if it is longer than this, and than this multiple of the average row.
const ALWAYS_SPARSE: usize = 200;
const TIMES_THE_AVERAGE: usize = 10;
/// Each piece has this many entries, and two more for every dense row, since all the chains pass
/// through it.
const PIECE: usize = 8;

/// `None` if no row is dense.
pub fn with_short_rows(matrix: &Matrix) -> Option<Matrix> {
    let (n, (starts, _, _)) = (matrix.n(), matrix.parts());
    let length = |i: usize| starts[i + 1] - starts[i];
    let longest_sparse = ALWAYS_SPARSE.max(TIMES_THE_AVERAGE * matrix.nonzeros().div_ceil(n));
    let piece = PIECE + 2 * (0..n).filter(|&i| length(i) > longest_sparse).count();
    let is_dense = |i: usize| length(i) > longest_sparse.max(4 * piece);
    (0..n).any(is_dense).then_some(())?;

    let (mut stretched, mut links) = (Matrix::empty(), Vec::new());
    for i in 0..n {
        if !is_dense(i) {
            stretched.push_row(matrix.row(i));
            continue;
        }
        let entries: Vec<(usize, f64)> = matrix.row(i).collect();
        let size = entries
            .iter()
            .fold(0.0, |largest: f64, entry| largest.max(entry.1.abs()));
        // Each new variable is the sum of the pieces so far, and the row itself keeps the last
        // piece.
        let mut sum_so_far = None;
        for (index, own) in entries.chunks(piece).enumerate() {
            let mut row: Vec<(usize, f64)> = own.iter().copied().chain(sum_so_far).collect();
            if (index + 1) * piece >= entries.len() {
                stretched.push_row(row);
            } else {
                row.push((n + links.len(), -size));
                sum_so_far = Some((n + links.len(), size));
                links.push(row);
            }
        }
    }
    links.into_iter().for_each(|row| stretched.push_row(row));
    Some(stretched)
}
