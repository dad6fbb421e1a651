//! Makes a problem of the rows that have been read, with their variables' bounds and names.

use std::cmp::Ordering;
use std::sync::Arc;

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

    for (i, variable) in rows.iter().map(|row| &scope.variables[row.0]).enumerate() {
        let written = [
            variable.lower.unwrap_or(Numeral::ZERO),
            variable.upper.unwrap_or(Numeral::INFINITY),
        ];
        let [lower, upper] = written.map(|bound| bound.value);
        check_bounds(|| variable.name.clone(), lower, upper).map_err(|message| {
            Error::at(
                variable.first_use.clone(),
                format!("{message} Variables are nonnegative unless a lower bound is given; -inf means none."),
            )
        })?;
        (problem.lower[i], problem.upper[i]) = (lower, upper);
        // One double for two numbers would pass for a variable that is fixed.
        problem.has_guessed |= lower == upper
            && written[0] != written[1]
            && written[0].order(written[1]) != Some(Ordering::Equal);
        problem.written_bounds.push(written);
        problem.names.push(variable.name.clone());
    }
    Ok((problem, positions))
}
