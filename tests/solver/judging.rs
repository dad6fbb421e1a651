//! Points that look like solutions and are none, and solutions that do not look it.

use ncp_explorer::{Kind, Merit, Method, Problem, Verdict, solve};

use crate::common::{MERITS, METHODS, auto, builtin, has_digits, options, run, test, text};

#[track_caller]
fn assert_solves(source: &str, expected: &[f64]) {
    let run = auto(source);
    assert!(
        run.verdict == Verdict::Solved && has_digits(&run.x, expected),
        "{source}: {:?}. {}",
        run.x,
        run.reason
    );
}

#[test]
fn an_economy_ends_at_its_equilibrium_and_not_where_its_prices_vanish() {
    let economy = builtin("mathiesen");
    let x = run(&economy, Method::Auto).x;
    assert!(
        has_digits(&x, &[3.0, 6.0 * x[2], x[2], 5.0 * x[2]]) && (0.01..100.0).contains(&x[2]),
        "{x:?}"
    );
    let collapsed = run(&economy, Method::Newton);
    assert!(collapsed.residual < 1e-9 && !collapsed.verdict.is_success());
    assert_eq!(collapsed.assessment.kind, Kind::Pole);
}

#[test]
fn prices_in_the_right_ratios_are_no_solution_beside_the_pole() {
    let from = |method| {
        let settings = options(method, Merit::FischerBurmeister, |options| {
            options.start = Some(vec![3.0, 6e-12, 1e-12, 5e-12]);
        });
        solve(&builtin("mathiesen"), &settings).unwrap()
    };
    assert_eq!(from(Method::Newton).assessment.kind, Kind::Pole);
    let lifted = from(Method::Auto);
    assert!(
        lifted.verdict == Verdict::Solved && lifted.x[2] > 0.01,
        "{:?}",
        lifted.x
    );
}

#[test]
fn models_with_no_start_are_solved_within_their_bounds() {
    assert_solves(
        "P ⊥ A - 5/P; A ⊥ w - P; w ⊥ Z - A*(P/w)^5.6; Z ⊥ 5 - Z",
        &[1.0, 5.0, 1.0, 5.0],
    );
    let two_sectors = "s = 0.75
        wage free ⊥ 16 - l1 - l2
        rent = 1 ⊥ 17 - k1 - k2
        income free ⊥ income - 16wage - 17rent
        y1 free ⊥ 12/33*income - p1*y1
        y2 free ⊥ 21/33*income - p2*y2
        p1 free ⊥ 3/4*wage^(1-s) + 1/4*rent^(1-s) - p1^(1-s)
        p2 free ⊥ 1/3*wage^(1-s) + 2/3*rent^(1-s) - p2^(1-s)
        l1 free ⊥ l1*wage^s - 3/4*y1*p1^s
        k1 free ⊥ k1*rent^s - 1/4*y1*p1^s
        l2 free ⊥ l2*wage^s - 1/3*y2*p2^s
        k2 free ⊥ k2*rent^s - 2/3*y2*p2^s";
    assert_solves(two_sectors, &[1.0, 1.0, 33.0, 12.0, 21.0, 1.0, 1.0]);
}

#[test]
fn no_method_succeeds_where_there_is_no_solution() {
    let cases = [
        "F1 = -exp(-x1)",
        "F1 = -1/(1 + x1)",
        "F1 = tanh(x1) - 1",
        "F1 = -0.01",
        "F1 = -1e-12",
        "x free ⊥ x^2 + 1e-12",
        "x free ⊥ (x - 1)^2 + 1e-40",
        "x free ⊥ 1/(x - 1); start 2",
        "x free ⊥ exp(-x^2); start 30",
        "F1 = 2x2 - 2x1 - 2; F2 = 2x2 - 2x1 + 2; start 1e17, 1e17",
        "x free ⊥ (x^2 - 1)/(x - 1) - 2",
        "x free ⊥ sin(x - 1)/(x - 1) - 1; start 2",
        "x free ⊥ (x^3 - 3x^2 + 3x - 1)/(x - 1)^2; start 2",
        "x free ⊥ tanh(x + y) - 1; y free ⊥ x - y",
        "x free ⊥ 1/(x + 1)^2 + y + 2.5(x - 4); y free ⊥ y + 2.5(x - 4); start 1, 1",
        "x free ⊥ (x + 1)*atan(3/(x + 1)) + 3(y - 2x); y free ⊥ y - 2x; start -0.6, 4",
        "x free ⊥ sin(x) + cos(x) + 1.5; start 1e17",
        "x free ⊥ sqrt(x - 1) + 1e-9; start 2",
        "maximize log(1 + x)",
        "minimize x\ns.t. x >= exp(-y)",
        "minimize x\ns.t. 1 + exp(-y) <= 1\nstart 1, 50",
        "minimize (x - 1)^2 - 1e-8*y",
        "minimize exp(-x^2)\ns.t. x = y\nstart 1, 1",
    ];
    for (source, method) in cases
        .into_iter()
        .flat_map(|source| METHODS.map(|method| (source, method)))
    {
        let settings = options(method, Merit::FischerBurmeister, |options| {
            options.max_iterations = Some(5000)
        });
        let run = solve(&text(source), &settings).unwrap();
        assert!(
            !run.verdict.is_success() && run.assessment.proof.is_none(),
            "{source} by {method:?}: {:?}",
            run.x
        );
    }
}

#[test]
fn a_function_that_fades_is_a_runaway() {
    for source in [
        "F1 = -exp(-x1)",
        "F1 = -1/x1",
        "F1 = atan(x1) - 2",
        "F1 = tanh(x1) - 1",
    ] {
        assert_eq!(auto(source).assessment.kind, Kind::Runaway, "{source}");
    }
}

#[test]
fn the_size_of_the_residual_decides_nothing() {
    assert_solves(
        "F1 = 1e-10*(2x1 + x2 - 5); F2 = 1e-10*(x1 + 2x2 - 6)",
        &[4.0 / 3.0, 7.0 / 3.0],
    );
    assert_solves("F1 = 1e9*(x1^2 - 2)", &[2f64.sqrt()]);
    assert_solves(
        "F1 = 1e15*(x1^2 - 2); F2 = 1e-15*(x2^3 - x1)",
        &[2f64.sqrt(), 2f64.sqrt().cbrt()],
    );
    assert_solves("F1 = x1 - 1e-20; F2 = x2 - 1", &[1e-20, 1.0]);
    assert_solves("F1 = log(x1) + 30", &[(-30f64).exp()]);
    assert_solves("F1 = log(x1) - 30", &[30f64.exp()]);
}

#[test]
fn multiple_roots_are_solutions() {
    assert_solves("F1 = (x1 - 1)^2; start 3", &[1.0]);
    assert_solves("x free ⊥ x^3; start 1", &[0.0]);
    assert_solves(
        "minimize (x - 1)^4 + (y - 2)^2\ns.t. x + y + z = 7",
        &[1.0, 2.0, 4.0],
    );
}

#[test]
fn a_root_on_a_kink_a_switch_or_an_edge_is_a_solution_beside_one_that_is_rounded() {
    for (row, root) in [
        ("x free ⊥ abs(x - 0.3)", 0.3),
        ("x ⊥ if(x <= 1, x - 1, 2x - 2)", 1.0),
        ("x >= 0.1 ⊥ sqrt(x - 0.1) + 1", 0.1),
        ("x ⊥ x - 2.5 + 1e20*(1 - step(x - 1))", 2.5),
    ] {
        assert_solves(
            &format!("{row}; y ⊥ y^2 - 2; start 5, 1"),
            &[root, 2f64.sqrt()],
        );
    }
}

#[test]
fn a_condition_that_rounding_cannot_decide_leaves_nothing_proved() {
    let run = auto("x ⊥ x - if(sin(pi) <= 0, 1, 2)");
    assert_eq!((&run.x[..], run.assessment.proof), (&[1.0][..], None));
    assert!(run.reason.contains("guessed"), "{}", run.reason);
    assert_eq!(
        auto("x ⊥ if(sin(pi) <= 0, -1, 1)").verdict,
        Verdict::Unfinished
    );
}

#[test]
fn a_tiny_problem_is_searched_before_it_is_restarted() {
    let run = auto("x free ⊥ x^2 + 1; start 3");
    assert!(
        run.verdict == Verdict::Infeasible && run.iterations < 20,
        "{:?}",
        run.phases
    );
}

#[test]
fn dust_in_exported_data_decides_nothing() {
    assert_solves(
        "a ⊥ 2 - c; b ⊥ 3 - c; c ⊥ a + b - 200 - 1e-300*d; d ⊥ d + a - 250",
        &[200.0, 0.0, 2.0, 50.0],
    );
    // As written, x + y ≤ −2e-16 cannot hold.
    let run = auto(
        "maximize x + y + z\ns.t. x + y <= -2.2e-16\nx + z <= 4\ny + 2z <= 10\nx + y + z <= 9",
    );
    assert!(
        run.verdict == Verdict::Solved && has_digits(&[run.objective.unwrap()], &[4.0]),
        "{}",
        run.reason
    );
}

#[test]
fn a_shallow_dip_is_no_success() {
    for (method, merit) in [Method::Lbfgs, Method::Descent]
        .into_iter()
        .flat_map(|method| MERITS.map(|m| (method, m)))
    {
        let dip = solve(&builtin("billups"), &options(method, merit, |_| {})).unwrap();
        assert!(
            dip.residual < 0.02 && !dip.verdict.is_success(),
            "{method:?}, {merit:?}"
        );
    }
    let dip = run(&builtin("billups"), Method::Lbfgs);
    assert_eq!(
        (dip.verdict, dip.assessment.kind),
        (Verdict::Stationary, Kind::Dip)
    );
}

#[test]
fn cancelling_terms_give_no_certificate() {
    // (1, 1) solves it exactly.
    let problem = Problem::linear(&[[1e15, -1e15], [-1e15, 1e15 + 1.0]], &[0.0, -1.0]).unwrap();
    for method in [Method::Auto, Method::Newton, Method::Lemke] {
        assert_ne!(
            run(&problem, method).verdict,
            Verdict::Infeasible,
            "{method:?}"
        );
    }
}

#[test]
fn the_automatic_method_returns_within_the_bounds_however_it_ends() {
    let problem = text("1 <= a <= 2 ⊥ log(b) - a; b = 3 ⊥ b; c >= 1 ⊥ -1 - c^2; start -5, 0, -1");
    for limit in [0, 1, 2, 7, 50, 100_000] {
        let settings = options(Method::Auto, Merit::FischerBurmeister, |options| {
            options.max_iterations = Some(limit)
        });
        let x = solve(&problem, &settings).unwrap().x;
        assert!(
            (1.0..=2.0).contains(&x[0]) && x[1] == 3.0 && x[2] >= 1.0,
            "{x:?} after {limit}"
        );
    }
}

#[test]
fn more_iterations_are_not_advised_while_a_variable_runs_away() {
    let run = run(&builtin("hs35-mini"), Method::Descent);
    assert_eq!(run.assessment.kind, Kind::Runaway);
    assert!(
        run.reason.contains("λ") && !run.reason.contains("limit"),
        "{}",
        run.reason
    );
}

#[test]
fn a_large_affine_problem_is_judged_by_the_distance_to_its_solution() {
    let problem = Problem::builtin("obstacle", Some(2500)).unwrap();
    let solution = run(&problem, Method::Auto).x;
    // Any start meets so loose a rule at once.
    let verdicts = [0.001, 0.2].map(|height| {
        let bump = |i: usize| height * (std::f64::consts::PI * (i / 50) as f64 / 49.0).sin();
        let settings = options(Method::Descent, Merit::FischerBurmeister, |options| {
            options.start = Some(
                solution
                    .iter()
                    .enumerate()
                    .map(|(i, entry)| entry + bump(i))
                    .collect(),
            );
            options.tolerance = Some(1e6);
        });
        solve(&problem, &settings).unwrap().verdict
    });
    assert_eq!(verdicts, [Verdict::Approximate, Verdict::Unfinished]);
}
