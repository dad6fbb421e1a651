//! What is solved: F, its Jacobian, bounds and names; and the catalogue.

mod assumption;
mod branch;
pub mod catalog;
mod custom;
pub mod definiteness;
mod enclosure;
mod epigraph;
mod equilibrium;
pub mod expression;
mod function;
pub mod limits;
mod objective;
mod origin;
pub mod rank;
mod reduction;
mod reformulation;
pub mod spectrum;
mod starts;
pub mod units;

use std::any::Any;
use std::fmt;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

pub use assumption::{Assumption, Assumptions};
pub use branch::Branch;
use definiteness::Definiteness;
pub use epigraph::Epigraph;
pub use equilibrium::{Equilibrium, Player};
use expression::Tape;
pub use function::{Affine, Function};
pub use objective::Objective;
pub use origin::{Origin, Parameter};
use reduction::Reduction;
use units::Units;

use crate::budget::Stoppable;
use crate::error::{Error, Result};
use crate::interval::Numeral;
use crate::interval::rounding::AccurateSum;
pub use crate::linear::Matrix;
use crate::vector::all_finite;
use crate::words::{counted, number, rounded, subscripted};

/// A complementarity problem with bounds: find l ≤ x ≤ u such that, for every i,
/// xᵢ = lᵢ and Fᵢ(x) ≥ 0, or xᵢ = uᵢ and Fᵢ(x) ≤ 0, or Fᵢ(x) = 0.
///
/// The bounds are 0 and ∞ unless they are set.
#[derive(Clone)]
pub struct Problem {
    pub(crate) function: Arc<dyn Function>,
    pub(crate) lower: Vec<f64>,
    pub(crate) upper: Vec<f64>,
    /// Empty where the variables are x1, x2, …
    pub(crate) names: Vec<String>,
    pub(crate) start: Option<Vec<f64>>,
    /// Whether the variables are the heights of a square grid, row by row.
    #[cfg_attr(not(feature = "web"), allow(dead_code, reason = "the page reads it"))]
    pub(crate) is_grid: bool,
    /// Present where F is the KKT system of an optimisation model.
    pub(crate) objective: Option<Arc<Objective>>,
    /// Present where F is the KKT system of a game or a variational inequality.
    pub(crate) equilibrium: Option<Arc<Equilibrium>>,
    /// Present where F was given as formulas, even if `function` is a matrix.
    pub(crate) tape: Option<Arc<Tape>>,
    /// Empty where every bound is exactly its double.
    pub(crate) written_bounds: Vec<[Numeral; 2]>,
    /// Whether its text compares constants that rounding cannot tell apart.
    pub(crate) has_guessed: bool,
    pub(crate) assumptions: Option<Arc<Assumptions>>,
    pub(crate) origin: Option<Arc<Origin>>,
    /// What the page calls the variables, where that is not their names.
    pub(crate) aliases: Vec<String>,
    derived: Derived,
}

/// What follows from F and the bounds, worked out when it is first needed.
#[derive(Clone, Default)]
struct Derived {
    units: OnceLock<Units>,
    reduction: OnceLock<Option<Arc<Reduction>>>,
    epigraph: OnceLock<Option<Arc<Epigraph>>>,
    is_convex: OnceLock<bool>,
    monotonicity: OnceLock<Definiteness>,
    /// What searches have found, each of its own type.
    findings: Arc<Mutex<Vec<Arc<dyn Any + Send + Sync>>>>,
}

impl Problem {
    pub(crate) fn new(n: usize, function: Arc<dyn Function>) -> Self {
        Self {
            function,
            lower: vec![0.0; n],
            upper: vec![f64::INFINITY; n],
            names: Vec::new(),
            start: None,
            is_grid: false,
            objective: None,
            equilibrium: None,
            tape: None,
            written_bounds: Vec::new(),
            has_guessed: false,
            assumptions: None,
            origin: None,
            aliases: Vec::new(),
            derived: Derived::default(),
        }
    }

    /// F(x) = Mx + q, with M given by rows.
    pub fn linear(rows: &[impl AsRef<[f64]>], q: &[f64]) -> Result<Self> {
        let n = rows.len();
        limits::check_dense(n)?;
        if let Some(row) = rows.iter().position(|row| row.as_ref().len() != n) {
            let (rows, found) = (
                counted(n, "row"),
                counted(rows[row].as_ref().len(), "number"),
            );
            return Err(Error::problem(format!(
                "M must be square: it has {rows}, but row {} has {found}.",
                row + 1
            )));
        }
        Self::affine(
            Matrix::from_rows(
                rows.iter()
                    .map(|row| row.as_ref().iter().copied().enumerate()),
            ),
            q.to_vec(),
        )
    }

    /// F(x) = Mx + q, with M given as `(row, column, value)`, counted from 0. Repeated positions
    /// add up.
    pub fn sparse_linear(entries: Vec<(usize, usize, f64)>, q: &[f64]) -> Result<Self> {
        let n = q.len();
        limits::check_sparse(n)?;
        if let Some((row, column, _)) = entries.iter().find(|entry| entry.0 >= n || entry.1 >= n) {
            let size = counted(n, "number");
            return Err(Error::problem(format!(
                "M has an entry at ({row}, {column}), counted from 0, but q has {size}."
            )));
        }
        Self::affine(Matrix::from_entries(n, entries), q.to_vec())
    }

    pub(crate) fn affine(matrix: Matrix, offset: Vec<f64>) -> Result<Self> {
        let n = matrix.n();
        if offset.len() != n {
            let (rows, found) = (counted(n, "row"), counted(offset.len(), "number"));
            return Err(Error::problem(format!(
                "q needs one number for each row of M: M has {rows}, q has {found}."
            )));
        }
        if let Some((row, column, _)) = matrix.entries().find(|entry| !entry.2.is_finite()) {
            return Err(Error::problem(format!(
                "M is not a finite number in row {}, column {}.",
                row + 1,
                column + 1
            )));
        }
        if let Some(row) = offset.iter().position(|entry| !entry.is_finite()) {
            return Err(Error::problem(format!(
                "Entry {} of q is not a finite number.",
                row + 1
            )));
        }
        Ok(Self::new(n, Arc::new(Affine { matrix, offset })))
    }

    /// Replaces the bounds. An infinite entry means no bound.
    pub fn with_bounds(mut self, lower: &[f64], upper: &[f64]) -> Result<Self> {
        for (side, bounds) in [("lower", lower), ("upper", upper)] {
            if bounds.len() != self.n() {
                let (needed, found) = (counted(self.n(), "number"), bounds.len());
                return Err(Error::problem(format!(
                    "{side} needs {needed}, one for each variable; it has {found}."
                )));
            }
        }
        for (i, (&low, &high)) in lower.iter().zip(upper).enumerate() {
            check_bounds(|| self.name(i), low, high).map_err(Error::problem)?;
        }
        (self.lower, self.upper) = (lower.to_vec(), upper.to_vec());
        (self.written_bounds, self.assumptions, self.derived) =
            (Vec::new(), None, Derived::default());
        // The text no longer says what the problem is.
        self.origin = None;
        Ok(self)
    }

    pub(crate) fn starting_at(self, start: Option<Vec<f64>>) -> Self {
        Self { start, ..self }
    }

    /// The number of variables.
    pub fn n(&self) -> usize {
        self.lower.len()
    }

    /// The variables that are not a model's multipliers. They come first.
    pub(crate) fn own_variables(&self) -> usize {
        (self.objective.as_ref()).map_or(self.n(), |objective| objective.variables)
    }

    /// The name of variable `i`, counted from 0.
    pub fn name(&self, i: usize) -> String {
        self.names
            .get(i)
            .cloned()
            .unwrap_or_else(|| format!("x{}", i + 1))
    }

    /// The lower and the upper bounds.
    pub fn bounds(&self) -> (&[f64], &[f64]) {
        (&self.lower, &self.upper)
    }

    /// F(x). An entry is NaN or infinite where F is undefined.
    ///
    /// # Panics
    /// If `x` does not have [`n`](Self::n) entries.
    pub fn evaluate(&self, x: &[f64]) -> Vec<f64> {
        assert_eq!(x.len(), self.n(), "x needs one entry for each variable");
        let mut f = vec![0.0; self.n()];
        self.function.evaluate(x, &mut f, &mut Vec::new());
        f
    }

    /// F(x), with the rows of an affine F summed in twice the working precision.
    pub(crate) fn evaluate_accurately(&self, x: &[f64]) -> Vec<f64> {
        let Some(affine) = self.function.affine() else {
            return self.evaluate(x);
        };
        let row = |i: usize| {
            let mut sum = AccurateSum::default();
            sum.add_product(1.0, affine.offset[i]);
            affine
                .matrix
                .row(i)
                .for_each(|(j, value)| sum.add_product(value, x[j]));
            sum.value()
        };
        (0..self.n()).map(row).collect()
    }

    /// Roughly the operations in forming one Jacobian.
    pub(crate) fn jacobian_cost(&self) -> f64 {
        const EVALUATIONS: f64 = 20.0;
        const OVERHEAD: f64 = 2e3;
        OVERHEAD + EVALUATIONS * self.function.cost() as f64
    }

    pub(crate) fn units(&self) -> &Units {
        self.derived.units.get_or_init(|| Units::of(self))
    }

    /// The problem without its mere definitions, if it has some and is not a model.
    pub(crate) fn reduction(&self) -> Option<&Reduction> {
        self.derived
            .reduction
            .get_or_init(|| Reduction::of(self).map(Arc::new))
            .as_deref()
    }

    /// A model without its kinks, if it has some that can be taken out.
    pub(crate) fn epigraph(&self) -> Option<&Epigraph> {
        self.derived
            .epigraph
            .get_or_init(|| Epigraph::of(self).map(Arc::new))
            .as_deref()
    }

    /// Whether it is a model with bounds at most, so that F is the gradient of its cost.
    pub(crate) fn is_unconstrained(&self) -> bool {
        let objective = self.objective.as_ref();
        objective.is_some_and(|objective| objective.variables == self.n())
    }

    /// What a model minimises. It is undefined where `f`, its gradient, is.
    pub(crate) fn cost(&self, x: &[f64], f: &[f64]) -> f64 {
        let objective = self.objective.as_ref().filter(|_| all_finite(f));
        objective.map_or(f64::NAN, |objective| objective.cost(x))
    }

    /// Whether this is a model that is proved to be convex.
    pub(crate) fn is_convex(&self) -> bool {
        *self.derived.is_convex.get_or_init(|| {
            self.objective
                .as_ref()
                .is_some_and(|goal| goal.is_convex(self))
        })
    }

    /// What `search` finds. It is kept for later runs, so that a drag or a basin map pays once.
    pub(crate) fn kept<T: Any + Send + Sync>(
        &self,
        search: impl FnOnce() -> Stoppable<T>,
    ) -> Stoppable<Arc<T>> {
        let findings = || {
            self.derived
                .findings
                .lock()
                .unwrap_or_else(PoisonError::into_inner)
        };
        let known = findings()
            .iter()
            .find_map(|finding| finding.clone().downcast().ok());
        if let Some(known) = known {
            return Ok(known);
        }
        let found = Arc::new(search()?);
        findings().push(found.clone());
        Ok(found)
    }

    /// The definiteness of M, where F is affine.
    pub(crate) fn monotonicity(&self) -> Definiteness {
        let of_matrix = || {
            self.function
                .affine()
                .map_or(Definiteness::Unknown, |affine| {
                    Definiteness::of(&affine.matrix)
                })
        };
        *self.derived.monotonicity.get_or_init(of_matrix)
    }

    /// The name of variable `i` as it is printed.
    pub(crate) fn label(&self, i: usize) -> String {
        subscripted(&self.alias(i))
    }

    pub(crate) fn alias(&self, i: usize) -> String {
        self.aliases.get(i).cloned().unwrap_or_else(|| self.name(i))
    }

    /// "q = 2.5, p = 3.5", for the first variables.
    pub(crate) fn point_by_name(&self, x: &[f64], digits: usize) -> String {
        const SHOWN: usize = 8;
        let entry =
            |(i, &value): (usize, &f64)| format!("{} = {}", self.label(i), rounded(value, digits));
        let entries: Vec<String> = x.iter().take(SHOWN).enumerate().map(entry).collect();
        entries.join(", ") + if x.len() > SHOWN { ", …" } else { "" }
    }

    /// The problem's own start, or else the point of the box nearest to 0.
    pub(crate) fn default_start(&self) -> Vec<f64> {
        self.start
            .clone()
            .unwrap_or_else(|| (0..self.n()).map(|i| self.clamp(i, 0.0)).collect())
    }

    pub(crate) fn clamp(&self, i: usize, value: f64) -> f64 {
        value.clamp(self.lower[i], self.upper[i])
    }

    /// The nearest point within the bounds.
    pub(crate) fn projected(&self, x: &[f64]) -> Vec<f64> {
        x.iter()
            .enumerate()
            .map(|(i, &entry)| self.clamp(i, entry))
            .collect()
    }

    pub(crate) fn contains(&self, x: &[f64]) -> bool {
        x.iter()
            .enumerate()
            .all(|(i, &entry)| self.range(i).contains(entry))
    }

    /// Whether variable `i` has no bound, so that its row is an equation.
    pub(crate) fn is_free(&self, i: usize) -> bool {
        self.lower[i] == f64::NEG_INFINITY && self.upper[i] == f64::INFINITY
    }

    /// Whether `value` lies strictly between the bounds of variable `i`.
    pub(crate) fn is_inside(&self, i: usize, value: f64) -> bool {
        self.lower[i] < value && value < self.upper[i]
    }

    /// Whether variable `i` can grow from `value` without meeting a bound.
    pub(crate) fn is_open_beyond(&self, i: usize, value: f64) -> bool {
        if value > 0.0 {
            self.upper[i] == f64::INFINITY
        } else {
            self.lower[i] == f64::NEG_INFINITY
        }
    }

    /// The size of variable `i` at `value`. Near 0 it is the variable's unit.
    pub(crate) fn size(&self, i: usize, value: f64) -> f64 {
        value.abs().max(self.units().variables[i])
    }

    /// The residual with every variable and row measured in its unit.
    pub(crate) fn residual_in_units(&self, x: &[f64], f: &[f64]) -> f64 {
        let Units { variables, rows } = self.units();
        let violation =
            |i: usize| self.violation(i, x[i], f[i] / rows[i] * variables[i]).abs() / variables[i];
        (0..self.n()).map(violation).fold(0.0, f64::max)
    }

    /// x − clamp(x − F, l, u) in row `i`, in a form that does not cancel for large x.
    #[inline]
    pub(crate) fn violation(&self, i: usize, x: f64, f: f64) -> f64 {
        if x.is_finite() && f.is_finite() {
            (x - self.lower[i]).min((x - self.upper[i]).max(f))
        } else {
            f64::INFINITY
        }
    }

    /// The largest violation; infinite where F is undefined.
    pub(crate) fn residual(&self, x: &[f64], f: &[f64]) -> f64 {
        (0..self.n()).fold(0.0, |largest, i| {
            largest.max(self.violation(i, x[i], f[i]).abs())
        })
    }

    /// Whether the bounds are the paper's, 0 and ∞.
    pub(crate) fn is_standard(&self) -> bool {
        self.lower.iter().all(|&low| low == 0.0)
            && self.upper.iter().all(|&high| high == f64::INFINITY)
    }
}

impl fmt::Debug for Problem {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Problem")
            .field("n", &self.n())
            .finish_non_exhaustive()
    }
}

/// Says why `low ≤ name ≤ high` leaves no value, if so.
pub fn check_bounds(
    name: impl Fn() -> String,
    low: f64,
    high: f64,
) -> std::result::Result<(), String> {
    if low.is_nan() || high.is_nan() {
        Err(format!("A bound of {} is not a number.", name()))
    } else if low > high {
        Err(format!(
            "The upper bound of {} ({}) is below its lower bound ({}).",
            name(),
            number(high),
            number(low)
        ))
    } else if low == f64::INFINITY || high == f64::NEG_INFINITY {
        Err(format!(
            "The bounds of {} leave it no finite value.",
            name()
        ))
    } else {
        Ok(())
    }
}
