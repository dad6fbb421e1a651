//! The complementarity problem that a text comes to, whatever its form.

use std::cmp::Ordering;
use std::sync::Arc;

use foldhash::HashMap;

use super::constraints::Constraint;
use super::scope::Scope;
use crate::error::{Error, Result};
use crate::interval::Numeral;
use crate::problem::expression::{NodeId, Tape};
use crate::problem::{Assumption, Equilibrium, Objective, Player, Problem, check_bounds, limits};
use crate::vector::sorted_by;
use crate::words::{listed, split_index, subscripted};

/// The other reading names every variable that it frees, so it is offered for at most this many.
const MOST_FREED: usize = 2_000;

#[derive(Default)]
pub struct System {
    /// Each variable with its condition, in the order of x.
    pub rows: Vec<(usize, NodeId)>,
    pub notes: Vec<String>,
    pub assumptions: Vec<Assumption>,
    pub source: Source,
    /// Whether the text's own variables come in the order of their first use.
    pub is_by_first_use: bool,
}

/// What the rows are the conditions of.
#[derive(Default)]
pub enum Source {
    #[default]
    Themselves,
    Model(Goal, Vec<Constraint>),
    /// Each player's objective, and the player in terms of the scope's variables.
    Game(Vec<(NodeId, Player)>),
    VariationalInequality,
}

/// An objective as it was written.
pub struct Goal {
    pub node: NodeId,
    pub name: Option<String>,
    pub maximize: bool,
}

impl System {
    /// Notes which of the first `count` variables of x have no stated lower bound.
    pub fn note_default_bounds(&mut self, scope: &Scope, count: usize) {
        let variable = |position: usize| &scope.variables[self.rows[position].0];
        let positions: Vec<usize> = (0..count)
            .filter(|&position| variable(position).lower.is_none())
            .collect();
        let Some(&first) = positions.first() else {
            return;
        };
        let names = listed(
            positions
                .iter()
                .map(|&position| subscripted(&variable(position).name)),
        );
        let note = format!(
            "Taken to be nonnegative: {names}. To lift that, add a line such as “{} free”.",
            variable(first).name
        );
        self.notes.push(note);
        self.assumptions
            .extend((positions.len() <= MOST_FREED).then_some(Assumption::Nonnegative(positions)));
    }

    /// The problem, and the position in x of each of the scope's variables.
    pub fn assemble(&mut self, scope: &Scope) -> Result<(Problem, Vec<usize>)> {
        limits::check_sparse(self.rows.len())?;
        let mut positions = vec![0; self.rows.len()];
        self.rows
            .iter()
            .enumerate()
            .for_each(|(position, row)| positions[row.0] = position);
        let tape_of = |nodes: &[NodeId]| Tape::new(&scope.graph, nodes, &positions);
        let tape = Arc::new(tape_of(&Vec::from_iter(self.rows.iter().map(|row| row.1))));
        let mut problem = Problem::new(self.rows.len(), tape.compile()?);
        (problem.tape, problem.has_guessed) = (Some(tape), scope.graph.has_guessed);
        self.add_variables(scope, &mut problem)?;

        let own = problem.n() - scope.auxiliaries.len();
        let placed = |variables: &[usize]| {
            variables
                .iter()
                .map(|&variable| positions[variable])
                .collect()
        };
        match std::mem::take(&mut self.source) {
            Source::Themselves => {}
            Source::Model(goal, constraints) => {
                let shown = &constraints[..constraints.len().min(limits::PRINTED_ROWS)];
                problem.objective = Some(Arc::new(Objective {
                    name: goal.name,
                    sides: tape_of(&Vec::from_iter(
                        shown.iter().flat_map(|constraint| constraint.sides),
                    )),
                    signs: shown.iter().map(|constraint| constraint.sign).collect(),
                    ..Objective::new(tape_of(&[goal.node]), goal.maximize, own)
                }));
            }
            Source::Game(players) => {
                let (objectives, mut players): (Vec<NodeId>, Vec<Player>) =
                    players.into_iter().unzip();
                for player in &mut players {
                    (player.variables, player.multipliers) =
                        (placed(&player.variables), placed(&player.multipliers));
                }
                let objectives = tape_of(&objectives);
                problem.equilibrium = Some(Arc::new(Equilibrium::Game {
                    objectives,
                    players,
                }));
            }
            Source::VariationalInequality => {
                problem.equilibrium = Some(Arc::new(Equilibrium::OnSet { variables: own }));
            }
        }
        Ok((problem, positions))
    }

    fn add_variables(&self, scope: &Scope, problem: &mut Problem) -> Result<()> {
        for (i, variable) in self
            .rows
            .iter()
            .map(|row| &scope.variables[row.0])
            .enumerate()
        {
            let written = [
                variable.lower.unwrap_or(Numeral::ZERO),
                variable.upper.unwrap_or(Numeral::INFINITY),
            ];
            let [lower, upper] = written.map(|bound| bound.value);
            check_bounds(|| variable.name.clone(), lower, upper).map_err(|message| {
                let advice =
                    "Variables are nonnegative unless a lower bound is given; -inf means none.";
                Error::at(variable.first_use.clone(), format!("{message} {advice}"))
            })?;
            (problem.lower[i], problem.upper[i]) = (lower, upper);
            // One double for two numbers would pass for a variable that is fixed.
            problem.has_guessed |= lower == upper
                && written[0] != written[1]
                && written[0].order(written[1]) != Some(Ordering::Equal);
            problem.written_bounds.push(written);
            problem.names.push(variable.name.clone());
        }
        Ok(())
    }
}

/// The `x` of `x`, `x2` and `x[a,3]`, and the number of `x2`.
pub fn stem_and_number(name: &str) -> (&str, Option<f64>) {
    let (stem, digits) = name.split_once('[').unwrap_or(split_index(name));
    (stem, digits.parse().ok())
}

/// In order of first use, except that names which differ only in their index go by index.
pub fn natural_order(scope: &Scope, variables: impl Iterator<Item = usize>) -> Vec<usize> {
    let mut ranks = HashMap::default();
    let keyed = |variable: usize| {
        let (stem, number) = stem_and_number(&scope.variables[variable].name);
        (*ranks.entry(stem).or_insert(variable), number, variable)
    };
    let keyed: Vec<(usize, Option<f64>, usize)> = variables.map(keyed).collect();
    let by_number = sorted_by(&keyed, |key| key.1.unwrap_or(-1.0));
    sorted_by(&by_number, |key| key.0 as f64)
        .into_iter()
        .map(|key| key.2)
        .collect()
}
