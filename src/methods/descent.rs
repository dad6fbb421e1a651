//! Algorithm 4.2 of Geiger and Kanzow (1994): descent along −∂φ/∂F.
//!
//! It needs no derivative of F. The direction descends where F is monotone (Lemma 4.1), and the
//! method converges where F is strongly monotone (Theorem 4.3).

use super::armijo::Armijo;
use super::ending::Ending;
use super::monitor::Monitor;
use super::settings::{PAPER_TOLERANCE, Profile, Rule, Stop};
use crate::merit::Evaluator;

use crate::vector::{dot, set_along};

pub const PROFILE: Profile = Profile {
    names: ["descent", "Descent", "Descent (Alg. 4.2)"],
    rank: 2,
    follows_merit: true,
    pivots: false,
    settings: &["sigma", "beta"],
    rule: Rule {
        stop: Stop::Merit,
        tolerance: PAPER_TOLERANCE,
        max_iterations: 100_000,
    },
};

/// Shorter steps change no digit of x, even where the direction is thousands of times as long.
const SHORTEST_STEP: f64 = 1e-20;

pub fn run(x: &mut [f64], monitor: &mut Monitor) -> Ending {
    let settings = monitor.settings;
    let mut evaluator = Evaluator::new(monitor.problem, &settings.phi);
    let [mut f, mut direction, mut trial] = std::array::from_fn(|_| vec![0.0; x.len()]);
    let mut merit = evaluator.value(x, &mut f);
    monitor.evaluations += 1;
    loop {
        if let Some(ending) = monitor.visit(x, &f, merit, None) {
            return ending;
        }
        for (entry, in_f) in direction.iter_mut().zip(&evaluator.in_f) {
            *entry = -settings.phi.descent_factor() * in_f;
        }
        let slope = -settings.sigma * dot(&direction, &direction);
        let armijo = Armijo {
            reference: merit,
            slope,
            beta: settings.beta,
            shortest_step: SHORTEST_STEP,
        };
        let found = armijo.search(&direction, monitor, |step| {
            set_along(&mut trial, x, step, &direction);
            merit = evaluator.value(&trial, &mut f);
            merit
        });
        if !found {
            return Ending::SearchFailed;
        }
        x.copy_from_slice(&trial);
    }
}
