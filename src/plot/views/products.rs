//! The products xᵢFᵢ, which an interior-point method shrinks together.

use super::{Card, look, shortest_axis};
use crate::analysis::exploration::Exploration;
use crate::analysis::member::Member;
use crate::analysis::pairs::corner_coordinates;
use crate::analysis::range::AxisRange;
use crate::methods::Snapshot;
use crate::plot::figure::{Axis, Figure, Point, Scale, Shape, Stroke};
use crate::plot::theme::Ink;
use crate::words::{grouped, rounded};

/// More lines would merge into a band, and each iterate costs an evaluation of F.
const MOST_LINES: usize = 60;
const MOST_ITERATES: usize = 100;

/// `None` if the run has no product to show.
pub fn card(exploration: &Exploration, member: &Member, selected: usize) -> Option<Card> {
    let (problem, ink) = (&exploration.problem, look(member).0);
    let bounded: Vec<usize> = (0..problem.n())
        .filter(|&i| !problem.is_free(i) && problem.lower[i] < problem.upper[i])
        .collect();
    let drawn: Vec<usize> = bounded
        .iter()
        .copied()
        .step_by(bounded.len().div_ceil(MOST_LINES).max(1))
        .collect();
    let products_at = |kept: &Snapshot| {
        let f = member.f_at(problem, &kept.x);
        let product = |&i: &usize| {
            corner_coordinates(problem, i, kept.x[i], f[i])
                .iter()
                .product()
        };
        (
            kept.iteration,
            drawn.iter().map(product).collect::<Vec<f64>>(),
        )
    };
    // At a solution they are 0 or rounding, which a logarithmic axis cannot show.
    let is_solution =
        |iteration: usize| member.run.verdict.is_success() && iteration == member.run.iterations;
    let snapshots = &member.trace.snapshots;
    let history: Vec<(usize, Vec<f64>)> = (snapshots
        .iter()
        .step_by(snapshots.len().div_ceil(MOST_ITERATES)))
    .filter(|kept| !is_solution(kept.iteration))
    .map(products_at)
    .collect();
    let decades = history
        .iter()
        .flat_map(|row| &row.1)
        .map(|product| product.abs().log10());
    decades.clone().find(|decade| decade.is_finite())?;
    let last = (history.last()?.0 as f64).max(shortest_axis(exploration));
    let mut figure = Figure::new(
        Axis::new(
            "iteration",
            AxisRange::new(0.0, last).padded(0.04),
            Scale::Count,
        ),
        Axis::new(
            "|xᵢFᵢ|",
            AxisRange::around(decades).padded(0.06),
            Scale::Log,
        ),
    );

    let mut has_negative = false;
    for line in 0..drawn.len() {
        let sized = || {
            history
                .iter()
                .map(|(k, products)| (*k, products[line]))
                .filter(|entry| entry.1.is_normal())
        };
        let place = |k: usize, product: f64| [k as f64, product.abs().log10()];
        let points: Vec<(Point, usize)> =
            sized().map(|(k, product)| (place(k, product), k)).collect();
        if points
            .first()
            .is_none_or(|first| member.is_withheld && first.1 > selected)
        {
            continue;
        }
        let reached = points.partition_point(|point| point.1 <= selected).max(1);
        let places = || points.iter().map(|point| point.0);
        figure.line(places().take(reached), ink, Stroke::Strong);
        if !member.is_withheld {
            figure.line(places().skip(reached - 1), ink, Stroke::Faint);
        }
        for (k, product) in sized().filter(|entry| entry.0 <= selected) {
            has_negative |= product < 0.0;
            let (shape, radius) = if product < 0.0 {
                (Shape::Cross, 4.5)
            } else {
                (look(member).1, 2.6)
            };
            figure.marker(place(k, product), shape, ink, radius);
        }
    }

    let mut note =
        "One line for each pair. The method aims to keep them alike while it shrinks them."
            .to_string();
    if has_negative {
        note += " A ✕ is a negative one, whose pair is not yet feasible.";
    }
    if drawn.len() < bounded.len() {
        note += &format!(
            " Drawn are {} of the {}, evenly spaced.",
            drawn.len(),
            grouped(bounded.len())
        );
    }
    let (iteration, products) = history.iter().rfind(|row| row.0 <= selected)?;
    let [least, most] =
        [f64::min, f64::max].map(|pick| rounded(products.iter().copied().fold(f64::NAN, pick), 2));
    let range = format!("At iteration {iteration} they range from {least} to {most}.");
    let description = format!("The products xᵢFᵢ per iteration, on a log scale. {range}");
    Some(
        Card {
            ink,
            ..Card::titled("Products xᵢFᵢ").of([member])
        }
        .showing(figure, description)
        .noting(format!("{note} {range}")),
    )
}

/// The curve on which the `pairs` would lie if each had their mean product.
pub fn draw_hyperbola(figure: &mut Figure, pairs: &[Point]) {
    const SAMPLES: u32 = 80;
    let products: Vec<f64> = pairs
        .iter()
        .map(|[a, b]| a * b)
        .filter(|product| product.is_finite())
        .collect();
    let product = products.iter().sum::<f64>() / products.len() as f64;
    let ([across, up], scale) = (figure.window(), figure.axes[0].scale);
    let (first, last) = (product / scale.value(up.high()), scale.value(across.high()));
    if product > 0.0 && first < last {
        let at = |share: f64| first * (last / first).powf(share);
        let point =
            |share: f64| [at(share), product / at(share)].map(|value| scale.coordinate(value));
        figure.line(
            (0..=SAMPLES).map(|i| point(f64::from(i) / f64::from(SAMPLES))),
            Ink::Text,
            Stroke::Dashed,
        );
        figure.label(
            point(0.5),
            format!("mean xᵢFᵢ = {}", rounded(product, 2)),
            Ink::Text,
        );
    }
}
