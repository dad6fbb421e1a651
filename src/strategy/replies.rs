//! Whether each player of a game makes a best reply. The players' KKT conditions hold at the worst
//! replies too, so each one's own model is looked at while the others stay put.

use super::conclusion::Conclusion;
use super::multistart;
use super::nearby::solution_near;
use super::remedies::side_run;
use crate::budget::{Budget, Stoppable};
use crate::judge::exhaustive::{self, SHORT_SEARCH};
use crate::judge::ranking::{Candidate, Status, beats};
use crate::judge::{Floor, Optimality, Solution};
use crate::methods::{Ending, Search};
use crate::problem::{Equilibrium, Objective, Problem};

/// A search for a better reply is made for this many players. Convexity is checked for all.
pub const MOST_CHALLENGED: usize = 20;
/// The run goes on from a better reply this often.
const MOST_DEVIATIONS: usize = 12;
const ITERATIONS: usize = 300;

#[derive(Clone, Debug, PartialEq)]
pub enum Reply {
    /// By the convexity of the player's model, or by a search of all of it.
    Best,
    /// None better was found, and none is ruled out.
    Open,
    /// The point at which this player alone has moved, and gained.
    Beaten(Candidate),
}

impl Reply {
    pub fn better(&self) -> Option<&Candidate> {
        match self {
            Self::Beaten(better) => Some(better),
            _ => None,
        }
    }
}

/// One for each player at the KKT point `x`. Empty unless `problem` is a game.
pub fn at(problem: &Problem, x: &[f64], budget: &Budget) -> Stoppable<Vec<Reply>> {
    let Some(Equilibrium::Game {
        objectives,
        players,
    }) = problem.equilibrium.as_deref()
    else {
        return Ok(Vec::new());
    };
    let (mut replies, mut challenged) = (Vec::new(), 0);
    for (row, player) in players.iter().enumerate() {
        budget.spend(problem.function.cost() as f64)?;
        let model = problem.model_of(player, (objectives, row), x);
        let mut reply = match model
            .as_ref()
            .and_then(|model| Some((model, model.objective.as_deref()?)))
        {
            Some((model, _)) if Optimality::without_proof(model, false) == Optimality::Global => {
                Reply::Best
            }
            Some((model, objective)) if challenged < MOST_CHALLENGED => {
                challenged += 1;
                challenge(
                    model,
                    objective,
                    player.places().map(|place| x[place]).collect(),
                    budget,
                )?
            }
            _ => Reply::Open,
        };
        if let Reply::Beaten(better) = &mut reply {
            let own = std::mem::replace(&mut better.x, x.to_vec());
            player
                .places()
                .zip(own)
                .for_each(|(place, value)| better.x[place] = value);
        }
        replies.push(reply);
    }
    Ok(replies)
}

fn challenge(
    model: &Problem,
    objective: &Objective,
    x: Vec<f64>,
    budget: &Budget,
) -> Stoppable<Reply> {
    let solution = solution_near(model, &x, budget)?.ok();
    let here = Candidate {
        x,
        status: Status::Kkt,
    };
    let best = multistart::challenge(model, objective, here.clone(), budget)?;
    if beats(model, objective, &best, &here) {
        return Ok(Reply::Beaten(best));
    }
    let is_close =
        |solution: &Solution| !beats(model, objective, &Candidate::kkt(solution.clone()), &here);
    let solution = solution.filter(|solution| exhaustive::is_small(model) && is_close(solution));
    let Some(enclosure) = solution
        .map(|solution| solution.enclose(model, budget))
        .transpose()?
        .flatten()
    else {
        return Ok(Reply::Open);
    };
    let floor = budget.attempt(SHORT_SEARCH, |budget| {
        Floor::beneath(model, objective, &enclosure, budget)
    })?;
    Ok(
        match Optimality::Unknown.with_proof(model, objective, &enclosure, floor.flatten()) {
            Optimality::Global => Reply::Best,
            _ => Reply::Open,
        },
    )
}

/// From a KKT point at which a player gains by moving alone, goes on to one that lies beyond that
/// move.
pub fn follow(search: &mut Search) -> Stoppable<Conclusion> {
    let (problem, budget) = (search.problem, search.budget);
    search.monitor.enter("best replies");
    let mut x = search.x.clone();
    for _ in 0..MOST_DEVIATIONS {
        let replies = at(problem, &x, budget)?;
        let Some(better) = replies.iter().find_map(Reply::better) else {
            return Ok(search.finish_at(x, Ending::Accepted).into());
        };
        let (end, is_solved) = side_run(problem, &better.x, ITERATIONS, budget)?;
        match solution_near(problem, &end, budget)? {
            Ok(solution) if is_solved && solution.x() != x => x = solution.into_x(),
            _ => break,
        }
    }
    Ok(Ending::Accepted.into())
}

/// What the replies say of a game's KKT point as an equilibrium. `None` if there are none.
pub fn optimality(replies: &[Reply]) -> Option<Optimality> {
    replies.first()?;
    Some(if replies.iter().any(|reply| reply.better().is_some()) {
        Optimality::Refuted
    } else if replies.contains(&Reply::Open) {
        Optimality::Unknown
    } else {
        Optimality::Global
    })
}
