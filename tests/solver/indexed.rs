//! Texts with sets, sums, arrays and functions, and sweeps over their parameters.

use ncp_explorer::{Options, Problem, Verdict, sweep};

use crate::common::{assert_near, auto, has_digits, test, text, uniform};

/// Whether two texts have the same bounds and, at seeded points, the same F.
#[track_caller]
fn assert_same(short: &str, long: &str) {
    let (one, other, mut rng) = (text(short), text(long), fastrand::Rng::with_seed(11));
    assert_eq!(one.bounds(), other.bounds(), "{short}");
    for _ in 0..5 {
        let x = uniform(&mut rng, one.n(), 0.1, 3.0);
        let is_near = one
            .evaluate(&x)
            .iter()
            .zip(other.evaluate(&x))
            .all(|(a, b)| (a - b).abs() < 1e-11);
        assert!(is_near, "{short}");
    }
}

#[track_caller]
fn assert_refused(source: &str, pieces: &[&str]) {
    let message = Problem::from_text(source)
        .err()
        .unwrap_or_else(|| panic!("{source} was read"))
        .to_string();
    assert!(
        pieces.iter().all(|piece| message.contains(piece)),
        "{source}: {message}"
    );
}

#[test]
fn an_indexed_text_is_its_rows_written_out() {
    let pairs = [
        (
            "x[i] >= i ⊥ x[i] - sum(j*x[j] for j in 1..2) for i in 1..2",
            "x1 >= 1 ⊥ -2x2\nx2 >= 2 ⊥ -x1 - x2",
        ),
        (
            "x[i] >= 0 ⊥ prod(x[j] for j in 1..3 if j != i) for i in 1..3",
            "F1 = x2*x3; F2 = x1*x3; F3 = x1*x2",
        ),
        (
            "M = [2 1; -1 3]\nq = [-5; 6]\nx >= 0 ⊥ M*x + q",
            "F1 = 2x1 + x2 - 5; F2 = -x1 + 3x2 + 6",
        ),
        (
            "M = [2 1; -1 3]\nx >= 0 ⊥ M'*x - [1, 2]",
            "F1 = 2x1 - x2 - 1; F2 = x1 + 3x2 - 2",
        ),
        (
            "v[0] = 1; v[3] = 2\nv[i] >= 0 ⊥ 2v[i] - v[i-1] - v[i+1] for i in 1..2",
            "F1 = 2x1 - 1 - x2; F2 = 2x2 - x1 - 2",
        ),
        (
            "set S = {a, b}\nc[S] = [3, 4]\n0 <= y[s] <= c[s] ⊥ y[s] - 1 for s in S",
            "0 <= u <= 3 ⊥ u - 1\n0 <= v <= 4 ⊥ v - 1",
        ),
        (
            "x[i, j] >= 0 ⊥ x[i, j] + 10i + j for i in 1..2, j in 1..2 if j >= i",
            "F1 = x1 + 11; F2 = x2 + 12; F3 = x3 + 22",
        ),
        (
            "P(t) = t^3\nx >= 0 ⊥ P(2x) + P'(2x) + P''(x)",
            "x >= 0 ⊥ 8x^3 + 12x^2 + 6x",
        ),
        (
            "u[i] = q[i]*(9 - q[1] - q[2]) for i in 1..2\nq[i] >= 0 ⊥ -diff(u[i], q[i]) for i in 1..2",
            "F1 = 2x1 + x2 - 9; F2 = x1 + 2x2 - 9",
        ),
        ("x >= 0 ⊥ if(x <= 1, x, 3x - 2)", "x >= 0 ⊥ max(x, 3x - 2)"),
        (
            "s[0] = 0\ns[i] = s[i-1] + x[i] for i in 1..2\nx[i] >= 0 ⊥ s[i] for i in 1..2",
            "F1 = x1; F2 = x1 + x2",
        ),
    ];
    for (short, long) in pairs {
        assert_same(short, long);
    }
}

#[test]
fn neighbouring_spellings_mean_the_same() {
    let objectives = [
        "sum(x[i]^2 for i in 1:3)",
        "sum {i in 1..3} x[i]^2",
        "sum(sqr(x[i]) for i in 1..3)",
        "Σ_{i=1}^{3} x_i^2",
        r"\sum_{i=1}^{3} \frac{2 x_i^2}{2}",
    ];
    for objective in objectives {
        let model = format!("minimize {objective}\nsubject to\n  sum(x) \\ge 1");
        assert_same(
            &model,
            "minimize x1^2 + x2^2 + x3^2\nsubject to\n  x1 + x2 + x3 >= 1",
        );
    }
}

#[test]
fn the_new_words_can_still_be_names() {
    assert_same(
        "sum = 3; set = 2; for = 5\nx >= 0 ⊥ sum*x - set + for",
        "F1 = 3x1 + 3",
    );
    assert_same("sum = 3\nx >= 0 ⊥ sum(x + 1)", "F1 = 3x1 + 3");
    assert_same(
        "sum >= 0 ⊥ sum - set\nset >= 0 ⊥ set - 1",
        "F1 = x1 - x2; F2 = x2 - 1",
    );
    assert_same(
        "F1 = x[1] + x(2); F2 = 2[x1 + 1]",
        "F1 = x1 + x2; F2 = 2x1 + 2",
    );
}

#[test]
fn an_error_gives_the_line_and_the_indices() {
    assert_refused(
        "c = [1, 2]\nx[i] >= 0 ⊥ x[i] - c[i] for i in 1..3",
        &["Line 2", "i = 3"],
    );
    assert_refused(
        "set S = {a, b}\nc[S] = [1, 2, 3]\nx >= 0 ⊥ x",
        &["Line 2", "2", "3"],
    );
    assert_refused(
        "n = 3\nx[i] >= 0 ⊥ x[i] - x[i+1] for i in 1..n",
        &["Line 2", "i = 3", "no condition"],
    );
    assert_refused(
        "f(t) = g(t)\ng(t) = f(t)\nx >= 0 ⊥ f(x)",
        &["calls itself", "through g"],
    );
    assert_refused("minimize Σ x_i^2", &["Line 1", "sum("]);
}

#[test]
fn a_foreign_spelling_is_refused_with_ours() {
    assert_refused("x[i] >= 0 ⊥ x[i] - 1 for i in range(3)", &["1..n"]);
    assert_refused(
        "set I = {a, b}\nminimize sum(i, x[i])",
        &["sum(x[i] for i in I)"],
    );
    assert_refused("x >= 0 ⊥ x > 1 ? 2 : 3", &["if("]);
    assert_refused(
        "set I = {\"a\", \"b\"}\nx[i] >= 0 ⊥ x[i] for i in I",
        &["without quotes"],
    );
    assert_refused(r"x \ge 0 \perp \nabla f", &["diff("]);
}

#[test]
fn a_text_that_would_expand_too_far_is_refused() {
    assert_refused("x[i] >= 0 ⊥ x[i] for i in 1..1e12", &["Line 1", "limit"]);
    assert_refused(
        "x[i, j] >= 0 ⊥ x[i, j] for i in 1..100000, j in 1..100000",
        &["Line 1", "limit"],
    );
    assert_refused(
        "x >= 0 ⊥ sum(sum(x for j in 1..900000) for i in 1..900000)",
        &["Line 1", "limit"],
    );
}

#[test]
fn three_firms_reach_cournots_equilibrium() {
    let run = auto(
        "c = [10, 20, 30]\ngain[i] = (100 - sum(q) - c[i])*q[i] for i in 1..3\nq[i] >= 0 ⊥ -diff(gain[i], q[i]) for i in 1..3",
    );
    assert!(
        run.verdict == Verdict::Solved && has_digits(&run.x, &[30.0, 20.0, 10.0]),
        "{:?}",
        run.x
    );
}

#[test]
fn a_sweep_follows_the_solution_across_a_bound() {
    let values = [0.0, 1.0, 2.0, 3.0, 4.0, 5.0];
    let runs = sweep(
        &text("param c = 1\n0 <= q <= 1.5 ⊥ 2q + c - 4"),
        "c",
        &values,
        &Options::default(),
    )
    .unwrap();
    assert!(runs.iter().all(|run| run.verdict == Verdict::Solved));
    assert_near(
        &runs.iter().map(|run| run.x[0]).collect::<Vec<_>>(),
        &[1.5, 1.5, 1.0, 0.5, 0.0, 0.0],
        1e-9,
    );
}

#[test]
fn a_sweep_goes_on_after_a_gap_and_across_sizes() {
    let options = Options::default();
    let runs = sweep(
        &text("param c = 1\nx >= 0 ⊥ c*x - 1"),
        "c",
        &[1.0, -1.0, 2.0],
        &options,
    )
    .unwrap();
    let verdicts: Vec<Verdict> = runs.iter().map(|run| run.verdict).collect();
    assert_eq!(
        verdicts,
        [Verdict::Solved, Verdict::Infeasible, Verdict::Solved]
    );
    assert_near(&runs[2].x, &[0.5], 1e-9);

    let runs = sweep(
        &text("n = 1\nx[i] >= 0 ⊥ x[i] - i for i in 1..n"),
        "n",
        &[1.0, 3.0],
        &options,
    )
    .unwrap();
    assert_near(&runs[1].x, &[1.0, 2.0, 3.0], 1e-9);
    assert!(
        sweep(&text("cost = 1; x ⊥ x - cost"), "cots", &[1.0], &options)
            .unwrap_err()
            .to_string()
            .contains("cost")
    );
}
