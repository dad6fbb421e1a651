//! What begins with a name: a call, an entry, a sum, a case, or the name alone.

use super::Parser;
use crate::error::{Error, Result};
use crate::syntax::names::{Symbol, split_subscript};
use crate::syntax::token::{Kind, Token, Word, inside, outermost};
use crate::syntax::tree::{Callee, Expr, Form, Question};
use crate::words::{quoted, suggestion};

/// LaTeX has no brackets around a single letter after these.
const UNBRACKETED: [&str; 6] = ["\\ln", "\\log", "\\exp", "\\sin", "\\cos", "\\tan"];

impl Parser<'_> {
    pub(super) fn named(&mut self, name: Symbol) -> Result<Form> {
        let (token, next) = (self.peek(), self.ahead(1));
        let role = *self.vocabulary.role(name);
        let is_index = self.indices.contains(&name);
        if matches!(token.word, Word::Sum | Word::Product)
            && let Some(series) = self.series()?
        {
            return Ok(series);
        }
        if token.word == Word::If && self.is_at_cases() {
            return self.cases();
        }
        if next.begins_term()
            && !role.is_assigned
            && role.builtin.is_none_or(|_| !next.is_open())
            && self.is_series_sign(name)
        {
            let message =
                "This sum needs a range. Write sum(x[i]^2 for i in 1..n), or Σ_{i=1}^n x_i^2.";
            return Err(Error::at(token.span(), message));
        }
        self.next += 1;
        let is_before_bracket = next.is_open() && next.touches();
        match role.builtin {
            _ if role.is_own_function && (next.is_open() || next.is('\'')) => self.own_call(name),
            Some(function)
                if next.is_open() && (role.is_reserved || !self.is_at_indices(function)) =>
            {
                let arguments = self.bracket(|parser| parser.listed(Self::sum))?;
                Ok(Form::Call(Callee::Builtin(function), arguments))
            }
            Some(function)
                if next.begins_term() && UNBRACKETED.contains(&self.written(&token.span())) =>
            {
                self.unbracketed(function, token)
            }
            _ if next.is('_') && self.ahead(1).is_open() => self.lowered(name),
            _ if is_before_bracket && !is_index => self.bracketed(name, token),
            _ if self.indices.is_empty() => Ok(Form::Name(name)),
            _ => Ok(self.subscripted(name, token).unwrap_or(Form::Name(name))),
        }
    }

    /// `\ln x`, where nothing follows that could belong to the argument too.
    fn unbracketed(&mut self, function: &'static str, token: &Token) -> Result<Form> {
        let argument = self.nested(Self::primary)?;
        let next = self.peek();
        // `\ln 1 + x` and `\ln x+1` may lack their brackets.
        let is_parted = !next.touches() || self.vocabulary.is_function(self.ahead(1));
        let is_over = (next.is_plus_or_minus() && is_parted && argument.literal().is_none())
            || next.is_claim()
            || next.is(',')
            || matches!(next.kind, Kind::End | Kind::Close(_))
            || (next.is_name() && self.is_at_keyword());
        if is_over {
            return Ok(Form::Call(Callee::Builtin(function), vec![argument]));
        }
        let message = format!(
            "{function} needs brackets here, to show where its argument ends: {function}(…)."
        );
        Err(Error::at(token.span(), message))
    }

    /// Whether the bracket after a word such as `norm` holds indices, which makes the word a name.
    fn is_at_indices(&self, word: &str) -> bool {
        let held = inside(self.tokens, self.next);
        let is_square = self.peek().kind == Kind::Open('[') && self.vocabulary.has_indices;
        self.peek().touches()
            && (is_square || (["norm", "dot", "diag"].contains(&word) && self.holds_indices(held)))
    }

    /// `Σ`, `Σ_i` or `sum_i`, unless the text bounds it as a variable.
    fn is_series_sign(&self, name: Symbol) -> bool {
        let is_sign = |word: &str| ["Σ", "Π"].contains(&word);
        let is_lowered = |(stem, index): (&str, String)| {
            (is_sign(stem) || ["sum", "prod"].contains(&stem)) && index.len() <= 2
        };
        let spelling = self.names.spelling(name);
        !self.vocabulary.role(name).is_subject
            && (is_sign(spelling) || split_subscript(spelling).is_some_and(is_lowered))
    }

    pub(super) fn is_at_cases(&self) -> bool {
        self.ahead(1).kind == Kind::Open('(') && has_comma(inside(self.tokens, self.next + 1))
    }

    pub(super) fn cases(&mut self) -> Result<Form> {
        let first = self.next;
        self.next += 1;
        let commas = outermost(inside(self.tokens, self.next)).filter(|(_, token)| token.is(','));
        if commas.count() != 2 {
            self.next += 1 + self.peek().reach as usize;
            let message = "if takes three parts: if(x <= 1, the value if so, the value if not).";
            return Err(Error::at(self.span_from(first), message));
        }
        let parts = self.bracket(|parser| {
            let condition = parser.condition()?;
            let mut value = || match parser.eat(',') {
                true => parser.sum(),
                false => Err(parser.unexpected()),
            };
            Ok([condition, value()?, value()?])
        })?;
        Ok(Form::Cases(Box::new(parts)))
    }

    fn own_call(&mut self, name: Symbol) -> Result<Form> {
        let span = self.previous().span();
        let primes = std::iter::from_fn(|| self.eat('\'').then_some(())).count();
        if !self.peek().is_open() {
            let name = self.names.spelling(name);
            let message = format!("{name} is a function, so it needs brackets: {name}(…).");
            return Err(Error::at(span, message));
        }
        let arguments = self.bracket(|parser| parser.listed(Self::sum))?;
        Ok(Form::Call(Callee::Own { name, primes }, arguments))
    }

    /// `x_{i, j}`. In a text without indices, `x_{max}` is the name `x_max`.
    fn lowered(&mut self, stem: Symbol) -> Result<Form> {
        self.next += 1;
        if let [word] = inside(self.tokens, self.next)
            && let Some(name) = word.name()
        {
            let written = self.names.spelling(name).to_string();
            let form = match self.as_indices(&written, word) {
                Some(indices) => Some(Form::Entry(stem, indices)),
                None if self.vocabulary.has_indices => None,
                None => {
                    let whole = format!("{}_{written}", self.names.spelling(stem));
                    Some(Form::Name(self.names.intern(&whole)))
                }
            };
            if let Some(form) = form {
                self.next += 3;
                return Ok(form);
            }
        }
        Ok(Form::Entry(stem, self.index_list()?))
    }

    fn index_list(&mut self) -> Result<Vec<Expr>> {
        self.bracket(|parser| parser.listed(Self::index))
    }

    /// The range of `c[1..3] = …` counts as an index.
    fn index(&mut self) -> Result<Expr> {
        let (first, low) = (self.next, self.sum()?);
        if !(self.eat('…') || self.eat(':')) {
            return Ok(low);
        }
        let ends = vec![low, self.sum()?];
        Ok(self.expr(Form::Range(ends), first))
    }

    /// A name that a bracket touches. If that makes no entry, it is a factor, and stays unread.
    fn bracketed(&mut self, stem: Symbol, token: &Token) -> Result<Form> {
        let held = inside(self.tokens, self.next);
        let whole = |token: &Token| match token.kind {
            Kind::Number(place) => {
                Some(self.numerals[place as usize].value).filter(|value| value.fract() == 0.0)
            }
            _ => None,
        };
        let number = if let [only] = held { whole(only) } else { None };
        let are_numbers = !held.is_empty() && held.iter().all(|t| t.is(',') || whole(t).is_some());
        let (has_indices, role) = (self.vocabulary.has_indices, self.vocabulary.role(stem));
        let is_matlabs = ["ones", "zeros", "eye"].contains(&self.names.spelling(stem));
        if is_matlabs
            && role.first_alone.is_none()
            && self.peek().kind == Kind::Open('(')
            && !role.is_assigned
        {
            return Err(self.unknown_function(stem, token));
        }
        let is_entry = match self.peek().kind {
            Kind::Open('[') => has_indices || number.is_some(),
            Kind::Open('(') if are_numbers => self.is_matlab_entry(stem, token),
            Kind::Open('(') => self.holds_indices(held),
            _ => number.is_some(),
        };
        if !is_entry {
            return match has_comma(held) {
                true => Err(self.unknown_function(stem, token)),
                false => Ok(self.subscripted(stem, token).unwrap_or(Form::Name(stem))),
            };
        }
        if let Some(number) = number.filter(|_| !has_indices) {
            self.next += 3;
            let name = format!("{}{number}", self.names.spelling(stem));
            return Ok(Form::Name(self.names.intern(&name)));
        }
        let mut indices = self.index_list()?;
        // x[i][j]
        while self.peek().kind == Kind::Open('[') && self.peek().touches() {
            indices.append(&mut self.index_list()?);
        }
        Ok(Form::Entry(stem, indices))
    }

    /// Whether `x(2)` is an entry. It is twice x if x is a single number, or has stood alone.
    fn is_matlab_entry(&mut self, stem: Symbol, token: &Token) -> bool {
        let role = self.vocabulary.role(stem);
        let is_letter = self.names.spelling(stem).chars().count() == 1;
        let has_stood_alone = role.first_alone.is_some_and(|first| first < token.place[0]);
        if role.is_assigned {
            return self.vocabulary.has_indices && !role.is_number;
        }
        if (is_letter && !has_stood_alone)
            || self.vocabulary.has_indices
            || self.vocabulary.has_vectors
        {
            return true;
        }
        if has_stood_alone {
            let (open, close) = (self.peek(), self.ahead(self.peek().reach as usize));
            let written = self.written(&(token.span().start..close.span().end));
            Question {
                note: format!(
                    "{} was taken for a product, and not for an entry.",
                    quoted(written)
                ),
                label: "Read it as an entry".into(),
                edits: vec![(open.span(), "[".into()), (close.span(), "]".into())],
            }
            .join(self.questions);
        }
        false
    }

    /// Whether the bracket of `x(i + 1, j)` holds indices of this line and numbers alone.
    fn holds_indices(&self, held: &[Token]) -> bool {
        let is_index = |token: &Token| {
            token
                .name()
                .is_some_and(|name| self.indices.contains(&name))
        };
        let is_plain = |token: &Token| {
            is_index(token) || matches!(token.kind, Kind::Number(_) | Kind::Sign('+' | '-' | ','))
        };
        held.first().is_some_and(is_index) && held.iter().all(is_plain)
    }

    /// `x_i`, `x_ij` and `xᵢ`, where those are indices of this line.
    fn subscripted(&mut self, name: Symbol, token: &Token) -> Option<Form> {
        let (stem, written) = split_subscript(self.names.spelling(name))?;
        let (stem, indices) = (stem.to_string(), self.as_indices(&written, token)?);
        Some(Form::Entry(self.names.intern(&stem), indices))
    }

    /// An index, or several that are written together.
    fn as_indices(&self, written: &str, token: &Token) -> Option<Vec<Expr>> {
        let index = |name: &str| {
            let name = self
                .names
                .find(name)
                .filter(|name| self.indices.contains(name))?;
            let (form, span) = (Form::Name(name), token.span());
            Some(Expr { form, span })
        };
        let letters = || written.chars().map(|c| index(&c.to_string())).collect();
        let indices: Option<Vec<Expr>> = index(written).map(|whole| vec![whole]).or_else(letters);
        indices.filter(|indices| !indices.is_empty())
    }

    #[cold]
    fn unknown_function(&self, name: Symbol, token: &Token) -> Error {
        let role = self.vocabulary.role(name);
        let name = self.names.spelling(name);
        let message = if role.is_assigned {
            format!(
                "{name}(…) looks like a call, but {name} takes no arguments. Write {name} alone, or define a function: {name}(s, t) = …"
            )
        } else {
            let meant = suggestion(name, self.vocabulary.functions.iter().copied());
            format!(
                "{name} is not a known function.{meant} Define it, as in {name}(s, t) = …; an entry is written {name}[i, j]."
            )
        };
        Error::at(token.span(), message)
    }
}

fn has_comma(tokens: &[Token]) -> bool {
    outermost(tokens).any(|(_, token)| token.is(','))
}
