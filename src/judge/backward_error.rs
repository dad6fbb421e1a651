//! When conditions that hold to rounding make a solution.
//!
//! A point solves a problem that differs from the given one only by rounding (Oettli and Prager,
//! 1964) if F is continuous around it, so that F passes through the values that rounding allows.
//! That is worth something only if rounding is small beside the problem: either the point is of a
//! natural size, or the conditions determine it to seven digits.

use std::cell::LazyCell;

use super::conditions::{BACKWARD_ERROR, Conditions};
use super::distance::{SAME, SMALLEST_RESOLVED, measure};
use super::proof;
use crate::budget::{Budget, Stoppable};
use crate::interval::Interval;
use crate::linear::{self, Matrix};
use crate::problem::Affine;
use crate::problem::expression::Regularity;
use crate::vector::{dot, largest_magnitude};

/// Rounding is negligible below this share of a row's natural size, √ε. Where it hides a miss, as
/// between curves that only touch, it is ten times that.
const HALF_THE_DIGITS: f64 = 1.5e-8;
/// What is left of a linear row is known exactly, and is negligible below this share of its constant.
const NEGLIGIBLE: f64 = 1e-9;
/// A constant such as 2e-16 is itself rounding, so each counts as at least this share of its row's
/// unit.
const LEAST_CONSTANT: f64 = 1e-3;
/// In multiples of its unit: a variable that is large, one that makes its terms unnaturally large,
/// and one at which not even a least-squares solve can be trusted.
const LARGE: f64 = 4.0;
const UNNATURAL: f64 = 1e5;
const REMOTE: f64 = 1e9;
/// A variable is seen by a row if doubling it would move the row by this many allowances.
const VISIBLE: f64 = 1e6;
/// One that no row sees, as at a multiple root, is known only to this share of its size.
const BLUR: f64 = 1e-2;
/// The factors by which it is tried. A constraint may stop it short of double.
const PROBES: [f64; 3] = [2.0, 0.5, 1.2];
/// Each try costs a Jacobian, so beyond this many the variables are tried together.
const MOST_PROBED: usize = 20;
/// A slope says what rounding can do only up to this share of the row's range.
const LINEAR: f64 = 1e-3;
/// Singular values below this count as 0 in asking whether rows contradict each other.
const RANK_TOLERANCE: f64 = 1e-11;

/// The hypothesis that could not be shown.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Doubt {
    /// That the conditions hold.
    Far,
    /// That F is defined all around the point.
    Pole,
    /// That it is continuous there.
    Jump,
    /// That rounding is too small to hide what is missing.
    Unresolved,
}

pub fn is_small(here: &Conditions, budget: &Budget) -> Stoppable<Result<(), Doubt>> {
    budget.spend(here.problem.function.cost() as f64)?;
    if let Some(affine) = here.problem.function.affine() {
        let is_consistent = is_consistent(here, affine, budget)?;
        return Ok(if is_consistent {
            Ok(())
        } else {
            Err(Doubt::Unresolved)
        });
    }
    let Err(doubt) = is_natural(here) else {
        return Ok(Ok(()));
    };
    let is_isolated = forward_error(here, budget)?
        .is_some_and(|region| is_nearly_linear(here) && holds_across(here, &region).is_ok());
    Ok(if is_isolated { Ok(()) } else { Err(doubt) })
}

/// Whether F is continuous on `region`, and its range there meets the conditions. (x − 1)² + 10⁻⁴⁰
/// comes within rounding of 0, but its range shows that it never gets there.
fn holds_across(here: &Conditions, region: &[Interval]) -> Result<(), Doubt> {
    let problem = here.problem;
    let Some(tape) = &problem.tape else {
        // Only beside a pole is F so steep that rounding x moves it by a whole unit.
        let is_tame = (0..problem.n()).all(|i| here.excess(i) <= problem.units().rows[i]);
        let is_defined = problem.regularity(region) > Regularity::Unknown;
        return if is_tame && is_defined {
            Ok(())
        } else {
            Err(Doubt::Pole)
        };
    };
    // A row that plain numbers satisfy with no rounding at all needs no continuity.
    let exact = LazyCell::new(|| proof::as_written(here, region).map(|point| point.f));
    let is_exact = |i: usize| exact.as_ref().is_some_and(|f| here.excuses(i, f[i]));
    let at_point = LazyCell::new(|| tape.decorate(&here.neighbourhood(0.0)));
    // One that is allowed nothing must truly hold: exp(−x²) is 0 in floating point beyond 27.3.
    let has_underflowed = |i: usize| {
        here.allowances[i] == 0.0 && here.vanishes(i) && !here.excuses(i, at_point[i].range)
    };
    for (i, row) in tape.decorate(region).into_iter().enumerate() {
        let doubt = match row.regularity {
            Regularity::Unknown => return Err(Doubt::Pole),
            _ if here.excuses(i, row.range) => continue,
            Regularity::Defined => Doubt::Jump,
            _ if row.range.excludes_zero() => Doubt::Far,
            _ if has_underflowed(i) => Doubt::Unresolved,
            _ => continue,
        };
        if !is_exact(i) {
            return Err(doubt);
        }
    }
    Ok(())
}

/// Whether, in natural units, the point is clear of poles and jumps, its rounding is negligible,
/// and it could not as well lie farther out.
fn is_natural(here: &Conditions) -> Result<(), Doubt> {
    let (problem, unseen) = (here.problem, unseen_variables(here));
    let radius = |j: usize| match unseen.binary_search(&j) {
        Ok(_) => BLUR * here.scale(j),
        Err(_) if here.vanishes(j) => SMALLEST_RESOLVED * here.scale(j),
        Err(_) => 0.0,
    };
    holds_across(here, &problem.box_about(&here.x, radius))?;
    if is_rounding_negligible(here) && is_confined(here, &unseen) {
        Ok(())
    } else {
        Err(Doubt::Unresolved)
    }
}

fn in_units(here: &Conditions, j: usize) -> f64 {
    here.x[j].abs() / here.problem.units().variables[j]
}

/// Whether variable `j` moves row `i`, whose slope in it is given.
fn sees(here: &Conditions, i: usize, j: usize, slope: f64) -> bool {
    (slope * here.x[j]).abs() > VISIBLE * here.allowances[i]
}

/// The variables that move no row to first order, although they might. Those in which every row is
/// exactly flat, as max(0, 1 − x) is beyond 1, have a continuum of true solutions.
fn unseen_variables(here: &Conditions) -> Vec<usize> {
    let mut is_seen = vec![false; here.x.len()];
    for (i, j, slope) in here.jacobian.entries() {
        is_seen[j] |= here.vanishes(i) && sees(here, i, j, slope);
    }
    let mut unseen = here.free();
    unseen.retain(|&j| !is_seen[j] && here.x[j] != 0.0);
    let rows: Vec<usize> = (0..here.x.len()).filter(|&i| here.vanishes(i)).collect();
    if !unseen.is_empty()
        && let Some(slopes) = here.problem.enclose_slopes(&here.neighbourhood(0.0), &rows)
    {
        let mut is_flat = vec![true; here.x.len()];
        slopes
            .iter()
            .flatten()
            .for_each(|&(j, slope)| is_flat[j] &= slope.is_zero());
        unseen.retain(|&j| !is_flat[j]);
    }
    unseen
}

/// Where two constraints only touch, multipliers near 10⁷ make up for a miss that rounding hides:
/// either their terms cancel, or their constraint is too flat to show it.
fn is_rounding_negligible(here: &Conditions) -> bool {
    let (problem, units) = (here.problem, here.problem.units());
    // A closure's units are too rough for this.
    let Some(tape) = &problem.tape else {
        return true;
    };
    let is_unnatural = |j: usize| problem.is_inside(j, here.x[j]) && in_units(here, j) > UNNATURAL;
    let natural_entry = |j: usize| match is_unnatural(j) {
        true => problem.clamp(j, units.variables[j].copysign(here.x[j])),
        false => here.x[j],
    };
    let natural_x: Vec<f64> = (0..problem.n()).map(natural_entry).collect();
    let shrunk = (natural_x != here.x).then(|| Conditions::at(problem, natural_x));
    let natural = shrunk.as_ref().map_or(Some(here), Option::as_ref);
    let hides_nothing = |i: usize| {
        let terms = natural.map_or(0.0, |there| there.row_scale(i) + there.f[i].abs());
        let has_only_large_terms =
            || here.jacobian.row(i).all(|(j, _)| is_unnatural(j)) && tape.offset(i) == 0.0;
        here.allowances[i] <= HALF_THE_DIGITS * terms.max(units.rows[i]) || has_only_large_terms()
    };
    let sees_a_variable = |i: usize| {
        here.jacobian
            .row(i)
            .any(|(j, slope)| problem.is_inside(j, here.x[j]) && sees(here, i, j, slope))
    };
    let mut rows = (0..problem.n()).filter(|&i| here.vanishes(i));
    rows.all(|i| hides_nothing(i) && (!is_unnatural(i) || sees_a_variable(i)))
}

/// Whether the `unseen` variables, and the large ones together, are held where they are, or else
/// could as well be small. Neither is true of tanh(x) = 1 at x = 20.
fn is_confined(here: &Conditions, unseen: &[usize]) -> bool {
    let holds_at = |variables: &[usize], factor: f64| {
        let mut x = here.x.clone();
        for &j in variables {
            x[j] = here.problem.clamp(j, factor * x[j]);
        }
        x != here.x && Conditions::at(here.problem, x).is_some_and(|there| there.hold())
    };
    let is_held_or_free = |variables: &[usize], inward: f64| {
        !PROBES.iter().any(|&factor| holds_at(variables, factor)) || holds_at(variables, inward)
    };
    let mut large = here.free();
    large.retain(|&j| in_units(here, j) > LARGE);
    let largest = large.iter().map(|&j| in_units(here, j)).fold(1.0, f64::max);
    let (singly, together) = unseen.split_at(unseen.len().min(MOST_PROBED));
    singly
        .chunks(1)
        .chain([together])
        .all(|variables| is_held_or_free(variables, 0.0))
        && is_held_or_free(&large, 1.0 / largest)
}

/// Whether, within seven digits of x, each row moves by far more than its allowance, as its slope has promised.
/// At 10¹⁷ the slope of sin promises a thousand.
fn is_nearly_linear(here: &Conditions) -> bool {
    let Some(tape) = &here.problem.tape else {
        return true;
    };
    let rows = tape.decorate(&here.neighbourhood(SAME));
    here.free()
        .into_iter()
        .all(|i| here.allowances[i] <= LINEAR * rows[i].range.width())
}

/// The Jacobian on `rows` and the variables off their bounds, each scaled by its size.
fn scaled_block(here: &Conditions, rows: &[usize]) -> Matrix {
    let scales: Vec<f64> = (0..here.x.len()).map(|i| here.row_scale(i)).collect();
    here.jacobian.block(rows, &here.free(), &|i, j, slope| {
        slope * here.scale(j) / scales[i]
    })
}

/// The box within which the solution moves when the rows move by their allowances. `None` unless
/// that leaves seven digits of every variable.
fn forward_error(here: &Conditions, budget: &Budget) -> Stoppable<Option<Vec<Interval>>> {
    let (problem, free, mut rng) = (here.problem, here.free(), fastrand::Rng::with_seed(1));
    let moved = |&i: &usize| {
        // With no pattern in their signs, the rows cannot cancel them.
        let sign = if rng.bool() { 1.0 } else { -1.0 };
        sign * (1.0 + rng.f64()) * here.allowances[i] / here.row_scale(i)
    };
    let moves: Vec<f64> = free.iter().map(moved).collect();
    let Some(steps) = linear::solve(&scaled_block(here, &free), &moves, budget)? else {
        return Ok(None);
    };
    let mut radii = vec![0.0; problem.n()];
    for (&j, step) in free.iter().zip(steps) {
        radii[j] = step.abs() * here.scale(j) + BACKWARD_ERROR * here.x[j].abs();
    }
    let is_slight = free
        .iter()
        .all(|&j| radii[j] <= SAME * measure(problem, j, here.x[j]));
    Ok(is_slight.then(|| problem.box_about(&here.x, |j| radii[j])))
}

/// Whether a step could remove what is left of linear rows. x − y = 1 and y − x = 1 both hold to
/// rounding at x = y = 10¹⁷, and there none can.
fn is_consistent(here: &Conditions, affine: &Affine, budget: &Budget) -> Stoppable<bool> {
    let (problem, n) = (here.problem, here.x.len());
    let constant = |i: usize| {
        affine.offset[i]
            .abs()
            .max(LEAST_CONSTANT * problem.units().rows[i])
    };
    let is_doubtful =
        |&i: &usize| affine.offset[i] != 0.0 && here.excess(i) > NEGLIGIBLE * constant(i);
    let doubtful: Vec<usize> = (0..n).filter(is_doubtful).collect();
    if doubtful.is_empty() {
        return Ok(true);
    }
    let is_active = |&i: &usize| problem.is_inside(i, here.x[i]) || here.excess(i) > 0.0;
    let rows: Vec<usize> = (0..n).filter(is_active).collect();
    let block = scaled_block(here, &rows);
    let mut left: Vec<f64> = rows
        .iter()
        .map(|&i| here.f[i] / here.row_scale(i))
        .collect();
    if rows.len() == here.free().len()
        && linear::solve(&block, &left, budget)?
            .is_some_and(|step| largest_magnitude(&step) <= SAME)
    {
        return Ok(true);
    }
    let is_remote = |j: usize| problem.is_inside(j, here.x[j]) && in_units(here, j) > REMOTE;
    if doubtful
        .iter()
        .any(|&i| affine.matrix.row(i).any(|(j, _)| is_remote(j)))
    {
        return Ok(false);
    }
    let Some(step) = linear::solve_damped(&block, &left, RANK_TOLERANCE.powi(2), budget)? else {
        return Ok(false);
    };
    let back: Vec<f64> = step.iter().map(|entry| -entry).collect();
    block.add_product(&back, &mut left);
    // Weighted by what is left, the rows add up to a constant, which should be 0.
    let weighted = |(&i, weight): (&usize, &f64)| (weight * constant(i) / here.row_scale(i)).abs();
    let constants: f64 = rows.iter().zip(&left).map(weighted).sum();
    Ok(dot(&left, &left) <= NEGLIGIBLE * constants)
}
