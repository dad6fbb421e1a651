//! Whether rounding is small beside the problem itself at a point that may be singular, as a
//! multiple root or one of a continuum is.

use super::conditions::Conditions;
use super::continuity::{Doubt, holds_across};
use super::distance::SMALLEST_RESOLVED;

/// Rounding is negligible below this share of a row's natural size, √ε. Where it hides a miss, as
/// between curves that only touch, it is ten times that.
const HALF_THE_DIGITS: f64 = 1.5e-8;
/// In multiples of its unit: a variable that is large, and one that makes its terms unnaturally so.
const LARGE: f64 = 4.0;
const UNNATURAL: f64 = 1e5;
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
pub fn is_natural(here: &Conditions) -> Result<(), Doubt> {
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

pub fn in_units(here: &Conditions, j: usize) -> f64 {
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
