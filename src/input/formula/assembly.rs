//! Makes a problem of the rows that have been read, with their variables' bounds and names.

use std::sync::Arc;

use foldhash::{HashMap, HashMapExt};

use super::scope::Scope;
use crate::error::{Error, Result};
use crate::interval::Numeral;
use crate::problem::expression::{NodeId, Tape};
use crate::problem::{Problem, check_bounds};

/// The problem, and the position in x of each of the scope's variables.
pub fn assemble(scope: &Scope, rows: &[(usize, NodeId)]) -> Result<(Problem, Vec<usize>)> {
    let mut positions = vec![0; rows.len()];
    rows.iter()
        .enumerate()
        .for_each(|(position, row)| positions[row.0] = position);
    let nodes: Vec<NodeId> = rows.iter().map(|row| row.1).collect();
    let tape = Arc::new(Tape::new(&scope.graph, &nodes, &positions));
    let mut problem = Problem::new(rows.len(), tape.compile()?);
    problem.tape = Some(tape);
    problem.has_guessed = scope.graph.has_guessed;
    let written = written_values(scope);
    for (i, variable) in rows.iter().map(|row| &scope.variables[row.0]).enumerate() {
        let (lower, upper) = (
            variable.lower.unwrap_or(0.0),
            variable.upper.unwrap_or(f64::INFINITY),
        );
        check_bounds(|| variable.name.clone(), lower, upper).map_err(|message| {
            Error::at(
                variable.first_use.clone(),
                format!("{message} Variables are nonnegative unless a lower bound is given; -inf means none."),
            )
        })?;
        (problem.lower[i], problem.upper[i]) = (lower, upper);
        let as_written = |bound: f64| {
            written
                .get(&bound.to_bits())
                .copied()
                .unwrap_or_else(|| Numeral::exactly(bound))
        };
        problem.written_bounds.push([lower, upper].map(as_written));
        problem.names.push(variable.name.clone());
    }
    Ok((problem, positions))
}

/// For each double, by its bits: every number of the text that was rounded to it. Bounds are kept
/// as doubles only.
fn written_values(scope: &Scope) -> HashMap<u64, Numeral> {
    let mut written = HashMap::with_capacity(scope.graph.numerals().count());
    // The default bound is in no formula.
    for numeral in scope.graph.numerals().chain([Numeral::exactly(0.0)]) {
        let known = written.entry(numeral.value.to_bits()).or_insert(numeral);
        if *known != numeral {
            *known = Numeral::within(numeral.value, known.enclosure().hull(numeral.enclosure()));
        }
    }
    written
}
