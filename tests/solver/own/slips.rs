//! What goes wrong in a text: when it is read, and in a run.

use ncp_explorer::{ErrorKind, Merit, OnProgress, OwnMethod, Verdict, solve};

use super::{one_pass, run_text, with_method};
use crate::common::{builtin, test, text};

#[test]
fn a_text_that_cannot_be_read_is_told_where_and_what_to_write() {
    let mut wrong = Vec::new();
    for (source, words) in [
        ("", "no “repeat” yet"),
        (
            "g = 1\nwhile norm(g) > 1e-6\n x = x - g\nend",
            "Line 2, column 1: Write “repeat” in the place",
        ),
        (
            "for k = 1:100\n x = x - grad(x)\nend",
            "Line 1, column 1: Write “repeat”",
        ),
        (
            "repeat\n if k > 0\n x = 0\nend",
            "Line 1, column 1: An “end” is missing",
        ),
        (
            "repeat\nend\nend",
            "Line 3, column 1: The “repeat” has ended",
        ),
        (
            "repeat\n repeat\n end\nend",
            "Line 2, column 2: A method has one “repeat”",
        ),
        (
            "repeat\n x = x - t*grad(x)\nend",
            "Line 2, column 10: t has no value. For a slider",
        ),
        ("repeat\n x = x - gard(x)\nend", "Did you mean grad?"),
        ("repeat\n x = f(x)\nend", "The problem is given as F(x)"),
        ("x = x0\nrepeat\nend", "The start is x"),
        ("repeat\n x = grad\nend", "It is a function"),
        ("repeat\n t = armijo(x, d)\nend", "a direction alone"),
        ("repeat\n x = (x + 1\nend", "Line 2, column 6"),
        ("repeat\n x == 1\nend", "gives no name a value"),
        ("repeat\n x = 0,5\nend", "decimal mark"),
        ("repeat\n x = 1/2x\nend", "two meanings"),
        ("repeat\n x = \\alpha x\nend", "no TeX"),
        ("repeat\n x = ∇f(x)\nend", "grad(x)"),
        ("f = @(x) x^2\nrepeat\nend", "defines no functions"),
        ("function x = newton(x)\nend", "defines no functions"),
        ("repeat\n disp(x)\nend", "prints and draws nothing"),
        (
            "repeat\n fprintf('%g\\n', x);\nend",
            "prints and draws nothing",
        ),
        ("repeat\n t = norm(x, 'fro')\nend", "quotation marks"),
        ("repeat\n x = x + rand\nend", "no random numbers"),
        ("repeat\n x = pinv(J(x))*x\nend", "least squares"),
        ("repeat\n if k > 0:\n end\nend", "needs no colon"),
        (
            "repeat\n F = F(x)\n x = F(1)\nend",
            "both a function and a variable",
        ),
        ("repeat\n [a, b] = grad(x)\nend", "two at once"),
        ("repeat\n stop = 1\nend", "cannot be a name"),
        ("break\nrepeat\nend", "no loop"),
        ("param a = 1 in [2, 0]\nrepeat\nend", "smaller number first"),
    ] {
        let error = OwnMethod::from_text(source).map(drop).unwrap_err();
        assert_eq!(
            (error.field(), error.kind()),
            ("method", ErrorKind::InvalidText)
        );
        wrong.extend((!error.to_string().contains(words)).then(|| format!("{source}: {error}")));
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn a_slip_gets_its_line_the_values_and_the_sizes() {
    let mut wrong = Vec::new();
    for (body, words) in [
        (
            "H = eye(2)\ng = grad(x)\nd = -H*g",
            "line 4: -H is 2 × 2, and g has 3 entries",
        ),
        (
            "H = eye(2)\ng = grad(x)\nd = H*g",
            "line 4: H is 2 × 2, and g has 3 entries",
        ),
        ("t = x*x", "Write a'*b for the inner product"),
        ("x = x + x'", "x has 3 entries, and x' is 1 × 3"),
        ("x = x/x", "write ./"),
        ("d = grad(x)/hess(x)", "write A\\b"),
        ("y = x - grad(x)", "No line of the text changes x"),
        ("A = 1/J(x)", "two meanings"),
        (
            "x = [1; 2]",
            "[1; 2] has 2 entries, but x is a column of 3 numbers",
        ),
        ("x(4) = 1", "x has 3 entries, so it has no index 4"),
        ("t = x[0]", "indices count from 1"),
        (
            "t = 0.5; s = t(1 - t)",
            "t is 0.5, so it has no index 0.5. For a product, write *",
        ),
        ("a[1] = 2", "a has no value yet. Make it first"),
        ("x(1:2) = x", "x has 3 entries, which does not fit"),
        (
            "g = grad(x(1))",
            "x(1) is 1, but a column of 3 numbers is needed",
        ),
        ("y = s\ns = 1", "line 2: s has no value yet"),
        (
            "s = 0x\nρ = 1/(s'*x)",
            "line 3: 1/(s'*x) is infinite, since (s'*x) is 0",
        ),
        (
            "r = 2 + sqrt(F(x))",
            "sqrt(F(x)) has an entry that is undefined, since F(x) is (−6, 4, 2)",
        ),
        (
            "if log(-k - 1) > 0, end",
            "log(-k - 1) is undefined, since -k - 1 is −1",
        ),
        ("x = upper", "x would be (∞, ∞, 5)"),
        (
            "H = [1 2 3; 4 5 6; 7 8 9]\nd = H\\x",
            "line 3: H is 3 × 3, and x has 3 entries, and the system is singular",
        ),
        ("d = 0\\x", "singular"),
        ("v = eig(J(x))", "not symmetric"),
        (
            "A = zeros(1e5, 1e5)",
            "an array of 100,000 × 100,000 would have more than the limit",
        ),
        ("A = eye(1e300)", "an array of this size"),
        ("v = 1..1e12", "more than the limit"),
        ("v = ones(3000); A = v*v'", "3,000 × 3,000"),
        ("a(1e9) = 1", "more than the limit"),
        ("v = x\nwhile true\n v = [v; v]\nend", "line 4: an array of"),
        (
            "v = ones(4e6); a = v; b = v; c = v; d = v; f = v; g = v; h = v; i = v; j = v; l = -v",
            "together",
        ),
    ] {
        let run = one_pass(body);
        assert_eq!(
            (run.verdict, &run.x[..]),
            (Verdict::Unfinished, &[1.0, 2.0, 3.0][..]),
            "{body}"
        );
        wrong.extend((!run.reason.contains(words)).then(|| format!("{body}: {}", run.reason)));
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn the_path_so_far_is_kept() {
    let run = run_text(
        &text("F1 = x1 + 1"),
        "x = 10\nrepeat\n x = x^2\nend",
        |options| options.trace = true,
    );
    assert!(run.reason.contains("diverges"), "{}", run.reason);
    assert_eq!((run.iterations, run.halt.unwrap().line), (8, 3));
    assert!((run.x[0] / 1e256 - 1.0).abs() < 1e-14);
    assert_eq!(run.trace.unwrap().snapshots[3].x, [1e8]);
}

#[test]
fn a_search_steps_back_from_where_f_is_undefined_and_ends_the_run_uphill() {
    let backtracking =
        "repeat\n t = 8\n while merit(x - t) >= merit(x)\n t = t/2\n end\n x = x - t\nend";
    let run = run_text(&text("F1 = log(x1)\nstart 3"), backtracking, |_| {});
    assert_eq!((run.verdict, run.x), (Verdict::Solved, vec![1.0]));
    for search in ["armijo", "wolfe"] {
        let run = one_pass(&format!("d = grad(x)\nx = x + {search}(d)*d"));
        assert!(
            run.reason.contains("line 3: the direction points uphill"),
            "{}",
            run.reason
        );
    }
}

#[test]
fn an_endless_loop_obeys_the_time_limit_and_the_listener_and_ends_without_either() {
    let problem = text("F1 = x1 - 9");
    for (source, line) in [
        ("while true\nend\nrepeat\nend", 1),
        ("repeat\n x += 1\n while k > 1\n end\nend", 3),
    ] {
        let timed = run_text(&problem, source, |options| options.time_limit = Some(0.02));
        let mut calls = 0;
        let listener = OnProgress::new(move |_| {
            calls += 1;
            calls < 5
        });
        let cancelled = run_text(&problem, source, |options| {
            options.on_progress = Some(listener)
        });
        let alone = run_text(&problem, source, |_| {});
        for (run, word) in [
            (timed, "time limit"),
            (cancelled, "cancelled"),
            (alone, "has not ended"),
        ] {
            assert!(
                run.reason.contains(word) && run.verdict == Verdict::Unfinished,
                "{}",
                run.reason
            );
            // A slow machine may run out of time before it gets to the loop.
            assert!(word == "time limit" || run.halt.unwrap().line == line);
        }
    }
}

#[test]
fn no_damaged_text_panics() {
    const PIECES: [&str; 30] = [
        "(", ")", "[", "]", "'", "\\", ":", ";", ",", "end", "\n", "=", "~", "|", "0", "x", "[]",
        "inf", "-", ".^", "1e9", "n", "é", " ", "..", "if ", "&", "‖", "sum(", "2.5",
    ];
    let texts: Vec<OwnMethod> = OwnMethod::shelf()
        .map(|id| OwnMethod::from_shelf(id).unwrap())
        .collect();
    let (problems, mut rng, mut ran) = (
        [builtin("hs35"), builtin("billups")],
        fastrand::Rng::with_seed(20),
        0,
    );
    for round in 0..4000 {
        let mut letters: Vec<char> = texts[round % texts.len()].text().chars().collect();
        for _ in 0..rng.u32(1..3) {
            let at = rng.u32(..letters.len() as u32) as usize;
            let end = letters.len().min(at + rng.u32(0..3) as usize);
            letters.splice(
                at..end,
                PIECES[rng.u32(..PIECES.len() as u32) as usize].chars(),
            );
        }
        let Ok(method) = OwnMethod::from_text(&String::from_iter(letters)) else {
            continue;
        };
        let options = with_method(method, Merit::FischerBurmeister, |options| {
            (options.max_iterations, options.time_limit, options.trace) =
                (Some(4), Some(0.02), true);
        });
        let run = solve(&problems[round / texts.len() % 2], &options).unwrap();
        assert!(run.x.iter().all(|entry| entry.is_finite()));
        ran += 1;
    }
    assert!(ran > 500, "{ran}");
}

#[test]
fn a_text_that_is_too_deep_or_too_long_is_refused() {
    let deep = |open: &str, close: &str, depth: usize| {
        format!(
            "repeat\nx = {}x{}\nend",
            open.repeat(depth),
            close.repeat(depth)
        )
    };
    for (open, close) in [
        ("(", ")"),
        ("[", "]"),
        ("abs(", ")"),
        ("~", ""),
        ("", "[1]"),
        ("not ", ""),
    ] {
        let error = OwnMethod::from_text(&deep(open, close, 3000)).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::TooLarge, "{open}{close}");
        assert_eq!(
            run_text(
                &text("F1 = x1 - 9\nstart 1"),
                &deep(open, close, 190),
                |options| options.max_iterations = Some(1)
            )
            .iterations,
            1
        );
    }
    let blocks = format!(
        "repeat\n{}{}end",
        "if 1\n".repeat(2000),
        "end\n".repeat(2000)
    );
    assert_eq!(
        OwnMethod::from_text(&blocks).unwrap_err().kind(),
        ErrorKind::TooLarge
    );
    assert_eq!(
        OwnMethod::from_text(&"x = 1\n".repeat(4000))
            .unwrap_err()
            .kind(),
        ErrorKind::TooLarge
    );
}
