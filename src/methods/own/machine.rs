//! Carries out a program, line by line.

use super::evaluation::Evaluation;
use super::indexing::replace;
use super::oracle::Oracle;
use super::program::{Branch, Instruction, K, Node, Operation, Target, X};
use super::room::{Fallible, Fault, Room};
use super::state::State;
use super::text::OwnMethod;
use super::trials::Trials;
use super::value::Value;
use crate::methods::monitor::Monitor;
use crate::vector::all_finite;
use crate::words::counted;

/// In one iteration of a run that has neither a time limit nor a listener, since nothing else could
/// end an endless loop there.
const MOST_ROUNDS: usize = 10_000_000;

/// A line that has just been carried out.
#[cfg_attr(not(feature = "web"), allow(dead_code, reason = "the page reads it"))]
pub struct Moment<'a> {
    pub line: usize,
    /// What was assigned or tested, or is counted with.
    pub value: &'a Value,
    pub target: Option<&'a Target>,
    pub state: &'a State,
    /// The points that the problem was asked about since the last moment.
    pub asked: &'a [Value],
}

/// Ends the pass by returning `false`.
pub type Onlooker<'a> = &'a mut dyn FnMut(Moment) -> bool;

/// How a block was left.
#[derive(PartialEq)]
enum Exit {
    End,
    Break,
    Continue,
}

pub struct Machine<'a, 'm> {
    method: &'a OwnMethod,
    pub evaluation: Evaluation<'a, 'm>,
    onlooker: Option<Onlooker<'a>>,
    /// The line in hand.
    pub line: usize,
    /// The entries of all variables.
    held: usize,
    /// Of all loops, in this iteration.
    pub rounds: usize,
}

const STOP: Fault = Fault::Halt("the text says to stop");

impl<'a, 'm> Machine<'a, 'm> {
    pub fn new(
        method: &'a OwnMethod,
        state: State,
        monitor: &'a mut Monitor<'m>,
        onlooker: Option<Onlooker<'a>>,
    ) -> Self {
        let (program, room) = (method.program(), Room::new(monitor.budget));
        let held = state.size();
        let mut evaluation = Evaluation::new(program, state, Oracle::new(monitor), room);
        evaluation.oracle.asked = onlooker.is_some().then(Vec::new);
        Self {
            method,
            evaluation,
            onlooker,
            line: program.repeat_line,
            held,
            rounds: 0,
        }
    }

    pub fn x(&self) -> &Value {
        self.evaluation.state.x()
    }

    /// The lines before `repeat`.
    pub fn prepare(&mut self) -> Fallible<()> {
        self.block(&self.method.program().prelude).map(drop)
    }

    /// One iteration.
    pub fn pass(&mut self) -> Fallible<()> {
        let program = self.method.program();
        let Evaluation {
            state,
            oracle,
            trials,
            ..
        } = &mut self.evaluation;
        if !program.sets_k {
            state.variables[K] = Some(Value::Number(state.passes as f64));
        }
        if oracle.monitor.settings.trace {
            *trials = Some(Trials::leaving(state.x().clone(), oracle.merit(state.x())));
        }
        self.rounds = 0;
        let exit = self.block(&program.body);
        let Evaluation {
            state,
            oracle,
            trials,
            ..
        } = &mut self.evaluation;
        if let Some(trials) = trials.take() {
            trials.close(state.x(), &state.variables, oracle.monitor);
        }
        match exit? {
            Exit::Break => Err(STOP),
            _ => {
                state.passes += 1;
                Ok(())
            }
        }
    }

    fn block(&mut self, instructions: &'a [Instruction]) -> Fallible<Exit> {
        for instruction in instructions {
            self.begin(instruction.line, instruction.cost)?;
            let exit = self.carry_out(instruction)?;
            if exit != Exit::End {
                return Ok(exit);
            }
        }
        Ok(Exit::End)
    }

    fn begin(&mut self, line: usize, cost: f64) -> Fallible<()> {
        self.line = line;
        self.evaluation.room.begin_line(self.held);
        Ok(self.evaluation.room.budget.spend(cost)?)
    }

    fn carry_out(&mut self, instruction: &'a Instruction) -> Fallible<Exit> {
        match &instruction.kind {
            Operation::Assign(targets, nodes) if nodes.len() == 1 => {
                let value = self.evaluation.checked(&nodes[0])?;
                self.assign(&targets[0], value, &nodes[0])?;
            }
            Operation::Assign(targets, nodes) => {
                let mut values = Vec::new();
                for node in nodes {
                    values.push(self.evaluation.checked(node)?);
                }
                for ((target, value), node) in targets.iter().zip(values).zip(nodes) {
                    self.assign(target, value, node)?;
                }
            }
            Operation::AssignBoth(targets, function, node) => {
                let argument = self.evaluation.checked(node)?;
                let results = function.both(&argument, &self.evaluation.room);
                let results = results.map_err(|fault| {
                    self.evaluation
                        .blame(fault, &[(&node.span, argument.glimpse())])
                })?;
                for (target, value) in targets.iter().zip(results) {
                    self.assign(target, value, node)?;
                }
            }
            &Operation::Parameter(slot, place) => {
                self.set(slot, Value::Number(self.method.values()[place]))
            }
            Operation::If(branches) => return self.choose(branches, instruction.cost),
            Operation::While(condition, body) => {
                while self.test(condition)? && self.round(body, instruction)? {}
            }
            Operation::For(slot, values, body) => self.count(*slot, values, body, instruction)?,
            Operation::Break => return Ok(Exit::Break),
            Operation::Continue => return Ok(Exit::Continue),
            Operation::Stop => return Err(STOP),
        }
        Ok(Exit::End)
    }

    fn choose(&mut self, branches: &'a [Branch], cost: f64) -> Fallible<Exit> {
        for branch in branches {
            self.begin(branch.line, cost)?;
            if branch
                .condition
                .as_ref()
                .map_or(Ok(true), |condition| self.test(condition))?
            {
                return self.block(&branch.body);
            }
        }
        Ok(Exit::End)
    }

    fn count(
        &mut self,
        slot: usize,
        values: &Node,
        body: &'a [Instruction],
        heading: &Instruction,
    ) -> Fallible<()> {
        let sequence = self.evaluation.sequence(values)?;
        for place in 0..sequence.len() {
            let value = Value::Number(sequence.at(place));
            self.set(slot, value.clone());
            self.show(&value, None)?;
            if !self.round(body, heading)? {
                break;
            }
        }
        Ok(())
    }

    /// One round of a loop, which ends back at its `heading`. Says whether the loop goes on.
    fn round(&mut self, body: &'a [Instruction], heading: &Instruction) -> Fallible<bool> {
        let exit = self.block(body)?;
        self.begin(heading.line, heading.cost)?;
        self.rounds += 1;
        if self.rounds > MOST_ROUNDS && !self.evaluation.room.budget.is_watched() {
            let words = "the loop has not ended after 10,000,000 rounds in one iteration";
            return Err(Fault::Slip(words.into()));
        }
        Ok(exit != Exit::Break)
    }

    fn test(&mut self, condition: &Node) -> Fallible<bool> {
        let holds = self.evaluation.holds(condition)?;
        self.show(&Value::truth(holds), None)?;
        Ok(holds)
    }

    fn set(&mut self, slot: usize, value: Value) {
        self.held += value.len();
        let old = self.evaluation.state.variables[slot].replace(value);
        self.held -= old.map_or(0, |old| old.len());
    }

    fn assign(&mut self, target: &Option<Target>, value: Value, node: &Node) -> Fallible<()> {
        let Some(target) = target else {
            return Ok(());
        };
        let n = self.x().len();
        let shown = self.onlooker.is_some().then(|| value.clone());
        if target.slot == X && !all_finite(value.entries()) {
            return Err(Fault::NotFinite(format!(
                "x would be {}",
                value.glimpse().in_words(4)
            )));
        }
        if target.indices.is_empty() {
            if target.slot == X && value.shape() != [n, 1] {
                let (needed, found) = (counted(n, "number"), [(&node.span, value.glimpse())]);
                let fault = self
                    .evaluation
                    .blame(Fault::Unfit("but x is a column of"), &found);
                return Err(fault.followed_by(&format!(" {needed}")));
            }
            self.set(target.slot, value);
        } else {
            self.assign_entries(target, &value, node)?;
        }
        shown.map_or(Ok(()), |value| self.show(&value, Some(target)))
    }

    fn assign_entries(&mut self, target: &Target, new: &Value, node: &Node) -> Fallible<()> {
        let (slot, empty) = (target.slot, || Value::of([0, 0], Vec::new()));
        let old = self.evaluation.state.variables[slot].as_ref();
        if old.is_none() && !target.may_grow {
            return Err(self
                .evaluation
                .unset(slot)
                .followed_by(". Make it first, as with zeros(n)"));
        }
        let before = old.map_or_else(|| empty().glimpse(), Value::glimpse);
        let indices = self.evaluation.indices(&target.indices, before.shape)?;
        if slot == X && new.shape() == [0, 0] {
            return Err(Fault::Slip("x cannot lose an entry".into()));
        }
        let Evaluation {
            state,
            room,
            program,
            ..
        } = &mut self.evaluation;
        let array = state.variables[slot].get_or_insert_with(empty);
        let replaced = replace(array, &indices, new, target.may_grow && slot != X, room);
        self.held = self.held + array.len() - before.shape[0] * before.shape[1];
        let name = &program.names[slot];
        replaced.map_err(|fault| match fault {
            Fault::Index(words) => {
                Fault::Slip(format!("{name} {}, {words}", before.size_in_words()))
            }
            fault => self.evaluation.blame(fault, &[(&node.span, new.glimpse())]),
        })
    }

    fn show(&mut self, value: &Value, target: Option<&Target>) -> Fallible<()> {
        let (Some(onlooker), Some(asked)) = (&mut self.onlooker, &mut self.evaluation.oracle.asked)
        else {
            return Ok(());
        };
        let goes_on = onlooker(Moment {
            line: self.line,
            value,
            target,
            state: &self.evaluation.state,
            asked,
        });
        asked.clear();
        if goes_on { Ok(()) } else { Err(STOP) }
    }
}
