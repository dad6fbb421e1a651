//! Dense LU with partial pivoting. Enumeration factors a million tiny matrices, so it must have no
//! overhead.

use std::ops::Range;

use wide::f64x4;

use crate::budget::{Budget, Stoppable};
use crate::vector::{add_scaled, dot, long_dot, splat};

/// From this size on, columns are eliminated in panels of this width, so that the matrix passes
/// through the cache less often.
const SMALLEST_BLOCKED: usize = 128;
const PANEL: usize = 48;

#[derive(Default)]
pub struct DenseLu {
    /// By rows: the matrix before [`Self::factor`], and both factors after it.
    pub entries: Vec<f64>,
    pivots: Vec<usize>,
}

impl DenseLu {
    /// Factors the n × n matrix in `entries`. False if a pivot is zero.
    pub fn factor(&mut self, n: usize, budget: &Budget) -> Stoppable<bool> {
        self.pivots.clear();
        if n < SMALLEST_BLOCKED {
            budget.spend((n * n * n / 3) as f64)?;
            return Ok(self.eliminate(n, 0..n));
        }
        for first in (0..n).step_by(PANEL) {
            let panel = first..n.min(first + PANEL);
            budget.spend((PANEL * (n - first)) as f64 * (n - first) as f64)?;
            if !self.eliminate(n, panel.clone()) {
                return Ok(false);
            }
            self.update_beyond(n, panel);
        }
        Ok(true)
    }

    /// Eliminates below the diagonal in the columns of `panel`, and touches no later column but to
    /// swap rows.
    #[inline(always)]
    fn eliminate(&mut self, n: usize, panel: Range<usize>) -> bool {
        for k in panel.clone() {
            let size = |row: usize| self.entries[row * n + k].abs();
            let pivot = (k + 1..n).fold(
                k,
                |best, row| if size(row) > size(best) { row } else { best },
            );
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
                add_scaled(&mut other[k + 1..panel.end], factor, &row[k + 1..panel.end]);
            }
        }
        true
    }

    /// Applies a panel's eliminations to the later columns, in tiles of 4 × 4 whose sums stay in
    /// registers.
    #[inline(never)]
    fn update_beyond(&mut self, n: usize, Range { start, end }: Range<usize>) {
        let tiled_end = end + (n - end) / 4 * 4;
        for i in start + 1..n {
            let (above, row) = self.entries.split_at_mut(i * n);
            let from = if (end..tiled_end).contains(&i) {
                tiled_end
            } else {
                end
            };
            for k in (start..end.min(i)).filter(|_| from < n) {
                let factor = -row[k];
                add_scaled(&mut row[from..n], factor, &above[k * n + from..(k + 1) * n]);
            }
        }
        let four = |entries: &[f64], at: usize| {
            f64x4::new([0, 1, 2, 3].map(|offset| entries[at + offset]))
        };
        let mut packed = Vec::with_capacity(PANEL * (n - end) / 4);
        for j in (end..tiled_end).step_by(4) {
            packed.extend((start..end).map(|k| four(&self.entries, k * n + j)));
        }
        for rows in self.entries[end * n..tiled_end * n].chunks_exact_mut(4 * n) {
            let factors: Vec<[f64; 4]> = (start..end)
                .map(|k| [0, 1, 2, 3].map(|i| rows[i * n + k]))
                .collect();
            if factors.as_flattened().iter().all(|&factor| factor == 0.0) {
                continue;
            }
            for (tile, uppers) in packed.chunks_exact(PANEL).enumerate() {
                for (i, sum) in tile_product(&factors, uppers).into_iter().enumerate() {
                    let entries = &mut rows[i * n + end + 4 * tile..].as_chunks_mut::<4>().0[0];
                    *entries = (f64x4::new(*entries) - sum).to_array();
                }
            }
        }
    }

    /// The inverse, by rows. Zeros in the factors cost nothing.
    pub fn inverse(&self) -> Vec<Vec<f64>> {
        let n = self.pivots.len();
        let mut rows: Vec<Vec<f64>> = (0..n)
            .map(|i| (0..n).map(|j| f64::from(i == j)).collect())
            .collect();
        self.pivots
            .iter()
            .enumerate()
            .for_each(|(k, &pivot)| rows.swap(k, pivot));
        let mut eliminate = |i: usize, known: Range<usize>, divisor: f64| {
            let mut row = std::mem::take(&mut rows[i]);
            for k in known.filter(|k| self.entries[i * n + k] != 0.0) {
                add_scaled(&mut row, -self.entries[i * n + k], &rows[k]);
            }
            row.iter_mut().for_each(|entry| *entry /= divisor);
            rows[i] = row;
        };
        (0..n).for_each(|i| eliminate(i, 0..i, 1.0));
        (0..n)
            .rev()
            .for_each(|i| eliminate(i, i + 1..n, self.entries[i * n + i]));
        rows
    }

    /// The smallest pivot, as a share of the largest.
    pub fn pivot_ratio(&self) -> f64 {
        let n = self.pivots.len();
        let sizes = (0..n).map(|i| self.entries[i * n + i].abs());
        sizes.clone().fold(f64::INFINITY, f64::min) / sizes.fold(0.0, f64::max)
    }

    pub fn solve(&self, b: &mut [f64]) {
        let n = b.len();
        let dot = |u: &[f64], v: &[f64]| {
            if n < SMALLEST_BLOCKED {
                dot(u, v)
            } else {
                long_dot(u, v)
            }
        };
        self.pivots
            .iter()
            .enumerate()
            .for_each(|(k, &pivot)| b.swap(k, pivot));
        for i in 0..n {
            b[i] -= dot(&self.entries[i * n..][..i], b);
        }
        for i in (0..n).rev() {
            b[i] = (b[i] - dot(&self.entries[i * n + i + 1..(i + 1) * n], &b[i + 1..]))
                / self.entries[i * n + i];
        }
    }
}

#[inline(always)]
fn tile_product(factors: &[[f64; 4]], uppers: &[f64x4]) -> [f64x4; 4] {
    let [mut first, mut second, mut third, mut fourth] = [f64x4::ZERO; 4];
    for (factors, &upper) in factors.iter().zip(uppers) {
        first += splat(factors[0]) * upper;
        second += splat(factors[1]) * upper;
        third += splat(factors[2]) * upper;
        fourth += splat(factors[3]) * upper;
    }
    [first, second, third, fourth]
}
