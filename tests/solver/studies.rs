//! Studies, against single runs and against ratios that are worked out by hand.

use ncp_explorer::{
    Case, Cost, ErrorKind, Merit, Method, Options, Solver, Stop, Verdict, solve, study,
};

use crate::common::{MERITS, builtin, options, test, text};

fn solver(method: Method, merit: Merit) -> Solver {
    Solver::new(format!("{method:?}"), options(method, merit, |_| {}))
}

fn from(id: &str, entry: f64) -> Case {
    let mut case = Case::new(id, builtin(id));
    case.start = Some(vec![entry; case.problem.n()]);
    case
}

#[test]
fn a_cell_is_the_run_that_solve_makes() {
    let cases = [
        from("hs35", 10.0),
        from("hs35", 0.5),
        from("unsolvable", 1.0),
    ];
    let solvers = MERITS.map(|merit| solver(Method::Lbfgs, merit));
    let found = study(&cases, &solvers, Cost::Evaluations).unwrap();
    for (case, row) in cases.iter().zip(&found.runs) {
        for (solver, cell) in solvers.iter().zip(row) {
            let mut options = solver.options.clone();
            options.start.clone_from(&case.start);
            let run = solve(&case.problem, &options).unwrap();
            assert_eq!(
                (cell.verdict, cell.iterations, cell.evaluations),
                (run.verdict, run.iterations, run.evaluations)
            );
            assert!(cell.seconds > 0.0 && cell.seconds.is_finite());
        }
    }
    let stuck = found.runs[0][1].failure.as_deref();
    assert_eq!(stuck, Some("stuck at a stationary point"));
    let [with_psi, with_m] = [0, 1].map(|column| found.runs[1][column].evaluations as f64);
    let least = with_psi.min(with_m);
    let never = f64::INFINITY;
    assert_eq!(found.profile[0].ratios, [1.0, with_psi / least, never]);
    assert_eq!(found.profile[1].ratios, [never, with_m / least, never]);
    assert_eq!(found.profile[1].steps, [[with_m / least, 1.0 / 3.0]]);
    assert_eq!(
        (found.profile[1].solved, found.profile[1].median),
        (1, Some(with_m))
    );
}

#[test]
fn methods_with_different_rules_get_one() {
    let cases = [Case::new("", builtin("tridiagonal"))];
    let mut own_rule = solver(Method::Descent, Merit::FischerBurmeister);
    (own_rule.options.stop, own_rule.options.tolerance) = (Some(Stop::Merit), Some(1e-5));
    let solvers = [
        solver(Method::Descent, Merit::FischerBurmeister),
        solver(Method::Newton, Merit::FischerBurmeister),
        own_rule,
    ];
    let steps = |options: &Options| solve(&cases[0].problem, options).unwrap().iterations;
    let shared = options(Method::Descent, Merit::FischerBurmeister, |options| {
        (options.stop, options.tolerance) = (Some(Stop::Residual), Some(1e-10));
    });
    let row = &study(&cases, &solvers, Cost::Iterations).unwrap().runs[0];
    assert_eq!(row[0].iterations, steps(&shared));
    assert_eq!(row[1].iterations, steps(&solvers[1].options));
    assert_eq!(row[2].iterations, steps(&solvers[0].options));
    assert!(row[0].iterations > row[2].iterations);
}

#[test]
fn a_run_of_no_step_costs_one_and_ties_share_the_lead() {
    let solvers = [Method::Newton, Method::Lbfgs].map(|method| solver(method, MERITS[0]));
    let found = study(&[from("hs35-mini", 1.0)], &solvers, Cost::Iterations).unwrap();
    assert!(found.runs[0].iter().all(|run| run.iterations == 0));
    assert!(found.profile.iter().all(|profile| profile.ratios == [1.0]));
}

#[test]
fn a_beaten_kkt_point_and_a_method_that_does_not_apply_are_failures() {
    let mut case = Case::new("", text("minimize (x^2 - 1)^2 + x/2\nx free"));
    case.start = Some(vec![1.0]);
    let solvers = [Method::Newton, Method::Lemke, Method::Auto].map(|each| solver(each, MERITS[0]));
    let found = study(&[case], &solvers, Cost::Seconds).unwrap();
    let failures = Vec::from_iter(found.runs[0].iter().map(|run| run.failure.as_deref()));
    let beaten = Some("KKT point, not the optimum");
    assert_eq!(failures, [beaten, Some("does not apply"), None]);
    assert_eq!(found.runs[0][0].verdict, Verdict::Solved);
    let ratios = Vec::from_iter(found.profile.iter().map(|profile| profile.ratios[0]));
    assert_eq!(ratios, [f64::INFINITY, f64::INFINITY, 1.0]);
}

#[test]
fn bad_input_is_refused_before_any_run() {
    let (case, good) = (from("billups", 1.0), solver(Method::Newton, MERITS[0]));
    let refusal =
        |cases: &[Case], solvers: &[Solver]| study(cases, solvers, Cost::Iterations).unwrap_err();
    let many = refusal(&vec![case.clone(); 1001], &vec![good.clone(); 100]);
    assert_eq!(many.kind(), ErrorKind::TooLarge);
    assert_eq!(refusal(&[], std::slice::from_ref(&good)).field(), "cases");
    let (mut long, mut flat) = (case.clone(), good.clone());
    (long.start, flat.options.alpha) = (Some(vec![0.0; 2]), 1.0);
    assert!(
        refusal(&[long], &[good])
            .to_string()
            .starts_with("“billups”: The start")
    );
    assert_eq!(refusal(&[case], &[flat]).field(), "alpha");
}

#[test]
fn random_starts_are_seeded_uniform_and_short() {
    let draw = |seed, index| Case::random_start(2, [-3.0, 7.0], seed, index);
    assert_eq!(draw(1, 5), draw(1, 5));
    let starts = Vec::from_iter((0..4000).map(|index| draw(1, index)));
    assert!((0..50).all(|index| !starts.contains(&draw(2, index))));
    for quadrant in [[true, true], [true, false], [false, true], [false, false]] {
        let is_in = |x: &&Vec<f64>| [x[0] < 2.0, x[1] < 2.0] == quadrant;
        assert!((900..1100).contains(&starts.iter().filter(is_in).count()));
    }
    for entry in starts.concat() {
        assert!(
            (-3.0..=7.0).contains(&entry) && entry.to_string().len() <= 6,
            "{entry}"
        );
    }
}
