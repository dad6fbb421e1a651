//! Reads named definitions: of values, arrays, sets and functions. One that is a plain number is a
//! parameter, which the page gives a slider.

use std::rc::Rc;

use super::arrays::{self, Array, Value, size_in_words};
use super::indices::{self, Set, entry_name};
use super::lexer::{Kind, Token, span_of};
use super::parser;
use super::scope::{Function, Scope};
use crate::error::{Error, Result};
use crate::interval::Numeral;
use crate::problem::Parameter;
use crate::problem::expression::NodeId;

/// What the definitions of a text have come to.
pub struct Definitions<'a> {
    /// Values to take in the place of those that are written.
    overrides: &'a [(String, f64)],
    pub parameters: Vec<Parameter>,
    /// Those that depend on a variable.
    pub formulas: Vec<(String, NodeId)>,
}

impl<'a> Definitions<'a> {
    pub fn new(overrides: &'a [(String, f64)]) -> Self {
        Self {
            overrides,
            parameters: Vec::new(),
            formulas: Vec::new(),
        }
    }

    /// `body` begins with its `=`.
    pub fn read(
        &mut self,
        scope: &mut Scope,
        target: &Token,
        body: &[Token],
        is_parameter: bool,
    ) -> Result<()> {
        let stem = target.stem().unwrap_or_default();
        let is_set = |written: &Vec<Token>| match &written[..] {
            [
                Token {
                    kind: Kind::Name(name),
                    ..
                },
            ] => scope.sets.contains_key(&**name) && scope.binding(name).is_none(),
            written => written.iter().any(|token| token.is('…') || token.is(':')),
        };
        match target.entry() {
            Some((_, written)) if written.iter().all(is_set) => {
                let axes = written
                    .iter()
                    .map(|written| indices::set(scope, written))
                    .collect::<Result<_>>()?;
                let value = parser::value(scope, &body[1..], &body[0].span)?;
                self.define_array(scope, stem, axes, &value, target)
            }
            _ => {
                let name = parser::name_of(scope, target)?;
                self.read_named(scope, &name, target, body, is_parameter)
            }
        }
    }

    fn read_named(
        &mut self,
        scope: &mut Scope,
        name: &str,
        target: &Token,
        body: &[Token],
        is_parameter: bool,
    ) -> Result<()> {
        let (equals, body) = (&body[0].span, &body[1..]);
        let (written, range) = body.split_at(
            body.iter()
                .position(Token::is_membership)
                .unwrap_or(body.len()),
        );
        if let Some(own) = written.iter().find(|token| token.name() == Some(name)) {
            return Err(Error::at(
                own.span.clone(),
                format!("{name} is defined by itself. For an equation write {name} free ⊥ … = …"),
            ));
        }
        let mut node = match parser::value(scope, written, equals)? {
            Value::Array(array) if target.entry().is_none() => {
                return self.define_array(
                    scope,
                    name,
                    array.axes.clone(),
                    &Value::Array(array),
                    target,
                );
            }
            value => value.scalar(span_of(written))?,
        };
        let is_literal = matches!(
            written,
            [Token {
                kind: Kind::Number(_),
                ..
            }] | [
                Token {
                    kind: Kind::Symbol(_),
                    ..
                },
                Token {
                    kind: Kind::Number(_),
                    ..
                }
            ]
        );
        let is_parameter = is_parameter || !range.is_empty();
        match scope
            .graph
            .as_constant(node)
            .filter(|value| value.is_finite())
        {
            // One number of the text cannot be the slider of many entries.
            Some(_) if !scope.bindings.is_empty() => {}
            Some(mut value) if is_parameter || (is_literal && target.entry().is_none()) => {
                if let Some(&(_, given)) = self.overrides.iter().rfind(|other| other.0 == name) {
                    (node, value) = (scope.graph.numeral(Numeral::shortest(given)), given);
                }
                let (range, span) = (read_range(scope, range)?, span_of(written));
                self.parameters.push(Parameter {
                    name: name.into(),
                    value,
                    range,
                    span,
                    is_whole: false,
                });
            }
            None if is_parameter => {
                return Err(Error::at(
                    span_of(written),
                    format!("A parameter is a finite number. For a formula write let {name} = …"),
                ));
            }
            _ => {}
        }
        self.define(scope, name, node, target)
    }

    fn define(
        &mut self,
        scope: &mut Scope,
        name: &str,
        node: NodeId,
        target: &Token,
    ) -> Result<()> {
        let fault = match scope.node(name) {
            // Two boundaries may share a corner.
            Some(known) if known == node => return Ok(()),
            Some(_)
                if scope
                    .variable(name)
                    .is_some_and(|variable| scope.variables[variable].name == name) =>
            {
                format!("{name} is used before it is defined. Move its definition above that line.")
            }
            Some(_) => format!("{name} is defined twice, with different values."),
            None => {
                scope.define(name, node);
                self.formulas.extend(
                    scope
                        .graph
                        .as_constant(node)
                        .is_none()
                        .then(|| (name.into(), node)),
                );
                return Ok(());
            }
        };
        Err(Error::at(target.span.clone(), fault))
    }

    /// A single value fills every entry.
    fn define_array(
        &mut self,
        scope: &mut Scope,
        stem: &str,
        axes: Vec<Set>,
        value: &Value,
        target: &Token,
    ) -> Result<()> {
        let shape: Vec<usize> = axes.iter().map(Set::count).collect();
        let long_sides = |shape: &[usize]| {
            shape
                .iter()
                .copied()
                .filter(|&count| count != 1)
                .collect::<Vec<usize>>()
        };
        let count = shape
            .iter()
            .fold(1usize, |product, &count| product.saturating_mul(count));
        scope.spend(count, &target.span)?;
        // Beyond two indices, entries can only be listed in one row.
        let is_listed = shape.len() > 2 && value.shape() == [count];
        if matches!(value, Value::Array(_))
            && long_sides(&value.shape()) != long_sides(&shape)
            && !is_listed
        {
            let (needed, found) = (size_in_words(&shape), size_in_words(&value.shape()));
            return Err(Error::at(
                target.span.clone(),
                format!("{stem} needs {needed} to fit its sets, but has {found}."),
            ));
        }
        let array = Rc::new(Array {
            axes,
            nodes: (0..count).map(|place| value.get(place)).collect(),
        });
        for (place, &node) in array.nodes.iter().enumerate() {
            self.define(
                scope,
                &entry_name(stem, &array.indices(place)),
                node,
                target,
            )?;
        }
        scope.pending.remove(stem);
        scope.arrays.insert(stem.into(), Rc::clone(&array));
        arrays::declare_factors(scope, stem, &array);
        Ok(())
    }
}

pub fn read_set(scope: &mut Scope, name: &Token, body: &[Token]) -> Result<()> {
    let (set, word) = (indices::set(scope, body)?, name.name().unwrap_or_default());
    match scope.sets.insert(word.into(), set) {
        Some(_) => Err(Error::at(
            name.span.clone(),
            format!("The set {word} is defined twice."),
        )),
        None => Ok(()),
    }
}

/// Its body is read at each call. `body` begins with its `=`.
pub fn read_function(
    scope: &mut Scope,
    name: &Token,
    parameters: &[Token],
    body: &[Token],
) -> Result<()> {
    let (word, fault) = (name.name().unwrap_or_default(), |message: String| {
        Err(Error::at(name.span.clone(), message))
    });
    let parameters: Vec<Rc<str>> = parameters
        .iter()
        .filter_map(Token::name)
        .map(Rc::from)
        .collect();
    if parameters.is_empty()
        || (1..parameters.len()).any(|at| parameters[..at].contains(&parameters[at]))
    {
        return fault(format!(
            "{word} needs arguments with different names, as in {word}(a, b) = …"
        ));
    }
    if !scope.is_new(word) || parser::is_function(name) {
        return fault(format!(
            "{word} has a meaning already. Give this function another name."
        ));
    }
    scope.functions.insert(
        word.into(),
        Rc::new(Function {
            parameters,
            body: body[1..].to_vec(),
        }),
    );
    Ok(())
}

fn read_range(scope: &mut Scope, tokens: &[Token]) -> Result<Option<(f64, f64)>> {
    let fault = || {
        Error::at(
            span_of(tokens),
            "A range is written “in [0, 5]”, with the smaller number first.",
        )
    };
    let inside = match tokens {
        [] => return Ok(None),
        [
            _,
            Token {
                kind: Kind::Open(_),
                ..
            },
            inside @ ..,
            Token {
                kind: Kind::Close(_),
                ..
            },
        ] => inside,
        _ => return Err(fault()),
    };
    let mut ends = Vec::new();
    for end in inside.split(|token| token.is(',')) {
        let node = parser::expression(scope, end, &tokens[0].span)?;
        ends.push(
            scope
                .graph
                .as_constant(node)
                .filter(|value| value.is_finite()),
        );
    }
    match ends[..] {
        [Some(low), Some(high)] if low < high => Ok(Some((low, high))),
        _ => Err(fault()),
    }
}
