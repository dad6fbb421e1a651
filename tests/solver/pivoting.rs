//! What the catalogue says of pivoting, and Lemke's path as it is taught.

use ncp_explorer::{Merit, Method, Problem, Verdict, solve};

use crate::common::{assert_near, options, run, test, text};

/// The steps of principal pivoting, which always swaps the first violated pair.
fn principal_pivots(problem: &Problem) -> usize {
    let (n, mut is_free) = (problem.n(), vec![false; problem.n()]);
    for steps in 0.. {
        let [lower, upper] = [-1.0, 1.0].map(|sign| {
            is_free
                .iter()
                .map(|&free| if free { sign * f64::INFINITY } else { 0.0 })
                .collect::<Vec<f64>>()
        });
        let x = run(
            &problem.clone().with_bounds(&lower, &upper).unwrap(),
            Method::Auto,
        )
        .x;
        let f = problem.evaluate(&x);
        let Some(i) = (0..n).find(|&i| x[i].min(f[i]) < -1e-6) else {
            return steps;
        };
        is_free[i] ^= true;
    }
    unreachable!()
}

#[test]
fn murtys_and_fathis_problems_are_hard_under_the_rules_that_are_named() {
    for n in 2..=6 {
        let [murty, fathi] = ["murty8", "fathi8"].map(|id| Problem::builtin(id, Some(n)).unwrap());
        assert_eq!(principal_pivots(&murty), (1 << n) - 1);
        assert_eq!(
            [&murty, &fathi].map(|problem| run(problem, Method::Lemke).iterations),
            [2, 1 << n]
        );
        let hard = text(&format!(
            "n = {n}\nx[i] >= 0 ⊥ x[i] + 2*sum(x[j] for j in 1..i-1) - 2^(n+1) + 2^(n-i+1) for i in 1..n"
        ));
        assert_eq!(run(&hard, Method::Lemke).iterations, 1 << n);
    }
    assert!(
        run(
            &Problem::builtin("fathi8", Some(13)).unwrap(),
            Method::Lemke
        )
        .iterations
            < 13
    );
}

#[test]
fn the_covering_vector_is_ones_in_the_rows_as_written() {
    // By hand: z₀ = 60, and x₂ grows until w₁ = 59 − 199x₂ is 0.
    let problem = text("F1 = 2x1 + x2 - 1; F2 = x1 + 200x2 - 60");
    let run = solve(
        &problem,
        &options(Method::Lemke, Merit::FischerBurmeister, |options| {
            options.trace = true
        }),
    )
    .unwrap();
    assert_eq!((run.verdict, run.iterations), (Verdict::Solved, 3));
    assert_near(
        &run.trace.unwrap().snapshots[2].x,
        &[0.0, 59.0 / 199.0],
        1e-15,
    );
}
