//! Runs a method again, to show one iteration line by line. Nothing of a run is kept for that but two
//! sets of its variables.

use super::machine::{Machine, Moment};
use super::program::{Role, X};
use super::room::Fault;
use super::state::State;
use super::text::OwnMethod;
use super::value::{Glimpse, Value};
use crate::budget::Budget;
use crate::methods::monitor::Monitor;
use crate::methods::settings::Settings;
use crate::problem::Problem;

/// Stepping back begins from the variables at a multiple of this many iterations.
const STRIDE: usize = 64;
/// Variables with more entries are not kept, so that two sets take less than a trace may.
const MOST_KEPT: usize = 2_000_000;
/// Operations for one picture, which is about a second; and for a pass that the run never finished.
const ALLOWANCE: f64 = 5e8;
const UNFINISHED: f64 = 2e7;
const MOST_TRIALS: usize = 24;

/// One iteration, as far as it was carried out.
#[derive(Default)]
pub struct Pass {
    /// The lines that were carried out, each time counted.
    pub moments: usize,
    /// Whether more would follow.
    pub goes_on: bool,
    /// Where the text has ended the run in it: the line, and why.
    pub halt: Option<(usize, &'static str)>,
    /// The latest value of each line that has one. The last is of the line carried out last.
    pub values: Vec<(usize, Glimpse)>,
    /// The iterate that it began from, and x as it is now.
    pub from: Vec<f64>,
    pub x: Vec<f64>,
    /// The variables with n entries that it has set, in that order.
    pub vectors: Vec<Vector>,
    /// The latest points at which it has evaluated the problem.
    pub trials: Vec<Vec<f64>>,
}

pub struct Vector {
    pub name: String,
    pub entries: Vec<f64>,
    /// `Other` once x has moved, since an arrow would no longer begin at the right point.
    pub role: Role,
}

#[derive(Default)]
pub struct Replay {
    /// At a multiple of the stride, and before the pass that was last shown.
    kept: [Option<State>; 2],
}

impl Replay {
    /// The iteration that leaves iterate `number`, up to the moment `last`, counted from 0. The
    /// prelude belongs to the first.
    pub fn pass(
        &mut self,
        (method, problem, settings): (&OwnMethod, &Problem, &Settings),
        start: &[f64],
        (number, is_finished): (usize, bool),
        last: Option<usize>,
    ) -> Option<Pass> {
        let unlimited = Budget::unlimited();
        let budget = unlimited.part(ALLOWANCE);
        let state = self.before(
            number,
            method,
            start,
            &mut Monitor::silent(problem, settings, &budget),
        )?;
        let budget = budget.part(if is_finished { ALLOWANCE } else { UNFINISHED });
        let mut monitor = Monitor::silent(problem, settings, &budget);
        let mut notes = Notes::from(state.x().clone(), last);
        let mut onlooker = |moment: Moment| notes.take(moment);
        let mut machine = Machine::new(method, state, &mut monitor, Some(&mut onlooker));
        let prepared = if number == 0 {
            machine.prepare()
        } else {
            Ok(())
        };
        let halt = match prepared.and_then(|()| machine.pass()) {
            Err(Fault::Halt(cause)) => Some((machine.line, cause)),
            _ => None,
        };
        drop(machine);
        notes.pass.halt = halt.filter(|_| !notes.pass.goes_on);
        Some(notes.finish(&method.program().names))
    }

    fn before(
        &mut self,
        number: usize,
        method: &OwnMethod,
        start: &[f64],
        monitor: &mut Monitor,
    ) -> Option<State> {
        let known = self
            .kept
            .iter()
            .flatten()
            .rfind(|state| state.passes <= number)
            .cloned();
        let is_fresh = known.is_none();
        let state = known.unwrap_or_else(|| State::at(start, method.program(), monitor));
        let mut machine = Machine::new(method, state, monitor, None);
        if is_fresh && number > 0 {
            machine.prepare().ok()?;
        }
        while machine.evaluation.state.passes < number {
            machine.pass().ok()?;
            let state = &machine.evaluation.state;
            let is_anchor = state.passes == number / STRIDE * STRIDE;
            if (is_anchor || state.passes == number) && state.size() <= MOST_KEPT {
                self.kept[usize::from(!is_anchor)] = Some(state.clone());
                self.kept[1].take_if(|_| is_anchor);
            }
        }
        Some(machine.evaluation.state)
    }
}

/// What an onlooker has seen so far.
struct Notes {
    pass: Pass,
    last: Option<usize>,
    from: Value,
    x: Value,
    /// Each with its slot.
    vectors: Vec<(usize, Value, Role)>,
    trials: Vec<Value>,
}

impl Notes {
    fn from(x: Value, last: Option<usize>) -> Self {
        Self {
            pass: Pass::default(),
            last,
            from: x.clone(),
            x,
            vectors: Vec::new(),
            trials: Vec::new(),
        }
    }

    fn take(&mut self, moment: Moment) -> bool {
        let pass = &mut self.pass;
        if self.last.is_some_and(|last| pass.moments > last) {
            pass.goes_on = true;
            return false;
        }
        pass.moments += 1;
        pass.values.retain(|(line, _)| *line != moment.line);
        pass.values.push((moment.line, moment.value.glimpse()));
        self.trials.extend_from_slice(moment.asked);
        self.trials
            .drain(..self.trials.len().saturating_sub(MOST_TRIALS));
        let Some(target) = moment.target else {
            return true;
        };
        let has_moved = !self.x.agrees_with(&self.from);
        match moment.state.variables[target.slot].clone() {
            Some(x) if target.slot == X => self.x = x,
            // With one variable, every number would be a vector.
            Some(vector)
                if vector.shape() == self.x.shape() && vector.len() > 1 && !vector.is_mask() =>
            {
                let known = self.vectors.iter_mut().find(|known| known.0 == target.slot);
                match known {
                    Some(_) if has_moved => {}
                    Some(known) => *known = (target.slot, vector, target.role),
                    None => self.vectors.push((
                        target.slot,
                        vector,
                        if has_moved { Role::Other } else { target.role },
                    )),
                }
            }
            _ => {}
        }
        true
    }

    fn finish(self, names: &[String]) -> Pass {
        let vector = |(slot, value, role): &(usize, Value, Role)| Vector {
            name: names[*slot].clone(),
            entries: value.entries().to_vec(),
            role: *role,
        };
        Pass {
            from: self.from.entries().to_vec(),
            x: self.x.entries().to_vec(),
            vectors: self.vectors.iter().map(vector).collect(),
            trials: self
                .trials
                .iter()
                .map(|point| point.entries().to_vec())
                .collect(),
            ..self.pass
        }
    }
}
