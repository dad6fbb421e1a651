//! Offers the other reading of a text.

use crate::assessment::Assessment;
use crate::problem::{Assumption, Problem};
use crate::words::listed;

/// Another way to read the problem's text, where the way that was taken has decided the outcome.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "web", derive(serde::Serialize, tsify::Tsify))]
#[non_exhaustive]
pub struct OtherReading {
    /// What was assumed, in a sentence.
    pub note: String,
    /// The other reading in a few words, as for a button.
    pub label: String,
    /// The whole text, rewritten to say it.
    pub text: String,
}

impl OtherReading {
    pub(super) fn of(problem: &Problem, text: &str, assumption: &Assumption) -> Self {
        match assumption {
            Assumption::Spelling(question) => Self {
                note: question.note.clone(),
                label: question.label.clone(),
                text: question.applied(text),
            },
            Assumption::Nonnegative(binding) => {
                let labels = listed(binding.iter().map(|&j| problem.label(j)));
                let (subject, object) = if binding.len() == 1 {
                    ("is", "it")
                } else {
                    ("are", "them")
                };
                let names: Vec<String> = problem
                    .nonnegative_by_default()
                    .iter()
                    .map(|&j| problem.name(j))
                    .collect();
                Self {
                    note: format!(
                        "{labels} {subject} taken to be nonnegative by default, which can decide the outcome here; “free” lifts that from {object}."
                    ),
                    label: "Allow negative values".into(),
                    text: format!("{}\n{} free\n", text.trim_end(), names.join(", ")),
                }
            }
            &Assumption::Undeclared { variable, .. } => {
                let label = problem.label(variable);
                Self {
                    note: format!(
                        "{label} has no value, so it was taken for a variable and not for a parameter."
                    ),
                    label: format!("Make {label} a parameter"),
                    text: format!("param {} = 1\n{text}", problem.name(variable)),
                }
            }
            Assumption::TwoInequalities {
                variable,
                sides: [left, right],
            } => {
                let (expression, name) = (&text[left.clone()], &text[right.clone()]);
                let label = problem.label(*variable);
                Self {
                    note: format!(
                        "{label} is free, but it stands after ⊥, so the line was read as two inequalities, with {label} ≥ 0, and not as an equation."
                    ),
                    label: format!("Read it as an equation for {label}"),
                    text: [
                        &text[..left.start],
                        name,
                        &text[left.end..right.start],
                        expression,
                        &text[right.end..],
                    ]
                    .concat(),
                }
            }
        }
    }
}

pub fn other_readings(problem: &Problem, assessment: &Assessment) -> Vec<OtherReading> {
    let Some(assumptions) = &problem.assumptions else {
        return Vec::new();
    };
    let of = |assumption| OtherReading::of(problem, &assumptions.text, assumption);
    let mut readings: Vec<OtherReading> = assessment.deciding.iter().map(of).collect();
    // `(P)` may be an equation number or a remark, which comes to the same.
    readings.dedup_by(|later, earlier| later.text == earlier.text);
    readings
}
