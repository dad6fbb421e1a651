//! Sparse LDU without pivoting, for a matrix whose symmetric part is positive definite.
//!
//! Every order of such a matrix can be factored, so the order is chosen once, for sparsity alone,
//! and serves every diagonal that an interior-point method adds. Minimum degree leaves dense rows
//! and columns for last.

use faer::dyn_stack::{MemBuffer, MemStack};
use faer::sparse::SymbolicSparseColMatRef;
use faer::sparse::linalg::amd;
use wide::f64x2;

use super::matrix::Matrix;
use crate::budget::{Budget, Stoppable};

/// A pivot is a sum, and rounding has taken all its digits if it is below this share of its terms.
const LOST: f64 = 1e-15;

pub struct Ldu {
    order: Vec<usize>,
    /// In that order: A's diagonal, and for each k the pairs (Aⱼₖ, Aₖⱼ) with j < k, which may come
    /// in two halves.
    diagonal: Vec<f64>,
    borders: Vec<Vec<(usize, f64x2)>>,
    /// The columns of each row of L, ascending.
    patterns: Vec<Vec<u32>>,
    /// By columns of L: where each starts, its rows, and the pairs (Lᵢⱼ, Uⱼᵢ).
    starts: Vec<usize>,
    rows: Vec<u32>,
    values: Vec<f64x2>,
    pivots: Vec<f64>,
}

/// A minimum-degree order for A + Aᵀ, and the operations of factoring in it.
pub fn minimum_degree(matrix: &Matrix, budget: &Budget) -> Stoppable<(Vec<usize>, f64)> {
    let (n, (starts, indices, _)) = (matrix.n(), matrix.parts());
    let pattern = SymbolicSparseColMatRef::new_checked(n, n, starts, None, indices);
    let (mut order, mut places) = (vec![0; n], vec![0; n]);
    let counts = MemBuffer::try_new(amd::order_scratch::<usize>(n, matrix.nonzeros()))
        .ok()
        .and_then(|mut scratch| {
            amd::order(
                &mut order,
                &mut places,
                pattern,
                amd::Control::default(),
                MemStack::new(&mut scratch),
            )
            .ok()
        });
    Ok((
        order,
        counts.ok_or_else(|| budget.out_of_memory())?.n_mult_subs_lu,
    ))
}

impl Ldu {
    /// Finds an order, and the structure of the factors in it.
    pub fn analyse(matrix: &Matrix, budget: &Budget) -> Stoppable<Self> {
        let (n, (order, _)) = (matrix.n(), minimum_degree(matrix, budget)?);
        let mut places = vec![0; n];
        order
            .iter()
            .enumerate()
            .for_each(|(place, &i)| places[i] = place);
        let (mut diagonal, mut borders) = (vec![0.0; n], vec![Vec::new(); n]);
        for i in 0..n {
            for (j, value) in matrix.row(i) {
                match (places[i], places[j]) {
                    (i, j) if i < j => borders[j].push((i, f64x2::new([value, 0.0]))),
                    (i, j) if i > j => borders[i].push((j, f64x2::new([0.0, value]))),
                    (i, _) => diagonal[i] = value,
                }
            }
        }
        let mut starts = vec![0; n + 1];
        visit_structure(&borders, budget, &mut |_, column| starts[column + 1] += 1)?;
        let total = (0..n).try_fold(0usize, |total, column| {
            starts[column + 1] = total.checked_add(starts[column + 1])?;
            Some(starts[column + 1])
        });
        let (values, mut rows) = (
            budget.allocate(f64x2::ZERO, total)?,
            budget.allocate(0, total)?,
        );
        let mut next = starts.clone();
        visit_structure(&borders, budget, &mut |row, column| {
            rows[next[column]] = row as u32;
            next[column] += 1;
        })?;
        let mut patterns = vec![Vec::new(); n];
        for column in 0..n {
            rows[starts[column]..starts[column + 1]]
                .iter()
                .for_each(|&row| patterns[row as usize].push(column as u32));
        }
        Ok(Self {
            order,
            diagonal,
            borders,
            patterns,
            starts,
            rows,
            values,
            pivots: vec![0.0; n],
        })
    }

    /// Factors A + diag(`added`), a row and a column at a time.
    pub fn factor(&mut self, added: &[f64], budget: &Budget) -> Stoppable<()> {
        let (mut work, mut ends) = (vec![f64x2::ZERO; added.len()], self.starts.clone());
        for (k, &variable) in self.order.iter().enumerate() {
            self.borders[k]
                .iter()
                .for_each(|&(j, pair)| work[j] += pair);
            let mut pivot = self.diagonal[k] + added[variable];
            let (mut terms, mut operations) = (pivot.abs(), 0);
            for &j in &self.patterns[k] {
                let j = j as usize;
                let (pair, above) = (std::mem::take(&mut work[j]), self.starts[j]..ends[j]);
                operations += above.len();
                for (&row, &factors) in self.rows[above.clone()].iter().zip(&self.values[above]) {
                    work[row as usize] -= factors * pair;
                }
                let [upper, lower] = (pair / self.pivots[j]).to_array();
                let term = lower * pair.to_array()[0];
                (pivot, terms) = (pivot - term, terms + term.abs());
                self.values[ends[j]] = f64x2::new([lower, upper]);
                ends[j] += 1;
            }
            self.pivots[k] = pivot.max(added[variable]).max(LOST * terms);
            budget.spend(2.0 * operations as f64)?;
        }
        Ok(())
    }

    pub fn solve(&self, b: &mut [f64]) {
        let mut x: Vec<f64> = self.order.iter().map(|&i| b[i]).collect();
        let column = |j: usize| {
            let range = self.starts[j]..self.starts[j + 1];
            (&self.rows[range.clone()], &self.values[range])
        };
        for j in 0..x.len() {
            let (entry, (rows, values)) = (x[j], column(j));
            for (&row, pair) in rows.iter().zip(values) {
                x[row as usize] -= pair.as_array_ref()[0] * entry;
            }
        }
        for j in (0..x.len()).rev() {
            let (mut entry, (rows, values)) = (x[j] / self.pivots[j], column(j));
            for (&row, pair) in rows.iter().zip(values) {
                entry -= pair.as_array_ref()[1] * x[row as usize];
            }
            (x[j], b[self.order[j]]) = (entry, entry);
        }
    }
}

/// Visits every entry of L below the diagonal, row after row, by climbing the elimination tree.
fn visit_structure(
    borders: &[Vec<(usize, f64x2)>],
    budget: &Budget,
    visit: &mut dyn FnMut(usize, usize),
) -> Stoppable<()> {
    let (mut parents, mut seen_in) = (vec![None; borders.len()], vec![usize::MAX; borders.len()]);
    for (row, border) in borders.iter().enumerate() {
        let mut visited = 0;
        seen_in[row] = row;
        for &(mut column, _) in border {
            while std::mem::replace(&mut seen_in[column], row) != row {
                visit(row, column);
                column = *parents[column].get_or_insert(row);
                visited += 1;
            }
        }
        budget.spend(f64::from(visited))?;
    }
    Ok(())
}
