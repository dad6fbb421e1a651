//! What there is to explain.

use crate::budget::Budget;
use crate::judge::Doubt;
use crate::methods::Settings;
use crate::problem::Problem;
use crate::strategy::Conclusion;

/// Everything that a run leaves behind.
#[derive(Clone, Copy)]
pub struct End<'a> {
    pub problem: &'a Problem,
    pub settings: &'a Settings,
    pub conclusion: &'a Conclusion,
    pub start: &'a [f64],
    pub x: &'a [f64],
    pub iterations: usize,
    /// An iterate from between a quarter and half of the way through, if the run took one path.
    pub earlier: Option<&'a [f64]>,
    /// Why the judge has accepted no solution near `x`.
    pub doubt: Option<Doubt>,
    pub budget: &'a Budget<'a>,
}
