//! The problem as a method sees it: scaled by row and column, and perhaps with a proximal term.

use super::orientation;

use crate::merit::{Term, fischer_burmeister};
use crate::problem::units::power_of_two;
use crate::problem::{Matrix, Problem};
use crate::vector::larger;

/// Each pass of Ruiz's equilibration takes the square root of what imbalance is left.
const PASSES: usize = 6;
/// The method solves for z = x / `columns`, with the conditions `rows`·F + `proximal_weight`·(x −
/// `centre`) / `columns`. The scales are powers of two, so they round nothing.
#[derive(Clone, Debug, PartialEq)]
pub struct Scaling {
    pub rows: Vec<f64>,
    pub columns: Vec<f64>,
    pub proximal_weight: f64,
    /// Empty where there is no proximal term.
    pub centre: Vec<f64>,
}

impl Scaling {
    pub fn identity(n: usize) -> Self {
        Self {
            rows: vec![1.0; n],
            columns: vec![1.0; n],
            proximal_weight: 0.0,
            centre: Vec::new(),
        }
    }

    /// Equilibration has many answers. From here it finds the same one whatever the user's units.
    pub fn natural(problem: &Problem) -> Self {
        let units = problem.units();
        let rows = units.rows.iter().map(|unit| 1.0 / unit).collect();
        Self {
            rows,
            columns: units.variables.clone(),
            ..Self::identity(0)
        }
    }

    /// Ruiz's equilibration (2001): the largest entry of every row and column comes near 1.
    pub fn equilibrated(mut self, jacobian: &Matrix) -> Self {
        for _ in 0..PASSES {
            let mut in_rows = vec![0.0f64; jacobian.n()];
            let mut in_columns = in_rows.clone();
            for (i, j, value) in jacobian.entries() {
                let size = self.entry(i, j, value).abs();
                in_rows[i] = larger(in_rows[i], size);
                in_columns[j] = larger(in_columns[j], size);
            }
            let scales = self.rows.iter_mut().chain(&mut self.columns);
            for (scale, largest) in scales.zip(in_rows.iter().chain(&in_columns)) {
                if largest.is_normal() {
                    *scale /= largest.sqrt();
                }
            }
        }
        for scale in self.rows.iter_mut().chain(&mut self.columns) {
            *scale = power_of_two(*scale);
        }
        self
    }

    /// One scale for a row and its column, which keeps a monotone matrix monotone and every product
    /// xᵢFᵢ as it is.
    pub fn symmetric(problem: &Problem, jacobian: &Matrix) -> Self {
        let units = problem.units();
        let mut scales: Vec<f64> = units
            .variables
            .iter()
            .zip(&units.rows)
            .map(|(x, f)| (x / f).sqrt())
            .collect();
        for _ in 0..PASSES {
            let mut largest = vec![0.0f64; scales.len()];
            for i in 0..scales.len() {
                for (j, value) in jacobian.row(i) {
                    let size = (scales[i] * value * scales[j]).abs();
                    (largest[i], largest[j]) = (larger(largest[i], size), larger(largest[j], size));
                }
            }
            let sized = scales
                .iter_mut()
                .zip(largest)
                .filter(|pair| pair.1.is_normal());
            sized.for_each(|(scale, largest)| *scale /= largest.sqrt());
        }
        let columns: Vec<f64> = scales.into_iter().map(power_of_two).collect();
        Self {
            rows: columns.clone(),
            columns,
            ..Self::identity(0)
        }
    }

    /// With the equations signed as in a monotone problem.
    pub fn oriented(mut self, problem: &Problem, jacobian: &Matrix) -> Self {
        self.rows
            .iter_mut()
            .zip(orientation::signs(problem, jacobian))
            .for_each(|(scale, sign)| *scale *= sign);
        self
    }

    pub fn applied_to(&self, jacobian: &Matrix) -> Matrix {
        let row = |i: usize| {
            jacobian
                .row(i)
                .map(move |(j, slope)| (j, self.entry(i, j, slope)))
        };
        Matrix::from_rows((0..jacobian.n()).map(row))
    }

    /// The Jacobian's entry `value` at (`i`, `j`), scaled.
    pub fn entry(&self, i: usize, j: usize, value: f64) -> f64 {
        self.rows[i] * value * self.columns[j]
    }

    pub fn is_identity(&self) -> bool {
        self.proximal_weight == 0.0
            && self
                .rows
                .iter()
                .chain(&self.columns)
                .all(|&scale| scale == 1.0)
    }

    /// Row `i` of the Fischer–Burmeister equation. Its partials are in zᵢ, and in the scaled F
    /// alone.
    pub fn equation(&self, problem: &Problem, i: usize, x: f64, f: f64) -> Term {
        let shrink = 1.0 / self.columns[i];
        let proximal = self
            .centre
            .get(i)
            .map_or(0.0, |centre| self.proximal_weight * shrink * (x - centre));
        let (lower, upper) = (shrink * problem.lower[i], shrink * problem.upper[i]);
        let term =
            fischer_burmeister::equation(shrink * x, self.rows[i] * f + proximal, lower, upper);
        Term {
            in_x: term.in_x + self.proximal_weight * term.in_f,
            ..term
        }
    }

    /// Ψ of the problem as it is seen.
    pub fn merit(&self, problem: &Problem, x: &[f64], f: &[f64]) -> f64 {
        (0..x.len())
            .map(|i| 0.5 * self.equation(problem, i, x[i], f[i]).value.powi(2))
            .sum()
    }
}
