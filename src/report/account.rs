//! What words are made from.

use crate::assessment::Assessment;
use crate::methods::{Ending, Halt};
use crate::problem::Problem;
use crate::strategy::Options;

/// A run, as far as words need it.
#[derive(Clone, Copy)]
pub struct Report<'a> {
    pub problem: &'a Problem,
    pub options: &'a Options,
    pub assessment: &'a Assessment,
    pub ending: Ending,
    pub halt: Option<&'a Halt>,
    pub start: &'a [f64],
    pub x: &'a [f64],
    pub residual: f64,
    pub merit_history: &'a [f64],
}
