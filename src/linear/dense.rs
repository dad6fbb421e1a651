//! Dense LU with partial pivoting. Enumeration factors a million tiny matrices, so it must have no overhead.

use crate::vector::{add_scaled, dot};

#[derive(Default)]
pub struct DenseLu {
    /// By rows: the matrix before [`Self::factor`], and both factors after it.
    pub entries: Vec<f64>,
    pivots: Vec<usize>,
}

impl DenseLu {
    /// Factors the n × n matrix in `entries`. False if a pivot is zero.
    pub fn factor(&mut self, n: usize) -> bool {
        self.pivots.clear();
        for k in 0..n {
            let size = |row: usize| self.entries[row * n + k].abs();
            let pivot = (k + 1..n).fold(k, |best, row| if size(row) > size(best) { row } else { best });
            if !size(pivot).is_normal() {
                return false;
            }
            self.pivots.push(pivot);
            let (above, below) = self.entries.split_at_mut((k + 1) * n);
            let row = &mut above[k * n..];
            if pivot != k {
                row.swap_with_slice(&mut below[(pivot - k - 1) * n..][..n]);
            }
            for other in below.chunks_exact_mut(n).filter(|other| other[k] != 0.0) {
                other[k] /= row[k];
                let factor = -other[k];
                add_scaled(&mut other[k + 1..], factor, &row[k + 1..]);
            }
        }
        true
    }

    pub fn solve(&self, b: &mut [f64]) {
        let n = b.len();
        self.pivots.iter().enumerate().for_each(|(k, &pivot)| b.swap(k, pivot));
        for i in 0..n {
            b[i] -= dot(&self.entries[i * n..][..i], b);
        }
        for i in (0..n).rev() {
            b[i] = (b[i] - dot(&self.entries[i * n + i + 1..(i + 1) * n], &b[i + 1..])) / self.entries[i * n + i];
        }
    }
}
