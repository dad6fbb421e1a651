//! A proof is never wrong.

use fastrand::Rng;
use ncp_explorer::{Merit, Method, Problem, Verdict, catalog, solve};

use crate::common::{METHODS, auto, builtin, options, run, test, text, uniform};

fn distance(a: &[f64], b: &[f64]) -> f64 {
    a.iter()
        .zip(b)
        .map(|(a, b)| (a - b).abs())
        .fold(0.0, f64::max)
}

#[test]
fn the_radius_reaches_a_planted_solution_from_wherever_a_method_stops() {
    let (mut rng, mut proved) = (Rng::with_seed(3), 0);
    for method in METHODS.into_iter().cycle().take(200) {
        // In eighths, every coefficient is exact. F is strongly monotone on x ≥ 0, so there is no
        // other solution.
        let n = rng.usize(1..=6);
        let solution: Vec<f64> = (0..n)
            .map(|_| f64::from(rng.u8(..3).min(1) * rng.u8(1..24)) / 8.0)
            .collect();
        let row = |i: usize| {
            let next = (i + 1) % n;
            let constant = solution[i].powi(3) + 3.0 * solution[i]
                - solution[next]
                - f64::from(solution[i] == 0.0);
            format!(
                "F{0} = x{0}^3 + 3x{0} - x{1} - ({constant})\n",
                i + 1,
                next + 1
            )
        };
        let source: String = (0..n).map(row).collect();
        let settings = options(method, Merit::FischerBurmeister, |options| {
            options.start = Some(uniform(&mut rng, n, 0.0, 3.0));
        });
        let run = solve(&text(&source), &settings).unwrap();
        assert_eq!(
            run.assessment.proof.is_some(),
            run.verdict.is_success(),
            "{source}{}",
            run.reason
        );
        let Some(proof) = run.assessment.proof else {
            continue;
        };
        let error = distance(&run.x, &solution);
        assert!(
            error <= proof.radius && proof.radius <= 1.01 * error + 1e-13,
            "{source}{error} and {proof:?}"
        );
        proved += 1;
    }
    // Algorithm 4.2 does not finish on some.
    assert!(proved > 150, "{proved}");
}

#[test]
fn a_proof_is_about_the_numbers_as_they_were_written() {
    // In doubles the difference is 1.11e-15, and the solution 10% too small.
    let run = auto("F1 = (1.000000000000001 - 1)*x1 - 1");
    assert!(
        run.assessment
            .proof
            .is_none_or(|proof| (run.x[0] - 1e15).abs() <= proof.radius),
        "{}",
        run.reason
    );
}

#[test]
fn a_near_miss_is_never_proved() {
    for gap in ["1e-8", "1e-14", "1e-17", "1e-30", "1e-200"] {
        let cases = [
            format!("x free ⊥ (x - 1)^2 + {gap}; start 1"),
            format!("x free ⊥ x^2 - 2x + 1 + {gap}; start 1"),
            format!("x free ⊥ cos(x) - 1 - {gap}; start 0.1"),
            format!("x free ⊥ abs(x - 1) + {gap}; start 1"),
            format!("x free ⊥ x + y - 1; y free ⊥ x + y - 1 - {gap}"),
            format!("x ⊥ -x - {gap}"),
            format!("x free ⊥ x - 1 + {gap}*(2step(x - 1) - 1); start 1"),
        ];
        for (source, method) in cases
            .iter()
            .flat_map(|source| [(source, Method::Auto), (source, Method::Newton)])
        {
            assert_eq!(
                run(&text(source), method).assessment.proof,
                None,
                "{source} by {method:?}"
            );
        }
    }
}

#[test]
fn a_degenerate_solution_that_has_just_vanished_is_not_proved() {
    // Kojima and Shindo's problem, with its third row lowered. Its other solution, near (1, 0, 3,
    // 0), stays.
    let source = "F1 = 3x1^2 + 2x1*x2 + 2x2^2 + x3 + 3x4 - 6
        F2 = 2x1^2 + x1 + x2^2 + 10x3 + 2x4 - 2
        F3 = 3x1^2 + x1*x2 + 2x2^2 + 2x3 + 9x4 - 9 - 1e-9
        F4 = x1^2 + 3x2^2 + 2x3 + 3x4 - 3
        start 1.224744871391589, 0, 0, 0.5";
    let other = [(1.0 - 1e-9 / 3.0f64).sqrt(), 0.0, 3.0 + 1e-9, 0.0];
    for run in METHODS.map(|method| run(&text(source), method)) {
        assert!(
            run.assessment
                .proof
                .is_none_or(|proof| distance(&run.x, &other) <= proof.radius)
        );
    }
}

#[test]
fn the_catalogues_regular_solutions_are_proved() {
    let unproved: Vec<&str> = catalog()
        .filter(|entry| {
            run(&builtin(entry.id), Method::Auto)
                .assessment
                .proof
                .is_none_or(|proof| proof.radius > 1e-10)
        })
        .map(|entry| entry.id)
        .collect();
    // These have no solution, too many variables, or a continuum of solutions.
    assert_eq!(
        unproved,
        ["unsolvable", "obstacle", "mathiesen", "transmcp"]
    );
}

#[test]
fn problems_of_some_hundred_variables_are_proved() {
    let chain: String = (1..=250)
        .map(|i| format!("F{i} = exp(x{i}) + 2x{i} - x{} - 3\n", i % 250 + 1))
        .collect();
    for problem in [
        text(&chain),
        Problem::builtin("tridiagonal", Some(400)).unwrap(),
    ] {
        assert!(
            run(&problem, Method::Auto)
                .assessment
                .proof
                .is_some_and(|proof| proof.radius < 1e-12)
        );
    }
}

#[test]
fn a_closure_is_solved_but_not_proved() {
    let run = run(
        &Problem::from_fn(1, |x, f| f[0] = x[0] * x[0] - 2.0).unwrap(),
        Method::Auto,
    );
    assert_eq!((run.verdict, run.assessment.proof), (Verdict::Solved, None));
}
