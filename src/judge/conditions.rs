//! The conditions at one point, each with what rounding allows it. This is the one place where
//! "small" is decided.

use std::borrow::Cow;

use crate::interval::{Interval, UNDERFLOWED};
use crate::problem::rank::{LARGEST_DENSE, are_dependent};
use crate::problem::{Matrix, Problem};
use crate::vector::all_finite;

/// A row holds if changing x by this share of itself could make it hold: a componentwise backward
/// error (Oettli and Prager, 1964) of a few dozen roundings.
pub const BACKWARD_ERROR: f64 = 64.0 * f64::EPSILON;
/// A closure's own rounding cannot be seen, and its Jacobian may be from differences.
const CLOSURE_BACKWARD_ERROR: f64 = 1e-11;
/// Data that were computed hold numbers such as 2e-16 where 0 is meant, and may conflict by this
/// much.
pub const DUST: f64 = 1e-12;
/// A scaled singular value below this counts as 0. The test squares it, and so cannot resolve much
/// less.
const SINGULAR: f64 = 1e-6;

pub struct Conditions<'a> {
    pub problem: &'a Problem,
    pub x: Vec<f64>,
    pub f: Vec<f64>,
    /// Slopes that are infinite, as that of √x at 0, are left out.
    pub jacobian: Cow<'a, Matrix>,
    /// How far each Fᵢ may be from 0, or on the wrong side of it: what a rounding of x, and of
    /// each operation, could do to it.
    pub allowances: Vec<f64>,
}

impl<'a> Conditions<'a> {
    /// `None` where F is undefined.
    pub fn at(problem: &'a Problem, x: Vec<f64>) -> Option<Self> {
        let f = problem.evaluate_accurately(&x);
        if !(all_finite(&x) && all_finite(&f)) {
            return None;
        }
        Some(Self::with_values(problem, x, f)).filter(|here| all_finite(&here.allowances))
    }

    /// For F as it is at `x`, finite or not.
    pub(super) fn with_values(problem: &'a Problem, x: Vec<f64>, f: Vec<f64>) -> Self {
        let affine = problem.function.affine();
        let jacobian = affine.map_or_else(
            || Cow::Owned(finite_slopes(problem, &x)),
            |affine| Cow::Borrowed(&affine.matrix),
        );
        let mut allowances = match &problem.tape {
            Some(tape) if affine.is_none() => tape.rounding_errors(&x),
            _ => vec![0.0; x.len()],
        };
        for (i, allowance) in allowances.iter_mut().enumerate() {
            let (mut typical, mut present) = (0.0f64, 0.0f64);
            for (j, slope) in jacobian.row(i) {
                let rounding = rounding_of(problem, j, x[j]);
                typical += slope.abs() * rounding;
                // Rounding is no more than all of an entry: y = 0 does not meet 9 ≤ 10¹⁸·y.
                present += slope.abs() * rounding.min(x[j].abs());
            }
            *allowance += present.max(typical.min(DUST));
            if *allowance < UNDERFLOWED {
                *allowance = 0.0;
            }
        }
        Self {
            problem,
            x,
            f,
            jacobian,
            allowances,
        }
    }

    /// The part of Fᵢ that the position of xᵢ does not excuse.
    pub fn excess(&self, i: usize) -> f64 {
        let is_excused = if self.f[i] > 0.0 {
            self.x[i] <= self.problem.lower[i]
        } else {
            self.x[i] >= self.problem.upper[i]
        };
        if is_excused { 0.0 } else { self.f[i].abs() }
    }

    pub fn hold(&self) -> bool {
        (0..self.x.len()).all(|i| self.excess(i) <= self.allowances[i])
    }

    /// The largest excess, as a multiple of its allowance.
    pub fn worst_ratio(&self) -> f64 {
        (0..self.x.len())
            .map(|i| self.excess(i) / self.allowances[i])
            .fold(0.0, f64::max)
    }

    /// Whether Fᵢ may take every value in `range`.
    pub fn excuses(&self, i: usize, range: Interval) -> bool {
        range.is_defined()
            && (range.high <= 0.0 || self.x[i] <= self.problem.lower[i])
            && (range.low >= 0.0 || self.x[i] >= self.problem.upper[i])
    }

    /// Whether Fᵢ is 0, as far as rounding can tell.
    pub fn vanishes(&self, i: usize) -> bool {
        self.f[i].abs() <= self.allowances[i]
    }

    /// The variables that are off their bounds.
    pub fn free(&self) -> Vec<usize> {
        (0..self.x.len())
            .filter(|&i| self.problem.is_inside(i, self.x[i]))
            .collect()
    }

    /// The size of variable `j` here.
    pub fn scale(&self, j: usize) -> f64 {
        self.problem.size(j, self.x[j])
    }

    /// How much Fᵢ changes when the variables change by their own size.
    pub fn row_scale(&self, i: usize) -> f64 {
        self.row_scale_over(i, |_| true)
    }

    /// The same, for the variables that are `counted`.
    pub fn row_scale_over(&self, i: usize, counted: impl Fn(usize) -> bool) -> f64 {
        let slopes = self.jacobian.row(i).filter(|&(j, _)| counted(j));
        let size = slopes
            .map(|(j, slope)| slope.abs() * self.scale(j))
            .sum::<f64>();
        if size.is_normal() {
            size
        } else {
            self.problem.units().rows[i]
        }
    }

    /// The Jacobian on `rows` and the variables off their bounds, each scaled by its size.
    pub fn scaled_block(&self, rows: &[usize]) -> Matrix {
        let scales: Vec<f64> = (0..self.x.len()).map(|i| self.row_scale(i)).collect();
        self.jacobian.block(rows, &self.free(), &|i, j, slope| {
            slope * self.scale(j) / scales[i]
        })
    }

    /// Whether the Jacobian's principal block on `rows` is singular, beside the sizes of their
    /// terms. `None` if it is too large to tell.
    pub fn is_singular_on(&self, rows: &[usize]) -> Option<bool> {
        let scaled = |&i: &usize| {
            let scale = self.row_scale(i).max(self.problem.units().rows[i]);
            rows.iter()
                .map(|&j| self.jacobian.get(i, j) * self.scale(j) / scale)
                .collect()
        };
        (rows.len() <= LARGEST_DENSE)
            .then(|| are_dependent(&rows.iter().map(scaled).collect::<Vec<_>>(), SINGULAR))
    }

    /// The points whose entries off their bounds are within `share` of those of x.
    pub fn neighbourhood(&self, share: f64) -> Vec<Interval> {
        let around = |(j, &entry): (usize, &f64)| match self.problem.is_inside(j, entry) {
            true => Interval::around(entry, share * entry.abs()),
            false => Interval::point(entry),
        };
        self.x.iter().enumerate().map(around).collect()
    }
}

/// How far rounding may have moved variable `j`, whose value is `entry`.
#[inline]
pub fn rounding_of(problem: &Problem, j: usize, entry: f64) -> f64 {
    match problem.function.affine() {
        // With no pole, an entry that should be 0 may carry the rounding of a typical one.
        Some(_) => BACKWARD_ERROR * problem.size(j, entry),
        None if problem.can_be_enclosed() => BACKWARD_ERROR * entry.abs(),
        None => CLOSURE_BACKWARD_ERROR * entry.abs(),
    }
}

fn finite_slopes(problem: &Problem, x: &[f64]) -> Matrix {
    let jacobian = problem.function.jacobian(x);
    if jacobian.is_finite() {
        return jacobian;
    }
    Matrix::from_rows((0..x.len()).map(|i| jacobian.row(i).filter(|entry| entry.1.is_finite())))
}
