//! Linear systems. A sparse matrix is factored by faer, and never becomes a dense array.

mod dense;
mod ldu;
mod matrix;
mod stretching;
#[cfg(test)]
mod tests;

pub use dense::DenseLu;
use faer::linalg::solvers::SolveCore;
use faer::sparse::linalg::solvers::{Llt, Lu};
use faer::sparse::linalg::{LltError, LuError};
use faer::sparse::{SparseColMatRef, SymbolicSparseColMatRef};
use faer::{Conj, MatMut, Side};

pub use ldu::Ldu;
use ldu::minimum_degree;
pub use matrix::Matrix;

use crate::budget::{Budget, Stoppable};

use crate::vector::{add_scaled, all_finite, largest_magnitude};

/// Up to this size a dense factorisation is the faster one, whatever the zeros.
const SMALL: usize = 60;
/// A solve that leaves more than this share of the right-hand side was on a singular matrix.
const LARGEST_EXCESS: f64 = 1e-6;

/// Row exchanges take about this many times the operations of a minimum-degree order without them.
const PIVOTING: f64 = 10.0;

pub enum Factors {
    Dense(DenseLu),
    /// With its size, which stretching may have increased.
    Lu(Box<Lu<usize, f64>>, usize),
    Cholesky(Llt<usize, f64>),
}

pub fn is_dense(matrix: &Matrix) -> bool {
    matrix.n() <= SMALL || matrix.nonzeros() / matrix.n() >= matrix.n() / 5
}

/// Roughly the operations in factoring a matrix like this one.
pub fn cost(matrix: &Matrix) -> f64 {
    let n = matrix.n() as f64;
    if is_dense(matrix) {
        n * n * (n / 3.0 + 30.0)
    } else {
        (matrix.nonzeros() as f64 + n) * (200.0 + 4.0 * n.sqrt())
    }
}

impl Factors {
    /// `None` if the matrix is found to be singular, which it may be without being found.
    pub fn of(matrix: &Matrix, budget: &Budget) -> Stoppable<Option<Self>> {
        let n = matrix.n();
        if is_dense(matrix) {
            let mut lu = DenseLu::default();
            lu.entries = budget.allocate(0.0, n.checked_mul(n))?;
            for (row, column, value) in matrix.entries() {
                lu.entries[row * n + column] = value;
            }
            return Ok(lu.factor(n, budget)?.then_some(Self::Dense(lu)));
        }
        budget.spend(cost(matrix))?;
        let operations = || Ok(minimum_degree(matrix, budget)?.1);
        let by_columns = matrix.transposed();
        if by_columns == *matrix {
            budget.commit(operations)?;
            match view(&by_columns).sp_cholesky(Side::Lower) {
                Ok(llt) => return Ok(Some(Self::Cholesky(llt))),
                Err(LltError::Generic(_)) => return Err(budget.out_of_memory()),
                Err(LltError::Numeric(_)) => {}
            }
        }
        budget.commit(|| Ok(PIVOTING * operations()?))?;
        let by_columns = stretching::with_short_rows(matrix)
            .map_or(by_columns, |stretched| stretched.transposed());
        let by_columns = stretching::with_short_rows(&by_columns).unwrap_or(by_columns);
        match view(&by_columns).sp_lu() {
            Ok(lu) => Ok(Some(Self::Lu(Box::new(lu), by_columns.n()))),
            Err(LuError::Generic(_)) => Err(budget.out_of_memory()),
            Err(LuError::SymbolicSingular { .. }) => Ok(None),
        }
    }

    pub fn solve(&self, b: &mut [f64]) {
        let n = b.len();
        match self {
            Self::Dense(lu) => lu.solve(b),
            Self::Lu(lu, size) => {
                let mut padded = b.to_vec();
                padded.resize(*size, 0.0);
                lu.solve_in_place_with_conj(
                    Conj::No,
                    MatMut::from_column_major_slice_mut(&mut padded, *size, 1),
                );
                b.copy_from_slice(&padded[..n]);
            }
            Self::Cholesky(llt) => {
                llt.solve_in_place_with_conj(Conj::No, MatMut::from_column_major_slice_mut(b, n, 1))
            }
        }
    }

    /// The solution after a step of refinement, if it does solve the system: no factorisation
    /// reports near-singularity.
    pub fn solve_checked(&self, matrix: &Matrix, b: &[f64]) -> Option<Vec<f64>> {
        let (mut x, mut excess) = (
            vec![0.0; b.len()],
            b.iter().map(|entry| -entry).collect::<Vec<f64>>(),
        );
        for _ in 0..2 {
            self.solve(&mut excess);
            add_scaled(&mut x, -1.0, &excess);
            excess
                .iter_mut()
                .zip(b)
                .for_each(|(entry, target)| *entry = -target);
            matrix.add_product(&x, &mut excess);
        }
        (all_finite(&x)
            && all_finite(&excess)
            && largest_magnitude(&excess) <= LARGEST_EXCESS * largest_magnitude(b))
        .then_some(x)
    }
}

fn view(by_columns: &Matrix) -> SparseColMatRef<'_, usize, f64> {
    let (n, (starts, indices, values)) = (by_columns.n(), by_columns.parts());
    SparseColMatRef::new(
        SymbolicSparseColMatRef::new_checked(n, n, starts, None, indices),
        values,
    )
}

pub fn solve(matrix: &Matrix, b: &[f64], budget: &Budget) -> Stoppable<Option<Vec<f64>>> {
    Ok(Factors::of(matrix, budget)?.and_then(|factors| factors.solve_checked(matrix, b)))
}

/// The x that minimises ‖Ax − b‖² + damping·‖x‖². The augmented system keeps A's sparsity, which
/// AᵀA would not.
pub fn solve_damped(
    matrix: &Matrix,
    b: &[f64],
    damping: f64,
    budget: &Budget,
) -> Stoppable<Option<Vec<f64>>> {
    let (n, root, transposed) = (matrix.n(), damping.sqrt(), matrix.transposed());
    let mut augmented = Matrix::empty();
    (0..n).for_each(|i| augmented.push_row(matrix.row(i).chain([(n + i, root)])));
    (0..n).for_each(|j| {
        augmented.push_row(
            [(j, -root)]
                .into_iter()
                .chain(transposed.row(j).map(|(i, value)| (n + i, value))),
        )
    });
    let mut both = [b, &vec![0.0; n]].concat();
    let Some(factors) = Factors::of(&augmented, budget)? else {
        return Ok(None);
    };
    factors.solve(&mut both);
    both.truncate(n);
    Ok(all_finite(&both).then_some(both))
}
