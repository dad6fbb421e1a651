//! Maps of where each start ends, and the failure rate against α.

use super::Card;
use super::landscape::{Stage, blank, mark_solutions};
use crate::analysis::range::AxisRange;
use crate::analysis::study::Member;
use crate::plot::figure::{Axis, Figure, Scale, Shape, Stroke};
use crate::plot::raster::{Cell, Pattern, Raster};
use crate::plot::theme::Ink;
use crate::run::Summary;
use crate::vector::sorted_by;
use crate::words::{grouped, number};

/// The map's frame. Its cells come later, from several workers.
pub fn card(stage: &Stage, member: &Member) -> Card {
    let mut figure = blank(stage);
    let middle = stage.window[1].at(0.5);
    let locate = |x: &[f64]| if stage.plane.up.is_some() { stage.plane.project(x) } else { [x[0], middle] };
    if stage.plane.up.is_none() {
        figure.axes[1].scale = Scale::Blank;
    }
    let start = locate(stage.study.start());
    figure.marker(start, Shape::Handle, Ink::Text, 6.0);
    figure.label(start, "start", Ink::Text);
    mark_solutions(&mut figure, stage.study.solutions().into_iter().map(locate));
    Card::about(member).showing(figure, "The map of starts is being computed.".into())
}

/// Colours `figure` from the runs of a `size` × `size` grid, or of a single row for one variable, and sums them up.
pub fn fill(figure: &mut Figure, size: usize, runs: &[Summary], is_model: bool) -> String {
    let ink = |run: &Summary| match run.verdict {
        verdict if verdict.is_success() => Ink::Solved,
        crate::Verdict::Stationary => Ink::Stationary,
        _ => Ink::Unfinished,
    };
    let mut counts: Vec<f64> =
        runs.iter().step_by(runs.len().div_ceil(1000).max(1) | 1).map(|run| run.iterations as f64).collect();
    counts = sorted_by(&counts, |&count| count);
    // A few extreme runs must not flatten the shading of the rest.
    let [few, many] =
        [0.02, 0.98].map(|share| counts.get((share * counts.len() as f64) as usize).copied().unwrap_or(0.0));
    let cell = |run: &Summary| {
        let share = ((run.iterations as f64 - few) / (many - few).max(1.0)).clamp(0.0, 1.0);
        let (palest, pattern) = match ink(run) {
            Ink::Solved => (20.0, Pattern::None),
            Ink::Stationary => (110.0, Pattern::Stripes),
            _ => (110.0, Pattern::Dots),
        };
        Cell { ink: ink(run), depth: (palest + (255.0 - palest) * share) as u8, pattern }
    };
    figure.raster = Some(Raster::Cells { size, cells: runs.iter().cycle().take(size * size).map(cell).collect() });

    let kinds = [
        (Ink::Solved, if is_model { "reach a KKT point" } else { "reach a solution" }),
        (Ink::Stationary, "get stuck"),
        (
            Ink::Unfinished,
            if runs.iter().any(|run| run.verdict == crate::Verdict::Infeasible) {
                "end with no solution"
            } else {
                "are unfinished"
            },
        ),
    ];
    let shares = kinds.into_iter().filter_map(|(kind, words)| {
        let count = runs.iter().filter(|run| ink(run) == kind).count();
        (count > 0).then(|| format!("{} {words}", percent(count, runs.len())))
    });
    let shares: Vec<String> = shares.collect();
    format!(
        "Of {} starts, {}. The shading runs from {few} to {many} iterations.",
        grouped(runs.len()),
        shares.join(" and ")
    )
}

/// Never rounds some to none or most to all.
fn percent(part: usize, whole: usize) -> String {
    match 100.0 * part as f64 / whole as f64 {
        share if part > 0 && share < 0.5 => "under 1%".into(),
        share if part < whole && share >= 99.5 => "over 99%".into(),
        share => format!("{share:.0}%"),
    }
}

/// `with_m` holds (α, failures), the first entry for the current α.
pub fn failure_rates(count: usize, with_psi: usize, with_m: &[(f64, usize)]) -> Card {
    let rate = |failures: usize| 100.0 * failures as f64 / count as f64;
    let (&(alpha, now), sweep) = with_m.split_first().unwrap_or((&(f64::NAN, 0), &[]));
    let across = AxisRange::around(sweep.iter().map(|point| point.0).chain([1.0])).padded(0.03);
    let mut figure =
        Figure::new(Axis::linear("α", across), Axis::linear("starts that fail, %", AxisRange::new(-6.0, 106.0)));
    let points: Vec<[f64; 2]> = sweep.iter().map(|&(alpha, failures)| [alpha, rate(failures)]).collect();
    figure.line([1.0, across.high()].map(|alpha| [alpha, rate(with_psi)]), Ink::Psi, Stroke::Strong);
    figure.label([across.at(0.4), rate(with_psi)], "Ψ, which has no α", Ink::Psi);
    points.iter().for_each(|&point| figure.marker(point, Shape::Square, Ink::M, 3.0));
    points.last().into_iter().for_each(|&last| figure.label(last, "M", Ink::M));
    figure.marker([alpha, rate(now)], Shape::Ring, Ink::M, 7.0);
    figure.line(points, Ink::M, Stroke::Strong);

    let listed: Vec<String> = sweep
        .iter()
        .map(|&(alpha, failures)| format!("{} at α = {}", percent(failures, count), number(alpha)))
        .collect();
    let tally =
        |failures: usize| format!("{} of {} starts ({})", grouped(failures), grouped(count), percent(failures, count));
    Card::titled("Failure rate against α")
        .showing(figure, format!("M fails from {}.", listed.join(", ")))
        .noting(format!("Ψ fails from {}. M with α = {} fails from {}.", tally(with_psi), number(alpha), tally(now)))
}
