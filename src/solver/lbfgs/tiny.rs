//! An LCP of at most four variables, held in SIMD lanes. A basin map solves 65,536 of them.
//!
//! Every sum runs in the order of the general code, so the results are the same to the last bit.

use wide::f64x4;

use super::space::{Objective, Point, Vector};
use crate::merit::{Evaluator, Phi};
use crate::problem::Problem;

pub struct Tiny<'a> {
    columns: [f64x4; 4],
    rows: [f64x4; 4],
    offset: f64x4,
    phi: Phi,
    n: usize,
    /// For the rare point that the lanes cannot handle.
    general: Evaluator<'a>,
}

impl<'a> Tiny<'a> {
    pub fn of(problem: &'a Problem, phi: Phi) -> Option<Self> {
        let n = problem.n();
        let affine = problem.function.affine().filter(|_| n <= 4 && problem.is_standard())?;
        let entry = |i: usize, j: usize| if i < n && j < n { affine.matrix.get(i, j) } else { 0.0 };
        let lanes = |entry: &dyn Fn(usize) -> f64| f64x4::new(std::array::from_fn(entry));
        Some(Self {
            columns: std::array::from_fn(|j| lanes(&|i| entry(i, j))),
            rows: std::array::from_fn(|i| lanes(&|j| entry(i, j))),
            // A spare lane has x = 0 and F = 1: a solved pair, which never moves.
            offset: lanes(&|i| affine.offset.get(i).copied().unwrap_or(1.0)),
            phi,
            n,
            general: Evaluator::new(problem, phi),
        })
    }

    #[cold]
    #[inline(never)]
    fn complete_slowly(&mut self, x: f64x4) -> Point<f64x4> {
        let (mut f, mut gradient) = ([0.0; 4], [0.0; 4]);
        let merit = self.general.value_and_gradient(&x.to_array()[..self.n], &mut f[..self.n], &mut gradient[..self.n]);
        Point { x, f: f64x4::new(f), gradient: f64x4::new(gradient), merit }
    }
}

/// `sum + Σ weights[i]·vectors[i]`
#[inline(always)]
fn combine(sum: f64x4, weights: f64x4, vectors: &[f64x4; 4]) -> f64x4 {
    let [a, b, c, d] = weights.to_array();
    sum + a * vectors[0] + b * vectors[1] + c * vectors[2] + d * vectors[3]
}

#[inline(always)]
fn total(lanes: f64x4) -> f64 {
    let [a, b, c, d] = lanes.to_array();
    a + b + c + d
}

impl Objective<f64x4> for Tiny<'_> {
    #[inline(always)]
    fn complete(&mut self, point: &mut Point<f64x4>) {
        point.f = combine(self.offset, point.x, &self.columns);
        match self.phi.four_terms(point.x, point.f) {
            Some([value, in_x, in_f]) => {
                (point.merit, point.gradient) = (total(value), combine(in_x, in_f, &self.rows))
            }
            None => *point = self.complete_slowly(point.x),
        }
    }
}

impl Vector for f64x4 {
    fn from_slice(entries: &[f64]) -> Self {
        Self::new(std::array::from_fn(|i| entries.get(i).copied().unwrap_or(0.0)))
    }

    #[inline(always)]
    fn entries(&self) -> &[f64] {
        self.as_array_ref()
    }

    #[inline(always)]
    fn dot(&self, other: &Self) -> f64 {
        total(*self * *other)
    }

    #[inline(always)]
    fn add_scaled(&mut self, factor: f64, other: &Self) {
        *self += factor * *other;
    }

    #[inline(always)]
    fn set_along(&mut self, origin: &Self, step: f64, direction: &Self) {
        *self = *origin + step * *direction;
    }

    #[inline(always)]
    fn set_negated(&mut self, other: &Self) {
        *self = -*other;
    }

    #[inline(always)]
    fn scale(&mut self, factor: f64) {
        *self = *self * factor;
    }

    #[inline(always)]
    fn take_from(&mut self, other: &mut Self) {
        *self = *other;
    }
}
