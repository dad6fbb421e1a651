//! Whether Σ λⱼ·columnⱼ = target has a solution whose restricted λⱼ are nonnegative.
//!
//! Only an entry that is proved not to be 0 is a pivot, so every entry holds its true value. The rule
//! is the criss-cross one (Terlaky, 1985), which reads nothing but signs, and cannot cycle.

use super::subspace::{ONE, Vector, add_scaled, is_negative, scaled, unit};
use crate::interval::Numeral;

/// That rule can take very long. What these pivots do not decide stays open.
const MOST_PIVOTS: usize = 3_000;

#[derive(Clone)]
pub struct Column {
    pub entries: Vector,
    /// Whether its λ may have any sign.
    pub is_free: bool,
}

pub struct Tableau {
    /// Each has an entry for every column, then the target's, and then the weights of the rows
    /// that it was made from.
    rows: Vec<Vector>,
    /// The column that each row is solved for. A row with none is left over.
    basis: Vec<Option<usize>>,
    is_free: Vec<bool>,
    pivots: usize,
}

impl Tableau {
    /// In `n` rows, with no target.
    pub fn spanning(columns: &[Column], n: usize) -> Self {
        Self::new(columns, &vec![Numeral::ZERO; n])
    }

    pub fn new(columns: &[Column], target: &[Numeral]) -> Self {
        let (n, mut rows) = (target.len(), Vec::new());
        for (i, &entry) in target.iter().enumerate() {
            let row = Vec::from_iter(columns.iter().map(|column| column.entries[i]));
            rows.push([&row[..], &[entry], &unit(n, i)].concat());
        }
        let mut tableau = Self {
            rows,
            basis: vec![None; n],
            is_free: columns.iter().map(|column| column.is_free).collect(),
            pivots: 0,
        };
        for free_first in [true, false] {
            for j in (0..columns.len()).filter(|&j| columns[j].is_free == free_first) {
                tableau.eliminate(j);
            }
        }
        tableau
    }

    /// Solves for `column` in the left-over row where it is largest, if it is in any.
    fn eliminate(&mut self, column: usize) {
        let (mut best, mut largest) = (None, 0.0);
        for i in self.left_over() {
            let size = self.rows[i][column].enclosure().mignitude();
            if size > largest {
                (best, largest) = (Some(i), size);
            }
        }
        if let Some(row) = best {
            self.pivot(row, column);
        }
    }

    fn pivot(&mut self, row: usize, column: usize) {
        let mut own = scaled(ONE / self.rows[row][column], &self.rows[row]);
        own[column] = ONE;
        for other in &mut self.rows {
            let factor = -other[column];
            add_scaled(other, factor, &own);
            other[column] = Numeral::ZERO;
        }
        (self.rows[row], self.basis[row]) = (own, Some(column));
        self.pivots += 1;
    }

    fn width(&self) -> usize {
        self.is_free.len()
    }

    fn left_over(&self) -> Vec<usize> {
        let rows = 0..self.rows.len();
        rows.filter(|&i| self.basis[i].is_none()).collect()
    }

    fn row_of(&self, column: usize) -> Option<usize> {
        self.basis.iter().position(|&basic| basic == Some(column))
    }

    /// Whether the column, or the target, is proved to lie in the span of the basis.
    fn is_spanned(&self, column: usize) -> bool {
        (self.left_over().iter()).all(|&i| self.rows[i][column].is_zero())
    }

    fn has_sure_rank(&self) -> bool {
        (0..self.width()).all(|j| self.is_spanned(j))
    }

    pub fn is_independent(&self) -> Option<bool> {
        let has_all = self.basis.iter().flatten().count() == self.width();
        (has_all || self.dependence().is_some()).then_some(has_all)
    }

    /// Weights, not all 0, with which the columns are proved to cancel.
    pub fn dependence(&self) -> Option<Vector> {
        let is_spare = |&j: &usize| self.row_of(j).is_none() && self.is_spanned(j);
        let spare = (0..self.width()).find(is_spare)?;
        let mut weights = scaled(-ONE, &self.in_basis(spare));
        weights[spare] = ONE;
        Some(weights)
    }

    /// The λ that give `column`, as far as the basis can.
    fn in_basis(&self, column: usize) -> Vector {
        let entry = |j| (self.row_of(j)).map_or(Numeral::ZERO, |i| self.rows[i][column]);
        (0..self.width()).map(entry).collect()
    }

    /// The λ that give the target, as far as the basis can.
    pub fn solution(&self) -> Vector {
        self.in_basis(self.width())
    }

    /// Whether those are proved to give it, and to have the right signs.
    pub fn is_solved(&self) -> bool {
        let is_allowed = |(value, &is_free): (Numeral, &bool)| is_free || is_nonnegative(value);
        self.is_spanned(self.width())
            && self
                .solution()
                .into_iter()
                .zip(&self.is_free)
                .all(is_allowed)
    }

    /// A basis of what is orthogonal to all columns, if their rank is proved.
    pub fn null_space(&self) -> Option<Vec<Vector>> {
        let weights = |i: usize| self.rows[i][self.width() + 1..].to_vec();
        (self.has_sure_rank()).then(|| self.left_over().into_iter().map(weights).collect())
    }

    /// Entry by entry, of the steps whose product with each column of the basis is at most its
    /// residual in size.
    pub fn longest_step(&self, residuals: &[f64]) -> Vec<f64> {
        let mut step = vec![0.0; self.rows.len()];
        for (row, column) in self.rows.iter().zip(&self.basis) {
            for (entry, weight) in step.iter_mut().zip(&row[self.width() + 1..]) {
                *entry += column.map_or(0.0, |j| residuals[j] * weight.value.abs());
            }
        }
        step
    }

    /// Whether the target is proved to lie outside the span of the columns.
    pub fn misses_target(&self) -> bool {
        let is_missed = |&i: &usize| self.rows[i][self.width()].enclosure().excludes_zero();
        self.has_sure_rank() && self.left_over().iter().any(is_missed)
    }

    /// A restricted λ that is proved to be negative for any choice of the others, with a direction
    /// that is against the target and against no column (Farkas).
    pub fn negative(&self) -> Option<(usize, Vector)> {
        let width = self.width();
        let is_no_help = |row: &Vector, j: usize| match self.is_free[j] {
            true => row[j].is_zero(),
            false => is_nonnegative(row[j]),
        };
        (0..width).find_map(|j| {
            let row = &self.rows[self.row_of(j)?];
            let is_proof = is_negative(row[width]) && (0..width).all(|j| is_no_help(row, j));
            is_proof.then(|| (j, row[width + 1..].to_vec()))
        })
    }

    /// Pivots until no restricted λ is negative, or one must be.
    pub fn settle(&mut self) {
        self.minimise(None);
    }

    /// The least and the greatest value of λ in `column`, if both are proved.
    pub fn range(&mut self, column: usize) -> Option<[Numeral; 2]> {
        let mut end = |sense: Numeral| {
            let is_bounded = self.minimise(Some((column, sense)))?;
            let is_sure = |row: &Vector| row[..=self.width()].iter().all(|t| t.sign().is_some());
            let mut solved = (0..self.width()).filter_map(|j| self.row_of(j));
            (self.has_sure_rank() && solved.all(|i| is_sure(&self.rows[i]))).then(|| {
                match (is_bounded, is_negative(sense)) {
                    (true, _) => self.solution()[column],
                    (false, true) => Numeral::INFINITY,
                    (false, false) => -Numeral::INFINITY,
                }
            })
        };
        Some([end(ONE)?, end(-ONE)?])
    }

    /// Minimises a λ times ±1, or nothing. Says whether that is bounded, if there is a solution.
    fn minimise(&mut self, goal: Option<(usize, Numeral)>) -> Option<bool> {
        let width = self.width();
        while self.pivots < MOST_PIVOTS {
            let rows = Vec::from_iter((0..width).map(|j| self.row_of(j)));
            // How a unit of λⱼ changes the goal.
            let cost = |j: usize| match goal.map(|(k, sense)| (k, sense, rows[k])) {
                Some((_, sense, Some(row))) => -sense * self.rows[row][j],
                Some((k, sense, None)) if k == j => sense,
                _ => Numeral::ZERO,
            };
            let can_lower = |j: usize, slope: Numeral| {
                is_negative(slope) || (self.is_free[j] && is_negative(-slope))
            };
            let is_wrong = |&j: &usize| match rows[j] {
                Some(row) => !self.is_free[j] && is_negative(self.rows[row][width]),
                None => can_lower(j, cost(j)),
            };
            let Some(first) = (0..width).find(is_wrong) else {
                return Some(true);
            };
            let (row, column) = match rows[first] {
                Some(row) => {
                    let helps = |&j: &usize| rows[j].is_none() && can_lower(j, self.rows[row][j]);
                    (row, (0..width).find(helps)?)
                }
                None => {
                    let restricted = (0..width).filter(|&j| !self.is_free[j]);
                    let blocks = |&row: &usize| is_negative(cost(first) * self.rows[row][first]);
                    let Some(row) = restricted.filter_map(|j| rows[j]).find(blocks) else {
                        return Some(false);
                    };
                    (row, first)
                }
            };
            self.pivot(row, column);
        }
        None
    }
}

fn is_nonnegative(number: Numeral) -> bool {
    number.enclosure().low >= 0.0
}
