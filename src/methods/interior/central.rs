//! The central path itself, for drawing. The method only keeps near it.

use super::path::{MARGIN, TO_BOUNDARY};
use super::point::{Frame, Point};
use super::start;
use super::system::System;
use crate::budget::Budget;
use crate::methods::scaling::Scaling;
use crate::problem::Problem;
use crate::vector::all_finite;

/// The path is traced from the first to the second of these multiples of a start's μ, which shrinks
/// by this factor.
const FARTHEST: f64 = 100.0;
const NEAREST: f64 = 1e-8;
const SHRINK: f64 = 0.7;
const MOST_STEPS: usize = 60;
/// A point is on the path if its products and its F are right to this share.
const ON_PATH: f64 = 1e-6;

/// Points at which every product is the same, as it shrinks. Empty if none is found, as where no
/// point has x > 0 and F > 0.
pub fn central_path(problem: &Problem) -> Vec<Vec<f64>> {
    let x = problem.pushed_inside(&problem.default_start(), MARGIN);
    let jacobian = problem.function.jacobian(&x);
    let frame = Frame::new(
        problem,
        Scaling::symmetric(problem, &jacobian).oriented(problem, &jacobian),
    );
    let mut point = start::at(&frame, &x, &problem.evaluate(&x));
    let (first, mut path) = (point.mean_product(), Vec::new());
    let mut product = FARTHEST * first;
    while product > NEAREST * first {
        match centred(&frame, point.clone(), product) {
            Some(on_path) => {
                path.push(frame.unscaled(&on_path.z));
                point = on_path;
            }
            // A nonlinear path may not reach out so far.
            None if path.is_empty() => product *= SHRINK.powi(8),
            None => break,
        }
        product *= SHRINK;
    }
    path
}

fn centred(frame: &Frame, mut point: Point, product: f64) -> Option<Point> {
    for _ in 0..MOST_STEPS {
        let x = frame.unscaled(&point.z);
        let f = Some(frame.problem.evaluate(&x)).filter(|f| all_finite(f))?;
        let smallest = point
            .pairs
            .iter()
            .map(|pair| pair[1])
            .fold(product.sqrt(), f64::min);
        let are_alike = point
            .pairs
            .iter()
            .all(|[slack, multiplier]| (slack * multiplier / product - 1.0).abs() < ON_PATH);
        if are_alike && frame.infeasibility(&point, &f) < ON_PATH * smallest {
            return Some(point);
        }
        let jacobian = frame
            .scaling
            .applied_to(&frame.problem.function.jacobian(&x));
        let budget = Budget::unlimited();
        let mut system = System::new(jacobian, false, &budget).ok()?;
        frame.factor(&mut system, &point, 0.0).ok()?.then_some(())?;
        let direction = frame.direction(&system, &point, &f, 0.0, &|_| product)?;
        point = point.moved(
            (TO_BOUNDARY * point.longest_step(&direction)).min(1.0),
            &direction,
        );
    }
    None
}
