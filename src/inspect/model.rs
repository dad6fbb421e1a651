//! A point of an optimisation model: one question after another, for as long as they arise.

use std::cmp::Ordering;

use super::constraints::{ActiveSet, constraints_at, slack_is_continuous};
use super::curvature::Lagrangian;
use super::derivatives::Derivatives;
use super::findings::{Constraint, Inspection, all_of};
use super::multipliers::{Mfcq, against};
use super::subspace::{ONE, all_shown, normalised, scaled, shown};
use super::tableau::Tableau;
use crate::interval::Numeral;
use crate::judge::{GivenPoint, Sign};
use crate::problem::Objective;
use crate::vector::sorted_by;

/// A feasible point at which everything has its derivatives.
struct SmoothPoint<'a> {
    point: &'a GivenPoint<'a>,
    active: ActiveSet,
    mfcq: Mfcq,
    goal: Derivatives,
    /// −1 to maximise.
    sense: Numeral,
}

pub fn inspect(objective: &Objective, point: &GivenPoint) -> Inspection {
    let (n, x) = (objective.variables, &point.here.x);
    let (constraints, active) = constraints_at(objective, point);
    let goal = Derivatives::of(&objective.formula, 0, point);
    let is_active = |&k: &usize| constraints[k].sign == Sign::Zero;
    let places = Vec::from_iter((0..constraints.len()).filter(is_active));
    let has_gradients = places.len() == active.gradients.len();
    let mut found = Inspection {
        x: x[..n].to_vec(),
        feasible: all_of(&Vec::from_iter(constraints.iter().map(Constraint::holds))),
        smooth: has_gradients && goal.is_some() && slack_is_continuous(objective, point),
        objective: Some(objective.value(x)).filter(|value| value.is_finite()),
        gradient: goal.as_ref().map(|goal| all_shown(&goal.gradient)),
        active: places,
        constraints,
        ..Inspection::default()
    };
    if found.feasible != Some(true) {
        found.kkt = found.feasible;
    } else if has_gradients {
        let mfcq = found.qualify(&active);
        if let Some(goal) = goal.filter(|_| found.smooth) {
            let sense = if objective.maximize { -ONE } else { ONE };
            found.balance(&SmoothPoint {
                point,
                active,
                mfcq,
                goal,
                sense,
            });
        }
    }
    found
}

impl Inspection {
    /// The constraint qualifications.
    fn qualify(&mut self, active: &ActiveSet) -> Mfcq {
        let n = self.x.len();
        self.licq = Tableau::spanning(&active.gradients, n).is_independent();
        let mfcq = Mfcq::of(&active.gradients, n);
        self.mfcq = match &mfcq {
            Mfcq::Holds(_) => Some(true),
            Mfcq::Fails(multipliers) => {
                self.fritz_john = Some(self.spread(&normalised(multipliers)));
                Some(false)
            }
            Mfcq::Open => self.licq.filter(|&holds| holds),
        };
        mfcq
    }

    /// The KKT conditions.
    fn balance(&mut self, at: &SmoothPoint) {
        let (cost, gradients) = (scaled(at.sense, &at.goal.gradient), &at.active.gradients);
        let mut tableau = Tableau::new(gradients, &cost);
        tableau.settle();
        let (multipliers, descent) = (tableau.solution(), against(&tableau, &cost));
        let mut allowed = all_shown(&multipliers);
        for (multiplier, gradient) in allowed.iter_mut().zip(gradients) {
            if !gradient.is_free {
                *multiplier = multiplier.max(0.0);
            }
        }
        let allowed = self.spread(&allowed);
        let own = &allowed[..at.point.entries.len() - self.x.len()];
        let is_accepted = at.point.accepts([&self.x, own].concat());
        self.kkt = match descent {
            None => (is_accepted || tableau.is_solved()).then_some(true),
            // It is one to rounding. If it was given exactly, it is also proved to be none.
            Some(_) if is_accepted => (!at.point.is_exact()).then_some(true),
            Some(descent) => {
                self.direction = at.active.feasible(descent, &at.mfcq, &cost);
                if let Some((place, _)) = tableau.negative().filter(|_| !tableau.misses_target()) {
                    self.wrong_sign = Some(self.active[place]);
                    self.give_multipliers(&self.spread(&all_shown(&multipliers)));
                }
                Some(false)
            }
        };
        if self.kkt == Some(true) {
            self.give_multipliers(&allowed);
            self.multipliers = Some(own.to_vec());
            self.unique =
                (self.licq.filter(|&holds| holds)).or_else(|| self.give_ranges(&mut tableau));
            self.give_curvature(at, &multipliers);
        }
    }

    fn give_curvature(&mut self, at: &SmoothPoint, multipliers: &[Numeral]) {
        let n = self.x.len();
        let mut hessian = vec![vec![Numeral::ZERO; n]; n];
        at.goal.add_hessian(at.sense, &mut hessian);
        for (place, constraint) in &at.active.curved {
            constraint.add_hessian(-multipliers[*place], &mut hessian);
        }
        let lagrangian = Lagrangian {
            hessian,
            gradients: &at.active.gradients,
            multipliers,
        };
        self.curvature = lagrangian.along(&|_| true).map(|along| {
            let as_written = all_shown(&scaled(at.sense, &along.curvatures));
            sorted_by(&as_written, |&curvature| curvature)
        });
        let are_linear = at.active.curved.is_empty();
        self.second_order = lagrangian.second_order(self.licq == Some(true), are_linear);
    }

    /// From one value for each active constraint to one for each constraint.
    fn spread(&self, values: &[f64]) -> Vec<f64> {
        let mut all = vec![0.0; self.constraints.len()];
        for (&place, &value) in self.active.iter().zip(values) {
            all[place] = value;
        }
        all
    }

    fn give_multipliers(&mut self, multipliers: &[f64]) {
        for (constraint, &multiplier) in self.constraints.iter_mut().zip(multipliers) {
            constraint.multiplier = Some(multiplier);
        }
    }

    /// Says whether the multipliers are unique, if all their ranges are proved.
    fn give_ranges(&mut self, tableau: &mut Tableau) -> Option<bool> {
        let (mut ranges, mut are_points) = (Vec::new(), Vec::new());
        for column in 0..self.active.len() {
            let [least, greatest] = tableau.range(column)?;
            let is_bounded = least.is_finite() && greatest.is_finite();
            let order = is_bounded.then(|| least.order(greatest).map(Ordering::is_eq));
            are_points.push(order.unwrap_or(Some(false)));
            ranges.push([least, greatest].map(shown));
        }
        let is_unique = all_of(&are_points)?;
        for (&place, range) in self.active.iter().zip(ranges) {
            self.constraints[place].range = (!is_unique).then_some(range);
        }
        Some(is_unique)
    }
}
