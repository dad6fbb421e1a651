//! Turns an assessment into sentences. No other code says in words what a run is worth.

mod certificate;
mod headline;
mod model;
mod names;
mod readings;
mod reason;

pub use headline::headline;
pub use model::about_optimum;
pub use readings::OtherReading;

use crate::assessment::Assessment;
use crate::methods::{Ending, Options};
use crate::problem::Problem;

/// A run, as far as words need it.
#[derive(Clone, Copy)]
pub struct Report<'a> {
    pub problem: &'a Problem,
    pub options: &'a Options,
    pub assessment: &'a Assessment,
    pub ending: Ending,
    pub start: &'a [f64],
    pub x: &'a [f64],
    pub residual: f64,
    pub merit_history: &'a [f64],
}

impl Report<'_> {
    /// What happened and what to try.
    pub fn reason(&self) -> String {
        let mut sentences = Vec::from_iter(reason::about_start(self));
        sentences.push(reason::about_end(self));
        sentences.extend(about_optimum(self.problem, self.assessment, self.x));
        sentences.extend(
            other_readings(self.problem, self.assessment)
                .into_iter()
                .map(|reading| reading.note),
        );
        sentences.join(" ")
    }
}

pub fn other_readings(problem: &Problem, assessment: &Assessment) -> Vec<OtherReading> {
    let Some(assumptions) = &problem.assumptions else {
        return Vec::new();
    };
    assessment
        .deciding
        .iter()
        .map(|assumption| OtherReading::of(problem, &assumptions.text, assumption))
        .collect()
}
