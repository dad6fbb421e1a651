//! Names and entries. One that has no meaning becomes a variable; whether it may be one is checked
//! at the end.

use super::calls::is_function;
use crate::error::{Error, Result};
use crate::input::formula::scope::{Binding, Scope, constant};
use crate::input::formula::set::{Index, Set, written_entry};
use crate::input::formula::value::{Array, Value};
use crate::interval::Numeral;
use crate::problem::expression::NodeId;
use crate::syntax::{Expr, Form, Span, Symbol};

impl<'t> Scope<'t> {
    pub(super) fn named(&mut self, name: Symbol, span: &Span) -> Result<Value> {
        match self.binding(name) {
            Some(Binding::Value(value)) => Ok(value.clone()),
            Some(&Binding::Index(Index::Whole(index))) => {
                Ok(Value::Scalar(self.graph.whole(index)))
            }
            Some(&Binding::Index(Index::Label(label))) => {
                let [name, label] = [name, label].map(|name| self.spelling(name));
                let message = format!(
                    "{name} is the label {label}, which is no number. Use it as an index, as in c[{name}]."
                );
                Err(Error::at(span.clone(), message))
            }
            None => match self.node(name).filter(|_| !self.meaning(name).is_pending) {
                Some(node) => Ok(Value::Scalar(node)),
                None => self.first_met(name, span),
            },
        }
    }

    /// A name that is no single value so far.
    fn first_met(&mut self, name: Symbol, span: &Span) -> Result<Value> {
        if let Some(message) = self.why_no_value(name) {
            return Err(Error::at(span.clone(), message));
        }
        for stem in [name].into_iter().chain(self.names.every_entry_of(name)) {
            if let Some(array) = self.whole_array(stem, span)? {
                return Ok(Value::Array(array));
            }
        }
        Ok(Value::Scalar(match constant(self.spelling(name)) {
            Some(value) => self.graph.numeral(Numeral::rounded_to(value)),
            None => self.declare(name, span),
        }))
    }

    fn why_no_value(&self, name: Symbol) -> Option<String> {
        let (meaning, name) = (self.meaning(name), self.spelling(name));
        Some(if meaning.is_pending {
            undefined_yet(name)
        } else if meaning.array.is_some() {
            return None;
        } else if meaning.function.is_some() {
            format!("{name} is a function, so it needs brackets: {name}(…).")
        } else if is_function(name) {
            format!("{name} needs brackets around its argument. Did you mean {name}(…)?")
        } else if meaning.set.is_some() {
            format!("{name} is a set. Run through it with “for i in {name}”.")
        } else {
            return None;
        })
    }

    pub(super) fn entry_at(
        &mut self,
        stem: Symbol,
        written: &'t [Expr],
        span: &Span,
    ) -> Result<NodeId> {
        let first = self.index_stack.len();
        for index in written {
            let index = self.index(index)?;
            self.index_stack.push(index);
        }
        let mut stack = std::mem::take(&mut self.index_stack);
        let node = self.entry_of(stem, &stack[first..], span);
        stack.truncate(first);
        self.index_stack = stack;
        node
    }

    fn entry_of(&mut self, stem: Symbol, indices: &[Index], span: &Span) -> Result<NodeId> {
        let found = match self.binding(stem) {
            Some(Binding::Value(Value::Array(array))) => array.entry(indices),
            Some(_) => None,
            None => self.entry(stem, indices),
        };
        if let Some(node) = found {
            return Ok(node);
        }
        match self.why_no_entry(stem, indices) {
            Some(message) => Err(Error::at(span.clone(), message)),
            None => Ok(self.declare_entry(stem, indices, span)),
        }
    }

    fn why_no_entry(&self, stem: Symbol, indices: &[Index]) -> Option<String> {
        let (meaning, name) = (self.meaning(stem), self.spelling(stem));
        let entry = || written_entry(stem, indices, self.names);
        let closed = meaning.array.as_ref().filter(|_| meaning.is_closed);
        Some(match (self.binding(stem), closed) {
            (Some(Binding::Value(Value::Array(array))), _) | (None, Some(array)) => {
                self.out_of_range(stem, indices, array)
            }
            (None, _) if meaning.is_pending => undefined_yet(name),
            (bound, _) if bound.is_some() || self.node(stem).is_some() => {
                format!(
                    "{name} is a single value, so it has no entries. For a product write {name}*(…)."
                )
            }
            _ if meaning.function.is_some() => format!("{name} is a function. Write {name}(…)."),
            _ if meaning.is_tabulated => {
                format!(
                    "{} is out of range: the definition of {name} does not reach it.",
                    entry()
                )
            }
            _ if self.sought == Some(self.variables.len()) => format!(
                "{0} has no condition. If it lies beyond a boundary, give it a value ({0} = 0); otherwise widen the range of its condition.",
                entry()
            ),
            _ => return None,
        })
    }

    pub fn out_of_range(&self, stem: Symbol, indices: &[Index], array: &Array) -> String {
        let (entry, stem) = (
            written_entry(stem, indices, self.names),
            self.spelling(stem),
        );
        let mut pairs = array.axes.iter().zip(indices);
        let outside = pairs.position(|(axis, &index)| axis.place_of(index).is_none());
        let Some(place) = outside.filter(|_| indices.len() == array.axes.len()) else {
            let count = array.axes.len();
            return format!(
                "{entry} does not fit: {stem} takes {count} {}.",
                if count == 1 { "index" } else { "indices" }
            );
        };
        let which = if indices.len() == 1 {
            "its index".into()
        } else {
            format!("index {}", place + 1)
        };
        let advice = match (indices[place], &array.axes[place]) {
            (Index::Label(_), Set::Range(..)) => {
                format!(" To label its entries, write {stem}[the set] = […].")
            }
            _ => String::new(),
        };
        format!(
            "{entry} is out of range: {which} takes {}.{advice}",
            array.axes[place].in_words(self.names)
        )
    }

    /// Stops `P(q)` where P is no function: no one writes a product so.
    pub(super) fn refuse_call(&self, left: &Expr, right: &Expr) -> Result<()> {
        let left = if let Form::Negated(operand) = &left.form {
            operand
        } else {
            left
        };
        let argument = if let Form::Power { parts, .. } = &right.form {
            &parts[0]
        } else {
            right
        };
        let called = left
            .name()
            .filter(|&name| argument.name().is_some() && self.binding(name).is_none());
        let Some((name, node)) =
            called.and_then(|name| Some((self.spelling(name), self.node(name)?)))
        else {
            return Ok(());
        };
        let is_word = name.chars().count() > 1 && self.graph.as_variable(node).is_some();
        if is_word || self.graph.as_constant(node).is_some() {
            return Ok(());
        }
        let message = format!(
            "{name}(…) looks like a call, but {name} takes no arguments. Write {name} alone, {name}*(…) for a product, or define a function: {name}(t) = …"
        );
        Err(Error::at(left.span.clone(), message))
    }
}

fn undefined_yet(name: &str) -> String {
    format!("{name} is used before it is defined. Move its definition above this line.")
}
