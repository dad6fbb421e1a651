//! The merit, residual or gradient norm of every run, on a log scale.

use serde::Deserialize;

use super::path::Path;
use super::{Card, look, shortest_axis};
use crate::analysis::exploration::Exploration;
use crate::analysis::member::{Member, Role};
use crate::analysis::range::{AxisRange, Window};
use crate::merit::Merit;
use crate::methods::Iteration;
use crate::plot::figure::{Axis, Figure, Line, Point, Scale, Stroke};
use crate::plot::theme::Ink;
use crate::plot::ticks::in_figures;
use crate::words::{counted, number};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, tsify::Tsify)]
#[serde(rename_all = "lowercase")]
pub enum Quantity {
    Merit,
    Residual,
    Gradient,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, tsify::Tsify)]
#[serde(rename_all = "lowercase")]
pub enum Abscissa {
    Iterations,
    Evaluations,
}

/// `held` has the ranges of the frame before. During a drag they only grow, so that the axes hold
/// still.
pub fn card(
    exploration: &Exploration,
    quantity: Quantity,
    abscissa: Abscissa,
    selected: usize,
    names_phases: bool,
    held: &mut Option<Window>,
) -> Card {
    let (name, value): (&str, fn(&Iteration) -> f64) = match quantity {
        Quantity::Merit => ("Merit", |row| row.merit),
        Quantity::Residual => ("Residual", |row| row.residual),
        Quantity::Gradient => ("Gradient norm", |row| row.gradient_norm),
    };
    // An objective has no zero to fall to.
    let lowest = lowest_objective(exploration).filter(|_| quantity == Quantity::Merit);
    let name = match lowest {
        Some(_) if exploration.members.iter().all(is_on_objective) => {
            "Objective above its lowest known value,"
        }
        Some(_) => "Merit (f above its lowest known value)",
        None => name,
    };
    let level = |member: &Member, row: &Iteration| match lowest.filter(|_| is_on_objective(member))
    {
        Some(lowest) => (row.merit - lowest).max(f64::EPSILON * lowest.abs()),
        None => value(row),
    };
    let unit = if abscissa == Abscissa::Iterations {
        "iteration"
    } else {
        "evaluations of F"
    };
    let position = |iteration: usize, row: &Iteration| {
        (if abscissa == Abscissa::Iterations {
            iteration
        } else {
            row.evaluations
        }) as f64
    };
    let rows = || {
        let histories = exploration
            .members
            .iter()
            .map(|member| &member.trace.iterations);
        histories.flat_map(|history| history.iter().enumerate())
    };
    let levels = || {
        let members = exploration.members.iter();
        members.flat_map(|member| member.trace.iterations.iter().map(|row| level(member, row)))
    };

    let earlier = |axis: usize| {
        held.iter()
            .flat_map(move |window| [window[axis].low(), window[axis].high()])
    };
    let decades = AxisRange::around(levels().map(f64::log10).chain(earlier(1)));
    // An exact zero has no logarithm. It is drawn below everything else, and labelled.
    let has_zero = levels().any(|level| level == 0.0);
    let floor = decades.low().floor()
        - if has_zero {
            (0.1 * decades.width()).ceil()
        } else {
            0.0
        };
    let longest = rows()
        .map(|(iteration, row)| position(iteration, row))
        .chain(earlier(0))
        .fold(shortest_axis(exploration), f64::max);
    let across = AxisRange::new(0.0, longest);
    *held = Some([across, decades]);
    let up = AxisRange::new(floor, decades.high().ceil());
    let mut figure = Figure::new(
        Axis::new(unit, across.padded(0.04), Scale::Count),
        Axis::new(
            // The card's title names it.
            "",
            // The names of the runs that end lowest have room beneath them.
            AxisRange::new(up.at(-0.12), up.at(1.04)),
            if has_zero {
                Scale::LogWithZero(floor as i32)
            } else {
                Scale::Log
            },
        ),
    );

    let (mut sentences, mut phase_labels) = (Vec::new(), Vec::new());
    let ghosts_first = exploration
        .members
        .iter()
        .filter(|member| member.role == Role::Pinned)
        .chain(exploration.live());
    for member in ghosts_first {
        let history = &member.trace.iterations;
        let height = |row| match level(member, row) {
            0.0 => floor,
            level => level.log10(),
        };
        let points: Vec<(Point, usize)> = history
            .iter()
            .enumerate()
            .map(|(k, row)| ([position(k, row), height(row)], k))
            .collect();
        Path::plain(member, &points, selected).draw(&mut figure);
        let reached = if member.is_withheld {
            selected
        } else {
            member.run.iterations
        };
        let (end, last) = (points[reached].0, value(&history[reached]));
        if names_phases && member.role != Role::Pinned && !member.is_withheld {
            for (first, phase) in member.phases().skip(1) {
                let across = points[first].0[0];
                figure.backdrop.push(Line {
                    points: vec![[across, up.at(-1.0)], [across, up.at(2.0)]],
                    ink: Ink::Muted,
                    stroke: Stroke::Faint,
                });
                phase_labels.push((
                    [across, up.at(0.15 + 0.1 * (phase_labels.len() % 4) as f64)],
                    format!("from {first}: {}", phase.name),
                ));
            }
        }
        figure.label(end, end_label(member, quantity, last), look(member).0);
        let steps = counted(reached, "iteration");
        sentences.push(format!(
            "{} goes from {} to {} in {steps}.",
            member.label,
            number(value(&history[0])),
            number(last)
        ));
    }
    figure.labels.reverse();
    phase_labels
        .into_iter()
        .for_each(|(at, name)| figure.label(at, name, Ink::Muted));
    if figure.labels.is_empty() {
        figure.label(
            [across.at(0.5), up.at(0.5)],
            "no finite value to draw",
            Ink::Muted,
        );
    }
    let title = format!(
        "{name} {} {unit}",
        if abscissa == Abscissa::Iterations {
            "per"
        } else {
            "against"
        }
    );
    Card::titled(&title).of(&exploration.members).showing(
        figure,
        format!("{title}, on a log scale. {}", sentences.join(" ")),
    )
}

fn is_on_objective(member: &Member) -> bool {
    member.options.merit == Merit::Objective
}

/// At the solutions that are marked, and along the runs that go down it.
fn lowest_objective(exploration: &Exploration) -> Option<f64> {
    let objective = exploration.problem.objective.as_ref()?;
    let members = exploration
        .members
        .iter()
        .filter(|member| is_on_objective(member));
    let reached = members
        .flat_map(|member| &member.trace.iterations)
        .map(|row| row.merit);
    let lowest = reached.filter(|merit| merit.is_finite()).reduce(f64::min)?;
    Some(
        exploration
            .solutions()
            .into_iter()
            .map(|x| objective.cost(x))
            .fold(lowest, f64::min),
    )
}

fn end_label(member: &Member, quantity: Quantity, last: f64) -> String {
    let (label, value) = (&member.label, in_figures(last, 4, 1));
    match member.role {
        Role::Pinned => label.clone(),
        _ if last == 0.0 => format!("{label}: exactly 0"),
        _ if quantity == Quantity::Merit && label == member.symbol() => {
            format!("{label} = {value}")
        }
        _ => format!("{label}: {value}"),
    }
}
