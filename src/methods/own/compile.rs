//! From the commands of a text to a program. What is wrong whatever the problem is refused here.

use super::program::{
    ALPHA, Branch, GIVEN, Instruction, K, Kind, Operation, Program, Role, Target, X,
};
use super::resolve::Resolver;
use crate::error::{Error, Result};
use crate::problem::Parameter;
use crate::syntax::script::{Action, Command, Script};
use crate::syntax::{Callee, Expr, Form, Span, Symbol, line_and_column};

/// A command costs about this many operations for each of its characters.
const COST_OF_A_CHARACTER: f64 = 4.0;

struct Compiler<'a> {
    source: &'a str,
    resolver: Resolver<'a>,
    parameters: Vec<(usize, Parameter)>,
    roles: Vec<Role>,
    /// The loops around the command in hand, `repeat` among them.
    loops: usize,
}

pub fn compile(source: &str) -> Result<Program> {
    let script = Script::parse(source)?;
    let mut assigned = Vec::new();
    for commands in [&script.prelude, &script.body] {
        note_assigned(commands, &mut assigned);
    }
    let resolver = Resolver::new(source, &script.names, &assigned);
    let mut roles = vec![Role::Other; resolver.spellings().len()];
    roles[X] = Role::Point;
    let mut compiler = Compiler {
        source,
        resolver,
        parameters: Vec::new(),
        roles,
        loops: 0,
    };
    let prelude = compiler.block(&script.prelude)?;
    let body = compiler.repeated(&script.body)?;
    let repeat_line = compiler.line(&script.repeat);
    let Compiler {
        resolver,
        parameters,
        ..
    } = compiler;
    let is_set = |slot| assigned.iter().any(|&name| resolver.slot(name) == slot);
    let sized = |(slot, parameter): (usize, Parameter)| Parameter {
        is_whole: resolver.counts.contains(&slot) && parameter.value.fract() == 0.0,
        ..parameter
    };
    Ok(Program {
        source: source.into(),
        names: resolver.spellings(),
        parameters: parameters.into_iter().map(sized).collect(),
        prelude,
        repeat_line,
        body,
        reads_alpha: script.names.find(GIVEN[ALPHA]).is_some() && !is_set(ALPHA),
        sets_k: is_set(K),
        sets_x: is_set(X),
        queries: resolver.queries,
    })
}

/// The variable of a target, its indices, and whether their brackets are round.
fn parts_of(target: &Expr) -> Option<(Symbol, Option<&[Expr]>, bool)> {
    match &target.form {
        Form::Name(name) => Some((*name, None, false)),
        Form::Call(Callee::Own { name, .. }, indices) => Some((*name, Some(indices), true)),
        Form::Indexed(array, indices) => Some((array.name()?, Some(indices), false)),
        _ => None,
    }
}

fn note_assigned(commands: &[Command], assigned: &mut Vec<Symbol>) {
    for command in commands {
        match &command.action {
            Action::Assign(targets, _) => {
                assigned.extend(
                    targets
                        .iter()
                        .flatten()
                        .filter_map(|target| Some(parts_of(target)?.0)),
                );
            }
            Action::Parameter { name, .. } => assigned.push(*name),
            Action::If(branches) => branches
                .iter()
                .for_each(|branch| note_assigned(&branch.body, assigned)),
            Action::While(_, body) => note_assigned(body, assigned),
            Action::For(name, _, body) => {
                assigned.push(*name);
                note_assigned(body, assigned);
            }
            Action::Break | Action::Continue | Action::Stop => {}
        }
    }
}

impl Compiler<'_> {
    fn line(&self, span: &Span) -> usize {
        line_and_column(self.source, span.start)[0]
    }

    fn block(&mut self, commands: &[Command]) -> Result<Vec<Instruction>> {
        let mut instructions = Vec::new();
        for command in commands {
            instructions.push(Instruction {
                kind: self.operation(command)?,
                line: self.line(&command.span),
                cost: COST_OF_A_CHARACTER * command.span.len() as f64,
            });
        }
        Ok(instructions)
    }

    fn repeated(&mut self, body: &[Command]) -> Result<Vec<Instruction>> {
        self.loops += 1;
        let body = self.block(body);
        self.loops -= 1;
        body
    }

    fn operation(&mut self, command: &Command) -> Result<Operation> {
        Ok(match &command.action {
            Action::Assign(targets, value) => self.assignment(targets, value)?,
            Action::Parameter { name, value, range } => {
                self.parameter(*name, value, range.as_deref())?
            }
            Action::If(branches) => {
                let mut compiled = Vec::new();
                for branch in branches {
                    let condition = branch.condition.as_ref();
                    compiled.push(Branch {
                        condition: condition.map(|test| self.resolver.node(test)).transpose()?,
                        line: self.line(condition.map_or(&command.span, |test| &test.span)),
                        body: self.block(&branch.body)?,
                    });
                }
                Operation::If(compiled)
            }
            Action::While(condition, body) => {
                Operation::While(self.resolver.node(condition)?, self.repeated(body)?)
            }
            Action::For(name, values, body) => {
                let slot = self.resolver.slot(*name);
                if slot == X {
                    return Err(Error::at(
                        command.span.clone(),
                        "x is the iterate. Count with another name.",
                    ));
                }
                self.resolver.counters.push(*name);
                Operation::For(slot, self.resolver.node(values)?, self.repeated(body)?)
            }
            Action::Break | Action::Continue if self.loops == 0 => {
                return Err(Error::at(command.span.clone(), "This stands in no loop."));
            }
            Action::Break => Operation::Break,
            Action::Continue => Operation::Continue,
            Action::Stop => Operation::Stop,
        })
    }

    fn parameter(
        &mut self,
        name: Symbol,
        value: &Expr,
        range: Option<&[Expr; 2]>,
    ) -> Result<Operation> {
        let slot = self.resolver.slot(name);
        let number = |expr: &Expr| {
            let literal = expr.literal().filter(|number| number.is_finite());
            let message = "A slider moves a plain number between two others, as in param β = 0.5 in [0.1, 0.9].";
            literal
                .map(|number| number.value)
                .ok_or_else(|| Error::at(expr.span.clone(), message))
        };
        // A formula has no slider.
        if (value.literal().is_none() && range.is_none()) || slot == X {
            let target = Expr {
                form: Form::Name(name),
                span: value.span.clone(),
            };
            return self.assignment(&[Some(target)], value);
        }
        let spelling = self.resolver.names.spelling(name);
        if self.parameters.iter().any(|other| other.0 == slot) {
            return Err(Error::at(
                value.span.clone(),
                format!("{spelling} is a parameter already."),
            ));
        }
        let ends = range
            .map(|[low, high]| Ok((number(low)?, number(high)?)))
            .transpose()?;
        if let Some([low, _]) = range.filter(|_| ends.is_some_and(|(low, high)| low >= high)) {
            return Err(Error::at(
                low.span.clone(),
                "A range has the smaller number first.",
            ));
        }
        let parameter = Parameter {
            name: spelling.into(),
            value: number(value)?,
            range: ends,
            span: value.span.clone(),
            is_whole: false,
        };
        self.parameters.push((slot, parameter));
        Ok(Operation::Parameter(slot, self.parameters.len() - 1))
    }

    fn assignment(&mut self, written: &[Option<Expr>], value: &Expr) -> Result<Operation> {
        let mut values = self.resolver.nodes(value.listed())?;
        let mut targets = Vec::new();
        for (place, target) in written.iter().enumerate() {
            let role = values
                .get(place)
                .map_or(Role::Other, |value| value.role(&self.roles));
            targets.push(
                target
                    .as_ref()
                    .map(|target| self.target(target, role))
                    .transpose()?,
            );
        }
        if values.len() == targets.len() {
            return Ok(Operation::Assign(targets, values));
        }
        match values.remove(0).kind {
            Kind::Call(function, mut arguments)
                if function.has_two_results() && (targets.len(), arguments.len()) == (2, 1) =>
            {
                Ok(Operation::AssignBoth(
                    targets,
                    function,
                    arguments.remove(0),
                ))
            }
            _ => Err(Error::at(
                value.span.clone(),
                "Each name needs a value. Only min, max, sort, size and eig give two at once.",
            )),
        }
    }

    fn target(&mut self, target: &Expr, role: Role) -> Result<Target> {
        let Some((name, indices, may_grow)) = parts_of(target) else {
            let message = "Before = belongs a name, or entries of it such as x[i].";
            return Err(Error::at(target.span.clone(), message));
        };
        let slot = self.resolver.slot(name);
        if indices.is_none() && slot != X {
            self.roles[slot] = role;
        }
        let indices = indices.map(|indices| self.resolver.indices(indices, &target.span));
        Ok(Target {
            slot,
            indices: indices.transpose()?.unwrap_or_default(),
            may_grow,
            role: self.roles[slot],
        })
    }
}
