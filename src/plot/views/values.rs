//! Every variable by name, with its condition, and before those the indexed results and the
//! definitions.

use super::{Card, Table};
use crate::analysis::description::bounded;
use crate::analysis::entries::{Family, families};
use crate::analysis::exploration::Exploration;
use crate::analysis::member::Member;
use crate::plot::tabs::Profile;
use crate::words::{grouped, rounded, subscripted};

pub const PROFILE: Profile = Profile {
    title: "Values",
    about: "every variable, with its F",
    applies: |_| true,
    searches: false,
    keeps_maps: |_| false,
    cards: |sight, _| {
        let stage = sight.stage;
        let live = stage.exploration.live();
        let tables = live.map(|member| card(stage.exploration, member, stage.selected));
        let charts = super::bars::cards(stage.exploration, stage.selected);
        charts.into_iter().chain(tables).collect()
    },
};

const MOST_ROWS: usize = 200;
const MOST_COLUMNS: usize = 12;
const MOST_SUMMARIES: usize = 8;
const DIGITS: usize = 8;
const SUMMARY_DIGITS: usize = 6;

pub fn card(exploration: &Exploration, member: &Member, selected: usize) -> Card {
    let (problem, snapshot) = (&exploration.problem, member.snapshot(selected));
    let (x, f) = (&snapshot.x, member.f_at(problem, &snapshot.x));
    let row = |i: usize| {
        let violation = rounded(problem.violation(i, x[i], f[i]).abs(), 1);
        vec![
            bounded(problem, i),
            rounded(x[i], DIGITS),
            rounded(f[i], 4),
            violation,
        ]
    };
    let head = ["variable", "value", "its F", "residual"]
        .map(String::from)
        .into();
    let rows: Vec<Vec<String>> = (0..x.len().min(MOST_ROWS)).map(row).collect();
    let table = Table {
        head,
        folded: problem.has_indices().then_some([0, rows.len()]),
        rows,
        ..Table::default()
    };
    let variables = (0..x.len())
        .filter(|_| problem.has_indices())
        .map(|i| (problem.alias(i), x[i]));
    let definitions = problem
        .definitions(x)
        .into_iter()
        .map(|(name, value)| (name.into(), value));
    let (names, values): (Vec<String>, Vec<f64>) = variables.chain(definitions).unzip();
    let summaries = summaries(&names, &values, problem.has_indices());
    let mut card = Card {
        summaries,
        table: Some(table),
        ..Card::about(member).at(snapshot.iteration)
    };
    if let Some(objective) = &problem.objective {
        card = card.noting(format!(
            "{} = {}",
            objective.name(),
            rounded(objective.value(x), DIGITS)
        ));
    }
    if x.len() > MOST_ROWS {
        card = card.noting(format!(
            "The first {MOST_ROWS} of {} variables. Export has them all.",
            grouped(x.len())
        ));
    }
    card
}

/// One table for each family with two indices, one for all that share a single index, and one for
/// plain names.
fn summaries(names: &[String], values: &[f64], has_indices: bool) -> Vec<Table> {
    let families = if has_indices {
        families(names)
    } else {
        Vec::new()
    };
    let shown = |entry: Option<usize>| {
        entry.map_or(String::new(), |entry| {
            rounded(values[entry], SUMMARY_DIGITS)
        })
    };
    let mut tables = Vec::new();
    for (place, family) in families.iter().enumerate() {
        let is_alike = |other: &&Family| other.axes == family.axes;
        match &family.axes[..] {
            [rows, columns] => tables.push(labelled(&family.stem, rows, columns, |at| {
                shown(family.entry(&at))
            })),
            [rows] if !families[..place].iter().any(|other| is_alike(&other)) => {
                let alike: Vec<&Family> = families.iter().filter(is_alike).collect();
                let stems: Vec<String> = alike.iter().map(|family| family.stem.clone()).collect();
                tables.push(labelled("index", rows, &stems, |[row, column]| {
                    shown(alike[column].entry(&[row]))
                }));
            }
            _ => {}
        }
        if tables.len() == MOST_SUMMARIES {
            break;
        }
    }
    let others = families
        .iter()
        .filter(|family| !(1..=2).contains(&family.axes.len()))
        .flat_map(Family::members);
    let plain: Vec<usize> = if has_indices {
        others.collect()
    } else {
        (0..names.len()).collect()
    };
    let plain = crate::vector::sorted_by(&plain, |&place| place as f64);
    if !plain.is_empty() {
        let labels: Vec<String> = plain
            .iter()
            .map(|&place| subscripted(&names[place]))
            .collect();
        tables.push(labelled("name", &labels, &["value".into()], |[row, _]| {
            shown(Some(plain[row]))
        }));
    }
    tables
}

/// What is cut off is marked with dots.
fn labelled(
    corner: &str,
    rows: &[String],
    columns: &[String],
    cell: impl Fn([usize; 2]) -> String,
) -> Table {
    let (width, dots) = (
        columns.len().min(MOST_COLUMNS),
        (columns.len() > MOST_COLUMNS).then(|| "…".to_string()),
    );
    let row = |(row, label): (usize, &String)| {
        [label.clone()]
            .into_iter()
            .chain((0..width).map(|column| cell([row, column])))
            .chain(dots.clone())
            .collect()
    };
    let more = (rows.len() > MOST_ROWS).then(|| vec!["⋮".into()]);
    Table {
        head: [corner.into()]
            .into_iter()
            .chain(columns[..width].iter().cloned())
            .chain(dots.clone())
            .collect(),
        rows: rows
            .iter()
            .take(MOST_ROWS)
            .enumerate()
            .map(row)
            .chain(more)
            .collect(),
        ..Table::default()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Options, Problem};

    #[test]
    fn the_end_point_has_the_f_that_the_run_reports() {
        let problem = Problem::from_text("minimize (x - 2)^2").unwrap();
        let mut exploration = Exploration::of_one_run(problem, Options::default());
        exploration.members[0].run.f = vec![0.25];
        let its_f = |selected| {
            let table = card(&exploration, &exploration.members[0], selected)
                .table
                .unwrap();
            table.rows[0][2].clone()
        };
        assert_eq!(
            [its_f(0), its_f(exploration.last_iteration())],
            ["−4", "0.25"]
        );
    }
}
