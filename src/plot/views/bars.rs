//! The variables as bars, with a chart for each kind: prices and quantities share no scale.

use super::{Card, look};
use crate::analysis::exploration::Exploration;
use crate::analysis::range::AxisRange;
use crate::plot::figure::{Axis, Figure, Placing, Stroke};
use crate::plot::theme::Ink;
use crate::problem::Problem;
use crate::words::{listed, rounded};

const MOST_CHARTS: usize = 3;
const MOST_BARS: usize = 12;
const FEWEST_ROWS: usize = 3;
/// The share of its row that a variable's bars fill.
const THICKNESS: f64 = 0.66;
/// Beyond the longest bar, for its number, as a share of the values' range.
const ROOM: f64 = 0.35;
/// A longer name would leave its bar no room.
const LONGEST_NAME: usize = 20;

/// Variables that are drawn together.
struct Kind {
    stem: String,
    variables: Vec<usize>,
}

/// Variables go together if only their indices differ. The rest form one kind, with no stem.
fn kinds(problem: &Problem) -> Vec<Kind> {
    let stem_of = |i: usize| -> String {
        let name = problem.alias(i);
        let before_index = name.split('[').next().unwrap_or_default();
        before_index
            .trim_end_matches(|c: char| c.is_ascii_digit())
            .into()
    };
    let stems: Vec<String> = (0..problem.n()).map(stem_of).collect();
    let mut kinds: Vec<Kind> = Vec::new();
    for (i, stem) in stems.iter().enumerate() {
        let is_shared = stems.iter().filter(|other| *other == stem).count() > 1;
        let stem = if is_shared { stem } else { "" };
        match kinds.iter_mut().find(|kind| kind.stem == stem) {
            Some(kind) => kind.variables.push(i),
            None => kinds.push(Kind {
                stem: stem.into(),
                variables: vec![i],
            }),
        }
    }
    kinds
}

/// Empty where there are too many variables to name each.
pub fn cards(exploration: &Exploration, selected: usize) -> Vec<Card> {
    if exploration.problem.n() > MOST_CHARTS * MOST_BARS {
        return Vec::new();
    }
    let mut kinds = kinds(&exploration.problem);
    kinds.retain(|kind| kind.variables.len() <= MOST_BARS);
    kinds.truncate(MOST_CHARTS);
    // Bars are equally thick in all charts.
    let sizes = kinds.iter().map(|kind| kind.variables.len());
    let height = sizes.fold(FEWEST_ROWS, usize::max);
    let chart = |kind| card(exploration, kind, selected, height);
    kinds.iter().map(chart).collect()
}

/// Of an entry with labels, only those: the chart's title has the stem.
fn short_name(problem: &Problem, kind: &Kind, i: usize) -> String {
    let label = problem.label(i);
    let name = match label.split_once('[') {
        Some((_, labels)) if !kind.stem.is_empty() => {
            labels.trim_end_matches(']').replace(',', ", ")
        }
        _ => label,
    };
    match name.char_indices().nth(LONGEST_NAME) {
        Some((end, _)) => format!("{}…", &name[..end]),
        None => name,
    }
}

fn card(exploration: &Exploration, kind: &Kind, selected: usize, height: usize) -> Card {
    let problem = &exploration.problem;
    let points = || {
        exploration
            .live()
            .map(|member| &member.snapshot(selected).x)
    };
    let values = points().flat_map(|x| kind.variables.iter().map(|&i| x[i]));
    let (low, high) = values
        .filter(|value| value.is_finite())
        .fold((0.0, 0.0), |(low, high), value| {
            (value.min(low), value.max(high))
        });
    let width = if high > low { high - low } else { 1.0 };
    // The first variable is the top row.
    let rows = || kind.variables.iter().copied().rev();
    let mut figure = Figure::new(
        Axis::linear("", AxisRange::new(low, high + ROOM * width)),
        Axis::named(
            rows().map(|i| short_name(problem, kind, i)).collect(),
            height,
        ),
    );
    figure.has_grid = false;
    let thickness = THICKNESS / exploration.live().count() as f64;
    let mut description = "A bar for each variable.".to_string();
    for (rank, (member, x)) in exploration.live().zip(points()).enumerate() {
        let ink = look(member).0;
        for (i, row) in rows().zip(1..) {
            let top = f64::from(row) + 0.5 * THICKNESS - rank as f64 * thickness;
            let bottom = top - thickness;
            let outline = [
                [0.0, top],
                [x[i], top],
                [x[i], bottom],
                [0.0, bottom],
                [0.0, top],
            ];
            figure.line(outline, ink, Stroke::Tint);
            figure.line(outline, ink, Stroke::Thin);
            let end = [x[i].max(0.0), 0.5 * (top + bottom)];
            figure.label_placed(
                end,
                rounded(x[i], 4),
                Ink::Text,
                Placing::Toward([1.0, 0.0]),
            );
        }
        let entry = |&i: &usize| format!("{} = {}", problem.label(i), rounded(x[i], 4));
        let entries = listed(kind.variables.iter().map(entry));
        description += &format!(" For {}, {entries}.", member.label);
    }
    let title = match &kind.stem[..] {
        "" => listed(kind.variables.iter().map(|&i| problem.label(i))),
        stem => stem.into(),
    };
    Card::titled(title)
        .of(exploration.live())
        .showing(figure, description)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn variables_are_charted_by_their_stem() {
        for (id, expected) in [
            ("transmcp", vec![("ship", 6), ("w", 2), ("p", 3)]),
            ("mathiesen", vec![("", 1), ("p", 3)]),
        ] {
            let kinds = kinds(&Problem::builtin(id, None).unwrap());
            let sizes = kinds
                .iter()
                .map(|kind| (&kind.stem[..], kind.variables.len()));
            assert_eq!(sizes.collect::<Vec<_>>(), expected);
        }
    }
}
