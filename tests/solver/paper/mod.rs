//! The paper's tables, and the failure of M on HS 35.

mod printed;

use ncp_explorer::{Merit, Method, Problem, Verdict, catalog, solve};

use crate::common::{MERITS, assert_near, builtin, options, test};

fn starts(id: &str) -> &'static [&'static [f64]] {
    catalog().find(|builtin| builtin.id == id).unwrap().starts()
}

#[test]
fn tables_1_and_2_are_exact() {
    for table in printed::DESCENT_TABLES {
        let counts = printed::SIZES.map(|n| {
            let problem = Problem::builtin(table.problem, Some(n)).unwrap();
            MERITS.map(|merit| {
                let run = solve(&problem, &options(Method::Descent, merit, |_| {})).unwrap();
                assert_eq!(run.verdict, Verdict::Approximate);
                run.iterations
            })
        });
        assert_eq!(counts, table.counts, "{}", table.problem);
    }
}

#[test]
fn tables_3_to_6_agree_in_outcome_and_roughly_in_count() {
    let (mut disagreements, mut deviations, mut failures_on_hs35) = (Vec::new(), Vec::new(), 0);
    for table in printed::LBFGS_TABLES {
        for (row, column) in (0..5).flat_map(|row| (0..4).map(move |column| (row, column))) {
            let settings = options(Method::Lbfgs, MERITS[column % 2], |options| {
                options.memory = printed::MEMORIES[column / 2];
                options.start = Some(starts(table.problem)[row].to_vec());
            });
            let run = solve(&builtin(table.problem), &settings).unwrap();
            let fails = table.failures.contains(&(row, column));
            if !(if fails {
                run.verdict == Verdict::Stationary
            } else {
                run.verdict.is_success()
            }) {
                disagreements.push((table.problem, row, column));
            }
            assert!(
                !(run.verdict.is_success() && run.reason.contains("plateau")),
                "{}",
                run.reason
            );
            failures_on_hs35 +=
                usize::from(table.problem == "hs35" && fails && run.verdict == Verdict::Stationary);
            deviations.push((run.iterations as f64 / table.counts[row][column] as f64 - 1.0).abs());
        }
    }
    deviations.sort_by(f64::total_cmp);
    assert_eq!((deviations.len(), failures_on_hs35), (80, 8));
    assert!(disagreements.len() <= 1, "{disagreements:?}");
    assert!(
        deviations[40] <= 0.12,
        "the median deviation is {}",
        deviations[40]
    );
}

#[test]
fn m_fails_on_the_ray_for_every_alpha() {
    for alpha in [1.01, 1.1, 1.5, 2.0, 5.0] {
        let mut failures = 0;
        for start in &starts("hs35")[1..] {
            let settings = options(Method::Lbfgs, Merit::MangasarianSolodov, |options| {
                (options.alpha, options.start) = (alpha, Some(start.to_vec()));
            });
            let run = solve(&builtin("hs35"), &settings).unwrap();
            if !run.verdict.is_success() {
                failures += 1;
                assert_eq!(run.verdict, Verdict::Stationary);
                assert!(
                    run.reason.contains("true stationary point"),
                    "{}",
                    run.reason
                );
                assert_near(&run.x[..3], &[3.0 / 7.0, 3.0 / 7.0, 6.0 / 7.0], 1e-3);
                assert!(run.x[3] >= (26.0 + 3.0 * alpha) / 7.0 - 1e-3);
                assert_near(
                    &[run.merit],
                    &[9.0 / 7.0 * (alpha * alpha - 1.0) / (2.0 * alpha)],
                    1e-7,
                );
            }
        }
        assert!(failures >= 2, "α = {alpha}");
    }
}

#[test]
fn the_miniature_shows_the_same_failure() {
    let [psi, m] = MERITS.map(|merit| {
        solve(
            &builtin("hs35-mini"),
            &options(Method::Lbfgs, merit, |_| {}),
        )
        .unwrap()
    });
    assert_near(&psi.x, &[1.0, 1.0], 1e-4);
    assert_near(&m.x, &[0.5, 5.0], 1e-4);
    assert_eq!(m.verdict, Verdict::Stationary);
}

#[test]
fn psi_stops_on_a_plateau_and_says_so() {
    let settings = options(Method::Lbfgs, Merit::FischerBurmeister, |options| {
        options.start = Some(vec![-30.0, 50.0, 56.0, -96.0])
    });
    let run = solve(&builtin("hs35"), &settings).unwrap();
    assert_eq!(run.verdict, Verdict::Stationary);
    assert!(
        run.reason.contains("plateau") && run.reason.contains("Theorem 2.5"),
        "{}",
        run.reason
    );
}

#[test]
fn the_counterexamples_are_stationary() {
    let run = |id, merit| solve(&builtin(id), &options(Method::Lbfgs, merit, |_| {})).unwrap();
    let stuck = run("yamashita_fukushima", Merit::MangasarianSolodov);
    assert_eq!((stuck.verdict, stuck.iterations), (Verdict::Stationary, 0));
    assert_near(
        &run("yamashita_fukushima", Merit::FischerBurmeister).x,
        &[2.0],
        1e-4,
    );
    assert_eq!(
        run("unsolvable", Merit::FischerBurmeister).verdict,
        Verdict::Stationary
    );
}
