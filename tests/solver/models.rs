//! Optimisation models: the optimum is returned, and claimed only as far as it is proved.

use ncp_explorer::Optimality::{Global, Local, Refuted, Unknown};
use ncp_explorer::{Kind, Merit, Method, Verdict, solve};

use crate::common::{auto, has_digits, options, run, test, text};

#[test]
fn the_optimum_is_returned_with_what_is_proved_of_it() {
    let cases = [
        (
            "max Z = 3x + 5y\ns.t. x <= 4\n2y <= 12\n3x + 2y <= 18",
            36.0,
            Global,
        ),
        (
            "min exp(x) - 2x\ns.t. x^2 <= 9",
            2.0 - 2.0 * 2f64.ln(),
            Global,
        ),
        (
            "max log(x) + log(y)\ns.t. x + y <= 1e12",
            2.0 * 5e11f64.ln(),
            Global,
        ),
        (
            "min x*log(x) + y*log(y)\ns.t. x + y = 1",
            -2f64.ln(),
            Global,
        ),
        ("max x + 1e-9*y\ns.t. x <= 1\ny <= 1e12", 1001.0, Global),
        ("min x\ns.t. 1e-9*x >= 5e-9", 5.0, Global),
        ("max x*y\ns.t. x + y <= 10", 25.0, Global),
        ("max a*b\ns.t. a + b <= 4\nstart 1.9, 1.9", 4.0, Global),
        ("max a^2\ns.t. a <= 100\nstart 99", 1e4, Global),
        (
            "max a^2*b^2\ns.t. a + b <= 100\na >= 1\nb >= 1",
            50f64.powi(4),
            Global,
        ),
        ("max x*y*z\ns.t. 2x*y + 2y*z + 2x*z <= 24", 8.0, Local),
        ("min x + y\ns.t. x^2 + y^2 = 2", 2f64.sqrt(), Global),
        ("min 1e9*x^2 - 1e-6*y^2\n0 <= y <= 1e6", -1e6, Global),
        // From its maximum, and from a worse local minimum.
        ("min x*y + 1\ns.t. x + y = 10\nstart 5, 5, -5", 1.0, Global),
        ("min -x^2\n-1 <= x <= 2\nstart -1", -4.0, Global),
    ];
    for (source, objective, optimality) in cases {
        let run = auto(source);
        assert_eq!(
            (run.verdict, run.assessment.optimality),
            (Verdict::Solved, Some(optimality)),
            "{source}"
        );
        assert!(
            has_digits(&[run.objective.unwrap()], &[objective]),
            "{source}: {}",
            run.reason
        );
    }
}

#[test]
fn an_optimum_with_no_second_order_proof_is_unknown() {
    let run = auto("min (sin(x) - sin(y))^2 + 1\nstart 1, 2");
    assert_eq!(
        (run.verdict, run.objective, run.assessment.optimality),
        (Verdict::Solved, Some(1.0), Some(Unknown))
    );
}

#[test]
fn a_slope_that_rounding_hides_makes_no_optimum() {
    assert!(has_digits(&auto("max tanh(x)\ns.t. x <= 30").x, &[30.0]));
    let faint = auto("max exp(-(x - 40)^2)");
    assert!(
        !faint.verdict.is_success() || has_digits(&faint.x, &[40.0]),
        "{}",
        faint.reason
    );
}

#[test]
fn a_start_at_an_optimum_is_not_left() {
    let cases: [(&str, &[f64]); 3] = [
        ("max x + y\ns.t. x + y <= 4\nstart 1, 3", &[1.0, 3.0]),
        ("min x + y\ns.t. x^2 + y^2 = 4\nstart 0, 2", &[0.0, 2.0]),
        ("min (x^2 - 1)^2\nx free\nstart -1", &[-1.0]),
    ];
    for (source, start) in cases {
        let run = auto(source);
        assert!(
            run.verdict == Verdict::Solved && has_digits(&run.x, start),
            "{source}: {:?}",
            run.x
        );
    }
}

#[test]
fn convex_models_are_proved_so() {
    let mut rng = fastrand::Rng::with_seed(9);
    for _ in 0..40 {
        let [a, b, c, d] = [(); 4].map(|()| 10f64.powf(3.0 * rng.f64() - 1.0));
        let source =
            format!("min {a}(x - {b})^2 + sqrt(1 + y^2)\ns.t. x^2 + y^2 <= {c}^2\nx = {d}y");
        assert_eq!(
            auto(&source).assessment.optimality,
            Some(Global),
            "{source}"
        );
    }
}

#[test]
fn models_that_are_nearly_convex_are_not_called_so() {
    let cases = [
        "min x^2 + y^2 - 2.000001x*y\nx <= 1\ny <= 1",
        "min x^3\n-1 <= x <= 1",
        "min x\ns.t. x^2 >= 1",
        "min x + y\ns.t. x^2 + y^2 = 2",
        "min sqrt(x + 1)",
        "min (x^2 - 1)^2",
        "min -1/(1 + x^2)\nx free",
        "max x^2\nx <= 1",
    ];
    for run in cases.map(auto) {
        assert!(
            run.verdict == Verdict::Solved && !run.reason.contains("is convex"),
            "{}",
            run.reason
        );
    }
}

#[test]
fn the_other_methods_show_their_kkt_point_and_mark_it() {
    for method in [
        Method::Newton,
        Method::Lemke,
        Method::Lbfgs,
        Method::Descent,
    ] {
        let run = run(&text("max a*b\ns.t. a + b <= 4"), method);
        assert_eq!(
            (run.verdict, run.assessment.optimality),
            (Verdict::Solved, Some(Refuted)),
            "{method:?}"
        );
        assert!(run.objective == Some(0.0) && !run.assessment.is_answer());
        assert!(
            run.reason.contains("4 at the feasible point a = 2, b = 2"),
            "{}",
            run.reason
        );
    }
}

#[test]
fn the_automatic_method_never_succeeds_at_a_point_that_it_has_refuted() {
    for limit in 0..12 {
        let settings = options(Method::Auto, Merit::FischerBurmeister, |options| {
            options.max_iterations = Some(limit)
        });
        let run = solve(&text("max a*b\ns.t. a + b <= 4"), &settings).unwrap();
        assert!(
            !run.verdict.is_success() || has_digits(&run.x, &[2.0, 2.0]),
            "{:?} after {limit}",
            run.x
        );
    }
}

#[test]
fn a_model_with_no_kkt_optimum_is_told_why() {
    let (proved, seen) = (Verdict::Infeasible, Verdict::Unfinished);
    let cases = [
        ("max x + y\ns.t. x - y <= 1", proved, Kind::Unbounded),
        ("min (x - 1)^2 - 1e-8*y", proved, Kind::Unbounded),
        ("max x^2", seen, Kind::Unbounded),
        ("max log(x)", seen, Kind::Unbounded),
        ("min x^3\nx free", seen, Kind::Unbounded),
        (
            "min x\ns.t. x + y <= 1\nx + y >= 1.001",
            proved,
            Kind::Conflict,
        ),
        (
            "min exp(x)\ns.t. x + y <= 1\nx + y >= 2",
            proved,
            Kind::Conflict,
        ),
        (
            "min x\ns.t. x^2 + y^2 <= 1\nx + y >= 3",
            proved,
            Kind::Conflict,
        ),
        // Bounded below, but the bound is never reached.
        ("min 1/x\nstart 1", seen, Kind::Runaway),
        ("min exp(-x)", seen, Kind::Runaway),
        ("min (x - 2)^2 + 10 step(x - 1)", seen, Kind::Kink),
        ("min x\ns.t. x*y >= 1", seen, Kind::Runaway),
        ("min x\nx free\ns.t. x^2 <= 0", seen, Kind::Cusp),
        ("min x\ns.t. (x - 1)^3 >= 0", seen, Kind::Cusp),
        // Constraints that only touch.
        ("max y\ns.t. x^2 + y^2 <= 1\nx >= 1", seen, Kind::Cusp),
        ("max x\ns.t. x^2 + y^2 <= 2\nx + y >= 2", seen, Kind::Cusp),
    ];
    for (source, verdict, kind) in cases {
        let run = auto(source);
        assert_eq!(
            (run.verdict, run.assessment.kind),
            (verdict, kind),
            "{source}"
        );
    }
}

#[test]
fn an_optimum_with_no_multipliers_names_the_constraint_qualification() {
    let run = auto("max x\ns.t. y <= (1 - x)^3");
    assert!(
        run.assessment.kind == Kind::Cusp && run.reason.contains("constraint qualification"),
        "{}",
        run.reason
    );
    assert!(
        (run.x[0] - 1.0).abs() < 1e-4 && run.x[1] < 1e-12,
        "{:?}",
        run.x
    );
}

#[test]
fn a_small_residual_alone_does_not_make_an_optimum() {
    let cases = [
        ("max 0.001x", Method::Lbfgs),
        ("min x\ns.t. x + y <= 1\nx + y >= 1.001", Method::Lbfgs),
        ("max 0.003x\ns.t. x <= 1000", Method::Descent),
    ];
    for (source, method) in cases {
        let run = run(&text(source), method);
        assert!(
            run.residual < 0.02 && !run.verdict.is_success(),
            "{source}: {}",
            run.reason
        );
    }
}

#[test]
fn the_phases_list_the_work_that_takes_no_iteration() {
    let run = auto("min a^4 - 3a^2 + a*b + (b - 1)^2\na, b free\nstart -1, 2");
    let names: Vec<&str> = run.phases.iter().map(|phase| phase.name).collect();
    assert_eq!(names[..2], ["augmented Lagrangian", "best of other starts"]);
    assert_eq!(
        (run.phases[0].iterations, run.phases[1].iterations),
        (run.iterations, 0)
    );
}
