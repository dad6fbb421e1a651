//! Why a run ended where it did. Every sentence rests on something computed at its end point.

use super::description::row_label;
use super::member::Member;
use super::pairs::{OneSided, corner_coordinates, rows_in_words, variables_in_words};
use super::plane::Direction;
use super::smoothness::is_smooth;
use super::theorems;
use super::valley::{Extent, FLAT_DIGITS, Valley};
use crate::diagnosis::Kind;
use crate::judge::Conditions;
use crate::judge::Verdict;
use crate::problem::Problem;
use crate::words::{counted, listed, number, rounded};

pub type Finding = (&'static str, String);

pub fn diagnose(problem: &Problem, member: &Member) -> Vec<Finding> {
    let run = &member.run;
    let mut findings = vec![("What happened", run.reason.clone())];
    findings.extend(
        member
            .phases_in_words()
            .map(|phases| ("What was tried", phases)),
    );
    if !run.residual.is_finite() || run.verdict == Verdict::Infeasible {
        return findings;
    }
    if let Some(solution) = run
        .assessment
        .solution
        .clone()
        .and_then(|solution| Conditions::at(problem, solution))
    {
        findings.push(("At the solution", theorems::at_solution(member, &solution)));
    } else {
        if run.residual > 0.0 {
            findings.push(("Pairs that are violated", violations(problem, member)));
        }
        findings.extend(singular_block(problem, member));
        findings.extend(
            member
                .valley(problem)
                .and_then(|valley| describe_valley(problem, member, valley)),
        );
    }
    findings.push((
        "What the theorems say",
        theorems::hypotheses(problem, member),
    ));
    findings
}

fn violations(problem: &Problem, member: &Member) -> String {
    let (x, f) = (&member.run.x, &member.run.f);
    let size = |i: usize| problem.violation(i, x[i], f[i]).abs();
    let violated: Vec<usize> = (0..x.len())
        .filter(|&i| size(i) >= 1e-3 * member.run.residual)
        .collect();
    let describe = |&i: &usize| {
        let fault = match corner_coordinates(problem, i, x[i], f[i]) {
            [a, _] if a.is_infinite() => "F is not 0",
            [a, _] if a < -0.5 * size(i) => "the variable is out of bounds",
            [_, b] if b < 0.0 => "F has the wrong sign",
            _ if problem.is_standard() => "neither is 0",
            _ => "off its bound, yet F is not 0",
        };
        format!(
            "{} = {} with {} = {} ({fault})",
            problem.label(i),
            rounded(x[i], 3),
            row_label(i),
            rounded(f[i], 3)
        )
    };
    format!(
        "{} of {}: {}.",
        violated.len(),
        counted(x.len(), "pair"),
        listed(violated.iter().map(describe))
    )
}

/// Where φ depends only on Fᵢ in the rows I and only on xᵢ in the others, it can rest with F_I ≠ 0
/// only if F′_II is singular.
fn singular_block(problem: &Problem, member: &Member) -> Option<Finding> {
    let run = &member.run;
    if member.options.minimised().merit.profile().feels_both || run.verdict != Verdict::Stationary {
        return None;
    }
    let sides = OneSided::at(problem, &member.options.phi(), &run.x, &run.f);
    let pulls = sides.in_words(problem, member.symbol())?;
    let (rows, variables) = (
        rows_in_words(&sides.on_f),
        variables_in_words(problem, &sides.on_f),
    );
    let here = Conditions::at(problem, run.x.clone())?;
    let is_singular = here
        .is_singular_on(&sides.on_f)
        .filter(|_| is_smooth(problem, &run.x));
    let text = match (is_singular, &sides.on_f[..]) {
        (Some(true), &[i]) => format!(
            "{pulls} The derivative of {rows} in {variables} is {}, a singular block of the Jacobian, so {rows} exerts no pull on {variables}.",
            rounded(here.jacobian.get(i, i), 2)
        ),
        (Some(true), _) => format!(
            "{pulls} The Jacobian's block of {rows} in {variables} is singular, so those rows can stay \
             away from 0 without pulling on those variables."
        ),
        _ => return Some(("What the merit pulls on", pulls)),
    };
    Some(("Why nothing moves", text))
}

fn describe_valley(problem: &Problem, member: &Member, valley: &Valley) -> Option<Finding> {
    let (symbol, name) = (member.symbol(), valley.direction.title(problem));
    let here = valley.direction.coordinate(&member.run.x);
    let name = if matches!(valley.direction, Direction::Mixed(_)) {
        format!("the combination {name}")
    } else {
        name
    };
    let (step, lowest) = valley.lowest;
    let lower_point = (lowest < member.run.merit - 1e-6 * member.run.merit.abs()).then(|| {
        format!(
            " At {name} = {} it is lower: {} against {}.",
            number(here + step),
            rounded(lowest, 6),
            rounded(member.run.merit, 6)
        )
    });
    if member.flat_valley(problem).is_some() {
        let end = |extent: Extent| {
            format!(
                "{}{}",
                if extent.is_open { "beyond " } else { "" },
                rounded(here + extent.step, 3)
            )
        };
        let (from, to) = (end(valley.flat[0]), end(valley.flat[1]));
        let text = format!(
            "{symbol} keeps its value to {FLAT_DIGITS} digits as {name} goes from {from} to {to}."
        );
        return Some((
            "The flat direction",
            text + &lower_point.unwrap_or_default(),
        ));
    }
    // A plateau is known to slope, however little.
    let kind = member.run.assessment.kind;
    let is_tilted = kind == Kind::Plateau || (kind != Kind::Dip && !valley.is_flat());
    let heading = if is_tilted {
        "The tilted valley"
    } else {
        "Lower ground nearby"
    };
    Some((
        heading,
        format!("{symbol} curves least along {name}.{}", lower_point?),
    ))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::analysis::exploration::Exploration;
    use crate::merit::Merit;
    use crate::strategy::{Method, Options};

    fn report(problem: Problem, merit: Merit, start: &[f64]) -> String {
        let options = Options {
            method: Method::Lbfgs,
            merit,
            start: Some(start.to_vec()),
            ..Options::default()
        };
        report_with(problem, options)
    }

    fn report_with(problem: Problem, options: Options) -> String {
        let exploration = Exploration::of_one_run(problem, options);
        diagnose(&exploration.problem, &exploration.members[0])
            .into_iter()
            .map(|(heading, text)| format!("{heading}: {text}\n"))
            .collect()
    }

    #[track_caller]
    fn assert_says(report: &str, phrases: &[&str], never: &str) {
        assert!(
            phrases.iter().all(|phrase| report.contains(phrase)) && !report.contains(never),
            "{report}"
        );
    }

    #[test]
    fn the_trap_is_found_in_a_problem_that_has_no_name() {
        // HS 35 with its variables in another order.
        let text = "price >= 0 ⊥ 3 - a - b - 2c\nc >= 0 ⊥ 2a + 2c + 2price - 4\nb >= 0 ⊥ 2a + 4b + price - 6\na >= 0 ⊥ 4a + 2b + 2c + price - 8";
        let found = report(
            Problem::from_text(text).unwrap(),
            Merit::MangasarianSolodov,
            &[10.0; 4],
        );
        let phrases = [
            "true stationary point",
            "4 of 4 pairs",
            "F₁ in price is 0",
            "price goes from 4.19 to beyond",
            "not positive definite",
        ];
        assert_says(&found, &phrases, "plateau");
    }

    #[test]
    fn theorem_3_3_is_cited_only_where_it_holds() {
        let about = |text, start: &[f64]| {
            report(
                Problem::from_text(text).unwrap(),
                Merit::FischerBurmeister,
                start,
            )
        };
        assert_says(
            &about("F1 = 1e6*(x1 - 1); F2 = x2 - 1", &[1.0, 1.0]),
            &["by Theorem 3.3"],
            "singular",
        );
        assert_says(
            &about("F1 = (x1 - 1)^2", &[1.0]),
            &["is singular"],
            "by Theorem 3.3",
        );
        assert_says(
            &about("F1 = max(x1 - 1, 2x1 - 2)", &[3.0]),
            &["kink"],
            "by Theorem 3.3",
        );
    }

    #[test]
    fn a_strongly_monotone_problem_is_not_said_to_lack_it() {
        for merit in [Merit::FischerBurmeister, Merit::MangasarianSolodov] {
            let options = Options {
                method: Method::Descent,
                merit,
                ..Options::default()
            };
            let found = report_with(Problem::builtin("fathi8", None).unwrap(), options);
            assert_says(&found, &["F is strongly monotone"], "only sure to work");
        }
    }

    #[test]
    fn what_is_not_shown_is_not_denied() {
        let by_descent = |merit| Options {
            method: Method::Descent,
            merit,
            max_iterations: Some(2_000),
            ..Options::default()
        };
        let obstacle = Problem::builtin("obstacle", Some(2_500)).unwrap();
        let found = report_with(obstacle, by_descent(Merit::FischerBurmeister));
        assert_says(&found, &["symmetric part is positive"], "this one is not");

        let hilbert = "x[i] ⊥ sum(x[j]/(i + j - 1) for j in 1..14) - 1 for i in 1..14";
        let hilbert = Problem::from_text(hilbert).unwrap();
        let found = report(hilbert, Merit::MangasarianSolodov, &[0.0; 14]);
        let phrases = ["lost in rounding", "not shown to be positive definite"];
        assert_says(&found, &phrases, "is not positive definite");
    }

    #[test]
    fn a_start_near_the_solution_does_not_make_billups_look_monotone() {
        let billups = Problem::builtin("billups", None).unwrap();
        let found = report(billups, Merit::FischerBurmeister, &[2.1]);
        assert_says(&found, &["−2 at the default start", "not monotone"], "fits");
    }

    #[test]
    fn no_jacobian_is_measured_at_a_kink() {
        let kinked = Problem::from_text("F1 = 2x1 - 2 + abs(x1 - 1)").unwrap();
        let found = report(kinked, Merit::FischerBurmeister, &[1.0]);
        assert_says(&found, &["not smooth here"], "eigenvalue");
    }

    #[test]
    fn no_pair_is_violated_where_the_residual_is_zero() {
        let fading = Problem::from_text("F1 = -exp(-x1)").unwrap();
        let found = report(fading, Merit::FischerBurmeister, &[800.0]);
        assert_says(&found, &["What the theorems say"], "violated");
    }

    #[test]
    fn a_plateau_is_not_called_flat() {
        let found = report(
            Problem::builtin("hs35", None).unwrap(),
            Merit::FischerBurmeister,
            &[-30.0, 50.0, 56.0, -96.0],
        );
        assert_says(
            &found,
            &[
                "plateau",
                "curves least along λ",
                "it is lower",
                "Theorem 2.5",
            ],
            "flat",
        );
    }

    #[test]
    fn a_small_residual_far_from_any_solution_is_a_plateau() {
        let problem = Problem::builtin("transmcp", None).unwrap();
        let found = report(
            problem.clone(),
            Merit::FischerBurmeister,
            &problem.default_start(),
        );
        assert_says(&found, &["plateau", "violated"], "At the solution");
    }

    #[test]
    fn hypotheses_are_reported_as_far_as_they_were_checked() {
        let at =
            |id, merit, start: &[f64]| report(Problem::builtin(id, None).unwrap(), merit, start);
        assert_says(
            &at("hs35", Merit::FischerBurmeister, &[10.0; 4]),
            &["by Theorem 3.3", "condition number"],
            "violated",
        );
        assert_says(
            &at("unsolvable", Merit::FischerBurmeister, &[2.0]),
            &["not monotone", "wrong sign"],
            "flat",
        );
        assert_says(
            &at("unsolvable", Merit::MangasarianSolodov, &[2.0]),
            &["not monotone"],
            "fits",
        );
        assert_says(
            &at("yamashita_fukushima", Merit::MangasarianSolodov, &[1.0]),
            &["singular block", "Lower ground"],
            "is monotone",
        );
        assert_says(
            &at("yamashita_fukushima", Merit::FischerBurmeister, &[1.0]),
            &["one point cannot prove it"],
            "is monotone",
        );
        assert_says(
            &report(
                Problem::from_text("F1 = x1").unwrap(),
                Merit::FischerBurmeister,
                &[1.0],
            ),
            &["is degenerate"],
            "by Theorem 3.3",
        );
    }
}
