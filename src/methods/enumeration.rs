//! Tries every choice of which variables sit at a bound, for a small affine problem.
//!
//! A choice whose system is singular is passed over, so finding nothing proves nothing.

use super::ending::Flow;
use super::search::{Event, Search};

use crate::linear::DenseLu;
use crate::problem::{Affine, Problem};
use crate::vector::dot;

/// The limits are those of 20 variables with one bound each, which take about a second.
const MOST_CHOICES: usize = 1 << 20;
const BUDGET: f64 = MOST_CHOICES as f64 * 8000.0;
/// A choice whose error in natural units is below this is worth a visit.
const PROMISING: f64 = 1e-7;

/// Visits every choice that all but solves the problem.
pub fn run(search: &mut Search, affine: &Affine) -> Flow {
    let problem = search.problem;
    let (n, units) = (problem.n(), problem.units());
    let places: Vec<Vec<Option<f64>>> = (0..n).map(|i| places_of(problem, i)).collect();
    let choices = places
        .iter()
        .try_fold(1usize, |count, places| count.checked_mul(places.len()))
        .unwrap_or(usize::MAX);
    if choices > MOST_CHOICES || choices as f64 * (n as f64).powi(3) > BUDGET {
        return Ok(());
    }
    // Pivoting compares rows, so they are taken in their units.
    let matrix: Vec<f64> = (0..n * n)
        .map(|at| affine.matrix.get(at / n, at % n) / units.rows[at / n])
        .collect();
    let f = |i: usize, x: &[f64]| affine.offset[i] / units.rows[i] + dot(&matrix[i * n..][..n], x);
    let (mut x, mut free, mut values, mut lu) =
        (vec![0.0; n], Vec::new(), Vec::new(), DenseLu::default());
    for mut choice in 0..choices {
        search.budget.spend((n * n) as f64)?;
        free.clear();
        for (i, places) in places.iter().enumerate() {
            let place = places[choice % places.len()];
            choice /= places.len();
            x[i] = place.unwrap_or(0.0);
            free.extend(place.is_none().then_some(i));
        }
        lu.entries.clear();
        for &i in &free {
            lu.entries.extend(free.iter().map(|&j| matrix[i * n + j]));
        }
        if !lu.factor(free.len(), search.budget)? {
            continue;
        }
        values.clear();
        values.extend(free.iter().map(|&i| -f(i, &x)));
        lu.solve(&mut values);
        for (&i, &value) in free.iter().zip(&values) {
            x[i] = value;
        }
        let error = |i: usize| {
            problem
                .violation(i, x[i], f(i, &x) * units.variables[i])
                .abs()
                / units.variables[i]
        };
        if (0..n).all(|i| error(i) <= PROMISING) && search.try_jump_to(x.clone())? {
            search.notify(Event::Exact)?;
        }
    }
    Ok(())
}

/// Where variable `i` can be. `None` leaves it to its equation.
fn places_of(problem: &Problem, i: usize) -> Vec<Option<f64>> {
    match [problem.lower[i], problem.upper[i]] {
        [lower, upper] if lower == upper => vec![Some(lower)],
        bounds => bounds
            .into_iter()
            .filter(|bound| bound.is_finite())
            .map(Some)
            .chain([None])
            .collect(),
    }
}
