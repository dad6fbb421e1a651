//! `minimize cost = …`, `min_{x, y} …`, and a player's `maximize … over q`.

use super::Parser;
use crate::error::{Error, Result};
use crate::syntax::token::{Kind as TokenKind, Token, Word, at, inside, outermost};
use crate::syntax::tree::{Expr, Form, Kind, Objective};
use crate::syntax::vocabulary::{assignment, function_head};

impl Parser<'_> {
    /// The objective, and then the bounds of a `min_{x >= 2}`. `below` is the x of `min_x`.
    pub(super) fn objective(&mut self, maximize: bool, below: Option<String>) -> Result<Vec<Kind>> {
        let keyword = self.advance().span();
        let mut over = Vec::from_iter(below.map(|name| Expr {
            form: Form::Name(self.names.intern(&name.replace('_', ""))),
            span: keyword.clone(),
        }));
        let mut bounds = Vec::new();
        if self.peek().is('_') && self.ahead(1).is_open() {
            self.next += 1;
            if outermost(inside(self.tokens, self.next)).any(|(_, token)| token.is_claim()) {
                self.bracket(|parser| parser.bounds_below(&mut bounds, &mut over))?;
            } else {
                over = self.bracket(|parser| parser.listed(Self::primary))?;
            }
        }
        self.eat(':');
        let name = self.objective_name();
        self.refuse_inner_objective()?;
        self.setting.is_objective = true;
        let value = self.sum()?;
        self.setting.is_objective = false;
        self.next += usize::from(self.peek().is(',') && self.ahead(1).word == Word::Over);
        let is_player = self.peek().word == Word::Over;
        if is_player {
            self.next += 1;
            over = self.listed(Self::primary)?;
            while self.peek().word == Word::And {
                self.next += 1;
                over.push(self.primary()?);
            }
            if let Some(odd) = over.iter().find(|variable| variable.stem().is_none()) {
                let message = "After “over” belong the player's variables, as in “over x, y”.";
                return Err(Error::at(odd.span.clone(), message));
            }
            if self.peek().is_claim() {
                let message = "After “over” belong the player's variables alone. Put their limits under “subject to”.";
                return Err(Error::at(self.peek().span(), message));
            }
        }
        self.finish_expression()?;
        let objective = Objective {
            maximize,
            name,
            value,
            over,
            is_player,
            keyword,
        };
        Ok([Kind::Objective(objective)]
            .into_iter()
            .chain(bounds)
            .collect())
    }

    /// `min_x max_y …`
    fn refuse_inner_objective(&self) -> Result<()> {
        let (token, next) = (self.peek(), self.ahead(1));
        let spelling = token.name().map_or("", |name| self.names.spelling(name));
        let is_lowered = ["min_", "max_"]
            .iter()
            .any(|word| spelling.starts_with(word));
        let is_unique = token
            .name()
            .is_some_and(|name| self.vocabulary.role(name).uses == 1);
        if (token.is_objective_word() && next.is('_'))
            || (is_lowered && is_unique && next.begins_term())
        {
            let message = "One objective cannot stand within another. For a saddle point write a game: “minimize f over x”, and in the next line “maximize f over y”.";
            return Err(Error::at(token.span(), message));
        }
        Ok(())
    }

    fn bounds_below(&mut self, bounds: &mut Vec<Kind>, over: &mut Vec<Expr>) -> Result<()> {
        loop {
            let claim = self.claim()?;
            let subjects = claim.terms.iter().flat_map(Expr::listed);
            let is_unknown = |term: &&Expr| {
                term.stem()
                    .is_some_and(|name| !self.vocabulary.role(name).is_assigned)
            };
            over.extend(subjects.filter(is_unknown).cloned());
            bounds.push(Kind::Bound(claim));
            if !(self.eat(',') || self.eat(';')) {
                return Ok(());
            }
        }
    }

    /// Reads `cost:`, `cost =` or `f(x, y) =`, if one comes next.
    fn objective_name(&mut self) -> Option<crate::syntax::Symbol> {
        let mut name = None;
        if let Some(colon) = self.label_length() {
            name = self.peek().name().filter(|_| colon == 2);
            self.next += colon;
        }
        let rest = self.rest();
        let is_head = |&equals: &usize| {
            at(rest, 1).kind != TokenKind::Open('(') || equals == 1 || function_head(rest).is_some()
        };
        if let Some(equals) = assignment(rest).filter(is_head) {
            name = self
                .peek()
                .name()
                .filter(|_| equals == 1 || function_head(rest).is_some());
            self.next += equals + 1;
        }
        name
    }

    /// How many tokens `name:` or `name[i]:` takes, if that comes next and something follows it.
    pub(super) fn label_length(&self) -> Option<usize> {
        let rest = self.rest();
        let is_index = |token: &Token| token.touches() && (token.is_open() || token.is('_'));
        let mut beyond = outermost(rest)
            .skip(1)
            .skip_while(|(_, token)| is_index(token));
        let (place, colon) = beyond.next()?;
        (rest[0].is_name() && colon.is(':') && place + 1 < rest.len()).then_some(place + 1)
    }
}
