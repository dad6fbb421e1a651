//! The kinds of error that a caller can match.

use ncp_explorer::ErrorKind::{InvalidOption, InvalidProblem, InvalidText, TooLarge};
use ncp_explorer::{Error, ErrorKind, Merit, Method, OwnPhi, Problem, solve};

use crate::common::{options, test, text};

fn kind_of<T>(result: Result<T, Error>) -> Option<ErrorKind> {
    result.err().map(|error| error.kind())
}

#[test]
fn a_text_that_cannot_be_read_is_invalid() {
    for source in ["", "x ⊥ 2x +", "x ⊥ foo(x, 1)", "3 <= x <= 2 ⊥ x"] {
        assert_eq!(
            kind_of(Problem::from_text(source)),
            Some(InvalidText),
            "{source}"
        );
    }
    for row in ["", "x1 + x7"] {
        assert_eq!(kind_of(Problem::from_formulas(&[row])), Some(InvalidText));
    }
    for source in ["", "min(a, b"] {
        assert_eq!(kind_of(OwnPhi::from_text(source)), Some(InvalidText));
    }
}

#[test]
fn numbers_that_make_no_problem_are_invalid() {
    let results = [
        Problem::linear(&[[1.0, 2.0]], &[1.0]),
        Problem::linear(&[[f64::NAN]], &[1.0]),
        Problem::from_fn(0, |_, _| {}),
        text("F1 = x1").with_bounds(&[2.0], &[1.0]),
        Problem::builtin("hs53", None),
    ];
    assert_eq!(results.map(kind_of), [Some(InvalidProblem); 5]);
}

#[test]
fn an_option_that_cannot_be_used_is_invalid() {
    let problem = text("param c = 1; x ⊥ x^2 - c");
    let run = |method, start: &[f64]| {
        let settings = options(method, Merit::default(), |o| o.start = Some(start.into()));
        kind_of(solve(&problem, &settings))
    };
    let kinds = [
        run(Method::Auto, &[1.0, 2.0]),
        run(Method::Lemke, &[1.0]),
        kind_of(problem.with_parameters(&[("d", 1.0)])),
        kind_of(Problem::builtin("obstacle", Some(5))),
    ];
    assert_eq!(kinds, [Some(InvalidOption); 4]);
}

#[test]
fn input_beyond_a_limit_is_too_large() {
    let nested = |opening: &str| format!("x ⊥ {}x{}", opening.repeat(250), ")".repeat(250));
    let kinds = [
        kind_of(Problem::from_text(&" ".repeat(2 << 20))),
        kind_of(Problem::from_text(&nested("("))),
        kind_of(Problem::from_text(&nested("if(x > 1, 2, "))),
        kind_of(Problem::from_text("x[i] ⊥ x[i] for i in 1..2000000")),
        kind_of(OwnPhi::from_text(&"a + ".repeat(600))),
        kind_of(Problem::builtin("diagonal", Some(2_000_000))),
    ];
    assert_eq!(kinds, [Some(TooLarge); 6]);
}
