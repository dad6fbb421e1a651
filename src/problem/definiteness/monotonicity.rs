//! What is known of F's monotonicity. "Not shown" is kept apart from "false".

use super::{Definiteness, is_proved_singular};
use crate::interval::Interval;
use crate::problem::rank::LARGEST_DENSE;
use crate::problem::{Matrix, Problem};

/// `None` is not known.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Monotonicity {
    pub is_monotone: Option<bool>,
    pub is_strongly_monotone: Option<bool>,
}

impl Monotonicity {
    /// The matrix of an affine F can show either property. A nonlinear F can only be shown to lack
    /// them, by its Jacobian at one of the `points` or at its own start.
    pub fn of(problem: &Problem, points: &[&[f64]]) -> Self {
        if let Some(affine) = problem.function.affine() {
            return Self::of_matrix(&affine.matrix, problem.monotonicity());
        }
        let start = problem.default_start();
        let points = points.iter().copied().chain([&start[..]]);
        let local: Vec<Self> = points.filter_map(|x| Self::near(problem, x)).collect();
        let refuted = |property: fn(&Self) -> Option<bool>| {
            local.iter().filter_map(property).find(|&holds| !holds)
        };
        Self {
            is_monotone: refuted(|here| here.is_monotone),
            is_strongly_monotone: refuted(|here| here.is_strongly_monotone),
        }
    }

    pub fn of_matrix(matrix: &Matrix, definiteness: Definiteness) -> Self {
        let (is_monotone, is_strongly_monotone) = match definiteness {
            Definiteness::Definite => (Some(true), Some(true)),
            Definiteness::Semidefinite => (Some(true), is_proved_singular(matrix).then_some(false)),
            Definiteness::Indefinite => (Some(false), Some(false)),
            Definiteness::Unknown => (None, None),
        };
        Self {
            is_monotone,
            is_strongly_monotone,
        }
    }

    /// Of F's tangent at `x`, if its formulas show that it has one.
    fn near(problem: &Problem, x: &[f64]) -> Option<Self> {
        let tape = problem.tape.as_ref().filter(|_| x.len() <= LARGEST_DENSE)?;
        let point: Vec<Interval> = x.iter().copied().map(Interval::point).collect();
        let jacobian = (!tape.may_have_kink(&point)).then(|| problem.function.jacobian(x))?;
        Some(Self::of_matrix(&jacobian, Definiteness::of(&jacobian)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::catalog;

    fn known(problem: &Problem) -> (Option<bool>, Option<bool>) {
        let known = Monotonicity::of(problem, &[]);
        (known.is_monotone, known.is_strongly_monotone)
    }

    fn of_text(text: &str) -> (Option<bool>, Option<bool>) {
        known(&Problem::from_text(text).unwrap())
    }

    #[test]
    fn what_the_catalogue_says_is_shown() {
        for builtin in catalog() {
            let problem = Problem::builtin(builtin.id, None).unwrap();
            let shown = Monotonicity::of(&problem, &[]);
            // Rosenbrock's function is convex about its start, and not above its valley.
            let shown = if builtin.id == "rosenbrock" {
                Monotonicity::of(&problem, &[&[0.0, 1.0]])
            } else {
                shown
            };
            let (found, id) = ((shown.is_monotone, shown.is_strongly_monotone), builtin.id);
            match builtin.monotonicity {
                "strongly monotone" => assert_eq!(found, (Some(true), Some(true)), "{id}"),
                "monotone, not strictly" if problem.function.affine().is_some() => {
                    assert_eq!(found, (Some(true), Some(false)), "{id}");
                }
                "not monotone" => assert_eq!(found, (Some(false), Some(false)), "{id}"),
                "defined only for x ≥ 0" => assert_eq!(found.0.filter(|&holds| holds), None),
                _ => assert_eq!(found, (None, Some(false)), "{id}"),
            }
        }
    }

    #[test]
    fn a_definite_matrix_is_never_called_singular() {
        let hilbert = "x[i] ⊥ sum(x[j]/(i + j - 1) for j in 1..14) - 1 for i in 1..14";
        assert_eq!(of_text(hilbert), (Some(true), None));
        let chain = |before: &str, after: &str| {
            of_text(&format!(
                "left[i] = if(i = 1, {before}, x[i - 1]) for i in 1..1500
                right[i] = if(i = 1500, {after}, x[i + 1]) for i in 1..1500
                x[i] ⊥ 2x[i] - left[i] - right[i] - 1 for i in 1..1500"
            ))
        };
        assert_eq!(chain("0", "0"), (Some(true), Some(true)));
        // As a ring it is singular, but too large for that to be shown.
        assert_eq!(chain("x[1500]", "x[1]"), (Some(true), None));
        assert_eq!(
            of_text("F1 = 9x1 + 3x2; F2 = 3x1 + x2"),
            (Some(true), Some(false))
        );
    }

    #[test]
    fn one_point_never_shows_a_nonlinear_function_to_be_monotone() {
        assert_eq!(of_text("F1 = x1 + x1^3"), (None, None));
        // The slope of abs at its kink is taken as 0, which no point has.
        assert_eq!(of_text("F1 = 2abs(x1) - x1"), (None, None));
    }
}
