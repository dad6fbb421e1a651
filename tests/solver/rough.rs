//! Seeded hard cases for the automatic method. `ROUGH_CASES=2000 cargo test --release rough --
//! --nocapture` measures it.

use std::collections::BTreeMap;

use fastrand::Rng;
use ncp_explorer::{Merit, Method, Options, Problem, Verdict, catalog, solve};

use crate::common::{builtin, options, test, uniform};

fn cases() -> usize {
    std::env::var("ROUGH_CASES").map_or(100, |count| count.parse().unwrap())
}

type IsSolution = Box<dyn Fn(&[f64]) -> bool>;

/// A problem, a start, and a test for its solutions that owes nothing to the solver.
struct Case {
    problem: Problem,
    start: Vec<f64>,
    is_solution: IsSolution,
}

/// Requires every case solved, as the docs state, and every answer true.
fn measure(kind: &str, mut draw: impl FnMut(&mut Rng) -> Case) {
    let (mut rng, mut beyond_newton, mut proved, mut missed) =
        (Rng::with_seed(5), 0, 0, Vec::new());
    for case in 0..cases() {
        let Case {
            problem,
            start,
            is_solution,
        } = draw(&mut rng);
        let settings = options(Method::Auto, Merit::FischerBurmeister, |options| {
            options.start = Some(start)
        });
        let run = solve(&problem, &settings).unwrap();
        if run.verdict == Verdict::Solved {
            assert!(is_solution(&run.x), "{kind}, case {case}: {:?}", run.x);
        } else {
            missed.push((case, run.verdict));
        }
        beyond_newton += usize::from(run.phases.iter().any(|phase| phase.name != "scaled Newton"));
        proved += usize::from(run.assessment.proof.is_some());
    }
    println!(
        "{kind}: {} solved, {proved} proved, {beyond_newton} needed more than Newton",
        cases() - missed.len()
    );
    assert_eq!(missed, [], "{kind}");
}

/// Whether `x` is one of the catalogue's solutions, or lies on the continuum that they span.
fn is_listed(id: &str, solutions: &[Vec<f64>], x: &[f64]) -> bool {
    let matches = |solution: &[f64]| {
        x.iter()
            .zip(solution)
            .all(|(a, b)| (a - b).abs() <= 1e-8 * b.abs().max(0.01))
    };
    let between = |share: f64| -> Vec<f64> {
        solutions[1]
            .iter()
            .zip(&solutions[0])
            .map(|(from, to)| from + share * (to - from))
            .collect()
    };
    match id {
        "mathiesen" => (1e-3..1e3).contains(&x[2]) && matches(&[3.0, 6.0 * x[2], x[2], 5.0 * x[2]]),
        "transmcp" => matches(&between((x[0] / 50.0).clamp(0.0, 1.0))),
        _ => solutions.iter().any(|solution| matches(solution)),
    }
}

/// Neumaier's sum, in which huge terms that cancel do not swallow a small one.
fn careful_sum(terms: impl Iterator<Item = f64>) -> f64 {
    let (mut sum, mut lost) = (0.0f64, 0.0);
    for term in terms {
        let (larger, smaller) = if sum.abs() >= term.abs() {
            (sum, term)
        } else {
            (term, sum)
        };
        sum += term;
        lost += (larger - sum) + smaller;
    }
    sum + lost
}

/// Whether each row holds to `share` of its own terms. The solutions are not unique, so there is
/// none to compare with.
fn solves_lcp(rows: &[Vec<f64>], q: &[f64], x: &[f64], share: f64) -> bool {
    let holds = |i: usize| {
        let terms = || {
            rows[i]
                .iter()
                .zip(x)
                .map(|(entry, x)| entry * x)
                .chain([q[i]])
        };
        let (f, size) = (careful_sum(terms()), terms().map(f64::abs).sum::<f64>());
        // Terms that are 0 have no size, and huge ones would excuse anything.
        let allowance = (share * size).clamp(0.1 * share, 1e-7);
        x[i] >= 0.0 && f >= -allowance && (f <= allowance || x[i] <= 0.1 * share)
    };
    (0..x.len()).all(holds)
}

fn log_uniform(rng: &mut Rng, n: usize) -> Vec<f64> {
    uniform(rng, n, -2.0, 2.0)
        .into_iter()
        .map(|exponent| 10f64.powf(exponent))
        .collect()
}

fn random_matrix(rng: &mut Rng, rows: usize, columns: usize) -> Vec<Vec<f64>> {
    (0..rows)
        .map(|_| uniform(rng, columns, -2.0, 2.0))
        .collect()
}

/// Positive semidefinite of low rank; half of the time with a skew part of rank 2.
fn singular_monotone(rng: &mut Rng, n: usize) -> Vec<Vec<f64>> {
    let (rank, twist) = (rng.usize(1..n), f64::from(rng.bool()));
    let (factor, skew) = (random_matrix(rng, n, rank), random_matrix(rng, 2, n));
    let entry = |i: usize, j: usize| {
        factor[i]
            .iter()
            .zip(&factor[j])
            .map(|(a, b)| a * b)
            .sum::<f64>()
            + twist * (skew[0][i] * skew[1][j] - skew[1][i] * skew[0][j])
    };
    (0..n)
        .map(|i| (0..n).map(|j| entry(i, j)).collect())
        .collect()
}

/// An LCP with a planted solution, of which about a quarter of the pairs are degenerate. Scaling
/// keeps it a solution.
fn planted(rng: &mut Rng, matrix: fn(&mut Rng, usize) -> Vec<Vec<f64>>, is_scaled: bool) -> Case {
    let n = rng.usize(2..=20);
    let mut rows = matrix(rng, n);
    let pair = |_| {
        [[1.0, 0.0], [0.0, 1.0], [1.0, 0.0], [0.0, 0.0]][rng.usize(..4)]
            .map(|side| side * (0.1 + 3.0 * rng.f64()))
    };
    let pairs: Vec<[f64; 2]> = (0..n).map(pair).collect();
    let mut q: Vec<f64> = (0..n)
        .map(|i| pairs[i][1] - (0..n).map(|j| rows[i][j] * pairs[j][0]).sum::<f64>())
        .collect();
    if is_scaled {
        let (by_row, by_column) = (log_uniform(rng, n), log_uniform(rng, n));
        for i in 0..n {
            q[i] *= by_row[i];
            rows[i]
                .iter_mut()
                .zip(&by_column)
                .for_each(|(entry, scale)| *entry *= by_row[i] * scale);
        }
    }
    Case {
        problem: Problem::linear(&rows, &q).unwrap(),
        start: if rng.bool() {
            vec![0.0; n]
        } else {
            log_uniform(rng, n)
        },
        is_solution: Box::new(move |x| solves_lcp(&rows, &q, x, 1e-11)),
    }
}

#[test]
fn classic_problems_from_rough_starts() {
    let skipped = [
        "unsolvable",
        "obstacle",
        "tridiagonal",
        "diagonal",
        "hs35-mini",
    ];
    for entry in catalog().filter(|entry| !skipped.contains(&entry.id)) {
        let problem = builtin(entry.id);
        measure(entry.id, |rng| {
            let (id, solutions) = (entry.id, entry.solutions(problem.n()));
            let is_solution = Box::new(move |x: &[f64]| is_listed(id, &solutions, x));
            Case {
                problem: problem.clone(),
                start: log_uniform(rng, problem.n()),
                is_solution,
            }
        });
    }
}

#[test]
fn singular_monotone_lcps() {
    measure("singular monotone", |rng| {
        planted(rng, singular_monotone, false)
    });
    measure("singular monotone, scaled", |rng| {
        planted(rng, singular_monotone, true)
    });
}

#[test]
fn indefinite_lcps() {
    measure("indefinite", |rng| {
        planted(rng, |rng, n| random_matrix(rng, n, n), false)
    });
    measure("indefinite, scaled", |rng| {
        planted(rng, |rng, n| random_matrix(rng, n, n), true)
    });
}

/// Whether an LCP in whole numbers has a solution at a complementary basis, by Cramer's rule in
/// exact arithmetic.
fn has_basic_solution(rows: &[Vec<i64>], q: &[i64]) -> bool {
    fn determinant(matrix: &[Vec<i64>]) -> i64 {
        let Some((top, rest)) = matrix.split_first() else {
            return 1;
        };
        let minor = |column: usize| {
            rest.iter()
                .map(|row| [&row[..column], &row[column + 1..]].concat())
                .collect::<Vec<_>>()
        };
        (0..top.len())
            .map(|column| (1 - 2 * (column as i64 % 2)) * top[column] * determinant(&minor(column)))
            .sum()
    }
    let n = q.len();
    (0..1usize << n).any(|basis| {
        let entry = |i: usize, j: usize| {
            if basis >> j & 1 == 1 {
                -rows[i][j]
            } else {
                i64::from(i == j)
            }
        };
        let with = |replaced: usize| {
            determinant(
                &(0..n)
                    .map(|i| {
                        (0..n)
                            .map(|j| if j == replaced { q[i] } else { entry(i, j) })
                            .collect()
                    })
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
        let real = |numbers: &Vec<i64>| {
            numbers
                .iter()
                .map(|&number| number as f64)
                .collect::<Vec<f64>>()
        };
        let real_rows: Vec<Vec<f64>> = rows.iter().map(real).collect();
        let problem = Problem::linear(&real_rows, &real(&q)).unwrap();
        let is_solvable = has_basic_solution(&rows, &q);
        for method in [Method::Auto, Method::Newton, Method::Lemke] {
            let mut settings = Options::default();
            settings.method = method;
            let run = solve(&problem, &settings).unwrap();
            let context = format!(
                "{method:?} on {rows:?}, {q:?}: {:?} at {:?}",
                run.verdict, run.x
            );
            assert_eq!(
                run.verdict == Verdict::Solved,
                solves_lcp(&real_rows, &real(&q), &run.x, 1e-8),
                "{context}"
            );
            assert!(
                !(is_solvable && method == Method::Auto) || run.verdict == Verdict::Solved,
                "{context}"
            );
            if let Some(weights) = &run.certificate {
                let combined = |column: &dyn Fn(usize) -> i64| {
                    (0..n).map(|i| weights[i] * column(i) as f64).sum::<f64>()
                };
                assert!(
                    !is_solvable && weights.iter().all(|&weight| weight >= 0.0),
                    "{context}"
                );
                assert!(
                    (0..n).all(|j| combined(&|i| rows[i][j]) <= 1e-13) && combined(&|i| q[i]) < 0.0,
                    "{context}"
                );
            }
            assert!(
                run.verdict == Verdict::Infeasible || run.certificate.is_none(),
                "{context}"
            );
            // The automatic method also searches every pattern, which decides the rest.
            let is_proved = if method == Method::Auto {
                run.verdict != Verdict::Solved
            } else {
                run.certificate.is_some()
            };
            assert_eq!(run.verdict == Verdict::Infeasible, is_proved, "{context}");
            *counts.entry(run.verdict.as_str()).or_insert(0) += usize::from(method == Method::Auto);
        }
    }
    println!("small whole-number LCPs: {counts:?}");
    assert!(counts["solved"] > cases() && counts["infeasible"] > cases() / 2);
}
