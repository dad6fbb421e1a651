//! What stands around a run's landscape: its verdict and its point.

use serde::Serialize;

use super::Card;
use crate::analysis::study::{Member, point_in_words};
use crate::problem::Problem;
use crate::solver::Verdict;
use crate::vector::largest_magnitude;

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct RunCard {
    card: Card,
    label: String,
    /// The verdict whose mark the card bears.
    verdict: &'static str,
    headline: String,
    /// The selected iterate.
    point: String,
    /// What needs saying under the plot.
    remark: String,
    better_start: Option<Vec<f64>>,
}

impl RunCard {
    pub fn around(card: Card, problem: &Problem, member: &Member, selected: usize) -> Self {
        let (run, snapshot) = (&member.run, member.snapshot(selected));
        let verdict = match member.better_point() {
            Some(_) => Verdict::Unfinished,
            None if run.standstill.is_some() => Verdict::Stationary,
            None => run.verdict,
        };
        let meaning = match (&run.optimality, &problem.objective) {
            (Some(optimality), Some(objective)) => Some(optimality.explain(problem, objective, run)),
            _ => matches!(verdict, Verdict::Unfinished | Verdict::Infeasible).then(|| run.reason.clone()),
        };
        let remarks = card.notes.iter().map(|note| note.text.clone()).chain(meaning).chain(member.phases_in_words());
        let when = if snapshot.iteration < run.iterations {
            format!("at k = {}: ", snapshot.iteration)
        } else {
            String::new()
        };
        Self {
            label: member.label.clone(),
            verdict: verdict.as_str(),
            headline: member.headline(),
            point: when + &at_a_glance(problem, &snapshot.x),
            remark: remarks.collect::<Vec<String>>().join(" "),
            better_start: member.better_point().map(<[f64]>::to_vec),
            card,
        }
    }
}

fn at_a_glance(problem: &Problem, x: &[f64]) -> String {
    // An entry that is tiny beside the others reads better as 0.
    let dust = 5e-5 * largest_magnitude(x).min(1.0);
    let first: Vec<f64> = x.iter().take(9).map(|&entry| if entry.abs() < dust { 0.0 } else { entry }).collect();
    if problem.name(0) == "x1" && problem.objective.is_none() {
        format!("x ≈ {}", point_in_words(&first, if x.len() > 2 { 3 } else { 4 }))
    } else {
        problem.point_by_name(&first, 4)
    }
}
