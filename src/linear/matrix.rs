//! A square sparse matrix, stored by rows.

use crate::vector::{all_finite, sorted_by};

#[derive(Clone, Debug, PartialEq)]
pub struct Matrix {
    row_starts: Vec<usize>,
    columns: Vec<usize>,
    values: Vec<f64>,
}

impl Matrix {
    /// A matrix with no rows yet, to be filled by [`Self::push_row`].
    pub fn empty() -> Self {
        Self {
            row_starts: vec![0],
            columns: Vec::new(),
            values: Vec::new(),
        }
    }

    /// Appends a row whose entries come in order of column. Zeros are dropped.
    pub fn push_row(&mut self, entries: impl IntoIterator<Item = (usize, f64)>) {
        for (column, value) in entries.into_iter().filter(|&(_, value)| value != 0.0) {
            self.columns.push(column);
            self.values.push(value);
        }
        self.row_starts.push(self.columns.len());
    }

    pub fn from_rows<Row: IntoIterator<Item = (usize, f64)>>(
        rows: impl IntoIterator<Item = Row>,
    ) -> Self {
        let mut matrix = Self::empty();
        rows.into_iter().for_each(|row| matrix.push_row(row));
        matrix
    }

    /// From `(row, column, value)` in any order. Repeated positions add up.
    pub fn from_entries(n: usize, mut entries: Vec<(usize, usize, f64)>) -> Self {
        entries = sorted_by(&entries, |&(row, column, _)| {
            row as f64 * n as f64 + column as f64
        });
        let mut merged = entries
            .chunk_by(|a, b| (a.0, a.1) == (b.0, b.1))
            .map(|same| (same[0].0, same[0].1, same.iter().map(|entry| entry.2).sum()))
            .peekable();
        let mut matrix = Self::empty();
        for row in 0..n {
            let in_row = std::iter::from_fn(|| merged.next_if(|entry| entry.0 == row));
            matrix.push_row(in_row.map(|(_, column, value)| (column, value)));
        }
        matrix
    }

    pub fn n(&self) -> usize {
        self.row_starts.len() - 1
    }

    pub fn nonzeros(&self) -> usize {
        self.values.len()
    }

    /// Where each row starts, the columns, and the values.
    pub fn parts(&self) -> (&[usize], &[usize], &[f64]) {
        (&self.row_starts, &self.columns, &self.values)
    }

    pub fn transposed(&self) -> Self {
        let mut next = vec![0; self.n() + 1];
        self.columns
            .iter()
            .for_each(|&column| next[column + 1] += 1);
        (0..self.n()).for_each(|row| next[row + 1] += next[row]);
        let mut transposed = Self {
            row_starts: next.clone(),
            ..self.clone()
        };
        for (row, column, value) in self.entries() {
            (
                transposed.columns[next[column]],
                transposed.values[next[column]],
            ) = (row, value);
            next[column] += 1;
        }
        transposed
    }

    /// (A + Aᵀ) / 2, in which entries that cancel but for rounding are 0.
    pub fn symmetric_part(&self) -> Self {
        let transposed = self.transposed();
        if transposed == *self {
            return transposed;
        }
        let mut part = Self::empty();
        for i in 0..self.n() {
            let (mut own, mut mirrored) = (self.row(i).peekable(), transposed.row(i).peekable());
            let merged = std::iter::from_fn(|| {
                let j = own
                    .peek()
                    .into_iter()
                    .chain(mirrored.peek())
                    .map(|entry| entry.0)
                    .min()?;
                let [a, b] = [&mut own, &mut mirrored].map(|row| {
                    row.next_if(|entry| entry.0 == j)
                        .map_or(0.0, |entry| entry.1)
                });
                let cancels = (a + b).abs() <= 4.0 * f64::EPSILON * a.abs().max(b.abs());
                Some((j, if cancels { 0.0 } else { 0.5 * a + 0.5 * b }))
            });
            part.push_row(merged);
        }
        part
    }

    /// The square block on `rows` and `columns`, with each entry passed through `scaled(row,
    /// column, value)`. The shorter side is padded with zeros. `columns` must ascend.
    pub fn block(
        &self,
        rows: &[usize],
        columns: &[usize],
        scaled: &dyn Fn(usize, usize, f64) -> f64,
    ) -> Self {
        let mut places = vec![None; self.n()];
        columns
            .iter()
            .enumerate()
            .for_each(|(place, &column)| places[column] = Some(place));
        let mut block = Self::empty();
        for &i in rows {
            block.push_row(
                self.row(i)
                    .filter_map(|(j, value)| Some((places[j]?, scaled(i, j, value)))),
            );
        }
        (rows.len()..columns.len()).for_each(|_| block.push_row([]));
        block
    }

    pub fn with_added_diagonal(&self, added: &[f64]) -> Self {
        let row = |i: usize| {
            let (before, after) = (
                self.row(i).filter(move |entry| entry.0 < i),
                self.row(i).filter(move |entry| entry.0 > i),
            );
            before.chain([(i, self.get(i, i) + added[i])]).chain(after)
        };
        Self::from_rows((0..self.n()).map(row))
    }

    pub fn is_finite(&self) -> bool {
        all_finite(&self.values)
    }

    #[inline]
    pub fn row(&self, row: usize) -> impl Iterator<Item = (usize, f64)> + Clone {
        let range = self.row_starts[row]..self.row_starts[row + 1];
        self.columns[range.clone()]
            .iter()
            .copied()
            .zip(self.values[range].iter().copied())
    }

    pub fn entries(&self) -> impl Iterator<Item = (usize, usize, f64)> {
        (0..self.n()).flat_map(|row| {
            self.row(row)
                .map(move |(column, value)| (row, column, value))
        })
    }

    pub fn get(&self, row: usize, column: usize) -> f64 {
        let start = self.row_starts[row];
        let found = self.columns[start..self.row_starts[row + 1]].binary_search(&column);
        found.map_or(0.0, |offset| self.values[start + offset])
    }

    /// `sum += A·v`
    pub fn add_product(&self, v: &[f64], sum: &mut [f64]) {
        for (row, entry) in sum.iter_mut().enumerate() {
            *entry = self
                .row(row)
                .fold(*entry, |total, (column, value)| total + value * v[column]);
        }
    }

    /// `sum += Aᵀ·v`
    pub fn add_transposed_product(&self, v: &[f64], sum: &mut [f64]) {
        for (row, &weight) in v.iter().enumerate().filter(|&(_, &weight)| weight != 0.0) {
            self.row(row)
                .for_each(|(column, value)| sum[column] += value * weight);
        }
    }
}
