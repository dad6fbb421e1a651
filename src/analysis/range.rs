//! The one kind of range that reaches an axis: finite, and wide enough to carry ticks.

use serde::{Deserialize, Serialize};

const FARTHEST: f64 = 1e300;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, tsify::Tsify)]
#[serde(from = "[f64; 2]", into = "[f64; 2]")]
#[tsify(type = "[number, number]")]
pub struct AxisRange {
    low: f64,
    high: f64,
}

/// The ranges of a plot's two axes.
#[tsify::declare]
pub type Window = [AxisRange; 2];

impl AxisRange {
    pub fn new(a: f64, b: f64) -> Self {
        let [a, b] = [a, b].map(|end| {
            if end.is_nan() {
                0.0
            } else {
                end.clamp(-FARTHEST, FARTHEST)
            }
        });
        let (low, high) = (a.min(b), a.max(b));
        let size = low.abs().max(high.abs());
        let margin = match high - low {
            0.0 => (0.1 * size).max(1.0),
            width if width < (1e-11 * size).max(1e-200) => (1e-11 * size).max(1e-200),
            _ => 0.0,
        };
        Self {
            low: low - margin,
            high: high + margin,
        }
    }

    /// The smallest range around the finite `values`.
    pub fn around(values: impl IntoIterator<Item = f64>) -> Self {
        let ends = values
            .into_iter()
            .filter(|value| value.is_finite())
            .map(|value| (value, value));
        let (low, high) = ends
            .reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))
            .unwrap_or((0.0, 1.0));
        Self::new(low, high)
    }

    /// Widened at both ends by a `share` of the width.
    pub fn padded(self, share: f64) -> Self {
        Self::new(self.at(-share), self.at(1.0 + share))
    }

    /// With the same centre, and `factor` times the width.
    pub fn stretched(self, factor: f64) -> Self {
        self.padded(0.5 * (factor - 1.0))
    }

    pub fn low(self) -> f64 {
        self.low
    }

    pub fn high(self) -> f64 {
        self.high
    }

    pub fn width(self) -> f64 {
        self.high - self.low
    }

    pub fn at(self, share: f64) -> f64 {
        self.low + share * self.width()
    }

    /// The inverse of [`Self::at`].
    pub fn share(self, value: f64) -> f64 {
        (value - self.low) / self.width()
    }

    pub fn contains(self, value: f64) -> bool {
        (self.low..=self.high).contains(&value)
    }
}

impl From<[f64; 2]> for AxisRange {
    fn from([a, b]: [f64; 2]) -> Self {
        Self::new(a, b)
    }
}

impl From<AxisRange> for [f64; 2] {
    fn from(range: AxisRange) -> Self {
        [range.low, range.high]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_two_numbers_give_a_usable_range() {
        let ends = [
            0.0,
            1.0,
            1.0 + 1e-15,
            -1e308,
            f64::MAX,
            5e-324,
            f64::NAN,
            f64::INFINITY,
            f64::NEG_INFINITY,
        ];
        for (a, b) in ends.into_iter().flat_map(|a| ends.map(|b| (a, b))) {
            let range = AxisRange::new(a, b);
            assert!(
                range.width().is_finite() && range.low() < range.at(0.001),
                "{a}, {b}"
            );
        }
    }
}
