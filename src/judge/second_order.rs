//! Proves that a model's KKT point is a strict local optimum, by the second-order sufficient
//! conditions.

use super::proof::{Enclosure, MOST_FREE};
use crate::interval::Interval;
use crate::problem::definiteness::is_proved_definite;
use crate::problem::expression::Regularity;
use crate::problem::{Objective, Problem};

/// The Hessian H is positive definite on the null space of A exactly if H + ρAᵀA is for some ρ
/// (Finsler's lemma). These are tried, relative to the size of H. Larger ones would drown it in
/// rounding.
const PENALTIES: [f64; 4] = [1.0, 1e3, 1e6, 1e9];

/// A bound or constraint whose multiplier might be 0 is left out, which only asks for more.
pub fn is_local_optimum(problem: &Problem, objective: &Objective, solution: &Enclosure) -> bool {
    let Enclosure { region, f, .. } = solution;
    let is_held = |j: usize| problem.lower[j] == problem.upper[j] || f[j].excludes_zero();
    let variables: Vec<usize> = (0..objective.variables).filter(|&j| !is_held(j)).collect();
    let is_binding = |&i: &usize| problem.lower[i] == f64::NEG_INFINITY || region[i].low > 0.0;
    let binding: Vec<usize> = objective.constraints(problem).filter(is_binding).collect();
    let regularity = problem
        .regularity(region)
        .min(objective.formula.regularity(region));
    if regularity < Regularity::Smooth || variables.len() > MOST_FREE {
        return false;
    }
    let scale = |j: usize| Interval::point(region[j].magnitude().max(problem.units().variables[j]));
    // The slopes of `rows` in the variables that can move, each as (place, scaled slope).
    let scaled_slopes = |rows: &[usize]| -> Vec<Vec<(usize, Interval)>> {
        let place = |(j, slope): (usize, Interval)| {
            Some((variables.binary_search(&j).ok()?, slope * scale(j)))
        };
        let slopes = problem.enclose_slopes(region, rows).unwrap_or_default();
        slopes
            .into_iter()
            .map(|row| row.into_iter().filter_map(place).collect())
            .collect()
    };
    let mut hessian = vec![vec![Interval::ZERO; variables.len()]; variables.len()];
    for ((row, slopes), &j) in hessian
        .iter_mut()
        .zip(scaled_slopes(&variables))
        .zip(&variables)
    {
        slopes
            .into_iter()
            .for_each(|(place, slope)| row[place] = slope * scale(j));
    }
    let mut gram = vec![vec![Interval::ZERO; variables.len()]; variables.len()];
    for gradient in scaled_slopes(&binding) {
        let length = gradient
            .iter()
            .map(|entry| entry.1.magnitude())
            .fold(f64::MIN_POSITIVE, f64::max);
        let unit: Vec<_> = gradient
            .iter()
            .map(|&(place, slope)| (place, slope / Interval::point(length)))
            .collect();
        for &(k, a) in &unit {
            unit.iter()
                .filter(|entry| entry.0 <= k)
                .for_each(|&(l, b)| gram[k][l] = gram[k][l] + a * b);
        }
    }
    let largest = hessian
        .iter()
        .flatten()
        .map(|entry| entry.magnitude())
        .fold(0.0, f64::max);
    PENALTIES.into_iter().any(|penalty| {
        let weight = Interval::point(penalty * if largest > 0.0 { largest } else { 1.0 });
        let row = |k: usize| {
            (0..=k)
                .map(|l| hessian[k][l] + weight * gram[k][l])
                .collect()
        };
        is_proved_definite(
            &(0..variables.len())
                .map(row)
                .collect::<Vec<Vec<Interval>>>(),
        )
    })
}
