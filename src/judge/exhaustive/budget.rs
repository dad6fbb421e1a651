//! What a search may spend.

use crate::{clock, control};

/// The clock is read after this many operations, a fraction of a millisecond.
const BETWEEN_READINGS: usize = 10_000;

/// In one operation on intervals.
const FLOATING_OPERATIONS: f64 = 50.0;

/// Operations on intervals are counted, so that a search without a time limit ends alike on every
/// machine.
pub struct Budget {
    left: usize,
    deadline: Option<f64>,
    since_reading: usize,
}

impl Budget {
    /// Some tens of milliseconds, for what is done unasked.
    pub fn short() -> Self {
        Self::of(600_000)
    }

    /// Up to a few seconds. With few variables, what takes longer is a continuum, which no budget
    /// would settle.
    pub fn long(n: usize) -> Self {
        Self::of(
            n.saturating_pow(3)
                .saturating_mul(100_000)
                .clamp(3_000_000, 50_000_000),
        )
    }

    fn of(operations: usize) -> Self {
        Self {
            left: operations,
            deadline: None,
            since_reading: BETWEEN_READINGS,
        }
    }

    /// `None` where there is no clock.
    pub fn of_seconds(seconds: f64) -> Option<Self> {
        Some(Self {
            deadline: Some(clock::seconds()? + seconds),
            ..Self::of(usize::MAX)
        })
    }

    pub fn spend(&mut self, operations: usize) {
        self.left = self.left.saturating_sub(operations);
        self.since_reading = self.since_reading.saturating_add(operations);
    }

    pub fn is_spent(&mut self) -> bool {
        if self.since_reading >= BETWEEN_READINGS {
            self.since_reading = 0;
            let is_late = self
                .deadline
                .is_some_and(|deadline| clock::seconds() >= Some(deadline));
            if is_late || control::spend(FLOATING_OPERATIONS * BETWEEN_READINGS as f64).is_none() {
                self.left = 0;
            }
        }
        self.left == 0
    }
}
