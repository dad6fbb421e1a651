//! `for i in 1..n, j in markets if j != i`, with the sets and conditions in it, and the sums that it
//! makes.

use super::Parser;
use crate::error::{Error, Result};
use crate::syntax::names::Symbol;
use crate::syntax::token::{
    Kind, Token, Word, after, at, binds, clause_heading, inside, outermost,
};
use crate::syntax::tree::{Clause, Expr, Form};
use crate::syntax::vocabulary::series_heading;

const CLAUSE: &str =
    "Write “for i in 1..n”. Further indices follow after commas, and a condition after “if”.";
const RANGE: &str = "A range is written first..last, and has steps of 1.";

/// The names that the clauses among `tokens` bind, wherever they stand.
pub fn indices_of(tokens: &[Token]) -> Vec<Symbol> {
    let mut indices = Vec::new();
    for (place, token) in tokens.iter().enumerate() {
        let rest = &tokens[place..];
        let heading = match token.word {
            Word::For => clause_heading(rest).map(|words| &rest[words..]),
            Word::Sum | Word::Product => series_heading(rest).map(|opening| inside(rest, opening)),
            _ => None,
        };
        add_indices(heading.unwrap_or_default(), &mut indices);
    }
    indices
}

/// Those of the clause that `tokens` begin with.
pub fn add_indices(tokens: &[Token], indices: &mut Vec<Symbol>) {
    let is_within = |token: &Token| {
        !matches!(token.kind, Kind::Close(_)) && !matches!(token.word, Word::If | Word::Where)
    };
    for (place, token) in outermost(tokens).take_while(|(_, token)| is_within(token)) {
        let is_bound = |name: &Symbol| binds(&tokens[place..]) && !indices.contains(name);
        indices.extend(token.name().filter(is_bound));
    }
}

fn is_dots(token: &Token) -> bool {
    token.is('…') || token.is(':')
}

impl Parser<'_> {
    /// After any heading.
    pub(super) fn clause(&mut self) -> Result<Clause> {
        let (first, mut loops) = (self.next, Vec::new());
        loop {
            if !binds(self.rest()) {
                let message = match self.peek().is_open() {
                    true => {
                        "Give each index its own set, and pick pairs with if: for i in I, j in J if link[i, j] = 1."
                    }
                    false => CLAUSE,
                };
                return Err(Error::at(self.peek_or_last().span(), message));
            }
            let mut names = Vec::from_iter(self.advance().name());
            while self.advance().is(',') {
                names.extend(self.advance().name());
            }
            let set = self.set()?;
            loops.extend(names.into_iter().map(|name| (name, set.clone())));
            let is_parted = self.eat(',') || self.eat(';');
            let words = clause_heading(self.rest()).unwrap_or(0);
            self.next += words;
            let is_closed = matches!(self.peek().kind, Kind::Close(_));
            if !(is_parted || words > 0) || is_closed || self.is_at_condition() {
                break;
            }
        }
        let mut condition = None;
        if self.is_at_condition() {
            self.next += 1;
            if matches!(self.peek().kind, Kind::End | Kind::Close(_)) {
                let message = "A condition must follow, as in “if j != i”.";
                return Err(Error::at(self.span_from(first), message));
            }
            condition = Some(self.condition()?);
        }
        let span = self.span_from(first);
        Ok(Clause {
            loops,
            condition,
            span,
        })
    }

    fn peek_or_last(&self) -> &Token {
        if self.is_at_end() {
            self.previous()
        } else {
            self.peek()
        }
    }

    /// In AMPL's `{i in I: i > 1}` a colon opens the condition, where in `1:n` it makes a range.
    fn is_at_condition(&self) -> bool {
        let is_compared = || {
            let ends = |token: &&Token| {
                token.compares()
                    || token.word == Word::If
                    || matches!(token.kind, Kind::Sign(':' | ',') | Kind::Close(_))
            };
            let mut rest = outermost(&self.rest()[1..]).map(|(_, token)| token);
            rest.find(ends).is_some_and(Token::compares)
        };
        matches!(self.peek().word, Word::If | Word::Where) || (self.peek().is(':') && is_compared())
    }

    /// `1..n`, `1:n`, `1, 2, …, n`, `{a, b}` or the name of a set.
    pub(super) fn set(&mut self) -> Result<Expr> {
        let first = self.next;
        let is_whole_bracket =
            self.peek().is_open() && !at(self.tokens, after(self.tokens, first)).is('…');
        if is_whole_bracket
            && outermost(inside(self.tokens, first)).any(|(_, token)| is_dots(token))
        {
            return self.bracket(Self::set);
        }
        if is_whole_bracket && self.peek().kind == Kind::Open('{') {
            let members = self.bracket(Self::members)?;
            return Ok(self.expr(Form::Members(members), first));
        }
        if self.peek().is_name() && self.ahead(1).word == Word::If {
            return self.atom();
        }
        if self.is_counting(self.rest()) {
            let members = self.listed(Self::atom)?;
            return Ok(self.expr(Form::Members(members), first));
        }
        let mut ends = vec![self.end_of_range()?];
        if self.is_at_second_member() {
            self.next += 1;
            ends.push(self.end_of_range()?);
        }
        self.next += usize::from(self.peek().is(',') && self.ahead(1).is('…'));
        if !is_dots(self.peek()) || self.is_at_condition() {
            return match ends.pop().filter(|only| only.name().is_some()) {
                Some(name) => Ok(name),
                None => Err(Error::at(
                    self.span_from(first),
                    "A set is written 1..n or {a, b, c}.",
                )),
            };
        }
        self.next += 1;
        self.eat(',');
        if matches!(self.peek().kind, Kind::End | Kind::Close(_)) {
            return Err(Error::at(self.span_from(first), RANGE));
        }
        ends.push(self.end_of_range()?);
        if is_dots(self.peek()) && !self.is_at_condition() {
            let message =
                "A range has steps of 1. Pick others with a condition, as in “if mod(i, 2) = 0”.";
            return Err(Error::at(self.span_from(first), message));
        }
        Ok(self.expr(Form::Range(ends), first))
    }

    /// Whether `tokens` are `1, 2, 3` up to their end or their bracket's.
    pub(super) fn is_counting(&self, tokens: &[Token]) -> bool {
        let value = |token: &Token| match token.kind {
            Kind::Number(place) => Some(self.numerals[place as usize].value),
            _ => None,
        };
        let length = tokens
            .iter()
            .take_while(|token| token.is_number() || token.is(','))
            .count();
        let follows = |three: &[Token]| {
            value(&three[0])
                .zip(value(&three[2]))
                .is_some_and(|(a, b)| b == a + 1.0)
        };
        let is_whole = matches!(at(tokens, length).kind, Kind::End | Kind::Close(_));
        is_whole
            && length >= 3
            && length % 2 == 1
            && tokens[..length].windows(3).step_by(2).all(follows)
    }

    fn end_of_range(&mut self) -> Result<Expr> {
        self.nested(Self::sum)
    }

    /// At the `, 2` of `1, 2, …, n`.
    fn is_at_second_member(&self) -> bool {
        let Some(rest) = self.rest().get(1..).filter(|_| self.peek().is(',')) else {
            return false;
        };
        let ends = |(_, token): &(usize, &Token)| {
            token.is_claim() || matches!(token.kind, Kind::Sign(',' | '…') | Kind::Close(_))
        };
        outermost(rest).find(ends).is_some_and(|(place, token)| {
            place > 0 && (token.is('…') || (token.is(',') && at(rest, place + 1).is('…')))
        })
    }

    fn members(&mut self) -> Result<Vec<Expr>> {
        let mut members = Vec::new();
        while !matches!(self.peek().kind, Kind::Close(_)) {
            // A label may be spelt like a keyword or a function.
            let is_alone = self.ahead(1).is(',') || matches!(self.ahead(1).kind, Kind::Close(_));
            members.push(if is_alone { self.atom()? } else { self.sum()? });
            if !self.eat(',') {
                break;
            }
        }
        Ok(members)
    }

    /// A number, a bracket, or a name with nothing that belongs to it.
    pub(super) fn atom(&mut self) -> Result<Expr> {
        let Some(name) = self.peek().name() else {
            return self.nested(Self::primary);
        };
        self.next += 1;
        Ok(self.expr(Form::Name(name), self.next - 1))
    }

    /// `None` if the word that comes next begins no sum or product with a clause.
    pub(super) fn series(&mut self) -> Result<Option<Form>> {
        let (first, rest) = (self.next, self.rest());
        let held = inside(rest, 1);
        let within =
            outermost(held).find_map(|(place, _)| Some(place + clause_heading(&held[place..])?));
        let outer = self.indices.len();
        let (clause, body) = if let Some(place) = within {
            add_indices(&held[place..], &mut self.indices);
            self.next += 1;
            self.bracket(|parser| {
                let body = parser.sum()?;
                parser.eat(',');
                parser.next += clause_heading(parser.rest()).ok_or_else(|| parser.unexpected())?;
                Ok((parser.clause()?, body))
            })?
        } else if let Some(opening) = series_heading(rest) {
            add_indices(inside(rest, opening), &mut self.indices);
            self.next += opening;
            let clause = self.clause_below()?;
            let next = self.peek();
            if !(next.begins_term() || matches!(next.kind, Kind::Sign('+' | '-' | '|' | '‖'))) {
                let message = "A term must follow. Write, for example, sum(x[i] for i in 1..n).";
                return Err(Error::at(self.span_from(first), message));
            }
            // A sign such as Σ reaches as far as the product after it.
            (clause, self.nested(Self::product)?)
        } else {
            return Ok(None);
        };
        self.indices.truncate(outer);
        Ok(Some(Form::Series {
            is_product: rest[0].word == Word::Product,
            clause: Box::new(clause),
            body: Box::new(body),
        }))
    }

    /// The `{i in I}` or `{i=1}^n` of a Σ.
    fn clause_below(&mut self) -> Result<Clause> {
        let first = self.next;
        if !at(self.tokens, after(self.tokens, first)).is('^') {
            return self.bracket(Self::clause);
        }
        let (names, low) = self.bracket(|parser| {
            let mut names = Vec::from_iter(parser.advance().name());
            while parser.advance().is(',') {
                names.extend(parser.advance().name());
            }
            Ok((names, parser.sum()?))
        })?;
        self.next += 1;
        let ends = vec![low, self.atom()?];
        let range = self.expr(Form::Range(ends), first);
        Ok(Clause {
            loops: names
                .into_iter()
                .map(|name| (name, range.clone()))
                .collect(),
            condition: None,
            span: range.span,
        })
    }

    /// Comparisons joined by `and`, `or` and `not`.
    pub(super) fn condition(&mut self) -> Result<Expr> {
        self.joined(Word::Or, Form::Any, |parser| {
            parser.joined(Word::And, Form::All, Self::comparison)
        })
    }

    fn joined(
        &mut self,
        word: Word,
        form: fn(Vec<Expr>) -> Form,
        read: fn(&mut Self) -> Result<Expr>,
    ) -> Result<Expr> {
        let (first, mut parts) = (self.next, vec![read(self)?]);
        while self.peek().word == word {
            self.next += 1;
            parts.push(read(self)?);
        }
        Ok(match parts.len() {
            1 => parts.remove(0),
            _ => self.expr(form(parts), first),
        })
    }

    fn comparison(&mut self) -> Result<Expr> {
        let first = self.next;
        let beyond = at(self.tokens, after(self.tokens, first));
        let is_alone = matches!(beyond.kind, Kind::End | Kind::Close(_) | Kind::Sign(','))
            || matches!(beyond.word, Word::And | Word::Or);
        if self.peek().is_open() && is_alone {
            return self.bracket(Self::condition);
        }
        if self.peek().word == Word::Not {
            self.next += 1;
            let operand = self.nested(Self::comparison)?;
            return Ok(self.expr(Form::Not(Box::new(operand)), first));
        }
        let (mut sides, mut marks) = (vec![self.sum()?], Vec::new());
        let is_negated = self.peek().word == Word::Not;
        if self.ahead(usize::from(is_negated)).is_membership() {
            self.next += 1 + usize::from(is_negated);
            let parts = Box::new([sides.remove(0), self.set()?]);
            let membership = self.expr(Form::Membership(parts), first);
            return Ok(match is_negated {
                true => self.expr(Form::Not(Box::new(membership)), first),
                false => membership,
            });
        }
        while let Some(comparator) = self.peek().comparator() {
            self.next += 1;
            marks.push(comparator);
            sides.push(self.sum()?);
        }
        if marks.is_empty() {
            let message = "A condition is a comparison, such as j != i or x <= 1.";
            return Err(Error::at(self.span_from(first), message));
        }
        Ok(self.expr(Form::Comparison(sides, marks), first))
    }
}
