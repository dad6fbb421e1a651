//! Points to start from, in the problem's natural units.

use super::Problem;

/// The ranges of log₁₀ of a random entry's size in units, which successive rounds take in turn.
const DECADES: [(f64, f64); 4] = [(-1.0, 1.0), (-2.0, 0.5), (0.0, 2.0), (-3.0, 3.0)];

impl Problem {
    /// `x`, moved to at least `margin` units inside its bounds, or to their middle where they are
    /// nearer together.
    pub(crate) fn pushed_inside(&self, x: &[f64], margin: f64) -> Vec<f64> {
        let entry = |(i, &value): (usize, &f64)| {
            let margin =
                (margin * self.units().variables[i]).min(0.5 * (self.upper[i] - self.lower[i]));
            self.clamp(
                i,
                value
                    .max(self.lower[i] + margin)
                    .min(self.upper[i] - margin),
            )
        };
        x.iter().enumerate().map(entry).collect()
    }

    /// `x`, with each entry that lies within `share` of its unit from a bound, or from 0, moved
    /// there.
    pub(crate) fn snapped(&self, x: &[f64], share: f64) -> Vec<f64> {
        let snap = |(j, &entry): (usize, &f64)| {
            let is_near = |mark: &f64| (entry - mark).abs() <= share * self.units().variables[j];
            [self.lower[j], self.upper[j], 0.0]
                .into_iter()
                .find(is_near)
                .unwrap_or(entry)
        };
        x.iter().enumerate().map(snap).collect()
    }

    /// A point with each variable at 1 unit, or as near as is 1 unit inside its bounds.
    pub(crate) fn typical_point(&self) -> Vec<f64> {
        self.pushed_inside(&self.units().variables, 1.0)
    }

    /// A point within the bounds.
    pub(crate) fn random_point(&self, rng: &mut fastrand::Rng, round: usize) -> Vec<f64> {
        let (low, high) = DECADES[round % DECADES.len()];
        let entry = |i: usize| {
            let (lower, upper) = (self.lower[i], self.upper[i]);
            let size = self.units().variables[i] * 10f64.powf(low + (high - low) * rng.f64());
            let signed = if rng.bool() { size } else { -size };
            match (lower.is_finite(), upper.is_finite()) {
                (true, true) if size > upper - lower || rng.bool() => {
                    lower + rng.f64() * (upper - lower)
                }
                (true, false) => lower + size,
                (false, true) => upper - size,
                _ => signed.clamp(lower, upper),
            }
        };
        (0..self.n()).map(entry).collect()
    }
}
