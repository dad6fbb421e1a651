//! Newton, Lemke and the automatic method on known cases.

use ncp_explorer::{Kind, Merit, Method, Options, Problem, Verdict, catalog, solve};

use crate::common::{assert_near, builtin, options, residual, run, test, text, uniform};

const METHODS: [Method; 3] = [Method::Auto, Method::Newton, Method::Lemke];

#[track_caller]
fn solution(problem: &Problem, method: Method) -> Vec<f64> {
    let run = run(problem, method);
    assert!(
        run.verdict == Verdict::Solved && residual(problem, &run.x) <= 1e-8,
        "{method:?}: {} at {:?}",
        run.reason,
        run.x
    );
    run.x
}

#[test]
fn every_start_in_the_catalogue_is_solved_by_default() {
    for entry in catalog().filter(|entry| entry.id != "unsolvable") {
        let problem = builtin(entry.id);
        for start in entry
            .starts()
            .iter()
            .map(|start| Some(start.to_vec()))
            .chain([None])
        {
            let mut settings = Options::default();
            settings.start = start;
            let run = solve(&problem, &settings).unwrap();
            assert!(
                run.verdict == Verdict::Solved && residual(&problem, &run.x) <= 1e-8,
                "{} from {:?}",
                entry.id,
                settings.start
            );
            assert_eq!(
                run.phases
                    .iter()
                    .map(|phase| phase.iterations)
                    .sum::<usize>(),
                run.iterations
            );
        }
    }
}

#[test]
fn every_method_handles_ties_zero_blocks_and_all_kinds_of_bounds() {
    let cases: [(&str, &[f64]); 7] = [
        ("F1 = 3x1 - x2 - 1; F2 = 3x2 - x1 - 1", &[0.5, 0.5]),
        ("F1 = x1 - 9.8", &[9.8]),
        (
            "F1 = 2 - x3 - x4; F2 = 2 + x3 - 2x4; F3 = x1 - x2 + 2x3 - 2x4 - 2; F4 = x1 + 2x2 - 2x3 + 4x4 - 6",
            &[2.8, 0.0, 0.8, 1.2],
        ),
        ("x free ⊥ 2x + 1", &[-0.5]),
        ("F1 = x1 + 2; F2 = 2; start 5", &[0.0, 0.0]),
        (
            "-1 <= a <= 2 ⊥ a - 5; b <= 3 ⊥ b - a - 4; c = 7 ⊥ c; -4 <= d <= 4 ⊥ d + a",
            &[2.0, 3.0, 7.0, -2.0],
        ),
        (
            "maximize 3x + 5y s.t. x <= 4; 2y <= 12; 3x + 2y <= 18",
            &[2.0, 6.0, 0.0, 1.5, 1.0],
        ),
    ];
    for (source, expected) in cases {
        METHODS
            .into_iter()
            .for_each(|method| assert_near(&solution(&text(source), method), expected, 1e-7));
    }
}

#[test]
fn newton_copes_with_singular_jacobians_and_a_narrow_domain() {
    for id in ["transmcp", "nash", "nash5", "hs35", "yamashita_fukushima"] {
        solution(&builtin(id), Method::Newton);
    }
    assert_near(
        &solution(
            &text("F1 = sqrt(x1) + 1; F2 = sqrt(x2) - 2; start 9, 0"),
            Method::Newton,
        ),
        &[0.0, 4.0],
        1e-7,
    );
    solution(
        &text("x free ⊥ x + y - 1; y free ⊥ 2x + 2y - 2"),
        Method::Newton,
    );
    let moved = run(&text("F1 = log(x1) + 2"), Method::Auto);
    assert_near(&moved.x, &[(-2.0f64).exp()], 1e-9);
    assert!(moved.reason.contains("Row 1"), "{}", moved.reason);
}

#[test]
fn the_automatic_method_leaves_local_minima_that_hold_descent() {
    for (problem, root) in [
        (builtin("billups"), 1.0 + 1.01f64.sqrt()),
        (
            text("F1 = (x1^3 + x1^2 - 20x1 - 8)/6 - 3"),
            4.590559640462853,
        ),
    ] {
        assert!(run(&problem, Method::Lbfgs).x[0] < 0.1);
        assert_near(&solution(&problem, Method::Auto), &[root], 1e-8);
    }
}

#[test]
fn lemke_does_not_cycle_on_ties() {
    // Kostreva's example, on which careless tie-breaking cycles.
    let cycling = Problem::linear(
        &[[1.0, 2.0, 0.0], [0.0, 1.0, 2.0], [2.0, 0.0, 1.0]],
        &[-1.0; 3],
    )
    .unwrap();
    assert_near(&solution(&cycling, Method::Lemke), &[1.0 / 3.0; 3], 1e-12);
    // Murty's matrix, transposed so that these tie-breaks take the longest way: through all 2ⁿ
    // complementary bases.
    let murty: Vec<Vec<f64>> = (0..8)
        .map(|i| {
            (0..8)
                .map(|j| f64::from(j <= i) + f64::from(j < i))
                .collect()
        })
        .collect();
    assert_eq!(
        run(&Problem::linear(&murty, &[-1.0; 8]).unwrap(), Method::Lemke).iterations,
        256
    );
    solution(
        &Problem::builtin("tridiagonal", Some(300)).unwrap(),
        Method::Lemke,
    );
    solution(
        &Problem::builtin("obstacle", Some(100)).unwrap(),
        Method::Lemke,
    );
    assert_eq!(
        solve(
            &builtin("hs34"),
            &options(Method::Lemke, Merit::FischerBurmeister, |_| {})
        )
        .unwrap_err()
        .field(),
        "method"
    );
}

#[test]
fn a_ray_proves_nothing() {
    let game = text("F1 = x3 + 3x4 - 1; F2 = 4x3 + 2x4 - 1; F3 = 2x1 + x2 - 1; F4 = x1 + 3x2 - 1");
    let ray = run(&game, Method::Lemke);
    assert!(
        ray.verdict == Verdict::Unfinished && ray.reason.contains("ray"),
        "{}",
        ray.reason
    );
    solution(&game, Method::Auto);
    // Its conditions are consistent, but no point is complementary.
    for problem in [text("F1 = x2 - 1; F2 = x1 + 1"), builtin("unsolvable")] {
        let found = run(&problem, Method::Auto);
        assert!(
            found.verdict == Verdict::Infeasible && found.certificate.is_none(),
            "{}",
            found.reason
        );
        // Ψ at the point that is returned, in a form that does not cancel.
        let p = |a: f64, b: f64| {
            if a + b > 0.0 {
                -2.0 * a * b / (a.hypot(b) + a + b)
            } else {
                a.hypot(b) - a - b
            }
        };
        let phi = |(&a, b): (&f64, f64)| 0.5 * p(a, b).powi(2);
        let merit: f64 = found
            .x
            .iter()
            .zip(problem.evaluate(&found.x))
            .map(phi)
            .sum();
        assert!(merit > 0.01 && found.x.iter().all(|&entry| entry >= 0.0));
        assert_near(&[found.merit], &[merit], 1e-6 * merit);
    }
}

#[test]
fn inconsistent_conditions_are_proved_so_in_the_users_names() {
    let market = text("price >= 0 ⊥ 1 - output; output >= 0 ⊥ output - 3");
    for method in METHODS {
        let proof = run(&market, method);
        assert_eq!(
            (proof.verdict, proof.certificate),
            (Verdict::Infeasible, Some(vec![1.0, 1.0]))
        );
        assert!(
            proof.reason.contains("F1 ≥ 0 (the condition of price)")
                && proof.reason.contains("always equals −2"),
            "{}",
            proof.reason
        );
    }
    let others = [
        "a free ⊥ b - 0.5 - c; b free ⊥ -a - 0.5 - d; c >= 0 ⊥ a - 1; d >= 0 ⊥ b - 1",
        "F1 = -x2 - 1e-4; F2 = x1",
        "0 <= x <= 1 ⊥ y; y >= 0 ⊥ x - 2",
    ];
    others.into_iter().for_each(|source| {
        assert_eq!(
            run(&text(source), Method::Auto).verdict,
            Verdict::Infeasible,
            "{source}"
        )
    });
    assert_eq!(
        run(&market, Method::Auto).assessment.kind,
        Kind::Inconsistent
    );
    // Nearly inconsistent, with a solution far away.
    assert_ne!(
        run(
            &text("F1 = x1 - x2 - 1; F2 = 1.000000000001x2 - x1 - 1"),
            Method::Auto
        )
        .verdict,
        Verdict::Infeasible
    );
}

#[test]
fn inconsistent_conditions_are_found_in_real_valued_and_in_large_problems() {
    let mut rng = fastrand::Rng::with_seed(2);
    for n in (2..30).chain([150]) {
        let mut rows: Vec<Vec<f64>> = (0..n)
            .map(|_| uniform(&mut rng, n + 1, -1.0, 1.0))
            .collect();
        let weights = uniform(&mut rng, n - 1, 0.1, 2.0);
        rows[n - 1] = (0..=n)
            .map(|j| {
                -(0..n - 1).map(|i| weights[i] * rows[i][j]).sum::<f64>()
                    - f64::from(j == n || rng.bool())
            })
            .collect();
        let q: Vec<f64> = rows.iter_mut().map(|row| row.pop().unwrap()).collect();
        assert_eq!(
            run(&Problem::linear(&rows, &q).unwrap(), Method::Auto).verdict,
            Verdict::Infeasible,
            "n = {n}"
        );
    }
    // A ring of 3,000 variables, each of which must exceed the one before.
    let ring = (0..3000)
        .flat_map(|i| [(i, i, 1.0), (i, (i + 1) % 3000, -1.0)])
        .collect();
    assert_eq!(
        run(
            &Problem::sparse_linear(ring, &[-1.0; 3000]).unwrap(),
            Method::Auto
        )
        .verdict,
        Verdict::Infeasible
    );
}

#[test]
fn large_problems_are_solved() {
    for (n, sum, method) in [
        (2500, 624.553085, Method::Newton),
        (2500, 624.553085, Method::Auto),
        (10_000, 2448.295564, Method::Auto),
    ] {
        assert_near(
            &[
                solution(&Problem::builtin("obstacle", Some(n)).unwrap(), method)
                    .iter()
                    .sum(),
            ],
            &[sum],
            1e-5,
        );
    }
    for (id, n) in [
        ("tridiagonal", 50_000),
        ("diagonal", 50_000),
        ("murty8", 250),
        ("fathi8", 250),
    ] {
        solution(&Problem::builtin(id, Some(n)).unwrap(), Method::Auto);
    }
}

#[test]
fn a_callers_own_function_is_solved_with_or_without_its_jacobian() {
    let f = |x: &[f64], f: &mut [f64]| f.copy_from_slice(&[x[0].exp() + x[1] - 3.0, x[1] + x[0]]);
    let problems = [
        Problem::from_fn(2, f),
        Problem::with_dense_jacobian(2, f, |x, entries| {
            entries.copy_from_slice(&[x[0].exp(), 1.0, 1.0, 1.0])
        }),
        Problem::with_sparse_jacobian(2, f, |x, entries| {
            entries.extend([(1, 1, 1.0), (0, 0, x[0].exp()), (0, 1, 1.0), (1, 0, 1.0)])
        }),
    ];
    problems.into_iter().for_each(|problem| {
        assert_near(
            &solution(&problem.unwrap(), Method::Auto),
            &[3f64.ln(), 0.0],
            1e-9,
        )
    });
}

#[test]
fn the_iteration_limit_holds_and_a_run_repeats_exactly() {
    for (method, limit) in METHODS
        .into_iter()
        .flat_map(|method| [0, 1, 3].map(|limit| (method, limit)))
    {
        let settings = options(method, Merit::MangasarianSolodov, |options| {
            (options.max_iterations, options.trace) = (Some(limit), true)
        });
        let run = solve(&builtin("transmcp"), &settings).unwrap();
        assert_eq!(
            (run.iterations, &run.trace.unwrap().snapshots[limit].x),
            (limit, &run.x)
        );
    }
    let [first, second] = [(); 2].map(|()| run(&builtin("unsolvable"), Method::Auto).merit_history);
    assert!(first == second && first.len() < 5000);
}
