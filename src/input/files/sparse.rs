//! Builds a sparse array from the lists that files keep, and checks that they fit together.

use super::block::{Block, Values};
use crate::error::{Error, Result};
use crate::problem::limits;

pub fn inconsistent() -> Error {
    Error::problem("The sparse matrix's parts do not fit together. The file is damaged.")
}

/// Collects entries within a shape.
pub struct Entries {
    rows: usize,
    columns: usize,
    entries: Vec<(usize, usize, f64)>,
}

impl Entries {
    pub fn new(rows: usize, columns: usize) -> Result<Self> {
        // The last column may be q.
        limits::check_sparse(if columns == 0 || rows == 0 {
            0
        } else {
            rows.max(columns - 1)
        })?;
        Ok(Self {
            rows,
            columns,
            entries: Vec::new(),
        })
    }

    /// `row` and `column` count from 0.
    pub fn push(&mut self, row: f64, column: f64, value: f64) -> Result<()> {
        let is_below =
            |index: f64, size: usize| index == index as usize as f64 && (index as usize) < size;
        if !(is_below(row, self.rows) && is_below(column, self.columns)) {
            return Err(inconsistent());
        }
        if value != 0.0 {
            self.entries.push((row as usize, column as usize, value));
        }
        Ok(())
    }

    pub fn with(mut self, rows: &[f64], columns: &[f64], values: &[f64]) -> Result<Block> {
        if rows.len() != values.len() || columns.len() != values.len() {
            return Err(inconsistent());
        }
        for (at, &value) in values.iter().enumerate() {
            self.push(rows[at], columns[at], value)?;
        }
        Ok(self.into_block())
    }

    pub fn into_block(self) -> Block {
        Block {
            name: String::new(),
            rows: self.rows,
            columns: self.columns,
            values: Values::Sparse(self.entries),
        }
    }
}

/// The row (or column) of each of `count` entries, from where each row starts.
pub fn expand(starts: &[f64], count: usize) -> Result<Vec<f64>> {
    if !starts.is_sorted() || starts.first() != Some(&0.0) || starts.last() != Some(&(count as f64))
    {
        return Err(inconsistent());
    }
    let mut owners = Vec::new();
    for (owner, &end) in starts[1..].iter().enumerate() {
        owners.resize(end as usize, owner as f64);
    }
    Ok(owners)
}
