//! Why a run has not reached the answer, in a few words.

use crate::assessment::Assessment;
use crate::budget::Interruption;
use crate::diagnosis::Kind;
use crate::judge::{Optimality, Verdict};
use crate::methods::{Ending, Slip};

/// Words that stand alone. `None` for a run that has the answer.
pub fn failure(assessment: &Assessment, ending: Ending) -> Option<String> {
    let words = match (lesser_point(assessment), assessment.verdict) {
        _ if assessment.is_answer() => return None,
        (Some(point), _) => point.into(),
        (_, Verdict::Stationary) => format!("stuck {}", circumstance(assessment, ending)),
        _ => circumstance(assessment, ending),
    };
    Some(words)
}

/// What the point is, if it solves the KKT system and yet is not the answer.
pub fn lesser_point(assessment: &Assessment) -> Option<&'static str> {
    match assessment.kind {
        _ if assessment.optimality == Some(Optimality::Local) => {
            Some("local optimum, not the best")
        }
        _ if !assessment.replies.is_empty() => Some("KKT point, not an equilibrium"),
        Kind::Solution | Kind::Near | Kind::Refuted => Some("KKT point, not the optimum"),
        _ => None,
    }
}

/// Where or why a run has ended without a solution.
pub fn circumstance(assessment: &Assessment, ending: Ending) -> String {
    match ending {
        Ending::Slipped { line, slip } => match slip {
            Slip::Diverged => "the iterates diverge".into(),
            Slip::NotFinite => format!("line {line} gives no finite value"),
            Slip::Other => format!("line {line} cannot be carried out"),
        },
        _ if assessment.outside.is_some() && assessment.kind != Kind::Runaway => {
            "outside the bounds".into()
        }
        _ => place_or_cause(assessment, ending).into(),
    }
}

fn place_or_cause(assessment: &Assessment, ending: Ending) -> &'static str {
    let is_proved = assessment.verdict == Verdict::Infeasible;
    match assessment.kind {
        Kind::Conflict if is_proved => "the constraints conflict",
        Kind::Unbounded if is_proved => "the objective is unbounded",
        _ if is_proved => "no point meets the conditions",
        Kind::Dip => "at a stationary point",
        Kind::Plateau => "on a plateau",
        Kind::Runaway => "running off to infinity",
        Kind::Pole => "at a pole",
        Kind::Undefined => "no finite value at the start",
        Kind::Inconsistent => "the conditions conflict",
        Kind::Conflict => "no feasible point found",
        Kind::Unbounded => "the objective seems unbounded",
        Kind::Cusp => "the best point has no multipliers",
        Kind::Kink if assessment.is_best_found => "the best point lies on a kink",
        Kind::Kink => "where F may jump",
        _ if assessment.verdict == Verdict::Stationary => "with no way down found",
        _ => match ending {
            Ending::Ray => "it ends on a ray",
            Ending::Halted { .. } => "it stops short",
            Ending::Interrupted(Interruption::OutOfMemory) => "out of memory",
            Ending::Interrupted(_) => "cut short",
            Ending::IterationLimit => "at the iteration limit",
            Ending::SearchFailed => "the line search finds no step",
            Ending::RuleMet => "its rule is met with no solution near",
            _ => "no solution found",
        },
    }
}
