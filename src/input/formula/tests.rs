mod round_trip;
mod spelling;

use fastrand::Rng;

use super::*;
use crate::problem::Parameter;
use crate::problem::expression::FUNCTIONS;
#[cfg(feature = "web")]
pub use round_trip::{FORMS, spelt_models};

const INFINITY: f64 = f64::INFINITY;

fn problem(text: &str) -> Problem {
    Problem::from_text(text).unwrap_or_else(|error| panic!("{text}: {error}"))
}

#[test]
fn expressions_mean_what_they_do_in_mathematics() {
    let cases = [
        ("-3^2", -9.0),
        ("2^3^2", 512.0),
        ("2**-1 + 1e-3", 0.501),
        ("2x1^2 - -x2", 11.0),
        ("8/2/2 - 1 - 1", 0.0),
        ("1/2x1", 1.0),
        ("(x1 + 1)(x2 - 1) x1", 12.0),
        ("x₁x₂ − 2·x₁² × x₂⁻¹ * 3\u{a0}+ ½", -1.5),
        ("𝑥₁ + x_2 + x_{1} + x[2] + x(1)", 12.0),
        ("ln(e) + log(exp(2)) + log10(100) + sqrt(9) + √4", 10.0),
        ("|x1 - |x2|| + abs(-2) + min(x1, x2, 1) + MAX(x1, x2)", 7.0),
        ("cos(pi) + sin(π/2) + tan(0) + pow(x1, 3)", 8.0),
    ];
    for (row, expected) in cases {
        let found = Problem::from_formulas(&[row, "0"])
            .unwrap_or_else(|error| panic!("{row}: {error}"))
            .evaluate(&[2.0, 3.0])[0];
        assert!((found - expected).abs() < 1e-12, "{row} is {found}");
    }
}

pub const PAIRS: &str = "# a market\nparam a = 3 in [0, 9]\ncost = 2q\n0 <= q <= 4 ⊥ cost - a\np free perp p = q + 1\nz = 5 _|_ z\nw <= 1 complements w >= 2p\nq - 1 >= 0 ⊥ pi >= -1\nstart q = 1, pi = 2";

#[test]
fn variables_take_their_bounds_and_signs() {
    let problem = &problem(PAIRS);
    assert_eq!(problem.names, ["q", "p", "z", "w", "pi"]);
    assert_eq!(
        problem.bounds(),
        (
            &[0.0, -INFINITY, 5.0, -INFINITY, -1.0][..],
            &[4.0, INFINITY, 5.0, 1.0, INFINITY][..]
        )
    );
    assert_eq!(
        problem.evaluate(&[1.0, 10.0, 5.0, 1.0, 0.0]),
        [-1.0, 8.0, 5.0, 19.0, 0.0]
    );
    assert_eq!(problem.default_start(), [1.0, 0.0, 5.0, 0.0, 2.0]);
    let [
        Parameter {
            name, range, span, ..
        },
    ] = problem.parameters()
    else {
        panic!("one parameter")
    };
    assert_eq!(
        (name.as_str(), *range, &PAIRS[span.clone()]),
        ("a", Some((0.0, 9.0)), "3")
    );

    let plain =
        self::problem("F2 = x1 +\n  x2\nF1(x) = 2*x1\n  - 1; x2 free\r\nx1 <= 7\nstart: (1; 2)");
    assert_eq!(
        (plain.evaluate(&plain.default_start()), plain.bounds()),
        (
            vec![1.0, 3.0],
            (&[0.0, -INFINITY][..], &[7.0, INFINITY][..])
        )
    );
}

pub const MODELS: [(&str, &str); 4] = [
    (
        "hs35",
        "minimize 9 − 8x₁ − 6x₂ − 4x₃ + 2x₁² + 2x₂² + x₃²\n + 2x₁x₂ + 2x₁x₃\nsubject to\n x₁ + x₂ + 2x₃ ≤ 3\n x₁, x₂, x₃ ≥ 0",
    ),
    (
        "hs34",
        "maximize x1\nsubject to\nx2 >= exp(x1)\nx3 - exp(x2) >= 0\nx1 <= 100\nx2 <= 100\nx3 <= 10",
    ),
    (
        "hs66",
        "min f(x) = 0.2x3 - 0.8x1 s.t. x2 >= e^x1; x3 >= e^x2\n0 <= x1 <= 100\n0 <= x2 <= 100,\n0 <= x3 <= 10",
    ),
    (
        "hs76",
        "Minimise\n x1^2 + 0.5x2^2 + x3^2 + 0.5x4^2 - x1 x3 + x3 x4 - x1 - 3x2 + x3 - x4\nSubject to:\n\
         first: x1 + 2x2 + x3 + x4 <= 5\n3x1 + x2 + 2x3 - x4 <= 4\nx2 + 4x3 >= 1.5",
    ),
];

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

#[test]
fn a_generalised_problem_gets_slacks() {
    for text in [
        "x + y >= 0 ⊥ x - 1 >= 0\n0 <= 2y ⊥ y + 3 >= 0",
        "G1 = x1 + x2\nF1 = x1 - 1\nG2 = 2x2\nF2 = x2 + 3",
    ] {
        let general = problem(text);
        assert_eq!(general.lower, [-INFINITY, -INFINITY, 0.0, 0.0]);
        assert_eq!(
            general.evaluate(&[1.0, 2.0, 10.0, 20.0]),
            [-7.0, -16.0, 0.0, 5.0]
        );
    }
}

#[test]
fn an_error_marks_its_place_and_says_what_was_probably_meant() {
    let cases = [
        ("F1 = sqt(x1)", "sqt", "Did you mean sqrt?"),
        ("F1 = x1x2\nF2 = 1", "x1x2", "Did you mean x1*x2?"),
        ("price >= 0 ⊥ pirce - 1", "pirce", "Did you mean price?"),
        ("F1 = x1 + x2", "x2", "no row F2"),
        ("F1 = x0", "x0", "counted from 1"),
        ("F1 = 1\nF3 = 1", "F3", "F2 is missing"),
        (
            "F1 = 1\nF1 = 2",
            "F1",
            "Line 2, column 1: F1 is given twice",
        ),
        ("F1 = (x1 + 2\nF2 = 1", "(", "never closed"),
        ("F1 = x1 + 2)", ")", "closes nothing"),
        ("F1 = 0,5*x1", ",", "decimal mark is a point"),
        ("F1 = x1 2", "2", "operator is missing"),
        ("F1 = 2*x1 -\nF2 = 1", "-", "must follow"),
        ("F1 = sin x1", "sin", "needs brackets"),
        ("F1 = x1/(2 - 2)", "x1/(2 - 2)", "divides by zero"),
        ("F1 = x1 + log(-1)", "log(-1)", "no finite value"),
        ("F1 = 5% * x1", "%", "Percentages"),
        ("x > 0 ⊥ x", ">", "Did you mean >=?"),
        ("4 <= x <= 1 ⊥ x", "4 <= x <= 1", "below its lower bound"),
        ("0 <= x <= 1 ⊥ x >= 2", "x >= 2", "With two bounds"),
        ("x >= 0 ⊥ 1\nx >= 0 ⊥ 2", "x >= 0", "paired twice"),
        ("a = b\nb = 1\nF1 = a", "b", "before it is defined"),
        ("F1 = x1\nstart 1, 2", "1, 2", "needs 1 number"),
        ("minimize x + y - xy", "xy", "Did you mean x*y?"),
        ("minimize (x - e)^2", "e", "Euler"),
        ("minimize lgo(x)", "lgo", "Did you mean log?"),
        ("max x\ns.t. x <= 4 hours", "hours", "reads like a remark"),
        (
            "max x\ns.t. x <= 4  (labour)",
            "labour",
            "reads like a remark",
        ),
        (
            "max x + y\ns.t. x + y <= 4\nx, y >= 0 integer",
            "integer",
            "whole numbers",
        ),
        ("max x + y\nx, y integer", "integer", "whole numbers"),
        ("max x\nx ∈ {0, 1}", "{0, 1}", "whole numbers"),
        ("max x\nx in R^-", "in R^-", "A set is written"),
        ("max_{x + y <= 1} x", "x + y <= 1", "subject to"),
        ("max x\nx in (0, 1)", "in (0, 1)", "A finite end"),
        ("x in [4, 1] ⊥ x", "x in [4, 1]", "below its lower bound"),
        (
            "min x12 + x22\ns.t. x1 + x2 >= 1\nx >= 0",
            "x12",
            "Did you mean x1^2?",
        ),
        ("min x21 - x1", "x21", "Did you mean x1^2?"),
        ("min x2 + y2\ns.t. x + y >= 1", "x2", "Did you mean x^2?"),
        ("F1 = x12 - 1", "x12", "Did you mean x1^2?"),
        ("w1 = 2z1 - 5", "z1", "no condition yet"),
        ("d = 9 - p\nd = 2p", "d", "p free ⊥ d ="),
        ("P = 10 - q\nq >= 0 ⊥ 2 - P(q)", "P", "looks like a call"),
        ("min x^2\ns.t. g(x) <= 0", "g", "looks like a call"),
        ("minimize x\nx + y <= 1", "x + y <= 1", "subject to"),
        ("minimize x\nsubject to\nx + y", "x + y", "needs ≤"),
    ];
    for (text, place, message) in cases {
        let error = Problem::from_text(text).expect_err(text);
        assert!(
            error.span().is_some_and(|span| &text[span] == place)
                && error.to_string().contains(message),
            "{text}: {error} at {:?}",
            error.span()
        );
    }
}

fn random_expression(rng: &mut Rng, depth: usize) -> String {
    if depth == 0 {
        return if rng.u8(..4) == 0 {
            format!("{:.2}", 0.2 + rng.f64())
        } else {
            format!("x{}", rng.u8(1..=3))
        };
    }
    let [a, b] = [(); 2].map(|()| random_expression(rng, depth - 1));
    match rng.u8(..9) {
        // a − a and a / a sit exactly on the poles of what encloses them.
        1 | 3 if a == b => a,
        kind @ 0..5 => format!("({a} {} {b})", ['+', '-', '*', '/', '^'][usize::from(kind)]),
        5 => format!("{}({a}, {b})", if rng.bool() { "min" } else { "max" }),
        6 => format!("-{a}^2"),
        _ => format!("{}({a})", FUNCTIONS[rng.usize(..FUNCTIONS.len())].0),
    }
}

#[test]
fn derivatives_agree_with_finite_differences() {
    let (mut rng, mut checked) = (Rng::with_seed(7), 0);
    for _ in 0..3000 {
        let expression = random_expression(&mut rng, 3);
        let x: Vec<f64> = (0..3).map(|_| 0.1 + 0.8 * rng.f64()).collect();
        let Ok(rows) = Problem::from_formulas(&[&expression, "0", "0"]) else {
            continue;
        };
        let model = problem(&format!("x1, x2, x3 >= 0\nminimize {expression}"));
        let (jacobian, gradient) = (rows.function.jacobian(&x), model.evaluate(&x));
        let (mut product, mut work) = (vec![0.0; 3], Vec::new());
        rows.function.evaluate(&x, &mut [0.0; 3], &mut work);
        rows.function
            .add_transposed_product(&x, &[1.0, 0.0, 0.0], &mut product, &mut work);
        for j in 0..3 {
            let difference = |step: f64| {
                let mut moved = x.clone();
                moved[j] += step;
                (rows.evaluate(&moved)[0] - rows.evaluate(&x)[0]) / step
            };
            let (ahead, behind) = (difference(1e-6), difference(-1e-6));
            // Near a kink or a pole, differences say nothing.
            if (ahead - behind).abs() < 1e-3 && rows.evaluate(&x)[0].abs() < 1e3 && ahead != 0.0 {
                for found in [jacobian.get(0, j), product[j], gradient[j]] {
                    assert!(
                        (found - 0.5 * (ahead + behind)).abs() < 1e-5 * (1.0 + ahead.abs()),
                        "{expression} in x{}: {found}",
                        j + 1
                    );
                }
                checked += 1;
            }
        }
    }
    assert!(checked > 4000, "{checked}");
}

#[test]
fn a_flat_operand_hides_an_infinite_slope() {
    assert_eq!(
        problem("F1 = sqrt(max(0, x1)) + x1")
            .function
            .jacobian(&[-1.0])
            .get(0, 0),
        1.0
    );
    assert_eq!(
        problem("minimize sqrt(max(0, x)) + x").evaluate(&[-1.0]),
        [1.0]
    );
}

#[test]
fn long_input_is_read_without_recursion_and_deep_input_is_refused() {
    let terms: Vec<String> = (1..=50_000).map(|i| format!("x{i}^2")).collect();
    let model = problem(&format!("minimize {}", terms.join(" + ")));
    assert_eq!(
        (
            model.n(),
            model.function.affine().unwrap().matrix.nonzeros()
        ),
        (50_000, 50_000)
    );
    assert_eq!(
        problem(&format!("F1 = {}1", "x1*x1 + ".repeat(50_000))).evaluate(&[1.0]),
        [50_001.0]
    );
    let chain: String = (1..20_000)
        .map(|i| format!("d{i} = d{} * d{}\n", i - 1, i - 1))
        .collect();
    assert_eq!(
        problem(&format!(
            "d0 = x1\n{chain}F1 = {}d19999",
            "-".repeat(10_000)
        ))
        .evaluate(&[1.0]),
        [1.0]
    );

    let nested = |open: &str, close: &str, depth: usize| {
        Problem::from_text(&format!(
            "F1 = {}x1{}",
            open.repeat(depth),
            close.repeat(depth)
        ))
    };
    for (open, close) in [
        ("(", ")"),
        ("sin(", ")"),
        ("x1^", ""),
        ("√", ""),
        ("|", "|"),
    ] {
        assert!(nested(open, close, 200).is_ok());
        assert!(
            nested(open, close, 201)
                .unwrap_err()
                .to_string()
                .contains("at most 200")
        );
    }
    assert!(
        Problem::from_text(&" ".repeat((1 << 20) + 1))
            .unwrap_err()
            .to_string()
            .contains("1 MB")
    );
}

#[test]
fn data_alone_are_told_the_line_that_makes_them_an_lcp() {
    for (data, line) in [
        ("M = [1 2; 2 1]\nq = [-1; -1]", "x >= 0 perp M*x + q"),
        ("A = [1 2; 2 1]\nx = [1 2]", "z >= 0 perp A*z + x"),
    ] {
        let error = Problem::from_text(data).err().unwrap().to_string();
        assert!(error.ends_with(line), "{error}");
        assert_eq!(problem(&format!("{data}\n{line}")).n(), 2);
    }
}

#[test]
fn a_new_parameter_value_uses_the_same_tree() {
    let first = problem(PAIRS);
    let second = first.with_parameters(&[("a", 4.0)]).unwrap();
    let [one, other] = [&first, &second].map(|problem| &problem.origin.as_ref().unwrap().text);
    assert!(Arc::ptr_eq(one, other));
    assert_eq!(second.evaluate(&[0.0; 5])[0], -4.0);
}
