//! Backtracking: the longest step βᵐ that lies below the Armijo line.

use super::monitor::Monitor;
use super::trace::Outcome;

/// Bounds the work where β is close to 1.
const MOST_TRIALS: usize = 5_000;

pub struct Armijo {
    /// The line is `reference + t·slope`.
    pub reference: f64,
    pub slope: f64,
    pub beta: f64,
    pub shortest_step: f64,
}

impl Armijo {
    /// Whether a step was accepted. If so, it was the last one passed to `merit_at`.
    pub fn search(
        &self,
        direction: &[f64],
        monitor: &mut Monitor,
        mut merit_at: impl FnMut(f64) -> f64,
    ) -> bool {
        let steps = std::iter::successors(Some(1.0), |step| Some(step * self.beta));
        let found = steps
            .take(MOST_TRIALS)
            .take_while(|&step| step >= self.shortest_step)
            .any(|step| {
                let merit = merit_at(step);
                let outcome = match merit {
                    _ if !merit.is_finite() => Outcome::Undefined,
                    // For tiny steps the line rounds to `reference`, and no change at all would
                    // pass.
                    _ if merit <= self.reference + step * self.slope && merit < self.reference => {
                        Outcome::Accepted
                    }
                    _ => Outcome::TooLittleDecrease,
                };
                monitor.evaluations += 1;
                monitor.tried(step, merit, None, outcome);
                outcome == Outcome::Accepted
            });
        monitor.searched(direction, self.reference, self.slope, None);
        found
    }
}
