//! How far a point may be from the one that it stands for.
//!
//! A row that is 0 only to rounding is truly 0 somewhere nearby, and the questions are about that
//! place. Where curves nearly touch it is many roundings away, and the gradients are others there.

use super::derivatives::gradient;
use super::subspace::unit;
use super::tableau::{Column, Tableau};
use crate::judge::{GivenPoint, Sign};

/// At a root of multiplicity m, Newton's step goes 1/m of the way.
const NEWTON_STEPS: f64 = 10.0;

/// For each of the problem's own variables.
pub fn reach(point: &GivenPoint) -> Vec<f64> {
    let (problem, x) = (point.here.problem, &point.here.x);
    let n = problem.own_variables();
    let (mut normals, mut residuals) = (Vec::new(), Vec::new());
    let mut hold = |entries, residual| {
        normals.push(Column {
            entries,
            is_free: true,
        });
        residuals.push(residual);
    };
    for j in (0..n).filter(|&j| !problem.is_inside(j, x[j])) {
        hold(unit(n, j), 0.0);
    }
    for i in (0..problem.n()).filter(|&i| point.signs[i] == Sign::Zero) {
        let fixes_point = match problem.objective {
            Some(_) => i >= n,
            None => problem.is_inside(i, x[i]),
        };
        if let Some(slopes) = fixes_point.then(|| gradient(point, i)).flatten() {
            hold(slopes, NEWTON_STEPS * point.rows[i].enclosure().magnitude());
        }
    }
    Tableau::spanning(&normals, n).longest_step(&residuals)
}
