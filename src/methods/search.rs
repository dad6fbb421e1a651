//! The current and the best point of a run of Newton's, Lemke's or the automatic method, shared by
//! all its phases.
//!
//! Every move returns a `ControlFlow`, whose `Break` ends the whole run. By default, a small
//! residual does not end it: that is only the cue to ask whether the point is a solution.

use std::ops::ControlFlow::{self, Break, Continue};

use super::auto::Stage;
use super::monitor::{Ending, Monitor};
use super::{Method, Options};
use crate::control;
use crate::judge::{self, Refusal};
use crate::problem::Problem;
use crate::vector::all_finite;

/// With an error this small, a point is either a solution or a trap: a pole, or far out where F
/// fades.
pub const CONVERGED: f64 = 1e-9;
/// Judging may cost several factorisations, so after a refusal it waits until the error has fallen
/// to this share.
const REJUDGE: f64 = 0.01;
/// A nonlinear F whose error falls below this with no solution in sight is taken to have led into a
/// trap.
const TRAP: f64 = 1e-6;
/// How far inside its bounds, in units, a variable is tried if F is undefined at the start.
const MARGINS: [f64; 3] = [0.0, 0.1, 1.0];
/// The operations that random tries for a defined point may take, within the range of tries below.
const DRAWING_BUDGET: usize = 4_000_000;
const DRAWS: (usize, usize) = (2, 200);

pub struct Search<'a, 'm> {
    pub problem: &'a Problem,
    pub options: &'a Options,
    pub monitor: &'a mut Monitor<'m>,
    pub x: Vec<f64>,
    pub f: Vec<f64>,
    /// The residual in the problem's natural units.
    pub error: f64,
    pub best: Vec<f64>,
    pub best_error: f64,
    /// The start as it was given.
    pub given: Vec<f64>,
    /// The first point at which F was defined.
    pub origin: Vec<f64>,
    /// Off while a model's objective leads the way, since a KKT point that is passed need not be
    /// its optimum.
    pub stops_at_solutions: bool,
    /// Whether the iteration has converged to something that is no solution.
    pub is_trapped: bool,
    /// The error when a point was last judged, since the last jump.
    judged_error: f64,
    has_run_away: bool,
    work: Vec<f64>,
}

impl<'a, 'm> Search<'a, 'm> {
    /// Runs `method` from `x`, and leaves its end point there.
    pub fn conduct(
        problem: &'a Problem,
        options: &'a Options,
        x: &mut [f64],
        monitor: &'a mut Monitor<'m>,
        method: fn(&mut Search) -> ControlFlow<Ending>,
    ) -> Ending {
        let mut search = Self {
            problem,
            options,
            monitor,
            x: x.to_vec(),
            f: Vec::new(),
            error: f64::INFINITY,
            best: x.to_vec(),
            best_error: f64::INFINITY,
            given: x.to_vec(),
            origin: x.to_vec(),
            stops_at_solutions: true,
            is_trapped: false,
            judged_error: f64::INFINITY,
            has_run_away: false,
            work: Vec::new(),
        };
        let ending = method(&mut search).break_value().unwrap_or(Ending::GaveUp);
        // The automatic method returns its best point in any case.
        if control::interruption().is_some()
            && options.method != Method::Auto
            && search.best_error < search.error
        {
            _ = search.finish_at(search.best.clone(), ending);
        }
        x.copy_from_slice(&search.x);
        ending
    }

    /// Visits the start. If F is undefined there, goes on to a point where it is defined.
    pub fn begin(&mut self) -> ControlFlow<Ending> {
        match self.jump_to(self.origin.clone()) {
            Break(Ending::UndefinedAtStart) if !self.monitor.is_spent() => {}
            flow => return flow,
        }
        self.monitor.enter(Stage::Start);
        let (problem, start) = (self.problem, self.origin.clone());
        let pushed = MARGINS.map(|margin| problem.pushed_inside(&start, margin));
        let typical = problem.typical_point();
        // A start that nobody chose is not worth staying near.
        let first = (!self.has_given_start()).then(|| typical.clone());
        let mut rng = fastrand::Rng::with_seed(0);
        let draws = (DRAWING_BUDGET / problem.function.cost().max(1)).clamp(DRAWS.0, DRAWS.1);
        let drawn = (0..draws).map(|round| problem.random_point(&mut rng, round));
        for x in first
            .into_iter()
            .chain(pushed)
            .chain([typical])
            .chain(drawn)
        {
            let f = self.evaluate(&x);
            if self.options.minimised().total(problem, &x, &f).is_finite() {
                self.origin.clone_from(&x);
                return self.step_to(x, f);
            }
        }
        Break(Ending::UndefinedAtStart)
    }

    pub fn has_given_start(&self) -> bool {
        self.problem.start.is_some() || self.origin != self.problem.default_start()
    }

    pub fn evaluate(&mut self, x: &[f64]) -> Vec<f64> {
        let mut f = vec![0.0; x.len()];
        self.problem.function.evaluate(x, &mut f, &mut self.work);
        self.monitor.evaluations += 1;
        f
    }

    /// Makes `x` the next iterate, as a fresh beginning.
    pub fn jump_to(&mut self, x: Vec<f64>) -> ControlFlow<Ending> {
        let f = self.evaluate(&x);
        (self.is_trapped, self.judged_error) = (false, f64::INFINITY);
        self.step_to(x, f)
    }

    /// Like [`Self::jump_to`], but stays where it is if F is undefined at `x`. Says whether it
    /// went.
    pub fn try_jump_to(&mut self, x: Vec<f64>) -> ControlFlow<Ending, bool> {
        let f = self.evaluate(&x);
        if !(all_finite(&x) && all_finite(&f)) {
            return Continue(false);
        }
        (self.is_trapped, self.judged_error) = (false, f64::INFINITY);
        self.step_to(x, f)?;
        Continue(true)
    }

    /// Makes `x`, where F is `f`, the next iterate.
    pub fn step_to(&mut self, x: Vec<f64>, f: Vec<f64>) -> ControlFlow<Ending> {
        let is_auto = self.options.method == Method::Auto;
        let ending = self.visit(x, f);
        let is_rule_met = ending == Some(Ending::RuleMet);
        match ending {
            Some(Ending::UndefinedAtStart) => return Break(Ending::UndefinedAtStart),
            Some(Ending::RuleMet) if self.options.has_own_rule() && !is_auto => {
                return Break(Ending::RuleMet);
            }
            _ => {}
        }
        let is_cue = is_rule_met || (is_auto && self.error < CONVERGED);
        if is_cue && self.error < REJUDGE * self.judged_error {
            self.judge(is_rule_met)?;
        }
        if self.monitor.is_spent() {
            Break(Ending::IterationLimit)
        } else {
            Continue(())
        }
    }

    fn visit(&mut self, x: Vec<f64>, f: Vec<f64>) -> Option<Ending> {
        self.error = self.problem.residual_in_units(&x, &f);
        (self.x, self.f) = (x, f);
        if self.error <= self.best_error {
            self.best.copy_from_slice(&self.x);
            self.best_error = self.error;
        }
        self.monitor.visit(
            &self.x,
            &self.f,
            self.options.phi().total(self.problem, &self.x, &self.f),
            None,
        )
    }

    /// Ends the run if an iteration has stalled at a solution, which rounding kept from meeting any
    /// cue.
    pub fn judge_stall(&mut self) -> ControlFlow<Ending> {
        if self.error == self.judged_error || judge::is_plainly_far(self.problem, &self.x, &self.f)
        {
            return Continue(());
        }
        self.judge(false)
    }

    fn judge(&mut self, is_rule_met: bool) -> ControlFlow<Ending> {
        if !self.stops_at_solutions || control::is_stopped() {
            return Continue(());
        }
        let was_converged = std::mem::replace(&mut self.judged_error, self.error) < CONVERGED;
        let solution = match self.solution_here() {
            Ok(solution) => solution,
            Err(refusal) => {
                self.has_run_away |= refusal == Refusal::Runaway;
                self.is_trapped =
                    was_converged || (refusal != Refusal::Far && self.error < CONVERGED);
                return Continue(());
            }
        };
        let is_same = judge::is_same(self.problem, &self.x, &solution);
        let is_enough = is_rule_met
            && self.options.has_own_rule()
            && judge::is_close(&self.x, &solution, &self.origin);
        match self.options.method {
            Method::Auto if is_enough => Break(Ending::RuleMet),
            Method::Auto => self.finish_at(solution, Ending::Solved),
            _ if is_same => Break(Ending::RuleMet),
            _ => Continue(()),
        }
    }

    fn solution_here(&self) -> Result<Vec<f64>, Refusal> {
        let near = || judge::solution_near(self.problem, &self.x);
        let natural = || judge::solution_from(self.problem, &self.x);
        match self.options.method == Method::Auto && !self.options.has_own_rule() {
            // A start that is a solution stays, whatever its size.
            true if self.monitor.iterations() == 0 => near().or_else(|_| natural()),
            true => natural(),
            false => near(),
        }
    }

    /// Ends the run at `x`. That takes no iteration if only the last digits change, or if none is
    /// left.
    pub fn finish_at(&mut self, x: Vec<f64>, ending: Ending) -> ControlFlow<Ending> {
        let (problem, is_at_start) = (self.problem, self.monitor.iterations() == 0);
        let is_same = judge::is_same(problem, &self.x, &x);
        if self.x == x
            || (is_at_start
                && judge::is_identical(problem, &self.x, &x)
                && problem.contains(&self.x))
        {
            return Break(ending);
        }
        if (is_same && !is_at_start) || self.monitor.is_spent() {
            // The limit must not be dodged by a solution that only further steps have found.
            if !is_same && ending == Ending::Solved {
                return Break(Ending::IterationLimit);
            }
            self.monitor.amend(&x);
            self.x = x;
        } else {
            let f = self.evaluate(&x);
            self.visit(x, f);
        }
        Break(ending)
    }

    /// Goes to where a remedy should begin: the best point, unless that lies in a trap.
    pub fn retreat(&mut self) -> ControlFlow<Ending> {
        let target = if self.is_best_a_trap() {
            &self.origin
        } else {
            &self.best
        };
        if self.x == *target {
            Continue(())
        } else {
            self.jump_to(target.clone())
        }
    }

    pub fn is_best_a_trap(&self) -> bool {
        self.best_error < TRAP && (self.has_run_away || self.problem.function.affine().is_none())
    }
}
