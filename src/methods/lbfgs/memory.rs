//! The pairs that L-BFGS remembers, and the direction that they give.

use std::collections::VecDeque;

use crate::vector::{add_scaled, dot, set_along};

/// A step s and the change y in the gradient along it.
struct Pair {
    s: Vec<f64>,
    y: Vec<f64>,
    /// 1 / yᵀs
    rho: f64,
    /// Carried from the first loop of the recursion to the second.
    weight: f64,
}

pub struct Memory {
    /// The oldest first.
    pairs: VecDeque<Pair>,
    capacity: usize,
    /// H₀ = γI
    gamma: f64,
}

impl Memory {
    pub fn new(capacity: usize) -> Self {
        Self {
            pairs: VecDeque::with_capacity(capacity),
            capacity,
            gamma: 1.0,
        }
    }

    /// Takes the points and the gradients before and after a step.
    pub fn remember(&mut self, points: [&[f64]; 2], gradients: [&[f64]; 2]) {
        let oldest = if self.pairs.len() == self.capacity {
            self.pairs.pop_front()
        } else {
            None
        };
        let mut pair = oldest.unwrap_or_else(|| Pair {
            s: points[0].to_vec(),
            y: points[0].to_vec(),
            rho: 0.0,
            weight: 0.0,
        });
        set_along(&mut pair.s, points[1], -1.0, points[0]);
        set_along(&mut pair.y, gradients[1], -1.0, gradients[0]);
        let curvature = dot(&pair.y, &pair.s);
        (pair.rho, self.gamma) = (1.0 / curvature, curvature / dot(&pair.y, &pair.y));
        self.pairs.push_back(pair);
    }

    /// d = −H·gradient, by the two-loop recursion.
    pub fn write_direction(&mut self, gradient: &[f64], direction: &mut [f64]) {
        direction
            .iter_mut()
            .zip(gradient)
            .for_each(|(entry, slope)| *entry = -slope);
        for pair in self.pairs.iter_mut().rev() {
            pair.weight = pair.rho * dot(&pair.s, direction);
            add_scaled(direction, -pair.weight, &pair.y);
        }
        direction.iter_mut().for_each(|entry| *entry *= self.gamma);
        for pair in &self.pairs {
            add_scaled(
                direction,
                pair.weight - pair.rho * dot(&pair.y, direction),
                &pair.s,
            );
        }
    }
}
