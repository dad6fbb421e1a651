//! The methods on the shelf do what their sources say.

use ncp_explorer::{
    Merit, Method, Options, OwnMethod, Problem, Run, Stop, Verdict, catalog, solve,
};

use super::{run_shelved, with_method};
use crate::common::{MERITS, assert_near, builtin, options, test, text};

fn iterates(run: &Run) -> Vec<&[f64]> {
    let snapshots = &run.trace.as_ref().unwrap().snapshots;
    snapshots.iter().map(|snapshot| &snapshot.x[..]).collect()
}

/// To the last bit, with the twin's rule.
fn assert_twins(id: &str, method: Method, stop: Stop, cases: &[(Problem, Vec<f64>)]) {
    for ((problem, start), merit) in cases
        .iter()
        .flat_map(|case| MERITS.map(|merit| (case, merit)))
    {
        let rule = |options: &mut Options| {
            (options.stop, options.tolerance, options.max_iterations) =
                (Some(stop), Some(1e-5), Some(400));
            (options.start, options.trace) = (Some(start.clone()), true);
        };
        let (typed, twin) = (
            run_shelved(problem, id, merit, rule),
            solve(problem, &options(method, merit, rule)).unwrap(),
        );
        assert_eq!(iterates(&typed), iterates(&twin), "{start:?} {merit:?}");
        assert_eq!(typed.verdict, twin.verdict, "{start:?} {merit:?}");
    }
}

fn cases(ids: &[&str]) -> Vec<(Problem, Vec<f64>)> {
    let chosen = catalog().filter(|entry| ids.contains(&entry.id));
    let cases = chosen.flat_map(|entry| {
        let problem = builtin(entry.id);
        let mut starts: Vec<Vec<f64>> = entry.starts().iter().map(|start| start.to_vec()).collect();
        starts.push(vec![10.0; problem.n()]);
        starts
            .into_iter()
            .map(move |start| (problem.clone(), start))
    });
    cases.collect()
}

#[test]
fn algorithm_4_2_has_the_iterates_of_its_twin() {
    let cases = cases(&["tridiagonal", "diagonal", "hs35", "nash5", "billups"]);
    assert_twins("algorithm-4.2", Method::Descent, Stop::Merit, &cases);
}

#[test]
fn algorithm_6_1_has_the_iterates_of_its_twin() {
    let cases = cases(&[
        "hs34", "hs35", "hs66", "hs76", "kojshin", "nash5", "billups",
    ]);
    assert_twins("algorithm-6.1", Method::Lbfgs, Stop::Gradient, &cases);
}

#[test]
fn the_methods_reach_the_true_solution() {
    // By hand: only the first and the last entry are positive.
    let problem = Problem::linear(
        &[[2.0, -0.5, 0.5], [-0.5, 2.0, 0.0], [0.5, 0.0, 1.0]],
        &[-3.0, 2.0, -2.5],
    )
    .unwrap();
    // Algorithm 4.2 creeps toward a variable that belongs on its bound.
    for id in OwnMethod::shelf().filter(|&id| id != "algorithm-4.2") {
        let run = run_shelved(&problem, id, Merit::FischerBurmeister, |options| {
            options.start = Some(vec![1.2, 0.1, 1.9])
        });
        assert!(run.verdict.is_success(), "{id}: {}", run.reason);
        assert_near(&run.x, &[1.0, 0.0, 2.0], 1e-8);
    }
}

#[test]
fn the_methods_that_respect_any_bounds_do() {
    let problem = text("0 <= a <= 1 ⊥ 2a + b - 9\nb free ⊥ a + 2b + 1\nc <= 4 ⊥ c - 2");
    for id in [
        "projection",
        "extragradient",
        "projected-gauss-seidel",
        "newton-min",
        "projected-gradient",
    ] {
        let method = OwnMethod::from_shelf(id).unwrap();
        let method = method.with_parameters(&[("γ", 0.2)]).unwrap_or(method);
        let run = solve(
            &problem,
            &with_method(method, Merit::FischerBurmeister, |_| {}),
        )
        .unwrap();
        assert_near(&run.x, &[1.0, -1.0, 2.0], 1e-8);
    }
}

#[test]
fn each_has_the_property_that_it_is_known_for() {
    let down = |problem: &str, id| run_shelved(&builtin(problem), id, Merit::Objective, |_| {});
    assert_eq!(down("quadratic", "conjugate-gradients").iterations, 2);
    assert_eq!(down("quadratic", "plain-newton").iterations, 1);
    for id in [
        "bfgs",
        "damped-newton",
        "trust-region",
        "conjugate-gradients",
    ] {
        let run = down("rosenbrock", id);
        assert!(run.iterations < 60, "{id}: {}", run.iterations);
        assert_near(&run.x, &[1.0, 1.0], 1e-9);
    }
    // Its start lies beside the hill.
    let on_the_hill = down("himmelblau", "plain-newton");
    assert_near(&on_the_hill.x, &[-0.270845, -0.923039], 1e-6);
    assert!(on_the_hill.verdict == Verdict::Solved && !on_the_hill.assessment.is_answer());
    let turning = |id| run_shelved(&builtin("rotation"), id, Merit::FischerBurmeister, |_| {});
    assert!(turning("projection").residual > 0.1);
    assert_near(&turning("extragradient").x, &[1.0, 1.0], 1e-9);
}
