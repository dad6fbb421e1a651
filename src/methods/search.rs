//! The current and the best point of a run, which the methods that take turns in it share.
//!
//! They tell its observer of what happens, and it is the observer that may end the run at a
//! solution. So a small residual need not end it.

use super::ending::{Ending, Flow};
use super::monitor::Monitor;
use super::settings::Settings;
use crate::budget::Budget;
use crate::judge::distance::{IDENTICAL, SAME, agree};
use crate::problem::Problem;
use crate::vector::all_finite;

/// With an error this small, a point is either a solution or a trap: a pole, or far out where F
/// fades.
pub const CONVERGED: f64 = 1e-9;
/// How far inside its bounds, in units, a variable is tried if F is undefined at the start.
const MARGINS: [f64; 3] = [0.0, 0.1, 1.0];
/// The operations that random tries for a defined point may take, and the limits on their number.
const DRAWING_BUDGET: usize = 4_000_000;
const FEWEST_DRAWS: usize = 2;
const MOST_DRAWS: usize = 200;

/// What a method has to say of the current point.
#[derive(Clone, Copy, PartialEq)]
pub enum Event {
    Step,
    /// A step that meets the stopping rule.
    RuleMet,
    /// The method gets no further.
    Stall,
    /// It has solved the equations of an active set here.
    Exact,
}

pub type Observer = fn(&mut Search, Event) -> Flow;

pub struct Search<'a, 'm> {
    pub problem: &'a Problem,
    pub settings: &'a Settings,
    pub budget: &'a Budget<'a>,
    pub monitor: &'a mut Monitor<'m>,
    pub observer: Observer,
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
    /// What the observer has noted since the last jump: the error when it last looked, and whether
    /// the iteration has converged to something that it refuses.
    pub reviewed_error: f64,
    pub is_trapped: bool,
    /// Whether it has ever refused a point for being too far out.
    pub has_run_away: bool,
    work: Vec<f64>,
}

impl<'a, 'm> Search<'a, 'm> {
    pub fn new(monitor: &'a mut Monitor<'m>, start: &[f64], observer: Observer) -> Self {
        Self {
            problem: monitor.problem,
            settings: monitor.settings,
            budget: monitor.budget,
            monitor,
            observer,
            x: start.to_vec(),
            f: Vec::new(),
            error: f64::INFINITY,
            best: start.to_vec(),
            best_error: f64::INFINITY,
            given: start.to_vec(),
            origin: start.to_vec(),
            reviewed_error: f64::INFINITY,
            is_trapped: false,
            has_run_away: false,
            work: Vec::new(),
        }
    }

    /// Visits the start. If F is undefined there, goes on to a point where it is defined.
    pub fn begin(&mut self) -> Flow {
        match self.jump_to(self.origin.clone()) {
            Err(Ending::UndefinedAtStart) if self.monitor.check().is_ok() => {}
            flow => return flow,
        }
        self.monitor.enter("moving to where F is defined");
        let problem = self.problem;
        let pushed = MARGINS.map(|margin| problem.pushed_inside(&self.origin, margin));
        let typical = problem.typical_point();
        // A start that nobody chose is not worth staying near.
        let first = (!self.has_given_start()).then(|| typical.clone());
        let mut rng = fastrand::Rng::with_seed(0);
        let draws =
            (DRAWING_BUDGET / problem.function.cost().max(1)).clamp(FEWEST_DRAWS, MOST_DRAWS);
        let drawn = (0..draws).map(|round| problem.random_point(&mut rng, round));
        for x in first
            .into_iter()
            .chain(pushed)
            .chain([typical])
            .chain(drawn)
        {
            let f = self.evaluate(&x);
            if self.settings.minimised.total(problem, &x, &f).is_finite() {
                self.origin.clone_from(&x);
                return self.step_to(x, f);
            }
        }
        Err(Ending::UndefinedAtStart)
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
    pub fn jump_to(&mut self, x: Vec<f64>) -> Flow {
        let f = self.evaluate(&x);
        (self.is_trapped, self.reviewed_error) = (false, f64::INFINITY);
        self.step_to(x, f)
    }

    /// Like [`Self::jump_to`], but stays where it is if F is undefined at `x`. Says whether it
    /// went.
    pub fn try_jump_to(&mut self, x: Vec<f64>) -> Flow<bool> {
        let f = self.evaluate(&x);
        if !(all_finite(&x) && all_finite(&f)) {
            return Ok(false);
        }
        (self.is_trapped, self.reviewed_error) = (false, f64::INFINITY);
        self.step_to(x, f)?;
        Ok(true)
    }

    /// Makes `x`, where F is `f`, the next iterate.
    pub fn step_to(&mut self, x: Vec<f64>, f: Vec<f64>) -> Flow {
        match self.visit(x, f) {
            Some(Ending::UndefinedAtStart) => return Err(Ending::UndefinedAtStart),
            Some(Ending::RuleMet) => self.notify(Event::RuleMet)?,
            _ => self.notify(Event::Step)?,
        }
        self.monitor.check()
    }

    pub fn notify(&mut self, event: Event) -> Flow {
        (self.observer)(self, event)
    }

    fn visit(&mut self, x: Vec<f64>, f: Vec<f64>) -> Option<Ending> {
        self.error = self.problem.residual_in_units(&x, &f);
        (self.x, self.f) = (x, f);
        if self.error <= self.best_error {
            self.best.copy_from_slice(&self.x);
            self.best_error = self.error;
        }
        let merit = self.settings.phi.total(self.problem, &self.x, &self.f);
        self.monitor.visit(&self.x, &self.f, merit, None)
    }

    /// Moves to the run's last point, `x`. That takes no iteration if only the last digits change,
    /// or if none is left.
    pub fn finish_at(&mut self, x: Vec<f64>, ending: Ending) -> Ending {
        let (problem, is_at_start) = (self.problem, self.monitor.iterations() == 0);
        if self.x == x
            || (is_at_start && agree(problem, &self.x, &x, IDENTICAL) && problem.contains(&self.x))
        {
            return ending;
        }
        let is_same = agree(problem, &self.x, &x, SAME);
        match self.monitor.check() {
            Ok(()) if is_at_start || !is_same => {
                let f = self.evaluate(&x);
                self.visit(x, f);
            }
            // A limit must not be dodged by a solution that only further steps have found.
            Err(limit) if !is_same && ending == Ending::Accepted => return limit,
            _ => {
                self.monitor.amend(&x);
                self.x = x;
            }
        }
        ending
    }
}
