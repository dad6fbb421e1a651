//! `|x|` and `‖x‖`. The same sign opens and closes them, so its neighbours must tell which.

use super::Parser;
use crate::error::{Error, Result};
use crate::syntax::token::{Kind, Token, at, outermost};
use crate::syntax::tree::{Callee, Expr, Form, Question};
use crate::words::quoted;

const NORM: Callee = Callee::Builtin("norm");
/// The bar that pairs with one in doubt is sought this many tokens ahead.
const FARTHEST: usize = 200;

impl Parser<'_> {
    pub(super) fn bars(&mut self) -> Result<Form> {
        let (opener, outer) = (self.advance(), self.setting);
        let (first, is_single) = (self.next, opener.is('|'));
        self.setting.open_bars[usize::from(is_single)] += 1;
        self.setting.open_bars[usize::from(!is_single)] = 0;
        self.setting.has_spaced_cells = false;
        let operand = self.nested(Self::sum)?;
        self.setting = outer;
        if self.peek().kind != opener.kind {
            let message = match is_single {
                true => "This | is never closed. For complementarity write ⊥ or perp.",
                false => "This ‖ is never closed.",
            };
            return Err(match self.peek().kind {
                Kind::Stray(_) | Kind::Number(_) => self.unexpected(),
                _ => Error::at(opener.span(), message),
            });
        }
        let is_doubled = self.advance().touches() && self.tokens[first].touches();
        let operand = match operand.form {
            _ if !is_single => operand,
            Form::Bars(inner) if is_doubled && self.tokens[first].is('|') => *inner,
            _ => return Ok(Form::Bars(Box::new(operand))),
        };
        self.with_subscript(vec![operand])
    }

    /// The 1 of `‖x‖_1`.
    fn with_subscript(&mut self, mut arguments: Vec<Expr>) -> Result<Form> {
        if self.eat('_') {
            arguments.push(self.atom()?);
        }
        Ok(Form::Call(NORM, arguments))
    }

    /// The subscript of `‖x‖^2_2`, which comes after the exponent.
    pub(super) fn with_late_subscript(&mut self, mut base: Expr) -> Result<Expr> {
        if let Form::Call(NORM, arguments) = &mut base.form
            && arguments.len() == 1
        {
            base.form = self.with_subscript(std::mem::take(arguments))?;
        }
        Ok(base)
    }

    /// Whether the bar that follows a term opens another pair. It closes one, unless the next bar
    /// then had nothing to open, as in `|2|x| - 1|`.
    pub(super) fn opens_bars(&mut self) -> bool {
        let (kind, is_single) = (self.peek().kind, self.peek().is('|'));
        let open = self.setting.open_bars[usize::from(is_single)];
        if open == 0 {
            // In a method, a single bar there means “or”.
            return !(self.is_method && is_single);
        }
        let rest = &self.rest()[1..];
        let is_outside = |token: &Token| token.is_claim() || matches!(token.kind, Kind::Close(_));
        let nearby = outermost(rest).take(FARTHEST);
        let mut bars = nearby
            .take_while(|(_, token)| !is_outside(token))
            .filter(|(_, token)| token.kind == kind);
        let Some((partner, _)) = bars.next() else {
            return false;
        };
        let can_hold = at(rest, 0).begins_term() && at(rest, partner.wrapping_sub(1)).ends_term();
        if !can_hold || bars.count() < open {
            return false;
        }
        let beyond = at(rest, partner + 1);
        let is_around_number =
            self.previous().is_number() && at(self.tokens, self.next.wrapping_sub(2)).kind == kind;
        // A bar hugs what it encloses.
        let hugs = [self.peek().touches(), rest[0].touches()];
        if is_around_number || !beyond.begins_term() || hugs == [false, true] {
            return true;
        }
        let is_sum = outermost(&rest[..partner])
            .any(|(_, token)| token.is_plus_or_minus() && !token.touches());
        if hugs != [true, false] && !(is_sum && beyond.touches() && rest[partner - 1].is_number()) {
            let (opening, closing) = (self.peek().span(), rest[partner].span());
            let between = self.written(&(opening.end..closing.start.max(opening.end)));
            Question {
                note: format!(
                    "{} was taken to stand between two pairs of bars, and not within a pair of its own.",
                    quoted(between)
                ),
                label: "Nest the bars".into(),
                edits: vec![(opening, if is_single { " abs(" } else { " norm(" }.into()), (closing, ")".into())],
            }
            .join(self.questions);
        }
        false
    }
}
