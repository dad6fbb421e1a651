//! Whether rounding is small beside the problem itself at a point that may be singular, as a
//! multiple root or one of a continuum is.

use super::conditions::Conditions;
use super::continuity::{Doubt, holds_across};
use super::distance::SMALLEST_RESOLVED;
use crate::budget::{Budget, Stoppable};
use crate::linear;
use crate::problem::rank::LARGEST_DENSE;

/// Rounding is negligible below this share of a row's natural size, √ε. Where it hides a miss, as
/// between curves that only touch, it is ten times that.
pub const HALF_THE_DIGITS: f64 = 1.5e-8;
/// A scaled singular value below this counts as 0.
const SINGULAR: f64 = 1e-9;
/// In multiples of its unit: a variable that is large, one that is far out, and one that makes its
/// terms unnaturally large.
const LARGE: f64 = 4.0;
const FAR_OUT: f64 = 300.0;
const UNNATURAL: f64 = 1e5;
/// Along a valley, rounding blurs a triple root by nearly this share of each entry.
const CLEARANCE: f64 = 1e-4;
/// A variable is seen by a row if doubling it would move the row by this many allowances.
const VISIBLE: f64 = 1e6;
/// One that no row sees, as at a multiple root, is known only to this share of its size.
const BLUR: f64 = 1e-2;
/// The factors by which it is tried. A constraint may stop it short of double.
const PROBES: [f64; 3] = [2.0, 0.5, 1.2];
/// Each try costs a Jacobian, so beyond this many the variables are tried together.
const MOST_PROBED: usize = 20;

/// Whether, in natural units, the point is clear of poles and jumps, its rounding is negligible,
/// and it could not as well lie farther out.
pub fn is_natural(here: &Conditions, budget: &Budget) -> Stoppable<Result<(), Doubt>> {
    let (problem, unseen) = (here.problem, unseen_variables(here));
    let radius = |j: usize| match unseen.binary_search(&j) {
        Ok(_) => BLUR * here.scale(j),
        Err(_) if here.vanishes(j) => {
            CLEARANCE * here.x[j].abs() + SMALLEST_RESOLVED * here.scale(j)
        }
        Err(_) => 0.0,
    };
    Ok(
        match holds_across(here, &problem.box_about(&here.x, radius)) {
            Ok(()) if !(is_rounding_negligible(here) && is_confined(here, &unseen, budget)?) => {
                Err(Doubt::Unresolved)
            }
            continuity => continuity,
        },
    )
}

pub fn in_units(here: &Conditions, j: usize) -> f64 {
    here.x[j].abs() / here.problem.units().variables[j]
}

/// The variables that move no row to first order, although they might. Those in which every row is
/// exactly flat, as max(0, 1 − x) is beyond 1, have a continuum of true solutions.
fn unseen_variables(here: &Conditions) -> Vec<usize> {
    let mut is_seen = vec![false; here.x.len()];
    for (i, j, slope) in here.jacobian.entries() {
        is_seen[j] |= here.vanishes(i) && (slope * here.x[j]).abs() > VISIBLE * here.allowances[i];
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

/// Where two constraints only touch, multipliers near 10⁷ make up for a miss that rounding hides,
/// with terms far beyond their natural size.
fn is_rounding_negligible(here: &Conditions) -> bool {
    let (problem, units) = (here.problem, here.problem.units());
    // The units of a closure, or of a large problem, can be off by more than that.
    let has_sound_units = problem.tape.is_some() && problem.n() <= LARGEST_DENSE;
    let is_unnatural = |j: usize| problem.is_inside(j, here.x[j]) && in_units(here, j) > UNNATURAL;
    let is_negligible = |i: usize| {
        let terms = here.row_scale(i);
        let has_blown_up =
            terms > UNNATURAL * units.rows[i] && here.jacobian.row(i).any(|(j, _)| is_unnatural(j));
        here.allowances[i] <= HALF_THE_DIGITS * terms.max(units.rows[i])
            && !(has_sound_units && has_blown_up)
    };
    (0..problem.n())
        .filter(|&i| here.vanishes(i))
        .all(is_negligible)
}

/// Whether the `unseen` variables, and the large ones together, are held where they are, or else
/// could as well be small. Neither is true of tanh(x) = 1 at x = 20.
fn is_confined(here: &Conditions, unseen: &[usize], budget: &Budget) -> Stoppable<bool> {
    let (problem, n) = (here.problem, here.x.len());
    // At a `factor` of 0, `part` is taken out of x.
    let moved = |part: &[f64], factor: f64| {
        let x: Vec<f64> = (0..n)
            .map(|j| problem.clamp(j, here.x[j] + (factor - 1.0) * part[j]))
            .collect();
        (x != here.x).then(|| Conditions::at(problem, x)).flatten()
    };
    // An inequality that is slack here may end a continuum, which casts no doubt on it.
    let keeps_equations = |there: Conditions| {
        (0..n).all(|i| !here.vanishes(i) || there.excess(i) <= there.allowances[i])
    };
    let is_held_or_free = |part: &[f64], inward: &[f64]| {
        !PROBES
            .iter()
            .any(|&factor| moved(part, factor).is_some_and(|there| there.hold()))
            || inward
                .iter()
                .all(|&factor| moved(part, factor).is_some_and(keeps_equations))
    };
    let part_of = |variables: &[usize]| {
        let mut part = vec![0.0; n];
        variables.iter().for_each(|&j| part[j] = here.x[j]);
        part
    };
    let (singly, together) = unseen.split_at(unseen.len().min(MOST_PROBED));
    let mut groups = singly
        .chunks(1)
        .chain([together])
        .filter(|group| !group.is_empty());
    if !groups.all(|group| is_held_or_free(&part_of(group), &[0.0])) {
        return Ok(false);
    }
    let mut large = here.free();
    large.retain(|&j| in_units(here, j) > LARGE);
    let largest = large.iter().map(|&j| in_units(here, j)).fold(0.0, f64::max);
    // Two sizes, since a formula may vanish by chance at a round number.
    let natural = [1.0 / largest, std::f64::consts::SQRT_2 / largest];
    if !large.is_empty() && !is_held_or_free(&part_of(&large), &natural) {
        return Ok(false);
    }
    if largest < FAR_OUT || n > LARGEST_DENSE {
        return Ok(true);
    }
    let outward = null_part(here, budget)?
        .filter(|part| (0..n).any(|j| part[j].abs() > BLUR * here.scale(j)));
    Ok(outward.is_none_or(|part| is_held_or_free(&part, &natural)))
}

/// The part of x along which no row changes to first order. Far out, a valley need not point at 0.
fn null_part(here: &Conditions, budget: &Budget) -> Stoppable<Option<Vec<f64>>> {
    let free = here.free();
    let block = here.scaled_block(&free);
    let scaled: Vec<f64> = free.iter().map(|&j| here.x[j] / here.scale(j)).collect();
    let mut image = vec![0.0; free.len()];
    block.add_product(&scaled, &mut image);
    Ok(
        linear::solve_damped(&block, &image, SINGULAR.powi(2), budget)?.map(|seen| {
            let mut part = vec![0.0; here.x.len()];
            for (&j, seen) in free.iter().zip(seen) {
                part[j] = here.x[j] - seen * here.scale(j);
            }
            part
        }),
    )
}
