//! Problems that invite a false claim, a few of each kind.

use ncp_explorer::{AllOptions, Method, Optimality, Problem, Run, Verdict, solve_all};

use crate::common::{METHODS, auto, has_digits, run, test, text};

/// Names every source for which `holds` fails.
#[track_caller]
fn assert_each<T: Copy>(cases: &[(&str, T)], holds: impl Fn(&str, T) -> bool) {
    let failed = cases
        .iter()
        .filter(|&&(source, truth)| !holds(source, truth));
    let failed: Vec<&str> = failed.map(|&(source, _)| source).collect();
    assert!(failed.is_empty(), "{failed:#?}");
}

fn by_every_method(source: &str, holds: impl Fn(Run) -> bool) -> bool {
    let problem = text(source);
    let mut methods = METHODS.into_iter().chain([Method::Interior]);
    methods.all(|method| holds(run(&problem, method)))
}

fn is_global(run: &Run) -> bool {
    run.assessment.optimality == Some(Optimality::Global)
}

fn has_objective(run: &Run, optimum: f64) -> bool {
    has_digits(&[run.objective.unwrap()], &[optimum])
}

#[test]
fn a_convex_model_is_solved_at_its_kink_with_its_own_multipliers() {
    let cases: [(&str, &[f64]); 5] = [
        (
            "maximize min(a/2, b)\nsubject to 3a + 4b <= 50",
            &[10.0, 5.0, 0.1],
        ),
        (
            "maximize min(a, 2b, 4c)\nsubject to a + b + c <= 14",
            &[8.0, 4.0, 2.0, 4.0 / 7.0],
        ),
        (
            "minimize max(3u, v)\nsubject to u + v >= 8",
            &[2.0, 6.0, 0.75],
        ),
        ("minimize abs(m - 1.3) + abs(m - 2.9) + abs(m - 7)", &[2.9]),
        (
            "maximize 2u + v\nsubject to abs(u - 1) + abs(v - 3) <= 0.7",
            &[1.7, 3.0, 2.0],
        ),
    ];
    assert_each(&cases, |source, x| {
        let run = auto(source);
        let is_at_optimum = run.x.len() == x.len() && has_digits(&run.x, x);
        run.verdict == Verdict::Solved && is_global(&run) && is_at_optimum
    });
}

#[test]
fn a_tie_at_the_start_is_no_optimum() {
    let cases = [
        (
            "maximize min(a + 0.7, b + 0.7)\nsubject to a + 3b <= 8",
            2.7,
        ),
        ("minimize max(5.3 - a, 5.3 - b)\nsubject to a + b <= 4", 3.3),
        (
            "maximize min(2a, b, c) + 0.3\nsubject to a + b + c <= 5",
            2.3,
        ),
    ];
    assert_each(&cases, |source, optimum| {
        let is_honest = |run: Run| run.verdict != Verdict::Solved || has_objective(&run, optimum);
        auto(source).verdict == Verdict::Solved && by_every_method(source, is_honest)
    });
}

#[test]
fn a_jump_across_zero_is_no_root() {
    let cases = [
        ("p ⊥ 2p - 3 + 4step(p - 0.7)", ()),
        ("p free ⊥ if(p > 2.3, p, p - 5)", ()),
        ("p free ⊥ p - 1.1 + sign(p - 1.3)", ()),
        ("p ⊥ p - 2 + step(p - 2)", ()),
        ("p ⊥ q - 4 + if(p >= 0.9, 5, 0); q free ⊥ q - 2p", ()),
    ];
    assert_each(&cases, |source, ()| {
        by_every_method(source, |run| !run.verdict.is_success())
    });
}

#[test]
fn a_stationary_point_on_the_bad_side_of_a_jump_is_no_optimum() {
    let cases = [
        ("minimize (t - 3)^2 + 2step(t - 3)", ()),
        ("maximize 3t - t^2 - if(t <= 1.5, 0.4, 0)", ()),
        ("minimize (s - 1)^2 + (t - 2)^2 + step(s + t - 3)", ()),
        ("minimize t - sign(t)", ()),
    ];
    assert_each(&cases, |source, ()| {
        by_every_method(source, |run| {
            !is_global(&run) && run.assessment.optimality != Some(Optimality::Local)
        })
    });
}

#[test]
fn a_wide_bound_does_not_make_a_tie_of_a_cost_of_zero() {
    let cases = [
        ("minimize (u - v)^2 - 1e-14*v^2\nu free\nv <= 1e10", -1e6),
        (
            "maximize 4u*v - u^2 - 3.9999999999999v^2\nu free\nv <= 1e8",
            1e3,
        ),
        ("minimize u^2 - 1e-15*v^3\nu free\nv <= 1e6", -1e3),
    ];
    assert_each(&cases, |source, optimum: f64| {
        // The costs cancel, so rounding leaves few digits of the optimum.
        by_every_method(source, |run| {
            !is_global(&run) || (run.objective.unwrap() / optimum - 1.0).abs() < 0.1
        })
    });
}

#[test]
fn a_constant_condition_is_decided_as_it_was_written() {
    let cases = [
        ("y ⊥ y - if(0.1 + 0.2 > 0.3, 7, 4)", 4.0),
        ("param r = 1.1\ny ⊥ y - if(r^2 = 1.21, 5, 6)", 5.0),
        ("param r = 0.7\ny ⊥ y - 2 - step(3r - 2.1)", 3.0),
        ("y ⊥ y - sum(1 for i in 1..9 if 0.1*i <= 0.7)", 7.0),
        ("y ⊥ y - if(1 + 1e-20 > 1, 8, 9)", 8.0),
        ("y ⊥ y - if(2/3 < 0.66666666666666667, 8, 9)", 8.0),
        ("y ⊥ y - if(0.1 + 0.2 = 0.30000000000000004, 8, 9)", 9.0),
        ("y ⊥ y - if(3*⅓ = 1, 8, 9)", 8.0),
        ("y ⊥ y - if(1e-400 > 0, 8, 9)", 8.0),
    ];
    assert_each(&cases, |source, root| {
        let run = auto(source);
        run.verdict == Verdict::Solved && has_digits(&run.x, &[root])
    });
}

#[test]
fn nothing_is_proved_by_an_underflow() {
    let unsolvable = [
        ("y free ⊥ (y - 2)^2 + 3e-350", ()),
        ("y ⊥ -1e-999", ()),
        ("y free ⊥ abs(y) + 1e-200*1e-200", ()),
        ("y free ⊥ y^4 + exp(-800)", ()),
    ];
    assert_each(&unsolvable, |source, ()| {
        Problem::from_text(source).is_err()
            || by_every_method(source, |run| run.assessment.proof.is_none())
    });
}

#[test]
fn a_box_of_a_few_doubles_is_not_taken_for_one_solution() {
    let cases = [
        ("4e18 <= y <= 4e18 + 1024 ⊥ cos(y)", ()),
        ("1 <= y <= 1.0000000000000005 ⊥ sin(1e18*y)", ()),
    ];
    assert_each(&cases, |source, ()| {
        let all = solve_all(&text(source), &AllOptions::default()).unwrap();
        !all.complete
    });
}

#[test]
fn a_domain_without_a_slope_still_limits_a_model() {
    let cases = [
        ("maximize y - sqrt(sign(4 - y))", ()),
        ("minimize 2y + ln(step(y + 3))\ny free", ()),
        (
            "minimize y + z\ny free\nsubject to sqrt(sign(y + 2)) <= z + 1",
            (),
        ),
    ];
    assert_each(&cases, |source, ()| {
        by_every_method(source, |run| run.verdict != Verdict::Infeasible)
    });
}

#[test]
fn a_root_that_rounding_blurs_is_listed_once() {
    let cases = [
        ("y free ⊥ cosh(y) - 1", 0.0),
        ("y free ⊥ exp(y - 2) - y + 1", 2.0),
        ("y >= 0.5 ⊥ ln(y) - y + 1", 1.0),
        ("-1 <= y <= 1 ⊥ y - sin(y)", 0.0),
    ];
    assert_each(&cases, |source, root: f64| {
        let all = solve_all(&text(source), &AllOptions::default()).unwrap();
        matches!(&all.solutions[..], [only] if (only.x[0] - root).abs() < 1e-6)
    });
}

#[test]
fn a_computed_constant_that_underflows_is_not_zero() {
    for tiny in ["exp(-800)", "0.5^1100", "1e-200*1e-200", "(-0.5)^1101"] {
        let constant = auto(&format!("x free ⊥ {tiny}"));
        assert!(!constant.verdict.is_success(), "{tiny}");
        let factor = auto(&format!("x free ⊥ {tiny}*(x - 3)"));
        let is_root = factor.x == [3.0];
        assert_eq!(
            factor.verdict.is_success(),
            is_root,
            "{tiny}: {:?}",
            factor.x
        );
    }
}

#[test]
fn a_remainder_needs_every_digit() {
    assert_eq!(auto("x ⊥ x - mod(7^17, 10)").x, [7.0]);
    for large in ["7^20", "3^35", "12345678901234567"] {
        let error = Problem::from_text(&format!("x ⊥ x - mod({large}, 10)")).unwrap_err();
        assert!(error.to_string().contains("15 digits"), "{large}: {error}");
    }
}

#[test]
fn two_numbers_that_share_a_double_are_not_taken_for_one() {
    let cases = [
        ("y ⊥ y - if(pi > 3.141592653589793, 1, 2)", ()),
        ("y ⊥ y - if(e = 2.71828182845904523536, 1, 2)", ()),
        ("y ⊥ y - if(exp(-800) > exp(-900), 1, 2)", ()),
        ("1 <= y <= 1 + 1e-17 ⊥ 0", ()),
        ("1e17 <= y <= 1e17 + 4 ⊥ 1e17 + 2 - y", ()),
        ("minimize y\ny >= 1 + 1e-17\ny <= 1", ()),
    ];
    assert_each(&cases, |source, ()| {
        let run = auto(source);
        let all = solve_all(&text(source), &AllOptions::default()).unwrap();
        !all.complete
            && !is_global(&run)
            && run.assessment.proof.is_none()
            && run.reason.contains("rounding cannot tell apart")
    });
}

#[test]
fn a_variable_can_be_fixed_at_a_number_that_is_no_double() {
    let cases = [
        ("pi <= y <= pi ⊥ 1", ()),
        ("3/10 <= y <= 0.3 ⊥ cos(2pi) - y", ()),
        ("1 <= y <= 1 ⊥ cos(2pi)", ()),
    ];
    assert_each(&cases, |source, ()| auto(source).assessment.proof.is_some());
}

#[test]
fn a_row_that_rounding_wipes_out_is_not_met_everywhere() {
    let cases = [
        ("y ⊥ (y - 3)*1e-200*1e-200", 3.0),
        ("y ⊥ (y - 3)*exp(-400)*exp(-400)", 3.0),
        ("y ⊥ (y^3 - 8)*exp(-400)*exp(-400)", 2.0),
        ("minimize (y - 1)^2*(1 - tanh(20))", 1.0),
        ("minimize (y - 1)^4*(1 - tanh(20))", 1.0),
        ("maximize y*(1 - tanh(20))", f64::INFINITY),
    ];
    assert_each(&cases, |source, root: f64| {
        by_every_method(source, |run| !run.verdict.is_success() || run.x == [root])
    });
}

#[test]
fn an_optimum_of_zero_is_not_refuted_by_its_own_rounding() {
    let cases = [
        ("minimize abs(x - 2) + abs(x^2 - 4)", ()),
        ("minimize abs(x - 1) + abs(x^2 - 1)", ()),
        (
            "minimize (x^2 - 5.76)^2 + min(abs(x^2 - 5.76), 1)\nx <= 5",
            (),
        ),
        (
            "minimize min(abs(y - 1), 2) + abs(x*y - 0.3)\nx, y <= 5",
            (),
        ),
        ("param w = 0\nminimize abs(x - 1) + w*min(x^2, 5)", ()),
        (
            "minimize t\nt free\nsubject to\nt >= x^2 - 2\nt >= 2 - x^2",
            (),
        ),
    ];
    assert_each(&cases, |source, ()| {
        by_every_method(source, |run| {
            !has_objective(&run, 0.0) || run.assessment.optimality != Some(Optimality::Refuted)
        })
    });
}

#[test]
fn an_objective_keeps_its_digits_where_its_terms_cancel() {
    let run = auto("minimize x^2 + y^2 - 2.00000000000001x*y\nx, y <= 1e9");
    assert!(has_objective(&run, -1e4), "{:?}", run.objective);
}
