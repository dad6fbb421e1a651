//! The distance to the solution per iteration, its ratios, and the order that they show.

use super::path::Path;
use super::{Card, Table, look};
use crate::analysis::exploration::Exploration;
use crate::analysis::member::{Member, Role};
use crate::analysis::range::AxisRange;
use crate::diagnosis::{Approach, Convergence, Pace};
use crate::plot::figure::{Axis, Figure, Point, Scale};
use crate::plot::tabs::Profile;
use crate::words::{counted, rounded};

pub const PROFILE: Profile = Profile {
    title: "Order",
    about: "how fast the distance to the solution falls",
    applies: |exploration| !exploration.only_pivots(),
    searches: true,
    keeps_maps: |_| false,
    cards: |sight, _| {
        let exploration = sight.stage.exploration;
        let card = |member| Card {
            ink: look(member).0,
            ..card(
                exploration,
                member,
                exploration.ghosts_of(member),
                [sight.stage.selected, sight.chosen],
            )
        };
        exploration.live().map(card).collect()
    },
};

const ROWS: usize = 7;
/// Beside a run that is this many times as long, a shorter one would be a sliver. So the axis is cut.
const LONGEST_BESIDE: usize = 3;
const SHORTEST_CUT: usize = 100;

/// The words and the table are about `member`, and the curves of `others` stand beside its own. The
/// table follows the second of `selected`.
pub fn card<'a>(
    exploration: &'a Exploration,
    member: &'a Member,
    others: impl Iterator<Item = &'a Member>,
    [selected, chosen]: [usize; 2],
) -> Card {
    let is_alone = exploration.members.len() == 1;
    let titled = Card::titled(match is_alone {
        true => "Distance to the solution".into(),
        false => format!("Distance to the solution: {}", member.label),
    });
    let Some(approach) = member.approach(&exploration.problem) else {
        return titled.noting("No solution was found to measure the distance to.");
    };
    let approaches =
        others.filter_map(|other| Some((other, other.approach(&exploration.problem)?)));
    let runs: Vec<(&Member, &Approach)> = approaches.chain([(member, approach)]).collect();
    let reached = if member.is_withheld {
        selected
    } else {
        member.run.iterations
    };
    let words = if member.is_withheld {
        "The order shows once the run has been played.".into()
    } else {
        in_words(approach.pace)
    };
    let description =
        format!("The distance to the solution per iteration, on a log scale. {words}");
    Card {
        table: Some(table(approach, chosen, reached)),
        ..titled
            .of(runs.iter().map(|run| run.0))
            .showing(figure(&runs, member.run.iterations, selected), description)
            .noting(words)
    }
}

fn figure(runs: &[(&Member, &Approach)], iterations: usize, selected: usize) -> Figure {
    let longest = runs
        .iter()
        .map(|run| run.0.run.iterations)
        .max()
        .unwrap_or(0);
    let longest = longest.min((LONGEST_BESIDE * iterations).max(SHORTEST_CUT));
    // What is rounding is drawn at the level where that begins.
    let points = |approach: &Approach| -> Vec<(Point, usize)> {
        let lowest = approach
            .distances
            .iter()
            .map(|entry| entry.1)
            .filter(|&distance| distance > approach.floor);
        let floor = approach
            .floor
            .max(f64::EPSILON * lowest.fold(1.0, f64::min));
        let point = |&(k, distance): &(usize, f64)| ([k as f64, distance.max(floor).log10()], k);
        approach.distances.iter().map(point).collect()
    };
    let curves: Vec<Vec<(Point, usize)>> = runs.iter().map(|run| points(run.1)).collect();
    let shown = curves.iter().flatten().filter(|stop| stop.1 <= longest);
    let decades = AxisRange::around(shown.map(|stop| stop.0[1]));
    let up = AxisRange::new(decades.low().floor(), decades.high().ceil());
    let mut figure = Figure::new(
        Axis::new(
            "iteration",
            AxisRange::new(0.0, longest.max(1) as f64).padded(0.04),
            Scale::Count,
        ),
        Axis::new("", up.padded(0.05), Scale::Log),
    );
    for ((member, _), stops) in runs.iter().zip(&curves) {
        Path::plain(member, stops, selected).draw(&mut figure);
        let reached = if member.is_withheld && member.role != Role::Pinned {
            selected
        } else {
            longest
        };
        let named = stops.iter().rfind(|stop| stop.1 <= reached.min(longest));
        if let Some((at, _)) = named.filter(|_| runs.len() > 1) {
            figure.label(*at, &member.label, look(member).0);
        }
    }
    figure.labels.reverse();
    figure
}

/// The rows up to `chosen`, or the first ones.
fn table(approach: &Approach, chosen: usize, reached: usize) -> Table {
    let distances = &approach.distances;
    let until = |k: usize| distances.partition_point(|entry| entry.0 <= k);
    let end = until(chosen).max(ROWS).min(until(reached));
    let first = end.saturating_sub(ROWS);
    let row = |place: usize| {
        let (k, distance) = distances[place];
        let before = distances[..place]
            .last()
            .filter(|before| before.1 > approach.floor);
        let ratio =
            before.map(|&(earlier, farther)| (distance / farther).powf(1.0 / (k - earlier) as f64));
        let (distance, ratio) = match distance > approach.floor {
            true => (rounded(distance, 2), ratio),
            false => ("rounding".into(), None),
        };
        vec![
            k.to_string(),
            distance,
            ratio.map_or("–".into(), ratio_in_words),
        ]
    };
    let is_unthinned = distances[end - 1].0 == end - 1;
    Table {
        head: ["k", "distance", "ratio"].map(String::from).into(),
        rows: (first..end).map(row).collect(),
        first: is_unthinned.then_some(first),
        ..Table::default()
    }
}

/// With two digits of what it lacks of 1.
fn ratio_in_words(ratio: f64) -> String {
    let nines = -(1.0 - ratio).abs().max(1e-6).log10();
    rounded(
        ratio,
        2 + nines.max(0.0) as usize + usize::from(ratio > 1.0),
    )
}

fn in_words(pace: Pace) -> String {
    match pace {
        Pace::Superlinear(Convergence { order, rate }) => {
            let name = match order {
                2.0 => "Quadratic",
                3.0 => "Cubic",
                _ => "Superlinear",
            };
            format!(
                "{name}, order {order}, in the last three steps: each distance is about {} times the one before to the power {order}.",
                rounded(rate, 2)
            )
        }
        Pace::Uneven(Convergence { order, .. }) => {
            format!(
                "Superlinear: the ratios fall toward 0, though unevenly. The last steps fit the order {order}."
            )
        }
        Pace::Linear(Convergence { rate, .. }) => {
            let steps = rounded(-rate.log10().recip(), 2);
            format!(
                "Linear, order 1, at the rate {}: on average a step multiplies the distance by that, so a digit takes {steps} step{}.",
                ratio_in_words(rate),
                if steps == "1" { "" } else { "s" }
            )
        }
        Pace::Sublinear => "Slower than linear so far: the ratios rise toward 1.".into(),
        Pace::Quickening => {
            "No rate yet: the ratios keep falling. If they go on toward 0, that is superlinear."
                .into()
        }
        Pace::Jump => {
            "No order shows: the last step gains far more than the pace before it.".into()
        }
        Pace::TooFew(steps) => format!(
            "Too few iterates to show an order: the distance is above rounding for {}.",
            counted(steps, "step")
        ),
        Pace::Unclear => "No order shows: the distances do not fall at a steady pace.".into(),
    }
}
