//! Every variable by name, with its condition.

use super::{Card, Table};
use crate::analysis::description::bounded;
use crate::analysis::study::{Member, Study};
use crate::words::{grouped, rounded};

const MOST_ROWS: usize = 200;
const DIGITS: usize = 8;

pub fn card(study: &Study, member: &Member, selected: usize) -> Card {
    let (problem, snapshot) = (&study.problem, member.snapshot(selected));
    let (x, f) = (&snapshot.x, problem.evaluate(&snapshot.x));
    let row = |i: usize| {
        let violation = rounded(problem.violation(i, x[i], f[i]).abs(), 1);
        vec![bounded(problem, i), rounded(x[i], DIGITS), rounded(f[i], 4), violation]
    };
    let head = ["variable", "value", "its F", "residual"].map(String::from).into();
    let table = Table { head, rows: (0..x.len().min(MOST_ROWS)).map(row).collect(), ..Table::default() };
    let mut card = Card { table: Some(table), ..Card::about(member).at(snapshot.iteration) };
    if let Some(objective) = &problem.objective {
        card = card.noting(format!("{} = {}", objective.name(), rounded(objective.formula.value(x), DIGITS)));
    }
    if x.len() > MOST_ROWS {
        card = card.noting(format!("The first {MOST_ROWS} of {} variables. Export has them all.", grouped(x.len())));
    }
    card
}
