//! Named definitions: of values, arrays, sets and functions. One that is a plain number is a
//! parameter, which the page gives a slider.

use std::rc::Rc;

use super::expand::{is_function, weight};
use super::scope::Scope;
use super::set::{Index, Set, entry_name};
use super::value::{Array, Value, size_in_words};
use crate::error::{Error, Result};
use crate::interval::Numeral;
use crate::problem::Parameter;
use crate::problem::expression::NodeId;
use crate::syntax::{Definition, Expr, Form, Function, Span, Symbol};

/// What the definitions of a text have come to.
pub struct Definitions<'a> {
    /// Values to take in the place of those that are written.
    overrides: &'a [(String, f64)],
    pub parameters: Vec<Parameter>,
    /// Those that depend on a variable.
    pub formulas: Vec<(String, NodeId)>,
}

/// A name, with no indices, or an entry.
struct Target {
    stem: Symbol,
    indices: Vec<Index>,
    span: Span,
}

impl Target {
    fn name(&self, scope: &Scope) -> String {
        entry_name(scope.spelling(self.stem), &self.indices, scope.names)
    }
}

impl<'a> Definitions<'a> {
    pub fn new(overrides: &'a [(String, f64)]) -> Self {
        Self {
            overrides,
            parameters: Vec::new(),
            formulas: Vec::new(),
        }
    }

    pub fn read<'t>(&mut self, scope: &mut Scope<'t>, definition: &'t Definition) -> Result<()> {
        let Definition { target, value, .. } = definition;
        let (stem, written) = match &target.form {
            Form::Entry(stem, written) => (*stem, &written[..]),
            _ => (
                target.stem().expect("a name or an entry is defined"),
                &[][..],
            ),
        };
        let is_set = |index: &Expr| match index.form {
            Form::Name(name) => scope.meaning(name).set.is_some() && scope.binding(name).is_none(),
            _ => matches!(index.form, Form::Range(_)),
        };
        let mut target = Target {
            stem,
            indices: Vec::new(),
            span: target.span.clone(),
        };
        if !written.is_empty() && written.iter().all(is_set) {
            let axes = written
                .iter()
                .map(|set| scope.set(set))
                .collect::<Result<_>>()?;
            let value = scope.value(value)?;
            return self.define_array(scope, target, axes, &value);
        }
        target.indices = scope.index_list(written)?;
        if written.is_empty() {
            refuse_circle(scope, stem, value)?;
        }
        match scope.value(value)? {
            Value::Array(array) if written.is_empty() => {
                self.define_array(scope, target, array.axes.clone(), &Value::Array(array))
            }
            single => {
                let node =
                    self.as_parameter(scope, &target, definition, single.scalar(&value.span)?)?;
                self.define(scope, &target, node)
            }
        }
    }

    /// `node`, or what takes its place if the definition is a parameter with another value.
    fn as_parameter<'t>(
        &mut self,
        scope: &mut Scope<'t>,
        target: &Target,
        definition: &'t Definition,
        node: NodeId,
    ) -> Result<NodeId> {
        let is_declared = definition.is_parameter || definition.range.is_some();
        let is_literal = definition.value.literal().is_some() && target.indices.is_empty();
        let span = definition.value.span.clone();
        let Some(written) = scope
            .graph
            .as_constant(node)
            .filter(|value| value.is_finite())
        else {
            let message = || {
                format!(
                    "A parameter is a finite number. For a formula write let {} = …",
                    target.name(scope)
                )
            };
            return if is_declared {
                Err(Error::at(span, message()))
            } else {
                Ok(node)
            };
        };
        // One number of the text cannot be the slider of many entries.
        if !(is_declared || is_literal) || !scope.bindings.is_empty() {
            return Ok(node);
        }
        let name = target.name(scope);
        let given = self
            .overrides
            .iter()
            .rfind(|other| other.0 == name)
            .map(|other| other.1);
        self.parameters.push(Parameter {
            name,
            value: given.unwrap_or(written),
            range: definition
                .range
                .as_deref()
                .map(|ends| read_range(scope, ends))
                .transpose()?,
            span,
            is_whole: false,
        });
        Ok(given.map_or(node, |given| scope.graph.numeral(Numeral::shortest(given))))
    }

    fn define(&mut self, scope: &mut Scope, target: &Target, node: NodeId) -> Result<()> {
        let Target {
            stem,
            indices,
            span,
        } = target;
        let known = if indices.is_empty() {
            scope.node(*stem)
        } else {
            scope.entry(*stem, indices)
        };
        // Two boundaries may share a corner.
        if let Some(known) = known.filter(|&known| known != node) {
            let name = target.name(scope);
            let message = match scope.graph.as_variable(known) {
                Some(variable) if scope.variables[variable].name == name => {
                    format!(
                        "{name} is used before it is defined. Move its definition above that line."
                    )
                }
                _ => format!("{name} is defined twice, with different values."),
            };
            return Err(Error::at(span.clone(), message));
        }
        if indices.is_empty() {
            scope.define(*stem, node)
        } else {
            scope.define_entry(*stem, indices, node)
        }
        if known.is_none() && scope.graph.as_constant(node).is_none() {
            self.formulas.push((target.name(scope), node));
        }
        Ok(())
    }

    /// A single value fills every entry.
    fn define_array(
        &mut self,
        scope: &mut Scope,
        mut target: Target,
        axes: Vec<Set>,
        value: &Value,
    ) -> Result<()> {
        let shape: Vec<usize> = axes.iter().map(Set::count).collect();
        let long_sides =
            |shape: &[usize]| Vec::from_iter(shape.iter().copied().filter(|&count| count != 1));
        let count = shape
            .iter()
            .fold(1usize, |product, &count| product.saturating_mul(count));
        scope.spend(count, &target.span)?;
        // Beyond two indices, entries can only be listed in one row.
        let is_listed = shape.len() > 2 && value.shape() == [count];
        if value.as_array().is_some()
            && long_sides(&value.shape()) != long_sides(&shape)
            && !is_listed
        {
            let (needed, found) = (size_in_words(&shape), size_in_words(&value.shape()));
            let message = format!(
                "{} needs {needed} to fit its sets, but has {found}.",
                target.name(scope)
            );
            return Err(Error::at(target.span, message));
        }
        let nodes = (0..count).map(|place| value.get(place)).collect();
        let array = Rc::new(Array { axes, nodes });
        for (place, &node) in array.nodes.iter().enumerate() {
            target.indices = array.indices(place);
            self.define(scope, &target, node)?;
        }
        let meaning = scope.meaning_mut(target.stem);
        (meaning.is_pending, meaning.array, meaning.is_closed) = (false, Some(array), true);
        // The vectors that it multiplies come next in the order of x.
        for (_, vector) in scope
            .lengths
            .factors
            .clone()
            .into_iter()
            .filter(|factor| factor.0 == target.stem)
        {
            scope.whole_array(vector, &target.span)?;
        }
        Ok(())
    }
}

fn refuse_circle(scope: &Scope, name: Symbol, value: &Expr) -> Result<()> {
    let mut own = None;
    value.walk(&mut |part| {
        own = own
            .take()
            .or((part.name() == Some(name)).then_some(&part.span))
    });
    own.map_or(Ok(()), |span| {
        let name = scope.spelling(name);
        let message =
            format!("{name} is defined by itself. For an equation write {name} free ⊥ … = …");
        Err(Error::at(span.clone(), message))
    })
}

fn read_range<'t>(scope: &mut Scope<'t>, [low, high]: &'t [Expr; 2]) -> Result<(f64, f64)> {
    let ends = scope.number(low)?.zip(scope.number(high)?);
    ends.filter(|(low, high)| low < high).ok_or_else(|| {
        let message = "A range is written “in [0, 5]”, with the smaller number first.";
        Error::at(low.span.start..high.span.end.max(low.span.end), message)
    })
}

pub fn read_set<'t>(
    scope: &mut Scope<'t>,
    name: Symbol,
    members: &'t Expr,
    span: &Span,
) -> Result<()> {
    let set = scope.set(members)?;
    match scope.meaning_mut(name).set.replace(set) {
        Some(_) => Err(Error::at(
            span.clone(),
            format!("The set {} is defined twice.", scope.spelling(name)),
        )),
        None => Ok(()),
    }
}

/// Its body is expanded at each call.
pub fn read_function<'t>(scope: &mut Scope<'t>, function: &'t Function, span: &Span) -> Result<()> {
    let (name, parameters) = (scope.spelling(function.name), &function.parameters);
    let distinct: foldhash::HashSet<&Symbol> = parameters.iter().collect();
    let fault = if parameters.is_empty() || distinct.len() < parameters.len() {
        format!("{name} needs arguments with different names, as in {name}(a, b) = …")
    } else if !scope.is_new(function.name) || is_function(name) {
        format!("{name} has a meaning already. Give this function another name.")
    } else {
        let meaning = scope.meaning_mut(function.name);
        (meaning.function, meaning.weight) = (Some(function), weight(&function.body));
        return Ok(());
    };
    Err(Error::at(span.clone(), fault))
}
