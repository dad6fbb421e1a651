//! An assessment in a few words.

use serde::Serialize;

use super::circumstance::{circumstance, lesser_point};
use crate::assessment::Assessment;
use crate::judge::{Optimality, Verdict};
use crate::methods::Ending;
use crate::words::{counted, rounded, rounded_up};

impl Verdict {
    /// The one word for this verdict, wherever the page names it.
    pub(crate) fn word(self) -> &'static str {
        match self {
            Self::Solved => "Solved",
            Self::Approximate => "Converged",
            Self::Stationary => "Stuck",
            Self::Infeasible => "Unsolvable",
            Self::Unfinished => "Unfinished",
        }
    }
}

/// The verdict, with the radius of a proof.
pub fn headline(assessment: &Assessment, ending: Ending, residual: f64) -> String {
    let word = assessment.verdict.word();
    if assessment.is_answer() {
        return match assessment.proof {
            Some(proof) => format!("{word}, proved within {}", rounded_up(proof.radius)),
            None => format!("{word}, residual {}", rounded(residual, 1)),
        };
    }
    match lesser_point(assessment) {
        // The verdict's word would read as the answer to the model.
        Some(point) => format!("At a {point}"),
        None => format!("{word}: {}", circumstance(assessment, ending)),
    }
}

/// What became of a run, for a newcomer.
#[derive(Serialize, tsify::Tsify)]
pub struct Outcome {
    /// "Ψ reaches a solution"
    pub line: String,
    /// It continues the line: "in 41 steps."
    pub detail: String,
}

impl Outcome {
    /// `name` is the run's, as the subject of a sentence.
    pub fn of(name: &str, assessment: &Assessment, ending: Ending, steps: usize) -> Self {
        let steps = counted(steps, "step");
        if assessment.is_answer() {
            return Self {
                line: format!("{name} {}", success(assessment)),
                detail: format!("in {steps}."),
            };
        }
        if let Some(point) = lesser_point(assessment) {
            return Self {
                line: format!("{name} stops at a {point}"),
                detail: format!("after {steps}."),
            };
        }
        let circumstance = circumstance(assessment, ending);
        let (line, detail) = match assessment.verdict {
            Verdict::Infeasible => (
                "There is no solution".into(),
                format!("{name} stops after {steps}. Proved: {circumstance}."),
            ),
            Verdict::Stationary => (
                format!("{name} gets stuck: not a solution"),
                format!("after {steps}, {circumstance}."),
            ),
            _ => (
                format!("{name} does not finish"),
                format!("after {steps}: {circumstance}."),
            ),
        };
        Self { line, detail }
    }
}

fn success(assessment: &Assessment) -> &'static str {
    // A small residual alone does not show that a solution is near.
    if assessment.verdict == Verdict::Approximate && assessment.proof.is_none() {
        return "meets its stopping rule";
    }
    match assessment.optimality {
        None => "reaches a solution",
        Some(Optimality::Global) => "reaches the optimum",
        Some(Optimality::Local) => "reaches a local optimum",
        Some(_) => "reaches a KKT point",
    }
}
