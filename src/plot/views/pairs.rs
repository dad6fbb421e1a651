//! Each pair (xᵢ, Fᵢ) on its way to the corner, over φ. It needs no projection, in any dimension.

use super::{Card, look, penalty, products};
use crate::analysis::exploration::Exploration;
use crate::analysis::member::Member;
use crate::analysis::pairs::{OneSided, corner_coordinates};
use crate::analysis::range::{AxisRange, Window};
use crate::merit::Merit;
use crate::methods::Snapshot;
use crate::plot::figure::{Axis, Figure, Point, Scale, Shape, Stroke};
use crate::plot::tabs::Profile;
use crate::plot::theme::Ink;
use crate::problem::Problem;
use crate::strategy::Method;
use crate::words::{grouped, listed, rounded};

pub const PROFILE: Profile = Profile {
    title: "Pairs",
    about: "each (xᵢ, Fᵢ), and the L that it must reach",
    applies: |_| true,
    searches: false,
    keeps_maps: |_| true,
    cards: |sight, _| {
        let (exploration, selected) = (sight.stage.exploration, sight.stage.selected);
        let is_interior = |member: &&Member| member.options.method == Method::Interior;
        let interior = exploration.live().find(is_interior);
        let products =
            interior.and_then(|member| super::products::card(exploration, member, selected));
        let pairs = exploration
            .live()
            .map(|member| card(exploration, member, selected));
        pairs.chain(products).collect()
    },
};

/// Up to this many pairs are named and have trails.
const NAMED: usize = 12;
const MOST_DOTS: usize = 600;
const TRAIL: usize = 4;
/// On linear axes, a size that is this many times below their extent would seem to touch the
/// corner.
const WIDEST_LINEAR: f64 = 15.0;
/// A pair is marked if it is off the corner by this share of the smallest size of interest.
const VIOLATED: f64 = 0.01;

pub fn card(exploration: &Exploration, member: &Member, selected: usize) -> Card {
    let (problem, snapshot, (ink, shape)) = (
        &exploration.problem,
        member.snapshot(selected),
        look(member),
    );
    let (n, f) = (problem.n(), member.f_at(problem, &snapshot.x));
    let pairs_at = |x: &[f64], f: &[f64]| -> Vec<Point> {
        (0..n)
            .step_by(n.div_ceil(MOST_DOTS))
            .map(|i| corner_coordinates(problem, i, x[i], f[i]))
            .collect()
    };
    let pairs = pairs_at(&snapshot.x, &f);

    let snapshots = &member.trace.snapshots;
    let reached = snapshots.partition_point(|kept| kept.iteration <= snapshot.iteration);
    let is_under_way = n <= NAMED && reached < snapshots.len();
    let moving = if is_under_way {
        &snapshots[reached.saturating_sub(TRAIL)..]
    } else {
        &[]
    };
    let pairs_of = |kept: &Snapshot| pairs_at(&kept.x, &member.f_at(problem, &kept.x));
    let trail: Vec<Vec<Point>> = moving
        .iter()
        .take_while(|kept| kept.iteration <= snapshot.iteration)
        .map(pairs_of)
        .collect();
    let later = moving
        .iter()
        .step_by(moving.len().div_ceil(40).max(1))
        .flat_map(pairs_of);
    let shown: Vec<Point> = later
        .chain(trail.concat())
        .chain(pairs.iter().copied())
        .collect();
    let smallest = smallest_of_interest(exploration, member);
    let scale = scale_for(&shown, smallest);
    let scaled = |pair: Point| pair.map(|value| scale.coordinate(value));
    let mut window = window_around(&shown.iter().copied().map(scaled).collect::<Vec<Point>>());
    if is_under_way && scale == Scale::Linear {
        window = window.map(in_steps);
    }
    let [across, up] = axis_titles(problem);
    let mut figure = Figure::new(
        Axis::new(across, window[0], scale),
        Axis::new(up, window[1], scale),
    );
    let is_interior = member.options.method == Method::Interior;
    if is_interior {
        products::draw_hyperbola(&mut figure, &pairs)
    } else if member.options.merit != Merit::Objective {
        penalty::draw_contours(&mut figure, &member.options.phi())
    }
    figure.settle_lines();
    figure.has_grid = false;
    figure.line(
        [[0.0, window[1].high()], [0.0, 0.0], [window[0].high(), 0.0]],
        Ink::Text,
        Stroke::Heavy,
    );

    let edge = window[0].at(0.97);
    let placed = |[a, b]: Point| {
        [
            if a == f64::INFINITY {
                edge
            } else {
                scale.coordinate(a)
            },
            scale.coordinate(b),
        ]
    };
    let has_arrived =
        member.run.verdict.is_success() && snapshot.iteration == member.run.iterations;
    // An interior-point method keeps off the corner on purpose.
    let miss = |[a, b]: Point| {
        if is_interior && a.is_finite() {
            -a.min(b)
        } else {
            a.min(b).abs()
        }
    };
    let is_violated = |pair: Point| !has_arrived && miss(pair) > VIOLATED * smallest;
    if n <= NAMED {
        (0..n).for_each(|i| {
            figure.line(
                trail.iter().map(|pairs| placed(pairs[i])),
                ink,
                Stroke::Faint,
            )
        });
        name_dots(
            &mut figure,
            pairs
                .iter()
                .enumerate()
                .map(|(i, &pair)| (placed(pair), dot_name(problem, i))),
            ink,
        );
    }
    for ghost in exploration.ghosts_of(member) {
        pairs_at(&ghost.run.x, &ghost.run.f)
            .into_iter()
            .for_each(|pair| figure.marker(placed(pair), Shape::Ring, look(ghost).0, 3.0));
    }
    for &pair in &pairs {
        let (shape, radius) = if is_violated(pair) {
            (Shape::Cross, 6.5)
        } else {
            (shape, 4.5)
        };
        figure.marker(
            placed(pair),
            shape,
            ink,
            if n <= NAMED { radius } else { 0.55 * radius },
        );
    }

    let mut note = "A solution puts every pair on the thick L, called the corner. ".to_string();
    if pairs.iter().copied().any(is_violated) {
        note += if is_interior {
            "A ✕ is a pair that is not yet feasible. "
        } else {
            "A ✕ is a pair that is off it. "
        };
    }
    if member.options.merit == Merit::MangasarianSolodov && !is_interior {
        penalty::draw_regions(&mut figure, member.options.alpha);
    }
    let symbol = member.symbol();
    if is_interior {
        note += match has_arrived {
            true => "The last step has put them there.",
            false => {
                "On the central path they lie on one dashed curve, which closes in on the corner."
            }
        };
    } else if member.options.merit == Merit::Objective {
        note += "Here F is the gradient of what is minimised.";
    } else if member.options.merit.profile().feels_both {
        note += &format!(
            "{symbol} pulls on both xᵢ and Fᵢ for as long as a pair is off it. The contours are those of its penalty φ."
        );
    } else {
        let sides = OneSided::at(problem, &member.options.phi(), &snapshot.x, &f);
        note += &sides.in_words(problem, symbol).unwrap_or_default();
        if let Some(valley) = member
            .flat_valley(problem)
            .filter(|_| snapshot.iteration == member.run.iterations)
        {
            note += &format!(
                " The pulls balance, and {symbol} is flat along {}.",
                valley.direction.title(problem)
            );
        }
    }
    if scale != Scale::Linear {
        note += " Away from 0, the axes are logarithmic.";
    }
    if pairs.iter().any(|pair| pair[0] == f64::INFINITY) {
        note += " Free variables are drawn at the right edge.";
    }
    if pairs.len() < n {
        note += &format!(
            " Drawn are {} of the {} pairs, evenly spaced.",
            pairs.len(),
            grouped(n)
        );
    }
    let values = listed((0..n).map(|i| {
        format!(
            "{} ({}, {})",
            problem.label(i),
            rounded(snapshot.x[i], 3),
            rounded(f[i], 3)
        )
    }));
    let ground = if is_interior {
        "beside the curve of their mean product"
    } else {
        "over contours of φ"
    };
    let description = format!(
        "Pairs (xᵢ, Fᵢ) of {} at iteration {}, {ground}: {values}.",
        member.label, snapshot.iteration
    );
    Card::about(member)
        .of(exploration.ghosts_of(member))
        .at(snapshot.iteration)
        .showing(figure, description)
        .noting(note)
}

fn axis_titles(problem: &Problem) -> [String; 2] {
    let (x, f) = match problem.n() {
        1 => (problem.label(0), "F"),
        _ => ("xᵢ".into(), "Fᵢ"),
    };
    if problem.is_standard() {
        [x, f.into()]
    } else {
        [format!("distance of {x} from its bound"), format!("±{f}")]
    }
}

/// A lone dot with its variable's name would pass for that variable's value.
fn dot_name(problem: &Problem, i: usize) -> String {
    match problem.n() {
        1 => "the pair".into(),
        _ => problem.label(i),
    }
}

/// The size that must stay visible: what a failed run leaves violated, or else a solution's
/// smallest entry.
fn smallest_of_interest(exploration: &Exploration, member: &Member) -> f64 {
    let run = &member.run;
    let larger = |i: usize| {
        let [a, b] = corner_coordinates(&exploration.problem, i, run.x[i], run.f[i]);
        if a.is_finite() { a.max(b) } else { 0.0 }
    };
    let sizes = (0..run.x.len())
        .map(larger)
        .filter(|&size| size > VIOLATED.recip() * run.residual);
    let size = if run.verdict.is_success() {
        sizes.fold(f64::INFINITY, f64::min)
    } else {
        run.residual
    };
    if size.is_normal() { size } else { 1.0 }
}

fn scale_for(pairs: &[Point], smallest: f64) -> Scale {
    let extent = AxisRange::around(pairs.as_flattened().iter().copied()).width();
    if extent <= WIDEST_LINEAR * smallest {
        Scale::Linear
    } else {
        Scale::SignedLog(smallest.log10().floor() as i32)
    }
}

fn window_around(pairs: &[Point]) -> Window {
    let size = AxisRange::around(pairs.as_flattened().iter().copied().chain([0.0])).width();
    [0, 1].map(|axis| {
        AxisRange::around(
            pairs
                .iter()
                .map(|pair| pair[axis])
                .chain([-0.03 * size, 0.3 * size]),
        )
        .padded(0.14)
    })
}

/// Widened to powers of two, so that during playback the axes hold still and the dots move.
fn in_steps(range: AxisRange) -> AxisRange {
    let [below, above] = [-range.low(), range.high()].map(|reach| reach.log2().ceil().exp2());
    AxisRange::new(-below.max(0.25 * above), above)
}

/// Dots that all but coincide share a label.
fn name_dots(figure: &mut Figure, dots: impl Iterator<Item = (Point, String)>, ink: Ink) {
    const NAMES_TO_AN_AXIS: f64 = 20.0;
    let mut groups: Vec<(Point, String)> = Vec::new();
    for (at, name) in dots {
        match groups
            .iter_mut()
            .find(|group| figure.is_one_spot([group.0, at], NAMES_TO_AN_AXIS))
        {
            Some(group) => group.1 += &format!(", {name}"),
            None => groups.push((at, name)),
        }
    }
    groups
        .into_iter()
        .for_each(|(at, names)| figure.label(at, names, ink));
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::plot::scenarios::scene;

    #[test]
    fn a_lone_variable_names_its_axis_and_not_the_height_of_its_pair() {
        let text = "force >= 0 perp 1 + force";
        let exploration =
            scene(text, Method::Auto, &[Merit::FischerBurmeister], Some(0.0)).exploration;
        let figure = card(&exploration, &exploration.members[0], 0)
            .figure
            .unwrap();
        assert_eq!(figure.axes.map(|axis| axis.title), ["force", "F"]);
        let labels = figure
            .labels
            .iter()
            .map(|label| (&label.text[..], label.at));
        assert_eq!(labels.collect::<Vec<_>>(), [("the pair", [0.0, 1.0])]);
    }
}
