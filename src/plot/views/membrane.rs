//! A problem on a grid: the membrane from above with its contact set, and a cut through it.

use super::areas::name_area;
use super::{Card, look};
use crate::analysis::exploration::Exploration;
use crate::analysis::member::Member;
use crate::analysis::range::AxisRange;
use crate::plot::figure::{Axis, Figure, Point, Stroke};
use crate::plot::raster::{Cell, Pattern, Raster};
use crate::plot::theme::Ink;
use crate::problem::Problem;
use crate::words::{grouped, number, rounded};

const FINEST_GRID: usize = 300;
/// No run has it for its own, so it differs from that of the lower contact.
const UPPER_INK: Ink = Ink::Unfinished;

/// Stripes for the lower obstacle and dots for the upper.
pub(super) fn contact(problem: &Problem, i: usize, x: f64, f: f64) -> Pattern {
    match x - f {
        target if target <= problem.lower[i] => Pattern::Stripes,
        target if target >= problem.upper[i] => Pattern::Dots,
        _ => Pattern::None,
    }
}

pub fn from_above(exploration: &Exploration, member: &Member, selected: usize) -> Card {
    let (problem, x) = (&exploration.problem, &member.snapshot(selected).x);
    let (side, f) = (problem.n().isqrt(), problem.evaluate(x));
    let (size, heights) = (side.min(FINEST_GRID), AxisRange::around(x.iter().copied()));
    let lower_ink = look(member).0;
    let cell = |at: usize| {
        let node = (at % size * side / size) * side + (size - 1 - at / size) * side / size;
        let (pattern, height) = (
            contact(problem, node, x[node], f[node]),
            heights.share(x[node]),
        );
        let ink = match pattern {
            Pattern::None => Ink::Muted,
            Pattern::Stripes => lower_ink,
            Pattern::Dots => UPPER_INK,
        };
        let least = if pattern == Pattern::None { 12.0 } else { 70.0 };
        Cell::plain(ink, (least + 75.0 * height) as u8)
    };
    let cells: Vec<Cell> = (0..size * size).map(cell).collect();
    let unit = AxisRange::new(0.0, 1.0);
    let mut figure = Figure::new(
        Axis::linear("position i·h", unit),
        Axis::linear("position j·h", unit),
    );
    name_area(
        &mut figure,
        size,
        &cells,
        lower_ink,
        "on the lower obstacle",
    );
    name_area(
        &mut figure,
        size,
        &cells,
        UPPER_INK,
        "on the upper obstacle",
    );
    figure.raster = Some(Raster::Areas { size, cells });

    let touching = |pattern| {
        (0..x.len())
            .filter(|&i| contact(problem, i, x[i], f[i]) == pattern)
            .count()
    };
    let description = format!(
        "{} points rest on the lower obstacle and {} touch the upper one. Deeper colour is higher, from {} to {}. Σv = {}.",
        grouped(touching(Pattern::Stripes)),
        grouped(touching(Pattern::Dots)),
        rounded(heights.low(), 2),
        rounded(heights.high(), 2),
        rounded(x.iter().sum(), 10),
    );
    Card::about(member)
        .noting(&description)
        .showing(figure, format!("The membrane from above. {description}"))
}

/// Along the row of the grid where the lower obstacle is highest.
pub fn cut(exploration: &Exploration, selected: usize) -> Card {
    let (problem, side) = (&exploration.problem, exploration.problem.n().isqrt());
    let row = (0..problem.n())
        .max_by(|&a, &b| problem.lower[a].total_cmp(&problem.lower[b]))
        .unwrap_or(0)
        / side;
    let position = |node: usize| (node + 1) as f64 / (side + 1) as f64;
    let curve = |values: &[f64]| -> Vec<Point> {
        (0..side)
            .map(|j| [position(j), values[row * side + j]])
            .collect()
    };
    let obstacles = [
        (curve(&problem.lower), "lower obstacle"),
        (curve(&problem.upper), "upper obstacle"),
    ];
    let up = AxisRange::around(
        obstacles
            .iter()
            .flat_map(|obstacle| &obstacle.0)
            .map(|point| point[1]),
    )
    .padded(0.08);
    let mut figure = Figure::new(
        Axis::linear("position j·h", AxisRange::new(0.0, 1.0)),
        Axis::linear("height v", up),
    );
    for ((points, name), (outward, stroke)) in obstacles
        .into_iter()
        .zip([(-1.0, Stroke::Thin), (1.0, Stroke::Dashed)])
    {
        // At its outermost point, no other curve lies beyond an obstacle.
        let outermost = points
            .iter()
            .max_by(|a, b| (outward * a[1]).total_cmp(&(outward * b[1])));
        outermost
            .into_iter()
            .for_each(|&at| figure.label(at, name, Ink::Muted));
        figure.line(points, Ink::Muted, stroke);
    }
    for (rank, member) in exploration.live().enumerate() {
        let points = curve(&member.snapshot(selected).x);
        figure.label(points[(3 + rank) * side / 8], &member.label, look(member).0);
        figure.line(points, look(member).0, Stroke::Strong);
    }
    let title = format!("The membrane at i·h = {}", number(position(row)));
    Card::titled(&title)
        .of(exploration.live())
        .at(selected)
        .showing(
            figure,
            format!("{title}, between its lower and upper obstacle."),
        )
}
