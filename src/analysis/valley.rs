//! The direction in which the merit changes least at the point where a run has stalled.

use super::plane::Direction;
use super::slice::along;
use crate::merit::{Evaluator, Phi};
use crate::problem::Problem;
use crate::problem::rank::LARGEST_DENSE;
use crate::problem::spectrum::{Eigen, eigenpairs};
use crate::vector::{all_finite, largest_magnitude};

/// The merit counts as unchanged while it keeps this many digits.
pub const FLAT_DIGITS: i32 = 7;
/// How far a valley is followed, in multiples of the end point's size.
const REACH: f64 = 1000.0;

pub struct Valley {
    pub direction: Direction,
    /// Backward and forward along the direction: how far the merit is unchanged.
    pub flat: [Extent; 2],
    /// The step along the direction to the lowest merit seen, and that merit.
    pub lowest: (f64, f64),
    scale: f64,
}

#[derive(Clone, Copy)]
pub struct Extent {
    pub step: f64,
    /// The search ended before the valley did.
    pub is_open: bool,
}

/// The eigenpairs of the merit's Hessian, from differences of the gradient. `None` if too large or
/// not finite.
pub fn hessian(problem: &Problem, phi: &Phi, x: &[f64]) -> Option<Vec<Eigen>> {
    if x.len() > LARGEST_DENSE {
        return None;
    }
    let mut evaluator = Evaluator::new(problem, phi);
    let column = |j: usize| {
        let step = 1e-6 * x[j].abs().max(1.0);
        let [behind, ahead] = [-step, step].map(|step| {
            let mut moved = x.to_vec();
            moved[j] += step;
            evaluator.gradient(&moved)
        });
        ahead
            .iter()
            .zip(behind)
            .map(|(ahead, behind)| (ahead - behind) / (2.0 * step))
            .collect()
    };
    let columns: Vec<Vec<f64>> = (0..x.len()).map(column).collect();
    columns
        .iter()
        .all(|column| all_finite(column))
        .then(|| eigenpairs(x.len(), &|i, j| columns[j][i]))
}

impl Valley {
    pub fn at(problem: &Problem, phi: &Phi, x: &[f64]) -> Option<Self> {
        let softest = hessian(problem, phi, x)?
            .into_iter()
            .min_by(|a, b| a.value.abs().total_cmp(&b.value.abs()))?
            .vector;
        let direction = match softest.iter().position(|entry| entry.abs() > 1.0 - 1e-7) {
            Some(i) => Direction::Variable(i),
            None => Direction::Mixed(softest),
        };
        let unit = direction.to_vector(x.len());
        let (mut merit_at, scale) = (
            along(problem, x, &unit, |x, f| phi.total(problem, x, f)),
            1.0 + largest_magnitude(x),
        );
        let here = merit_at(0.0);
        let steps = (-40..=40).map(|index| 2.0 * scale * f64::from(index) / 40.0);
        let lowest = steps
            .map(|step| (step, merit_at(step)))
            .fold(
                (0.0, here),
                |best, next| if next.1 < best.1 { next } else { best },
            );
        let mut is_flat =
            |step: f64| (merit_at(step) - here).abs() <= 10f64.powi(-FLAT_DIGITS) * here.abs();
        let flat = [-1.0, 1.0].map(|sign| {
            let (mut inside, mut outside) = (0.0, sign * 1e-3 * scale);
            while is_flat(outside) {
                if outside.abs() > REACH * scale {
                    return Extent {
                        step: outside,
                        is_open: true,
                    };
                }
                (inside, outside) = (outside, 1.3 * outside);
            }
            for _ in 0..30 {
                let middle = 0.5 * (inside + outside);
                if is_flat(middle) {
                    inside = middle
                } else {
                    outside = middle
                }
            }
            Extent {
                step: inside,
                is_open: false,
            }
        });
        Some(Self {
            direction,
            flat,
            lowest,
            scale,
        })
    }

    /// Whether the flat stretch is longer than the one around any smooth minimum.
    pub fn is_flat(&self) -> bool {
        self.flat[1].step - self.flat[0].step >= 0.05 * self.scale
    }
}
