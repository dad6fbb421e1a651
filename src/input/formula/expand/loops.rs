//! Indices and their sets, and the repetition of a statement or a term over a clause.

use foldhash::HashSet;

use crate::error::{Error, ErrorKind, Result};
use crate::input::formula::scope::{Binding, Scope};
use crate::input::formula::set::{Index, Set};
use crate::problem::limits::{EXPANDED_TOKENS, SPARSE_VARIABLES};
use crate::syntax::{Clause, Expr, Form, Symbol};
use crate::words::{grouped, number, suggestion};

/// An index is computed in floating point, so it may miss a whole number by this much.
const ROUNDING: f64 = 1e-9;
const LARGEST_INDEX: f64 = 1e15;

pub type Body<'a, 't> = &'a mut dyn FnMut(&mut Scope<'t>) -> Result<()>;

/// The symbols of `expr`, apart from the repetitions of its sums.
pub fn weight(expr: &Expr) -> usize {
    let mut total = 1;
    if !matches!(expr.form, Form::Series { .. }) {
        expr.each_part(&mut |part| total += weight(part));
    }
    total
}

impl<'t> Scope<'t> {
    /// The label that `expr` stands for, if it is one.
    pub(super) fn label(&self, expr: &Expr) -> Option<Symbol> {
        let name = expr.name()?;
        match self.binding(name) {
            Some(&Binding::Index(Index::Label(label))) => Some(label),
            Some(_) => None,
            None => self.meaning(name).is_label.then_some(name),
        }
    }

    pub fn index(&mut self, expr: &'t Expr) -> Result<Index> {
        if let Some(value) = self.shifted_index(expr) {
            return Ok(Index::Whole(value));
        }
        match self.label(expr) {
            Some(label) => Ok(Index::Label(label)),
            None => self.whole(expr).map(Index::Whole),
        }
    }

    pub fn index_list(&mut self, written: &'t [Expr]) -> Result<Vec<Index>> {
        written.iter().map(|index| self.index(index)).collect()
    }

    /// `i`, `i + 1` and `i - 1` are most of the indices of a large model, and need no graph.
    fn shifted_index(&self, expr: &Expr) -> Option<i64> {
        match &expr.form {
            &Form::Name(name) => match self.binding(name)? {
                &Binding::Index(Index::Whole(value)) => Some(value),
                _ => None,
            },
            Form::Sum(terms) => {
                let [(_, index), (is_subtracted, shift)] = &terms[..] else {
                    return None;
                };
                let (shift, 1) = shift.literal()?.as_fraction()? else {
                    return None;
                };
                let shifted = self.shifted_index(index)?.checked_add(if *is_subtracted {
                    -shift
                } else {
                    shift
                });
                shifted.filter(|value| (value.unsigned_abs() as f64) < LARGEST_INDEX)
            }
            _ => None,
        }
    }

    pub fn whole(&mut self, expr: &'t Expr) -> Result<i64> {
        let known = self.variables.len();
        let node = self.scalar(expr)?;
        let fault = match (self.graph.as_constant(node), self.variables.get(known)) {
            (Some(value), _)
                if (value - value.round()).abs() <= ROUNDING && value.abs() < LARGEST_INDEX =>
            {
                expr.walk(&mut |part| {
                    part.name()
                        .into_iter()
                        .for_each(|name| self.meaning_mut(name).is_whole = true)
                });
                return Ok(value.round() as i64);
            }
            (Some(value), _) => format!(
                "An index is a whole number or a label, but this is {}.",
                number(value)
            ),
            (None, Some(unknown)) => {
                let name = &unknown.name;
                let is_label =
                    |&label: &Symbol| name.chars().count() > 2 && self.meaning(label).is_label;
                let meant = suggestion(
                    name,
                    self.names
                        .symbols()
                        .filter(is_label)
                        .map(|label| self.spelling(label)),
                );
                format!(
                    "{name} has no value here.{meant} Define it above, or add “for {name} in …” if it is an index."
                )
            }
            (None, None) => {
                "An index cannot depend on a variable. For a product write * before the bracket."
                    .into()
            }
        };
        Err(Error::at(expr.span.clone(), fault))
    }

    pub fn set(&mut self, expr: &'t Expr) -> Result<Set> {
        let fault = |message: String| Error::at(expr.span.clone(), message);
        match &expr.form {
            Form::Members(members) => self.members(members, expr),
            Form::Range(ends) => match ends.iter().map(|end| self.whole(end)).collect::<Result<Vec<i64>>>()?[..] {
                [first, last] => Ok(Set::Range(first, last)),
                [first, second, last] if second == first + 1 => Ok(Set::Range(first, last)),
                _ => Err(fault("A range is written first..last, and has steps of 1.".into())),
            },
            &Form::Name(name) => self.meaning(name).set.clone().ok_or_else(|| {
                let sets = self.names.symbols().filter(|&set| self.meaning(set).set.is_some());
                let name = self.spelling(name);
                let meant = suggestion(name, sets.map(|set| self.spelling(set)));
                fault(format!("{name} is not a set.{meant} Define it above (set {name} = {{a, b}}), or write a range such as 1..n."))
            }),
            _ => Err(fault("A set is written 1..n or {a, b, c}.".into())),
        }
    }

    fn members(&mut self, written: &'t [Expr], set: &Expr) -> Result<Set> {
        // Beside a number, a name such as n is one too.
        let as_label = |member: &Expr| member.name().filter(|&name| self.binding(name).is_none());
        for label in written
            .iter()
            .map(as_label)
            .collect::<Option<Vec<Symbol>>>()
            .unwrap_or_default()
        {
            self.meaning_mut(label).is_label = true;
        }
        let (members, mut seen) = (self.index_list(written)?, HashSet::default());
        match members.iter().find(|&&member| !seen.insert(member)) {
            Some(member) => Err(Error::at(
                set.span.clone(),
                format!("{} is in this set twice.", member.spelt(self.names)),
            )),
            None => Ok(Set::Listed(members.into())),
        }
    }

    /// Calls `body` for each choice of the indices, or once if there is no clause. It will expand
    /// `parts` each time.
    pub fn each(
        &mut self,
        clause: Option<&'t Clause>,
        parts: &[&Expr],
        body: Body<'_, 't>,
    ) -> Result<()> {
        let Some(clause) = clause else {
            return body(self);
        };
        let (outer, repeats) = (self.bindings.len(), self.repeats);
        let cost = 1 + parts
            .iter()
            .copied()
            .chain(&clause.condition)
            .map(weight)
            .sum::<usize>();
        let outcome = self.repeat(clause, 0, cost, body);
        if outcome.is_err() && self.failed_at.is_none() {
            let spelt = |(name, index): (Symbol, Index)| {
                format!("{} = {}", self.spelling(name), index.spelt(self.names))
            };
            let values: Vec<String> = self.indices().map(spelt).collect();
            self.failed_at = (!values.is_empty()).then(|| values.join(", "));
        }
        self.bindings.truncate(outer);
        self.repeats = repeats;
        outcome
    }

    fn repeat(
        &mut self,
        clause: &'t Clause,
        depth: usize,
        cost: usize,
        body: Body<'_, 't>,
    ) -> Result<()> {
        let Some((name, written)) = clause.loops.get(depth) else {
            self.spend(cost, &clause.span)?;
            let holds = clause
                .condition
                .as_ref()
                .map_or(Ok(true), |condition| self.decided(condition))?;
            return if holds { body(self) } else { Ok(()) };
        };
        let (members, outer) = (self.set(written)?, self.repeats);
        self.spend(weight(written), &clause.span)?;
        let repeats = outer * members.count() as f64;
        if members.count() > SPARSE_VARIABLES || repeats * cost as f64 > EXPANDED_TOKENS as f64 {
            self.bindings.clear();
            let message = format!(
                "This would be written out about {} times, which is too many. The limits are {} values of an index and {} symbols in all.",
                number(repeats),
                grouped(SPARSE_VARIABLES),
                grouped(EXPANDED_TOKENS)
            );
            return Err(Error::at(clause.span.clone(), message).of_kind(ErrorKind::TooLarge));
        }
        if self.bindings.len() >= super::NESTING {
            return Err(super::too_deep(&clause.span));
        }
        for place in 0..members.count() {
            self.repeats = repeats;
            self.bindings
                .push((*name, Binding::Index(members.get(place))));
            self.repeat(clause, depth + 1, cost, body)?;
            self.bindings.pop();
        }
        self.repeats = outer;
        Ok(())
    }
}
