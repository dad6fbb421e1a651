//! The pairs that L-BFGS remembers, and the direction that they give.

use super::space::{Point, Vector};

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
pub struct Memory<V> {
    pairs: Vec<Pair<V>>,
    capacity: usize,
    count: usize,
    next: usize,
    /// H₀ = γI
    gamma: f64,
}

impl<V: Vector> Memory<V> {
    pub fn new(capacity: usize) -> Self {
        Self { pairs: Vec::new(), capacity, count: 0, next: 0, gamma: 1.0 }
    }

    pub fn clear(&mut self) {
        (self.count, self.next, self.gamma) = (0, 0, 1.0);
    }

    #[inline(always)]
    pub fn remember(&mut self, from: &Point<V>, to: &Point<V>) {
        if self.next == self.pairs.len() {
            self.pairs.push(Pair { s: from.x.clone(), y: from.x.clone(), rho: 0.0, weight: 0.0 });
        }
        let pair = &mut self.pairs[self.next];
        pair.s.set_along(&to.x, -1.0, &from.x);
        pair.y.set_along(&to.gradient, -1.0, &from.gradient);
        let curvature = pair.y.dot(&pair.s);
        pair.rho = 1.0 / curvature;
        self.gamma = curvature / pair.y.dot(&pair.y);
        self.count = self.count.max(self.next + 1);
        self.next = if self.next + 1 == self.capacity { 0 } else { self.next + 1 };
    }

    /// d = −H·gradient, by the two-loop recursion.
    #[inline(always)]
    pub fn write_direction(&mut self, gradient: &V, direction: &mut V) {
        let (pairs, mut at) = (&mut self.pairs[..self.count], self.next);
        direction.set_negated(gradient);
        for _ in 0..self.count {
            at = if at == 0 { self.count } else { at } - 1;
            let pair = &mut pairs[at];
            pair.weight = pair.rho * pair.s.dot(direction);
            direction.add_scaled(-pair.weight, &pair.y);
        }
        direction.scale(self.gamma);
        for _ in 0..self.count {
            let pair = &pairs[at];
            direction.add_scaled(pair.weight - pair.rho * pair.y.dot(direction), &pair.s);
            at = if at + 1 == self.count { 0 } else { at + 1 };
        }
    }
}
