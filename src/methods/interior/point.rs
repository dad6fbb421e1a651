//! A primal–dual point, in scaled terms, and Newton's direction from it toward the central path.
//!
//! Every finite bound has a slack s > 0 and a multiplier w > 0. On the path, the slacks are the
//! distances from the bounds, F is what the multipliers add up to, and every product s·w is the
//! same μ.

use super::system::{HELD, System};
use crate::budget::Stoppable;
use crate::methods::scaling::Scaling;
use crate::problem::Problem;
use crate::vector::{add_scaled, largest_magnitude, norm};

/// A direction may be wrong by this share of what it is to remove.
const ACCURACY: f64 = 0.01;

/// One finite bound of a variable that is not fixed.
#[derive(Clone, Copy)]
pub struct Side {
    pub variable: usize,
    /// 1 for a lower bound, −1 for an upper one.
    pub sign: f64,
    pub bound: f64,
}

/// The problem in scaled terms.
pub struct Frame<'a> {
    pub problem: &'a Problem,
    pub scaling: Scaling,
    pub sides: Vec<Side>,
}

/// A point, or a direction.
#[derive(Clone)]
pub struct Point {
    pub z: Vec<f64>,
    /// The slack and the multiplier of each side.
    pub pairs: Vec<[f64; 2]>,
}

impl Side {
    pub fn distance(&self, z: &[f64]) -> f64 {
        self.sign * (z[self.variable] - self.bound)
    }
}

impl<'a> Frame<'a> {
    pub fn new(problem: &'a Problem, scaling: Scaling) -> Self {
        let mut sides = Vec::new();
        for variable in (0..problem.n()).filter(|&i| problem.lower[i] < problem.upper[i]) {
            for (sign, bound) in [
                (1.0, problem.lower[variable]),
                (-1.0, problem.upper[variable]),
            ] {
                sides.extend(bound.is_finite().then(|| Side {
                    variable,
                    sign,
                    bound: bound / scaling.columns[variable],
                }));
            }
        }
        Self {
            problem,
            scaling,
            sides,
        }
    }

    #[inline(always)]
    pub fn is_fixed(&self, i: usize) -> bool {
        self.problem.lower[i] == self.problem.upper[i]
    }

    pub fn scaled(&self, x: &[f64]) -> Vec<f64> {
        x.iter()
            .zip(&self.scaling.columns)
            .map(|(entry, scale)| entry / scale)
            .collect()
    }

    pub fn unscaled(&self, z: &[f64]) -> Vec<f64> {
        let entry = |i: usize| {
            if self.is_fixed(i) {
                self.problem.lower[i]
            } else {
                z[i] * self.scaling.columns[i]
            }
        };
        (0..z.len()).map(entry).collect()
    }

    /// −F, scaled, and 0 for a fixed variable.
    pub fn pull(&self, f: &[f64]) -> Vec<f64> {
        (0..f.len())
            .map(|i| {
                if self.is_fixed(i) {
                    0.0
                } else {
                    -self.scaling.rows[i] * f[i]
                }
            })
            .collect()
    }

    /// A diagonal that is `value`, but holds the fixed variables.
    pub fn diagonal(&self, value: f64) -> Vec<f64> {
        (0..self.problem.n())
            .map(|i| if self.is_fixed(i) { HELD } else { value })
            .collect()
    }

    /// How far F and the slacks are from what they are on the path.
    pub fn infeasibility(&self, point: &Point, f: &[f64]) -> f64 {
        let mut gaps = self.pull(f);
        for (side, &[slack, multiplier]) in self.sides.iter().zip(&point.pairs) {
            gaps[side.variable] += side.sign * multiplier;
            gaps.push(self.slack_gap(side, &point.z, slack));
        }
        norm(&gaps)
    }

    /// A bound such as 10²⁰ leaves a gap that is only rounding.
    #[inline(always)]
    fn slack_gap(&self, side: &Side, z: &[f64], slack: f64) -> f64 {
        let gap = side.distance(z) - slack;
        if gap.abs() > 8.0 * f64::EPSILON * slack {
            gap
        } else {
            0.0
        }
    }

    /// The error that a direction from `point` may leave in F.
    pub fn tolerance(&self, point: &Point, f: &[f64]) -> f64 {
        ACCURACY
            * (self.infeasibility(point, f) + point.mean_product() / largest_magnitude(&point.z))
    }

    pub fn factor(&self, system: &mut System, point: &Point, damping: f64) -> Stoppable<bool> {
        let mut diagonal = self.diagonal(damping);
        for (side, [slack, multiplier]) in self.sides.iter().zip(&point.pairs) {
            diagonal[side.variable] += multiplier / slack;
        }
        system.factor(diagonal)
    }

    /// Newton's direction toward the point whose products are `target(side)`. `system` must be
    /// factored at `point`.
    pub fn direction(
        &self,
        system: &System,
        point: &Point,
        f: &[f64],
        tolerance: f64,
        target: &dyn Fn(usize) -> f64,
    ) -> Option<Point> {
        let (mut pull, mut pairs) = (self.pull(f), Vec::with_capacity(self.sides.len()));
        for (k, (side, &[slack, multiplier])) in self.sides.iter().zip(&point.pairs).enumerate() {
            let (gap, product) = (self.slack_gap(side, &point.z, slack), target(k));
            pull[side.variable] += side.sign * (product - multiplier * gap) / slack;
            pairs.push([gap, product]);
        }
        let z = system.solve(pull, tolerance)?;
        for ((side, &[slack, multiplier]), pair) in
            self.sides.iter().zip(&point.pairs).zip(&mut pairs)
        {
            let [gap, product] = *pair;
            let change = side.sign * z[side.variable] + gap;
            *pair = [change, (product - multiplier * change) / slack - multiplier];
        }
        Some(Point { z, pairs })
    }
}

impl Point {
    /// μ, the mean product.
    pub fn mean_product(&self) -> f64 {
        self.pairs
            .iter()
            .map(|[slack, multiplier]| slack * multiplier)
            .sum::<f64>()
            / self.pairs.len().max(1) as f64
    }

    /// The step along `direction` at which a slack or a multiplier reaches 0.
    pub fn longest_step(&self, direction: &Self) -> f64 {
        let mut longest = f64::INFINITY;
        for (&value, &change) in self
            .pairs
            .as_flattened()
            .iter()
            .zip(direction.pairs.as_flattened())
        {
            if value + longest * change < 0.0 {
                longest = -value / change;
            }
        }
        longest
    }

    pub fn moved(&self, step: f64, direction: &Self) -> Self {
        let mut moved = self.clone();
        add_scaled(&mut moved.z, step, &direction.z);
        add_scaled(
            moved.pairs.as_flattened_mut(),
            step,
            direction.pairs.as_flattened(),
        );
        moved
    }
}
