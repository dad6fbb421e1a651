//! Algorithm 6.1 of Geiger and Kanzow (1994): limited-memory BFGS on the merit function.
//!
//! It needs products with F′(x)ᵀ, and finds a stationary point. Whether that is a solution depends on the
//! merit function (Theorem 2.5).

use super::monitor::{Ending, Monitor};
use super::options::{Options, PAPER_TOLERANCE};
use super::wolfe;
use crate::merit::Evaluator;
use crate::vector::{Vector, add_scaled, dot, norm, set_along};

#[derive(Clone)]
pub struct Point<V> {
    pub x: V,
    pub f: V,
    pub gradient: V,
    pub merit: f64,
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

pub fn run<V: Vector>(
    objective: &mut impl Objective<V>,
    options: &Options,
    x: &mut [f64],
    monitor: &mut Monitor,
) -> Ending {
    let n = x.len();
    let mut current = Point { x: V::zeros(n), f: V::zeros(n), gradient: V::zeros(n), merit: 0.0 };
    current.x.as_mut()[..n].copy_from_slice(x);
    objective.complete(&mut current);
    monitor.evaluations += 1;
    monitor.jacobian_evaluations += 1;
    let (mut trial, mut direction, mut memory) = (current.clone(), V::zeros(n), Memory::new(options.memory));

    let ending = loop {
        let gradient = current.gradient.as_ref();
        if let Some(ending) =
            monitor.visit(&current.x.as_ref()[..n], &current.f.as_ref()[..n], current.merit, Some(norm(gradient)))
        {
            break ending;
        }
        memory.write_direction(gradient, direction.as_mut());
        let slope = dot(gradient, direction.as_ref());
        let found = slope < 0.0
            && wolfe::search(options, (current.merit, slope), monitor, |step| {
                set_along(trial.x.as_mut(), current.x.as_ref(), step, direction.as_ref());
                objective.complete(&mut trial);
                (trial.merit, dot(trial.gradient.as_ref(), direction.as_ref()))
            });
        monitor.searched(&direction.as_ref()[..n], current.merit, options.sigma * slope, Some(-options.rho * slope));
        if !found {
            break if norm(gradient) < PAPER_TOLERANCE { Ending::Flat } else { Ending::SearchFailed };
        }
        memory.remember(&current, &trial);
        std::mem::swap(&mut current, &mut trial);
    };
    x.copy_from_slice(&current.x.as_ref()[..n]);
    ending
}

/// A step s and the change y in the gradient along it.
struct Pair<V> {
    s: V,
    y: V,
    /// 1 / yᵀs
    rho: f64,
    /// Carried from the first loop of the recursion to the second.
    weight: f64,
}

/// The latest pairs in a ring: the oldest is at `next`, once the ring is full.
struct Memory<V> {
    pairs: Vec<Pair<V>>,
    capacity: usize,
    next: usize,
    /// H₀ = γI
    gamma: f64,
}

impl<V: Vector> Memory<V> {
    fn new(capacity: usize) -> Self {
        Self { pairs: Vec::with_capacity(capacity), capacity, next: 0, gamma: 1.0 }
    }

    #[inline(always)]
    fn remember(&mut self, from: &Point<V>, to: &Point<V>) {
        if self.next == self.pairs.len() {
            self.pairs.push(Pair { s: from.x.clone(), y: from.x.clone(), rho: 0.0, weight: 0.0 });
        }
        let pair = &mut self.pairs[self.next];
        set_along(pair.s.as_mut(), to.x.as_ref(), -1.0, from.x.as_ref());
        set_along(pair.y.as_mut(), to.gradient.as_ref(), -1.0, from.gradient.as_ref());
        let curvature = dot(pair.y.as_ref(), pair.s.as_ref());
        pair.rho = 1.0 / curvature;
        self.gamma = curvature / dot(pair.y.as_ref(), pair.y.as_ref());
        self.next = if self.next + 1 == self.capacity { 0 } else { self.next + 1 };
    }

    /// d = −H·gradient, by the two-loop recursion.
    #[inline(always)]
    fn write_direction(&mut self, gradient: &[f64], direction: &mut [f64]) {
        direction.iter_mut().zip(gradient).for_each(|(entry, slope)| *entry = -slope);
        let (newer, older) = self.pairs.split_at_mut(self.next);
        for pairs in [&mut *newer, &mut *older] {
            for pair in pairs.iter_mut().rev() {
                pair.weight = pair.rho * dot(pair.s.as_ref(), direction);
                add_scaled(direction, -pair.weight, pair.y.as_ref());
            }
        }
        direction.iter_mut().for_each(|entry| *entry *= self.gamma);
        for pairs in [&*older, &*newer] {
            for pair in pairs {
                add_scaled(direction, pair.weight - pair.rho * dot(pair.y.as_ref(), direction), pair.s.as_ref());
            }
        }
    }
}
