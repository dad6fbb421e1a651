//! Going down a model's own objective.

use ncp_explorer::{Merit, Method, Problem, Stop, Verdict, solve, solve_many};

use super::run_shelved;
use crate::common::{assert_near, builtin, options, test, text};

#[test]
fn the_merit_is_the_objective_or_its_negative() {
    let lbfgs = options(Method::Lbfgs, Merit::Objective, |_| {});
    let valley = solve(&builtin("rosenbrock"), &lbfgs).unwrap();
    assert_near(&valley.merit_history[..1], &[24.2], 1e-12);
    assert_near(&valley.x, &[1.0, 1.0], 1e-4);
    let hill = text("maximize 7 - (x - 2)^2 - 3(y - 1)^4\n0 <= x <= 9");
    let run = run_shelved(&hill, "bfgs", Merit::Objective, |_| {});
    assert_near(
        &[run.merit_history[0], run.merit, run.objective.unwrap()],
        &[0.0, -7.0, 7.0],
        1e-9,
    );
    assert!(run.verdict.is_success(), "{}", run.reason);
    let bowl = text("minimize (x - 2)^2 + (y - 1)^2 - 5");
    assert!(
        solve_many(&bowl, &lbfgs, &[9.0, 9.0]).unwrap()[0]
            .verdict
            .is_success()
    );
}

#[test]
fn a_method_that_ends_outside_the_bounds_is_told_so() {
    let problem = text("minimize (x + 1)^2 + (y - 2)^2\nstart 3, 3");
    let lbfgs = solve(&problem, &options(Method::Lbfgs, Merit::Objective, |_| {})).unwrap();
    let typed = ["plain-newton", "steepest-descent", "bfgs"]
        .map(|id| run_shelved(&problem, id, Merit::Objective, |_| {}));
    for run in typed.iter().chain([&lbfgs]) {
        assert!(!run.verdict.is_success());
        assert!(
            run.reason
                .contains("outside the bounds: x = −1 is below its bound 0"),
            "{}",
            run.reason
        );
    }
    let projected = run_shelved(&problem, "projected-gradient", Merit::Objective, |_| {});
    assert_eq!(
        (projected.verdict, projected.x),
        (Verdict::Solved, vec![0.0, 2.0])
    );
}

#[test]
fn it_is_refused_where_it_would_mislead() {
    let refusal = |problem: &Problem, method, stop| {
        let options = options(method, Merit::Objective, |options| options.stop = stop);
        solve(problem, &options).unwrap_err().to_string()
    };
    let constrained = text("minimize x^2 + y^2\nsubject to x + y >= 1");
    assert!(refusal(&constrained, Method::Lbfgs, None).contains("has constraints"));
    assert!(refusal(&builtin("hs35"), Method::Lbfgs, None).contains("has no objective"));
    assert!(refusal(&builtin("beale"), Method::Descent, None).contains("no φ"));
    assert!(refusal(&builtin("beale"), Method::Lbfgs, Some(Stop::Merit)).contains("need not be 0"));
    let run = run_shelved(&builtin("beale"), "algorithm-4.2", Merit::Objective, |_| {});
    assert!(
        run.reason.contains("line 4: the objective has no φ"),
        "{}",
        run.reason
    );
}

#[test]
fn the_bowl_keeps_its_start_with_another_condition_number() {
    let problem = builtin("quadratic")
        .with_parameters(&[("kappa", 40.0)])
        .unwrap();
    let run = run_shelved(&problem, "bfgs", Merit::Objective, |_| {});
    assert_eq!(run.merit_history[0], 70.0);
}
