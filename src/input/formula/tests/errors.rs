//! Texts that are refused, and what their writers are told.

use super::*;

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
