//! Lines: each has statements of one kind or another, and may end in a clause that repeats them.

use std::sync::Arc;

use super::Parser;
use super::clause::{add_indices, indices_of};
use super::statement::Section;
use crate::error::{Error, Result};
use crate::syntax::layout::Line;
use crate::syntax::names::split_subscript;
use crate::syntax::token::{
    Gap, Kind as TokenKind, Token, Word, after, at, binds, clause_heading, inside, outermost,
};
use crate::syntax::tree::{Clause, Expr, Form, Statement};
use crate::syntax::vocabulary::assignment;

/// What the lines so far mean for the next.
struct Progress {
    statements: Vec<Statement>,
    section: Section,
    /// That of the last objective, whose constraints may use its indices.
    players: Option<Arc<Clause>>,
}

impl Parser<'_> {
    pub fn statements(&mut self, lines: &[Line]) -> Result<Vec<Statement>> {
        let mut progress = Progress {
            statements: Vec::with_capacity(lines.len()),
            section: Section::Opening,
            players: None,
        };
        let mut is_under_heading = false;
        for line in lines {
            self.next = line.start;
            let is_heading = self.peek().kind == TokenKind::SubjectTo;
            self.before(line.end, |parser| {
                parser.heading(&mut progress.section, is_under_heading);
                match parser.is_at_end() {
                    true => Ok(()),
                    false => parser.line(&mut progress),
                }
            })?;
            is_under_heading = is_heading;
        }
        Ok(progress.statements)
    }

    /// Reads `subject to`, the `all` after it, or `bounds`.
    fn heading(&mut self, section: &mut Section, is_under_heading: bool) {
        let (token, next) = (self.peek(), self.ahead(1));
        let is_alone = next.kind == TokenKind::End || next.is(':');
        let is_before_line = is_alone
            || (!next.touches()
                && (next.begins_term() || (next.is('-') && self.ahead(2).touches())));
        let is_all = is_under_heading && token.word == Word::All && token.gap != Gap::Line;
        let is_joining =
            is_before_line && !is_alone && !next.is_claim() && !self.is_declared(token);
        let is_game = self.vocabulary.has_players;
        *section = match token.word {
            _ if token.kind == TokenKind::SubjectTo => Section::Constraints { is_shared: false },
            _ if is_all && (next.kind == TokenKind::End || (is_game && is_before_line)) => {
                Section::Constraints { is_shared: true }
            }
            Word::Bounds if !next.is_claim() => Section::Bounds,
            Word::Where if is_joining && assignment(&self.rest()[1..]).is_some() => {
                Section::Opening
            }
            Word::And | Word::Where if is_joining => *section,
            _ => return,
        };
        self.next += 1;
        self.eat(':');
    }

    fn line(&mut self, progress: &mut Progress) -> Result<()> {
        let (first, line) = (self.next, self.rest());
        let heading = self.vocabulary.objective_heading(line, self.names);
        let heading = heading.map(|(maximize, below)| (maximize, below.map(String::from)));
        let (end, mut clause) = self.final_clause()?;
        self.next = first;
        if heading.is_some() {
            progress.players.clone_from(&clause);
            if self.vocabulary.has_players {
                progress.section = Section::Opening;
            }
        } else if progress.section == (Section::Constraints { is_shared: false }) {
            clause = self.within_players(progress.players.as_deref(), clause);
        }
        self.before(end, |parser| {
            let mut add = |kind, span| {
                let clause = clause.clone();
                progress.statements.push(Statement { kind, clause, span });
            };
            if let Some((maximize, below)) = heading {
                let kinds = parser.objective(maximize, below)?;
                kinds
                    .into_iter()
                    .for_each(|kind| add(kind, parser.span_from(first)));
                return Ok(());
            }
            while !parser.is_at_end() {
                let (from, end) = (parser.next, parser.end_of_column());
                let kind = parser.before(end, |parser| parser.statement(progress.section))?;
                add(kind, parser.span_from(from));
                if parser.next < end {
                    parser.separator()?;
                }
            }
            Ok(())
        })
    }

    /// Reads the `,` or the `and` between two statements.
    fn separator(&mut self) -> Result<()> {
        let is_decimal_mark =
            self.previous().is_number() && self.ahead(1).is_number() && self.ahead(1).touches();
        let is_mark = (self.peek().is(',') && !is_decimal_mark) || self.peek().word == Word::And;
        if !(is_mark && outermost(self.rest()).any(|(_, token)| token.is_claim())) {
            return self.finish_expression();
        }
        let is_doubled =
            self.peek().is(',') && self.ahead(1).word == Word::And && self.ahead(2).begins_term();
        self.next += 1 + usize::from(is_doubled);
        Ok(())
    }

    /// Where `&` or `\quad` parts this statement from another, or else the end of the line.
    fn end_of_column(&self) -> usize {
        let rest = self.rest();
        let (mut limit, mut parting, mut claims) = (None, None, 0);
        for (place, token) in outermost(rest) {
            if limit.is_some() && parting.is_none() && (token.is(',') || token.word == Word::And) {
                break;
            }
            if token.is_claim() {
                if let Some(parting) = parting {
                    return self.next + parting;
                }
                limit = Some(limit.unwrap_or(&rest[..place]));
                claims += 1;
            }
            if let Some(limit) = limit.filter(|_| token.gap == Gap::Column && parting.is_none()) {
                let before = at(rest, place.wrapping_sub(1));
                let is_in_chain = claims == 1
                    && self.vocabulary.is_given(limit, self.names)
                    && (token.is('-') || before.is_number());
                let begins = (token.begins_term() && token.word == Word::None)
                    || token.is('-')
                    || token.is('|')
                    || self.vocabulary.is_function(token);
                let is_set = before.is('+') && at(rest, place.wrapping_sub(3)).is_membership();
                let has_ended =
                    (before.ends_term() && before.word != Word::And) || before.is('|') || is_set;
                parting = (has_ended && begins && !is_in_chain).then_some(place);
            }
        }
        self.tokens.len()
    }

    /// Reads the clause at the end of this line, if it has one, and says where the rest ends.
    fn final_clause(&mut self) -> Result<(usize, Option<Arc<Clause>>)> {
        let (first, line) = (self.next, self.rest());
        self.indices.clear();
        if !self.vocabulary.has_indices {
            return Ok((self.tokens.len(), None));
        }

        let opening = |(place, _)| {
            let heading =
                clause_heading(&line[place..]).or_else(|| self.bookish_heading(line, place));
            Some((place, heading?))
        };
        let Some((place, words)) = outermost(line).find_map(opening) else {
            return Ok((self.tokens.len(), None));
        };
        self.next = first + place + words;
        let clause = match self.peek().is_open() && words == 0 {
            true => {
                add_indices(inside(self.tokens, self.next), &mut self.indices);
                self.bracket(Self::clause)?
            }
            false => {
                add_indices(self.rest(), &mut self.indices);
                self.clause()?
            }
        };
        self.finish()?;
        let own = place - usize::from(at(line, place.wrapping_sub(1)).is(','));
        if own == 0 {
            let message = "“for” comes after what it repeats, as in x[i] >= 0 for i in 1..n.";
            return Err(Error::at(clause.span, message));
        }
        Ok((first + own, Some(Arc::new(clause))))
    }

    /// A book's `, i = 1, …, n` is a clause too, also in brackets or after a wide space.
    fn bookish_heading(&self, line: &[Token], place: usize) -> Option<usize> {
        /// The dots follow within this many tokens.
        const NEAREST: usize = 7;
        let token = &line[place];
        let is_apart = place > 0 && line[place - 1].ends_term() && !token.touches();
        let is_last = after(line, place) == line.len();
        let (words, rest) = match token.kind {
            TokenKind::Sign(',') if at(line, place + 1).is_open() => return None,
            TokenKind::Sign(',') => (1, &line[place + 1..]),
            TokenKind::Open('(')
                if is_last && (is_apart || at(line, place.wrapping_sub(1)).is(',')) =>
            {
                (0, inside(line, place))
            }
            TokenKind::Name(_) if is_apart && token.gap >= Gap::Wide => (0, &line[place..]),
            _ => return None,
        };
        let index = self.names.spelling(rest.first()?.name()?);
        let is_set = |token: &Token| {
            token
                .name()
                .is_some_and(|name| self.vocabulary.role(name).is_collection)
        };
        let mut nearby = rest
            .iter()
            .take(NEAREST)
            .skip(2)
            .take_while(|token| !token.is_claim());
        let has_set = (at(rest, 1).is_membership() && is_set(at(rest, 2)))
            || nearby.any(|token| token.is('…'))
            || (["i", "j", "k", "t"].contains(&index) && self.is_counting(rest.get(2..)?));
        (binds(&rest[..2.min(rest.len())]) && has_set && !index.starts_with(char::is_uppercase))
            .then_some(words)
    }

    /// A constraint that uses the players' indices without binding them is one for each player.
    fn within_players(
        &mut self,
        players: Option<&Clause>,
        own: Option<Arc<Clause>>,
    ) -> Option<Arc<Clause>> {
        let Some(players) = players else { return own };
        let is_used = |index| {
            let spelling = self.names.spelling(index);
            self.rest().iter().filter_map(Token::name).any(|name| {
                let subscript = split_subscript(self.names.spelling(name));
                name == index || subscript.is_some_and(|parts| parts.1 == spelling)
            })
        };
        let (bound, mut indices) = (
            indices_of(self.rest()),
            players.loops.iter().map(|each| each.0),
        );
        if !indices.any(|index| {
            !self.indices.contains(&index) && !bound.contains(&index) && is_used(index)
        }) {
            return own;
        }
        self.indices.extend(players.loops.iter().map(|each| each.0));
        let mut clause = players.clone();
        if let Some(own) = own {
            clause.loops.extend_from_slice(&own.loops);
            let conditions: Vec<Expr> = clause
                .condition
                .take()
                .into_iter()
                .chain(own.condition.clone())
                .collect();
            clause.condition = (!conditions.is_empty()).then(|| Expr {
                form: Form::All(conditions),
                span: own.span.clone(),
            });
        }
        Some(Arc::new(clause))
    }
}
