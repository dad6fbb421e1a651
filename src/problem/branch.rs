//! A model that is held to one side of each of its kinks and jumps by further constraints.
//!
//! It is smooth, and equals the model wherever it is feasible. So a descent that would jam at a kink
//! can slide along it (Griewank and Walther's active signature method, 2019).

use super::expression::{Sides, Tape};
use super::{Objective, Problem};
use crate::interval::Numeral;

/// A point is on a kink if the constraint that holds it to its side is below this share of its unit.
const ON_KINK: f64 = 1e-9;
/// A branch ends this share of the variables' sizes before a jump, which is well above rounding.
const CLEARANCE: f64 = 1e-12;

pub struct Branch<'a> {
    /// Its x holds the model's, and then a multiplier for each side.
    pub problem: Problem,
    model: &'a Problem,
    formulas: Tape,
    sides: Sides,
}

impl<'a> Branch<'a> {
    /// The one that `x` is on. `None` unless `model` has a kink or a jump.
    pub fn at(model: &'a Problem, x: &[f64]) -> Option<Self> {
        let formulas = model
            .objective
            .as_ref()?
            .formulas(model, Tape::has_branches)?;
        let around = model.box_about(x, |j| CLEARANCE * model.size(j, x[j]));
        let sides = formulas.sides_at(x, &around);
        Self::new(model, formulas, sides)
    }

    /// The one beyond all the kinks that `x` is on, if there are any.
    pub fn across(mut self, x: &[f64]) -> Option<Self> {
        let (f, units) = (self.problem.evaluate(x), self.problem.units());
        let mut has_crossed = false;
        for (i, side) in (self.model.n()..).zip(&mut self.sides) {
            if let Some(side) = side.as_mut().filter(|_| f[i] <= ON_KINK * units.rows[i]) {
                (side.is_first, has_crossed) = (!side.is_first, true);
            }
        }
        has_crossed.then(|| Self::new(self.model, self.formulas, self.sides))?
    }

    fn new(model: &'a Problem, formulas: Tape, sides: Sides) -> Option<Self> {
        let own = model.objective.as_deref()?;
        let (graph, rows) = formulas.on_sides(&sides);
        let formula = Tape::new(&graph, &rows[..1], &Vec::from_iter(0..model.n()));
        let mut bounds: Vec<_> = (0..model.n()).map(|i| model.exact_bounds(i)).collect();
        let nonnegative = [Numeral::ZERO, Numeral::INFINITY];
        bounds.resize(model.n() + sides.len(), nonnegative);
        let objective = Objective::new(formula, own.maximize, own.variables);
        Some(Self {
            problem: objective.under(graph, rows[0], &rows[1..], bounds)?,
            model,
            formulas,
            sides,
        })
    }
}
