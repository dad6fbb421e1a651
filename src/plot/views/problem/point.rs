//! An inspected point in the picture of its problem.

use super::forces::draw_contour;
use super::ground::{Ground, Limit};
use crate::analysis::exploration::Exploration;
use crate::analysis::range::{AxisRange, Window};
use crate::inspect::Inspection;
use crate::judge::Sign;
use crate::plot::figure::{Shape, Stroke, squared};
use crate::plot::theme::Ink;
use crate::plot::views::Card;
use crate::plot::views::landmarks::mark_solutions;
use crate::words::{point_in_words, subscripted};

/// The arrows' lengths as shares of the window. They differ, so that none hides another.
const GRADIENT: f64 = 0.12;
const PULL: f64 = 0.17;
const DIRECTION: f64 = 0.23;

/// `window`, widened until it has room for the arrows at `x`.
pub fn reaching(window: Window, x: &[f64]) -> Window {
    let widened = |axis: usize| {
        let range = window[axis];
        let room = PULL * AxisRange::around([range.low(), range.high(), x[axis]]).width();
        AxisRange::around([range.low(), range.high(), x[axis] - room, x[axis] + room])
    };
    squared([widened(0), widened(1)])
}

/// `finding` says what the point is.
pub fn inspected(
    exploration: &Exploration,
    ground: &Ground,
    found: &Inspection,
    finding: &str,
) -> Card {
    let (problem, at) = (&exploration.problem, [found.x[0], found.x[1]]);
    let mut figure = ground.figure(problem, false);
    figure.caption = ground.key.into();
    let active = ground.thickened(&|limit| match limit {
        Limit::Row(i) => found.constraints[i - 2].sign == Sign::Zero,
        Limit::Bound { variable, value } => at[variable] == value,
    });
    figure.lines.extend(active.into_iter().map(|edge| edge.1));
    if let Some(objective) = &problem.objective {
        draw_contour(&mut figure, objective, &at);
    }
    figure.marker(at, Shape::Handle, Ink::Text, 8.0);
    figure.handle = figure.contains(at).then_some(at);

    let side = ground.window[0].width();
    let mut arrow = |way: &Option<Vec<f64>>, length: f64, name: &str, ink: Ink| {
        if let Some(&[across, up]) = way.as_deref().filter(|way| *way != [0.0; 2]) {
            let scale = length * side / across.hypot(up);
            let tip = [at[0] + scale * across, at[1] + scale * up];
            figure.line([at, tip], ink, Stroke::Arrow);
            figure.label(tip, name, ink);
        }
    };
    arrow(&found.direction, DIRECTION, "d", Ink::Beside);
    match problem.objective.as_ref().is_some_and(|goal| goal.maximize) {
        true => arrow(&found.gradient, PULL, "∇f", Ink::M),
        false => arrow(&found.gradient, -PULL, "−∇f", Ink::M),
    }
    for (number, constraint) in (1..).zip(&found.constraints) {
        let name = subscripted(&format!("∇g{number}"));
        arrow(&constraint.gradient, GRADIENT, &name, Ink::Violet);
    }
    mark_solutions(&mut figure, exploration, &|x| [x[0], x[1]]);
    figure.labels.extend(ground.labels.iter().cloned());
    let description = format!("{} {finding}.", ground.description);
    let mut hint =
        String::from("Drag the ring. It snaps to the curves, the corners and the marked points.");
    if problem.objective.is_some() {
        hint += " The arrows show directions, and not lengths.";
    }
    Card::titled(format!("The point {}", point_in_words(&at, 4)))
        .showing(figure, description)
        .noting(hint)
}
