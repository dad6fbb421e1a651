//! Lemke's method as it is taught: the selected tableau with its ratio test, the list of pivots,
//! and z₀.

use super::path::Path;
use super::{Card, Table, look, shortest_axis};
use crate::analysis::exploration::Exploration;
use crate::analysis::member::Member;
use crate::analysis::range::AxisRange;
use crate::analysis::tableau::{Tableau, column_names, in_words};
use crate::interval::Numeral;
use crate::plot::figure::{Axis, Figure, Point, Scale};
use crate::plot::tabs::Profile;
use crate::words::{counted, listed};

pub const PROFILE: Profile = Profile {
    title: "Tableau",
    about: "Lemke's pivots, one by one",
    applies: |exploration| exploration.taught().is_some(),
    searches: false,
    keeps_maps: |_| true,
    cards: |sight, _| {
        let (exploration, selected) = (sight.stage.exploration, sight.stage.selected);
        let member = exploration.taught();
        member.map_or(Vec::new(), |member| {
            cards(exploration, member, selected, sight.chosen)
        })
    },
};

/// The pivots that are listed at a time.
const PAGE: usize = 100;

fn tableaux<'a>(
    exploration: &Exploration,
    member: &'a Member,
) -> impl Iterator<Item = Tableau> + use<'a> {
    Tableau::first(&exploration.problem)
        .into_iter()
        .flat_map(|first| first.and_after(&member.run.pivots))
}

/// The list follows the `chosen` pivot and not the hovered one, so that it stays put under the
/// pointer.
pub fn cards(
    exploration: &Exploration,
    member: &Member,
    selected: usize,
    chosen: usize,
) -> Vec<Card> {
    let (names, steps) = (column_names(&exploration.problem), &member.run.pivots.steps);
    let k = selected.min(steps.len());
    let Some(tableau) = tableaux(exploration, member).nth(k) else {
        return Vec::new();
    };
    let (entering, pivot_row) = (tableau.entering(), steps.get(k).map(|step| step.0));
    let has_ratios = entering.is_some() && k > 0;
    let row = |row: usize| {
        let ratio = has_ratios.then(|| tableau.ratio(row).map_or("–".into(), in_words));
        [names[tableau.basis[row]].clone()]
            .into_iter()
            .chain(tableau.rows[row].iter().copied().map(in_words))
            .chain(ratio)
            .collect()
    };
    let head = ["basis".into()]
        .into_iter()
        .chain(names.iter().cloned())
        .chain(["q".into()])
        .chain(has_ratios.then(|| "ratio".into()));
    let table = Table {
        head: head.collect(),
        rows: (0..tableau.rows.len()).map(row).collect(),
        marked: [pivot_row, entering.map(|column| column + 1)],
        ..Table::default()
    };
    let (w, x) = (
        names[0].trim_end_matches('₁'),
        if exploration.problem.is_standard() {
            "x"
        } else {
            "z"
        },
    );
    let title = format!("Tableau {k} for {w} − M{x} − z₀e = q");
    let mut card = Card {
        title,
        table: Some(table),
        ..Card::about(member)
    };
    if k == 0 {
        card = card.noting(format!(
            "Each row is one condition {w} = M{x} + q, with z₀ added: e is a column of ones."
        ));
    }
    card = card.noting(next_step(&tableau, &names, pivot_row, member));
    if k == 0 && !exploration.problem.is_standard() {
        card = card.noting("Each z is a variable, measured from a bound. A free one is split in two, and a second bound gets a multiplier μ.");
    }
    vec![card, list(exploration, member, &names, chosen)]
}

fn next_step(
    tableau: &Tableau,
    names: &[String],
    pivot_row: Option<usize>,
    member: &Member,
) -> String {
    if member.is_cut() && pivot_row.is_none() {
        return "Step forward to see what follows.".into();
    }
    let n = tableau.rows.len();
    let Some(entering) = tableau.entering() else {
        let basic = (0..n).filter(|&row| tableau.basis[row] / n == 1);
        let values: Vec<String> = basic
            .map(|row| {
                format!(
                    "{} = {}",
                    names[tableau.basis[row]],
                    in_words(tableau.value(row))
                )
            })
            .collect();
        return match (tableau.left, values.is_empty()) {
            (None, _) | (_, true) => {
                "No entry of q is negative, so no pivot is needed: the start is a solution.".into()
            }
            _ => format!(
                "z₀ is 0, so this is a solution: {}. What is not in the basis is 0.",
                listed(values.into_iter())
            ),
        };
    };
    let (name, leaving) = (
        &names[entering],
        pivot_row.map(|row| &names[tableau.basis[row]]),
    );
    let Some(left) = tableau.left else {
        let next = leaving.map_or(String::new(), |leaving| {
            format!(" {leaving}, the most negative, leaves.")
        });
        return format!("z₀ enters, and grows until no basic variable is negative.{next}");
    };
    let ratios: Vec<Numeral> = (0..n).filter_map(|row| tableau.ratio(row)).collect();
    // Ratios that are printed alike may differ.
    let is_tied = |least: Numeral| {
        let equal = ratios
            .iter()
            .filter(|&&ratio| (ratio - least).is_exactly(0.0));
        equal.count() > 1
    };
    let least = pivot_row.and_then(|row| tableau.ratio(row));
    let test = match (least.map(in_words), leaving) {
        (Some(ratio), Some(leaving)) if least.is_some_and(is_tied) => {
            let rule = if leaving == "z₀" {
                "z₀ goes first"
            } else {
                "the lexicographic rule decides"
            };
            format!("The smallest ratio, {ratio}, is tied, and {rule}: {leaving} leaves.")
        }
        (Some(least), Some(leaving)) => {
            format!(
                "The smallest ratio of q to a positive entry of its column is {least}, so {leaving} leaves."
            )
        }
        _ if ratios.is_empty() => {
            let retry = if member.run.iterations > member.run.pivots.steps.len() {
                " The run then begins again, with another column for z₀."
            } else {
                ""
            };
            format!(
                "Its column has no positive entry, so it can grow without limit: a ray, on which z₀ never reaches 0.{retry}"
            )
        }
        _ => "The run was stopped here.".into(),
    };
    format!(
        "{} has left, so its partner {name} enters. {test}",
        names[left]
    )
}

fn list(exploration: &Exploration, member: &Member, names: &[String], chosen: usize) -> Card {
    let steps = &member.run.pivots.steps;
    let (first, known) = (
        chosen.min(steps.len()) / PAGE * PAGE,
        if member.is_withheld {
            chosen
        } else {
            steps.len()
        },
    );
    let row = |(k, tableau): (usize, Tableau)| {
        let entering = tableau.entering();
        let leaving = steps
            .get(k)
            .map(|step| names[tableau.basis[step.0]].clone());
        let is_ray = entering.is_some()
            && (0..tableau.rows.len()).all(|row| tableau.ratio(row).is_none())
            && k > 0;
        let none = if is_ray { "none: a ray" } else { "–" };
        vec![
            k.to_string(),
            in_words(tableau.z0()),
            entering.map_or("–".into(), |column| names[column].clone()),
            leaving.unwrap_or(none.into()),
        ]
    };
    let rows = tableaux(exploration, member)
        .enumerate()
        .take(known + 1)
        .skip(first)
        .take(PAGE)
        .map(row)
        .collect();
    let head = ["tableau", "z₀", "enters", "leaves"]
        .map(String::from)
        .into();
    Card {
        table: Some(Table {
            head,
            rows,
            first: Some(first),
            ..Table::default()
        }),
        ..Card::titled("The pivots")
    }
}

/// Takes the place of the merit, which the method does not look at.
pub fn artificial_card(exploration: &Exploration, member: &Member, selected: usize) -> Card {
    let points: Vec<(Point, usize)> = tableaux(exploration, member)
        .enumerate()
        .map(|(k, tableau)| ([k as f64, tableau.z0().value], k))
        .collect();
    let across = AxisRange::new(
        0.0,
        shortest_axis(exploration).max((points.len() - 1) as f64),
    )
    .padded(0.06);
    let up = AxisRange::around(points.iter().map(|point| point.0[1])).padded(0.08);
    let mut figure = Figure::new(
        Axis::new("pivot", across, Scale::Count),
        Axis::linear("z₀", up),
    );
    Path::in_chart(member, &points, selected).draw(&mut figure);
    let reached = if member.is_withheld {
        selected.min(points.len() - 1)
    } else {
        points.len() - 1
    };
    let z0 = points[reached].0[1];
    if reached > 0 {
        figure.label(
            points[reached].0,
            if z0 == 0.0 { "z₀ = 0" } else { "z₀" },
            look(member).0,
        );
    }
    let description = format!(
        "The artificial variable z₀ after each pivot. After {} it is {}.",
        counted(reached, "pivot"),
        crate::words::number(z0)
    );
    Card::titled("z₀ per pivot")
        .of([member])
        .showing(figure, description)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Method, Options, Problem};

    fn has_tie(q: [f64; 3]) -> bool {
        let identity = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]];
        let options = Options {
            method: Method::Lemke,
            ..Options::default()
        };
        let exploration = Exploration::of_one_run(Problem::linear(&identity, &q).unwrap(), options);
        let cards = cards(&exploration, &exploration.members[0], 1, 1);
        let mut notes = cards.iter().flat_map(|card| &card.notes);
        notes.any(|note| note.text.contains("is tied"))
    }

    #[test]
    fn ratios_are_tied_only_where_they_are_equal() {
        assert!(has_tie([-3.0, -1.1, -1.1]));
        assert!(!has_tie([-3.0, -1.000_001, -1.000_003]));
    }
}
