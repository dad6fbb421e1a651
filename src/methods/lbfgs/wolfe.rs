//! A strong Wolfe step by bracketing and sectioning (Fletcher, Practical Methods of Optimization,
//! §2.6).
//!
//! The paper does not give the inner constants. These are Fletcher's usual ones, with cubic
//! interpolation throughout: quadratic sectioning loses two of the failures on HS 35.

use crate::methods::settings::Settings;
use crate::methods::trace::Outcome;

const MOST_TRIALS: usize = 100;
const LONGEST_EXTRAPOLATION: f64 = 9.0;
/// A section lies between these fractions of the bracket.
const NEAREST_SECTION: f64 = 0.1;
const FARTHEST_SECTION: f64 = 0.5;

#[derive(Clone, Copy)]
struct Sample {
    step: f64,
    merit: f64,
    slope: f64,
}

/// A search that its caller drives: evaluate at `step`, pass the result to `judge`, and repeat
/// while it is open.
pub struct Search {
    /// The step to try next; once the search is closed, the last one tried.
    pub step: f64,
    pub last: Option<Outcome>,
    origin: Sample,
    best: Sample,
    far_end: Option<Sample>,
    trials_left: usize,
}

impl Search {
    /// It is closed from the beginning unless the direction descends.
    #[inline(always)]
    pub fn new(merit: f64, slope: f64) -> Self {
        let origin = Sample {
            step: 0.0,
            merit,
            slope,
        };
        Self {
            step: 1.0,
            last: None,
            origin,
            best: origin,
            far_end: None,
            trials_left: if slope < 0.0 { MOST_TRIALS } else { 0 },
        }
    }

    #[inline(always)]
    pub fn is_open(&self) -> bool {
        self.trials_left > 0
    }

    #[inline(always)]
    pub fn judge(&mut self, settings: &Settings, merit: f64, slope: f64) -> Outcome {
        let outcome = match () {
            _ if !(merit.is_finite() && slope.is_finite()) => Outcome::Undefined,
            _ if merit > self.origin.merit + settings.sigma * self.step * self.origin.slope => {
                Outcome::TooLittleDecrease
            }
            _ if merit >= self.best.merit => Outcome::NoBetter,
            _ if slope.abs() <= -settings.rho * self.origin.slope => Outcome::Accepted,
            _ if slope < 0.0 => Outcome::StillFalling,
            _ => Outcome::AlreadyRising,
        };
        self.last = Some(outcome);
        if outcome == Outcome::Accepted {
            self.trials_left = 0;
        } else {
            self.move_on(
                Sample {
                    step: self.step,
                    merit,
                    slope,
                },
                outcome,
            );
        }
        outcome
    }

    fn move_on(&mut self, trial: Sample, outcome: Outcome) {
        let previous = self.best;
        if matches!(outcome, Outcome::StillFalling | Outcome::AlreadyRising) {
            if self.far_end.map_or(1.0, |far| far.step - previous.step) * trial.slope >= 0.0 {
                self.far_end = Some(previous);
            }
            self.best = trial;
        } else {
            self.far_end = Some(trial);
        }
        let step = match self.far_end {
            Some(far) => cubic_minimum(self.best, far, (NEAREST_SECTION, FARTHEST_SECTION)),
            None => cubic_minimum(previous, self.best, (2.0, 1.0 + LONGEST_EXTRAPOLATION)),
        };
        self.trials_left = if step == self.best.step {
            0
        } else {
            self.trials_left - 1
        };
        if self.is_open() {
            self.step = step;
        }
    }
}

/// The step that minimises the cubic through `a` and `b`, between two fractions of the way from `a`
/// to `b`. Where `b` is undefined it is the nearer fraction.
fn cubic_minimum(a: Sample, b: Sample, (near, far): (f64, f64)) -> f64 {
    let (width, rise) = (b.step - a.step, b.merit - a.merit);
    let linear = a.slope * width;
    let quadratic = 3.0 * rise - 2.0 * linear - b.slope * width;
    let cubic = linear + b.slope * width - 2.0 * rise;
    let height = |z: f64| z * (linear + z * (quadratic + z * cubic));
    let end = if height(far) < height(near) && cubic.is_finite() {
        far
    } else {
        near
    };
    let inner = -linear / (quadratic + (quadratic * quadratic - 3.0 * cubic * linear).sqrt());
    a.step
        + width
            * if inner > near && inner < far && height(inner) < height(end) {
                inner
            } else {
                end
            }
}
