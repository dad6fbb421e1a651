//! What remains of a game or a variational inequality once it has become its KKT system.

use super::expression::{Curvature, Graph, NodeId, Regularity, Tape};
use super::{Objective, Problem};
use crate::interval::Numeral;

pub enum Equilibrium {
    Game {
        /// One row for each player.
        objectives: Tape,
        players: Vec<Player>,
    },
    /// A variational inequality. Its own variables come first in x.
    OnSet { variables: usize },
}

pub struct Player {
    /// What the player chooses, in words.
    pub name: String,
    pub maximize: bool,
    /// By their places in x.
    pub variables: Vec<usize>,
    /// Those of its own and the shared constraints, whose rows they have.
    pub multipliers: Vec<usize>,
}

impl Player {
    /// The places in x of the entries of its [model](Problem::model_of).
    pub fn places(&self) -> impl Iterator<Item = usize> {
        self.variables.iter().chain(&self.multipliers).copied()
    }
}

impl Problem {
    /// The model that `player` faces, with `objective` for its formula, while the others stay at `x`.
    /// `None` if it is too large.
    pub(crate) fn model_of(
        &self,
        player: &Player,
        objective: (&Tape, usize),
        x: &[f64],
    ) -> Option<Self> {
        let mut graph = Graph::default();
        let mut leaves: Vec<Option<NodeId>> = vec![None; self.n()];
        for (own, place) in player.places().enumerate() {
            leaves[place] = Some(graph.variable(own));
        }
        let mut leaf = |graph: &mut Graph, j: usize| {
            *leaves[j].get_or_insert_with(|| graph.numeral(Numeral::exactly(x[j])))
        };
        let cost = graph.import_rows(objective.0, &[objective.1], &mut leaf)[0];
        let slacks = graph.import_rows(self.tape.as_deref()?, &player.multipliers, &mut leaf);
        let bounds: Vec<[Numeral; 2]> = player
            .places()
            .map(|place| self.exact_bounds(place))
            .collect();
        let formula = Tape::new(&graph, &[cost], &Vec::from_iter(0..bounds.len()));
        let mut model = Objective::new(formula, player.maximize, player.variables.len())
            .under(graph, cost, &slacks, bounds)?;
        model.names = player.places().map(|place| self.name(place)).collect();
        model.has_guessed = self.has_guessed;
        Some(model)
    }

    pub(crate) fn is_game(&self) -> bool {
        matches!(self.equilibrium.as_deref(), Some(Equilibrium::Game { .. }))
    }

    /// For a variational inequality: whether its set is proved to be convex.
    pub(crate) fn has_convex_set(&self) -> bool {
        let is_convex = |(i, curvature): (usize, Curvature)| {
            curvature == Curvature::AFFINE || (curvature.is_concave && self.lower[i] >= 0.0)
        };
        self.admits_proofs() && self.constraint_curvatures().into_iter().all(is_convex)
    }

    /// Whether an equilibrium need not meet the KKT conditions, so that their failure proves nothing.
    /// With linear constraints and smooth objectives it must.
    pub(crate) fn may_lack_multipliers(&self) -> bool {
        let is_rough = match self.equilibrium.as_deref() {
            Some(Equilibrium::Game { objectives, .. }) => {
                objectives.regularity(&self.domain()) != Regularity::Smooth
            }
            _ => false,
        };
        is_rough
            || self
                .constraint_curvatures()
                .iter()
                .any(|row| row.1 != Curvature::AFFINE)
    }

    /// By the place of each constraint's multiplier. Empty for any other kind of problem.
    fn constraint_curvatures(&self) -> Vec<(usize, Curvature)> {
        let (Some(equilibrium), Some(tape)) = (self.equilibrium.as_deref(), &self.tape) else {
            return Vec::new();
        };
        let rows = match equilibrium {
            Equilibrium::Game { players, .. } => {
                players.iter().map(|player| player.variables.len()).sum()
            }
            Equilibrium::OnSet { variables } => *variables,
        }..self.n();
        rows.clone()
            .zip(tape.curvatures(&self.domain(), rows))
            .collect()
    }
}
