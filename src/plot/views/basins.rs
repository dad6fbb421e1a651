//! Maps of where each start ends, and the failure rate against α.

use super::areas::name_area;
use super::landmarks::{START, mark_solutions};
use super::landscape::{Stage, blank};
use super::{Card, look_of};
use crate::analysis::member::Member;
use crate::analysis::range::AxisRange;
use crate::analysis::sampling::{Arrival, MOST_TOLD};
use crate::judge::Verdict;
use crate::merit::Merit;
use crate::plot::figure::{Axis, Figure, Scale, Shape, Stroke};
use crate::plot::legend::Swatch;
use crate::plot::raster::{Cell, Raster};
use crate::plot::tabs::Profile;
use crate::plot::theme::Ink;
use crate::words::{grouped, number};

pub const PROFILE: Profile = Profile {
    title: "Every start",
    about: "the basins: where each start ends",
    applies: |exploration| !exploration.only_pivots(),
    searches: true,
    keeps_maps: |_| false,
    cards: |sight, _| {
        let stage = sight.stage;
        let live = stage.exploration.live();
        live.map(|member| card(stage, member)).collect()
    },
};

/// The map's frame. Its cells come later, from several workers.
pub fn card(stage: &Stage, member: &Member) -> Card {
    let mut figure = blank(stage);
    let middle = stage.window[1].at(0.5);
    let locate = |x: &[f64]| {
        if stage.plane.up.is_some() {
            stage.plane.project(x)
        } else {
            [x[0], middle]
        }
    };
    if stage.plane.up.is_none() {
        figure.axes[1].scale = Scale::Blank;
    }
    let start = locate(stage.exploration.start());
    figure.marker(start, Shape::Handle, Ink::Text, 6.0);
    figure.label(start, START, Ink::Text);
    mark_solutions(&mut figure, stage.exploration, &locate);
    Card::about(member).showing(figure, "The map of starts is being computed.".into())
}

/// How much of its ink a basin has, of 255, from the fewest iterations to the most.
const DEPTHS: [u8; 5] = [70, 86, 102, 118, 134];
/// Counts jump from one start to the next, so each is averaged over this share of the map.
const SMOOTHING: f64 = 0.03;

/// Each solution's basin, and then that of any other.
const SOLUTION_INKS: [(Ink, &str); MOST_TOLD] = [
    (Ink::Psi, "blue"),
    (Ink::Beside, "green"),
    (Ink::M, "orange"),
    (Ink::Rose, "pink"),
    (Ink::Olive, "olive"),
    (Ink::Violet, "violet"),
];

fn ink_of(run: &Arrival) -> Ink {
    match (run.summary.verdict, run.solution) {
        (_, Some(place)) => SOLUTION_INKS[place].0,
        (verdict, _) if verdict.is_success() => Ink::Solved,
        (Verdict::Stationary, _) => Ink::Stationary,
        _ => Ink::Unfinished,
    }
}

/// Averages each count with those of its ink within `reach` in its row, and swaps rows and columns.
fn averaged_and_turned(size: usize, counts: &[(Ink, f64)], reach: usize) -> Vec<(Ink, f64)> {
    let mean = |at: usize| {
        let (row, column) = (&counts[at % size * size..][..size], at / size);
        let ink = row[column].0;
        let near = &row[column.saturating_sub(reach)..(column + reach + 1).min(size)];
        let alike = near.iter().filter(|other| other.0 == ink);
        let sum: f64 = alike.clone().map(|other| other.1).sum();
        (ink, sum / alike.count() as f64)
    };
    (0..size * size).map(mean).collect()
}

/// Each cell in the ink of its outcome, deeper where the runs around it take longer.
fn shaded(size: usize, runs: &[Arrival]) -> Vec<Cell> {
    let count = |run: &Arrival| (ink_of(run), run.summary.iterations as f64);
    let counts: Vec<(Ink, f64)> = runs.iter().cycle().take(size * size).map(count).collect();
    let reach = (SMOOTHING * size as f64) as usize;
    let counts = averaged_and_turned(size, &averaged_and_turned(size, &counts, reach), reach);
    let range = AxisRange::around(counts.iter().map(|count| count.1));
    let cell = |(ink, count): (Ink, f64)| {
        let shade = (range.share(count) * DEPTHS.len() as f64) as usize;
        Cell::plain(ink, DEPTHS[shade.min(DEPTHS.len() - 1)])
    };
    counts.into_iter().map(cell).collect()
}

/// Colours `figure` from the runs of a `size` × `size` grid, or of a single row for one variable,
/// and gives a summary of them and the key to the colours.
pub fn fill(
    figure: &mut Figure,
    size: usize,
    runs: &[Arrival],
    is_model: bool,
) -> (String, Vec<Swatch>) {
    let cells = shaded(size, runs);
    let noun = if is_model { "KKT point" } else { "solution" };
    // Each ink, with its name on the map and what its starts do.
    let mut kinds = Vec::new();
    for (place, (ink, color)) in SOLUTION_INKS.into_iter().enumerate() {
        let goal = format!("{noun} {}", place + 1);
        kinds.push((
            ink,
            format!("reaches {goal}"),
            format!("reach {goal} ({color})"),
        ));
    }
    let is_told = runs.iter().any(|run| run.solution.is_some());
    let has_none = runs
        .iter()
        .any(|run| run.summary.verdict == Verdict::Infeasible);
    let goal = format!("{} {noun}", if is_told { "another" } else { "a" });
    let (unfinished, do_not_finish) = if has_none {
        ("no solution", "end with no solution")
    } else {
        ("unfinished", "are unfinished")
    };
    kinds.extend([
        (
            Ink::Solved,
            format!("reaches {goal}"),
            format!("reach {goal}"),
        ),
        (Ink::Stationary, "gets stuck".into(), "get stuck".into()),
        (Ink::Unfinished, unfinished.into(), do_not_finish.into()),
    ]);
    for (ink, name, _) in &kinds {
        name_area(figure, size, &cells, *ink, name);
    }
    figure.raster = Some(Raster::Areas { size, cells });
    let (mut shares, mut key) = (Vec::new(), Vec::new());
    for (ink, name, words) in kinds {
        let count = runs.iter().filter(|run| ink_of(run) == ink).count();
        if count > 0 {
            let share = percent(count, runs.len());
            shares.push(format!("{share} {words}"));
            key.push(Swatch::new(
                ink,
                DEPTHS[2],
                format!("{name}: {share} of the starts"),
            ));
        }
    }
    let last = shares.pop().unwrap_or_default();
    let shares = if shares.is_empty() {
        last
    } else {
        format!("{} and {last}", shares.join(", "))
    };
    let iterations = runs.iter().map(|run| run.summary.iterations);
    let [few, many] = [iterations.clone().min(), iterations.max()].map(Option::unwrap_or_default);
    let summary = format!(
        "Of {} starts, {shares}. They take from {} to {} iterations; deeper colour is more.",
        grouped(runs.len()),
        grouped(few),
        grouped(many)
    );
    (summary, key)
}

/// Never rounds some to none or most to all.
pub fn percent(part: usize, whole: usize) -> String {
    match 100.0 * part as f64 / whole as f64 {
        share if part > 0 && share < 0.5 => "under 1%".into(),
        share if part < whole && share >= 99.5 => "over 99%".into(),
        share => format!("{share:.0}%"),
    }
}

/// `with_m` holds (α, failures), the first entry for the current α. The other merit functions are
/// drawn level.
pub fn failure_rates(count: usize, others: &[(Merit, usize)], with_m: &[(f64, usize)]) -> Card {
    let rate = |failures: usize| 100.0 * failures as f64 / count as f64;
    let (&(alpha, now), sweep) = with_m.split_first().unwrap_or((&(f64::NAN, 0), &[]));
    let across = AxisRange::around(sweep.iter().map(|point| point.0).chain([1.0])).padded(0.03);
    let mut figure = Figure::new(
        Axis::linear("α", across),
        Axis::linear("starts that fail, %", AxisRange::new(-6.0, 106.0)),
    );
    let points: Vec<[f64; 2]> = sweep
        .iter()
        .map(|&(alpha, failures)| [alpha, rate(failures)])
        .collect();
    for (rank, &(merit, failures)) in others.iter().enumerate() {
        let (ink, remark) = (
            look_of(merit).0,
            if rank == 0 { ", which has no α" } else { "" },
        );
        figure.line(
            [1.0, across.high()].map(|alpha| [alpha, rate(failures)]),
            ink,
            Stroke::Strong,
        );
        figure.label(
            [across.at(0.4 + 0.15 * rank as f64), rate(failures)],
            format!("{}{remark}", merit.symbol()),
            ink,
        );
    }
    points
        .iter()
        .for_each(|&point| figure.marker(point, Shape::Square, Ink::M, 3.0));
    points
        .last()
        .into_iter()
        .for_each(|&last| figure.label(last, "M", Ink::M));
    figure.marker([alpha, rate(now)], Shape::Ring, Ink::M, 7.0);
    figure.line(points, Ink::M, Stroke::Strong);

    let listed: Vec<String> = sweep
        .iter()
        .map(|&(alpha, failures)| format!("{} at α = {}", percent(failures, count), number(alpha)))
        .collect();
    let tally = |failures: usize| {
        format!(
            "{} of {} starts ({})",
            grouped(failures),
            grouped(count),
            percent(failures, count)
        )
    };
    let others: String = others
        .iter()
        .map(|&(merit, failures)| format!("{} fails from {}. ", merit.symbol(), tally(failures)))
        .collect();
    Card::titled("Failure rate against α")
        .showing(figure, format!("M fails from {}.", listed.join(", ")))
        .noting(format!(
            "{others}M with α = {} fails from {}.",
            number(alpha),
            tally(now)
        ))
}
