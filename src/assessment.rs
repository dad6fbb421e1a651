//! What an end point is worth: the judge's verdict with its diagnosis. Both interfaces and every
//! part of the page read this, and none overrides it.

use crate::budget::{Budget, Stoppable};
use crate::diagnosis::{self, Cause, End, Kind};
use crate::judge::exhaustive::{self, SHORT_SEARCH};
use crate::judge::proof::Enclosure;
use crate::judge::ranking::{Candidate, Status};
use crate::judge::{Claim, Floor, Optimality, Solution, Verdict, judge};
use crate::methods::{Ending, Settings, Stop};
use crate::problem::{Assumption, Epigraph, Problem};
use crate::strategy::replies::{self, Reply};
use crate::strategy::{Conclusion, witnesses};

/// What an end point is worth.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Assessment {
    /// What the run achieved.
    pub verdict: Verdict,
    /// What kind of point it ended at.
    pub kind: Kind,
    /// Present where a true solution is proved to lie nearby.
    pub proof: Option<Proof>,
    /// For an optimisation model: whether the point is its optimum. For a game's KKT point: whether it
    /// is that of every player.
    pub optimality: Option<Optimality>,
    pub(crate) cause: Cause,
    /// For a success: the solution that the point is, or is close to.
    pub(crate) solution: Option<Vec<f64>>,
    /// The same as it was judged, which for an epigraph form is with its helpers.
    witness: Option<Solution>,
    /// For a model: a feasible point that beats that solution. For a game: one at which a player has
    /// gained.
    pub(crate) better: Option<Candidate>,
    /// For a game that has reached a KKT point: one for each player.
    pub(crate) replies: Vec<Reply>,
    /// For a model: whether the point is the best feasible one found, and no KKT point.
    pub(crate) is_best_found: bool,
    /// A variable that has ended beyond its bound, where nothing in the method pulls it back.
    pub(crate) outside: Option<usize>,
    /// The choices in reading the problem's text on which this outcome rests.
    pub(crate) deciding: Vec<Assumption>,
}

/// A proof, by interval arithmetic, that the problem has a true solution near the end point.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Proof {
    /// No entry of that solution is farther than this from the end point.
    pub radius: f64,
    /// Whether the Jacobian on the variables off their bounds is proved to be regular there.
    pub(crate) is_regular: bool,
}

impl Proof {
    pub(crate) fn of(problem: &Problem, enclosure: &Enclosure, x: &[f64]) -> Self {
        Self {
            radius: enclosure.radius_about(problem, x),
            is_regular: enclosure.is_regular,
        }
    }
}

/// What a run that has ended so says of its point.
pub fn claim_of<'a>(ending: Ending, settings: &Settings, start: &'a [f64]) -> Claim<'a> {
    let is_converged = ending == Ending::RuleMet;
    let is_stationary = matches!(ending, Ending::Flat | Ending::Halted { is_flat: true })
        || (is_converged && settings.rule.stop == Stop::Gradient);
    Claim {
        is_converged,
        has_halted: matches!(ending, Ending::Halted { .. }),
        is_stationary,
        start,
    }
}

impl Assessment {
    /// Everything but the proofs, which [`Self::prove`] adds. A run that `seeks_optimum` has not
    /// succeeded at a KKT point that is beaten.
    pub(crate) fn of(end: End, seeks_optimum: bool) -> Stoppable<Self> {
        let End {
            problem,
            x,
            conclusion,
            ..
        } = end;
        let claim = claim_of(conclusion.ending(), end.settings, end.start);
        let (witnesses, doubt) = witnesses::gather(problem, x, conclusion, claim, end.budget)?;
        let (end, mut judgement) = (End { doubt, ..end }, judge(problem, x, claim, witnesses));
        let replies = judgement
            .solution
            .as_ref()
            .map(|solution| replies::at(problem, solution.x(), end.budget));
        let replies = replies.transpose()?.unwrap_or_default();
        judgement.better = judgement
            .better
            .or_else(|| replies.iter().find_map(Reply::better).cloned());
        let cause = match judgement.better.take_if(|_| seeks_optimum) {
            Some(better) => {
                (judgement.verdict, judgement.solution) = (Verdict::Unfinished, None);
                Cause::Refuted(better)
            }
            None => diagnosis::explain(&end, &judgement)?,
        };
        Ok(Self {
            verdict: judgement.verdict,
            kind: cause.kind(),
            proof: None,
            optimality: judgement.optimality.or(replies::optimality(&replies)),
            deciding: diagnosis::readings::deciding(
                &end,
                &cause,
                judgement.solution.as_ref().map(Solution::x),
            ),
            cause,
            solution: judgement.solution.clone().map(Solution::into_x),
            witness: judgement.solution,
            better: judgement.better,
            replies,
            outside: None,
            is_best_found: *conclusion == Conclusion::NoKktPoint(Status::Feasible),
        })
    }

    /// Of a point that has not been put before the judge.
    #[cfg(feature = "web")]
    pub(crate) fn unexamined() -> Self {
        Self {
            verdict: Verdict::Unfinished,
            kind: Cause::Stall.kind(),
            proof: None,
            optimality: None,
            cause: Cause::Stall,
            solution: None,
            witness: None,
            better: None,
            replies: Vec::new(),
            is_best_found: false,
            outside: None,
            deciding: Vec::new(),
        }
    }

    /// Tries to prove that there is a solution near the end point `x`, and for a model that it is
    /// an optimum.
    pub(crate) fn prove(&mut self, problem: &Problem, x: &[f64], budget: &Budget) -> Stoppable<()> {
        let enclosure = self
            .witness
            .as_ref()
            .map(|solution| solution.enclose(problem, budget));
        let Some(enclosure) = enclosure.transpose()?.flatten() else {
            return Ok(());
        };
        self.proof = Some(Proof::of(problem, &enclosure, x));
        let Some((objective, optimality)) = problem.objective.as_deref().zip(self.optimality)
        else {
            return Ok(());
        };
        let search = || {
            budget
                .attempt(SHORT_SEARCH, |budget| {
                    Floor::beneath(problem, objective, &enclosure, budget)
                })
                .map(Option::flatten)
        };
        let is_open = optimality == Optimality::Unknown && exhaustive::is_small(problem);
        let floor = if is_open {
            *problem.kept(search)?
        } else {
            None
        };
        self.optimality = Some(optimality.with_proof(problem, objective, &enclosure, floor));
        Ok(())
    }

    /// For a model: finds out whether its default bounds keep it from a better optimum, although none
    /// of them holds it back here.
    pub(crate) fn question_default_bounds(
        &mut self,
        problem: &Problem,
        budget: &Budget,
    ) -> Stoppable<()> {
        let is_asked = self
            .deciding
            .iter()
            .any(|made| matches!(made, Assumption::Nonnegative(_)));
        if let Some(solution) = self.witness.as_ref().filter(|_| !is_asked) {
            self.deciding.extend(diagnosis::readings::gain_by_freeing(
                problem, solution, budget,
            )?);
        }
        Ok(())
    }

    /// Puts an assessment of an `epigraph` form in terms of the model as it was written.
    pub(crate) fn leave_out_helpers(&mut self, epigraph: &Epigraph) {
        let better = self.better.iter_mut().map(|better| &mut better.x);
        for x in better.chain(&mut self.solution) {
            *x = epigraph.own_part(x);
        }
        if let Cause::Runaway { variable } = self.cause {
            let own = epigraph.own_index(variable);
            self.cause = own.map_or(Cause::Stall, |variable| Cause::Runaway { variable });
            self.kind = self.cause.kind();
        }
    }

    /// Whether the point answers the question that was asked: it is a solution, and for a model
    /// none better is known.
    pub fn is_answer(&self) -> bool {
        self.verdict.is_success() && self.better.is_none()
    }
}
