//! A proof that there is no solution, in the problem's own names.

use crate::judge::farkas::{Certificate, allowed_weights};
use crate::problem::Problem;

use crate::words::{listed, number, rounded, signed_sum};

const SHOWN_TERMS: usize = 8;

pub fn explain(problem: &Problem, certificate: &Certificate) -> String {
    let Certificate {
        weights,
        coefficients,
        constant,
        highest,
    } = certificate;
    // Its rows are those of the epigraph form, which the text does not have.
    if weights.len() != problem.n() {
        return "With each abs, min and max written out as its cases, a weighted sum of the conditions proves it.".into();
    }
    let used: Vec<usize> = (0..weights.len()).filter(|&i| weights[i] != 0.0).collect();
    let requirement = |&i: &usize| {
        let relation = match allowed_weights(problem, i) {
            allowed if allowed.low == 0.0 => "≥",
            allowed if allowed.high == 0.0 => "≤",
            _ => "=",
        };
        format!(
            "F{} {relation} 0 (the condition of {})",
            i + 1,
            problem.name(i)
        )
    };
    let combined = sum_of(
        used.iter()
            .map(|&i| (weights[i], format!("F{}", i + 1)))
            .collect(),
    );
    let consequence = match used[..] {
        [only] if weights[only] == 1.0 => String::new(),
        _ => format!(", and so {combined} ≥ 0"),
    };
    let varying = (0..weights.len()).filter(|&j| coefficients[j] != 0.0);
    let mut terms: Vec<(f64, String)> = varying
        .map(|j| (coefficients[j], problem.name(j)))
        .collect();
    let contradiction = if terms.is_empty() {
        format!("always equals {}", rounded(*constant, 6))
    } else {
        terms.push((*constant, String::new()));
        format!(
            "equals {}, which is at most {} within the bounds",
            sum_of(terms),
            number(*highest)
        )
    };
    format!(
        "A solution needs {}{consequence}. But {combined} {contradiction}.",
        listed(used.iter().map(requirement))
    )
}

fn sum_of(terms: Vec<(f64, String)>) -> String {
    let more = if terms.len() > SHOWN_TERMS {
        " + …"
    } else {
        ""
    };
    signed_sum(terms.into_iter().take(SHOWN_TERMS)) + more
}
