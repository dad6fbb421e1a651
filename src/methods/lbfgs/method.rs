//! Algorithm 6.1 of Geiger and Kanzow (1994): limited-memory BFGS on the merit function.
//!
//! It needs products with F′(x)ᵀ, and finds a stationary point. Whether that is a solution depends
//! on the merit function (Theorem 2.5).

use super::memory::Memory;
use super::wolfe::Search;
use crate::merit::Evaluator;
use crate::methods::ending::Ending;
use crate::methods::monitor::Monitor;
use crate::methods::settings::{PAPER_TOLERANCE, Profile, Rule, Stop};
use crate::methods::trace::Outcome;
use crate::vector::{dot, norm, set_along};

pub const PROFILE: Profile = Profile {
    names: ["L-BFGS", "L-BFGS", "L-BFGS (Alg. 6.1)"],
    rank: 1,
    follows_merit: true,
    pivots: false,
    settings: &["memory", "sigma", "rho"],
    rule: Rule {
        stop: Stop::Gradient,
        tolerance: PAPER_TOLERANCE,
        max_iterations: 10_000,
    },
};

pub fn run(x: &mut [f64], monitor: &mut Monitor) -> Ending {
    let settings = monitor.settings;
    let mut evaluator = Evaluator::new(monitor.problem, &settings.phi);
    let mut memory = Memory::new(settings.memory);
    let [
        mut f,
        mut gradient,
        mut direction,
        mut trial,
        mut trial_gradient,
    ] = std::array::from_fn(|_| vec![0.0; x.len()]);
    let mut merit = evaluator.value_and_gradient(x, &mut f, &mut gradient);
    monitor.evaluations += 1;
    monitor.jacobian_evaluations += 1;
    loop {
        let gradient_norm = norm(&gradient);
        if let Some(ending) = monitor.visit(x, &f, merit, Some(gradient_norm)) {
            return ending;
        }
        memory.write_direction(&gradient, &mut direction);
        let (reference, slope) = (merit, dot(&gradient, &direction));
        let mut search = Search::new(merit, slope);
        while search.is_open() {
            let step = search.step;
            set_along(&mut trial, x, step, &direction);
            merit = evaluator.value_and_gradient(&trial, &mut f, &mut trial_gradient);
            let slope = dot(&trial_gradient, &direction);
            monitor.evaluations += 1;
            monitor.jacobian_evaluations += 1;
            monitor.tried(
                step,
                merit,
                Some(slope),
                search.judge(settings, merit, slope),
            );
        }
        monitor.searched(
            &direction,
            reference,
            settings.sigma * slope,
            Some(-settings.rho * slope),
        );
        if search.last != Some(Outcome::Accepted) {
            return failed_search(gradient_norm);
        }
        memory.remember([x, &trial], [&gradient, &trial_gradient]);
        x.copy_from_slice(&trial);
        std::mem::swap(&mut gradient, &mut trial_gradient);
    }
}

pub(super) fn failed_search(gradient_norm: f64) -> Ending {
    if gradient_norm < PAPER_TOLERANCE {
        Ending::Flat
    } else {
        Ending::SearchFailed
    }
}
