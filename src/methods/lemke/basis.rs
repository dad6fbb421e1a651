//! The basis of Lemke's method, and its lexicographic ratio test.

use super::standard_form::StandardForm;
use crate::budget::{Budget, Stoppable};
use crate::linear::Factors;
use crate::problem::Matrix;
use crate::vector::{add_scaled, largest_magnitude};

/// Relative to the largest entry: anything smaller is no pivot, and closer ratios are a tie.
const PIVOT_TOLERANCE: f64 = 1e-10;
const TIE_TOLERANCE: f64 = 1e-11;
/// Exchanges slow each solve and gather rounding, so the basis is factored afresh after a number
/// within this range.
const FEWEST_EXCHANGES: usize = 4;
const MOST_EXCHANGES: usize = 40;
const VARIABLES_PER_EXCHANGE: usize = 8;

/// The basis as its last factors and the exchanges since, so that a sparse one stays sparse.
pub struct Basis<'a> {
    form: &'a StandardForm,
    cover: &'a [f64],
    budget: &'a Budget<'a>,
    variables: Vec<usize>,
    values: Vec<f64>,
    factors: Factors,
    exchanges: Vec<(usize, Vec<f64>)>,
}

impl<'a> Basis<'a> {
    pub fn of_slacks(
        form: &'a StandardForm,
        cover: &'a [f64],
        budget: &'a Budget,
    ) -> Stoppable<Option<Self>> {
        let n = cover.len();
        let identity = Matrix::from_rows((0..n).map(|i| [(i, 1.0)]));
        Ok(Factors::of(&identity, budget)?.map(|factors| Self {
            form,
            cover,
            budget,
            variables: (0..n).collect(),
            values: form.offset.clone(),
            factors,
            exchanges: Vec::new(),
        }))
    }

    fn entries(&self, variable: usize) -> Vec<(usize, f64)> {
        let n = self.cover.len();
        match variable / n {
            0 => vec![(variable, 1.0)],
            1 => self
                .form
                .columns
                .row(variable - n)
                .map(|(i, value)| (i, -value))
                .collect(),
            _ => self.cover.iter().map(|value| -value).enumerate().collect(),
        }
    }

    pub fn column(&self, variable: usize) -> Vec<f64> {
        let mut column = vec![0.0; self.cover.len()];
        self.entries(variable)
            .into_iter()
            .for_each(|(i, value)| column[i] = value);
        column
    }

    pub fn solve(&self, mut b: Vec<f64>) -> Vec<f64> {
        self.factors.solve(&mut b);
        self.exchanges
            .iter()
            .for_each(|(row, column)| eliminate(&mut b, *row, column));
        b
    }

    /// Factors the basis afresh, which also clears the rounding that the exchanges have gathered.
    /// False if it has become singular.
    pub fn refresh(&mut self) -> Stoppable<bool> {
        let matrix = Matrix::from_rows(
            self.variables
                .iter()
                .map(|&variable| self.entries(variable)),
        )
        .transposed();
        let Some(factors) = Factors::of(&matrix, self.budget)? else {
            return Ok(false);
        };
        let Some(values) = factors.solve_checked(&matrix, &self.form.offset) else {
            return Ok(false);
        };
        (self.factors, self.values, self.exchanges) = (factors, values, Vec::new());
        Ok(true)
    }

    /// Gives the variable that left, or `None` if the basis has become singular.
    pub fn exchange(
        &mut self,
        row: usize,
        entering: usize,
        column: Vec<f64>,
    ) -> Stoppable<Option<usize>> {
        eliminate(&mut self.values, row, &column);
        self.exchanges.push((row, column));
        let leaving = std::mem::replace(&mut self.variables[row], entering);
        let most =
            (self.cover.len() / VARIABLES_PER_EXCHANGE).clamp(FEWEST_EXCHANGES, MOST_EXCHANGES);
        Ok((self.exchanges.len() < most || self.refresh()?).then_some(leaving))
    }

    pub fn z(&self) -> Vec<f64> {
        let n = self.cover.len();
        let mut z = vec![0.0; n];
        self.variables
            .iter()
            .zip(&self.values)
            .filter(|(variable, _)| **variable / n == 1)
            .for_each(|(variable, value)| z[variable - n] = value.max(0.0));
        z
    }

    /// How z changes as `entering`, with this `column`, grows by 1.
    pub fn ray(&self, entering: usize, column: &[f64]) -> Vec<f64> {
        let (n, least) = (column.len(), PIVOT_TOLERANCE * largest_magnitude(column));
        let mut z = vec![0.0; n];
        let basic = self.variables.iter().copied().zip(
            column
                .iter()
                .map(|&entry| if entry < -least { -entry } else { 0.0 }),
        );
        basic
            .chain([(entering, 1.0)])
            .filter(|rate| rate.0 / n == 1)
            .for_each(|(variable, rate)| z[variable - n] = rate);
        z
    }

    /// The row that first reaches zero as the variable with this `column` grows. `None` is a ray.
    pub fn blocking_row(&self, column: &[f64]) -> Option<usize> {
        let n = column.len();
        let least = PIVOT_TOLERANCE * largest_magnitude(column);
        let mut tied: Vec<usize> = (0..n).filter(|&i| column[i] > least).collect();
        let keep_lowest = |tied: &mut Vec<usize>, numerators: &[f64]| {
            let slack = TIE_TOLERANCE * largest_magnitude(numerators);
            let bound = tied
                .iter()
                .map(|&i| (numerators[i] + slack) / column[i])
                .fold(f64::INFINITY, f64::min);
            tied.retain(|&i| numerators[i] / column[i] <= bound);
        };
        keep_lowest(&mut tied, &self.values);
        if let Some(&artificial) = tied.iter().find(|&&i| self.variables[i] == 2 * n) {
            return Some(artificial);
        }
        // The columns of the basis's inverse settle a tie. That of a basic w is a unit vector, and
        // needs no solve.
        let (mut rows_of_slacks, mut is_tied, mut count) =
            (vec![None; n], vec![false; n], tied.len());
        (0..n)
            .filter(|&row| self.variables[row] < n)
            .for_each(|row| rows_of_slacks[self.variables[row]] = Some(row));
        tied.iter().for_each(|&row| is_tied[row] = true);
        for (slack, row) in rows_of_slacks.into_iter().enumerate() {
            match row {
                _ if count <= 1 => break,
                Some(row) => count -= usize::from(std::mem::take(&mut is_tied[row])),
                None => {
                    tied.retain(|&row| std::mem::take(&mut is_tied[row]));
                    keep_lowest(&mut tied, &self.solve(self.column(slack)));
                    tied.iter().for_each(|&row| is_tied[row] = true);
                    count = tied.len();
                }
            }
        }
        tied.into_iter().find(|&row| is_tied[row])
    }
}

/// Applies one exchange, with the pivot `column[row]`, to `b`.
fn eliminate(b: &mut [f64], row: usize, column: &[f64]) {
    let share = b[row] / column[row];
    add_scaled(b, -share, column);
    b[row] = share;
}
