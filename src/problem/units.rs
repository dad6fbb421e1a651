//! The natural size of each variable and each condition, inferred from the problem itself.
//!
//! Terms that are added should be alike in size. The units fit that wish by least squares in logarithms, as Curtis and
//! Reid's scaling does for a matrix. Rescaling a variable or a row rescales its unit and nothing else, so whatever is
//! measured in these units does not depend on the user's.

use super::{Matrix, Problem};
use crate::interval::Interval;
use crate::vector::{add_scaled, dot, largest_magnitude};

/// A bound hints at its variable's size, but may be a mere safeguard.
const BOUND_WEIGHT: f64 = 0.05;
const FIXED_WEIGHT: f64 = 10.0;
/// Other software writes "no bound" as 1e20 or more.
const NO_BOUND: f64 = 1e20;
/// Units need only be right within a small factor, so the fit ends when no variable is pulled harder than this.
const SETTLED: f64 = 1e-3;
/// The operations that the fit may take, within the range of iterations below.
const BUDGET: usize = 20_000_000;
const ITERATIONS: (usize, usize) = (6, 300);
/// Units lie within 2 to the power of ± this, so that their squares and products are finite.
const LARGEST_EXPONENT: f64 = 400.0;

/// Powers of two, so that dividing by them rounds nothing.
#[derive(Clone, Debug)]
pub struct Units {
    pub variables: Vec<f64>,
    pub rows: Vec<f64>,
}

/// The power of two nearest to a positive `size`.
pub fn power_of_two(size: f64) -> f64 {
    size.log2().round().clamp(-LARGEST_EXPONENT, LARGEST_EXPONENT).exp2()
}

impl Units {
    pub(super) fn of(problem: &Problem) -> Self {
        match (problem.function.affine(), &problem.tape) {
            (Some(affine), _) => Self::of_matrix(problem, &affine.matrix, &affine.offset),
            (None, Some(tape)) => {
                let magnitudes = tape.magnitudes();
                let levels = fit(problem, &vec![1.0; problem.n()], &|at, sum| magnitudes.add_gradient(at, sum));
                Self::from_levels(&levels, &magnitudes.row_levels(&levels))
            }
            (None, None) => Self::of_closure(problem),
        }
    }

    /// A closure shows only its tangent, which is taken at the default start.
    fn of_closure(problem: &Problem) -> Self {
        let start = problem.default_start();
        let (jacobian, f) = (problem.function.jacobian(&start), problem.evaluate(&start));
        Self::of_matrix(problem, &jacobian, &f)
    }

    fn of_matrix(problem: &Problem, matrix: &Matrix, offset: &[f64]) -> Self {
        let n = problem.n();
        // The levels of a row's terms. Its constant has no variable.
        let terms = |i: usize, levels: &[f64], terms: &mut Vec<(Option<usize>, f64)>| {
            terms.clear();
            let entries = matrix.row(i).map(|(j, value)| (Some(j), value)).chain([(None, offset[i])]);
            for (j, value) in entries.filter(|entry| entry.1.is_normal()) {
                terms.push((j, rough_logarithm(value) + j.map_or(0.0, |j| levels[j])));
            }
        };
        let add_gradient = |levels: &[f64], gradient: &mut [f64]| {
            let mut row = Vec::new();
            for i in 0..n {
                terms(i, levels, &mut row);
                let mean = row.iter().map(|term| term.1).sum::<f64>() / row.len() as f64;
                row.iter().for_each(|&(j, level)| j.into_iter().for_each(|j| gradient[j] += level - mean));
            }
        };
        let mut uses = vec![1.0; n];
        matrix.entries().for_each(|(_, j, _)| uses[j] += 1.0);
        let levels = fit(problem, &uses, &add_gradient);
        let mut row = Vec::new();
        let largest_term = |i: usize| {
            terms(i, &levels, &mut row);
            row.iter().map(|term| term.1).reduce(f64::max).unwrap_or(0.0)
        };
        Self::from_levels(&levels, &(0..n).map(largest_term).collect::<Vec<f64>>())
    }

    fn from_levels(variables: &[f64], rows: &[f64]) -> Self {
        let unit = |level: &f64| if level.is_finite() { power_of_two(level.exp()) } else { 1.0 };
        Self { variables: variables.iter().map(unit).collect(), rows: rows.iter().map(unit).collect() }
    }
}

/// ln |value| within 0.06, read off the bits: a large matrix needs millions.
fn rough_logarithm(value: f64) -> f64 {
    const MANTISSA: f64 = (1u64 << 52) as f64;
    (value.abs().to_bits() as f64 / MANTISSA - 1023.0) * std::f64::consts::LN_2
}

/// The variables' levels, by conjugate gradients from 0. A level that nothing determines stays there.
fn fit(problem: &Problem, preconditioner: &[f64], add_gradient: &dyn Fn(&[f64], &mut [f64])) -> Vec<f64> {
    let n = problem.n();
    let hints: Vec<(f64, f64)> = (0..n).map(|j| hint(problem.lower[j], problem.upper[j])).collect();
    let gradient_at = |levels: &[f64]| {
        let mut gradient: Vec<f64> =
            hints.iter().zip(levels).map(|((weight, hint), level)| weight * (level - hint)).collect();
        add_gradient(levels, &mut gradient);
        gradient
    };
    let mut levels = vec![0.0; n];
    let at_zero = gradient_at(&levels);
    let (mut gradient, mut direction, mut previous) = (at_zero.clone(), levels.clone(), f64::INFINITY);
    for _ in 0..(BUDGET / (5 * problem.function.cost()).max(1)).clamp(ITERATIONS.0, ITERATIONS.1) {
        if largest_magnitude(&gradient) < SETTLED {
            break;
        }
        let steepest: Vec<f64> = gradient.iter().zip(preconditioner).map(|(slope, scale)| -slope / scale).collect();
        let progress = -dot(&gradient, &steepest);
        direction.iter_mut().zip(&steepest).for_each(|(entry, new)| *entry = new + progress / previous * *entry);
        let mut change = gradient_at(&direction);
        add_scaled(&mut change, -1.0, &at_zero);
        let step = progress / dot(&direction, &change);
        if !(step.is_finite() && step > 0.0) {
            break;
        }
        add_scaled(&mut levels, step, &direction);
        add_scaled(&mut gradient, step, &change);
        previous = progress;
    }
    for (j, level) in levels.iter_mut().enumerate() {
        let [nearest, farthest] = [Interval::mignitude, Interval::magnitude].map(|size| size(problem.range(j)));
        if farthest > 0.0 {
            *level = level.max(nearest.ln()).min(farthest.ln());
        }
    }
    levels
}

/// The weight and the level that a variable's bounds suggest.
fn hint(lower: f64, upper: f64) -> (f64, f64) {
    let size = [lower, upper].map(f64::abs).into_iter().filter(|&size| size < NO_BOUND).fold(0.0, f64::max);
    match size {
        0.0 => (0.0, 0.0),
        _ if lower == upper => (FIXED_WEIGHT, size.ln()),
        _ => (BOUND_WEIGHT, size.ln()),
    }
}
