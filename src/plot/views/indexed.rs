//! The variables of an indexed problem, each against its own indices: a curve between its bounds,
//! or a map.

use super::membrane::contact;
use super::{Card, look, profile};
use crate::analysis::entries::{Family, families, whole};
use crate::analysis::exploration::Exploration;
use crate::analysis::member::{Member, Role};
use crate::analysis::range::AxisRange;
use crate::plot::figure::{Axis, Figure, Placing, Point, Scale, Stroke};
use crate::plot::raster::{Cell, Pattern, Raster};
use crate::plot::theme::Ink;
use crate::words::{number, rounded};

const MOST_CARDS: usize = 6;
/// More labels than this would not fit along an axis.
const MOST_NAMED: usize = 5;
const MOST_MARKERS: usize = 40;
/// Up to this many entries are written on the figure.
const MOST_WRITTEN: usize = 24;
/// The raster is square. Most small counts divide this side.
const MAP_SIDE: usize = 360;
/// A bound that is further from the values than this many times their spread would flatten them,
/// and is left out.
const FARTHEST_BOUND: f64 = 3.0;

pub fn cards(exploration: &Exploration, selected: usize) -> Vec<Card> {
    let names: Vec<String> = (0..exploration.problem.n())
        .map(|i| exploration.problem.alias(i))
        .collect();
    let mut cards = Vec::new();
    for family in families(&names)
        .iter()
        .filter(|family| family.members().nth(1).is_some())
        .take(MOST_CARDS)
    {
        match family.axes.len() {
            1 => cards.push(curve(exploration, family, selected)),
            2 => cards.extend(
                exploration
                    .live()
                    .map(|member| map(exploration, member, family, selected)),
            ),
            _ => {}
        }
    }
    if cards.is_empty() {
        profile::cards(exploration, selected).into()
    } else {
        cards
    }
}

/// Where the values of an index lie: at their numbers if they follow each other, and otherwise at
/// 1, 2, ….
fn first_number(values: &[String]) -> Option<f64> {
    let first = whole(&values[0])?;
    (whole(&values[values.len() - 1])? == first + (values.len() - 1) as f64).then_some(first)
}

fn axis_of(values: &[String], title: &str) -> Axis {
    let first = first_number(values).unwrap_or(1.0);
    let range = AxisRange::new(first - 0.5, first + values.len() as f64 - 0.5);
    if first_number(values).is_none() && values.len() <= MOST_NAMED {
        return Axis::named(values.to_vec(), values.len());
    }
    let key: Vec<String> = values
        .iter()
        .zip(1..)
        .take(3)
        .map(|(label, place)| format!("{place} {label}"))
        .collect();
    let more = if values.len() > key.len() {
        ", …"
    } else {
        ""
    };
    let title = if first_number(values).is_some() {
        title.into()
    } else {
        format!("{}{more}", key.join(", "))
    };
    Axis::new(title, range, Scale::Count)
}

fn curve(exploration: &Exploration, family: &Family, selected: usize) -> Card {
    let (problem, indices, stem) = (&exploration.problem, &family.axes[0], &family.stem);
    let shift = first_number(indices).unwrap_or(1.0) - 1.0;
    let points = |all: &[f64]| -> Vec<Point> {
        let values: Vec<f64> = (0..indices.len())
            .filter_map(|place| Some(all[family.entry(&[place])?]))
            .collect();
        profile::outline(&values)
            .into_iter()
            .map(|[place, value]| [place + shift, value])
            .collect()
    };
    let runs: Vec<Vec<Point>> = exploration
        .members
        .iter()
        .map(|member| points(member.point_shown(selected)))
        .collect();
    let bounds = [
        (points(&problem.lower), "lower bound"),
        (points(&problem.upper), "upper bound"),
    ];
    let heights = runs.iter().flatten().map(|point| point[1]);
    let spread = AxisRange::around(heights.clone().chain([0.0]));
    let near = bounds
        .iter()
        .flat_map(|bound| &bound.0)
        .map(|point| point[1]);
    let up = AxisRange::around(
        heights.chain(near.filter(|&bound| spread.padded(FARTHEST_BOUND).contains(bound))),
    );
    let mut figure = Figure::new(
        axis_of(indices, "index"),
        Axis::linear(stem, up.padded(0.12)),
    );
    for (points, name) in bounds {
        figure.label(points[points.len() / 8], name, Ink::Muted);
        figure.line(points, Ink::Muted, Stroke::Dashed);
    }
    let mut description = format!("{stem} against its index, with its bounds.");
    for (rank, (member, points)) in exploration.members.iter().zip(runs).enumerate() {
        let (ink, shape) = look(member);
        let [low, high] = [f64::min, f64::max]
            .map(|pick| points.iter().map(|point| point[1]).fold(f64::NAN, pick));
        description += &format!(
            " For {} it lies between {} and {}.",
            member.label,
            number(low),
            number(high)
        );
        points
            .iter()
            .filter(|_| indices.len() <= MOST_MARKERS)
            .for_each(|&point| figure.marker(point, shape, ink, 3.6));
        if exploration.members.len() > 1 {
            figure.label(
                points[(rank + 1) * points.len() / (exploration.members.len() + 1)],
                &member.label,
                ink,
            );
        }
        // Nothing lies between two labels.
        if whole(&indices[0]).is_some() || indices.len() > MOST_MARKERS {
            figure.line(
                points,
                ink,
                if member.role == Role::Pinned {
                    Stroke::Faint
                } else {
                    Stroke::Strong
                },
            );
        }
    }
    Card::titled(format!("{stem} and its bounds"))
        .of(&exploration.members)
        .at(selected)
        .showing(figure, description)
}

/// The first index runs across.
fn map(exploration: &Exploration, member: &Member, family: &Family, selected: usize) -> Card {
    let (problem, x, stem) = (
        &exploration.problem,
        member.point_shown(selected),
        &family.stem,
    );
    let (f, ink) = (member.f_at(problem, x), look(member).0);
    let (across, up) = (family.axes[0].len(), family.axes[1].len());
    let heights = AxisRange::around(family.members().map(|i| x[i]));
    let cell = |at: usize| match family.entry(&[
        at % MAP_SIDE * across / MAP_SIDE,
        (MAP_SIDE - 1 - at / MAP_SIDE) * up / MAP_SIDE,
    ]) {
        Some(i) => Cell {
            ink,
            depth: (30.0 + 130.0 * heights.share(x[i])) as u8,
            pattern: contact(problem, i, x[i], f[i]),
        },
        None => Cell::plain(Ink::Paper, 0),
    };
    let mut figure = Figure::new(
        axis_of(&family.axes[0], "first index"),
        axis_of(&family.axes[1], "second index"),
    );
    figure.raster = Some(Raster::Cells {
        size: MAP_SIDE,
        cells: (0..MAP_SIDE * MAP_SIDE).map(cell).collect(),
    });
    for place in (0..across * up).take_while(|_| across * up <= MOST_WRITTEN) {
        let places = [place / up, place % up];
        let at = [0, 1].map(|axis| figure.axes[axis].range.low() + 0.5 + places[axis] as f64);
        family.entry(&places).into_iter().for_each(|i| {
            figure.label_placed(at, rounded(x[i], 3), Ink::Text, Placing::Within(Vec::new()))
        });
    }
    let [low, high] = [f64::min, f64::max]
        .map(|pick| rounded(family.members().map(|i| x[i]).fold(f64::NAN, pick), 3));
    let has = |pattern: Pattern| {
        family
            .members()
            .any(|i| contact(problem, i, x[i], f[i]) == pattern)
    };
    let marks = [
        (Pattern::Stripes, " Stripes: on the lower bound."),
        (Pattern::Dots, " Dots: on the upper bound."),
    ];
    let marks: String = marks
        .iter()
        .filter(|mark| has(mark.0))
        .map(|mark| mark.1)
        .collect();
    let key = format!("Deeper colour is higher, from {low} to {high}.{marks}");
    let title = if exploration.live().count() > 1 {
        format!("{stem}, by {}", member.label)
    } else {
        format!("{stem} as a map")
    };
    Card::titled(title)
        .of([member])
        .at(selected)
        .noting(&key)
        .showing(figure, format!("{stem} over its two indices. {key}"))
}
