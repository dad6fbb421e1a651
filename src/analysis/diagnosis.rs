//! Why a run ended where it did. Every sentence rests on something computed at its end point.

use super::description::row_label;
use super::pairs::{OneSided, corner_coordinates, rows_in_words, variables_in_words};
use super::plane::Direction;
use super::study::Member;
use super::valley::{Extent, FLAT_DIGITS, Valley, hessian};
use crate::merit::Merit;
use crate::problem::spectrum::{LARGEST_DENSE, Modulus, eigenpairs};
use crate::problem::{Matrix, Problem};
use crate::solver::{Method, Standstill, Verdict};
use crate::words::{counted, listed, number, rounded};

pub type Finding = (&'static str, String);

pub fn diagnose(problem: &Problem, member: &Member) -> Vec<Finding> {
    let run = &member.run;
    let mut findings = vec![("What happened", run.reason.clone())];
    findings.extend(member.phases_in_words().map(|phases| ("What was tried", phases)));
    if !run.residual.is_finite() || run.verdict == Verdict::Infeasible {
        return findings;
    }
    let jacobian = problem.function.jacobian(&run.x);
    if member.succeeds() {
        findings.push(("At the solution", at_solution(problem, member, &jacobian)));
    } else {
        findings.push(("Pairs that are violated", violations(problem, member)));
        findings.extend(singular_block(problem, member, &jacobian));
        findings.extend(member.valley(problem).and_then(|valley| describe_valley(problem, member, valley)));
    }
    findings.push(("What the theorems say", hypotheses(problem, member, &jacobian)));
    findings
}

fn violations(problem: &Problem, member: &Member) -> String {
    let (x, f) = (&member.run.x, &member.run.f);
    let size = |i: usize| problem.violation(i, x[i], f[i]).abs();
    let violated: Vec<usize> = (0..x.len()).filter(|&i| size(i) >= 1e-3 * member.run.residual).collect();
    let describe = |&i: &usize| {
        let fault = match corner_coordinates(problem, i, x[i], f[i]) {
            [a, _] if a.is_infinite() => "F is not 0",
            [a, _] if a < -0.5 * size(i) => "the variable is out of bounds",
            [_, b] if b < 0.0 => "F has the wrong sign",
            _ if problem.is_standard() => "neither is 0",
            _ => "off its bound, yet F is not 0",
        };
        format!("{} = {} with {} = {} ({fault})", problem.label(i), rounded(x[i], 3), row_label(i), rounded(f[i], 3))
    };
    format!("{} of {}: {}.", violated.len(), counted(x.len(), "pair"), listed(violated.iter().map(describe)))
}

/// The smallest singular value of the Jacobian's principal block on `rows`, and whether that counts as zero.
fn smallest_singular_value(jacobian: &Matrix, rows: &[usize]) -> Option<(f64, bool)> {
    if rows.is_empty() || rows.len() > LARGEST_DENSE || !jacobian.is_finite() {
        return None;
    }
    let block: Vec<Vec<f64>> = rows.iter().map(|&i| rows.iter().map(|&j| jacobian.get(i, j)).collect()).collect();
    let squares = eigenpairs(rows.len(), |i, j| block.iter().map(|row| row[i] * row[j]).sum());
    let [smallest, largest] = [0, rows.len() - 1].map(|index| squares[index].value.max(0.0).sqrt());
    Some((smallest, smallest <= 1e-6 * largest.max(1.0)))
}

/// Where M is c·Fᵢ² on the rows I and c·xᵢ² on the others, it can rest with F_I ≠ 0 only if F′_II is singular.
fn singular_block(problem: &Problem, member: &Member, jacobian: &Matrix) -> Option<Finding> {
    let run = &member.run;
    if member.options.merit != Merit::MangasarianSolodov
        || run.verdict != Verdict::Stationary
        || !member.options.method.follows_merit()
    {
        return None;
    }
    let sides = OneSided::at(problem, member.options.phi(), &run.x, &run.f);
    let pulls = sides.in_words(problem)?;
    let (rows, variables) = (rows_in_words(&sides.on_f), variables_in_words(problem, &sides.on_f));
    let text = match smallest_singular_value(jacobian, &sides.on_f) {
        Some((value, true)) if sides.on_f.len() == 1 => format!(
            "{pulls} The derivative of {rows} in {variables} is {}, a singular block of the Jacobian, so {rows} exerts no pull on {variables}.",
            rounded(value, 2)
        ),
        Some((value, true)) => format!(
            "{pulls} The Jacobian's block of {rows} in {variables} is singular (smallest singular value {}), so those rows can stay \
             away from 0 without pulling on those variables.",
            rounded(value, 2)
        ),
        _ => return Some(("What M pulls on", pulls)),
    };
    Some(("Why nothing moves", text))
}

fn describe_valley(problem: &Problem, member: &Member, valley: &Valley) -> Option<Finding> {
    let (symbol, name) = (member.symbol(), valley.direction.title(problem));
    let here = valley.direction.coordinate(&member.run.x);
    let name = if matches!(valley.direction, Direction::Mixed(_)) { format!("the combination {name}") } else { name };
    let (step, lowest) = valley.lowest;
    let lower_point = (lowest < member.run.merit * (1.0 - 1e-6)).then(|| {
        format!(
            " At {name} = {} it is lower: {} against {}.",
            number(here + step),
            rounded(lowest, 6),
            rounded(member.run.merit, 6)
        )
    });
    if member.flat_valley(problem).is_some() {
        let end = |extent: Extent| {
            format!("{}{}", if extent.is_open { "beyond " } else { "" }, rounded(here + extent.step, 3))
        };
        let (from, to) = (end(valley.flat[0]), end(valley.flat[1]));
        let text = format!("{symbol} keeps its value to {FLAT_DIGITS} digits as {name} goes from {from} to {to}.");
        return Some(("The flat direction", text + &lower_point.unwrap_or_default()));
    }
    let heading = if matches!(member.run.standstill, Some(Standstill::Stationary(_))) {
        "Lower ground nearby"
    } else {
        "The tilted valley"
    };
    Some((heading, format!("{symbol} curves least along {name}.{}", lower_point?)))
}

fn at_solution(problem: &Problem, member: &Member, jacobian: &Matrix) -> String {
    let run = &member.run;
    let pair = |i: usize| corner_coordinates(problem, i, run.x[i], run.f[i]);
    let resolution = (10.0 * run.residual).max(1e-9);
    let degenerate: Vec<usize> =
        (0..problem.n()).filter(|&i| pair(i).iter().all(|entry| entry.abs() <= resolution)).collect();
    if !degenerate.is_empty() {
        return format!(
            "To within {}, both members of a pair vanish for {}. Such a solution is degenerate, so Theorem 3.3 does not apply, \
             and the merit need not have a Hessian there.",
            rounded(resolution, 1),
            variables_in_words(problem, &degenerate)
        );
    }
    let inside: Vec<usize> = (0..problem.n()).filter(|&i| pair(i)[0] > pair(i)[1]).collect();
    let independence = match smallest_singular_value(jacobian, &inside) {
        Some((_, true)) => {
            return "No pair is degenerate, but the Jacobian's block on the variables that are off their bounds is singular. \
                    Theorem 3.3 does not apply, and the solution may not be isolated."
                .into();
        }
        None if !inside.is_empty() => {
            return "No pair is degenerate. The Jacobian's rank was not computed, so Theorem 3.3 is not checked."
                .into();
        }
        _ if problem.is_standard() => {
            "No pair is degenerate and the active gradients are independent, so by Theorem 3.3 the Hessian of Ψ is positive definite."
        }
        _ => "No pair is degenerate and the active gradients are independent.",
    };
    match hessian(problem, member.options.phi(), &run.x).as_deref() {
        Some([smallest, .., largest]) if smallest.value > 0.0 => format!(
            "{independence} By differences, the Hessian of {} here has eigenvalues from {} to {} (condition number {}).",
            member.symbol(),
            rounded(smallest.value, 2),
            rounded(largest.value, 2),
            rounded(largest.value / smallest.value, 2)
        ),
        _ => independence.into(),
    }
}

/// A nonlinear F can look monotone at the end point, and have shown on the way that it is not.
fn counterexample(problem: &Problem, member: &Member) -> Option<(Modulus, usize)> {
    let snapshots = &member.trace.snapshots;
    snapshots.iter().step_by(snapshots.len().div_ceil(8)).find_map(|snapshot| {
        let modulus = Modulus::of(&problem.function.jacobian(&snapshot.x));
        matches!(modulus, Modulus::Exactly(value) if value < 0.0).then_some((modulus, snapshot.iteration))
    })
}

fn hypotheses(problem: &Problem, member: &Member, jacobian: &Matrix) -> String {
    let (mut modulus, is_affine) = (Modulus::of(jacobian), problem.function.affine().is_some());
    let mut place = String::from(if is_affine { "" } else { " at this point" });
    if !is_affine
        && matches!(modulus, Modulus::Exactly(0.0..))
        && let Some((found, iteration)) = counterexample(problem, member)
    {
        (modulus, place) = (found, format!(" at iterate {iteration}"));
    }
    let measured = match modulus {
        Modulus::Exactly(value) => format!("is {}", rounded(value, 3)),
        Modulus::AtLeast(value) if value >= 0.0 => format!("is at least {}", rounded(value, 3)),
        Modulus::AtLeast(_) => return "The Jacobian is too large for its eigenvalues to be computed, and Gershgorin's bound does not show that F is monotone.".into(),
        Modulus::Unknown => return "The Jacobian is not finite here, so F is not smooth as the theorems require.".into(),
    };
    let is_m = member.options.merit == Merit::MangasarianSolodov && member.options.method.follows_merit();
    let conclusion = match (modulus, is_affine) {
        (Modulus::Exactly(value), _) if value < 0.0 => {
            "So F is not monotone, and no theorem of the paper rules out stationary points that are not solutions."
        }
        _ if !problem.is_standard() => {
            "The paper's theorems are for the bounds 0 and ∞, so they do not speak of this problem."
        }
        (Modulus::Exactly(0.0), true) if is_m => {
            "So F is monotone, but F′ is not positive definite, and M's guarantee needs that (Section 5). For Ψ, monotone is enough (Theorem 2.5)."
        }
        (Modulus::Exactly(0.0), false) if is_m => {
            "So F′ is not positive definite here, and M's guarantee needs that (Section 5)."
        }
        (_, false) => "That fits a monotone F, but F is nonlinear, and one point cannot prove it.",
        _ if modulus.is_definite() => {
            "So F is strongly monotone: there is exactly one solution, and it is the only stationary point of Ψ and of M (Theorem 2.5, Section 5)."
        }
        _ => "So F is monotone, and every stationary point of Ψ is a solution (Theorem 2.5).",
    };
    let descent = match modulus {
        _ if member.options.method != Method::Descent || is_m || !is_affine || !problem.is_standard() => "",
        Modulus::Exactly(value) | Modulus::AtLeast(value) if member.options.sigma < value => {
            " σ lies below that eigenvalue, so Algorithm 4.2 must converge (Theorem 4.3)."
        }
        _ => " Theorem 4.3 promises that Algorithm 4.2 converges only if σ lies below that eigenvalue.",
    };
    format!("The smallest eigenvalue of the Jacobian's symmetric part {measured}{place}. {conclusion}{descent}")
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::analysis::study::{Role, Study};
    use crate::solver::Options;

    fn report(problem: Problem, merit: Merit, start: &[f64]) -> String {
        let mut study = Study { problem, known_solutions: Vec::new(), members: Vec::new() };
        let options = Options { method: Method::Lbfgs, merit, start: Some(start.to_vec()), ..Options::default() };
        study.update(vec![(options, Role::Main)], &mut |_, _, _| {}).unwrap();
        diagnose(&study.problem, &study.members[0])
            .into_iter()
            .map(|(heading, text)| format!("{heading}: {text}\n"))
            .collect()
    }

    #[track_caller]
    fn assert_says(report: &str, phrases: &[&str], never: &str) {
        assert!(phrases.iter().all(|phrase| report.contains(phrase)) && !report.contains(never), "{report}");
    }

    #[test]
    fn the_trap_is_found_in_a_problem_that_has_no_name() {
        // HS 35 with its variables in another order.
        let text = "price >= 0 ⊥ 3 - a - b - 2c\nc >= 0 ⊥ 2a + 2c + 2price - 4\nb >= 0 ⊥ 2a + 4b + price - 6\na >= 0 ⊥ 4a + 2b + 2c + price - 8";
        let found = report(Problem::from_text(text).unwrap(), Merit::MangasarianSolodov, &[10.0; 4]);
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
    fn a_plateau_is_not_called_flat() {
        let found =
            report(Problem::builtin("hs35", None).unwrap(), Merit::FischerBurmeister, &[-30.0, 50.0, 56.0, -96.0]);
        assert_says(&found, &["plateau", "curves least along λ", "it is lower", "Theorem 2.5"], "flat");
    }

    #[test]
    fn a_small_residual_far_from_any_solution_is_a_plateau() {
        let problem = Problem::builtin("transmcp", None).unwrap();
        let found = report(problem.clone(), Merit::FischerBurmeister, &problem.default_start());
        assert_says(&found, &["plateau", "violated"], "At the solution");
    }

    #[test]
    fn hypotheses_are_reported_as_far_as_they_were_checked() {
        let at = |id, merit, start: &[f64]| report(Problem::builtin(id, None).unwrap(), merit, start);
        assert_says(
            &at("hs35", Merit::FischerBurmeister, &[10.0; 4]),
            &["by Theorem 3.3", "condition number"],
            "violated",
        );
        assert_says(&at("unsolvable", Merit::FischerBurmeister, &[2.0]), &["not monotone", "wrong sign"], "flat");
        assert_says(&at("unsolvable", Merit::MangasarianSolodov, &[2.0]), &["not monotone"], "fits");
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
            &report(Problem::from_text("F1 = x1").unwrap(), Merit::FischerBurmeister, &[1.0]),
            &["is degenerate"],
            "by Theorem 3.3",
        );
    }
}
