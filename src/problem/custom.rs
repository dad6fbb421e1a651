//! A caller's own F, with or without its Jacobian.

use std::borrow::Cow;
use std::sync::Arc;

use super::{Function, Matrix, Problem, limits};
use crate::error::Result;

type Values = dyn Fn(&[f64], &mut [f64]) + Send + Sync;
type Derivative = dyn Fn(&[f64]) -> Matrix + Send + Sync;

/// Differences take n evaluations of F, which above this size is minutes.
const MOST_DIFFERENCED: usize = 20_000;

struct Custom {
    n: usize,
    values: Box<Values>,
    derivative: Option<Box<Derivative>>,
}

impl Problem {
    fn custom(n: usize, values: Box<Values>, derivative: Option<Box<Derivative>>) -> Self {
        Self::new(
            n,
            Arc::new(Custom {
                n,
                values,
                derivative,
            }),
        )
    }

    /// `f(x, out)` writes F(x) to `out`, and NaN where F is undefined.
    /// The Jacobian comes from finite differences, at `n` evaluations each.
    pub fn from_fn(
        n: usize,
        f: impl Fn(&[f64], &mut [f64]) + Send + Sync + 'static,
    ) -> Result<Self> {
        limits::check_dense(n)?;
        Ok(Self::custom(n, Box::new(f), None))
    }

    /// Like [`from_fn`](Self::from_fn); `jacobian(x, out)` writes ∂Fᵢ/∂xⱼ to `out[i * n + j]`,
    /// which starts as zeros.
    pub fn with_dense_jacobian(
        n: usize,
        f: impl Fn(&[f64], &mut [f64]) + Send + Sync + 'static,
        jacobian: impl Fn(&[f64], &mut [f64]) + Send + Sync + 'static,
    ) -> Result<Self> {
        limits::check_dense(n)?;
        let derivative = move |x: &[f64]| {
            let mut entries = vec![0.0; n * n];
            jacobian(x, &mut entries);
            Matrix::from_rows(entries.chunks(n).map(|row| row.iter().copied().enumerate()))
        };
        Ok(Self::custom(n, Box::new(f), Some(Box::new(derivative))))
    }

    /// Like [`from_fn`](Self::from_fn); `jacobian(x, out)` pushes `(i, j, ∂Fᵢ/∂xⱼ)` in any order.
    /// Repeated positions add up.
    ///
    /// # Panics
    /// Solving panics if `jacobian` pushes an index of `n` or more.
    pub fn with_sparse_jacobian(
        n: usize,
        f: impl Fn(&[f64], &mut [f64]) + Send + Sync + 'static,
        jacobian: impl Fn(&[f64], &mut Vec<(usize, usize, f64)>) + Send + Sync + 'static,
    ) -> Result<Self> {
        limits::check_sparse(n)?;
        let derivative = move |x: &[f64]| {
            let mut entries = Vec::new();
            jacobian(x, &mut entries);
            assert!(
                entries.iter().all(|entry| entry.0 < n && entry.1 < n),
                "a Jacobian entry lies outside the {n} × {n} matrix"
            );
            Matrix::from_entries(n, entries)
        };
        Ok(Self::custom(n, Box::new(f), Some(Box::new(derivative))))
    }

    /// The same problem with no use of a caller's Jacobian. Finite differences take its place, if
    /// they can be afforded.
    pub(crate) fn without_callers_jacobian(&self) -> Cow<'_, Self> {
        if self.can_be_enclosed() || self.n() > MOST_DIFFERENCED {
            return Cow::Borrowed(self);
        }
        let function = Arc::clone(&self.function);
        let values =
            Box::new(move |x: &[f64], f: &mut [f64]| function.evaluate(x, f, &mut Vec::new()));
        let (lower, upper) = (self.lower.clone(), self.upper.clone());
        Cow::Owned(Self {
            lower,
            upper,
            ..Self::custom(self.n(), values, None)
        })
    }
}

impl Custom {
    /// Forward differences, or backward ones where the step would leave F's domain.
    fn differences(&self, x: &[f64]) -> Matrix {
        let (mut moved, mut f, mut shifted, mut entries) =
            (x.to_vec(), vec![0.0; self.n], vec![0.0; self.n], Vec::new());
        (self.values)(x, &mut f);
        for column in 0..self.n {
            for sign in [1.0, -1.0] {
                moved[column] = x[column] + sign * f64::EPSILON.sqrt() * x[column].abs().max(1.0);
                (self.values)(&moved, &mut shifted);
                if crate::vector::all_finite(&shifted) {
                    break;
                }
            }
            let step = std::mem::replace(&mut moved[column], x[column]) - x[column];
            entries.extend(
                (0..self.n)
                    .map(|row| (row, column, (shifted[row] - f[row]) / step))
                    .filter(|entry| entry.2 != 0.0),
            );
        }
        Matrix::from_entries(self.n, entries)
    }
}

impl Function for Custom {
    fn evaluate(&self, x: &[f64], f: &mut [f64], _work: &mut Vec<f64>) {
        (self.values)(x, f);
    }

    fn jacobian(&self, x: &[f64]) -> Matrix {
        self.derivative
            .as_ref()
            .map_or_else(|| self.differences(x), |derivative| derivative(x))
    }

    fn cost(&self) -> usize {
        10 * self.n
    }
}
