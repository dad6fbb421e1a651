//! What L-BFGS needs of its vectors and of the function that it minimises.

use crate::merit::Evaluator;
use crate::vector;

pub trait Vector: Clone {
    fn from_slice(entries: &[f64]) -> Self;
    /// The entries, and any zeros that pad them.
    fn entries(&self) -> &[f64];
    fn dot(&self, other: &Self) -> f64;
    fn add_scaled(&mut self, factor: f64, other: &Self);
    fn set_along(&mut self, origin: &Self, step: f64, direction: &Self);
    fn set_negated(&mut self, other: &Self);
    fn scale(&mut self, factor: f64);
    /// Takes the value of `other`, leaving anything there.
    fn take_from(&mut self, other: &mut Self);
}

#[derive(Clone)]
pub struct Point<V> {
    pub x: V,
    pub f: V,
    pub gradient: V,
    pub merit: f64,
}

impl<V: Vector> Point<V> {
    #[inline(always)]
    pub fn take_from(&mut self, other: &mut Self) {
        self.x.take_from(&mut other.x);
        self.f.take_from(&mut other.f);
        self.gradient.take_from(&mut other.gradient);
        self.merit = other.merit;
    }
}

/// Completes a point from its `x`.
pub trait Objective<V> {
    fn complete(&mut self, point: &mut Point<V>);
}

impl Objective<Vec<f64>> for Evaluator<'_> {
    fn complete(&mut self, point: &mut Point<Vec<f64>>) {
        point.merit = self.value_and_gradient(&point.x, &mut point.f, &mut point.gradient);
    }
}

impl Vector for Vec<f64> {
    fn from_slice(entries: &[f64]) -> Self {
        entries.to_vec()
    }

    fn entries(&self) -> &[f64] {
        self
    }

    fn dot(&self, other: &Self) -> f64 {
        vector::dot(self, other)
    }

    fn add_scaled(&mut self, factor: f64, other: &Self) {
        vector::add_scaled(self, factor, other);
    }

    fn set_along(&mut self, origin: &Self, step: f64, direction: &Self) {
        vector::set_along(self, origin, step, direction);
    }

    fn set_negated(&mut self, other: &Self) {
        self.iter_mut().zip(other).for_each(|(entry, value)| *entry = -value);
    }

    fn scale(&mut self, factor: f64) {
        self.iter_mut().for_each(|entry| *entry *= factor);
    }

    fn take_from(&mut self, other: &mut Self) {
        std::mem::swap(self, other);
    }
}
