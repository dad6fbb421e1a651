//! The hypothesis that every backward error rests on: F passes through the values that rounding
//! allows.

use std::cell::LazyCell;

use super::conditions::Conditions;
use super::proof;
use crate::interval::Interval;
use crate::problem::expression::Regularity;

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

/// Whether F is continuous on `region`, and its range there meets the conditions. (x − 1)² + 10⁻⁴⁰
/// comes within rounding of 0, but its range shows that it never gets there.
pub fn holds_across(here: &Conditions, region: &[Interval]) -> Result<(), Doubt> {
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
    let at_corner = LazyCell::new(|| {
        let corner: Vec<f64> = region.iter().map(|range| range.high).collect();
        tape.values(&corner)
    });
    let is_flat = |i: usize| {
        here.f[i] == 0.0 && here.jacobian.row(i).all(|entry| entry.1 == 0.0) && at_corner[i] == 0.0
    };
    // One that floating point has lost must truly hold. There, exp(−x²) is 0 beyond 27.3, and
    // (1 − tanh 20)·x² everywhere.
    let is_lost = |i: usize| {
        here.vanishes(i)
            && (here.allowances[i] == 0.0 || is_flat(i))
            && !here.excuses(i, at_point[i].range)
    };
    for (i, row) in tape.decorate(region).into_iter().enumerate() {
        let doubt = match row.regularity {
            Regularity::Unknown => return Err(Doubt::Pole),
            _ if here.excuses(i, row.range) => continue,
            Regularity::Defined => Doubt::Jump,
            _ if row.range.excludes_zero() => Doubt::Far,
            _ if is_lost(i) => Doubt::Unresolved,
            _ => continue,
        };
        if !is_exact(i) {
            return Err(doubt);
        }
    }
    Ok(())
}
