//! A run's trace, as programs get it.

use serde::Serialize;
use tsify::Tsify;

use crate::methods::{Iteration, Outcome, Snapshot, Trace};

#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
#[tsify(missing_as_null)]
pub struct TraceRow<'a> {
    iteration: usize,
    merit: f64,
    residual: f64,
    gradient_norm: f64,
    /// The step length that led here, and the trials it took.
    step: f64,
    trials: usize,
    evaluations: usize,
    jacobian_evaluations: usize,
    /// `null` where the iterate was dropped to save memory.
    x: Option<&'a [f64]>,
    /// The trials of the search that left this iterate.
    search: Option<Vec<Trial>>,
}

#[derive(Serialize, Tsify)]
#[tsify(missing_as_null)]
struct Trial {
    step: f64,
    merit: f64,
    slope: Option<f64>,
    #[tsify(type = "Outcome")]
    outcome: &'static str,
}

pub fn trace_rows(trace: &Trace) -> Vec<TraceRow<'_>> {
    let mut snapshots = trace.snapshots.iter().peekable();
    let rows = trace
        .iterations
        .iter()
        .enumerate()
        .map(|(iteration, scalars)| {
            let &Iteration {
                merit,
                residual,
                gradient_norm,
                step,
                trials,
                evaluations,
                jacobian_evaluations,
            } = scalars;
            let snapshot = snapshots.next_if(|snapshot| snapshot.iteration == iteration);
            let (x, search) = (
                snapshot.map(|snapshot| &snapshot.x[..]),
                snapshot.and_then(trial_rows),
            );
            TraceRow {
                iteration,
                merit,
                residual,
                gradient_norm,
                step,
                trials,
                evaluations,
                jacobian_evaluations,
                x,
                search,
            }
        });
    rows.collect()
}

fn trial_rows(snapshot: &Snapshot) -> Option<Vec<Trial>> {
    let name = |outcome| match outcome {
        Outcome::Accepted => "accepted",
        Outcome::Undefined => "undefined",
        Outcome::TooLittleDecrease => "tooLittleDecrease",
        Outcome::NoBetter => "noBetter",
        Outcome::StillFalling => "stillFalling",
        Outcome::AlreadyRising => "alreadyRising",
        Outcome::NotTaken => "notTaken",
    };
    let trials = snapshot.search.as_ref()?.trials.iter();
    Some(
        trials
            .map(|trial| Trial {
                step: trial.step,
                merit: trial.merit,
                slope: trial.slope,
                outcome: name(trial.outcome),
            })
            .collect(),
    )
}
