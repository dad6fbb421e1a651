//! One statement: a definition, a row, a pair, a constraint, a bound or a start.

use super::Parser;
use crate::error::{Error, Result};
use crate::interval::Numeral;
use crate::syntax::token::{Kind as TokenKind, Token, Word, after, at, inside, outermost, span_of};
use crate::syntax::tree::{Definition, Expr, Form, Function, Kind};
use crate::syntax::vocabulary::{assignment, function_head, row_name};

/// The heading that a line stands under.
#[derive(Clone, Copy, PartialEq)]
pub enum Section {
    Opening,
    Constraints { is_shared: bool },
    Bounds,
}

impl Parser<'_> {
    pub(super) fn statement(&mut self, section: Section) -> Result<Kind> {
        let (rest, word) = (self.rest(), self.peek().word);
        let is_pair = || {
            let mut own = outermost(rest).map(|(_, token)| token);
            let mut own = own
                .by_ref()
                .take_while(|token| !token.is(',') || assignment(rest).is_none());
            own.any(|token| token.kind == TokenKind::Perp)
        };
        let is_announced =
            self.ahead(1).is_name() && (!self.ahead(1).is_claim() || self.ahead(2).is_equals());
        match word {
            Word::Start if !is_pair() => return self.start(),
            Word::Let | Word::Param if is_announced && !is_pair() => {
                self.next += 1;
                if assignment(self.rest()).is_none() {
                    let message = "A value is missing. Write, for example, param a = 2.";
                    return Err(Error::at(span_of(rest), message));
                }
                return self.assignment(word == Word::Param);
            }
            Word::Set if is_announced && self.ahead(2).is_equals() => {
                self.next += 1;
                return self.set_definition();
            }
            _ => {}
        }
        if assignment(rest).is_some() && !is_pair() {
            if let Some(row) = self.row()? {
                return Ok(row);
            }
            if section == Section::Opening {
                return self.assignment(false);
            }
        }
        let label = match self.label_length() {
            Some(_) => Some(self.label()?),
            None => self.constraint_name()?,
        };
        if self.peek().kind == TokenKind::Perp {
            let message = "A variable must stand before ⊥, as in x >= 0 ⊥ 2x - 1.";
            return Err(Error::at(self.peek().span(), message));
        }
        let claim = self.claim()?;
        if self.peek().kind == TokenKind::Perp {
            let perp = self.advance().span();
            let sides = Box::new([claim, self.claim()?]);
            return Ok(Kind::Pair { sides, perp });
        }
        Ok(match section {
            Section::Constraints { is_shared } if !claim.is_free => Kind::Constraint {
                label,
                claim,
                is_shared,
            },
            _ => Kind::Bound(claim),
        })
    }

    /// The `g(x) =` of `g(x) = x1 + x2 - 2 >= 0`, where the text has no other g.
    fn constraint_name(&mut self) -> Result<Option<Expr>> {
        let rest = self.rest();
        let is_unique =
            |name| self.vocabulary.role(name).uses == 1 && !self.vocabulary.is_function(&rest[0]);
        if !(self.peek().name().is_some_and(is_unique) && function_head(rest).is_some()) {
            return Ok(None);
        }
        let value = &rest[after(rest, 1) + 1..];
        let mut own = outermost(value).take_while(|(_, token)| !token.is(','));
        if !own.any(|(_, token)| token.is_relation()) {
            return Ok(None);
        }
        let name = self.atom()?;
        self.next = self.tokens.len() - value.len();
        Ok(Some(name))
    }

    fn label(&mut self) -> Result<Expr> {
        let label = match self.ahead(1).is(':') && self.indices.is_empty() {
            true => self.atom()?,
            false => self.primary()?,
        };
        match label.stem().is_some() && self.eat(':') {
            true => Ok(label),
            false => Err(Error::at(
                label.span,
                "A label is a name, or a name with indices such as limit[i].",
            )),
        }
    }

    /// `None` unless the assignment that comes next is to a row of F or G.
    fn row(&mut self) -> Result<Option<Kind>> {
        let (first, rest) = (self.next, self.rest());
        let is_free =
            |&name: &_| self.vocabulary.objectives == 0 && !self.vocabulary.role(name).is_in_pair;
        if rest[0].name().filter(is_free).is_none() {
            return Ok(None);
        }
        let has_head = function_head(rest)
            .is_some_and(|arguments| !arguments.iter().any(|name| self.indices.contains(name)));
        let target = if has_head {
            self.atom()?
        } else {
            self.primary()?
        };
        let spelling = target.stem().map_or("", |stem| self.names.spelling(stem));
        let (is_g, index) = match (row_name(spelling), target.form) {
            (Some((is_g, "")), Form::Entry(_, mut indices)) if indices.len() == 1 => {
                (is_g, indices.pop())
            }
            (Some((is_g, digits)), Form::Name(_)) => {
                let span = target.span.clone();
                (
                    is_g,
                    Numeral::written(digits).map(|number| Expr {
                        form: Form::Number(number),
                        span,
                    }),
                )
            }
            _ => {
                self.next = first;
                return Ok(None);
            }
        };
        // F1(x) and F[i](x)
        if self.peek().is_open() {
            self.next = after(self.tokens, self.next);
        }
        self.equals()?;
        let (value, name) = (self.sum()?, target.span);
        Ok(Some(Kind::Row {
            is_g,
            index,
            value,
            name,
        }))
    }

    fn equals(&mut self) -> Result<()> {
        if !self.peek().is_equals() {
            let message =
                "Before = belongs a name, an entry such as c[i], or a function such as f(x).";
            return Err(Error::at(self.peek().span(), message));
        }
        self.next += 1;
        Ok(())
    }

    fn set_definition(&mut self) -> Result<Kind> {
        let name = self
            .advance()
            .name()
            .expect("an assignment begins with a name");
        self.equals()?;
        let members = self.set()?;
        Ok(Kind::Set { name, members })
    }

    fn assignment(&mut self, is_parameter: bool) -> Result<Kind> {
        let rest = self.rest();
        let name = rest[0].name().expect("an assignment begins with a name");
        let is_function = self.vocabulary.role(name).is_own_function;
        if let Some(parameters) = function_head(rest).filter(|_| is_function) {
            self.next = after(self.tokens, self.next + 1) + 1;
            let body = self.sum()?;
            return Ok(Kind::Function(Function {
                name,
                parameters,
                body,
            }));
        }
        if at(rest, 1).is_equals() && is_set(&rest[2..]) {
            return self.set_definition();
        }
        let target = if at(rest, 1).is_equals() && self.indices.is_empty() {
            self.atom()?
        } else {
            self.primary()?
        };
        if target.stem().is_none() {
            let message = format!(
                "{} has a meaning already. Choose another name.",
                self.names.spelling(name)
            );
            return Err(Error::at(rest[0].span(), message));
        }
        self.equals()?;
        let value = self.sum()?;
        let range = self
            .peek()
            .is_membership()
            .then(|| self.slider_range())
            .transpose()?;
        Ok(Kind::Definition(Definition {
            target,
            value,
            range,
            is_parameter,
        }))
    }

    pub(super) fn slider_range(&mut self) -> Result<Box<[Expr; 2]>> {
        let rest = self.rest();
        let fault = || {
            let message = "A range is written “in [0, 5]”, with the smaller number first.";
            Error::at(span_of(rest), message)
        };
        if !self.ahead(1).is_open() {
            return Err(fault());
        }
        self.next += 2;
        let ends = self.listed(Self::sum).map_err(|_| fault())?;
        let is_closed = matches!(self.advance().kind, TokenKind::Close(_));
        ends.try_into().ok().filter(|_| is_closed).ok_or_else(fault)
    }

    fn start(&mut self) -> Result<Kind> {
        let keyword = self.advance().span();
        self.next += usize::from(self.peek().is(':') || self.peek().is_equals());
        let body = self.rest();
        if body.is_empty() {
            let message = "Values must follow, as in “start 1, 2” or “start x = 1”.";
            return Err(Error::at(keyword, message));
        }
        if !body.iter().any(Token::is_equals) {
            self.next = self.tokens.len();
            return Ok(Kind::StartList(span_of(body)));
        }
        let mut settings = Vec::new();
        while !self.is_at_end() {
            if assignment(self.rest()).is_none() {
                let message =
                    "Write a start value as name = number, with a point as the decimal mark.";
                return Err(Error::at(self.peek().span(), message));
            }
            let target = self.primary()?;
            self.equals()?;
            settings.push([target, self.sum()?]);
            let first = self.next;
            while self.eat(',') || self.eat(';') {}
            if self.next == first {
                self.finish_expression()?;
            }
        }
        Ok(Kind::Start(settings))
    }
}

/// Whether `value` is `{a, b}` or a range.
fn is_set(value: &[Token]) -> bool {
    let is_listed = at(value, 0).kind == TokenKind::Open('{')
        && inside(value, 0).iter().any(|token| token.is(','));
    let mut own = outermost(value).take_while(|(_, token)| !token.is_relation());
    is_listed
        || own.any(|(place, token)| {
            (token.is('…') || token.is(':')) && !at(value, place.wrapping_sub(1)).is('+')
        })
}
