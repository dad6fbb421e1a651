//! What a bound, a constraint and each side of a ⊥ say: `0 <= x, y <= 4`, `x free`, `x ∈ [0, 4]`.

use super::Parser;
use crate::error::{Error, Result};
use crate::interval::Numeral;
use crate::syntax::token::{Gap, Kind, Token, Word, after, at, outermost, span_of};
use crate::syntax::tree::{Claim, Expr, Form, Question, Relation};
use crate::words::quoted;

pub const WHOLE_NUMBERS: &str =
    "Variables cannot be restricted to whole numbers: they are continuous.";
const SETS: &str = "A set is written [0, 4], [0, inf), R or R+. A finite end belongs to it.";

impl Parser<'_> {
    pub(super) fn claim(&mut self) -> Result<Claim> {
        let first = self.next;
        let is_announced = self.peek().word == Word::Free && self.ahead(1).is_name();
        self.next += usize::from(is_announced);
        let mut claim = Claim {
            terms: vec![self.term(|_, _| true)?],
            relations: Vec::new(),
            is_free: is_announced,
            dimension: None,
            span: 0..0,
        };
        if self.peek().is_membership() {
            self.domain(&mut claim)?;
        } else if matches!(self.peek().word, Word::Free | Word::Unrestricted) {
            let is_in_sign =
                self.ahead(1).word == Word::In && self.written(&self.ahead(2).span()) == "sign";
            self.next += if is_in_sign { 3 } else { 1 };
            claim.is_free = true;
        } else if !is_announced {
            self.chain(&mut claim, first)?;
        }
        if self.peek().is(',')
            && self.ahead(1).word == Word::Integer
            && self.ahead(2).kind == Kind::End
        {
            return Err(Error::at(self.ahead(1).span(), WHOLE_NUMBERS));
        }
        claim.span = self.span_from(first);
        Ok(claim)
    }

    fn chain(&mut self, claim: &mut Claim, first: usize) -> Result<()> {
        let head = &self.tokens[first..self.next];
        let mut middle: &[Token] = &[];
        while let Kind::Relation(relation) = self.peek().kind {
            let is_limited = !middle.is_empty() && self.vocabulary.is_given(head, self.names);
            self.question_seam(middle, if is_limited { Gap::Wide } else { Gap::Space });
            self.next += 1;
            let from = self.next;
            let is_limit = claim.relations.is_empty();
            claim.relations.push(relation);
            claim
                .terms
                .push(self.term(|parser, end| match at(parser.tokens, end).kind {
                    Kind::Relation(next) => {
                        is_limit && next == relation && parser.is_between(head, from, end)
                    }
                    _ => {
                        !at(parser.tokens, end).is_claim()
                            || at(parser.tokens, end).kind == Kind::Perp
                    }
                })?);
            middle = &self.tokens[from..self.next];
        }
        if self.peek().is(',') {
            self.question_seam(middle, Gap::Wide);
        }
        Ok(())
    }

    /// An expression, or a list of names. `is_list` decides on one that ends before a given place.
    fn term(&mut self, is_list: impl FnOnce(&mut Self, usize) -> bool) -> Result<Expr> {
        let first = self.next;
        if !self.end_of_list().is_some_and(|end| is_list(self, end)) {
            return self.sum();
        }
        let members = self.listed(Self::primary)?;
        Ok(self.expr(Form::List(members), first))
    }

    /// The place after `x, y[i], z`, if such names come next and no operator follows them.
    fn end_of_list(&self) -> Option<usize> {
        let (mut place, mut count) = (self.next, 0);
        while at(self.tokens, place).is_name()
            && (count == 0 || at(self.tokens, place).word != Word::Integer)
        {
            place += 1;
            let is_index = |token: &Token| token.touches() && (token.is('_') || token.is_open());
            while is_index(at(self.tokens, place)) {
                place = after(self.tokens, place);
            }
            count += 1;
            let next = at(self.tokens, place);
            if !next.is(',') {
                let is_end = next.is_claim()
                    || next.kind == Kind::End
                    || matches!(next.word, Word::And | Word::Integer);
                return (count > 1 && is_end).then_some(place);
            }
            place += 1;
        }
        None
    }

    /// Whether the names from `first` to `end` all lie between two limits, as in `0 <= x, y <= 1`.
    /// The comma of `x >= y, z >= 0` parts two constraints, since x is no limit.
    fn is_between(&mut self, limit: &[Token], first: usize, end: usize) -> bool {
        let is_given = |tokens: &[Token]| self.vocabulary.is_given(tokens, self.names);
        if self.tokens[end].is_equals() || !is_given(limit) || is_given(&self.tokens[first..=first])
        {
            return false;
        }
        let rest = &self.tokens[end + 1..];
        let ends = |(_, token): &(usize, &Token)| {
            token.is_claim() || token.is(',') || token.word == Word::And
        };
        let other = &rest[..outermost(rest)
            .find(ends)
            .map_or(rest.len(), |found| found.0)];
        let comma = outermost(&self.tokens[first..end]).find(|(_, token)| token.is(','));
        if let Some((_, comma)) = comma.filter(|_| !is_given(other)) {
            let names = self.written(&span_of(&self.tokens[first..end]));
            Question {
                note: format!(
                    "Each of {} was taken to lie between both limits.",
                    quoted(names)
                ),
                label: "Part the constraints at the comma".into(),
                edits: vec![(comma.span(), ";".into())],
            }
            .join(self.questions);
        }
        true
    }

    /// In `x <= 6  y <= 7`, the space may part two constraints, if it is no narrower than `narrowest`.
    fn question_seam(&mut self, middle: &[Token], narrowest: Gap) {
        let is_seam = |&(place, token): &(usize, &Token)| {
            let before = at(middle, place.wrapping_sub(1));
            before.ends_term()
                && !self.vocabulary.is_function(before)
                && (token.begins_term() || (token.is('-') && at(middle, place + 1).touches()))
                && !token.touches()
        };
        let seams = outermost(middle).filter(is_seam);
        let Some((_, seam)) = seams.min_by_key(|(_, token)| std::cmp::Reverse(token.gap)) else {
            return;
        };
        if seam.gap < narrowest {
            return;
        }
        let place = seam.span().start;
        Question {
            note: format!(
                "{} was taken for one term, and not for the end of one constraint and the start of the next.",
                quoted(self.written(&span_of(middle)))
            ),
            label: "Read it as two constraints".into(),
            edits: vec![(place..place, "; ".into())],
        }
        .join(self.questions);
    }

    /// `in [0, 4]`, `∈ R` or `∈ R+^n`, as bounds.
    fn domain(&mut self, claim: &mut Claim) -> Result<()> {
        let first = self.next;
        self.next += 1;
        let set = self.peek();
        let name = set.name().map_or("", |name| self.names.spelling(name));
        let limits = match name.trim_end_matches('_') {
            "Z" | "N" | "ℤ" | "ℕ" => return Err(self.whole_numbers()),
            _ if set.kind == Kind::Open('{') => return Err(self.whole_numbers()),
            "R" | "ℝ" => {
                self.next += 1;
                self.adornments(claim)?
                    .filter(|&pluses| pluses <= 1)
                    .map(|pluses| {
                        claim.is_free = pluses == 0;
                        let zero = Expr {
                            form: Form::Number(Numeral::ZERO),
                            span: set.span(),
                        };
                        [(pluses == 1).then_some(zero), None]
                    })
            }
            _ => {
                let interval = self.interval()?;
                let is_plain = self.adornments(claim)? == Some(0);
                interval.filter(|_| is_plain).map(|ends| ends.map(Some))
            }
        };
        let Some([lower, upper]) = limits else {
            let rest = &self.tokens[first..];
            let end = outermost(rest).find(|(_, token)| token.is(',') || token.kind == Kind::Perp);
            return Err(Error::at(
                span_of(&rest[..end.map_or(rest.len(), |end| end.0)]),
                SETS,
            ));
        };
        claim.terms = lower
            .into_iter()
            .chain(claim.terms.pop())
            .chain(upper)
            .collect();
        claim.relations = vec![Relation::AtMost; claim.terms.len() - 1];
        Ok(())
    }

    fn whole_numbers(&self) -> Error {
        Error::at(
            span_of(&self.tokens[self.next..after(self.tokens, self.next)]),
            WHOLE_NUMBERS,
        )
    }

    /// Reads the dimension and the plus of ℝⁿ₊, in either order. Gives the number of pluses, or
    /// `None` for anything else.
    fn adornments(&mut self, claim: &mut Claim) -> Result<Option<usize>> {
        let mut pluses = 0;
        loop {
            let length = match self.rest() {
                [plus, ..] if plus.is('+') => 1,
                [mark, rest @ ..] if mark.is('_') || mark.is('^') => match rest {
                    [plus, ..] if plus.is('+') => 2,
                    [open, plus, ..] if open.reach == 2 && plus.is('+') => 4,
                    [next, ..]
                        if mark.is('^') && next.begins_term() && claim.dimension.is_none() =>
                    {
                        self.next += 1;
                        claim.dimension = Some(Box::new(self.dimension()?));
                        continue;
                    }
                    _ => return Ok(None),
                },
                _ => return Ok(Some(pluses)),
            };
            self.next += length;
            pluses += 1;
        }
    }

    /// The lexer leaves the mark of `R^n_+` in the name.
    fn dimension(&mut self) -> Result<Expr> {
        let mut dimension = self.atom()?;
        if let Form::Name(name) = &mut dimension.form {
            let bare = self.names.spelling(*name).trim_end_matches('_').to_string();
            *name = self.names.intern(&bare);
        }
        Ok(dimension)
    }

    /// `None` unless a closed interval comes next. An infinite end may be open.
    fn interval(&mut self) -> Result<Option<[Expr; 2]>> {
        let Kind::Open(opener) = self.peek().kind else {
            return Ok(None);
        };
        self.next += 1;
        let ends = self.nested(|parser| parser.listed(Self::sum))?;
        let Kind::Close(closer) = self.advance().kind else {
            return Ok(None);
        };
        let fits = |end: &Expr, bracket| {
            "[]".contains(bracket) || end.literal().is_some_and(|end| !end.is_finite())
        };
        let ends: Option<[Expr; 2]> = ends.try_into().ok();
        Ok(ends.filter(|[lower, upper]| fits(lower, opener) && fits(upper, closer)))
    }
}
