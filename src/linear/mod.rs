//! Linear systems. A sparse matrix is factored by faer, and never becomes a dense array.

mod dense;

pub use dense::DenseLu;
use faer::linalg::solvers::SolveCore;
use faer::sparse::linalg::solvers::{Llt, Lu};
use faer::sparse::{SparseColMatRef, SymbolicSparseColMatRef};
use faer::{Conj, MatMut, Side};

use crate::problem::Matrix;
use crate::vector::{add_scaled, all_finite, largest_magnitude};

/// Up to this size a dense factorisation is the faster one, whatever the zeros.
const SMALL: usize = 60;
/// A solve that leaves more than this share of the right-hand side was on a singular matrix.
const LARGEST_EXCESS: f64 = 1e-6;

pub enum Factors {
    Dense(DenseLu),
    Lu(Box<Lu<usize, f64>>),
    Cholesky(Llt<usize, f64>),
}

fn is_dense(matrix: &Matrix) -> bool {
    matrix.n() <= SMALL || matrix.nonzeros() / matrix.n() >= matrix.n() / 5
}

/// Roughly the operations in factoring a matrix like this one.
pub fn cost(matrix: &Matrix) -> f64 {
    let n = matrix.n() as f64;
    if is_dense(matrix) { n * n * (n / 3.0 + 30.0) } else { (matrix.nonzeros() as f64 + n) * (200.0 + 4.0 * n.sqrt()) }
}

impl Factors {
    /// `None` if the matrix is found to be singular. It may be so without being found.
    pub fn of(matrix: &Matrix) -> Option<Self> {
        let n = matrix.n();
        if is_dense(matrix) {
            let mut lu = DenseLu::default();
            lu.entries.resize(n * n, 0.0);
            matrix.entries().for_each(|(row, column, value)| lu.entries[row * n + column] = value);
            return lu.factor(n).then_some(Self::Dense(lu));
        }
        let by_columns = matrix.transposed();
        let (starts, indices, values) = by_columns.parts();
        let view = SparseColMatRef::new(SymbolicSparseColMatRef::new_checked(n, n, starts, None, indices), values);
        let cholesky = (by_columns == *matrix).then(|| view.sp_cholesky(Side::Lower).ok()).flatten();
        cholesky.map(Self::Cholesky).or_else(|| Some(Self::Lu(Box::new(view.sp_lu().ok()?))))
    }

    pub fn solve(&self, b: &mut [f64]) {
        let n = b.len();
        match self {
            Self::Dense(lu) => lu.solve(b),
            Self::Lu(lu) => lu.solve_in_place_with_conj(Conj::No, MatMut::from_column_major_slice_mut(b, n, 1)),
            Self::Cholesky(llt) => llt.solve_in_place_with_conj(Conj::No, MatMut::from_column_major_slice_mut(b, n, 1)),
        }
    }

    /// The solution after a step of refinement, if it does solve the system: no factorisation reports near-singularity.
    pub fn solve_checked(&self, matrix: &Matrix, b: &[f64]) -> Option<Vec<f64>> {
        let (mut x, mut excess) = (vec![0.0; b.len()], b.iter().map(|entry| -entry).collect::<Vec<f64>>());
        for _ in 0..2 {
            self.solve(&mut excess);
            add_scaled(&mut x, -1.0, &excess);
            excess.iter_mut().zip(b).for_each(|(entry, target)| *entry = -target);
            matrix.add_product(&x, &mut excess);
        }
        (all_finite(&x) && all_finite(&excess) && largest_magnitude(&excess) <= LARGEST_EXCESS * largest_magnitude(b))
            .then_some(x)
    }
}

pub fn solve(matrix: &Matrix, b: &[f64]) -> Option<Vec<f64>> {
    Factors::of(matrix)?.solve_checked(matrix, b)
}

/// The x that minimises ‖Ax − b‖² + damping·‖x‖². The augmented system keeps A's sparsity, which AᵀA would not.
pub fn solve_damped(matrix: &Matrix, b: &[f64], damping: f64) -> Option<Vec<f64>> {
    let (n, root, transposed) = (matrix.n(), damping.sqrt(), matrix.transposed());
    let mut augmented = Matrix::empty();
    (0..n).for_each(|i| augmented.push_row(matrix.row(i).chain([(n + i, root)])));
    (0..n).for_each(|j| {
        augmented.push_row([(j, -root)].into_iter().chain(transposed.row(j).map(|(i, value)| (n + i, value))))
    });
    let mut both = [b, &vec![0.0; n]].concat();
    Factors::of(&augmented)?.solve(&mut both);
    both.truncate(n);
    all_finite(&both).then_some(both)
}
