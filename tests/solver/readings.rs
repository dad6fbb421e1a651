//! Where the reading of a text decides its answer, the result offers the other one.

use std::f64::consts::PI;

use ncp_explorer::{ErrorKind, Method, Options, Problem, solve};

use crate::common::{auto, has_digits, test, text};

/// The text of the one other reading, whose note must be in the reason.
#[track_caller]
fn other_reading(source: &str) -> String {
    let run = auto(source);
    let [reading] = &run.readings[..] else {
        panic!("{source}: {:?}", run.readings)
    };
    assert!(run.reason.contains(&reading.note));
    reading.text.clone()
}

#[test]
fn a_default_bound_that_binds_can_be_lifted() {
    let disc = "minimize x + y\nsubject to\nx^2 + y^2 <= 2";
    assert!(has_digits(&auto(disc).x, &[0.0, 0.0]));
    let lifted = auto(&other_reading(disc));
    assert!(has_digits(&lifted.x, &[-1.0, -1.0]) && lifted.readings.is_empty());
    assert!(has_digits(
        &auto(&other_reading(
            "maximize x\nsubject to\nx + y <= -3\ny >= 1"
        ))
        .x,
        &[-4.0, 1.0]
    ));
}

#[test]
fn a_coefficient_with_no_value_can_become_a_parameter() {
    let budget = auto(&other_reading("maximize x*y\nsubject to\np*x + y <= 10"));
    assert!(has_digits(&budget.x, &[5.0, 5.0]));
}

#[test]
fn a_free_variable_after_the_sign_can_get_an_equation() {
    let source = "x free\nx + 1 ⊥ x";
    assert!(has_digits(&auto(source).x, &[0.0]));
    assert!(has_digits(&auto(&other_reading(source)).x, &[-1.0]));
}

#[test]
fn a_limit_on_a_size_can_become_two_bounds() {
    let source = "N >= 0 ⊥ N - 10\n|f| <= 0.5N ⊥ f - 8";
    assert!(has_digits(&auto(&other_reading(source)).x, &[10.0, 5.0]));
}

#[test]
fn a_player_who_would_gain_by_a_negative_choice_is_told() {
    let source = "max x^2 over x\ns.t. (x + 1)^2 <= 4\nmin (y - 1)^2 over y";
    assert!(has_digits(&auto(source).x, &[1.0, 1.0]));
    assert!(has_digits(&auto(&other_reading(source)).x, &[-3.0, 1.0]));
}

#[test]
fn nothing_is_offered_where_the_reading_decides_nothing() {
    let cases = [
        "minimize x + y\nx >= 0\ny >= 0\nsubject to\nx^2 + y^2 <= 2",
        "maximize x + y\nsubject to\nx^2 + y^2 <= 2",
        "maximize a*b\nsubject to\na + b <= 4",
        "maximize x*y",
        "minimize x\nsubject to\nx + y <= 1\nx + y >= 2",
        "F1 = x1 + 1",
    ];
    cases
        .into_iter()
        .for_each(|source| assert_eq!(auto(source).readings, [], "{source}"));
}

/// The objective at the optimum, where no question is left.
#[track_caller]
fn optimum(source: &str) -> f64 {
    let run = auto(source);
    assert!(run.verdict.is_success(), "{source}: {}", run.reason);
    assert_eq!(run.readings, [], "{source}");
    run.objective.unwrap()
}

#[track_caller]
fn assert_optimum(source: &str, expected: f64) {
    let found = optimum(source);
    assert!(
        (found - expected).abs() <= 1e-9 * (1.0 + expected.abs()),
        "{source}: {found}"
    );
}

#[test]
fn a_text_with_one_meaning_is_read_so_without_a_question() {
    let under = |constraints: &str| format!("maximize x + 2y\nsubject to\n{constraints}");
    let constraints = [
        "x >= y, 3 >= x",
        "x <= 3 \\quad y \\le 3",
        "x <= 3 & y <= 3",
        "x <= 3    (2.1)\ny <= 3    (2.2)",
        "x <= 1.5(2)\ny <= 0.075(40)",
        "x <= 3 (4a)\ny <= 3 (4b)",
        "(i) x <= 3\n(ii) y <= 3",
        "x <= 3 ... (A.1)\ny <= 3, (7)",
        "x + y <= 6\n-x + y\n<= 0",
        "x + y <= 6\n-x +\ny <= 0",
        "1 <= x, y <= 3",
        "0 \\le x \\le 3 \\quad 0 \\le y \\le 3",
        "x <= 3 (z1)\ny <= 3 (z2)",
        "x <= 3 — (1)\ny <= 3    —(2)",
        "x <= b\ny <= b\nwhere b = 3",
        "x <= b\ny <= 3\nb = 3",
        "g(x) = x - 3 <= 0\ny <= 1 + ...\n2",
        "x <= 3\ny <= 1 + \\\n2",
        "\\begin{cases} x \\le \\sqrt{9} \\\\ y \\le \\sqrt[3]{27} \\end{cases}",
    ];
    constraints
        .into_iter()
        .for_each(|lines| assert_optimum(&under(lines), 9.0));
    let cases = [
        (
            "a = 8; b = 3\nmaximize x + y\nsubject to x <= a, y <= b",
            11.0,
        ),
        (
            "Q = [1 0; 0 2]\nminimize 3x^T Q x\nsubject to \\mathbf{1}^\\top x = 1",
            2.0,
        ),
        ("maximize x1 + x2\nsubject to x_i <= i, i = 1, 2", 3.0),
        ("a = [3, 4]\nmin norm(x - a)^2\ns.t. a^Tx <= 1", 23.04),
        ("Tx = 2\nmax x^Tx\ns.t. x <= 3", 9.0),
        ("\\max \\log x+\\log y - \\ln 4\ns.t. x + y <= 4", 0.0),
        ("min sum(x.^2)\ns.t. x(1) + 2*x(2) = 5", 5.0),
        ("min ∣x - 2∣ + (x - 3)^2 + x^+1 - x", 0.75),
        ("min e^+x + e^-x + 2^--1\ns.t. x >= -1", 4.0),
        ("minimize |3|x| - 1| + (x - 3)^2", 5.75),
        ("minimize e²ˣ - 2exp(2)*x", -(2f64.exp())),
        ("\\beta = 3\nminimize (x - beta)^2 + β", 3.0),
        ("minimize x^2/4 + y^2/9 + 1/2z^2 - x - y - z", -3.75),
        ("maximize Q - q^2\nsubject to Q <= 2q", 1.0),
        ("maximize q\nsubject to q = q1 + q2, q1 <= 1, q2 <= 2", 3.0),
        (
            "maximize 3 desks + 2 chairs\nsubject to 1 desks <= 2, 2 chairs <= 4",
            10.0,
        ),
        (
            "over = 2; all = 1; norm = 3\nmaximize 2 over x - all\nsubject to x <= norm",
            11.0,
        ),
        (
            "diff[i] = (dot[i] - i)^2 for i in 1..2\nminimize sum(diff[i] for i in 1..2) + 1",
            1.0,
        ),
    ];
    cases
        .into_iter()
        .for_each(|(source, expected)| assert_optimum(source, expected));
}

#[test]
fn a_text_with_two_meanings_offers_the_other() {
    let cases = [
        ("maximize x\nsubject to x <= 5 (3.2)", 16.0, 5.0),
        ("maximize x\nsubject to x <= 0.25 (12)", 0.25, 3.0),
        ("maximize x + y\nsubject to x <= 4 y <= 6", 7.5, 10.0),
        (
            "maximize x + y\nsubject to\n0 <= x\n- y\n<= 4\nx <= 9, y <= 1",
            6.0,
            10.0,
        ),
        ("maximize x^1/2 * y^1/2\nsubject to x + y <= 12", 9.0, 6.0),
        (
            "maximize x^2/3 * y^1/3\nsubject to x <= 8, y <= 27",
            192.0,
            12.0,
        ),
        (
            "maximize e^-2x\nsubject to 1 <= x <= 3",
            3.0 * (-2f64).exp(),
            (-2f64).exp(),
        ),
        ("maximize 8x/2y\nsubject to x <= 1, 1 <= y <= 2", 8.0, 4.0),
        ("maximize √4x\nsubject to x <= 9", 18.0, 6.0),
        ("minimize (x - 3)^2\nsubject to X <= 1", 0.0, 4.0),
        ("minimize (profit - 3)^2\nsubject to porfit <= 1", 0.0, 4.0),
        ("minimize (x - 3)^2\nsubject to x <= 1 kg", 0.0, 4.0),
        ("minimize (x - 3)^2\nsubject to x <= 1m²", 0.0, 4.0),
        ("a = [1, 3]\nminimize (x - a)'*(x - a)", 2.0, 0.0),
        ("minimize x^3 + y^3\nsubject to x^2 + y^2 <= 4", 0.0, -8.0),
        (
            "maximize x1 + x2\nsubject to x1 + x2 <= 9\nxi <= 2 for i in 1..2",
            9.0,
            4.0,
        ),
        ("maximize 3e1 + e2\nsubject to e1 + e2 <= 4", 34.0, 12.0),
        (
            "c = [3, 2]; u = [1, 2]\nmaximize sum(c.*x)\nsubject to x <= u",
            5.0,
            7.0,
        ),
        (
            "maximize 3x + 2y\nsubject to x + y <= 4  -x + y <= 2",
            6.0,
            12.0,
        ),
        (
            "minimize (πr - 1)^2 + r\nr >= 1",
            1.0,
            (PI - 1.0).powi(2) + 1.0,
        ),
        ("a = 0.5\nmaximize y^1-a\nsubject to y <= 9", 8.5, 3.0),
        ("maximize x -\n- y\nsubject to x <= 4, y <= 1", 5.0, 4.0),
        ("maximize 2\\frac{1}{2}x\nsubject to x <= 2", 2.0, 5.0),
        (
            "maximize x + y\nsubject to y <= 1\nx + y <= 6   x, y >= 0\nx <= 9",
            10.0,
            6.0,
        ),
        ("maximize x\nsubject to x <= 6   - (2)", 4.0, 6.0),
        ("maximize x\nsubject to x <= 6 -- (2.1)", 8.1, 6.0),
        ("maximize x\nsubject to x<=6(2.1)", 12.6, 6.0),
        ("maximize x + y\nsubject to\nx<=6(1)\ny<=3(2)", 12.0, 9.0),
        ("minimize 5q + 1000/2q\nq >= 1", 505.0, 100.0),
        ("\\max_{q_1} q_1(12 - q_1 - q_2)", 36.0, 30.25),
        ("min (x1 - 1)^2 + (x2 - 1)^2\ns.t. xl + x2 <= 1", 0.0, 0.5),
        (
            "c = [1, 1]\nmin (x1 - 1)^2 + (x2 - 1)^2\ns.t. cx <= 1",
            0.0,
            0.5,
        ),
        ("a = [3, 4]\nmin norm(x - a)^2\ns.t. aTx <= 1", 0.0, 23.04),
        ("a = 3\nmax (x + 1)^+a\ns.t. x <= 1", 8.0, 6.0),
        ("max (x + 1)^+-1\ns.t. 1 <= x <= 3", 0.5, 3.0),
        ("maximize x^3/2\nsubject to x <= 4", 32.0, 8.0),
        ("minimize (x - 3)^2\nsubject to 0.5 m <= x <= 1 m", 0.0, 4.0),
        ("maximize x\nsubject to x <= 6     (0.5)", 3.0, 6.0),
        ("maximize x^2\nsubject to x^2 + x <= 2", 1.0, 4.0),
    ];
    for (source, as_read, other) in cases {
        let run = auto(source);
        assert!(
            (run.objective.unwrap() - as_read).abs() < 1e-8,
            "{source}: {:?}",
            run.objective
        );
        let reading = run.readings.first().unwrap_or_else(|| panic!("{source}"));
        assert!(run.reason.contains(&reading.note));
        assert_ne!(reading.text, source);
        let found = auto(&reading.text).objective.unwrap();
        assert!((found - other).abs() < 1e-8, "{}: {found}", reading.text);
    }
}

#[test]
fn a_start_by_position_is_asked_about_where_the_order_is_not_the_alphabets() {
    let mut options = Options::default();
    (options.method, options.max_iterations) = (Method::Descent, Some(0));
    let start_of = |source: &str| solve(&text(source), &options).unwrap().x;
    let source = "minimize (y - 1)^2 + (x - 2)^2\nstart 5, 7";
    assert_eq!(start_of(source), [5.0, 7.0]);
    assert_eq!(start_of(&other_reading(source)), [7.0, 5.0]);
    assert_optimum("minimize (y - 1)^2 + (x - 2)^2\nstart 5, 5", 0.0);
}

#[test]
fn a_name_keeps_its_spelling_and_is_no_multiplier() {
    let problem = text("minimize (lambda - 1)^2 + (\\lambda - mu)^2\nsubject to λ + μ <= 1");
    assert_eq!([0, 1, 2].map(|i| problem.name(i)), ["lambda", "mu", "λ"]);
    let both = text("lambda >= 0 ⊥ lambda - 1\nλ >= 0 ⊥ λ - 2");
    assert_eq!(both.evaluate(&[0.0, 0.0]), [-1.0, -2.0]);
    let by_either = text("param α = 1\nx ⊥ x - α").with_parameters(&[("alpha", 4.0)]);
    assert_eq!(by_either.unwrap().evaluate(&[0.0]), [-4.0]);
}

#[test]
fn data_that_nothing_uses_is_mentioned() {
    let run = auto("cost = 3\nc = [1, 2]\nn = 2\nminimize sum((x[i] - 1)^2 for i in 1..n)");
    assert!(
        run.reason.contains("Nothing in the text uses cost and c."),
        "{}",
        run.reason
    );
    let unused_start = auto("x0 = [-2, 1]\nminimize (x1 - 1)^2 + (x2 - 1)^2");
    assert!(unused_start.reason.contains("uses x0."));
    assert!(
        !auto("c1 = 1; c2 = 2\nx >= 0 ⊥ x - sum(c)")
            .reason
            .contains("Nothing")
    );
}

#[test]
fn a_refusal_names_its_cause() {
    let cases = [
        (
            "c = [1, 2\nminimize c'*x",
            "Line 1, column 5: This [ is never closed",
        ),
        (
            "minimize sum(x[i for i in 1..2)",
            "column 15: This [ is never closed",
        ),
        ("minimize hypot(x, y)", "hypot is not a known function"),
        ("x >= 0 ⊥ 2x = 3", "“x >= 0 ⊥ 2 * x - 3”"),
        ("minimize x\nsubject to x >= 0 ⊥ y >= 1", "x*(y - 1) = 0"),
        ("var x >= 0;\nminimize cost: x;", "AMPL"),
        ("maximize x\nsubject to x <= 1 or x <= 2", "“or”"),
        (
            "A = [1 2; 3 4]\nmaximize x1\nsubject to Ax <= 1",
            "Did you mean A*x?",
        ),
        ("Q = eye(2)\nmin x'*Q*x", "eye is not a known function"),
        ("min (x - 1)^+ + 2", "max(0, …)"),
        ("max x - 2(x - 1)^{+}", "max(0, …)"),
        ("min (x^{(1)} - 1)^2", "looks like an index"),
        ("max \\ln 2x - x", "ln needs brackets"),
        ("max \\ln x+1", "ln needs brackets"),
        ("max \\ln 1 + x", "ln needs brackets"),
        ("3x + 2y -> max", "begins with its word"),
        ("minimze x^2 + y", "close to minimize"),
        ("0 <= x <= K ⊥ x - 5", "K is not defined. Give"),
        (
            "Q = [2 0; 0 2]; c = [1, 2]\nmin x^TQx - c^Tx",
            "Did you mean Q*x?",
        ),
        ("min_x max_y x*y", "write a game"),
        (
            "c = [1, 2]\nmin c'*x\ns.t. ones(1, 2)*x = 1",
            "ones is not a known function",
        ),
        ("minimize c^T x", "this is one number"),
    ];
    for (source, cause) in cases {
        let message = Problem::from_text(source).expect_err(source).to_string();
        assert!(message.contains(cause), "{source}: {message}");
    }
    let primes = format!("P(t) = t^t*tan(t)\nx >= 0 ⊥ P{}(x)", "'".repeat(40));
    assert_eq!(
        Problem::from_text(&primes).unwrap_err().kind(),
        ErrorKind::TooLarge
    );
    assert_eq!(
        text(&primes.replace("t^t*tan(t)", "exp(t)")).evaluate(&[0.0]),
        [1.0]
    );
}
