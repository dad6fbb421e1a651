//! The heights of a landscape: the logarithm of its values, counted in terraces.

use serde::{Deserialize, Serialize};

use crate::vector::sorted_by;

/// Nearly all of a landscape lies within this many terraces.
const SPAN: f32 = 16.0;
/// Rings would crowd without end around a zero, so the ground is flat below this height.
pub const FLOOR: f32 = -2.5;
/// And it is flat above this one.
pub const CEILING: f32 = SPAN + 1.5;
/// With the floor and the ceiling.
pub const TERRACES: usize = (CEILING - FLOOR) as usize + 1;
/// Stands in for 0, which has no logarithm.
const TINIEST: f64 = 1e-300;
/// Levels come from about this many values.
const MOST_SORTED: usize = 2500;
/// The shares of the values that lie below the span, and below its top.
const QUANTILES: [f64; 2] = [0.004, 0.98];

/// Evenly spaced in the logarithm.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Levels {
    /// In double precision, or a landscape that is nearly level would have ragged edges.
    lowest: f64,
    /// The values are counted from here.
    base: f64,
    step: f32,
}

impl Levels {
    pub(super) fn spread_over(values: &[f64], base: f64) -> Self {
        let sampled = values.iter().step_by(values.len() / MOST_SORTED + 1);
        let logarithms: Vec<f64> = sampled
            .map(|value| (value - base).log2())
            .filter(|value| value.is_finite())
            .collect();
        let logarithms = sorted_by(&logarithms, |&value| value);
        let [lowest, highest] = QUANTILES.map(|share| {
            let rank = (share * logarithms.len() as f64) as usize;
            logarithms.get(rank).copied().unwrap_or(0.0)
        });
        Self {
            lowest,
            base,
            step: ((highest - lowest) as f32 / SPAN).max(1e-6),
        }
    }

    pub fn height(self, value: f64) -> f32 {
        if value.is_finite() {
            ((value - self.base).max(TINIEST).log2() - self.lowest) as f32 / self.step + 0.5
        } else {
            f32::NAN
        }
    }

    pub fn value(self, height: f32) -> f64 {
        (f64::from((height - 0.5) * self.step) + self.lowest).exp2() + self.base
    }

    /// The powers of two to a terrace, in a landscape that is made no steeper than numbers with
    /// single precision can bear the square of.
    fn tempered_step(self) -> f32 {
        self.step.clamp(0.01, 2.0)
    }

    /// A number in proportion to the value at `height`, or to a root or power of it.
    pub(super) fn tempered(self, height: f32) -> f32 {
        (height * self.tempered_step()).exp2()
    }

    /// The inverse of [`Self::tempered`].
    pub(super) fn height_of_tempered(self, value: f32) -> f32 {
        value.log2() / self.tempered_step()
    }
}
