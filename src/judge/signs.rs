//! A point that a user has given, and the sign of each condition there.

use std::cmp::Ordering;

use super::conditions::{BACKWARD_ERROR, Conditions, DUST, rounding_of};
use super::natural::HALF_THE_DIGITS;
use super::solution::Solution;
use crate::budget::Budget;
use crate::interval::{Interval, Numeral};
use crate::problem::Problem;
use crate::problem::expression::Regularity;

/// A fraction with larger terms may be what rounding has made of another number.
const LARGEST_TERM: i64 = 1_000_000_000_000;

/// Where a value stands to 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[cfg_attr(feature = "web", derive(serde::Serialize, tsify::Tsify))]
#[cfg_attr(feature = "web", serde(rename_all = "camelCase"))]
pub enum Sign {
    /// Below 0.
    Negative,
    /// 0, or so to the judge's rounding.
    Zero,
    /// Above 0.
    Positive,
    /// Rounding leaves it open.
    Open,
    /// The formula has no finite value.
    Undefined,
}

impl Sign {
    pub(crate) fn of(value: Numeral) -> Self {
        match value.sign() {
            _ if !value.is_finite() => Self::Undefined,
            Some(Ordering::Less) => Self::Negative,
            Some(Ordering::Equal) => Self::Zero,
            Some(Ordering::Greater) => Self::Positive,
            None => Self::Open,
        }
    }
}

pub struct GivenPoint<'a> {
    /// A short decimal or fraction is meant exactly. Any other entry stands for all the numbers
    /// within rounding of it.
    pub entries: Vec<Numeral>,
    /// F on all those points.
    pub rows: Vec<Numeral>,
    /// That of each Fᵢ.
    pub signs: Vec<Sign>,
    pub here: Conditions<'a>,
}

impl<'a> GivenPoint<'a> {
    /// An entry that is on a bound to rounding is put on it. The error is the place of one that
    /// rounding has left too few digits.
    pub fn new(problem: &'a Problem, typed: &[Numeral]) -> Result<Self, usize> {
        let mut entries = Vec::new();
        for (j, &entry) in typed.iter().enumerate() {
            if entry.enclosure().width() > HALF_THE_DIGITS * problem.size(j, entry.value) {
                return Err(j);
            }
            let (entry, rounding) = (as_meant(entry), rounding_of(problem, j, entry.value));
            let reach = rounding.min(entry.value.abs().max(DUST));
            let near = entry.enclosure().hull(Interval::around(entry.value, reach));
            let mut bounds = problem.exact_bounds(j).into_iter();
            let is_on_one = bounds.clone().any(|bound| bound.value == entry.value);
            let is_met = |bound: &Numeral| match is_on_one {
                true => bound.value == entry.value,
                false => near.contains(bound.value),
            };
            entries.push(bounds.find(is_met).unwrap_or(entry));
        }
        let x = Vec::from_iter(entries.iter().map(|entry| entry.value));
        let f = problem.evaluate_accurately(&x);
        let mut point = Self {
            rows: rows_at(problem, &entries, &f),
            signs: Vec::new(),
            here: Conditions::with_values(problem, x, f),
            entries,
        };
        point.signs = point.find_signs();
        Ok(point)
    }

    /// Lets each entry stand for all numbers within its `reach` too. The rows stay as they are.
    pub fn widen(&mut self, reach: &[f64]) {
        for (entry, &reach) in self.entries.iter_mut().zip(reach) {
            if reach > 0.0 {
                let range = Interval::around(entry.value, reach);
                *entry = Numeral::within(entry.value, range.hull(entry.enclosure()));
            }
        }
    }

    pub fn is_exact(&self) -> bool {
        (self.entries.iter()).all(|entry| entry.as_fraction().is_some())
    }

    pub fn region(&self) -> Vec<Interval> {
        self.entries.iter().map(|entry| entry.enclosure()).collect()
    }

    /// Whether `x`, which is this point with any multipliers, is a solution.
    pub fn accepts(&self, x: Vec<f64>) -> bool {
        let check = |there| Solution::check(&there, &Budget::unlimited());
        matches!(
            Conditions::at(self.here.problem, x).map(check),
            Some(Ok(Ok(_)))
        )
    }

    fn find_signs(&self) -> Vec<Sign> {
        let (here, problem) = (&self.here, self.here.problem);
        let points = Vec::from_iter(here.x.iter().copied().map(Interval::point));
        let around = |(range, &entry): (Interval, &f64)| {
            range.hull(Interval::around(entry, BACKWARD_ERROR * entry.abs()))
        };
        let nearby = Vec::from_iter(self.region().into_iter().zip(&here.x).map(around));
        let tape = (problem.tape.as_ref()).filter(|_| problem.function.affine().is_none());
        let ranges = tape.map(|tape| (tape.enclose(&points), tape.decorate(&nearby)));
        // Neither a jump across 0, nor a near miss, nor an underflow is a zero.
        let passes_zero = |i: usize| {
            ranges.as_ref().is_none_or(|(at_point, nearby)| {
                let has_slope = here.jacobian.row(i).any(|entry| entry.1 != 0.0);
                // A row with none, such as a square, may still move with the point.
                let moves = (has_slope && here.allowances[i] > 0.0)
                    || nearby[i].range.width() > 2.0 * at_point[i].width();
                nearby[i].regularity >= Regularity::Continuous
                    && nearby[i].range.contains(0.0)
                    && (moves || at_point[i].is_zero())
            })
        };
        let sign = |i: usize| {
            let is_resolved = here.allowances[i] <= HALF_THE_DIGITS * problem.units().rows[i];
            match Sign::of(self.rows[i]) {
                _ if here.vanishes(i) && is_resolved && passes_zero(i) => Sign::Zero,
                // A closure's value is only as good as its rounding.
                _ if here.vanishes(i) && !problem.can_be_enclosed() => Sign::Open,
                sign => sign,
            }
        };
        (0..problem.n()).map(sign).collect()
    }
}

fn as_meant(typed: Numeral) -> Numeral {
    let is_short = |(above, below): (i64, i64)| above.abs().max(below) <= LARGEST_TERM;
    let is_same = |plain: Numeral| plain.order(typed) == Some(Ordering::Equal);
    if typed.as_fraction().is_some_and(is_short) || Numeral::plain(typed.value).is_some_and(is_same)
    {
        return typed;
    }
    // The 6e-17 of cos(π/2) is all rounding.
    let range = typed.enclosure();
    let value = if range.contains(0.0) {
        0.0
    } else {
        typed.value
    };
    let rounding = Interval::around(value, BACKWARD_ERROR * value.abs());
    Numeral::within(value, range.hull(rounding))
}

/// `f` is F in floating point, which is all that is known of a closure.
fn rows_at(problem: &Problem, x: &[Numeral], f: &[f64]) -> Vec<Numeral> {
    if let Some(tape) = &problem.tape {
        return tape.fold(x);
    }
    let row = |i: usize| match problem.linear_row(i) {
        Some(form) => {
            (form.coefficients.iter()).fold(form.constant, |sum, &(j, slope)| sum + slope * x[j])
        }
        None => Numeral::exactly(f[i]),
    };
    (0..x.len()).map(row).collect()
}
