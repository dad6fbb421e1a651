//! The forces at a model's point, as arrows.

use crate::analysis::contour::Field;
use crate::analysis::forces::{Force, Forces, length, resultant};
use crate::plot::figure::{Figure, Point, Stroke, overscanned};
use crate::plot::theme::Ink;
use crate::problem::{Objective, Problem};
use crate::run::Run;

/// The longest arrow, as a share of the window: the first that keeps the objective's in view.
const LONGEST: [f64; 3] = [0.24, 0.2, 0.16];
/// A variable rests on a bound if it is within this share of the window, far below a pixel.
const RESTS: f64 = 1e-4;

const CONTOUR_GRID: usize = 81;

/// Draws the objective's contour through the iterate `x` of `run` and the forces there, and says
/// what they come to.
pub fn draw(
    figure: &mut Figure,
    problem: &Problem,
    objective: &Objective,
    run: &Run,
    x: &[f64],
) -> String {
    draw_contour(figure, objective, x);
    let reach = RESTS * figure.axes[0].range.width();
    match Forces::at(problem, objective, run, x, reach) {
        Ok(forces) => {
            draw_arrows(figure, [x[0], x[1]], &forces);
            forces.in_words()
        }
        Err(reason) => reason.into(),
    }
}

pub fn draw_contour(figure: &mut Figure, objective: &Objective, through: &[f64]) {
    let value = |point: Point| objective.formula.value(&point);
    let contour = Field::new(overscanned(figure.window()), CONTOUR_GRID, &value)
        .contour(objective.formula.value(through));
    figure.line(contour, Ink::M, Stroke::Dashed);
}

fn draw_arrows(figure: &mut Figure, origin: Point, forces: &Forces) {
    let pushes = || forces.pushes.iter().map(|push| push.0);
    let largest = pushes().map(length).fold(length(forces.pull), f64::max);
    if largest == 0.0 {
        return;
    }
    let side = figure.axes[0].range.width();
    let scaled = |force: Force, share: f64| {
        [0, 1].map(|axis| origin[axis] + force[axis] / largest * share * side)
    };
    let fits = |&share: &f64| {
        let tip = scaled(forces.pull, share);
        (0..2).all(|axis| figure.axes[axis].range.contains(tip[axis]))
    };
    let share = LONGEST.into_iter().find(fits).unwrap_or(LONGEST[2]);
    let tip = |force: Force| scaled(force, share);
    figure.line([origin, tip(forces.pull)], Ink::M, Stroke::Arrow);
    figure.label(tip(forces.pull), forces.pull_name, Ink::M);
    for (force, label) in &forces.pushes {
        figure.line([origin, tip(*force)], Ink::Violet, Stroke::Arrow);
        figure.label(tip(*force), label, Ink::Violet);
        if forces.pushes.len() == 2 {
            let total = tip(resultant(pushes()));
            figure.line([tip(*force), total], Ink::Violet, Stroke::Dashed);
        }
    }
}
