//! An array of numbers as a file holds it, before it is known to be M, q or a bound.

use crate::error::{Error, Result};
use crate::problem::{Matrix, limits};
use crate::words::grouped;

#[derive(Clone, Debug, PartialEq)]
pub struct Block {
    /// The variable, heading or file that it goes by.
    pub name: String,
    pub rows: usize,
    pub columns: usize,
    pub values: Values,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Values {
    /// Row by row.
    Dense(Vec<f64>),
    Sparse(Vec<(usize, usize, f64)>),
}

/// Refuses a dense array that is neither a vector nor a matrix within the limits. It may have an
/// index column and q.
pub fn check_dense_shape(rows: usize, columns: usize) -> Result<()> {
    let (short, long) = (rows.min(columns), rows.max(columns));
    match short {
        0 => Err(Error::problem("The array is empty.")),
        1 | 2 => limits::check_sparse(long),
        _ if long <= limits::DENSE_VARIABLES + 2 => Ok(()),
        _ => Err(Error::too_large(format!(
            "A dense matrix may have at most {} rows, and this one is larger. Give it in Matrix Market's coordinate format.",
            grouped(limits::DENSE_VARIABLES)
        ))),
    }
}

impl Block {
    pub fn dense(rows: usize, columns: usize, values: Vec<f64>) -> Self {
        Self {
            name: String::new(),
            rows,
            columns,
            values: Values::Dense(values),
        }
    }

    pub fn by_columns(rows: usize, columns: usize, values: Vec<f64>) -> Self {
        Self::dense(columns, rows, values).transposed()
    }

    pub fn named(self, name: &str) -> Self {
        Self {
            name: name.into(),
            ..self
        }
    }

    pub fn shape(&self) -> String {
        format!("{} × {}", grouped(self.rows), grouped(self.columns))
    }

    pub fn is_vector(&self) -> bool {
        self.rows == 1 || self.columns == 1
    }

    /// Every entry that is not zero.
    pub fn entries(&self) -> Box<dyn Iterator<Item = (usize, usize, f64)> + '_> {
        match &self.values {
            Values::Dense(values) => Box::new(
                values
                    .iter()
                    .enumerate()
                    .filter(|entry| *entry.1 != 0.0)
                    .map(|(at, &value)| (at / self.columns, at % self.columns, value)),
            ),
            Values::Sparse(entries) => Box::new(entries.iter().copied()),
        }
    }

    pub fn transposed(self) -> Self {
        let values = match &self.values {
            Values::Dense(values) => Values::Dense(
                (0..values.len())
                    .map(|at| values[at % self.rows * self.columns + at / self.rows])
                    .collect(),
            ),
            Values::Sparse(entries) => Values::Sparse(
                entries
                    .iter()
                    .map(|&(row, column, value)| (column, row, value))
                    .collect(),
            ),
        };
        Self {
            rows: self.columns,
            columns: self.rows,
            values,
            ..self
        }
    }

    pub fn column(&self, index: usize) -> Vec<f64> {
        let mut column = vec![0.0; self.rows];
        self.entries()
            .filter(|entry| entry.1 == index)
            .for_each(|(row, _, value)| column[row] += value);
        column
    }

    /// The entries of a single row or column.
    pub fn to_vector(&self) -> Vec<f64> {
        if self.columns == 1 {
            self.column(0)
        } else {
            self.clone().transposed().column(0)
        }
    }

    /// The square matrix in the first columns.
    pub fn to_matrix(&self) -> Result<Matrix> {
        match &self.values {
            Values::Dense(values) => {
                limits::check_dense(self.rows)?;
                Ok(Matrix::from_rows(
                    values
                        .chunks(self.columns)
                        .map(|row| row[..self.rows].iter().copied().enumerate()),
                ))
            }
            Values::Sparse(_) => Ok(Matrix::from_entries(
                self.rows,
                self.entries().filter(|entry| entry.1 < self.rows).collect(),
            )),
        }
    }

    /// The given columns of a dense block.
    pub fn with_columns(&self, columns: &[usize]) -> Self {
        let Values::Dense(values) = &self.values else {
            return self.clone();
        };
        let rows = values.chunks(self.columns);
        let kept = rows.flat_map(|row| columns.iter().map(|&column| row[column]));
        Self::dense(self.rows, columns.len(), kept.collect()).named(&self.name)
    }

    /// Changes each row of a dense block in place.
    pub fn for_each_row(&mut self, change: impl FnMut(&mut [f64])) {
        if let Values::Dense(values) = &mut self.values {
            values.chunks_mut(self.columns).for_each(change);
        }
    }

    pub fn negate(&mut self) {
        self.for_each_row(|row| row.iter_mut().for_each(|value| *value = -*value));
    }

    /// The row and column of an entry that is infinite or NaN.
    pub fn first_not_finite(&self) -> Option<(usize, usize)> {
        self.entries()
            .find(|entry| !entry.2.is_finite())
            .map(|entry| (entry.0, entry.1))
    }

    /// The block without its first column, if that only numbers the rows.
    pub fn without_index(&self) -> Option<Self> {
        let is_dense = matches!(self.values, Values::Dense(_));
        (is_dense && self.columns > 1 && counts_up(&self.column(0)))
            .then(|| self.with_columns(&Vec::from_iter(1..self.columns)))
    }
}

/// 0, 1, 2, … or 1, 2, 3, …
pub fn counts_up(values: &[f64]) -> bool {
    [0, 1].into_iter().any(|first| {
        values
            .iter()
            .zip(first..)
            .all(|(&value, count)| value == f64::from(count))
    })
}
