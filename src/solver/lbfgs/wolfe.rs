//! A strong Wolfe step by bracketing and sectioning (Fletcher, Practical Methods of Optimization, §2.6).
//!
//! The paper does not give the inner constants. These are Fletcher's usual ones, with cubic interpolation
//! throughout: quadratic sectioning loses two of the failures on HS 35.

use crate::solver::monitor::Monitor;
use crate::solver::options::Options;
use crate::solver::trace::Outcome;

const MOST_TRIALS: usize = 100;
const LONGEST_EXTRAPOLATION: f64 = 9.0;
/// A section lies between these fractions of the bracket.
const SECTION: (f64, f64) = (0.1, 0.5);

#[derive(Clone, Copy)]
struct Sample {
    step: f64,
    merit: f64,
    slope: f64,
}

/// Whether a step was accepted. If so, it was the last one passed to `probe`, which gives merit and slope.
#[inline(always)]
pub fn search(
    options: &Options,
    (merit, slope): (f64, f64),
    monitor: &mut Monitor,
    mut probe: impl FnMut(f64) -> (f64, f64),
) -> bool {
    let origin = Sample { step: 0.0, merit, slope };
    let (mut best, mut far_end, mut step) = (origin, None::<Sample>, 1.0);
    for _ in 0..MOST_TRIALS {
        let (merit, slope) = probe(step);
        let trial = Sample { step, merit, slope };
        let outcome = match () {
            _ if !(merit.is_finite() && slope.is_finite()) => Outcome::Undefined,
            _ if merit > origin.merit + options.sigma * step * origin.slope => Outcome::TooLittleDecrease,
            _ if merit >= best.merit => Outcome::NoBetter,
            _ if slope.abs() <= -options.rho * origin.slope => Outcome::Accepted,
            _ if slope < 0.0 => Outcome::StillFalling,
            _ => Outcome::AlreadyRising,
        };
        monitor.evaluations += 1;
        monitor.jacobian_evaluations += 1;
        monitor.tried(step, merit, Some(slope), outcome);

        let previous = best;
        match outcome {
            Outcome::Accepted => return true,
            Outcome::StillFalling | Outcome::AlreadyRising => {
                if far_end.map_or(1.0, |far| far.step - best.step) * slope >= 0.0 {
                    far_end = Some(best);
                }
                best = trial;
            }
            _ => far_end = Some(trial),
        }
        step = match far_end {
            Some(far) => cubic_minimum(best, far, SECTION),
            None => cubic_minimum(previous, best, (2.0, 1.0 + LONGEST_EXTRAPOLATION)),
        };
        if step == best.step {
            break;
        }
    }
    false
}

/// The step that minimises the cubic through `a` and `b`, between two fractions of the way from `a` to `b`.
/// Where `b` is undefined it is the nearer fraction.
fn cubic_minimum(a: Sample, b: Sample, (near, far): (f64, f64)) -> f64 {
    let (width, rise) = (b.step - a.step, b.merit - a.merit);
    let linear = a.slope * width;
    let quadratic = 3.0 * rise - 2.0 * linear - b.slope * width;
    let cubic = linear + b.slope * width - 2.0 * rise;
    let height = |z: f64| z * (linear + z * (quadratic + z * cubic));
    let end = if height(far) < height(near) && cubic.is_finite() { far } else { near };
    let inner = -linear / (quadratic + (quadratic * quadratic - 3.0 * cubic * linear).sqrt());
    a.step + width * if inner > near && inner < far && height(inner) < height(end) { inner } else { end }
}
