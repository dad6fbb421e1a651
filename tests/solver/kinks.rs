//! Models with abs, min and max, which are solved in their epigraph form and reported as written.

use ncp_explorer::Optimality::Global;
use ncp_explorer::{
    AllOptions, Kind, Merit, Method, Options, Verdict, solve, solve_all, solve_many,
};

use crate::common::{assert_near, auto, has_digits, options, run, test, text};

const COMPLEMENTS: &str = "maximize min(3a, b)\ns.t. a + 2b <= 14";

#[test]
fn each_method_that_leaves_the_merit_reaches_the_kink_and_its_multiplier() {
    for method in [
        Method::Auto,
        Method::Newton,
        Method::Lemke,
        Method::Interior,
    ] {
        let settings = options(method, Merit::FischerBurmeister, |options| {
            options.trace = true
        });
        let run = solve(&text(COMPLEMENTS), &settings).unwrap();
        assert_eq!(
            (run.verdict, run.assessment.optimality),
            (Verdict::Solved, Some(Global)),
            "{method:?}"
        );
        assert_near(&run.x, &[2.0, 6.0, 3.0 / 7.0], 1e-9);
        assert_near(&run.f, &[0.0; 3], 1e-9);
        let snapshots = run.trace.unwrap().snapshots;
        assert!(snapshots.iter().all(|snapshot| snapshot.x.len() == 3));
        assert_eq!(snapshots.last().unwrap().x, run.x);
    }
}

#[test]
fn a_method_that_follows_a_merit_stays_on_the_text() {
    let problem = text(COMPLEMENTS);
    for method in [Method::Lbfgs, Method::Descent] {
        let run = run(&problem, method);
        assert!(
            !run.verdict.is_success() && run.f == problem.evaluate(&run.x),
            "{}",
            run.reason
        );
    }
}

#[test]
fn an_inactive_constraint_keeps_its_own_slack() {
    let run = auto("minimize (a - 1)^2 + abs(b - 2)\ns.t. abs(a) + abs(b) <= 10");
    assert_near(&run.x, &[1.0, 2.0, 0.0], 1e-9);
    assert_near(&run.f, &[0.0, 0.0, 7.0], 1e-9);
}

#[test]
fn a_term_within_another_function_keeps_to_its_range() {
    let cases = [
        ("minimize 1/min(a, b)\ns.t. a + b <= 10", 0.2),
        ("maximize log(min(a, 2b))\ns.t. a + b <= 6", 4f64.ln()),
        ("minimize abs(a - 1)^1.5 + abs(a - 3)^1.5", 2.0),
        ("minimize max(0, 4 - a)^2 + a", 3.75),
        // Not convex, and the inner term must not pass 3.
        (
            "maximize max(max(a, b), 100) - (a - 1)^2 - (b - 1)^2\n0 <= a <= 3\n0 <= b <= 3",
            100.0,
        ),
    ];
    for (source, objective) in cases {
        let run = auto(source);
        let is_right =
            run.verdict == Verdict::Solved && has_digits(&[run.objective.unwrap()], &[objective]);
        assert!(is_right, "{source}: {}", run.reason);
    }
}

#[test]
fn a_convex_term_of_a_nonconvex_model_is_taken_out_too() {
    let run = auto("minimize (2 - a)^2 + 8abs(b - a^2)\na, b free");
    assert_eq!(run.verdict, Verdict::Solved);
    assert_near(&run.x, &[2.0, 4.0], 1e-9);
}

#[test]
fn any_other_kink_gives_the_best_point_and_no_claim() {
    for source in [
        "minimize if(a >= 2, a - 2, 2 - a)",
        "minimize sqrt((a - 2)^2 + (b - 1)^2)",
    ] {
        let run = auto(source);
        assert_eq!(
            (run.verdict, run.assessment.kind),
            (Verdict::Unfinished, Kind::Kink),
            "{source}"
        );
        assert_near(&run.x[..1], &[2.0], 1e-8);
    }
}

#[test]
fn the_best_point_is_followed_along_a_kink_to_its_end() {
    let cases: [(&str, &[f64]); 8] = [
        ("minimize 2a + 3b\ns.t. min(a, b) = 10", &[10.0, 10.0]),
        (
            "maximize 3a + 4b\na, b free\ns.t. abs(a) + abs(b) = 1",
            &[0.0, 1.0],
        ),
        ("minimize abs(max(3 - a, a) - 0.5)\n-2 <= a <= 5", &[1.5]),
        ("minimize abs(max(a, b) - 1)\ns.t. a + b >= 6", &[3.0, 3.0]),
        (
            "maximize min(a, 2b)*c\ns.t. a + 2b + 4c/3 <= 12",
            &[3.0, 1.5, 4.5],
        ),
        // Along a jump, on its open side.
        (
            "maximize a*b - 9step(a + 2b - 4)\na <= 3\nb <= 2",
            &[2.0, 1.0],
        ),
        // At the edge of a domain, which must not hold up b.
        ("maximize 2a - abs(b - 0.5) - (4 - a)^1.5", &[4.0, 0.5]),
        ("maximize a - abs(b) + sqrt(1 - a)^2/2", &[1.0, 0.0]),
    ];
    for (source, best) in cases {
        let run = auto(source);
        assert_eq!(run.assessment.kind, Kind::Kink, "{source}: {}", run.reason);
        assert_near(&run.x[..best.len()], best, 1e-7);
    }
}

#[test]
fn a_value_beside_a_jump_is_not_given_for_the_rounded_point() {
    for (source, words) in [
        (
            "maximize 10q - q^2 - if(q >= 5, 8, 0)",
            "= 25 just beside q = 5 (exactly there, it is 17)",
        ),
        (
            "minimize if(a > 0.3, a, 5)",
            "= 0.3 just beside a = 0.3 (exactly there, it is 5)",
        ),
        ("maximize 10q - q^2 - if(q > 5, 8, 0)", "= 25 at q = 5."),
        ("minimize if(3a >= 1, a, 5)", "just beside a = 0.3333 "),
        ("minimize if(3a >= 2, a, 5)", "at a = 0.6667."),
    ] {
        let reason = auto(source).reason;
        assert!(reason.contains(words), "{source}: {reason}");
    }
}

#[test]
fn a_conflict_is_not_lost_in_the_rounding_of_a_point_far_out() {
    let run = auto(
        "maximize 2(a - 3)^2 + 2.7abs(a - 3.2) - (b - 3a - 4)^2 - 0.1abs(b - 3a - 2)
        a, b free
        s.t. 0 <= b - 3a <= 2
        sign(b - 3a - 4) <= 2(b - 3a - 4)",
    );
    assert_eq!(run.assessment.kind, Kind::Conflict, "{}", run.reason);
}

#[test]
fn a_huge_coefficient_does_not_make_up_for_a_variable_that_is_0() {
    for (source, optimum) in [
        ("maximize min(a, 1e17b)\ns.t. a + b <= 9", 9.0),
        ("maximize min(1e-9a, 1e9b)\ns.t. a + b <= 9", 9e-9),
    ] {
        let run = auto(source);
        assert_eq!(run.verdict, Verdict::Solved, "{source}");
        assert_near(&[run.objective.unwrap() / optimum], &[1.0], 1e-9);
    }
}

#[test]
fn the_slope_that_a_kink_is_given_makes_no_kkt_point_of_a_nonconvex_model() {
    // At 0 the slope of abs is taken as 0, while the objective falls to the right.
    for source in ["minimize a^2 - abs(a)", "minimize a^2 - abs(a)\na free"] {
        let start = |options: &mut Options| options.start = Some(vec![0.0]);
        let from_kink = |method| {
            let settings = options(method, Merit::FischerBurmeister, start);
            solve(&text(source), &settings).unwrap()
        };
        let stuck = from_kink(Method::Newton);
        assert!(!stuck.verdict.is_success(), "{source}");
        assert_eq!(stuck.assessment.kind, Kind::Kink, "{source}");
        assert_near(&[from_kink(Method::Auto).x[0].abs()], &[0.5], 1e-9);
    }
}

#[test]
fn a_kink_across_which_the_slope_is_continuous_is_no_obstacle() {
    let run = auto("minimize max(0, a)^2*(2 + sin(a)) + a^2\na free");
    assert_eq!(run.verdict, Verdict::Solved);
    assert_near(&run.x, &[0.0], 1e-9);
}

#[test]
fn a_kkt_point_just_beyond_a_jump_of_a_constraint_is_not_reached_from_beside_it() {
    // The objective is least at a = 0.7, which is the first point that is not feasible.
    let source = "maximize -0.7*(a - 0.7)^2 - 2*(b - 1.9*a - 2)^2 + 2.3*(b - 1.9*a)
        a, b free
        s.t. a - 3.1 + if(a < 0.7, 1.4*(a + 0.3), -1.6*(a - 2.8)) <= 0";
    let settings = options(Method::Newton, Merit::FischerBurmeister, |options| {
        options.start = Some(vec![0.699_999_999_999_806_6, 3.904_999_999_999_620_6, 0.0]);
    });
    let run = solve(&text(source), &settings).unwrap();
    assert!(!run.verdict.is_success(), "{}", run.reason);
}

#[test]
fn a_certificate_has_a_weight_for_each_of_the_users_rows() {
    let run = auto("minimize a\ns.t. abs(a - 1) + abs(b - 1) <= 1\na + b >= 5");
    assert_eq!(
        (run.verdict, run.assessment.kind),
        (Verdict::Infeasible, Kind::Conflict)
    );
    let [0.0, 0.0, ball, sum] = run.certificate.unwrap()[..] else {
        panic!("only the two constraints have weights");
    };
    // The ball's slack is at most 3 − a − b.
    assert!(ball > 0.0 && has_digits(&[sum], &[ball]));
}

#[test]
fn lists_and_batches_see_the_solution_on_the_kink() {
    let problem = text("minimize max(a, 4 - a)");
    let all = solve_all(&problem, &AllOptions::default()).unwrap();
    assert!(all.complete && all.solutions.len() == 1);
    assert_eq!(
        (&all.solutions[0].x[..], all.solutions[0].optimality),
        (&[2.0][..], Some(Global))
    );
    let many = solve_many(&problem, &Default::default(), &[0.0, 2.0, 9.0]).unwrap();
    assert!(many.iter().all(|run| run.verdict == Verdict::Solved));
}

#[test]
fn kinks_that_cancel_leave_no_rounding() {
    // The quotient is 0 up to 50, but in floating point it is noise.
    let run = auto(
        "minimize (a - 7.3)^2 + 1e3*(abs(a - 50) + a - 50)/(1e-10 + abs(a - 50) + a - 50)\na <= 40",
    );
    assert!(
        run.verdict == Verdict::Solved && has_digits(&run.x, &[7.3]),
        "{}",
        run.reason
    );
    assert_near(&[run.objective.unwrap()], &[0.0], 1e-12);
}

#[test]
fn a_rounding_beyond_a_jump_makes_no_point_feasible() {
    // The constraint needs x > 1 and x ≤ 1.
    let source = "minimize 0.3x - 2abs(x)\n1 <= x <= 5\nsubject to x - 1 + 1.3step(1 - x) <= 0";
    let run = auto(source);
    assert!(!run.reason.contains("best feasible"), "{}", run.reason);
}
