//! Time limits and listeners. No test here measures time.

use std::sync::{Arc, Mutex};

use fastrand::Rng;
use ncp_explorer::{Kind, Merit, Method, OnProgress, Options, Problem, Verdict, solve};

use crate::common::{builtin, options, residual, test, uniform};

const EVERY_METHOD: [Method; 6] = [
    Method::Auto,
    Method::Newton,
    Method::Lemke,
    Method::Interior,
    Method::Lbfgs,
    Method::Descent,
];

type Heard = Arc<Mutex<Vec<(usize, f64)>>>;

/// Options whose listener notes what it hears, and stops the run at its call number `last`.
fn listening(method: Method, last: usize) -> (Options, Heard) {
    let heard = Heard::default();
    let notes = Arc::clone(&heard);
    let listener = OnProgress::new(move |progress| {
        let mut notes = notes.lock().unwrap();
        notes.push((progress.iteration, progress.residual));
        notes.len() < last
    });
    (
        options(method, Merit::FischerBurmeister, |options| {
            options.on_progress = Some(listener)
        }),
        heard,
    )
}

fn indefinite(n: usize) -> Problem {
    let mut rng = Rng::with_seed(4);
    let rows: Vec<Vec<f64>> = (0..n).map(|_| uniform(&mut rng, n, -1.0, 1.0)).collect();
    Problem::linear(&rows, &uniform(&mut rng, n, -1.0, 1.0)).unwrap()
}

#[test]
fn a_listener_hears_every_iterate_and_changes_nothing() {
    let problem = Problem::builtin("tridiagonal", Some(8)).unwrap();
    for method in EVERY_METHOD {
        let (settings, heard) = listening(method, usize::MAX);
        let (run, plain) = (
            solve(&problem, &settings).unwrap(),
            crate::common::run(&problem, method),
        );
        assert_eq!(
            (&run.x, run.verdict),
            (&plain.x, plain.verdict),
            "{method:?}"
        );
        let iterations: Vec<usize> = heard
            .lock()
            .unwrap()
            .iter()
            .map(|progress| progress.0)
            .collect();
        assert_eq!(
            iterations,
            (0..=run.iterations).collect::<Vec<_>>(),
            "{method:?}"
        );
    }
}

#[test]
fn a_listener_stops_every_method_and_is_not_called_again() {
    let problem = indefinite(30);
    for method in EVERY_METHOD {
        let (settings, heard) = listening(method, 1);
        let run = solve(&problem, &settings).unwrap();
        assert_eq!(
            (run.verdict, run.assessment.kind, run.iterations),
            (Verdict::Unfinished, Kind::Stall, 0)
        );
        assert!(run.reason.contains("cancelled"), "{}", run.reason);
        assert_eq!(heard.lock().unwrap().len(), 1, "{method:?}");
    }
}

#[test]
fn a_run_that_is_stopped_ends_at_its_best_point() {
    let problem = indefinite(30);
    let (settings, heard) = listening(Method::Lemke, 12);
    let run = solve(&problem, &settings).unwrap();
    let last = *heard.lock().unwrap().last().unwrap();
    assert_eq!((run.iterations, last.0), (11, 11));
    assert!(residual(&problem, &run.x) < last.1);
}

#[test]
fn the_listener_is_heard_during_the_search_for_a_certificate() {
    // The start and five pivots make six calls, so the later ones come from the search.
    let (mut settings, heard) = listening(Method::Lemke, 9);
    settings.max_iterations = Some(5);
    let run = solve(&indefinite(300), &settings).unwrap();
    assert_eq!(
        (run.verdict, run.iterations, heard.lock().unwrap().len()),
        (Verdict::Unfinished, 5, 9)
    );
}

#[cfg(feature = "web")]
#[test]
fn no_time_leaves_every_call_unfinished_and_spoils_no_later_one() {
    use crate::common::text;
    use ncp_explorer::{solve_many, sweep};

    let model = text("c = 1\nminimize -c*x^2 + x\n-1 <= x <= 3\nstart x = 0");
    let hurried = |method| {
        options(method, Merit::FischerBurmeister, |options| {
            options.time_limit = Some(0.0)
        })
    };
    for method in EVERY_METHOD {
        let run = solve(&builtin("hs35"), &hurried(method)).unwrap();
        assert_eq!(
            (run.verdict, run.iterations),
            (Verdict::Unfinished, 0),
            "{method:?}"
        );
        assert!(run.reason.contains("time limit"), "{}", run.reason);
        let many = solve_many(&builtin("hs35"), &hurried(method), &[1.0; 12]).unwrap();
        assert!(many.len() == 3 && many.iter().all(|run| run.verdict == Verdict::Unfinished));
    }
    let runs = sweep(&model, "c", &[1.0, 2.0], &hurried(Method::Auto)).unwrap();
    assert!(runs.len() == 2 && runs.iter().all(|run| run.verdict == Verdict::Unfinished));
    for last in 1..6 {
        solve(&model, &listening(Method::Auto, last).0).unwrap();
    }
    assert_eq!(solve(&model, &Options::default()).unwrap().x, [3.0]);
}

#[test]
fn a_time_limit_must_be_a_time() {
    for limit in [-1.0, f64::NAN] {
        let settings = options(Method::Auto, Merit::FischerBurmeister, |options| {
            options.time_limit = Some(limit)
        });
        assert_eq!(
            solve(&builtin("hs35"), &settings).unwrap_err().field(),
            "timeLimit"
        );
    }
}

#[test]
fn a_sweep_that_is_stopped_reads_its_text_no_more() {
    // The text cannot be read with the last value.
    let problem = crate::common::text("param n = 2\nx[i] ⊥ x[i] - i for i in 1..n");
    let (settings, _) = listening(Method::Auto, 1);
    let runs = ncp_explorer::sweep(&problem, "n", &[3.0, 4.0, 0.5], &settings).unwrap();
    assert!(runs.len() == 3 && runs.iter().all(|run| run.verdict == Verdict::Unfinished));
    assert!(runs[2].reason.contains("not reached") && runs[2].residual.is_infinite());
}
