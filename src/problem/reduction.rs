//! A problem without the equations that only define a variable, such as `cost = x² + y²`.
//!
//! No other condition depends on such a variable, so it can be worked out afterwards. Left in, its
//! row is often the largest part of every merit function, and steers the methods astray.

use std::sync::{Arc, OnceLock};

use super::units::{Units, power_of_two};
use super::{Affine, Derived, Problem};

/// A definition may use other defined variables, to this depth. Each level costs a pass over the
/// problem.
const DEEPEST: usize = 8;

/// `row` is `slope`·`variable`, plus terms without it.
struct Definition {
    variable: usize,
    row: usize,
    slope: f64,
}

pub struct Reduction {
    /// What is left.
    pub core: Problem,
    /// The variables of the core.
    kept: Vec<usize>,
    /// The row that each of them is paired with.
    rows: Vec<usize>,
    /// A definition uses no variable of its own level or an earlier one.
    levels: Vec<Vec<Definition>>,
}

impl Reduction {
    /// `None` if no row is a mere definition, or all are; for a model; and where F does not show
    /// its structure.
    pub(super) fn of(problem: &Problem) -> Option<Self> {
        let (n, levels) = (problem.n(), definitions(problem)?);
        let (mut is_defined, mut defined_by) = (vec![false; n], vec![None; n]);
        for definition in levels.iter().flatten() {
            (is_defined[definition.variable], defined_by[definition.row]) =
                (true, Some(definition.variable));
        }
        let kept: Vec<usize> = (0..n).filter(|&j| !is_defined[j]).collect();
        if kept.is_empty() || kept.len() == n {
            return None;
        }
        // A free variable whose equation has gone takes that of the variable which it defined.
        let row_of = |&j: &usize| {
            std::iter::successors(Some(j), |&row| defined_by[row])
                .last()
                .unwrap_or(j)
        };
        let rows: Vec<usize> = kept.iter().map(row_of).collect();
        Some(Self {
            core: restricted(problem, &rows, &kept)?,
            kept,
            rows,
            levels,
        })
    }

    /// The core's own units, which a definition must not sway; and for each definition, the size of
    /// its terms.
    pub(super) fn units(&self, whole: &Problem) -> Units {
        let (mut variables, mut rows) = (vec![0.0; whole.n()], vec![0.0; whole.n()]);
        for (k, (&j, &i)) in self.kept.iter().zip(&self.rows).enumerate() {
            (variables[j], rows[i]) = (self.core.units().variables[k], self.core.units().rows[k]);
        }
        for level in self.levels.iter().rev() {
            let (f, jacobian) = (
                whole.evaluate(&variables),
                whole.function.jacobian(&variables),
            );
            for &Definition {
                variable,
                row,
                slope,
            } in level
            {
                let terms = jacobian
                    .row(row)
                    .map(|(j, slope)| slope * variables[j])
                    .chain([f[row]]);
                let largest = terms
                    .filter(|term| term.is_normal())
                    .map(f64::abs)
                    .reduce(f64::max);
                rows[row] = power_of_two(largest.unwrap_or(slope.abs()));
                variables[variable] = power_of_two(rows[row] / slope.abs());
            }
        }
        Units { variables, rows }
    }

    /// The core's part of `x`.
    pub fn narrowed(&self, x: &[f64]) -> Vec<f64> {
        entries_at(x, &self.kept)
    }

    /// The point of `whole` whose core is `core_x`, and at which the definitions hold.
    pub fn completed(&self, whole: &Problem, core_x: &[f64]) -> Vec<f64> {
        let mut x = vec![0.0; whole.n()];
        self.kept
            .iter()
            .zip(core_x)
            .for_each(|(&j, &entry)| x[j] = entry);
        for level in self.levels.iter().rev() {
            let f = whole.evaluate_accurately(&x);
            level.iter().for_each(|definition| {
                x[definition.variable] = -f[definition.row] / definition.slope
            });
        }
        x
    }
}

fn definitions(problem: &Problem) -> Option<Vec<Vec<Definition>>> {
    let n = problem.n();
    if problem.objective.is_some() || !(0..n).any(|j| problem.is_free(j)) {
        return None;
    }
    let mut mentions: Vec<Vec<(usize, Option<f64>)>> =
        match (&problem.tape, problem.function.affine()) {
            (_, Some(affine)) => (0..n)
                .map(|i| {
                    affine
                        .matrix
                        .row(i)
                        .map(|(j, slope)| (j, Some(slope)))
                        .collect()
                })
                .collect(),
            (Some(tape), None) => tape.mentions_by_row(),
            (None, None) => return None,
        };
    let mut levels = Vec::new();
    while levels.len() < DEEPEST {
        let mut uses = vec![0; n];
        mentions
            .iter()
            .flatten()
            .for_each(|mention| uses[mention.0] += 1);
        let defined_in = |row: usize| {
            let mut own = mentions[row]
                .iter()
                .filter(|mention| uses[mention.0] == 1 && problem.is_free(mention.0));
            own.find_map(|&(variable, slope)| {
                Some(Definition {
                    variable,
                    row,
                    slope: slope.filter(|slope| slope.is_normal())?,
                })
            })
        };
        let level: Vec<Definition> = (0..n)
            .filter(|&row| problem.is_free(row))
            .filter_map(defined_in)
            .collect();
        if level.is_empty() {
            break;
        }
        level
            .iter()
            .for_each(|definition| mentions[definition.row].clear());
        levels.push(level);
    }
    Some(levels)
}

fn restricted(problem: &Problem, rows: &[usize], variables: &[usize]) -> Option<Problem> {
    let mut core = match &problem.tape {
        Some(tape) => {
            let mut positions = vec![0; problem.n()];
            variables
                .iter()
                .enumerate()
                .for_each(|(position, &j)| positions[j] = position);
            let tape = Arc::new(tape.restricted(rows, &positions));
            Problem {
                tape: Some(tape.clone()),
                ..Problem::new(rows.len(), tape.compile().ok()?)
            }
        }
        None => {
            let Affine { matrix, offset } = problem.function.affine()?;
            Problem::affine(
                matrix.block(rows, variables, &|_, _, value| value),
                entries_at(offset, rows),
            )
            .ok()?
        }
    };
    (core.lower, core.upper) = (
        entries_at(&problem.lower, variables),
        entries_at(&problem.upper, variables),
    );
    core.start = problem
        .start
        .as_ref()
        .map(|start| entries_at(start, variables));
    // Reducing it again would get around `DEEPEST`.
    core.derived = Derived {
        reduction: OnceLock::from(None),
        ..Derived::default()
    };
    Some(core)
}

fn entries_at(values: &[f64], places: &[usize]) -> Vec<f64> {
    places.iter().map(|&place| values[place]).collect()
}
