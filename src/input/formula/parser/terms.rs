//! Names, entries, sums, cases and tables.

use std::rc::Rc;

use super::{Parser, conditions, expression, is_function, value};
use crate::error::{Error, Result};
use crate::input::formula::arrays::{self, Array, Value};
use crate::input::formula::clause::split_subscript;
use crate::input::formula::forms::Form;
use crate::input::formula::indices::{self, Index, Set, entry_name};
use crate::input::formula::lexer::{Kind, Token, span_of};
use crate::input::formula::scope::{Binding, Scope};
use crate::interval::Numeral;
use crate::problem::expression::{Binary, NodeId};
use crate::words::counted;

pub fn indices_of(scope: &mut Scope, written: &[Vec<Token>], entry: &Token) -> Result<Vec<Index>> {
    written
        .iter()
        .map(|tokens| indices::index(scope, tokens, entry))
        .collect()
}

/// The name that a name or an entry stands for, with the indices as they are now.
pub fn name_of(scope: &mut Scope, token: &Token) -> Result<String> {
    match token.entry() {
        Some((stem, written)) => Ok(entry_name(stem, &indices_of(scope, written, token)?)),
        None => Ok(token.name().unwrap_or_default().into()),
    }
}

impl Parser<'_> {
    pub(super) fn form(&mut self, form: &Form, token: &Token) -> Result<Value> {
        let (first, before) = (self.next - 1, &token.span);
        match form {
            Form::Entry { stem, indices } => {
                let indices = indices_of(self.scope, indices, token)?;
                self.entry(stem, &indices, token).map(Value::Scalar)
            }
            Form::Series {
                is_product,
                clause,
                body,
            } => {
                let operation = if *is_product {
                    Binary::Multiply
                } else {
                    Binary::Add
                };
                let mut total = self.scope.graph.constant(f64::from(*is_product));
                indices::each(self.scope, Some(clause), body, &mut |scope| {
                    let term = expression(scope, body, before)?;
                    total = scope.graph.binary(operation, total, term);
                    Ok(())
                })?;
                self.checked(total, first).map(Value::Scalar)
            }
            Form::Cases(parts) => conditions::cases(self.scope, parts, before),
            Form::Table(rows) => table(self.scope, rows, token),
            Form::Fraction([above, below]) => {
                let (above, below) = (
                    value(self.scope, above, before)?,
                    value(self.scope, below, before)?,
                );
                self.combine(Binary::Divide, above, below, first)
            }
        }
    }

    fn entry(&mut self, stem: &str, indices: &[Index], token: &Token) -> Result<NodeId> {
        let (scope, fault) = (&mut *self.scope, |message: String| {
            Err(Error::at(token.span.clone(), message))
        });
        let is_single = || {
            format!(
                "{stem} is a single value, so it has no entries. For a product write {stem}*(…)."
            )
        };
        match scope.binding(stem) {
            Some(Binding::Value(Value::Array(array))) => {
                let place = (0..array.nodes.len()).find(|&place| array.indices(place) == indices);
                return place.map_or_else(
                    || fault(out_of_range(stem, indices, array)),
                    |place| Ok(array.nodes[place]),
                );
            }
            Some(_) => return fault(is_single()),
            None => {}
        }
        let name = entry_name(stem, indices);
        if let Some(node) = scope.node(&name) {
            return Ok(node);
        }
        match scope.arrays.get(stem) {
            Some(array) => fault(out_of_range(stem, indices, array)),
            None if scope.pending.contains(stem) => fault(format!(
                "{stem} is used before it is defined. Move its definition above this line."
            )),
            None if scope.node(stem).is_some() => fault(is_single()),
            None if scope.functions.contains_key(stem) => {
                fault(format!("{stem} is a function. Write {stem}(…)."))
            }
            None if scope.tabulated.contains(stem) => fault(format!(
                "{} is out of range: the definition of {stem} does not reach it.",
                written(stem, indices)
            )),
            None if scope.sought.as_ref() == Some(&name) => {
                let entry = written(stem, indices);
                fault(format!(
                    "{entry} has no condition. If it lies beyond a boundary, give it a value ({entry} = 0); otherwise widen the range of its condition."
                ))
            }
            None => Ok(scope.entry_variable(&name, token.span.clone())),
        }
    }

    pub(super) fn named(&mut self, name: &str, token: &Token) -> Result<Value> {
        match self.scope.binding(name) {
            Some(Binding::Value(value)) => return Ok(value.clone()),
            Some(&Binding::Index(Index::Whole(index))) => {
                return Ok(Value::Scalar(self.scope.graph.constant(index as f64)));
            }
            Some(Binding::Index(Index::Label(label))) => {
                let message = format!(
                    "{name} is the label {label}, which is no number. Use it as an index, as in c[{name}]."
                );
                return Err(Error::at(token.span.clone(), message));
            }
            None => {}
        }
        if !self.scope.knows(name) {
            if let Some(value) = self.call(name, token)? {
                return Ok(value);
            }
            if let Some(array) = self.whole_array(name)? {
                return self.maybe_indexed(name, array, token);
            }
            self.refuse_if_no_variable(name, token)?;
        }
        self.scalar_name(name, token).map(Value::Scalar)
    }

    /// The array `name`. With no range for i, `x_i` stands for every entry too.
    fn whole_array(&mut self, name: &str) -> Result<Option<Rc<Array>>> {
        let subscripted = split_subscript(name)
            .filter(|(_, index)| matches!(&index[..], "i" | "j" | "k" | "t" | "ij"));
        for stem in [name].into_iter().chain(subscripted.map(|parts| parts.0)) {
            let known = self
                .scope
                .arrays
                .get(stem)
                .or(self.scope.families.get(stem))
                .cloned();
            if let Some(array) =
                known.map_or_else(|| arrays::family(self.scope, stem), |array| Ok(Some(array)))?
            {
                return Ok(Some(array));
            }
        }
        Ok(None)
    }

    /// MATLAB's `q(1)` and `M(1, 2)`.
    fn maybe_indexed(&mut self, stem: &str, array: Rc<Array>, token: &Token) -> Result<Value> {
        let [
            open @ Token {
                kind: Kind::Open('('),
                ..
            },
            rest @ ..,
        ] = &self.tokens[self.next..]
        else {
            return Ok(Value::Array(array));
        };
        let inside = &rest[..rest
            .iter()
            .take_while(|token| matches!(token.kind, Kind::Number(_)) || token.is(','))
            .count()];
        if !token.touches(open)
            || inside.is_empty()
            || rest
                .get(inside.len())
                .is_none_or(|last| last.kind != Kind::Close(')'))
        {
            return Ok(Value::Array(array));
        }
        self.next += inside.len() + 2;
        let written: Vec<Vec<Token>> = inside
            .split(|token| token.is(','))
            .map(<[Token]>::to_vec)
            .collect();
        let indices = indices_of(self.scope, &written, token)?;
        self.entry(stem, &indices, token).map(Value::Scalar)
    }

    /// Stops a new name that would otherwise pass for a variable.
    fn refuse_if_no_variable(&self, name: &str, token: &Token) -> Result<()> {
        let is_before_term = self.peek().is_some_and(Token::begins_term);
        let is_sign = |word: &str| {
            ["Σ", "Π"].contains(&word) || (name.contains('_') && ["sum", "prod"].contains(&word))
        };
        let is_series = is_sign(name)
            || split_subscript(name).is_some_and(|(stem, index)| is_sign(stem) && index.len() <= 2);
        let message = match () {
            _ if is_function(token) => {
                format!("{name} needs brackets around its argument. Did you mean {name}(…)?")
            }
            _ if is_series && is_before_term => {
                "This sum needs a range. Write sum(x[i]^2 for i in 1..n), or Σ_{i=1}^n x_i^2."
                    .into()
            }
            _ if self.scope.sets.contains_key(name) => {
                format!("{name} is a set. Run through it with “for i in {name}”.")
            }
            _ => return Ok(()),
        };
        Err(Error::at(token.span.clone(), message))
    }

    fn scalar_name(&mut self, name: &str, token: &Token) -> Result<NodeId> {
        let opener = self
            .peek()
            .filter(|next| matches!(next.kind, Kind::Open(_)));
        // MATLAB's x(1), unless x is something that can be multiplied.
        if let [
            Token {
                kind: Kind::Open('('),
                ..
            },
            Token {
                kind: Kind::Number(Numeral { value: index, .. }),
                ..
            },
            Token {
                kind: Kind::Close(')'),
                span,
            },
            ..,
        ] = &self.tokens[self.next..]
            && index.fract() == 0.0
            && name.chars().count() == 1
            && !self.scope.knows(name)
        {
            self.next += 3;
            return self
                .scope
                .resolve(&format!("{name}{index}"), token.span.start..span.end);
        }
        if name == "e" && !self.scope.knows(name) && !self.peek().is_some_and(|next| next.is('^')) {
            self.scope.lone_e.get_or_insert(token.span.clone());
        }
        let node = self.scope.resolve(name, token.span.clone())?;
        let takes_names = || {
            let mut inside = self.tokens[self.next + 1..].chunks(2);
            let last =
                inside.find(|pair| !matches!(pair, [argument, comma] if argument.name().is_some() && comma.is(',')));
            matches!(last, Some([argument, Token { kind: Kind::Close(')'), .. }]) if argument.name().is_some())
        };
        let could_be_call =
            name.chars().count() == 1 || self.scope.graph.as_variable(node).is_none();
        if opener.is_some_and(|opener| opener.span.start == token.span.end)
            && could_be_call
            && self.scope.graph.as_constant(node).is_none()
            && takes_names()
        {
            return Err(Error::at(
                token.span.clone(),
                format!(
                    "{name}(…) looks like a call, but {name} takes no arguments. Write {name} alone, {name}*(…) for a product, or define a function: {name}(t) = …"
                ),
            ));
        }
        if let Some(index) = self.scope.graph.as_variable(node) {
            self.scope.variables[index].may_be_a_word &= self.stands_beside_term();
        }
        if let Some(index) = self
            .scope
            .graph
            .as_variable(node)
            .filter(|_| opener.is_some_and(|opener| opener.span.start == token.span.end))
        {
            let variable = &mut self.scope.variables[index];
            variable.called_at.get_or_insert(token.span.clone());
            variable.uses -= 1;
        }
        Ok(node)
    }

    /// Whether the name just read, alone or in brackets of its own, is parted from another term by
    /// a space only.
    fn stands_beside_term(&self) -> bool {
        let is_bracketed = self.next >= 2
            && matches!(self.tokens[self.next - 2].kind, Kind::Open(_))
            && self
                .peek()
                .is_some_and(|next| matches!(next.kind, Kind::Close(_)));
        let first = self.next - 1 - usize::from(is_bracketed);
        let follows_term = first
            .checked_sub(1)
            .map(|before| &self.tokens[before])
            .is_some_and(|before| {
                before.ends_term() && before.span.end < self.tokens[first].span.start
            });
        follows_term || self.peek().is_some_and(|next| next.name().is_some())
    }
}

/// As a user would type it.
fn written(stem: &str, indices: &[Index]) -> String {
    format!(
        "{stem}[{}]",
        indices
            .iter()
            .map(Index::to_string)
            .collect::<Vec<String>>()
            .join(", ")
    )
}

fn out_of_range(stem: &str, indices: &[Index], array: &Array) -> String {
    let entry = written(stem, indices);
    match array
        .axes
        .iter()
        .zip(indices)
        .position(|(axis, index)| !axis.contains(index))
    {
        Some(place) if indices.len() == array.axes.len() => {
            let which = if indices.len() == 1 {
                "its index".into()
            } else {
                format!("index {}", place + 1)
            };
            let is_unlabelled = matches!(
                (&indices[place], &array.axes[place]),
                (Index::Label(_), Set::Range(..))
            );
            let advice = if is_unlabelled {
                format!(" To label its entries, write {stem}[the set] = […].")
            } else {
                String::new()
            };
            format!(
                "{entry} is out of range: {which} takes {}.{advice}",
                array.axes[place].in_words()
            )
        }
        _ => format!(
            "{entry} does not fit: {stem} takes {}.",
            if array.axes.len() == 1 {
                "1 index".into()
            } else {
                format!("{} indices", array.axes.len())
            }
        ),
    }
}

/// One row or one column is a vector.
fn table(scope: &mut Scope, rows: &[Vec<Vec<Token>>], token: &Token) -> Result<Value> {
    let columns = rows.first().map_or(0, Vec::len);
    if let Some(place) = rows.iter().position(|row| row.len() != columns) {
        let (first, other) = (counted(columns, "number"), rows[place].len());
        let message = format!(
            "The rows differ in length: row 1 has {first}, and row {} has {other}.",
            place + 1
        );
        return Err(Error::at(span_of(&rows[place].concat()), message));
    }
    scope.spend(rows.len() * columns, &token.span)?;
    let nodes = rows
        .iter()
        .flatten()
        .map(|cell| expression(scope, cell, &token.span))
        .collect::<Result<Vec<NodeId>>>()?;
    let axes = if rows.len() > 1 && columns > 1 {
        vec![rows.len(), columns]
    } else {
        vec![nodes.len()]
    };
    Ok(Value::array(
        axes.into_iter().map(Set::first).collect(),
        nodes,
    ))
}
