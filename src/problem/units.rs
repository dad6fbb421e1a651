//! The natural size of each variable and each condition, inferred from the problem itself.
//!
//! Terms that are added should be alike in size. The units fit that wish by least squares in
//! logarithms, as Curtis and Reid's scaling does for a matrix. Rescaling a variable or a row
//! rescales its unit and nothing else, so whatever is measured in these units does not depend on
//! the user's.

use std::borrow::Cow;

use super::{Matrix, Problem};
use crate::interval::Interval;
use crate::vector::{add_scaled, dot, largest_magnitude};

/// A bound hints at its variable's size, but may be a mere safeguard.
const BOUND_WEIGHT: f64 = 0.05;
const FIXED_WEIGHT: f64 = 10.0;
/// Exported data has numbers such as 2e-16 or 1e-300 that stand for 0. They count only where
/// nothing else does.
const DUST: f64 = 1e-12;
const DUST_WEIGHT: f64 = 1e-3;
/// Other software writes "no bound" as 1e20 or more.
const NO_BOUND: f64 = 1e20;
/// Units need only be right within a small factor, so the fit ends when no variable is pulled
/// harder than this.
const SETTLED: f64 = 1e-3;
/// The operations that the fit may take, within the range of iterations below.
const BUDGET: usize = 20_000_000;
const FEWEST_ITERATIONS: usize = 6;
const MOST_ITERATIONS: usize = 300;
/// The terms of a matrix are worked out once up to this many. A larger one has few iterations, and
/// little memory to spare.
const MOST_KEPT: usize = 100_000;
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
    size.log2()
        .round()
        .clamp(-LARGEST_EXPONENT, LARGEST_EXPONENT)
        .exp2()
}

/// How much a number counts in the fit, given as a share of the numbers around it.
pub(super) fn weight_of(share: f64) -> f64 {
    if share.abs() < DUST { DUST_WEIGHT } else { 1.0 }
}

/// One term of a row of a matrix. Its level is the logarithm of its coefficient.
#[derive(Clone, Copy)]
struct Term {
    column: usize,
    level: f64,
    weight: f64,
}

impl Units {
    pub(super) fn of(problem: &Problem) -> Self {
        if let Some(reduction) = problem.reduction() {
            return reduction.units(problem);
        }
        match (problem.function.affine(), &problem.tape) {
            (Some(affine), _) => Self::of_matrix(problem, &affine.matrix, &affine.offset),
            (None, Some(tape)) => {
                let magnitudes = tape.magnitudes();
                let levels = fit(problem, &vec![1.0; problem.n()], &|at, sum| {
                    magnitudes.add_gradient(at, sum)
                });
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
        // The constants count as column n, whose level is 0.
        let entries = |i: usize| {
            matrix
                .row(i)
                .chain([(n, offset[i])])
                .filter(|entry| entry.1.is_normal())
        };
        let (mut in_rows, mut in_columns, mut uses) =
            (vec![0.0f64; n], vec![0.0f64; n + 1], vec![1.0; n + 1]);
        for (i, in_row) in in_rows.iter_mut().enumerate() {
            for (j, value) in entries(i) {
                *in_row = in_row.max(value.abs());
                in_columns[j] = in_columns[j].max(value.abs());
                uses[j] += 1.0;
            }
        }
        let terms_of = |i: usize| -> Vec<Term> {
            let term = |(j, value): (usize, f64)| Term {
                column: j,
                level: rough_logarithm(value),
                weight: weight_of(value / in_rows[i].min(in_columns[j])),
            };
            entries(i).map(term).collect()
        };
        let kept: Vec<Vec<Term>> = (0..if matrix.nonzeros() <= MOST_KEPT { n } else { 0 })
            .map(terms_of)
            .collect();
        let row = |i: usize| {
            kept.get(i).map_or_else(
                || Cow::Owned(terms_of(i)),
                |terms| Cow::Borrowed(&terms[..]),
            )
        };
        let level =
            |term: &Term, levels: &[f64]| term.level + levels.get(term.column).unwrap_or(&0.0);
        let add_gradient = |levels: &[f64], gradient: &mut [f64]| {
            for i in 0..n {
                let (terms, mut weight, mut sum) = (row(i), 0.0, 0.0);
                for term in &*terms {
                    (weight, sum) = (
                        weight + term.weight,
                        sum + term.weight * level(term, levels),
                    );
                }
                let mean = sum / weight;
                for term in &*terms {
                    if term.column < n {
                        gradient[term.column] += term.weight * (level(term, levels) - mean);
                    }
                }
            }
        };
        let levels = fit(problem, &uses[..n], &add_gradient);
        let largest_term = |i: usize| {
            row(i)
                .iter()
                .map(|term| level(term, &levels))
                .reduce(f64::max)
                .unwrap_or(0.0)
        };
        Self::from_levels(&levels, &(0..n).map(largest_term).collect::<Vec<f64>>())
    }

    fn from_levels(variables: &[f64], rows: &[f64]) -> Self {
        let unit = |level: &f64| {
            if level.is_finite() {
                power_of_two(level.exp())
            } else {
                1.0
            }
        };
        Self {
            variables: variables.iter().map(unit).collect(),
            rows: rows.iter().map(unit).collect(),
        }
    }
}

/// ln |value| within 0.06, read off the bits: a large matrix needs millions.
fn rough_logarithm(value: f64) -> f64 {
    const MANTISSA: f64 = (1u64 << 52) as f64;
    (value.abs().to_bits() as f64 / MANTISSA - 1023.0) * std::f64::consts::LN_2
}

/// The variables' levels, by conjugate gradients from 0. A level that nothing determines stays
/// there.
fn fit(
    problem: &Problem,
    preconditioner: &[f64],
    add_gradient: &dyn Fn(&[f64], &mut [f64]),
) -> Vec<f64> {
    let n = problem.n();
    let hints: Vec<(f64, f64)> = (0..n)
        .map(|j| hint(problem.lower[j], problem.upper[j]))
        .collect();
    let gradient_at = |levels: &[f64]| {
        let mut gradient: Vec<f64> = hints
            .iter()
            .zip(levels)
            .map(|((weight, hint), level)| weight * (level - hint))
            .collect();
        add_gradient(levels, &mut gradient);
        gradient
    };
    let mut levels = vec![0.0; n];
    let at_zero = gradient_at(&levels);
    let (mut gradient, mut direction, mut previous) =
        (at_zero.clone(), levels.clone(), f64::INFINITY);
    for _ in
        0..(BUDGET / (5 * problem.function.cost()).max(1)).clamp(FEWEST_ITERATIONS, MOST_ITERATIONS)
    {
        if largest_magnitude(&gradient) < SETTLED {
            break;
        }
        let steepest: Vec<f64> = gradient
            .iter()
            .zip(preconditioner)
            .map(|(slope, scale)| -slope / scale)
            .collect();
        let progress = -dot(&gradient, &steepest);
        direction
            .iter_mut()
            .zip(&steepest)
            .for_each(|(entry, new)| *entry = new + progress / previous * *entry);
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
        let [nearest, farthest] =
            [Interval::mignitude, Interval::magnitude].map(|size| size(problem.range(j)));
        if farthest > 0.0 {
            *level = level.max(nearest.ln()).min(farthest.ln());
        }
    }
    levels
}

/// The weight and the level that a variable's bounds suggest.
fn hint(lower: f64, upper: f64) -> (f64, f64) {
    let size = [lower, upper]
        .map(f64::abs)
        .into_iter()
        .filter(|&size| size < NO_BOUND)
        .fold(0.0, f64::max);
    match size {
        0.0 => (0.0, 0.0),
        _ if lower == upper => (FIXED_WEIGHT, size.ln()),
        _ => (BOUND_WEIGHT, size.ln()),
    }
}
