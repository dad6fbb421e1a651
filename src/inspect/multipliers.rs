//! The first-order questions about the gradients of the active constraints.

use super::subspace::{
    ONE, Vector, add_scaled, all_shown, dot, orthogonal, rejection, scaled, unit,
};
use super::tableau::{Column, Tableau};
use crate::interval::Numeral;
use crate::vector::largest_magnitude;

/// One of the two is so, by Motzkin's theorem of the alternative.
pub enum Mfcq {
    /// With a direction along the equations that leads strictly into every inequality.
    Holds(Vector),
    /// With multipliers of the right signs, not all 0, under which the gradients cancel.
    Fails(Vector),
    Open,
}

impl Mfcq {
    pub fn of(gradients: &[Column], n: usize) -> Self {
        let (mut equations, mut places, mut lifted) = (Vec::new(), Vec::new(), Vec::new());
        for (place, gradient) in gradients.iter().enumerate() {
            let mut column = gradient.clone();
            (column.entries).push(if column.is_free { Numeral::ZERO } else { ONE });
            lifted.push(column);
            if gradient.is_free {
                equations.push(gradient.clone());
                places.push(place);
            }
        }
        let equations = Tableau::spanning(&equations, n);
        if let Some(weights) = equations.dependence() {
            let mut all = vec![Numeral::ZERO; gradients.len()];
            for (place, weight) in places.into_iter().zip(weights) {
                all[place] = weight;
            }
            return Self::Fails(all);
        }
        // The last row has the inequalities' multipliers add up to 1.
        let target = unit(n + 1, n);
        let mut tableau = Tableau::new(&lifted, &target);
        tableau.settle();
        if tableau.is_solved() {
            return Self::Fails(tableau.solution());
        }
        match against(&tableau, &target).filter(|_| equations.is_independent().is_some()) {
            Some(direction) => Self::Holds(direction[..n].to_vec()),
            None => Self::Open,
        }
    }
}

/// If `tableau` is proved to have no solution: a direction that is against its `target`, and
/// against no column. It is the steepest along all of them, or else it leaves one.
pub fn against(tableau: &Tableau, target: &[Numeral]) -> Option<Vector> {
    let along = orthogonal(&tableau.null_space().unwrap_or_default());
    if !tableau.misses_target() {
        return Some(rejection(&tableau.negative()?.1, &along));
    }
    let mut direction = rejection(target, &along);
    add_scaled(&mut direction, -ONE, target);
    Some(direction)
}

/// A tangent leaves a set that curves away. So `direction` is turned toward `inward`, by as much as
/// keeps half of its slope in the `cost`.
pub fn turned(direction: &[Numeral], inward: &[Numeral], cost: &[Numeral]) -> Vector {
    let [mut direction, inward] = [direction, inward].map(|way| {
        let size = largest_magnitude(&all_shown(way));
        scaled(Numeral::exactly(size.recip()), way)
    });
    let [fall, rise] = [-dot(&direction, cost).value, dot(&inward, cost).value];
    let share = 0.5 * if rise > fall { fall / rise } else { 1.0 };
    add_scaled(&mut direction, Numeral::exactly(share), &inward);
    direction
}
