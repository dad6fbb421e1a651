//! Times a run. Most take less than a browser's clock can tell, so they are repeated.

use super::profile::median;
use crate::clock;
use crate::methods::Ending;
use crate::problem::Problem;
use crate::run::{Run, rehearse};
use crate::strategy::Options;

/// A round repeats the run for at least this many seconds: five ticks of Chromium's clock.
const ROUND: f64 = 5e-4;
/// A study shares out this many rounds, so that a large one stays quick and a small one is exact.
const ALL_ROUNDS: usize = 5_000;
const MOST_ROUNDS: usize = 9;
/// In seconds. A run that has taken this long is not repeated, and no further round is begun.
const LONG_ENOUGH: f64 = 0.02;
/// So many runs take longer than any clock's tick, unless it stands still.
const MOST_REPEATS: usize = 20_000;

/// The median over the rounds, for `run` as one of `total`.
pub fn seconds_of(run: &Run, problem: &Problem, options: &Options, total: usize) -> f64 {
    let Some(began) = clock::seconds() else {
        return f64::NAN;
    };
    // Another run would not be cut short at the same place.
    if run.seconds >= LONG_ENOUGH || matches!(run.ending, Ending::Interrupted(_)) {
        return run.seconds;
    }
    let repeat = |since: f64, span: f64| {
        for count in 1.. {
            rehearse(problem, options);
            let now = clock::seconds().unwrap_or(since);
            if now > since + span || count == MOST_REPEATS {
                return (now, count);
            }
        }
        unreachable!("the repeats are limited")
    };
    // Rounds begin and end just after a tick, so a coarse clock errs by one run at most.
    let (mut since, mut times) = (repeat(began, 0.0).0, Vec::new());
    for _ in 0..(ALL_ROUNDS / total).clamp(1, MOST_ROUNDS) {
        let (now, count) = repeat(since, ROUND);
        times.push((now - since) / count as f64);
        since = now;
        if now - began >= LONG_ENOUGH {
            break;
        }
    }
    median(&times).unwrap_or(run.seconds)
}
