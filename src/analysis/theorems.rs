//! Which of the paper's theorems apply to a run. A theorem is cited only where its hypotheses were
//! checked.

use super::member::Member;
use super::pairs::variables_in_words;
use super::smoothness::is_smooth;
use super::valley::hessian;
use crate::judge::Conditions;
use crate::merit::Merit;
use crate::problem::definiteness::{Definiteness, is_proved_singular};
use crate::problem::rank::LARGEST_DENSE;
use crate::problem::spectrum::smallest_eigenvalue;
use crate::problem::{Matrix, Problem};
use crate::strategy::Method;
use crate::words::rounded;

/// Iterates at which a nonlinear F is tested for monotonicity.
const SAMPLES: usize = 8;

/// Whether Theorem 3.3 holds at `solution`, the one that the run ended at or close to.
pub fn at_solution(member: &Member, solution: &Conditions) -> String {
    let (problem, free) = (solution.problem, solution.free());
    if !is_smooth(problem, &solution.x) {
        return "A formula has a kink or an infinite slope here, so Theorem 3.3, which needs a smooth F, is not checked.".into();
    }
    let is_degenerate = |&i: &usize| {
        problem.lower[i] < problem.upper[i]
            && !problem.is_inside(i, solution.x[i])
            && solution.vanishes(i)
    };
    let degenerate: Vec<usize> = (0..problem.n()).filter(is_degenerate).collect();
    if !degenerate.is_empty() {
        return format!(
            "Both members of a pair vanish for {}. Such a solution is degenerate, so Theorem 3.3 does not apply, \
             and the merit need not have a Hessian there.",
            variables_in_words(problem, &degenerate)
        );
    }
    if !member
        .run
        .assessment
        .proof
        .is_some_and(|proof| proof.is_regular)
    {
        return match solution.is_singular_on(&free) {
            Some(true) => {
                "No pair is degenerate, but the Jacobian's block on the variables that are off their bounds is singular. \
                 Theorem 3.3 does not apply, and the solution may not be isolated."
            }
            _ => "No pair is degenerate. The active gradients are not proved independent, so Theorem 3.3 is not checked.",
        }
        .into();
    }
    let independence = if problem.is_standard() {
        "No pair is degenerate and the active gradients are independent, so by Theorem 3.3 the Hessian of Ψ is positive definite."
    } else {
        "No pair is degenerate and the active gradients are independent."
    };
    match hessian(problem, &member.options.phi(), &member.run.x).as_deref() {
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

/// A nonlinear F can look monotone at the end point, and show elsewhere that it is not.
fn counterexample(problem: &Problem, member: &Member) -> Option<(Matrix, String)> {
    let (snapshots, start) = (&member.trace.snapshots, problem.default_start());
    let iterates = snapshots.iter().step_by(snapshots.len().div_ceil(SAMPLES));
    iterates
        .map(|kept| (&kept.x, format!(" at iterate {}", kept.iteration)))
        .chain([(&start, " at the default start".into())])
        .filter(|(x, _)| is_smooth(problem, x))
        .map(|(x, place)| (problem.function.jacobian(x), place))
        .find(|(jacobian, _)| Definiteness::of(jacobian) == Definiteness::Indefinite)
}

pub fn hypotheses(problem: &Problem, member: &Member) -> String {
    let (mut jacobian, is_affine) = (
        problem.function.jacobian(&member.run.x),
        problem.function.affine().is_some(),
    );
    if !(is_affine || jacobian.is_finite() && is_smooth(problem, &member.run.x)) {
        return "A formula is not smooth here, and the theorems need a Jacobian.".into();
    }
    let mut definiteness = if is_affine {
        problem.monotonicity()
    } else {
        Definiteness::of(&jacobian)
    };
    let mut place = String::from(if is_affine { "" } else { " at this point" });
    if !is_affine
        && definiteness.is_nonnegative()
        && problem.n() <= LARGEST_DENSE
        && let Some(found) = counterexample(problem, member)
    {
        (jacobian, place) = found;
        definiteness = Definiteness::Indefinite;
    }
    let is_singular = definiteness == Definiteness::Semidefinite && is_proved_singular(&jacobian);
    // In mixed units, rounding can give the eigenvalue the wrong sign.
    let modulus = smallest_eigenvalue(&jacobian)
        .filter(|&value| (value > 0.0) == (definiteness == Definiteness::Definite));
    let measured = match (definiteness, modulus) {
        (Definiteness::Unknown, _) => {
            return "The Jacobian is too large to tell whether F is monotone.".into();
        }
        _ if is_singular => "0".into(),
        (Definiteness::Semidefinite, _) if problem.n() <= LARGEST_DENSE => {
            "lost in rounding".into()
        }
        (Definiteness::Semidefinite, _) => "not negative".into(),
        (_, Some(value)) if value != 0.0 => rounded(value, 3),
        (Definiteness::Definite, _) => "positive".into(),
        (Definiteness::Indefinite, _) => "negative".into(),
    };
    let minimised = member.options.minimised().merit;
    let guarantee = minimised.profile().guarantee;
    let is_m = guarantee.is_some_and(|guarantee| guarantee.needs_definite);
    let conclusion = match (definiteness, is_affine) {
        (Definiteness::Indefinite, _) => {
            "So F is not monotone, and no theorem of the paper rules out stationary points that are not solutions."
        }
        _ if !problem.is_standard() => {
            "The paper's theorems are for the bounds 0 and ∞, so they do not speak of this problem."
        }
        _ if minimised == Merit::Objective => {
            "The paper's theorems are about Ψ and M, and not about the objective."
        }
        _ if guarantee.is_none() => {
            "The paper's theorems are about Ψ and M. The proof of Theorem 2.5, for a monotone F, carries over to any φ \
             that has all five properties of Lemma 2.1."
        }
        (Definiteness::Semidefinite, _) if is_m && !is_singular => {
            "So F′ is not shown to be positive definite, and M's guarantee needs that (Section 5)."
        }
        (Definiteness::Semidefinite, true) if is_m => {
            "So F is monotone, but F′ is not positive definite, and M's guarantee needs that (Section 5). \
             For Ψ, monotone is enough (Theorem 2.5)."
        }
        (Definiteness::Semidefinite, false) if is_m => {
            "So F′ is not positive definite here, and M's guarantee needs that (Section 5)."
        }
        (_, false) => "That fits a monotone F, but F is nonlinear, and one point cannot prove it.",
        (Definiteness::Definite, _) => {
            "So F is strongly monotone: there is exactly one solution, and it is the only stationary point of Ψ and of M \
             (Theorem 2.5, Section 5)."
        }
        _ => "So F is monotone, and every stationary point of Ψ is a solution (Theorem 2.5).",
    };
    let descent = match modulus {
        _ if member.options.method != Method::Descent || minimised != Merit::FischerBurmeister => {
            ""
        }
        _ if !is_affine || !problem.is_standard() => "",
        Some(value) if member.options.sigma < value => {
            " σ lies below that eigenvalue, so in exact arithmetic Algorithm 4.2 converges, if perhaps slowly (Theorem 4.3)."
        }
        _ => {
            " Theorem 4.3 promises that Algorithm 4.2 converges only if σ lies below that eigenvalue."
        }
    };
    format!(
        "The smallest eigenvalue of the Jacobian's symmetric part is {measured}{place}. {conclusion}{descent}"
    )
}
