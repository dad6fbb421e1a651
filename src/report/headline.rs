//! An assessment in a few words.

use crate::assessment::{Assessment, Kind, Optimality, Verdict};
use crate::words::{rounded, rounded_up};

pub fn headline(assessment: &Assessment, residual: f64) -> String {
    let accuracy = match assessment.proof {
        Some(proof) => format!("proved within {}", rounded_up(proof.radius)),
        None => format!("residual {}", rounded(residual, 1)),
    };
    let is_proved = assessment.verdict == Verdict::Infeasible;
    let words = match assessment.kind {
        Kind::Solution | Kind::Near if assessment.is_answer() => {
            let word = if assessment.kind == Kind::Solution { "Solved" } else { "Converged" };
            return format!("{word}, {accuracy}");
        }
        _ if assessment.optimality == Some(Optimality::Local) => "Local optimum, not the best",
        Kind::Solution | Kind::Near | Kind::Refuted => "KKT point, not the optimum",
        Kind::Dip => "Stationary point, not a solution",
        Kind::Plateau => "Plateau, not a solution",
        Kind::Runaway => "Running off, not a solution",
        Kind::Pole => "At a pole, not a solution",
        Kind::Undefined => "No finite value at the start",
        Kind::Inconsistent => "No solution exists",
        Kind::Conflict if is_proved => "The constraints conflict",
        Kind::Conflict => "No feasible point found",
        Kind::Unbounded if is_proved => "The objective is unbounded",
        Kind::Unbounded => "The objective seems unbounded",
        Kind::Cusp => "Feasible, but with no multipliers",
        Kind::Kink => "Best point found lies on a kink",
        Kind::Stall if assessment.verdict == Verdict::Stationary => "Stalled, not a solution",
        Kind::Stall => "No solution found",
    };
    words.into()
}
