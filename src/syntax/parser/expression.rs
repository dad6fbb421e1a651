//! Expressions. From loosest to tightest: `+ -`; `* /` and products without a sign; a leading sign;
//! `^`, from the right; a prime.

use super::Parser;
use crate::error::{Error, Result};
use crate::syntax::token::{Gap, Kind, Token, Word, clause_heading, inside};
use crate::syntax::tree::{Callee, Expr, Form, Joint};
use crate::syntax::vocabulary::{is_table, opens_cell};

impl Parser<'_> {
    pub(super) fn sum(&mut self) -> Result<Expr> {
        let first = self.next;
        let head = self.product()?;
        if !self.is_at_term() {
            return Ok(head);
        }
        let mut terms = vec![(false, head)];
        while self.is_at_term() {
            let is_subtracted = self.advance().is('-');
            let term = self.product()?;
            self.question_sum(&terms[terms.len() - 1].1, &term);
            terms.push((is_subtracted, term));
        }
        Ok(self.expr(Form::Sum(terms), first))
    }

    fn is_at_term(&self) -> bool {
        self.peek().is_plus_or_minus() && !self.is_at_cell()
    }

    /// Whether the next token begins another cell or row of a table.
    pub(super) fn is_at_cell(&self) -> bool {
        (self.setting.is_in_table && self.peek().gap == Gap::Line)
            || (self.setting.has_spaced_cells && opens_cell(self.tokens, self.next))
    }

    pub(super) fn product(&mut self) -> Result<Expr> {
        let first = self.next;
        let head = self.signed()?;
        let Some(joint) = self.joint() else {
            return Ok(head);
        };
        let mut factors = vec![(Joint::Times, head), (joint, self.signed()?)];
        while let Some(joint) = self.joint() {
            factors.push((joint, self.signed()?));
        }
        self.question_product(&factors);
        Ok(self.expr(Form::Product(factors), first))
    }

    /// Reads what joins another factor, if one follows. A number never follows without a sign:
    /// `x 2` is a slip.
    fn joint(&mut self) -> Option<Joint> {
        let token = self.peek();
        let is_factor = match token.kind {
            Kind::Sign('*' | '/' | '\\') | Kind::Dotted('*' | '/') => {
                self.next += 1;
                return Some(match token.kind {
                    Kind::Sign('*') => Joint::Times,
                    Kind::Sign('/') => Joint::Over,
                    Kind::Sign(_) => Joint::Under,
                    Kind::Dotted('/') => Joint::OverByEntry,
                    _ => Joint::ByEntry,
                });
            }
            Kind::Name(_) if self.is_method => !self.is_at_command(),
            Kind::Name(_) => !self.is_at_keyword(),
            Kind::Open(_) | Kind::Sign('√') => true,
            Kind::Sign('|' | '‖') => self.opens_bars(),
            _ => false,
        };
        (is_factor && !self.is_at_cell()).then(|| match token.touches() {
            true if token.is_open() && self.previous().is_name() => Joint::Bracket,
            true => Joint::Touching,
            false => Joint::Spaced,
        })
    }

    /// Whether the name that follows a term is a word of the grammar here, and so no factor.
    pub(super) fn is_at_keyword(&self) -> bool {
        let (token, next) = (self.peek(), self.ahead(1));
        let is_last = matches!(next.kind, Kind::End | Kind::Perp | Kind::Sign(','))
            || matches!(next.word, Word::And | Word::For | Word::In);
        let is_before_operand = next.begins_term()
            || next.is('|')
            || next.is('‖')
            || (next.is('-') && self.ahead(2).touches());
        match token.word {
            Word::None => false,
            Word::For => clause_heading(self.rest()).is_some(),
            Word::In => next.begins_term(),
            Word::Not => next.is_membership(),
            Word::If if self.is_at_cases() => false,
            Word::And | Word::If => {
                is_before_operand || (next.is_plus_or_minus() && !self.is_declared(token))
            }
            Word::Or | Word::Where => is_before_operand,
            Word::Free | Word::Unrestricted | Word::Integer => is_last,
            Word::Over => self.setting.is_objective && self.is_over(token),
            _ => false,
        }
    }

    /// Whether the text gives this name a value or a bound.
    pub(super) fn is_declared(&self, token: &Token) -> bool {
        let role = token.name().map(|name| self.vocabulary.role(name));
        role.is_some_and(|role| role.is_assigned || role.is_subject)
    }

    pub(super) fn is_over(&self, token: &Token) -> bool {
        let is_keyword = |name| !self.vocabulary.role(name).is_operand;
        token.word == Word::Over && token.name().is_some_and(is_keyword)
    }

    pub(super) fn signed(&mut self) -> Result<Expr> {
        let (first, mut is_negated) = (self.next, false);
        while self.peek().is_plus_or_minus() {
            self.question_sign();
            is_negated ^= self.advance().is('-');
        }
        let power = self.power()?;
        Ok(match is_negated {
            true => self.expr(Form::Negated(Box::new(power)), first),
            false => power,
        })
    }

    fn power(&mut self) -> Result<Expr> {
        let first = self.next;
        let mut base = self.primary()?;
        if !matches!(self.peek().kind, Kind::Sign('\'' | '^') | Kind::Dotted('^')) {
            return Ok(base);
        }
        if self.eat_transposition(&base) {
            // 1ᵀx adds up what follows.
            if is_one(&base)
                && !self.is_method
                && self.joint().is_some_and(|joint| joint != Joint::Over)
            {
                let sum = Form::Call(Callee::Builtin("sum"), vec![self.nested(Self::product)?]);
                return Ok(self.expr(sum, first));
            }
            base = self.expr(Form::Transposed(Box::new(base)), first);
        }
        let is_by_entry = self.peek().kind == Kind::Dotted('^');
        if !(is_by_entry || self.peek().is('^')) {
            return Ok(base);
        }
        self.next += 1;
        self.check_raised_mark(&base)?;
        let exponent = self.nested(Self::signed)?;
        let parts = Box::new([self.with_late_subscript(base)?, exponent]);
        Ok(self.expr(Form::Power { parts, is_by_entry }, first))
    }

    /// The `+` of `(x - 1)^+`, and the `(1)` of `x^{(1)}`, are no exponents.
    fn check_raised_mark(&mut self, base: &Expr) -> Result<()> {
        let (first, second) = (self.peek(), self.ahead(1));
        let held = if first.reach == 2 { second } else { first };
        let is_alone = first.reach == 2
            || second.is_plus_or_minus()
            || (first.is('+') && !(second.is_number() && second.touches()));
        let span = first.span().start..self.ahead(first.reach as usize).span().end;
        let message = if held.is_plus_or_minus() && is_alone {
            if self.is_at_glued_signs() {
                self.question_part(base);
                return Ok(());
            }
            "A sign alone is no exponent. Write the positive part (…)⁺ as max(0, …)."
        } else if self.source.get(span.clone()) == Some("{(1)}") {
            "This looks like an index, and would be a power. Write x1 for the first x, or leave out the exponent."
        } else {
            return Ok(());
        };
        Err(Error::at(held.span(), message))
    }

    /// Whether signs come next, and then a term, with no space among them.
    fn is_at_glued_signs(&self) -> bool {
        let is_sign = |&step: &usize| self.ahead(step).is_plus_or_minus();
        let signs = (0..).take_while(is_sign).count();
        signs > 0
            && self.ahead(signs).begins_term()
            && (1..=signs).all(|step| self.ahead(step).touches())
    }

    /// `'`, `^⊤`, or `^T` in a text where T is no number.
    fn eat_transposition(&mut self, base: &Expr) -> bool {
        let is_mark = |token: &Token| match token.kind {
            Kind::Name(name) => {
                let role = self.vocabulary.role(name);
                let is_free = !self.is_method && (role.is_collection || !role.is_on_the_line);
                self.names.spelling(name) == "T"
                    && is_free
                    && (base.literal().is_none() || is_one(base))
            }
            _ => token.is('⊤'),
        };
        let length = match self.rest() {
            [prime, ..] if prime.is('\'') => 1,
            [power, mark, ..] if power.is('^') && is_mark(mark) => 2,
            [power, open, mark, ..] if power.is('^') && open.reach == 2 && is_mark(mark) => 4,
            _ => 0,
        };
        self.next += length;
        length > 0
    }

    pub(super) fn primary(&mut self) -> Result<Expr> {
        if let Some(operand) = self
            .is_method
            .then(|| self.operand())
            .transpose()?
            .flatten()
        {
            return Ok(operand);
        }
        let (first, token) = (self.next, self.peek());
        let form = match token.kind {
            Kind::Number(place) => {
                self.question_number(token);
                self.next += 1;
                Form::Number(self.numerals[place as usize])
            }
            Kind::Name(name) => self.named(name)?,
            Kind::Open('[') if is_table(inside(self.tokens, first)) => self.table()?,
            Kind::Open(_) => self.bracket(Self::sum)?.form,
            Kind::Sign('√') => {
                self.next += 1;
                Form::Call(Callee::Builtin("sqrt"), vec![self.nested(Self::primary)?])
            }
            Kind::Sign('|' | '‖') => self.bars()?,
            _ => return Err(self.missing_operand()),
        };
        Ok(self.expr(form, first))
    }

    #[cold]
    fn missing_operand(&self) -> Error {
        match self.peek().kind {
            Kind::End => Error::at(
                self.previous().span(),
                "A number, a name or a bracket must follow this.",
            ),
            _ => self.stray(
                self.peek(),
                "A number, a name or a bracket is expected here.",
            ),
        }
    }
}

pub(super) fn is_one(expr: &Expr) -> bool {
    expr.literal().is_some_and(|number| number.value == 1.0)
}
