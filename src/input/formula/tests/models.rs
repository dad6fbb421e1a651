//! Models, and the systems that they become.

use fastrand::Rng;

use super::*;

#[test]
fn the_hs_models_give_the_catalogues_f() {
    let mut rng = Rng::with_seed(34);
    for (id, text) in MODELS {
        let (typed, builtin) = (problem(text), Problem::builtin(id, None).unwrap());
        assert_eq!(
            (typed.bounds(), typed.function.affine().is_some()),
            (builtin.bounds(), matches!(id, "hs35" | "hs76")),
            "{id}"
        );
        let x: Vec<f64> = (0..typed.n()).map(|_| 4.0 * rng.f64() - 2.0).collect();
        assert!(
            typed
                .evaluate(&x)
                .iter()
                .zip(builtin.evaluate(&x))
                .all(|(a, b)| (a - b).abs() < 1e-12),
            "{id}"
        );
    }
    let model = problem(MODELS[0].1);
    let shown = |row| {
        crate::problem::expression::print::formula(model.tape.as_ref().unwrap(), row, &|j| {
            model.label(j)
        })
    };
    assert_eq!(
        [shown(0), shown(3)],
        ["4x₁ + 2x₂ + 2x₃ + λ − 8", "3 − x₁ − x₂ − 2x₃"]
    );
    assert_eq!(problem(MODELS[3].1).names[4..], ["λ_first", "λ2", "λ3"]);
    assert!(problem(MODELS[1].1).origin.unwrap().notes[0].contains("nonnegative: x₁, x₂ and x₃"));
}

#[test]
fn a_model_has_free_multipliers_for_equations_and_keeps_its_domain() {
    let model =
        problem("maximize log(x10) + x2\nx10 free\nsubject to\nx10 + x2 = 4\nx2 >= -5\nstart 1, 2");
    assert_eq!(
        (&model.names[..], &model.lower[..]),
        (
            &["x2", "x10", "λ"].map(String::from)[..],
            &[-5.0, -INFINITY, -INFINITY][..]
        )
    );
    assert_eq!(model.evaluate(&model.default_start()), [-1.0, -0.5, 1.0]);
    assert!(model.evaluate(&[0.0, -1.0, 0.0])[1].is_nan());
}

#[test]
fn models_as_textbooks_print_them_have_the_right_optimum() {
    let cases: [(&str, &[f64]); 24] = [
        ("min_{x >= 2} (x - 1)^2", &[2.0]),
        ("max_{0 <= x <= 1, y in [2, 3]}\n x + y", &[1.0, 3.0]),
        ("min_{x ∈ ℝ^{2}} (x1 + 1)^2 + (x2 + 3)^2", &[-1.0, -3.0]),
        ("min_{x,y}\n(x - 1)^2 + y", &[1.0, 0.0]),
        ("min (x + 1)^2 + (y + 1)^2\nx in R^+\ny ∈ ℝ₊²", &[0.0, 0.0]),
        (
            "min x1 + x2 + x12\nx12 >= 0\ns.t. x_i >= 1",
            &[1.0, 1.0, 1.0],
        ),
        ("max x1 + x12\nx1, x12 >= 0\ns.t. x <= 3", &[3.0, 3.0]),
        ("min_a = 2\nmax x\ns.t. min_a x = 4", &[2.0]),
        ("max in - out\ns.t. in <= 3", &[3.0, 0.0]),
        ("min (co - 1)^2 + (co2 - 2)^2", &[1.0, 2.0]),
        ("max x\ns.t. cap: x in [0, 3]", &[3.0]),
        (
            "min_{x,y} (x - 9)^2 + (y + 2)^2\nx in [1, 4], y ∈ (-inf, 0]",
            &[4.0, -2.0],
        ),
        ("min_x (x1 + 1)^2 + (x2 + 2)^2\ns.t. x ∈ ℝ²", &[-1.0, -2.0]),
        (
            "min (x + 1)^2 + (y + 2)^2 + (z + 3)^2\nx ∈ R₊\ny in R, z unrestricted in sign",
            &[0.0, -2.0, -3.0],
        ),
        (
            "min_price = 3\nmax_load in [0, 2]\nmax max_load - min_price",
            &[2.0],
        ),
        ("min x1 + (x12 - 2)^2\nx12 >= 0", &[0.0, 2.0]),
        (
            "max 3x1 + 2x2\ns.t. x1 + x2 ≤ 4 (1)\nx1 ≤ 3 (2)\nx >= 0\nend",
            &[3.0, 1.0],
        ),
        (
            "max 3x1 + 2x2\ns.t.\n(1) x1 + x2 ≤ 4\n(2) x1 ≤ 3",
            &[3.0, 1.0],
        ),
        (
            "max 3x + 2y\nsubject to the constraints\n1. x + y <= 4\n2. x <= 3\nx ≥ 0, y ≥ 0.",
            &[3.0, 1.0],
        ),
        (
            "max 3 chairs + 2 beds\ns.t. chairs + beds <= 4 and chairs <= 3",
            &[3.0, 1.0],
        ),
        ("min x1 + x2\ns.t. x1 + x2 <= 3\nx_i >= 1", &[1.0, 1.0]),
        ("maximize profit = 2x\ns.t. x <= 9\nprofit <= 10", &[5.0]),
        ("min (x + 1)^2 + y^2\ns.t. x <= 0\ny = -2", &[-1.0, -2.0]),
        (
            "param a = 2, b = -3\nmin (x - a)^2 + (y - b)^2 + sqrt (4)\nx free, y free",
            &[2.0, -3.0],
        ),
    ];
    for (text, optimum) in cases {
        let run = crate::solve(&problem(text), &crate::Options::default()).unwrap();
        assert!(
            run.verdict.is_success()
                && run.x.iter().zip(optimum).all(|(a, b)| (a - b).abs() < 1e-8),
            "{text}: {:?}",
            run.x
        );
        assert!(
            run.reason.contains("The model is convex"),
            "{text}: {}",
            run.reason
        );
    }
}
