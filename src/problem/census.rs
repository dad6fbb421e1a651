//! What a search for every solution has found.

use crate::interval::Interval;

/// Every solution is one of `solutions`, to rounding, or lies in one of the boxes `undecided`.
#[derive(Clone, Debug, Default)]
pub struct Census {
    pub solutions: Vec<Vec<f64>>,
    pub undecided: Vec<Vec<Interval>>,
}

impl Census {
    pub fn is_complete(&self) -> bool {
        self.undecided.is_empty()
    }
}
