//! The KKT condition as a balance of forces: the objective pulls, and each active constraint pushes
//! back.

use crate::analysis::contour::Field;
use crate::analysis::kkt::bound_label;
use crate::analysis::study::point_in_words;
use crate::plot::figure::{Figure, Point, Stroke, overscanned};
use crate::plot::theme::Ink;
use crate::problem::{Objective, Problem};
use crate::words::{listed, number};

/// The longest arrow, as a share of the window: the first that keeps the objective's in view.
const LONGEST: [f64; 3] = [0.24, 0.2, 0.16];
/// A force below this share of the largest is not drawn, and one that is left over is taken for a
/// balance.
const NEGLIGIBLE: f64 = 1e-3;
/// A variable rests on a bound if it is within this share of the window, far below a pixel.
const RESTS: f64 = 1e-4;

const CONTOUR_GRID: usize = 81;

fn length([a, b]: Point) -> f64 {
    a.hypot(b)
}

/// Draws the objective's contour through `x` and the forces there, and says what they come to.
pub fn draw(figure: &mut Figure, problem: &Problem, objective: &Objective, x: &[f64]) -> String {
    let (f, jacobian, side) = (
        problem.evaluate(x),
        problem.function.jacobian(x),
        figure.axes[0].range.width(),
    );
    let of_constraint = |i: usize| {
        (
            [0, 1].map(|j| x[i] * jacobian.get(i, j)),
            format!("{} = {}", problem.label(i), number(x[i])),
        )
    };
    let mut pushes: Vec<(Point, String)> =
        objective.constraints(problem).map(of_constraint).collect();
    let pull = [0, 1].map(|j| -f[j] - pushes.iter().map(|push| push.0[j]).sum::<f64>());
    for j in 0..2 {
        let bound = if f[j] > 0.0 {
            problem.lower[j]
        } else {
            problem.upper[j]
        };
        if (x[j] - bound).abs() <= RESTS * side {
            let name = format!(
                "{} ({})",
                number(f[j].abs()),
                bound_label(problem, j, f[j] > 0.0)
            );
            pushes.push(([0, 1].map(|axis| if axis == j { f[j] } else { 0.0 }), name));
        }
    }
    let largest = pushes
        .iter()
        .map(|push| length(push.0))
        .fold(length(pull), f64::max);
    let value = |point: Point| objective.formula.value(&point);
    let contour = Field::new(overscanned(figure.window()), CONTOUR_GRID, &value)
        .contour(objective.formula.value(x));
    figure.line(contour, Ink::M, Stroke::Dashed);
    let name = if objective.maximize {
        "∇f"
    } else {
        "−∇f"
    };
    if !(largest.is_finite() && pull.iter().all(|entry| entry.is_finite())) {
        return "A gradient is not finite here.".into();
    }
    let typical = (0..2)
        .map(|j| (jacobian.get(j, 0).abs() + jacobian.get(j, 1).abs()) * side)
        .fold(0.0, f64::max);
    if largest <= RESTS * typical {
        return "Here ∇f = 0, so no constraint needs to push.".into();
    }
    pushes.retain(|push| length(push.0) > NEGLIGIBLE * largest);
    let (origin, total) = (
        [x[0], x[1]],
        [0, 1].map(|j| pushes.iter().map(|push| push.0[j]).sum::<f64>()),
    );
    let scaled = |force: Point, share: f64| {
        [0, 1].map(|axis| origin[axis] + force[axis] * share * side / largest)
    };
    let fits = |&share: &f64| {
        (0..2).all(|axis| figure.axes[axis].range.contains(scaled(pull, share)[axis]))
    };
    let share = LONGEST.into_iter().find(fits).unwrap_or(LONGEST[2]);
    let tip = |force: Point| scaled(force, share);
    figure.line([origin, tip(pull)], Ink::M, Stroke::Arrow);
    figure.label(tip(pull), name, Ink::M);
    for (force, label) in &pushes {
        figure.line([origin, tip(*force)], Ink::Violet, Stroke::Arrow);
        figure.label(tip(*force), label, Ink::Violet);
        if pushes.len() == 2 {
            figure.line([tip(*force), tip(total)], Ink::Violet, Stroke::Dashed);
        }
    }
    let is_balanced = length([0, 1].map(|j| pull[j] + total[j])) <= NEGLIGIBLE * largest;
    let shown = pull.map(|entry| {
        if entry.abs() < 1e-9 * largest {
            0.0
        } else {
            entry
        }
    });
    let pulling = format!(
        "The objective pulls along {name} = {}",
        point_in_words(&shown, 4)
    );
    if pushes.is_empty() {
        return format!("{pulling}, and nothing pushes back.");
    }
    let (multipliers, outcome) = (
        listed(pushes.into_iter().map(|push| push.1)),
        if is_balanced {
            "balance"
        } else {
            "do not balance"
        },
    );
    format!(
        "{pulling}. A constraint pushes with its gradient times its multiplier: {multipliers}. The forces {outcome}."
    )
}
