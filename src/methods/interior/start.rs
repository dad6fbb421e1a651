//! Where the interior-point method begins. It does best from far inside, with products that are all
//! alike.

use super::point::{Frame, Point, Side};
use super::system::System;
use crate::budget::Stoppable;
use crate::vector::{add_scaled, largest_magnitude};

/// Slacks and multipliers begin at least this many times as large as anything that they must make
/// up for.
const AMPLE: f64 = 1.5;

/// At `x`, which must lie strictly inside its bounds and where F is `f`.
pub fn at(frame: &Frame, x: &[f64], f: &[f64]) -> Point {
    let (z, pull) = (frame.scaled(x), frame.pull(f));
    let own_product = |side: &Side| {
        let size = frame.problem.size(side.variable, x[side.variable])
            / frame.scaling.columns[side.variable];
        side.distance(&z).min(size) * pull[side.variable].abs()
    };
    let mean = frame.sides.iter().map(own_product).sum::<f64>() / frame.sides.len() as f64;
    let product = if mean.is_normal() { mean } else { 1.0 };
    let pairs = frame
        .sides
        .iter()
        .map(|side| [side.distance(&z), product / side.distance(&z)])
        .collect();
    Point { z, pairs }
}

/// For an affine F, after Mehrotra (1992): a least-squares point, whose slacks are then raised. It
/// may lie outside the bounds.
pub fn by_least_squares(
    frame: &Frame,
    system: &mut System,
    x: &[f64],
    f: &[f64],
) -> Stoppable<Option<Point>> {
    let mut z = frame.scaled(x);
    let is_regular = system.factor(frame.diagonal(1.0))?;
    let Some(step) = is_regular
        .then(|| system.solve_roughly(frame.pull(f)))
        .flatten()
    else {
        return Ok(None);
    };
    add_scaled(&mut z, 1.0, &step);
    let least = Some(AMPLE * largest_magnitude(&step))
        .filter(|size| size.is_normal())
        .unwrap_or(1.0);
    let pair = |distance: f64| [distance.max(least), least * least / distance.max(least)];
    let pairs = frame
        .sides
        .iter()
        .map(|side| pair(side.distance(&z)))
        .collect();
    Ok(Some(Point { z, pairs }))
}
