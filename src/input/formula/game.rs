//! Turns a Nash game into the KKT conditions of all its players together.

use std::ops::Range;

use foldhash::HashMap;

use super::constraints::Constraints;
use super::scope::Scope;
use super::set::Index;
use super::system::{Goal, Source, System, natural_order};
use crate::error::{Error, Result};
use crate::problem::{Assumption, Player};
use crate::syntax::{Expr, Objective, Question, Span, Symbol};
use crate::words::{listed, quoted, subscripted};

struct Entrant {
    goal: Goal,
    variables: Vec<usize>,
    /// The values of the indices that made it.
    indices: Vec<(Symbol, Index)>,
    /// Its own, by their places among all the constraints.
    constraints: Vec<usize>,
    keyword: Span,
}

impl Entrant {
    fn name(&self, scope: &Scope) -> String {
        listed(
            self.variables
                .iter()
                .map(|&variable| subscripted(&scope.variables[variable].name)),
        )
    }
}

#[derive(Default)]
pub struct Game {
    players: Vec<Entrant>,
    /// The player of each variable.
    owners: HashMap<usize, usize>,
    /// The players of the last objective in the text.
    latest: Range<usize>,
    shared: Vec<usize>,
    /// The first constraint of one player that has another's variable too.
    coupling: Option<(usize, Span)>,
}

impl Game {
    /// Comes before the players of one objective in the text.
    pub fn begin_objective(&mut self) {
        self.latest = self.players.len()..self.players.len();
    }

    pub fn add_player<'t>(
        &mut self,
        scope: &mut Scope<'t>,
        objective: &'t Objective,
        goal: Goal,
    ) -> Result<()> {
        if objective.over.is_empty() {
            let message = "A model has one objective. Add terms with + or sum(… for …). For a game, end each player's line with the variables that the player chooses, as in “over q1”.";
            return Err(Error::at(objective.keyword.clone(), message));
        }
        let mut variables = Vec::new();
        for written in &objective.over {
            for &node in scope.value(written)?.nodes() {
                variables.push(self.claim(scope, node, written)?);
            }
        }
        self.players.push(Entrant {
            goal,
            variables,
            indices: scope.indices().collect(),
            constraints: Vec::new(),
            keyword: objective.keyword.clone(),
        });
        self.latest.end = self.players.len();
        Ok(())
    }

    /// Gives the variable `node` to the player who is being added.
    fn claim(&mut self, scope: &Scope, node: usize, written: &Expr) -> Result<usize> {
        let fault = |message: String| Error::at(written.span.clone(), message);
        let variable = scope.graph.as_variable(node);
        let variable = variable.ok_or_else(|| {
            fault("This has a value or a definition, so no player can choose it.".into())
        })?;
        match self.owners.insert(variable, self.players.len()) {
            Some(_) => Err(fault(format!(
                "{} is chosen twice. Each variable belongs to one player.",
                scope.variables[variable].name
            ))),
            None => Ok(variable),
        }
    }

    /// Gives the constraints at `places`, which have just been read, to the player above them.
    pub fn assign(
        &mut self,
        scope: &Scope,
        constraints: &Constraints,
        places: Range<usize>,
        is_shared: bool,
        statement: &Span,
    ) -> Result<()> {
        if is_shared {
            self.shared.extend(places);
            return Ok(());
        }
        let indices: Vec<(Symbol, Index)> = scope.indices().collect();
        for place in places {
            let constraint = &constraints.all[place];
            let variables = scope.graph.variables_of(constraint.slack);
            let owners = variables
                .iter()
                .filter_map(|variable| self.owners.get(variable));
            let mut players: Vec<usize> = owners
                .copied()
                .filter(|player| self.latest.contains(player))
                .collect();
            players.sort_unstable();
            players.dedup();
            if players.len() > 1 {
                players.retain(|&player| {
                    self.players[player]
                        .indices
                        .iter()
                        .all(|index| indices.contains(index))
                });
            }
            let [player] = players[..] else {
                let message = match self.latest.len() {
                    0 => {
                        "This constraint stands above every player. Put it under its player's objective, or under “subject to all”."
                    }
                    1 => {
                        "This constraint, or an entry of it, has no variable of the player above it. Put it under its own player, or under “subject to all”."
                    }
                    _ => {
                        "It is not clear which of the players above has this constraint. Use their index in it, or put it under “subject to all”."
                    }
                };
                return Err(Error::at(constraint.span.clone(), message));
            };
            self.players[player].constraints.push(place);
            if variables
                .iter()
                .any(|variable| self.owners.get(variable) != Some(&player))
            {
                self.coupling.get_or_insert((player, statement.clone()));
            }
        }
        Ok(())
    }

    /// A `subject to` under the last player alone looks like one for all.
    fn question_sharing(&self, scope: &Scope) -> Option<Question> {
        let (last, others) = self.players.split_last()?;
        let is_alone =
            self.shared.is_empty() && others.iter().all(|player| player.constraints.is_empty());
        let (_, span) = self
            .coupling
            .as_ref()
            .filter(|coupling| coupling.0 == others.len() && is_alone)?;
        Some(Question {
            note: format!(
                "{} was taken for a constraint of the last player alone, who chooses {}.",
                quoted(&scope.source[span.clone()]),
                last.name(scope)
            ),
            label: "Share it among all players".into(),
            edits: vec![(span.start..span.start, "\nsubject to all\n".into())],
        })
    }

    pub fn system(self, scope: &mut Scope, constraints: Constraints) -> Result<System> {
        constraints.lift_default_bounds(scope);
        let count = scope.variables.len();
        refuse_unchosen(scope, |variable| self.owners.contains_key(&variable))?;
        let assumptions = Vec::from_iter(self.question_sharing(scope).map(Assumption::Spelling));
        let multipliers = constraints.multipliers(scope);
        let (mut stationarity, mut players) = (vec![0; count], Vec::new());
        for entrant in self.players {
            let name = entrant.name(scope);
            let Entrant {
                goal, variables, ..
            } = entrant;
            let own = entrant.constraints.iter().chain(&self.shared);
            let terms: Vec<(usize, usize)> = own.map(|&place| multipliers[place]).collect();
            let lagrangian =
                scope
                    .graph
                    .lagrangian(goal.node, goal.maximize, terms.iter().copied());
            scope.spend(lagrangian + count, &entrant.keyword)?;
            let gradient = scope.graph.gradient(lagrangian, count);
            variables
                .iter()
                .for_each(|&variable| stationarity[variable] = gradient[variable]);
            let player = Player {
                name,
                maximize: goal.maximize,
                variables,
                multipliers: terms.iter().map(|term| term.0).collect(),
            };
            players.push((goal.node, player));
        }
        let rows = natural_order(scope, 0..count)
            .into_iter()
            .map(|variable| (variable, stationarity[variable]));
        let notes = Vec::from_iter((!self.shared.is_empty()).then(|| "A shared constraint has one multiplier for all, which picks the variational equilibrium.".into()));
        let mut system = System {
            rows: rows.chain(multipliers).collect(),
            notes,
            assumptions,
            source: Source::Game(players),
            is_by_first_use: true,
        };
        system.note_default_bounds(scope, count);
        Ok(system)
    }
}

pub fn refuse_unchosen(scope: &Scope, is_chosen: impl Fn(usize) -> bool) -> Result<()> {
    let Some(variable) = (0..scope.variables.len()).find(|&variable| !is_chosen(variable)) else {
        return Ok(());
    };
    let variable = &scope.variables[variable];
    let message = format!(
        "No player chooses {0}. Name it after “over”, or give it a value ({0} = 1).",
        variable.name
    );
    Err(Error::at(variable.first_use.clone(), message))
}
