//! x and F by index, which suits problems with many variables.

use super::{Card, look};
use crate::analysis::exploration::Exploration;
use crate::analysis::member::{Member, Role};
use crate::analysis::range::AxisRange;
use crate::plot::figure::{Axis, Figure, Point, Scale, Stroke};
use crate::plot::tabs::Profile;
use crate::plot::theme::Ink;
use crate::words::number;

pub const PROFILE: Profile = Profile {
    title: "Profile",
    about: "the variables along their index",
    applies: |exploration| exploration.problem.n() > 1,
    searches: false,
    keeps_maps: |_| false,
    cards: |sight, _| {
        let (exploration, selected) = (sight.stage.exploration, sight.stage.selected);
        if exploration.problem.has_indices() {
            return super::indexed::cards(exploration, selected);
        }
        let mut pictures = Vec::new();
        if exploration.problem.is_grid {
            // The run's own card has the notes.
            let from_above = |member| Card {
                notes: Vec::new(),
                ..super::membrane::from_above(exploration, member, selected)
            };
            pictures.extend(exploration.live().map(from_above));
            pictures.push(super::membrane::cut(exploration, selected));
        }
        pictures.extend(cards(exploration, selected));
        pictures
    },
};

const COLUMNS: usize = 400;
const MOST_MARKERS: usize = 40;

pub fn cards(exploration: &Exploration, selected: usize) -> [Card; 2] {
    let f = |member: &Member, x: &[f64]| member.f_at(&exploration.problem, x);
    [
        card(exploration, selected, "xᵢ", |_, x| x.to_vec()),
        card(exploration, selected, "Fᵢ", f),
    ]
}

fn card(
    exploration: &Exploration,
    selected: usize,
    name: &str,
    values_at: impl Fn(&Member, &[f64]) -> Vec<f64>,
) -> Card {
    let n = exploration.problem.n();
    let outlines: Vec<Vec<Point>> = exploration
        .members
        .iter()
        .map(|member| outline(&values_at(member, member.point_shown(selected))))
        .collect();
    let up =
        AxisRange::around(outlines.iter().flatten().map(|point| point[1]).chain([0.0])).padded(0.1);
    let mut figure = Figure::new(
        Axis::new(
            "index i",
            AxisRange::new(1.0, n as f64).padded(0.03),
            Scale::Count,
        ),
        Axis::linear(name, up),
    );
    figure.line(
        [[0.0, 0.0], [2.0 * n as f64, 0.0]],
        Ink::Muted,
        Stroke::Thin,
    );
    let mut description = format!("{name} against the index i, at iteration {selected}.");
    for (rank, (member, points)) in exploration.members.iter().zip(outlines).enumerate() {
        let ((ink, shape), range) = (
            look(member),
            AxisRange::around(points.iter().map(|point| point[1])),
        );
        description += &format!(
            " For {} it lies between {} and {}.",
            member.label,
            number(range.low()),
            number(range.high())
        );
        if n <= MOST_MARKERS {
            points
                .iter()
                .for_each(|&point| figure.marker(point, shape, ink, 3.2));
        }
        figure.label(
            points[(rank + 1) * points.len() / (exploration.members.len() + 1)],
            &member.label,
            ink,
        );
        figure.line(
            points,
            ink,
            if member.role == Role::Pinned {
                Stroke::Dashed
            } else {
                Stroke::Strong
            },
        );
    }
    Card::titled(format!("{name} by index"))
        .of(&exploration.members)
        .at(selected)
        .showing(figure, description)
}

/// Where entries outnumber pixels, each column keeps its lowest and highest, so that no spike is
/// lost.
pub(super) fn outline(values: &[f64]) -> Vec<Point> {
    let width = values.len().div_ceil(COLUMNS);
    let mut points = Vec::new();
    for (column, entries) in values.chunks(width).enumerate() {
        let by_value = |a: &usize, b: &usize| entries[*a].total_cmp(&entries[*b]);
        let [low, high] = [
            (0..entries.len()).min_by(by_value),
            (0..entries.len()).max_by(by_value),
        ]
        .map(Option::unwrap_or_default);
        points.extend(
            [low.min(high), low.max(high)].map(|i| [(column * width + i + 1) as f64, entries[i]]),
        );
    }
    points.dedup();
    points
}
