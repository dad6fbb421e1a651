//! The account of where a run's iterations and its time have gone.

use crate::budget::Budget;
use crate::clock;

/// Work that takes no iteration is listed from this many operations on, a fraction of a
/// millisecond.
const NOTABLE: f64 = 1e5;

/// A stretch of the automatic method.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Phase {
    /// What it did, in words.
    pub name: &'static str,
    /// The iterations that it took. A search that is made on the side takes none.
    pub iterations: usize,
    /// The time that it took, which comparisons leave out. It is 0 where there is no clock.
    pub seconds: f64,
}

impl PartialEq for Phase {
    fn eq(&self, other: &Self) -> bool {
        (self.name, self.iterations) == (other.name, other.iterations)
    }
}

impl Eq for Phase {}

pub struct PhaseLog {
    closed: Vec<Phase>,
    /// The name of the phase under way, and the run's iterations and operations when it began.
    open: Option<(&'static str, usize, f64)>,
    /// The time up to here has been given to a phase.
    accounted_until: f64,
}

impl PhaseLog {
    pub fn begin() -> Self {
        Self {
            closed: Vec::new(),
            open: None,
            accounted_until: now(),
        }
    }

    pub fn enter(&mut self, name: &'static str, iterations: usize, budget: &Budget) {
        self.close(iterations, budget);
        self.open = Some((name, iterations, budget.spent()));
    }

    /// A phase that is not worth listing leaves its time to the next.
    fn close(&mut self, iterations_now: usize, budget: &Budget) {
        let Some((name, iterations_before, spent_before)) = self.open.take() else {
            return;
        };
        let iterations = iterations_now - iterations_before;
        if iterations == 0 && budget.spent() - spent_before < NOTABLE {
            return;
        }
        if self.closed.last().is_none_or(|last| last.name != name) {
            self.closed.push(Phase {
                name,
                iterations: 0,
                seconds: 0.0,
            });
        }
        self.add_to_last(iterations);
    }

    fn add_to_last(&mut self, iterations: usize) {
        let before = std::mem::replace(&mut self.accounted_until, now());
        if let Some(last) = self.closed.last_mut() {
            last.iterations += iterations;
            last.seconds += self.accounted_until - before;
        }
    }

    /// The phases of a run that has taken `iterations`.
    pub fn finish(mut self, iterations: usize, budget: &Budget) -> Vec<Phase> {
        self.close(iterations, budget);
        self.add_to_last(0);
        self.closed
    }

    /// Does `work` after `phases`, if there are any: as a phase of that `name`, or else as more of
    /// the last one.
    pub fn after<T>(
        phases: &mut Vec<Phase>,
        name: Option<&'static str>,
        budget: &Budget,
        work: impl FnOnce() -> T,
    ) -> T {
        let Some(name) = phases.last().map(|last| name.unwrap_or(last.name)) else {
            return work();
        };
        let mut log = Self {
            closed: std::mem::take(phases),
            ..Self::begin()
        };
        log.enter(name, 0, budget);
        let result = work();
        *phases = log.finish(0, budget);
        result
    }
}

fn now() -> f64 {
    clock::seconds().unwrap_or_default()
}
