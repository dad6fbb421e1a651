//! The further merit functions, and a φ of one's own.

use ncp_explorer::{Kind, Merit, Method, OwnPhi, Problem, Run, Verdict, solve, solve_many};

use crate::common::{METHODS, assert_near, builtin, options, residual, test, text, uniform};

fn with_phi(problem: &Problem, method: Method, phi: &str, start: &[f64]) -> Run {
    let settings = options(method, Merit::Own, |options| {
        (options.phi, options.start) =
            (Some(OwnPhi::from_text(phi).unwrap()), Some(start.to_vec()));
        options.max_iterations = Some(300);
    });
    solve(problem, &settings).unwrap()
}

#[test]
fn typed_as_the_paper_writes_it_m_falls_into_its_trap() {
    let m = "φ(a, b) = ab + (max(0, a − αb)² − a² + max(0, b − αa)² − b²)/(2α)";
    let run = with_phi(&builtin("hs35"), Method::Lbfgs, m, &[10.0; 4]);
    assert_eq!(
        (run.verdict, run.assessment.kind),
        (Verdict::Stationary, Kind::Dip)
    );
    assert_near(&run.x[..3], &[3.0 / 7.0, 3.0 / 7.0, 6.0 / 7.0], 1e-4);
}

#[test]
fn rounding_in_a_typed_phi_does_not_pass_for_a_way_to_infinity() {
    let m = "a*b + 1/(2*alpha)*(max(0,a-alpha*b)^2 - a^2 + max(0,b-alpha*a)^2 - b^2)";
    for (alpha, shift) in [1.5, 2.0, 3.0, 4.0, 8.0]
        .into_iter()
        .flat_map(|alpha| [(alpha, 0), (alpha, 9)])
    {
        let run = with_phi(
            &builtin("hs35"),
            Method::Lbfgs,
            &format!("alpha = {alpha}\n{m} - {shift}"),
            &[10.0; 4],
        );
        assert_ne!(
            run.assessment.kind,
            Kind::Runaway,
            "α = {alpha}, less {shift}"
        );
        assert!((alpha, shift) != (2.0, 0) || run.assessment.kind == Kind::Dip);
    }
    let fading = with_phi(
        &text("F1 = 1/x1"),
        Method::Lbfgs,
        "(sqrt(a^2 + b^2) - a - b)^2",
        &[3.0],
    );
    assert_eq!(fading.assessment.kind, Kind::Runaway);
}

#[test]
fn every_built_in_merit_function_solves_a_problem_with_all_kinds_of_bounds() {
    let problem =
        text("0 <= u <= 1 ⊥ 3u - v - 9\nv free ⊥ u + 2v - 5\nw <= 4 ⊥ w - 1\ny >= 1 ⊥ y + u");
    for merit in [Merit::NaturalResidual, Merit::PenalizedFischerBurmeister] {
        let run = solve(&problem, &options(Method::Lbfgs, merit, |_| {})).unwrap();
        assert!(run.verdict.is_success(), "{merit:?}");
        assert_near(&run.x, &[1.0, 2.0, 1.0, 1.0], 1e-4);
    }
}

#[test]
fn no_phi_yields_a_false_tick() {
    let wrong = [
        "(ab)^2",
        "0",
        "a^2",
        "b^2",
        "-a^2",
        "sqrt(a^2 + b^2) - a - b",
        "ln(a)",
        "1/(a - b)",
        "exp(-a^2 - b^2)",
        "1e-30*min(a, b)^2",
    ];
    let mut rng = fastrand::Rng::with_seed(5);
    for (phi, id) in wrong
        .into_iter()
        .flat_map(|phi| ["hs35", "kojshin", "unsolvable"].map(|id| (phi, id)))
    {
        let problem = builtin(id);
        for method in METHODS {
            let start = uniform(&mut rng, problem.n(), -2.0, 5.0);
            let run = with_phi(&problem, method, phi, &start);
            assert!(
                !run.verdict.is_success() || residual(&problem, &run.x) < 0.5,
                "{phi} on {id} by {method:?}"
            );
            // The automatic method only reports the merit, so a bad one must not hinder it.
            assert!(
                method != Method::Auto || id == "unsolvable" || run.verdict == Verdict::Solved,
                "{phi} on {id}"
            );
        }
    }
}

#[test]
fn many_starts_give_what_one_does() {
    let (problem, phi) = (
        builtin("hs35"),
        "param t = 1\nr = sqrt((a - b)^2 + t*ab)\n(r - a - b)^2",
    );
    let starts = uniform(&mut fastrand::Rng::with_seed(6), 24, 0.0, 9.0);
    let settings = options(Method::Lbfgs, Merit::Own, |options| {
        options.phi = OwnPhi::from_text(phi).ok()
    });
    for (summary, start) in solve_many(&problem, &settings, &starts)
        .unwrap()
        .iter()
        .zip(starts.chunks(4))
    {
        let run = with_phi(&problem, Method::Lbfgs, phi, start);
        assert_eq!(
            (summary.verdict, summary.iterations),
            (run.verdict, run.iterations)
        );
    }
}

#[test]
fn a_bad_phi_is_refused_with_its_cause() {
    let cases = [
        ("", "no formula"),
        ("min(x, F)^2", "a = xᵢ"),
        ("t*a*b", "param t"),
        ("a = 2\nb^2", "another name"),
        ("sqt(a)", "sqrt"),
        ("a +", "Line 1"),
        ("(a-alpha*b)_+^2", "max(0, …)"),
        ("(a - b)_{+}^2", "max(0, …)"),
        ("a₊b₊", "max(0, …)"),
    ];
    for (phi, words) in cases {
        let error = OwnPhi::from_text(phi).unwrap_err();
        assert!(
            error.field() == "merit" && error.to_string().contains(words),
            "{phi}: {error}"
        );
    }
    assert!(
        solve(
            &builtin("hs35"),
            &options(Method::Lbfgs, Merit::Own, |_| {})
        )
        .is_err()
    );
}
