//! The figures of a study: its performance profile, and its cost against α or n.

use super::Card;
use super::basins::percent;
use crate::analysis::range::AxisRange;
use crate::plot::figure::{Axis, Figure, Placing, Point, Scale, Shape, Stroke};
use crate::plot::theme::Ink;
use crate::study::{Profile, median};
use crate::vector::{all_finite, sorted_by};
use crate::words::{counted, number, rounded};

const LOOKS: [(Ink, Shape); 6] = [
    (Ink::Psi, Shape::Dot),
    (Ink::M, Shape::Square),
    (Ink::Beside, Shape::Triangle),
    (Ink::Rose, Shape::Diamond),
    (Ink::Olive, Shape::Wedge),
    (Ink::Violet, Shape::Dot),
];
const STROKES: [Stroke; 3] = [Stroke::Strong, Stroke::Dashed, Stroke::Dotted];
/// A profile reaches at least this ratio, and so much beyond its last step.
const LEAST_REACH: f64 = 2.0;
const BEYOND: f64 = 1.15;
/// The markers on a profile, which tell apart curves that coincide.
const MARKERS: usize = 4;
const SPOTS: usize = 24;

/// Of the solver at `place`.
pub fn look(place: usize) -> (Ink, Shape, Stroke) {
    let (ink, shape) = LOOKS[place % LOOKS.len()];
    (ink, shape, STROKES[place / LOOKS.len() % STROKES.len()])
}

/// `cost` is in words, as "iterations".
pub fn profile_card(profiles: &[Profile], cost: &str) -> Card {
    let last_steps = profiles.iter().filter_map(|profile| profile.steps.last());
    let largest = last_steps.fold(LEAST_REACH, |largest, step| largest.max(step[0]));
    let across = AxisRange::new(0.0, BEYOND * largest.log10());
    let mut figure = Figure::new(
        Axis::new(
            format!("{cost}, as a multiple τ of the best"),
            across.padded(0.02),
            Scale::Ratio,
        ),
        Axis::linear(
            "% of the cases solved within τ",
            AxisRange::new(-4.0, 106.0),
        ),
    );
    let mut description = String::new();
    for (place, profile) in profiles.iter().enumerate() {
        let (ink, shape, stroke) = look(place);
        let share_within = |ratio: f64| {
            let reached = profile.steps.iter().rfind(|step| step[0] <= ratio);
            reached.map_or(0.0, |step| step[1])
        };
        let point_at = |share: f64| {
            let position = across.at(share);
            [position, 100.0 * share_within(10f64.powf(position))]
        };
        let mut stairs = vec![point_at(0.0)];
        for &[ratio, share] in &profile.steps {
            let [position, below] = [ratio.log10(), stairs[stairs.len() - 1][1]];
            stairs.extend([[position, below], [position, 100.0 * share]]);
        }
        stairs.push(point_at(1.0));
        let stairs = figure.visible_steps(stairs.into_iter().map(|point| (point, ())));
        figure.line(stairs.into_iter().map(|step| step.0), ink, stroke);
        for marker in 0..MARKERS {
            let turn = (place as f64 + 0.5) / profiles.len() as f64;
            let at = point_at((marker as f64 + turn) / MARKERS as f64);
            figure.marker(at, shape, ink, 3.2);
        }
        let spots = (1..SPOTS).map(|spot| point_at(1.0 - spot as f64 / SPOTS as f64));
        name_curve(&mut figure, spots.collect(), &profile.name, ink);

        let cases = profile.ratios.len();
        let wins = profile.ratios.iter().filter(|&&ratio| ratio == 1.0).count();
        description += &format!(
            "{} is the best on {} of the cases, and solves {}. ",
            profile.name,
            percent(wins, cases),
            percent(profile.solved, cases)
        );
    }
    let cases = profiles.first().map_or(0, |profile| profile.ratios.len());
    Card::titled("Performance profile")
        .showing(figure, description.trim_end().into())
        .noting(format!(
            "Higher is better. A curve begins at the share of the {} on which its solver is the best, \
             ties included, and ends at the share that it solves.",
            counted(cases, "case")
        ))
}

/// One solver's costs, or those of several that differ only in α.
pub struct Curve {
    pub name: String,
    /// The place of the solver whose look it has.
    pub place: usize,
    /// Each run's α or n, and its cost. The first is NaN for a solver that has no α.
    pub runs: Vec<Point>,
}

/// Each α or n with the median cost there, and whether all runs succeed. A failure costs ∞, so that
/// failing on the hard cases cannot lower a curve.
fn medians(curve: &Curve) -> Vec<(f64, f64, bool)> {
    let (runs, mut medians) = (sorted_by(&curve.runs, |run| run[0]), Vec::new());
    for alike in runs.chunk_by(|a, b| a[0].total_cmp(&b[0]).is_eq()) {
        let costs = Vec::from_iter(alike.iter().map(|run| run[1]));
        medians.extend(median(&costs).map(|cost| (alike[0][0], cost, all_finite(&costs))));
    }
    medians
}

/// `varied` is "α" or "n".
pub fn cost_card(curves: &[Curve], varied: &str, cost: &str) -> Card {
    let is_size = varied == "n";
    let position = |value: f64| if is_size { value.log10() } else { value };
    let all = Vec::from_iter(curves.iter().map(medians));
    let (mut positions, mut heights) = (Vec::new(), Vec::new());
    for (curve, medians) in curves.iter().zip(&all) {
        positions.extend(curve.runs.iter().map(|run| position(run[0])));
        heights.extend(medians.iter().map(|point| point.1.log10()));
    }
    let across = AxisRange::around(positions);
    let scale = if is_size { Scale::Ratio } else { Scale::Linear };
    let mut figure = Figure::new(
        Axis::new(varied, across.padded(0.05), scale),
        Axis::new(cost, AxisRange::around(heights).padded(0.12), Scale::Ratio),
    );
    let (mut description, mut unseen) = (String::new(), String::new());
    for (curve, medians) in curves.iter().zip(all) {
        let ((ink, shape, stroke), mut points) = (look(curve.place), Vec::new());
        description += &curve.name;
        for (value, cost, is_whole) in medians {
            let at = [position(value), cost.log10()];
            description += &format!(", {}", rounded(cost, 4));
            if !value.is_nan() {
                description += &format!(" at {varied} = {}", number(value));
            }
            if cost.is_infinite() {
                points.push([f64::NAN; 2]);
                continue;
            }
            if value.is_nan() {
                points.extend([0.0, 0.3, 0.6, 1.0].map(|share| [across.at(share), at[1]]));
            } else {
                points.push(at);
                figure.marker(at, shape, ink, 3.2);
            }
            if !is_whole {
                figure.marker(points[points.len() - 1], Shape::Ring, ink, 7.0);
            }
        }
        description += ". ";
        figure.line(points.clone(), ink, stroke);
        points.retain(|point| all_finite(point));
        if points.is_empty() {
            unseen += &format!(" {} has no point.", curve.name);
        }
        points.reverse();
        name_curve(&mut figure, points, &curve.name, ink);
    }
    Card::titled(format!("Cost against {varied}"))
        .showing(figure, description.trim_end().into())
        .noting(format!(
            "A point is the median of its runs, where a failure costs ∞. It has a ring if some fail, \
             and is missing if half or more do.{unseen}"
        ))
}

fn name_curve(figure: &mut Figure, spots: Vec<Point>, name: &str, ink: Ink) {
    if let Some(&first) = spots.first() {
        figure.label_placed(first, name, ink, Placing::Along(spots));
    }
}
