//! The same algorithm on any function, with nothing recorded. The pictures minimise thousands of
//! times.

use super::memory::Memory;
use super::method::PROFILE;
use super::wolfe::Search;
use crate::methods::settings::Settings;
use crate::methods::trace::Outcome;
use crate::vector::{dot, set_along};

#[derive(Clone, Copy)]
pub struct Effort {
    pub max_iterations: usize,
    /// It is done after two steps in a row that gain less than this share of the value.
    pub accuracy: f64,
}

/// Moves `x` downhill, and gives the value there. `evaluate` gives the value and writes the
/// gradient.
pub fn minimise(
    x: &mut [f64],
    effort: Effort,
    evaluate: &mut dyn FnMut(&[f64], &mut [f64]) -> f64,
) -> f64 {
    let settings = Settings::new(PROFILE.rule);
    // These problems are small, and a long memory copes with their conditioning.
    let mut memory = Memory::new(settings.memory.max(2 * x.len()));
    let [mut gradient, mut direction, mut trial, mut trial_gradient] =
        std::array::from_fn(|_| vec![0.0; x.len()]);
    let (mut value, mut was_slow) = (evaluate(x, &mut gradient), false);
    for _ in 0..effort.max_iterations {
        memory.write_direction(&gradient, &mut direction);
        let slope = dot(&gradient, &direction);
        if !(slope < -f64::EPSILON * value && value.is_finite()) {
            break;
        }
        let (mut search, mut trial_value) = (Search::new(value, slope), value);
        while search.is_open() {
            set_along(&mut trial, x, search.step, &direction);
            trial_value = evaluate(&trial, &mut trial_gradient);
            search.judge(&settings, trial_value, dot(&trial_gradient, &direction));
        }
        if search.last != Some(Outcome::Accepted) {
            break;
        }
        memory.remember([x, &trial], [&gradient, &trial_gradient]);
        x.copy_from_slice(&trial);
        std::mem::swap(&mut gradient, &mut trial_gradient);
        let is_slow = value - trial_value < effort.accuracy * value;
        value = trial_value;
        if std::mem::replace(&mut was_slow, is_slow) && is_slow {
            break;
        }
    }
    value
}
