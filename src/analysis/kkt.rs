//! A model's point as a course looks at it: the constraints that are active, and what kind of point
//! it is.

use std::cell::LazyCell;

use crate::budget::Budget;
use crate::judge::Conditions;
use crate::judge::proof::enclose_solution;
use crate::problem::rank::are_dependent;
use crate::problem::spectrum::eigenpairs;
use crate::problem::{Objective, Problem};
use crate::vector::{add_scaled, dot, norm};
use crate::words::rounded;

/// A longer constraint is named, not spelled out.
const LONGEST_LABEL: usize = 28;
/// Beside the largest entry of the Hessian, a smaller curvature counts as none. Gradients are
/// dependent to within this too.
const FLAT: f64 = 1e-6;

/// The constraint of multiplier `i`, in a few characters.
pub fn constraint_label(problem: &Problem, objective: &Objective, i: usize) -> String {
    let printed = objective.printed_constraint(problem, i);
    match (
        printed.filter(|text| text.chars().count() <= LONGEST_LABEL),
        problem.label(i).strip_prefix("λ_"),
    ) {
        (Some(text), _) => text,
        (None, Some(name)) => name.into(),
        (None, None) => format!("constraint {}", i - objective.variables + 1),
    }
}

/// "x ≥ 0"
pub fn bound_label(problem: &Problem, j: usize, is_lower: bool) -> String {
    let (sign, bound) = if is_lower {
        ('≥', problem.lower[j])
    } else {
        ('≤', problem.upper[j])
    };
    format!("{} {sign} {}", problem.label(j), rounded(bound, 6))
}

/// A constraint or a bound that holds with equality.
pub struct Active {
    pub label: String,
    pub multiplier: f64,
    /// The multiplier's name. That of a bound is no variable, and has none.
    pub symbol: Option<String>,
    is_equation: bool,
    /// In the model's variables, each measured by its size.
    gradient: Vec<f64>,
}

pub fn active(objective: &Objective, here: &Conditions) -> Vec<Active> {
    let (problem, variables) = (here.problem, 0..objective.variables);
    let constraint = |i: usize| Active {
        label: constraint_label(problem, objective, i),
        multiplier: here.x[i],
        symbol: Some(problem.label(i)),
        is_equation: problem.lower[i] < 0.0,
        gradient: variables
            .clone()
            .map(|j| here.jacobian.get(i, j) * here.scale(j))
            .collect(),
    };
    // A multiplier may be within what rounding allows its row, and yet be proved not to be 0.
    let proof = LazyCell::new(|| enclose_solution(here, &Budget::unlimited()).ok().flatten());
    let is_nonzero = |j: usize| {
        here.f[j] != 0.0
            && proof
                .as_ref()
                .is_some_and(|proof| proof.f[j].excludes_zero())
    };
    let bound = |j: usize| Active {
        label: bound_label(problem, j, here.x[j] == problem.lower[j]),
        multiplier: if here.vanishes(j) && !is_nonzero(j) {
            0.0
        } else {
            here.f[j].abs()
        },
        symbol: None,
        is_equation: problem.lower[j] == problem.upper[j],
        gradient: variables.clone().map(|k| f64::from(k == j)).collect(),
    };
    let constraints = objective
        .constraints(problem)
        .filter(|&i| here.vanishes(i) || here.x[i] != 0.0)
        .map(constraint);
    constraints
        .chain(
            variables
                .clone()
                .filter(|&j| !problem.is_inside(j, here.x[j]))
                .map(bound),
        )
        .collect()
}

/// How a KKT point fails to be even a local optimum.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Failure {
    /// Every feasible direction improves on it.
    Opposite,
    /// Some improve on it, and some do not.
    Saddle,
}

/// From the curvature of the Lagrangian along the active constraints. `None` where that does not
/// tell.
pub fn failure(objective: &Objective, here: &Conditions, active: &[Active]) -> Option<Failure> {
    let hessian = |i: usize, j: usize| here.jacobian.get(i, j) * here.scale(i) * here.scale(j);
    let n = objective.variables;
    let flat = FLAT
        * (0..n * n)
            .map(|at| hessian(at / n, at % n).abs())
            .fold(0.0, f64::max);
    let curvatures = |held: &dyn Fn(&Active) -> bool| {
        let tangents = tangents(
            n,
            active
                .iter()
                .filter(|active| held(active))
                .map(|active| &active.gradient),
        );
        let along = |k: usize, l: usize| {
            (0..n * n)
                .map(|at| tangents[k][at / n] * hessian(at / n, at % n) * tangents[l][at % n])
                .sum()
        };
        eigenpairs(tangents.len(), &along)
            .into_iter()
            .map(|eigen| eigen.value)
            .collect::<Vec<f64>>()
    };
    let is_free = active
        .iter()
        .all(|active| active.is_equation || active.multiplier == 0.0);
    let unheld = curvatures(&|active| active.is_equation);
    if is_free && !unheld.is_empty() && unheld.iter().all(|&curvature| curvature < -flat) {
        return Some(Failure::Opposite);
    }
    let units: Vec<Vec<f64>> = active
        .iter()
        .map(|active| unit(active.gradient.clone()))
        .collect();
    let has_way_down = curvatures(&|_| true)
        .iter()
        .any(|&curvature| curvature < -flat)
        && !are_dependent(&units, FLAT);
    let has_way_up = !is_free || unheld.iter().any(|&curvature| curvature > flat);
    (has_way_down && has_way_up).then_some(Failure::Saddle)
}

fn unit(vector: Vec<f64>) -> Vec<f64> {
    let length = norm(&vector).max(f64::MIN_POSITIVE);
    vector.into_iter().map(|entry| entry / length).collect()
}

/// An orthonormal basis of what is orthogonal to all `normals`, by Gram and Schmidt.
fn tangents<'a>(n: usize, normals: impl Iterator<Item = &'a Vec<f64>>) -> Vec<Vec<f64>> {
    let extend = |basis: &mut Vec<Vec<f64>>, vector: Vec<f64>| {
        let mut rest = unit(vector);
        for known in basis.iter() {
            let along = dot(&rest, known);
            add_scaled(&mut rest, -along, known);
        }
        basis.extend((norm(&rest) > FLAT).then(|| unit(rest)));
    };
    let mut basis = Vec::new();
    normals.for_each(|normal| extend(&mut basis, normal.clone()));
    let spanned = basis.len();
    (0..n).for_each(|j| extend(&mut basis, (0..n).map(|k| f64::from(k == j)).collect()));
    basis.split_off(spanned)
}
