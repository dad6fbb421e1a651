use super::*;
use crate::budget::Interruption;

/// Solves for a planted x, and gives the largest error.
fn error_of(matrix: &Matrix, solve: impl Fn(&mut [f64])) -> f64 {
    let planted: Vec<f64> = (0..matrix.n()).map(|i| (i as f64).sin()).collect();
    let mut x = vec![0.0; matrix.n()];
    matrix.add_product(&planted, &mut x);
    solve(&mut x);
    add_scaled(&mut x, -1.0, &planted);
    assert!(all_finite(&x));
    largest_magnitude(&x)
}

#[test]
fn dense_factors_are_right_at_every_remainder_of_panel_and_tile() {
    let mut rng = fastrand::Rng::with_seed(1);
    for n in [127, 128, 129, 130, 131, 144, 145, 195] {
        let rows: Vec<Vec<_>> = (0..n)
            .map(|_| (0..n).map(|j| (j, rng.f64() - 0.5)).collect())
            .collect();
        let matrix = Matrix::from_rows(rows);
        let factors = Factors::of(&matrix, &Budget::unlimited()).unwrap().unwrap();
        assert!(error_of(&matrix, |b| factors.solve(b)) < 1e-9, "n = {n}");
    }
}

#[test]
fn dense_rows_and_columns_are_stretched_even_where_the_rest_is_singular() {
    let (n, mut rng) = (1500, fastrand::Rng::with_seed(2));
    let mut entries: Vec<_> = (4..n).map(|i| (i, i, 1.0 + rng.f64())).collect();
    for (border, i) in (0..2).flat_map(|border| (2..n).map(move |i| (border, i))) {
        entries.extend([(border, i, rng.f64() - 0.5), (i, border, rng.f64() - 0.5)]);
    }
    let matrix = Matrix::from_entries(n, entries);
    let factors = Factors::of(&matrix, &Budget::unlimited()).unwrap().unwrap();
    assert!(matches!(factors, Factors::Lu(_, size) if size > n && size < 2 * n));
    assert!(error_of(&matrix, |b| factors.solve(b)) < 1e-8);
}

#[test]
fn ldu_solves_a_monotone_matrix_with_any_added_diagonal() {
    let (n, mut rng) = (80, fastrand::Rng::with_seed(3));
    let mut entries = Vec::new();
    for _ in 0..2 * n {
        let (i, j, value) = (rng.usize(..n), rng.usize(..n), rng.f64());
        entries.extend([(i, j, value), (j, i, -value), (i, rng.usize(..n), 1e-3)]);
    }
    let matrix = Matrix::from_entries(n, entries.clone());
    let mut ldu = Ldu::analyse(&matrix, &Budget::unlimited()).unwrap();
    for size in [0.1, 100.0] {
        let added: Vec<f64> = (0..n).map(|_| size * (1.0 + rng.f64())).collect();
        ldu.factor(&added, &Budget::unlimited()).unwrap();
        let sum = Matrix::from_entries(
            n,
            entries
                .iter()
                .copied()
                .chain((0..n).map(|i| (i, i, added[i])))
                .collect(),
        );
        assert!(error_of(&sum, |b| ldu.solve(b)) < 1e-11);
    }
}

#[test]
fn memory_that_cannot_be_had_interrupts_the_call() {
    let budget = Budget::unlimited();
    assert!(
        budget
            .part(1.0)
            .allocate(0.0, Some(usize::MAX / 4))
            .is_err()
    );
    assert_eq!(budget.check(), Err(Interruption::OutOfMemory));
}
