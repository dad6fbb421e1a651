//! The interior-point method, and large problems with dense rows.

use fastrand::Rng;
use ncp_explorer::{Merit, Method, Problem, Verdict, solve};

use crate::common::{
    assert_near, builtin, has_digits, options, residual, run, test, text, uniform,
};

/// The KKT system of a degenerate linear program in `n` variables and half as many equations, each
/// times its sign. Also its costs, and the optimal value that was planted.
fn linear_program(n: usize, signs: &[f64], rng: &mut Rng) -> (Problem, Vec<f64>, f64) {
    let x: Vec<f64> = (0..n)
        .map(|j| if j % 3 == 0 { rng.f64() } else { 0.0 })
        .collect();
    let mut costs: Vec<f64> = (0..n)
        .map(|j| if j % 3 == 1 { rng.f64() } else { 0.0 })
        .collect();
    let (mut entries, mut sides) = (Vec::new(), Vec::new());
    for (i, sign) in signs.iter().enumerate() {
        let (multiplier, mut side) = (rng.f64() - 0.5, 0.0);
        for _ in 0..4 {
            let (j, value) = (rng.usize(..n), rng.f64() - 0.3);
            entries.extend([(n + i, j, sign * value), (j, n + i, -value)]);
            costs[j] += multiplier * value;
            side -= sign * value * x[j];
        }
        sides.push(side);
    }
    let lower = [vec![0.0; n], vec![f64::NEG_INFINITY; signs.len()]].concat();
    let problem = Problem::sparse_linear(entries, &[costs.clone(), sides].concat()).unwrap();
    let best = value(&costs, &x);
    (
        problem
            .with_bounds(&lower, &vec![f64::INFINITY; lower.len()])
            .unwrap(),
        costs,
        best,
    )
}

fn value(costs: &[f64], x: &[f64]) -> f64 {
    costs.iter().zip(x).map(|(cost, entry)| cost * entry).sum()
}

#[test]
fn degenerate_linear_programs_end_on_an_optimum_whatever_the_signs_of_their_equations() {
    for seed in 0..20 {
        let mut rng = Rng::with_seed(seed);
        let negated: Vec<f64> = (0..30)
            .map(|_| if rng.bool() { 1.0 } else { -1.0 })
            .collect();
        let ends = [vec![1.0; 30], negated].map(|signs| {
            let (problem, costs, best) = linear_program(60, &signs, &mut Rng::with_seed(seed));
            [Method::Auto, Method::Interior].map(|method| {
                let run = run(&problem, method);
                assert_eq!(run.verdict, Verdict::Solved, "{seed}, {method:?}");
                assert!(run.iterations < 40, "{seed}, {method:?}: {:?}", run.phases);
                assert!(
                    residual(&problem, &run.x) < 1e-10
                        && (value(&costs, &run.x) - best).abs() < 1e-9
                );
                run.x
            })
        });
        assert_near(&ends[0][1], &ends[1][1], 1e-9);
    }
}

#[test]
fn it_ends_exactly_on_the_bounds_of_nonlinear_and_boxed_problems() {
    let cases: [(Problem, &[f64]); 5] = [
        (
            builtin("hs35"),
            &[4.0 / 3.0, 7.0 / 9.0, 4.0 / 9.0, 2.0 / 9.0],
        ),
        (
            text("x >= 0 perp x^3 - 8\ny >= 0 perp exp(y) + x"),
            &[2.0, 0.0],
        ),
        (
            text(
                "0 <= x <= 1 perp x - 3\n2 <= y <= 2 perp x\nz free perp 5 - z - y\nw <= 4 perp w - 1",
            ),
            &[1.0, 2.0, 3.0, 1.0],
        ),
        (
            text("maximize ln(x) + 2*ln(y)\nsubject to\nx + y <= 3"),
            &[1.0, 2.0],
        ),
        (text("x free perp x^3 + x - 10"), &[2.0]),
    ];
    for (problem, solution) in cases {
        let run = run(&problem, Method::Interior);
        assert!(
            run.verdict == Verdict::Solved && has_digits(&run.x, solution),
            "{:?}: {}",
            run.x,
            run.reason
        );
    }
}

#[test]
fn it_proves_a_monotone_problem_infeasible() {
    let problem = Problem::linear(&[[1.0, -1.0], [-1.0, 1.0]], &[-1.0, -1.0]).unwrap();
    assert_eq!(run(&problem, Method::Interior).verdict, Verdict::Infeasible);
}

#[test]
fn from_a_given_start_its_iterates_stay_inside_and_their_products_shrink_together() {
    let problem = Problem::builtin("tridiagonal", Some(6)).unwrap();
    let settings = options(Method::Interior, Merit::FischerBurmeister, |options| {
        (options.start, options.trace) = (Some(vec![1.0, 2.0, 3.0, 4.0, 5.0, 6.0]), true);
    });
    let snapshots = solve(&problem, &settings).unwrap().trace.unwrap().snapshots;
    assert!(
        snapshots.len() > 4
            && snapshots
                .iter()
                .all(|kept| kept.x.iter().all(|&entry| entry > 0.0))
    );
    let before_last = &snapshots[snapshots.len() - 2].x;
    let products: Vec<f64> = before_last
        .iter()
        .zip(problem.evaluate(before_last))
        .map(|(x, f)| x * f)
        .collect();
    let [least, most] =
        [f64::min, f64::max].map(|pick| products.iter().copied().reduce(pick).unwrap());
    assert!(
        least > 0.0 && most < 1e-3 && most < 100.0 * least,
        "{products:?}"
    );
}

#[test]
fn a_dense_row_and_column_are_solved_by_every_factoring_method() {
    let (n, mut rng) = (3000, Rng::with_seed(1));
    let planted: Vec<f64> = (0..n).map(|i| f64::from(i % 2 == 0)).collect();
    let mut entries = vec![(0, 0, n as f64)];
    for (i, border) in uniform(&mut rng, n, -1.0, 1.0)
        .into_iter()
        .enumerate()
        .skip(1)
    {
        entries.extend([(i, i, 2.0), (0, i, border), (i, 0, -0.5 * border)]);
    }
    let mut q: Vec<f64> = planted.iter().map(|entry| 1.0 - entry).collect();
    entries
        .iter()
        .for_each(|&(i, j, value)| q[i] -= value * planted[j]);
    let problem = Problem::sparse_linear(entries, &q).unwrap();
    for method in [Method::Auto, Method::Newton, Method::Interior] {
        assert_near(&run(&problem, method).x, &planted, 1e-9);
    }
    let model = text("minimize x^2 + y^2\nsubject to\nx + i*y >= 1 for i in 1..1000");
    assert!(has_digits(&run(&model, Method::Auto).x, &[0.5, 0.5]));
}

#[test]
fn a_dense_unsymmetric_problem_takes_few_factorisations() {
    let (n, mut rng) = (250, Rng::with_seed(2));
    let planted: Vec<f64> = (0..n).map(|i| f64::from(i % 2 == 0)).collect();
    let (column, skew) = (
        uniform(&mut rng, n, -1.0, 1.0),
        uniform(&mut rng, n * n, -1.0, 1.0),
    );
    let entry = |i: usize, j: usize| {
        f64::from(i == j) + column[i] * column[j] + skew[i * n + j] - skew[j * n + i]
    };
    let rows: Vec<Vec<f64>> = (0..n)
        .map(|i| (0..n).map(|j| entry(i, j)).collect())
        .collect();
    let q: Vec<f64> = (0..n)
        .map(|i| 1.0 - planted[i] - value(&rows[i], &planted))
        .collect();
    let run = run(&Problem::linear(&rows, &q).unwrap(), Method::Auto);
    assert_near(&run.x, &planted, 1e-9);
    assert!(run.jacobian_evaluations <= 4, "{:?}", run.phases);
}
