//! Traces, line searches, verdicts and bad input.

use ncp_explorer::{
    Merit, Method, Options, Outcome, Problem, Stop, Verdict, catalog, solve, solve_many,
};

use crate::common::{MERITS, METHODS, builtin, options, residual, test, text, uniform};

const PAPER_METHODS: [Method; 2] = [Method::Descent, Method::Lbfgs];

#[test]
fn the_catalogues_solutions_are_solutions() {
    for entry in catalog() {
        let problem = builtin(entry.id);
        assert!(
            entry
                .starts()
                .iter()
                .all(|start| start.len() == problem.n()),
            "{}",
            entry.id
        );
        for solution in entry.solutions(problem.n()) {
            assert!(residual(&problem, &solution) < 1e-12, "{}", entry.id);
        }
        assert_eq!(
            entry.solutions(problem.n()).is_empty(),
            matches!(entry.id, "unsolvable" | "obstacle")
        );
    }
}

/// The merit and its slope along `direction`, measured apart from any line search.
fn probe(
    problem: &Problem,
    settings: &Options,
    x: &[f64],
    direction: &[f64],
    step: f64,
) -> (f64, f64) {
    let merit_at = |step: f64| {
        let mut still = settings.clone();
        still.start = Some(
            x.iter()
                .zip(direction)
                .map(|(from, along)| from + step * along)
                .collect(),
        );
        (still.max_iterations, still.stop, still.tolerance) =
            (Some(0), Some(Stop::Merit), Some(0.0));
        solve(problem, &still).unwrap().merit
    };
    let width = 1e-7
        / direction
            .iter()
            .fold(0.0, |largest: f64, entry| largest.max(entry.abs()));
    (
        merit_at(step),
        (merit_at(step + width) - merit_at(step - width)) / (2.0 * width),
    )
}

#[test]
fn every_accepted_step_meets_its_condition() {
    let (mut rng, mut checked) = (fastrand::Rng::with_seed(61), 0);
    for id in [
        "hs35",
        "hs66",
        "hs76",
        "tridiagonal",
        "diagonal",
        "hs35-mini",
    ] {
        for (method, merit) in PAPER_METHODS
            .into_iter()
            .flat_map(|method| MERITS.map(|merit| (method, merit)))
        {
            let problem = builtin(id);
            let settings = options(method, merit, |options| {
                options.start = Some(uniform(&mut rng, problem.n(), -2.0, 3.0));
                (options.sigma, options.rho, options.beta) = (
                    0.01 + 0.1 * rng.f64(),
                    0.3 + 0.6 * rng.f64(),
                    0.2 + 0.6 * rng.f64(),
                );
                (options.max_iterations, options.trace) = (Some(15), true);
            });
            let trace = solve(&problem, &settings).unwrap().trace.unwrap();
            for (snapshot, next) in trace.snapshots.iter().zip(&trace.iterations[1..]) {
                let search = snapshot.search.as_ref().unwrap();
                let [(before, slope), (after, end_slope)] = [0.0, next.step]
                    .map(|step| probe(&problem, &settings, &snapshot.x, &search.direction, step));
                assert_eq!(
                    (
                        after,
                        search.trials.len(),
                        search.trials.last().unwrap().outcome
                    ),
                    (next.merit, next.trials, Outcome::Accepted)
                );
                if method == Method::Descent {
                    let squared: f64 = search.direction.iter().map(|entry| entry * entry).sum();
                    assert!(
                        after <= before - next.step * settings.sigma * squared,
                        "{id}: Armijo"
                    );
                    let longer = next.step / settings.beta;
                    let (rejected, _) =
                        probe(&problem, &settings, &snapshot.x, &search.direction, longer);
                    assert!(
                        next.step == 1.0
                            || rejected.is_nan()
                            || rejected > before - longer * settings.sigma * squared,
                        "{id}: longest step"
                    );
                } else {
                    assert!(
                        after <= before + 0.999 * settings.sigma * next.step * slope,
                        "{id}: decrease"
                    );
                    assert!(
                        end_slope.abs() <= -1.001 * settings.rho * slope,
                        "{id}: curvature"
                    );
                }
                checked += 1;
            }
        }
    }
    assert!(checked > 200);
}

#[test]
fn each_stopping_rule_ends_the_run_at_the_first_iterate_that_meets_it() {
    for (method, stop) in PAPER_METHODS
        .into_iter()
        .flat_map(|method| [Stop::Merit, Stop::Gradient, Stop::Residual].map(|stop| (method, stop)))
    {
        let settings = options(method, Merit::FischerBurmeister, |options| {
            (options.stop, options.tolerance, options.trace) = (Some(stop), Some(1e-6), true);
        });
        let run = solve(&builtin("tridiagonal"), &settings).unwrap();
        let first_met = run
            .trace
            .unwrap()
            .iterations
            .iter()
            .position(|row| match stop {
                Stop::Merit => row.merit < 1e-6,
                Stop::Gradient => row.gradient_norm < 1e-6,
                _ => row.residual < 1e-6,
            });
        assert_eq!(
            (first_met, run.merit_history.len()),
            (Some(run.iterations), run.iterations + 1)
        );
    }
}

#[test]
fn a_small_merit_alone_is_no_success() {
    let run = solve(
        &builtin("hs35"),
        &options(Method::Descent, Merit::MangasarianSolodov, |options| {
            (options.alpha, options.start) = (1.0000001, Some(vec![0.5, 0.5, 0.5, 0.0]));
        }),
    )
    .unwrap();
    assert_eq!(
        (run.verdict, run.iterations, run.residual),
        (Verdict::Unfinished, 0, 4.0)
    );
    assert!(run.reason.contains("α nears 1"));
}

#[test]
fn runs_that_cannot_move_are_results() {
    for (method, merit) in PAPER_METHODS
        .into_iter()
        .flat_map(|method| MERITS.map(|merit| (method, merit)))
    {
        let from = |id, start: &[f64]| {
            solve(
                &builtin(id),
                &options(method, merit, |options| {
                    options.start = Some(start.to_vec())
                }),
            )
            .unwrap()
        };
        let overflow = from("hs34", &[1000.0; 8]);
        assert_eq!(
            (overflow.verdict, overflow.iterations, overflow.residual),
            (Verdict::Unfinished, 0, f64::INFINITY)
        );
        assert!(overflow.reason.contains("Row 1"), "{}", overflow.reason);
        let exact = from("hs35-mini", &[1.0, 1.0]);
        assert_eq!(
            (exact.verdict, exact.merit_history),
            (Verdict::Solved, vec![0.0])
        );
        assert_eq!(from("hs35", &[1e300; 4]).verdict, Verdict::Unfinished);
    }
}

#[test]
fn bad_options_name_their_field() {
    type Change = fn(&mut Options);
    let cases: [(&str, Change); 10] = [
        ("alpha", |options| options.alpha = 1.0),
        ("alpha", |options| options.alpha = f64::NAN),
        ("start", |options| options.start = Some(vec![1.0; 3])),
        ("start", |options| {
            options.start = Some(vec![f64::INFINITY; 4])
        }),
        ("tolerance", |options| options.tolerance = Some(-1.0)),
        ("maxIterations", |options| {
            options.max_iterations = Some(usize::MAX)
        }),
        ("memory", |options| options.memory = 0),
        ("sigma", |options| options.sigma = 0.95),
        ("beta", |options| options.beta = 1.0),
        ("rho", |options| options.rho = 0.0),
    ];
    for (field, change) in cases {
        let error = solve(
            &builtin("hs35"),
            &options(Method::Lbfgs, Merit::MangasarianSolodov, change),
        )
        .unwrap_err();
        assert!(
            error.field() == field && error.to_string().contains(field),
            "{error}"
        );
    }
}

#[test]
fn solve_many_gives_what_solve_gives() {
    let mut rng = fastrand::Rng::with_seed(9);
    let catalogued = [
        "hs35",
        "hs35-mini",
        "hs76",
        "hs66",
        "billups",
        "mathiesen",
        "kojshin",
        "transmcp",
    ]
    .map(builtin);
    let typed = [
        "F1 = -exp(-x1)",
        "max a*b s.t. a + b <= 4",
        "F1 = x1 + x2 - 1; F2 = x1 + x2 - 1",
        "x free ⊥ x^2 - 2x + 1 + 1e-17",
    ]
    .map(text);
    for problem in catalogued.iter().chain(&typed) {
        for (method, merit) in METHODS
            .into_iter()
            .flat_map(|method| MERITS.map(|merit| (method, merit)))
        {
            let mut settings = options(method, merit, |options| options.max_iterations = Some(500));
            let starts = uniform(&mut rng, 10 * problem.n(), -5.0, 20.0);
            let summaries = solve_many(problem, &settings, &starts).unwrap();
            assert_eq!(summaries.len(), 10);
            for (start, summary) in starts.chunks(problem.n()).zip(summaries) {
                settings.start = Some(start.to_vec());
                let run = solve(problem, &settings).unwrap();
                assert_eq!(
                    (run.verdict, run.iterations),
                    (summary.verdict, summary.iterations),
                    "{settings:?}"
                );
            }
        }
    }
}

#[test]
fn a_long_trace_thins_its_iterates_but_not_its_scalars() {
    let settings = options(Method::Descent, Merit::MangasarianSolodov, |options| {
        (options.trace, options.max_iterations) = (true, Some(2001))
    });
    let run = solve(
        &Problem::builtin("diagonal", Some(2560)).unwrap(),
        &settings,
    )
    .unwrap();
    let trace = run.trace.unwrap();
    let numbers: usize = trace
        .snapshots
        .iter()
        .map(|kept| {
            kept.x.len()
                + kept
                    .search
                    .as_ref()
                    .map_or(0, |search| search.direction.len())
        })
        .sum();
    assert!(8 * numbers <= 32 << 20 && trace.snapshots.len() > 400);
    assert_eq!(
        (trace.iterations.len(), trace.snapshots[0].iteration),
        (2002, 0)
    );
    let last = trace.snapshots.last().unwrap();
    assert_eq!((last.iteration, &last.x), (2001, &run.x));
}

#[test]
fn algorithm_4_2_never_calls_the_jacobian() {
    let reference = builtin("tridiagonal");
    let f = move |x: &[f64], out: &mut [f64]| out.copy_from_slice(&reference.evaluate(x));
    let problem =
        Problem::with_dense_jacobian(8, f, |_, _| panic!("the Jacobian was called")).unwrap();
    let runs =
        MERITS.map(|merit| solve(&problem, &options(Method::Descent, merit, |_| {})).unwrap());
    assert_eq!(
        runs.map(|run| (run.iterations, run.jacobian_evaluations)),
        [(35, 0), (10, 0)]
    );
}
