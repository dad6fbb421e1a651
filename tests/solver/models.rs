//! What a solution of a model's KKT conditions is said to be.

use ncp_explorer::{Merit, Method, Options, Problem, Verdict, solve};

use crate::common::{assert_near, options, test};

#[test]
fn an_optimum_is_claimed_only_where_it_is_proved() {
    let cases = [
        ("max Z = 3x + 5y\ns.t. x <= 4\n2y <= 12\n3x + 2y <= 18", 36.0, "is convex, so this is its maximum: Z = 36."),
        ("max x*y\ns.t. x + y <= 10", 0.0, "is small: objective = 0 here, and 25 at the feasible point x = 5, y = 5."),
        ("min x*y\ns.t. x + y = 10\nstart 5, 5, -5", 25.0, "is small: objective = 25 here, and 0 at"),
        // Unbounded: no other KKT point shows it, but any feasible one does.
        ("max x^2", 0.0, "not the maximum"),
        ("max x*y\ns.t. x + y <= 10\nstart 4, 4, 4", 25.0, "led to nothing better"),
        ("min exp(x) - 2x\ns.t. x^2 <= 9", 2.0 - 2.0 * 2f64.ln(), "led to nothing better"),
    ];
    for (text, objective, claim) in cases {
        let run = solve(&Problem::from_text(text).unwrap(), &Options::default()).unwrap();
        assert!(run.verdict == Verdict::Solved && run.reason.contains(claim), "{text}: {}", run.reason);
        assert_near(&[run.objective.unwrap()], &[objective], 1e-7);
    }
}

#[test]
fn the_optimum_of_a_convex_model_is_never_refuted() {
    let mut rng = fastrand::Rng::with_seed(9);
    for _ in 0..40 {
        let [a, b, c, d] = [(); 4].map(|()| 10f64.powf(3.0 * rng.f64() - 1.0));
        let text = format!("min {a}(x - {b})^2 + sqrt(1 + y^2)\ns.t. x^2 + y^2 <= {c}^2\nx = {d}y");
        let run = solve(&Problem::from_text(&text).unwrap(), &Options::default()).unwrap();
        assert!(run.reason.contains("led to nothing better"), "{text}: {}", run.reason);
    }
}

#[test]
fn a_small_residual_alone_does_not_make_an_optimum() {
    let cases = [
        ("max 0.001x", Method::Lbfgs),
        ("min x\ns.t. x + y <= 1\nx + y >= 1.001", Method::Lbfgs),
        ("max 0.003x\ns.t. x <= 1000", Method::Descent),
        ("max 1e-9x\ns.t. x <= 1e12", Method::Auto),
        ("min (x - 2)^2 + 10 step(x - 1)", Method::Auto),
        ("max log(x)", Method::Auto),
        ("max log(x) + log(y)\ns.t. x + y <= 1e12", Method::Auto),
    ];
    for (text, method) in cases {
        let run =
            solve(&Problem::from_text(text).unwrap(), &options(method, Merit::FischerBurmeister, |_| {})).unwrap();
        assert!(
            ["This is not the", "need not be near"].iter().any(|words| run.reason.contains(words)),
            "{text}: {}",
            run.reason
        );
    }
}
