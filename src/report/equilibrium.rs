//! What an end point says of a game or a variational inequality.

use crate::assessment::Assessment;
use crate::judge::Verdict;
use crate::judge::ranking::{Candidate, Status};
use crate::problem::expression::Tape;
use crate::problem::{Equilibrium, Player, Problem};
use crate::strategy::replies::Reply;
use crate::words::{listed, rounded};

/// For a run that has ended at or near a point where the KKT conditions hold.
pub fn about_equilibrium(problem: &Problem, assessment: &Assessment, x: &[f64]) -> Option<String> {
    let this = if assessment.verdict == Verdict::Approximate {
        "this is close to"
    } else {
        "this is"
    };
    match problem.equilibrium.as_deref()? {
        Equilibrium::OnSet { .. } if !assessment.verdict.is_success() => None,
        Equilibrium::OnSet { .. } if problem.has_convex_set() => Some(format!(
            "The set is convex, so {this} a solution of the variational inequality."
        )),
        Equilibrium::OnSet { .. } => Some(format!(
            "The KKT conditions hold, but the set is not known to be convex, so it is not known whether {this} a solution of the variational inequality."
        )),
        Equilibrium::Game { .. } if assessment.replies.is_empty() => None,
        Equilibrium::Game {
            objectives,
            players,
        } => {
            let replies = || players.iter().zip(&assessment.replies);
            let beaten = replies()
                .enumerate()
                .find_map(|(row, (player, reply))| Some((row, player, reply.better()?)));
            let open: Vec<String> = replies()
                .filter(|(_, reply)| **reply == Reply::Open)
                .map(|(player, _)| player.name.clone())
                .collect();
            Some(match beaten {
                Some((row, player, better)) => format!(
                    "This is no Nash equilibrium, although the KKT conditions hold: the player who chooses {} {}.",
                    player.name,
                    gain(problem, (objectives, row), player, x, better)
                ),
                None if open.is_empty() => format!(
                    "Each player's choice is known to be a best reply, so {this} a Nash equilibrium."
                ),
                None => format!(
                    "It is not known whether the choice of {} is a best reply, and so whether {this} a Nash equilibrium.{}",
                    listed(open.iter().cloned()),
                    if open.len() < players.len() {
                        " Every other player's is."
                    } else {
                        ""
                    }
                ),
            })
        }
    }
}

fn gain(
    problem: &Problem,
    (objectives, row): (&Tape, usize),
    player: &Player,
    x: &[f64],
    better: &Candidate,
) -> String {
    if better.status == Status::Unbounded {
        return "seems to gain without limit by moving alone".into();
    }
    let [here, there] = [x, &better.x].map(|x| rounded(objectives.values(x)[row], 6));
    let moved = player
        .variables
        .iter()
        .map(|&j| format!("{} = {}", problem.label(j), rounded(better.x[j], 4)));
    format!(
        "has {here} here, and the better {there} at {}",
        listed(moved)
    )
}
