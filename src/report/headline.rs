//! An assessment in a few words.

use crate::assessment::Assessment;
use crate::budget::Interruption;
use crate::diagnosis::Kind;
use crate::judge::{Optimality, Verdict};
use crate::methods::Ending;
use crate::words::{rounded, rounded_up};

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

pub fn headline(assessment: &Assessment, ending: Ending, residual: f64) -> String {
    let (word, is_proved) = (
        assessment.verdict.word(),
        assessment.verdict == Verdict::Infeasible,
    );
    let detail = match assessment.kind {
        Kind::Solution | Kind::Near if assessment.is_answer() => {
            return match assessment.proof {
                Some(proof) => format!("{word}, proved within {}", rounded_up(proof.radius)),
                None => format!("{word}, residual {}", rounded(residual, 1)),
            };
        }
        // The verdict's word would read as the answer to the model.
        _ if assessment.optimality == Some(Optimality::Local) => {
            return "Local optimum, not the best".into();
        }
        _ if !assessment.replies.is_empty() => return "KKT point, not an equilibrium".into(),
        Kind::Solution | Kind::Near | Kind::Refuted => return "KKT point, not the optimum".into(),
        Kind::Dip => " at a stationary point, not a solution",
        Kind::Plateau => " on a plateau, not a solution",
        Kind::Inconsistent | Kind::Runaway | Kind::Pole if is_proved => ": no solution exists",
        Kind::Runaway => ", running off to infinity",
        Kind::Pole => " at a pole, not a solution",
        Kind::Undefined => ": no finite value at the start",
        Kind::Inconsistent => ": no solution exists",
        Kind::Conflict if is_proved => ": the constraints conflict",
        Kind::Conflict => ": no feasible point found",
        Kind::Unbounded if is_proved => ": the objective is unbounded",
        Kind::Unbounded => ": the objective seems unbounded",
        Kind::Cusp => ": the best point has no multipliers",
        Kind::Kink if assessment.is_best_found => ": the best point lies on a kink",
        Kind::Kink => "  where F may jump",
        Kind::Stall if assessment.verdict == Verdict::Stationary => ", not at a solution",
        Kind::Stall if ending == Ending::Ray => ": it ends on a ray",
        Kind::Stall if ending == Ending::Interrupted(Interruption::OutOfMemory) => {
            ": out of memory"
        }
        Kind::Stall if matches!(ending, Ending::Interrupted(_)) => {
            ": stopped at the best point so far"
        }
        Kind::Stall => ": no solution found",
    };
    format!("{word}{detail}")
}
