//! F and its slopes in interval arithmetic. A closure has none of these.

use super::Problem;
use super::expression::LinearForm;
use crate::interval::rounding::EnclosedSum;
use crate::interval::{Interval, Numeral};

impl Problem {
    /// The bounds of variable `i`.
    pub(crate) fn range(&self, i: usize) -> Interval {
        Interval::new(self.lower[i], self.upper[i])
    }

    /// The lower and the upper bound of variable `i` as they were written, which no double may
    /// equal.
    pub(crate) fn exact_bounds(&self, i: usize) -> [Numeral; 2] {
        let as_doubles = || [self.lower[i], self.upper[i]].map(Numeral::exactly);
        self.written_bounds
            .get(i)
            .copied()
            .unwrap_or_else(as_doubles)
    }

    /// Each holds that bound, and its double.
    pub(crate) fn written_bounds(&self, i: usize) -> [Interval; 2] {
        let with_double = |bound: Numeral| bound.enclosure().hull(Interval::point(bound.value));
        match self.written_bounds.get(i) {
            Some(bounds) => bounds.map(with_double),
            None => [self.lower[i], self.upper[i]].map(Interval::point),
        }
    }

    /// Holds every value that variable `i` may take.
    pub(crate) fn written_range(&self, i: usize) -> Interval {
        let [lower, upper] = self.written_bounds(i);
        lower.hull(upper)
    }

    pub(crate) fn can_be_enclosed(&self) -> bool {
        self.tape.is_some() || self.function.affine().is_some()
    }

    /// Whether a proof would be about the problem as it was written.
    pub(crate) fn admits_proofs(&self) -> bool {
        self.can_be_enclosed() && !self.has_assumed_tie
    }

    /// The range of F over `region`.
    pub(crate) fn enclose(&self, region: &[Interval]) -> Option<Vec<Interval>> {
        if let Some(tape) = &self.tape {
            return Some(tape.enclose(region));
        }
        let affine = self.function.affine()?;
        let row = |i: usize| {
            let (mut at_middle, mut spread) = (EnclosedSum::ZERO, Interval::ZERO);
            at_middle.add_product(1.0, affine.offset[i]);
            for (j, value) in affine.matrix.row(i) {
                let middle = region[j].midpoint();
                at_middle.add_product(value, middle);
                spread = spread + Interval::point(value) * (region[j] - Interval::point(middle));
            }
            at_middle.value() + spread
        };
        Some((0..self.n()).map(row).collect())
    }

    pub(crate) fn enclose_at(&self, x: &[f64]) -> Option<Vec<Interval>> {
        self.enclose(
            &x.iter()
                .copied()
                .map(Interval::point)
                .collect::<Vec<Interval>>(),
        )
    }

    /// The slopes of `rows` over `region`, by variable.
    pub(crate) fn enclose_slopes(
        &self,
        region: &[Interval],
        rows: &[usize],
    ) -> Option<Vec<Vec<(usize, Interval)>>> {
        if let Some(tape) = &self.tape {
            return Some(tape.enclose_slopes(region, rows));
        }
        let matrix = &self.function.affine()?.matrix;
        Some(
            rows.iter()
                .map(|&i| {
                    matrix
                        .row(i)
                        .map(|(j, value)| (j, Interval::point(value)))
                        .collect()
                })
                .collect(),
        )
    }

    /// Row `i` as it was written, if it is linear.
    pub(crate) fn linear_row(&self, i: usize) -> Option<LinearForm> {
        if let Some(tape) = &self.tape {
            return tape.linear_row(i);
        }
        let affine = self.function.affine()?;
        let coefficients = affine
            .matrix
            .row(i)
            .map(|(j, value)| (j, Numeral::exactly(value)))
            .collect();
        Some(LinearForm {
            coefficients,
            constant: Numeral::exactly(affine.offset[i]),
        })
    }
}
