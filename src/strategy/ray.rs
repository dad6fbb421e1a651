//! Solutions on a ray that ends in a pole, as an economy's prices do: any multiple of them is an
//! equilibrium, but 0 is not.

use crate::judge::Conditions;
use crate::problem::units::power_of_two;
use crate::vector::all_finite;

/// Variables that are this many times below or above their units are tried at a natural size.
const UNNATURAL: f64 = 50.0;
/// Beyond this many units, that is tried even where the ray has no pole.
const REMOTE: f64 = 1e6;
/// In units. A ray may begin some way out.
const NATURAL_SIZES: [f64; 2] = [1.0, 32.0];

/// The same solution at a natural size. `None` unless it lies on such a ray.
pub fn rescaled<'a>(here: &Conditions<'a>) -> Option<Conditions<'a>> {
    along_ray(here, |size| size > 0.0 && size < 1.0 / UNNATURAL)
        .or_else(|| along_ray(here, |size| size > UNNATURAL))
}

/// Scales together the variables whose sizes in units are `chosen`.
fn along_ray<'a>(here: &Conditions<'a>, chosen: fn(f64) -> bool) -> Option<Conditions<'a>> {
    let problem = here.problem;
    let in_units = |j: usize| here.x[j].abs() / problem.units().variables[j];
    let variables: Vec<usize> = here
        .free()
        .into_iter()
        .filter(|&j| chosen(in_units(j)))
        .collect();
    let largest = variables.iter().map(|&j| in_units(j)).reduce(f64::max)?;
    let scaled_by = |factor: f64| {
        let mut x = here.x.clone();
        variables
            .iter()
            .for_each(|&j| x[j] = problem.clamp(j, factor * x[j]));
        x
    };
    if largest < REMOTE && all_finite(&problem.evaluate(&scaled_by(0.0))) {
        return None;
    }
    NATURAL_SIZES.into_iter().find_map(|size| {
        let factor = power_of_two(size / largest);
        Conditions::at(problem, scaled_by(factor)).filter(Conditions::hold)
    })
}
