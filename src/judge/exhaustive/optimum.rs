//! Proves that no feasible point of a model beats a given one, or that none is feasible.
//!
//! Suppose that the points with a lower cost lie in a bounded set on which the formulas are smooth.
//! If there are any, one of them is a minimum (Weierstrass), and meets Fritz John's conditions: the
//! KKT conditions, or the same with no objective. So it is enough to find no solution of either
//! among them.

use super::cell::{Cell, Pairing};
use super::paving::{Paver, faces};
use super::{Budget, affine, domain};
use crate::interval::Interval;
use crate::problem::expression::Tape;
use crate::problem::{Objective, Problem};

/// Costs that agree to this share are a tie, as those of two symmetric optima are.
const TIE: f64 = 1e-12;
const AT_MOST_ZERO: Option<Interval> = Some(Interval {
    low: f64::NEG_INFINITY,
    high: 0.0,
});

fn cost_over(objective: &Objective, region: &[Interval]) -> Interval {
    let range = objective.formula.enclose(region)[0];
    if objective.maximize { -range } else { range }
}

/// The costs that tie with that of the point in `region`.
pub fn ties(problem: &Problem, objective: &Objective, region: &[Interval]) -> Interval {
    let (cost, units) = (cost_over(objective, region), problem.units());
    let typical = (0..objective.variables)
        .map(|j| units.variables[j] * units.rows[j])
        .fold(f64::INFINITY, f64::min);
    let slack =
        TIE * if cost.contains(0.0) {
            typical
        } else {
            cost.magnitude()
        } + cost.width();
    cost + Interval::new(-slack, slack)
}

/// Whether the point in `region` ties with the one that `floor` was proved from.
pub fn ties_with_floor(
    problem: &Problem,
    objective: &Objective,
    region: &[Interval],
    floor: Option<f64>,
) -> bool {
    let ties = ties(problem, objective, region);
    floor.is_some_and(|floor| ties.low <= floor + ties.width())
}

/// The constraints alone. The multipliers are held at any value.
fn feasible_cell(problem: &Problem, objective: &Objective) -> Cell {
    let (mut region, mut wanted) = (domain(problem), vec![None; problem.n()]);
    for i in objective.constraints(problem) {
        region[i] = Interval::ONE;
        wanted[i] = Some(if problem.lower[i] < 0.0 {
            Interval::ZERO
        } else {
            Interval::NONNEGATIVE
        });
    }
    Cell::unpaired(region, wanted)
}

/// A box around the feasible set, as far as propagation shows. `None` if that is empty.
pub fn feasible_hull(problem: &Problem, objective: &Objective) -> Option<Vec<Interval>> {
    const PASSES: usize = 5;
    let (
        Cell {
            mut region, wanted, ..
        },
        tape,
    ) = (feasible_cell(problem, objective), problem.tape.as_ref()?);
    (0..PASSES).try_for_each(|_| tape.narrow(&mut region, &wanted).map(drop))?;
    Some(region)
}

pub fn is_infeasible(problem: &Problem, objective: &Objective, budget: &mut Budget) -> bool {
    let Some(tape) = &problem.tape else {
        return false;
    };
    Paver::of(problem, tape).clears(vec![feasible_cell(problem, objective)], usize::MAX, budget)
}

/// Whether every feasible point costs more than `floor`.
pub fn is_floor(problem: &Problem, objective: &Objective, floor: f64, budget: &mut Budget) -> bool {
    let Some(tape) = problem.tape.as_ref().filter(|_| floor.is_finite()) else {
        return false;
    };
    let tape = tape.with_ceiling(
        problem.n(),
        &objective.formula,
        if objective.maximize { -1.0 } else { 1.0 },
        floor,
    );
    let is_linear = objective
        .constraints(problem)
        .all(|i| problem.linear_row(i).is_some());
    let cheaper = |mut cell: Cell| {
        cell.wanted.push(AT_MOST_ZERO);
        vec![cell]
    };
    let is_tame = |cell: &Cell| cell.is_bounded() && !tape.may_have_kink(&cell.region);
    let paver = Paver::of(problem, &tape);
    let has_no_kkt_point = |budget: &mut Budget| {
        let boxes = problem
            .function
            .affine()
            .and_then(|_| affine::search(problem, &domain(problem), budget));
        let is_dearer = |region: &Vec<Interval>| cost_over(objective, region).low > floor;
        boxes.is_some_and(|boxes| boxes.isolated.iter().chain(&boxes.undecided).all(is_dearer))
            || paver.clears(cheaper(Cell::of_pairs(domain(problem))), usize::MAX, budget)
    };
    Paver { is_settled: &is_tame, ..Paver::of(problem, &tape) }.clears(cheaper(feasible_cell(problem, objective)), usize::MAX, budget)
        && has_no_kkt_point(budget)
        // Linear constraints need no qualification.
        && (is_linear || has_no_abnormal_point(problem, objective, &tape, budget))
}

/// With the multipliers taken to infinity, the objective drops out of the KKT conditions.
fn has_no_abnormal_point(
    problem: &Problem,
    objective: &Objective,
    tape: &Tape,
    budget: &mut Budget,
) -> bool {
    let (n, multipliers) = (problem.n(), objective.constraints(problem));
    let tape = tape.seen_from_infinity(n, &|j| multipliers.contains(&j), &|i| {
        i32::from(i < objective.variables)
    });
    let (mut paver, mut cell) = (Paver::of(problem, &tape), Cell::of_pairs(domain(problem)));
    for i in multipliers.clone() {
        cell.region[i] =
            cell.region[i].intersection(Interval::new(-paver.units[i], paver.units[i]));
    }
    cell.region.push(Interval::ZERO);
    cell.wanted.push(AT_MOST_ZERO);
    cell.pairings.push(Pairing::Unpaired);
    paver.units.push(1.0);
    paver.clears(faces(&cell, multipliers, &paver.units), usize::MAX, budget)
}
