//! Whether one point of a model is better than another, by more than their own inexactness could
//! explain.

use crate::interval::Interval;
use crate::problem::{Landing, Objective, Problem, Standing};

/// A KKT point is known to about this share of each entry.
const KKT_DOUBT: f64 = 1e-11;
/// Any other point is feasible if each constraint can be met within this share of the variables'
/// sizes.
const FEASIBLE_WITHIN: f64 = 1e-9;
/// Or to this share of its unit. Near a cusp, a violation at rounding is still 10⁻⁵ away from the
/// feasible set.
const TOUCHING: f64 = 1e-13;
/// Its cost is doubted over a far wider range, so that it gains nothing by bending a constraint.
const FEASIBLE_DOUBT: f64 = 1e-6;

/// The points around `x`. A variable on a bound stays there.
fn region(problem: &Problem, x: &[f64], radius: impl Fn(usize) -> f64) -> Vec<Interval> {
    let around = |(j, &entry): (usize, &f64)| match problem.is_inside(j, entry) {
        true => Interval::around(entry, radius(j)).intersection(problem.range(j)),
        false => Interval::point(entry),
    };
    x.iter().enumerate().map(around).collect()
}

pub fn is_feasible(problem: &Problem, objective: &Objective, x: &[f64]) -> bool {
    let ranges = problem
        .enclose(&region(problem, x, |j| {
            FEASIBLE_WITHIN * problem.size(j, x[j])
        }))
        .unwrap_or_default();
    let f = problem.evaluate(x);
    let is_met = |i: usize| {
        (f[i] >= 0.0 && problem.lower[i] == 0.0)
            || f[i].abs() <= TOUCHING * problem.units().rows[i]
            || (ranges[i].is_bounded() && ranges[i].contains(0.0))
    };
    objective.constraints(problem).all(is_met)
}

/// `x`, which is no KKT point, with its standing.
pub fn landing_at(problem: &Problem, objective: &Objective, x: Vec<f64>) -> Landing {
    if !(objective.cost(&x).is_finite() && is_feasible(problem, objective, &x)) {
        let f = problem.evaluate(&x);
        let excess = |i: usize| {
            if problem.lower[i] < 0.0 {
                f[i].abs()
            } else {
                (-f[i]).max(0.0)
            }
        };
        let violation: f64 = objective
            .constraints(problem)
            .map(|i| excess(i) / problem.units().rows[i])
            .sum();
        let is_defined = objective.cost(&x).is_finite() && violation.is_finite();
        return Landing {
            x,
            standing: Standing::Infeasible(if is_defined { violation } else { f64::INFINITY }),
        };
    }
    // As log x does toward 0, the cost may fall without end at the edge of its domain.
    let edge = super::snapped(problem, &x, FEASIBLE_DOUBT);
    let is_unbounded =
        objective.cost(&edge) == f64::NEG_INFINITY && is_feasible(problem, objective, &edge);
    Landing {
        x,
        standing: if is_unbounded {
            Standing::Unbounded
        } else {
            Standing::Feasible
        },
    }
}

/// In a tie the incumbent stays, unless only the challenger is a KKT point.
pub fn beats(
    problem: &Problem,
    objective: &Objective,
    challenger: &Landing,
    incumbent: &Landing,
) -> bool {
    let is_lower =
        |a, b| cost_range(problem, objective, a).high < cost_range(problem, objective, b).low;
    match (challenger.standing, incumbent.standing) {
        (_, Standing::Unbounded) => false,
        (Standing::Infeasible(own), Standing::Infeasible(other)) => own < 0.5 * other,
        (Standing::Infeasible(_), _) => false,
        (Standing::Unbounded, _) | (_, Standing::Infeasible(_)) => true,
        (Standing::Kkt, Standing::Feasible) => !is_lower(incumbent, challenger),
        _ => is_lower(challenger, incumbent),
    }
}

fn cost_range(problem: &Problem, objective: &Objective, landing: &Landing) -> Interval {
    let x = &landing.x;
    let radius = |j: usize| match landing.standing {
        Standing::Kkt => KKT_DOUBT * x[j].abs(),
        _ => FEASIBLE_DOUBT * problem.size(j, x[j]),
    };
    let range = objective.formula.enclose(&region(problem, x, radius))[0];
    // Across a jump or beside a pole the range is wide, although the point's own value is not in
    // doubt.
    let is_telling = range.is_bounded()
        && objective.formula.regularity(&region(problem, x, radius))
            >= crate::problem::expression::Regularity::Continuous;
    let value = objective.formula.value(x);
    let range = if is_telling {
        range
    } else {
        Interval::around(value, FEASIBLE_DOUBT * value.abs())
    };
    if objective.maximize { -range } else { range }
}
