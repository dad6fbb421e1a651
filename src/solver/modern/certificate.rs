//! Proofs that an affine problem has no solution (Farkas' lemma).
//!
//! Any solution has Fᵢ ≥ 0 where xᵢ has no upper bound, and Fᵢ ≤ 0 where it has no lower bound. So weights y with the
//! matching signs make yᵀF(x) ≥ 0 there. If yᵀF is negative throughout the box, there is no solution.

use super::lens::Lens;
use super::walk::{Flow, Walk};
use crate::problem::exact::Sum;
use crate::problem::expression::print::signed_sum;
use crate::problem::{Affine, Matrix, Problem};
use crate::solver::monitor::Ending;
use crate::solver::options::{Method, Options};
use crate::vector::largest_magnitude;
use crate::words::{listed, number, rounded};

/// A coefficient of yᵀF that is this small beside its own terms is zero: the data are no more precise.
const ROUNDING: f64 = 16.0 * f64::EPSILON;

/// The range of weights that row `i` allows.
fn allowed(problem: &Problem, i: usize) -> [f64; 2] {
    [
        if problem.lower[i].is_finite() { 0.0 } else { f64::NEG_INFINITY },
        if problem.upper[i].is_finite() { 0.0 } else { f64::INFINITY },
    ]
}

/// yᵀF(x) = `coefficients`·x + `constant`, which is at most `highest` in the box.
struct Combination {
    coefficients: Vec<f64>,
    constant: f64,
    highest: f64,
}

/// The combination, if `weights` prove that there is no solution.
fn check(problem: &Problem, affine: &Affine, weights: &[f64]) -> Option<Combination> {
    let (mut columns, mut constant) = (vec![Sum::default(); weights.len()], Sum::default());
    for (i, &weight) in weights.iter().enumerate() {
        let [low, high] = allowed(problem, i);
        (low..=high).contains(&weight).then_some(())?;
        affine.matrix.row(i).for_each(|(j, value)| columns[j].add_product(weight, value));
        constant.add_product(weight, affine.offset[i]);
    }
    let coefficients: Vec<f64> =
        columns.iter().map(|sum| if sum.value().abs() <= ROUNDING * sum.size { 0.0 } else { sum.value() }).collect();
    let mut highest = constant;
    for (j, &coefficient) in coefficients.iter().enumerate().filter(|entry| *entry.1 != 0.0) {
        highest.add_product(coefficient, if coefficient > 0.0 { problem.upper[j] } else { problem.lower[j] });
    }
    (highest.value() < -1e-11 * highest.size).then(|| Combination {
        coefficients,
        constant: constant.value(),
        highest: highest.value(),
    })
}

/// Ends the run if a certificate is found.
pub fn seek(walk: &mut Walk) -> Flow {
    let problem = walk.problem;
    let Some(affine) = problem.function.affine().filter(|_| walk.monitor.seeks_certificate && !walk.is_good_enough())
    else {
        return Ok(());
    };
    let Some(weights) = find(problem, affine) else { return Ok(()) };
    walk.monitor.certificate = Some(weights);
    if walk.options.method == Method::Auto {
        // Whatever ends the run there, the proof stands.
        let _ = walk.return_to_best();
    }
    Err(Ending::Infeasible)
}

/// Where the conditions are violated least in the sense of squares, the violations are the weights. That point solves
/// a monotone problem in (x, y) that always has a solution: x ⊥ −Mᵀy, and y ⊥ y + F(x).
fn find(problem: &Problem, affine: &Affine) -> Option<Vec<f64>> {
    let (n, scales) = (problem.n(), Lens::balancing(&affine.matrix));
    let scaled = affine.matrix.entries().map(|(i, j, value)| (i, j, scales.rows[i] * value * scales.columns[j]));
    let entries =
        scaled.flat_map(|(i, j, value)| [(j, n + i, -value), (n + i, j, value)]).chain((n..2 * n).map(|i| (i, i, 1.0)));
    let offset = (0..2 * n).map(|i| i.checked_sub(n).map_or(0.0, |i| scales.rows[i] * affine.offset[i])).collect();
    let side = |bounds: &[f64], end: usize| -> Vec<f64> {
        (0..n).map(|i| bounds[i] / scales.columns[i]).chain((0..n).map(|i| allowed(problem, i)[end])).collect()
    };
    let nearest = Problem::affine(Matrix::from_entries(2 * n, entries.collect()), offset).ok()?;
    let nearest = nearest.with_bounds(&side(&problem.lower, 0), &side(&problem.upper, 1)).ok()?;

    let methods = [(Method::Lemke, 20 * n + 50), (Method::Auto, 400)];
    methods.into_iter().filter(|&(method, _)| method == Method::Auto || n <= 100).find_map(|(method, iterations)| {
        let options = Options { method, tolerance: Some(0.0), max_iterations: Some(iterations), ..Options::default() };
        let point = super::end_of_side_run(&nearest, &options, nearest.default_start());
        let (violations, largest) = (&point[n..], largest_magnitude(&point[n..]));
        let weights: Vec<f64> = (0..n)
            .map(|i| if violations[i].abs() > 1e-9 * largest { violations[i] * scales.rows[i] } else { 0.0 })
            .collect();
        tidy_forms(&weights).find(|weights| check(problem, affine, weights).is_some())
    })
}

/// `weights` as small whole numbers where they nearly are, and last as they are. Rounding can also make a proof exact.
fn tidy_forms(weights: &[f64]) -> impl Iterator<Item = Vec<f64>> {
    let smallest = weights
        .iter()
        .filter(|&&weight| weight != 0.0)
        .fold(f64::INFINITY, |smallest, weight| smallest.min(weight.abs()));
    let whole = (1..=12)
        .map(move |multiple| weights.iter().map(|weight| (weight / smallest * f64::from(multiple)).round()).collect());
    whole.chain([weights.iter().map(|weight| weight / smallest).collect(), weights.to_vec()])
}

/// The proof, in the problem's own names.
pub fn explain(problem: &Problem, weights: &[f64]) -> String {
    const SHOWN: usize = 8;
    let Some(Combination { coefficients, constant, highest }) =
        problem.function.affine().and_then(|affine| check(problem, affine, weights))
    else {
        return String::new();
    };
    let used: Vec<usize> = (0..weights.len()).filter(|&i| weights[i] != 0.0).collect();
    let requirement = |&i: &usize| {
        let relation = match allowed(problem, i) {
            [0.0, _] => "≥",
            [_, 0.0] => "≤",
            _ => "=",
        };
        format!("F{} {relation} 0 (the condition of {})", i + 1, problem.name(i))
    };
    let sum_of = |terms: Vec<(f64, String)>| {
        if terms.len() > SHOWN { signed_sum(terms.into_iter().take(SHOWN)) + " + …" } else { signed_sum(terms) }
    };
    let combined = sum_of(used.iter().map(|&i| (weights[i], format!("F{}", i + 1))).collect());
    let terms: Vec<(f64, String)> =
        (0..weights.len()).filter(|&j| coefficients[j] != 0.0).map(|j| (coefficients[j], problem.name(j))).collect();
    let contradiction = if terms.is_empty() {
        format!("always equals {}", rounded(constant, 6))
    } else {
        format!(
            "equals {}, which is at most {} within the bounds",
            sum_of([terms, vec![(constant, String::new())]].concat()),
            number(highest)
        )
    };
    let consequence =
        if used.len() > 1 || weights[used[0]] != 1.0 { format!(", and so {combined} ≥ 0") } else { String::new() };
    format!(
        "There is no solution. A solution needs {}{consequence}. But {combined} {contradiction}.",
        listed(used.iter().map(requirement))
    )
}
