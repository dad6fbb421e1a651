//! F and its slopes in interval arithmetic. A closure has none of these.

use std::sync::{Arc, OnceLock};

use super::expression::{LinearForm, Regularity};
use super::{Derived, Objective, Problem};
use crate::interval::rounding::EnclosedSum;
use crate::interval::{Interval, Numeral};
use crate::vector::all_finite;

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

    /// The whole of the bounds, as they were written.
    pub(crate) fn domain(&self) -> Vec<Interval> {
        (0..self.n()).map(|i| self.written_range(i)).collect()
    }

    /// The points within the bounds whose entry j is within `radius(j)` of that of `x`.
    pub(crate) fn box_about(&self, x: &[f64], radius: impl Fn(usize) -> f64) -> Vec<Interval> {
        let around =
            |j: usize| Interval::around(self.clamp(j, x[j]), radius(j)).intersection(self.range(j));
        (0..self.n()).map(around).collect()
    }

    pub(crate) fn can_be_enclosed(&self) -> bool {
        self.tape.is_some() || self.function.affine().is_some()
    }

    /// Whether a proof would be about the problem as it was written.
    pub(crate) fn admits_proofs(&self) -> bool {
        self.can_be_enclosed() && !self.has_guessed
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

    /// What is sure of F over `region`. A closure is taken as smooth, unless it is undefined where
    /// the entries that can be 0 are.
    pub(crate) fn regularity(&self, region: &[Interval]) -> Regularity {
        if self.function.affine().is_some() {
            return Regularity::Smooth;
        }
        if let Some(tape) = &self.tape {
            return tape.regularity(region);
        }
        let plainest = |range: &Interval| {
            if range.contains(0.0) {
                0.0
            } else {
                range.midpoint()
            }
        };
        let x: Vec<f64> = region.iter().map(plainest).collect();
        if all_finite(&self.evaluate(&x)) {
            Regularity::Smooth
        } else {
            Regularity::Unknown
        }
    }

    /// The same problem as it is throughout `region`, if it has kinks. See `Tape::piece_on`.
    pub(crate) fn piece_on(&self, region: &[Interval]) -> Option<Self> {
        let tape = Arc::new(
            self.tape
                .as_ref()
                .filter(|tape| tape.has_kinks())?
                .piece_on(region),
        );
        let objective = self.objective.as_ref().map(|objective| {
            Arc::new(Objective::new(
                objective.formula.piece_on(region),
                objective.maximize,
                objective.variables,
            ))
        });
        let derived = Derived {
            units: OnceLock::from(self.units().clone()),
            ..Derived::default()
        };
        Some(Self {
            function: tape.clone(),
            tape: Some(tape),
            objective,
            derived,
            ..self.clone()
        })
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
