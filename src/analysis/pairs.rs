//! Each variable with its condition, as a point that must reach the corner {a ≥ 0, b ≥ 0, ab = 0}.

use super::description::row_label;
use crate::merit::Phi;
use crate::problem::Problem;
use crate::words::listed;

/// The distance to the bound that matters for this pair, and F signed so that it may be positive
/// there. A free variable is infinitely far from a bound.
pub fn corner_coordinates(problem: &Problem, i: usize, x: f64, f: f64) -> [f64; 2] {
    let (above_lower, below_upper) = (x - problem.lower[i], problem.upper[i] - x);
    if below_upper + f < above_lower - f {
        [below_upper, -f]
    } else {
        [above_lower, f]
    }
}

/// The rows in which φ depends on only one of its arguments, as in two of M's regions.
pub struct OneSided {
    /// φ = c·xᵢ²
    pub on_x: Vec<usize>,
    /// φ = c·Fᵢ²
    pub on_f: Vec<usize>,
}

impl OneSided {
    pub fn at(problem: &Problem, phi: &Phi, x: &[f64], f: &[f64]) -> Self {
        // In a typed φ, the terms of a partial cancel only to this share of the other.
        const ROUNDING: f64 = 1e-10;
        let (mut on_x, mut on_f, mut has_pull) = (Vec::new(), Vec::new(), false);
        for i in 0..x.len() {
            let term = phi.row(problem, i, x[i], f[i]);
            let negligible = ROUNDING * term.in_x.abs().max(term.in_f.abs());
            has_pull |= (term.in_x.abs() <= negligible) != (term.in_f.abs() <= negligible);
            match (term.in_x.abs() <= negligible, term.in_f.abs() <= negligible) {
                (false, true) => on_x.push(i),
                (true, false) => on_f.push(i),
                (true, true) if problem.violation(i, x[i], f[i]) == f[i] => on_f.push(i),
                (true, true) => on_x.push(i),
                (false, false) => {}
            }
        }
        // A pair that is solved pulls on nothing, whatever φ is.
        if has_pull {
            Self { on_x, on_f }
        } else {
            Self {
                on_x: Vec::new(),
                on_f: Vec::new(),
            }
        }
    }

    /// "M pulls x₁ toward 0, and F₂ toward 0."
    pub fn in_words(&self, problem: &Problem, symbol: &str) -> Option<String> {
        let target = if problem.is_standard() {
            "0"
        } else {
            "a bound"
        };
        let variables = (!self.on_x.is_empty()).then(|| {
            format!(
                "{} toward {target}",
                variables_in_words(problem, &self.on_x)
            )
        });
        let rows =
            (!self.on_f.is_empty()).then(|| format!("{} toward 0", rows_in_words(&self.on_f)));
        let pulls: Vec<String> = variables.into_iter().chain(rows).collect();
        let partners = if self.on_x.len() + self.on_f.len() == 1 {
            "its partner"
        } else {
            "their partners"
        };
        (!pulls.is_empty()).then(|| {
            format!(
                "Here {symbol} pulls {}, ignoring {partners}.",
                pulls.join(", and ")
            )
        })
    }
}

pub fn variables_in_words(problem: &Problem, indices: &[usize]) -> String {
    listed(indices.iter().map(|&i| problem.label(i)))
}

pub fn rows_in_words(indices: &[usize]) -> String {
    listed(indices.iter().map(|&i| row_label(i)))
}
