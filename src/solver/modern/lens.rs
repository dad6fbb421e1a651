//! The problem as one phase sees it: scaled by row and column, and perhaps perturbed toward a centre.

use crate::merit::{Term, fischer_burmeister};
use crate::problem::{Matrix, Problem};

/// The phase solves for z = x / `columns`, with the conditions `rows`·F + `pull`·(x − `centre`) / `columns`.
/// The scales are powers of two, so they round nothing.
#[derive(Clone, Debug, PartialEq)]
pub struct Lens {
    pub rows: Vec<f64>,
    pub columns: Vec<f64>,
    pub pull: f64,
    /// Empty where there is no pull.
    pub centre: Vec<f64>,
}

impl Lens {
    pub fn plain(n: usize) -> Self {
        Self { rows: vec![1.0; n], columns: vec![1.0; n], pull: 0.0, centre: Vec::new() }
    }

    /// Ruiz's equilibration: the largest entry of every row and column comes near 1.
    pub fn balancing(jacobian: &Matrix) -> Self {
        let mut lens = Self::plain(jacobian.n());
        for _ in 0..6 {
            let mut largest = [vec![0.0f64; jacobian.n()], vec![0.0f64; jacobian.n()]];
            for (i, j, value) in jacobian.entries() {
                let size = (lens.rows[i] * value * lens.columns[j]).abs();
                (largest[0][i], largest[1][j]) = (largest[0][i].max(size), largest[1][j].max(size));
            }
            let scales = lens.rows.iter_mut().chain(&mut lens.columns);
            scales
                .zip(largest.iter().flatten())
                .filter(|(_, size)| size.is_normal())
                .for_each(|(scale, size)| *scale /= size.sqrt());
        }
        for scale in lens.rows.iter_mut().chain(&mut lens.columns) {
            *scale = scale.log2().round().clamp(-40.0, 40.0).exp2();
        }
        lens
    }

    pub fn is_plain(&self) -> bool {
        self.pull == 0.0 && self.rows.iter().chain(&self.columns).all(|&scale| scale == 1.0)
    }

    /// Row `i` of the Fischer–Burmeister equation. Its partials are in zᵢ, and in the scaled F without the pull.
    pub fn equation(&self, problem: &Problem, i: usize, x: f64, f: f64) -> Term {
        let shrink = 1.0 / self.columns[i];
        let pulled = self.rows[i] * f + self.centre.get(i).map_or(0.0, |centre| self.pull * shrink * (x - centre));
        let term =
            fischer_burmeister::equation(shrink * x, pulled, shrink * problem.lower[i], shrink * problem.upper[i]);
        Term { in_x: term.in_x + self.pull * term.in_f, ..term }
    }

    /// Ψ of the problem as it is seen.
    pub fn merit(&self, problem: &Problem, x: &[f64], f: &[f64]) -> f64 {
        (0..x.len()).map(|i| 0.5 * self.equation(problem, i, x[i], f[i]).value.powi(2)).sum()
    }
}
