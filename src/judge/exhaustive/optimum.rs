//! Proves that no feasible point of a model beats a given one, or that none is feasible.
//!
//! Suppose that the points with a lower cost lie in a bounded set on which the formulas are smooth.
//! If there are any, one of them is a minimum (Weierstrass), and meets Fritz John's conditions: the
//! KKT conditions, or the same with no objective. So it is enough to find no solution of either
//! among them.

use super::affine;
use super::cell::{Cell, Pairing};
use super::paving::{Paver, faces};
use crate::budget::{Budget, Stoppable};
use crate::interval::Interval;
use crate::problem::expression::{Regularity, Tape};
use crate::problem::{Objective, Problem};

const AT_MOST_ZERO: Option<Interval> = Some(Interval {
    low: f64::NEG_INFINITY,
    high: 0.0,
});

/// The constraints alone. The multipliers are held at any value.
fn feasible_cell(problem: &Problem, objective: &Objective) -> Cell {
    let (mut region, mut wanted) = (problem.domain(), vec![None; problem.n()]);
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
#[cfg(feature = "web")]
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

pub fn is_infeasible(problem: &Problem, objective: &Objective, budget: &Budget) -> Stoppable<bool> {
    let Some(tape) = problem.tape.as_ref().filter(|_| problem.admits_proofs()) else {
        return Ok(false);
    };
    Paver::of(problem, tape).clears(vec![feasible_cell(problem, objective)], usize::MAX, budget)
}

/// Whether every feasible point costs more than `floor`.
pub fn is_floor(
    problem: &Problem,
    objective: &Objective,
    floor: f64,
    budget: &Budget,
) -> Stoppable<bool> {
    let Some(tape) = problem.tape.as_ref().filter(|_| floor.is_finite()) else {
        return Ok(false);
    };
    let sign = if objective.maximize { -1.0 } else { 1.0 };
    let tape = tape.with_ceiling(problem.n(), &objective.formula, sign, floor);
    let clears_cheaper = |paver: Paver, mut cell: Cell| {
        cell.wanted.push(AT_MOST_ZERO);
        paver.clears(vec![cell], usize::MAX, budget)
    };
    let is_tame =
        |cell: &Cell| cell.is_bounded() && tape.regularity(&cell.region) == Regularity::Smooth;
    let seeking_wild = Paver {
        is_settled: &is_tame,
        ..Paver::of(problem, &tape)
    };
    if !clears_cheaper(seeking_wild, feasible_cell(problem, objective))? {
        return Ok(false);
    }
    let has_no_kkt_point = are_affine_kkt_points_dearer(problem, objective, floor, budget)
        || clears_cheaper(Paver::of(problem, &tape), Cell::of_pairs(problem.domain()))?;
    // Linear constraints need no qualification.
    let is_linear = objective
        .constraints(problem)
        .all(|i| problem.linear_row(i).is_some());
    Ok(
        has_no_kkt_point
            && (is_linear || has_no_abnormal_point(problem, objective, &tape, budget)?),
    )
}

fn are_affine_kkt_points_dearer(
    problem: &Problem,
    objective: &Objective,
    floor: f64,
    budget: &Budget,
) -> bool {
    let mut is_dearer = |region: &Vec<Interval>| objective.cost_over(region).low > floor;
    problem.function.affine().is_some()
        && affine::search(problem, &problem.domain(), &mut is_dearer, budget)
            .is_some_and(|cover| cover.undecided.iter().all(is_dearer))
}

/// With the multipliers taken to infinity, the objective drops out of the KKT conditions.
fn has_no_abnormal_point(
    problem: &Problem,
    objective: &Objective,
    tape: &Tape,
    budget: &Budget,
) -> Stoppable<bool> {
    let (n, multipliers) = (problem.n(), objective.constraints(problem));
    let tape = tape.seen_from_infinity(n, &|j| multipliers.contains(&j), &|i| {
        i32::from(i < objective.variables)
    });
    let (mut paver, mut cell) = (Paver::of(problem, &tape), Cell::of_pairs(problem.domain()));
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
