//! What stands around a run's landscape: its verdict and its point.

use serde::Serialize;

use super::Card;
use super::landscape::Stage;
use crate::analysis::member::Member;
use crate::judge::Verdict;
use crate::judge::ranking::Status;
use crate::problem::Problem;
use crate::report::{self, OtherReading, Outcome};
use crate::vector::largest_magnitude;
use crate::words::point_in_words;

#[derive(Serialize, tsify::Tsify)]
#[serde(rename_all = "camelCase")]
#[tsify(missing_as_null)]
pub struct RunCard {
    pub card: Card,
    /// The valley under it, seen from the side.
    pub side: Option<Card>,
    symbol: &'static str,
    /// Absent while it is kept back.
    #[tsify(type = "Verdict | null")]
    verdict: Option<&'static str>,
    /// Whether the card bears a tick.
    is_answer: bool,
    outcome: Outcome,
    /// The selected iterate.
    point: String,
    /// What needs saying under the plot.
    remark: String,
    better_start: Option<Vec<f64>>,
    readings: Vec<OtherReading>,
}

impl RunCard {
    pub fn around(card: Card, side: Option<Card>, stage: &Stage, member: &Member) -> Self {
        let problem = &stage.exploration.problem;
        let (run, snapshot) = (&member.run, member.snapshot(stage.selected));
        let is_known = !member.is_withheld;
        let readings = if is_known {
            run.readings.clone()
        } else {
            Vec::new()
        };
        let meaning = match run.verdict {
            _ if !is_known => Vec::new(),
            // The questions stand by themselves, beside the verdict.
            verdict
                if matches!(verdict, Verdict::Unfinished | Verdict::Infeasible)
                    || run.assessment.outside.is_some() =>
            {
                let without = |reason: String, reading: &OtherReading| {
                    reason.replace(&format!(" {}", reading.note), "")
                };
                vec![readings.iter().fold(run.reason.clone(), without)]
            }
            _ => {
                let optimum = report::about_optimum(problem, &run.assessment, &run.x);
                optimum
                    .into_iter()
                    .chain(report::about_equilibrium(problem, &run.assessment, &run.x))
                    .chain(problem.unused_data())
                    .collect()
            }
        };
        let better = run
            .assessment
            .better
            .as_ref()
            .filter(|better| is_known && better.status != Status::Unbounded);
        let remarks = card
            .notes
            .iter()
            .map(|note| note.text.clone())
            .chain(meaning);
        let when = if snapshot.iteration < run.iterations {
            format!("At step {}: ", snapshot.iteration)
        } else {
            String::new()
        };
        Self {
            verdict: is_known.then_some(run.verdict.as_str()),
            is_answer: is_known && run.assessment.is_answer(),
            outcome: member.outcome(problem),
            point: when + &at_a_glance(problem, &snapshot.x),
            remark: remarks.collect::<Vec<String>>().join(" "),
            better_start: better.map(|better| better.x.clone()),
            readings,
            symbol: member.symbol(),
            card,
            side,
        }
    }
}

fn at_a_glance(problem: &Problem, x: &[f64]) -> String {
    // An entry that is tiny beside the others reads better as 0.
    let dust = 5e-5 * largest_magnitude(x).min(1.0);
    let first: Vec<f64> = x
        .iter()
        .take(9)
        .map(|&entry| if entry.abs() < dust { 0.0 } else { entry })
        .collect();
    if problem.name(0) == "x1" && problem.objective.is_none() {
        format!(
            "x ≈ {}",
            point_in_words(&first, if x.len() > 2 { 3 } else { 4 })
        )
    } else {
        problem.point_by_name(&first, 4)
    }
}
