//! From loosest to tightest: `||`; `&&`; `not`; comparisons; ranges; then a problem's sums. Indices
//! and calls bind tightest.

use crate::error::{Error, Result};
use crate::syntax::names::Symbol;
use crate::syntax::parser::Parser;
use crate::syntax::script::is_keyword;
use crate::syntax::token::{Kind, Word};
use crate::syntax::tree::{Callee, Expr, Form};

impl Parser<'_> {
    pub(in crate::syntax::parser) fn expression(&mut self) -> Result<Expr> {
        let or = |parser: &mut Self| {
            let is_sign = parser.eat('|');
            _ = is_sign && parser.peek().touches() && parser.eat('|');
            is_sign || parser.eat_word("or")
        };
        self.joined_by(or, Self::all_of, Form::Any)
    }

    fn all_of(&mut self) -> Result<Expr> {
        let and = |parser: &mut Self| parser.eat('&') || parser.eat_word("and");
        self.joined_by(and, Self::relations, Form::All)
    }

    fn joined_by(
        &mut self,
        eat_joint: fn(&mut Self) -> bool,
        read: fn(&mut Self) -> Result<Expr>,
        form: fn(Vec<Expr>) -> Form,
    ) -> Result<Expr> {
        let (first, mut parts) = (self.next, vec![read(self)?]);
        while eat_joint(self) {
            parts.push(read(self)?);
        }
        Ok(match parts.len() {
            1 => parts.remove(0),
            _ => self.expr(form(parts), first),
        })
    }

    fn relations(&mut self) -> Result<Expr> {
        let first = self.next;
        if self.eat_word("not") {
            let operand = self.nested(Self::relations)?;
            return Ok(self.expr(Form::Not(Box::new(operand)), first));
        }
        let (mut terms, mut comparators) = (vec![self.range()?], Vec::new());
        while let Some(comparator) = self.peek().comparator() {
            self.next += 1;
            comparators.push(comparator);
            terms.push(self.range()?);
        }
        Ok(match terms.len() {
            1 => terms.remove(0),
            _ => self.expr(Form::Comparison(terms, comparators), first),
        })
    }

    /// `1..n` is a column. `1:n` and `n:-1:1` are rows, as in MATLAB.
    fn range(&mut self) -> Result<Expr> {
        let (first, mut ends) = (self.next, vec![self.sum()?]);
        let is_row = self.peek().is(':');
        while ends.len() < 3 && self.eat(if is_row { ':' } else { '…' }) {
            if self.is_at_end() {
                let message =
                    "The end of this range is missing. A block needs no colon after its heading.";
                return Err(Error::at(self.previous().span(), message));
            }
            ends.push(self.sum()?);
        }
        if ends.len() == 1 {
            return Ok(ends.remove(0));
        }
        let range = self.expr(Form::Range(ends), first);
        Ok(match is_row {
            true => self.expr(Form::Transposed(Box::new(range)), first),
            false => range,
        })
    }

    /// An operand with the indices after it. `None` where it is read as in a problem.
    pub(in crate::syntax::parser) fn operand(&mut self) -> Result<Option<Expr>> {
        let first = self.next;
        let form = match self.peek().kind {
            Kind::Name(name) => self.name_or_call(name)?,
            Kind::Open('(') => self.bracket(Self::expression)?.form,
            Kind::Open('[') => Form::Table(self.bracket(Self::rows)?),
            Kind::Sign('~') => {
                self.next += 1;
                Form::Not(Box::new(self.nested(Self::signed)?))
            }
            _ => return Ok(None),
        };
        self.with_indices(self.expr(form, first), first).map(Some)
    }

    /// Whether a round bracket holds arguments or indices depends on the name, so it is a call here.
    fn name_or_call(&mut self, name: Symbol) -> Result<Form> {
        let token = self.peek();
        if token.word == Word::If && self.is_at_cases() {
            return self.cases();
        }
        let word = self.spelling(token);
        if is_keyword(word) && !(word == "end" && self.depth > 0) {
            let message = format!("A value must stand before “{word}”, which cannot be a name.");
            return Err(Error::at(token.span(), message));
        }
        if matches!(token.word, Word::Sum | Word::Product)
            && let Some(series) = self.series()?
        {
            return Ok(series);
        }
        self.next += 1;
        if self.peek().kind != Kind::Open('(') || self.is_at_cell() {
            return Ok(Form::Name(name));
        }
        let callee = Callee::Own { name, primes: 0 };
        Ok(Form::Call(callee, self.bracket(Self::arguments)?))
    }

    /// After a bracket, as in `(1 - t)(a + b)`, a round one is a factor.
    fn with_indices(&mut self, array: Expr, first: usize) -> Result<Expr> {
        let is_indexed = match self.peek().kind {
            Kind::Open('[') => true,
            Kind::Open('(') => self.tokens[first].is_name(),
            _ => false,
        };
        if !(is_indexed && self.peek().touches()) {
            return Ok(array);
        }
        let indices = self.bracket(Self::arguments)?;
        let indexed = self.expr(Form::Indexed(Box::new(array), indices), first);
        self.nested(|parser| parser.with_indices(indexed, first))
    }

    fn arguments(&mut self) -> Result<Vec<Expr>> {
        if matches!(self.peek().kind, Kind::Close(_)) {
            return Ok(Vec::new());
        }
        // A colon alone is a range without ends.
        self.listed(|parser| match parser.eat(':') {
            true => Ok(parser.expr(Form::Range(Vec::new()), parser.next - 1)),
            false => parser.expression(),
        })
    }
}
