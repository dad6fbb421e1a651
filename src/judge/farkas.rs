//! Checks proofs that there is no solution (Farkas' lemma), in exact or outward-rounded arithmetic.
//!
//! Any solution has Fᵢ ≥ 0 where xᵢ has no upper bound, and Fᵢ ≤ 0 where it has no lower bound. So
//! weights y with the matching signs make yᵀF(x) ≥ 0 there. If yᵀF is linear and negative
//! throughout the bounds, there is no solution.

use super::conditions::BACKWARD_ERROR;
use crate::budget::{Budget, Stoppable};
use crate::interval::{Interval, Numeral};
use crate::linear;
use crate::problem::expression::LinearForm;
use crate::problem::{Affine, Problem};
use crate::vector::largest_magnitude;

/// In a guess, a coefficient that is this small beside its own terms is meant to be 0.
const GUESSED_ZERO: f64 = 1e-7;
/// How far such a coefficient is pushed to the safe side of 0, beside its own terms: well clear of
/// rounding.
const MARGIN: f64 = 1e-10;
/// A guess is tried as whole numbers, the smallest of them up to this.
const LARGEST_MULTIPLE: u32 = 12;
/// Elimination in fractions and intervals is dense and slow.
const MOST_ELIMINATED_ENTRIES: usize = 20_000;

/// Σ `weights`ᵢ·Fᵢ(x) = `coefficients`·x + `constant`, which is at most `highest` < 0 within the
/// bounds.
#[derive(Clone, Debug, PartialEq)]
pub struct Certificate {
    pub weights: Vec<f64>,
    pub coefficients: Vec<f64>,
    pub constant: f64,
    pub highest: f64,
}

/// The weights that row `i` may have.
pub fn allowed_weights(problem: &Problem, i: usize) -> Interval {
    Interval::new(
        if problem.lower[i].is_finite() {
            0.0
        } else {
            f64::NEG_INFINITY
        },
        if problem.upper[i].is_finite() {
            0.0
        } else {
            f64::INFINITY
        },
    )
}

/// Turns a `guess` at the weights into a proof, if one lies near it. `rounded` holds the rows in
/// floating point.
pub fn certify(
    problem: &Problem,
    rounded: &Affine,
    guess: &[f64],
    budget: &Budget,
) -> Stoppable<Option<Certificate>> {
    // Rows that conflict only by the rounding in their data can be solved to rounding, which is the
    // better answer.
    let is_clear = |certificate: &Certificate| {
        let weighted = certificate.weights.iter().zip(&problem.units().rows);
        let size: f64 = weighted.map(|(weight, unit)| weight.abs() * unit).sum();
        -certificate.highest > BACKWARD_ERROR * size
    };
    let certificate = proof_near(problem, rounded, guess, budget);
    budget.check()?;
    Ok(certificate
        .filter(is_clear)
        .filter(|_| problem.admits_proofs()))
}

fn proof_near(
    problem: &Problem,
    rounded: &Affine,
    guess: &[f64],
    budget: &Budget,
) -> Option<Certificate> {
    let used: Vec<usize> = (0..guess.len()).filter(|&i| guess[i] != 0.0).collect();
    let smallest = used.iter().map(|&i| guess[i].abs()).reduce(f64::min)?;
    let guess: Vec<f64> = used.iter().map(|&i| guess[i] / smallest).collect();
    let mut combination = Combination {
        problem,
        rounded,
        used,
        forms: Vec::new(),
    };
    if !combination.is_plausible(&guess) {
        return None;
    }
    combination.forms = combination
        .used
        .iter()
        .map(|&i| problem.linear_row(i))
        .collect::<Option<_>>()?;

    let multiples = (1..=LARGEST_MULTIPLE).map(f64::from);
    let whole = multiples.map(|multiple| {
        guess
            .iter()
            .map(|weight| (multiple * weight).round())
            .collect()
    });
    let as_they_are = |weights: Vec<f64>| {
        let exact: Vec<Numeral> = weights.iter().copied().map(Numeral::exactly).collect();
        combination
            .is_plausible(&weights)
            .then(|| combination.check(&exact, &[]))?
    };
    let tight = combination.tight_columns(&guess);
    let without_bounds: Vec<usize> = tight
        .iter()
        .copied()
        .filter(|&j| problem.range(j) == Interval::ENTIRE)
        .collect();
    whole
        .chain([guess.clone()])
        .find_map(as_they_are)
        .or_else(|| combination.cancelling(&guess, &tight))
        .or_else(|| {
            let pushed = combination.with_margin(&guess, &tight, budget)?;
            as_they_are(pushed.clone()).or_else(|| combination.cancelling(&pushed, &without_bounds))
        })
}

/// The rows that a guess uses. Weights are listed for these only.
struct Combination<'a> {
    problem: &'a Problem,
    rounded: &'a Affine,
    used: Vec<usize>,
    forms: Vec<LinearForm>,
}

impl Combination<'_> {
    /// Each variable's coefficient in floating point, and the sum of its terms' magnitudes.
    fn coefficients(&self, weights: &[f64]) -> Vec<(f64, f64)> {
        let mut sums = vec![(0.0, 0.0); self.problem.n()];
        for (&i, weight) in self.used.iter().zip(weights) {
            for (j, value) in self.rounded.matrix.row(i) {
                sums[j] = (
                    sums[j].0 + weight * value,
                    sums[j].1 + (weight * value).abs(),
                );
            }
        }
        sums
    }

    /// A quick look that spares most guesses the slow arithmetic.
    fn is_plausible(&self, weights: &[f64]) -> bool {
        let constant: f64 = self
            .used
            .iter()
            .zip(weights)
            .map(|(&i, weight)| weight * self.rounded.offset[i])
            .sum();
        let highest = |(j, (coefficient, size)): (usize, (f64, f64))| match coefficient.abs()
            <= GUESSED_ZERO * size
        {
            true => 0.0,
            false => (Interval::point(coefficient) * self.problem.range(j)).high,
        };
        constant
            + self
                .coefficients(weights)
                .into_iter()
                .enumerate()
                .map(highest)
                .sum::<f64>()
            < 0.0
    }

    /// The variables whose coefficient is meant to be 0, and must not err to a side where they are
    /// unbounded.
    fn tight_columns(&self, weights: &[f64]) -> Vec<usize> {
        let sums = self.coefficients(weights);
        let is_tight = |&j: &usize| sums[j].1 > 0.0 && sums[j].0.abs() <= GUESSED_ZERO * sums[j].1;
        (0..sums.len())
            .filter(is_tight)
            .filter(|&j| !self.problem.range(j).is_bounded())
            .collect()
    }

    /// The proof itself. The coefficients of the variables in `cancelled` are known to be exactly
    /// 0.
    fn check(&self, weights: &[Numeral], cancelled: &[usize]) -> Option<Certificate> {
        let (problem, zero) = (self.problem, Numeral::ZERO);
        let (mut coefficients, mut constant) = (vec![zero; problem.n()], zero);
        let mut all_weights = vec![0.0; problem.n()];
        for ((&i, form), &weight) in self.used.iter().zip(&self.forms).zip(weights) {
            let range = weight.enclosure();
            (range.intersection(allowed_weights(problem, i)) == range).then_some(())?;
            form.coefficients
                .iter()
                .for_each(|&(j, value)| coefficients[j] = coefficients[j] + weight * value);
            constant = constant + weight * form.constant;
            all_weights[i] = range.midpoint();
        }
        cancelled.iter().for_each(|&j| coefficients[j] = zero);
        let terms = coefficients
            .iter()
            .enumerate()
            .map(|(j, coefficient)| coefficient.enclosure() * problem.written_range(j));
        let highest = terms
            .fold(constant.enclosure(), |sum, term| sum + term)
            .high;
        (highest < 0.0).then(|| Certificate {
            weights: all_weights,
            coefficients: coefficients
                .iter()
                .map(|coefficient| coefficient.enclosure().midpoint())
                .collect(),
            constant: constant.enclosure().midpoint(),
            highest,
        })
    }

    /// The least change of the weights that gives each of the `tight` coefficients the sign that
    /// its bounds allow.
    fn with_margin(&self, weights: &[f64], tight: &[usize], budget: &Budget) -> Option<Vec<f64>> {
        let sums = self.coefficients(weights);
        let mut all_weights = vec![0.0; sums.len()];
        self.used
            .iter()
            .zip(weights)
            .for_each(|(&i, &weight)| all_weights[i] = weight);
        let by_columns = self.rounded.matrix.transposed();
        let block = by_columns.block(tight, &self.used, &|j, i, value| {
            value * all_weights[i] / sums[j].1
        });
        let side = |j: usize| {
            f64::from(self.problem.upper[j].is_finite())
                - f64::from(self.problem.lower[j].is_finite())
        };
        let mut target: Vec<f64> = tight
            .iter()
            .map(|&j| side(j) * MARGIN - sums[j].0 / sums[j].1)
            .collect();
        target.resize(block.n(), 0.0);
        let shares = linear::solve_damped(&block, &target, MARGIN * MARGIN, budget).ok()??;
        Some(
            weights
                .iter()
                .zip(shares)
                .map(|(weight, share)| weight * (1.0 + share))
                .collect(),
        )
    }

    /// Solves for some weights in terms of the others, so that the coefficients of `columns` cancel
    /// exactly. Where fractions do not suffice, the weights are intervals that hold such a
    /// solution.
    fn cancelling(&self, guess: &[f64], columns: &[usize]) -> Option<Certificate> {
        if columns.is_empty() || columns.len() * guess.len() > MOST_ELIMINATED_ENTRIES {
            return None;
        }
        let zero = Numeral::ZERO;
        let mut equations = vec![vec![zero; guess.len()]; columns.len()];
        for (k, form) in self.forms.iter().enumerate() {
            for &(j, value) in &form.coefficients {
                columns
                    .binary_search(&j)
                    .into_iter()
                    .for_each(|place| equations[place][k] = value);
            }
        }
        let terms = |equation: &[Numeral]| -> Vec<f64> {
            equation
                .iter()
                .zip(guess)
                .map(|(entry, weight)| entry.enclosure().mignitude() * weight.abs())
                .collect()
        };
        let sizes: Vec<f64> = equations
            .iter()
            .map(|equation| largest_magnitude(&terms(equation)))
            .collect();
        let mut pivots = Vec::new();
        for place in 0..columns.len() {
            let (equation, terms) = (equations[place].clone(), terms(&equations[place]));
            let largest =
                (0..terms.len()).fold(0, |best, k| if terms[k] > terms[best] { k } else { best });
            // An equation that the earlier ones imply is left to the final check.
            if terms[largest] <= GUESSED_ZERO * sizes[place] {
                continue;
            }
            for other in equations[place + 1..]
                .iter_mut()
                .filter(|other| !other[largest].is_exactly(0.0))
            {
                let factor = other[largest] / equation[largest];
                other
                    .iter_mut()
                    .zip(&equation)
                    .for_each(|(entry, &term)| *entry = *entry - factor * term);
                other[largest] = zero;
            }
            pivots.push((place, largest));
        }
        let cancelled: Vec<usize> = pivots.iter().map(|pivot| columns[pivot.0]).collect();
        let anchor = (0..guess.len()).find(|&k| pivots.iter().all(|pivot| pivot.1 != k))?;
        // With the anchor's weight at 1, the fractions stay short.
        let mut weights: Vec<Numeral> = guess
            .iter()
            .map(|weight| short(weight / guess[anchor].abs()))
            .collect();
        for &(place, solved) in pivots.iter().rev() {
            weights[solved] = zero;
            let rest = equations[place]
                .iter()
                .zip(&weights)
                .fold(zero, |sum, (&entry, &weight)| sum + entry * weight);
            weights[solved] = -rest / equations[place][solved];
        }
        self.check(&weights, &cancelled)
    }
}

/// A decimal of few digits if one is as good as `weight`, and otherwise `weight` itself.
fn short(weight: f64) -> Numeral {
    const DENOMINATOR: f64 = 1e4;
    let digits = (weight * DENOMINATOR).round();
    match (digits / DENOMINATOR - weight).abs() <= 1e-3 * MARGIN * weight.abs() {
        true => Numeral::exactly(digits) / Numeral::exactly(DENOMINATOR),
        false => Numeral::exactly(weight),
    }
}
