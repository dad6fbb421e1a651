//! Seeded hard cases for the automatic method. `ROUGH_CASES=2000 cargo test --release rough -- --nocapture` measures it.

use std::collections::BTreeMap;

use fastrand::Rng;
use ncp_explorer::{Merit, Method, Options, Problem, Verdict, catalog, solve};

use crate::common::{builtin, options, residual, test, uniform};

fn cases() -> usize {
    std::env::var("ROUGH_CASES").map_or(100, |count| count.parse().unwrap())
}

/// Requires 98% of the cases solved, and every "solved" true.
fn measure(kind: &str, mut draw: impl FnMut(&mut Rng) -> (Problem, Vec<f64>)) {
    let (mut rng, mut last_phases, mut solved, mut iterations) = (Rng::with_seed(5), BTreeMap::new(), 0, 0);
    for case in 0..cases() {
        let (problem, start) = draw(&mut rng);
        let run =
            solve(&problem, &options(Method::Auto, Merit::FischerBurmeister, |options| options.start = Some(start)))
                .unwrap();
        assert_ne!(run.verdict, Verdict::Infeasible, "{kind}, case {case}");
        if run.verdict == Verdict::Solved {
            assert!(residual(&problem, &run.x) <= 1e-8, "{kind}, case {case}");
            solved += 1;
            *last_phases
                .entry(run.phases.iter().rfind(|phase| !phase.name.contains("returning")).map(|phase| phase.name))
                .or_insert(0) += 1;
        }
        iterations += run.iterations;
    }
    println!(
        "{kind}: {solved} of {} solved, {} iterations on average, by {last_phases:?}",
        cases(),
        iterations / cases()
    );
    assert!(100 * solved >= 98 * cases(), "{kind}: {solved} of {}", cases());
}

fn log_uniform(rng: &mut Rng, n: usize) -> Vec<f64> {
    uniform(rng, n, -2.0, 2.0).into_iter().map(|exponent| 10f64.powf(exponent)).collect()
}

fn random_matrix(rng: &mut Rng, rows: usize, columns: usize) -> Vec<Vec<f64>> {
    (0..rows).map(|_| uniform(rng, columns, -2.0, 2.0)).collect()
}

/// Positive semidefinite of low rank; half of the time with a skew part of rank 2.
fn singular_monotone(rng: &mut Rng, n: usize) -> Vec<Vec<f64>> {
    let (rank, twist) = (rng.usize(1..n), f64::from(rng.bool()));
    let (factor, skew) = (random_matrix(rng, n, rank), random_matrix(rng, 2, n));
    let entry = |i: usize, j: usize| {
        factor[i].iter().zip(&factor[j]).map(|(a, b)| a * b).sum::<f64>()
            + twist * (skew[0][i] * skew[1][j] - skew[1][i] * skew[0][j])
    };
    (0..n).map(|i| (0..n).map(|j| entry(i, j)).collect()).collect()
}

/// An LCP with a planted solution, of which about a quarter of the pairs are degenerate. Scaling keeps it a solution.
fn planted(rng: &mut Rng, matrix: fn(&mut Rng, usize) -> Vec<Vec<f64>>, is_scaled: bool) -> (Problem, Vec<f64>) {
    let n = rng.usize(2..=20);
    let mut rows = matrix(rng, n);
    let pair =
        |_| [[1.0, 0.0], [0.0, 1.0], [1.0, 0.0], [0.0, 0.0]][rng.usize(..4)].map(|side| side * (0.1 + 3.0 * rng.f64()));
    let pairs: Vec<[f64; 2]> = (0..n).map(pair).collect();
    let mut q: Vec<f64> = (0..n).map(|i| pairs[i][1] - (0..n).map(|j| rows[i][j] * pairs[j][0]).sum::<f64>()).collect();
    if is_scaled {
        let (by_row, by_column) = (log_uniform(rng, n), log_uniform(rng, n));
        for i in 0..n {
            q[i] *= by_row[i];
            rows[i].iter_mut().zip(&by_column).for_each(|(entry, scale)| *entry *= by_row[i] * scale);
        }
    }
    (Problem::linear(&rows, &q).unwrap(), if rng.bool() { vec![0.0; n] } else { log_uniform(rng, n) })
}

#[test]
fn classic_problems_from_rough_starts() {
    let skipped = ["unsolvable", "obstacle", "tridiagonal", "diagonal", "hs35-mini"];
    for entry in catalog().filter(|entry| !skipped.contains(&entry.id)) {
        let problem = builtin(entry.id);
        measure(entry.id, |rng| (problem.clone(), log_uniform(rng, problem.n())));
    }
}

#[test]
fn singular_monotone_lcps() {
    measure("singular monotone", |rng| planted(rng, singular_monotone, false));
    measure("singular monotone, scaled", |rng| planted(rng, singular_monotone, true));
}

#[test]
fn indefinite_lcps() {
    measure("indefinite", |rng| planted(rng, |rng, n| random_matrix(rng, n, n), false));
    measure("indefinite, scaled", |rng| planted(rng, |rng, n| random_matrix(rng, n, n), true));
}

/// Whether an LCP in whole numbers has a solution at a complementary basis, by Cramer's rule in exact arithmetic.
fn has_basic_solution(rows: &[Vec<i64>], q: &[i64]) -> bool {
    fn determinant(matrix: &[Vec<i64>]) -> i64 {
        let Some((top, rest)) = matrix.split_first() else { return 1 };
        let minor =
            |column: usize| rest.iter().map(|row| [&row[..column], &row[column + 1..]].concat()).collect::<Vec<_>>();
        (0..top.len()).map(|column| (1 - 2 * (column as i64 % 2)) * top[column] * determinant(&minor(column))).sum()
    }
    let n = q.len();
    (0..1usize << n).any(|basis| {
        let entry = |i: usize, j: usize| if basis >> j & 1 == 1 { -rows[i][j] } else { i64::from(i == j) };
        let with = |replaced: usize| {
            determinant(
                &(0..n)
                    .map(|i| (0..n).map(|j| if j == replaced { q[i] } else { entry(i, j) }).collect())
                    .collect::<Vec<_>>(),
            )
        };
        with(n) != 0 && (0..n).all(|j| with(j) * with(n) >= 0)
    })
}

#[test]
fn no_verdict_contradicts_enumeration() {
    let (mut rng, mut counts) = (Rng::with_seed(11), BTreeMap::new());
    for _ in 0..4 * cases() {
        let n = rng.usize(1..=4);
        let mut draw = || (0..n).map(|_| rng.i64(-2..=2)).collect::<Vec<i64>>();
        let (rows, q): (Vec<Vec<i64>>, _) = ((0..n).map(|_| draw()).collect(), draw());
        let real = |numbers: &Vec<i64>| numbers.iter().map(|&number| number as f64).collect::<Vec<f64>>();
        let problem = Problem::linear(&rows.iter().map(real).collect::<Vec<_>>(), &real(&q)).unwrap();
        let is_solvable = has_basic_solution(&rows, &q);
        for method in [Method::Auto, Method::Newton, Method::Lemke] {
            let mut settings = Options::default();
            settings.method = method;
            let run = solve(&problem, &settings).unwrap();
            let context = format!("{method:?} on {rows:?}, {q:?}: {:?} at {:?}", run.verdict, run.x);
            assert_eq!(run.verdict == Verdict::Solved, residual(&problem, &run.x) <= 1e-8, "{context}");
            assert!(!(is_solvable && method == Method::Auto) || run.verdict == Verdict::Solved, "{context}");
            if let Some(weights) = &run.certificate {
                let combined =
                    |column: &dyn Fn(usize) -> i64| (0..n).map(|i| weights[i] * column(i) as f64).sum::<f64>();
                assert!(!is_solvable && weights.iter().all(|&weight| weight >= 0.0), "{context}");
                assert!((0..n).all(|j| combined(&|i| rows[i][j]) <= 1e-13) && combined(&|i| q[i]) < 0.0, "{context}");
            }
            assert_eq!(run.verdict == Verdict::Infeasible, run.certificate.is_some());
            *counts.entry(run.verdict.as_str()).or_insert(0) += usize::from(method == Method::Auto);
        }
    }
    println!("small whole-number LCPs: {counts:?}");
    assert!(counts["solved"] > cases() && counts["infeasible"] > cases() / 2);
}
