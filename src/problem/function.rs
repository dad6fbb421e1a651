//! F and its derivative, whatever they are computed from.

use super::Matrix;

/// Where F is undefined or overflows, its value is NaN or infinite.
pub trait Function: Send + Sync {
    /// Writes F(x) to `f`. `work` is scratch space that the caller keeps between calls.
    fn evaluate(&self, x: &[f64], f: &mut [f64], work: &mut Vec<f64>);

    /// `sum += F′(x)ᵀ·weights`. `work` must be as [`Self::evaluate`] left it at the same `x`.
    fn add_transposed_product(
        &self,
        x: &[f64],
        weights: &[f64],
        sum: &mut [f64],
        _work: &mut Vec<f64>,
    ) {
        self.jacobian(x).add_transposed_product(weights, sum);
    }

    fn jacobian(&self, x: &[f64]) -> Matrix;

    /// Roughly the operations in one evaluation.
    fn cost(&self) -> usize;

    fn affine(&self) -> Option<&Affine> {
        None
    }
}

/// F(x) = Mx + q
#[derive(Clone, Debug, PartialEq)]
pub struct Affine {
    pub matrix: Matrix,
    pub offset: Vec<f64>,
}

impl Function for Affine {
    fn evaluate(&self, x: &[f64], f: &mut [f64], _work: &mut Vec<f64>) {
        f.copy_from_slice(&self.offset);
        self.matrix.add_product(x, f);
    }

    fn add_transposed_product(
        &self,
        _x: &[f64],
        weights: &[f64],
        sum: &mut [f64],
        _work: &mut Vec<f64>,
    ) {
        self.matrix.add_transposed_product(weights, sum);
    }

    fn jacobian(&self, _x: &[f64]) -> Matrix {
        self.matrix.clone()
    }

    fn cost(&self) -> usize {
        self.matrix.nonzeros() + self.offset.len()
    }

    fn affine(&self) -> Option<&Affine> {
        Some(self)
    }
}

impl Affine {
    pub fn has_positive_diagonal(&self) -> bool {
        (0..self.offset.len()).all(|i| self.matrix.get(i, i) > 0.0)
    }

    /// One sweep of projected successive over-relaxation. `steps` holds the factor divided by each
    /// diagonal entry.
    pub fn relax(&self, (lower, upper): (&[f64], &[f64]), steps: &[f64], x: &mut [f64]) {
        for i in 0..x.len() {
            let f = self
                .matrix
                .row(i)
                .fold(self.offset[i], |sum, (j, value)| sum + value * x[j]);
            let moved = x[i] - steps[i] * f;
            // Not `clamp`, whose checks would slow this inner loop.
            x[i] = match moved {
                _ if moved < lower[i] => lower[i],
                _ if moved > upper[i] => upper[i],
                _ => moved,
            };
        }
    }
}
