//! The lines and blocks of a method.

use super::advice::{NEEDS_REPEAT, NO_FUNCTIONS, NO_OUTPUT};
use crate::error::{Error, Result};
use crate::syntax::parser::Parser;
use crate::syntax::script::{Action, Branch, Command, is_keyword};
use crate::syntax::token::{Gap, Kind, Token, outermost};
use crate::syntax::tree::{Expr, Form, Joint, Span};

const ENDS: [&str; 4] = ["end", "endif", "endfor", "endwhile"];
const OUTPUT: [&str; 8] = [
    "disp", "fprintf", "printf", "print", "println", "plot", "error", "warning",
];

impl Parser<'_> {
    /// The prelude, the place of `repeat`, and the body.
    pub fn script(&mut self) -> Result<(Vec<Command>, Span, Vec<Command>)> {
        let prelude = self.block()?;
        let repeat = self.peek().span();
        if !self.eat_word("repeat") {
            return Err(self.missing_repeat(&prelude));
        }
        let mut body = self.block()?;
        let first = self.next;
        if self.eat_word("until") {
            let condition = Some(self.on_this_line(Self::expression)?);
            let span = self.span_from(first);
            let stop = self.command_from(first, Action::Stop);
            let action = Action::If(vec![Branch {
                condition,
                body: vec![stop],
            }]);
            body.push(Command { action, span });
        } else {
            self.close_block(&repeat)?;
        }
        self.skip_separators();
        if !self.is_at_end() {
            let message = "The “repeat” has ended before this line, and nothing runs after it. Is there one “end” too many?";
            return Err(Error::at(self.peek().span(), message));
        }
        Ok((prelude, repeat, body))
    }

    #[cold]
    fn missing_repeat(&self, prelude: &[Command]) -> Error {
        if !self.is_at_end() {
            return Error::at(
                self.peek().span(),
                "No block is open for this to belong to.",
            );
        }
        let is_loop =
            |command: &&Command| matches!(command.action, Action::While(..) | Action::For(..));
        match prelude.iter().rfind(is_loop) {
            Some(own) => Error::at(
                own.span.clone(),
                format!("Write “repeat” in the place of this outer loop's heading. {NEEDS_REPEAT}"),
            ),
            None => Error::text(format!("There is no “repeat” yet. {NEEDS_REPEAT}")),
        }
    }

    fn skip_separators(&mut self) {
        while self.eat(';') || self.eat(',') {}
    }

    /// The commands up to a word that ends a block.
    fn block(&mut self) -> Result<Vec<Command>> {
        let mut commands = Vec::new();
        loop {
            self.skip_separators();
            let word = self.spelling(self.peek());
            let is_over =
                ENDS.contains(&word) || ["else", "elseif", "until", "repeat"].contains(&word);
            if is_over || self.is_at_end() {
                return Ok(commands);
            }
            commands.push(self.command()?);
        }
    }

    fn close_block(&mut self, heading: &Span) -> Result<()> {
        let word = self.spelling(self.peek());
        if ENDS.contains(&word) {
            self.next += 1;
            return Ok(());
        }
        let opener = self
            .written(heading)
            .split([' ', '('])
            .next()
            .unwrap_or_default();
        Err(match word {
            "" => Error::at(
                heading.clone(),
                format!("An “end” is missing, for this “{opener}” or for a block within it."),
            ),
            "repeat" => Error::at(
                self.peek().span(),
                "A method has one “repeat”, outside every other block. An inner loop is a “while” or a “for”.",
            ),
            _ => Error::at(
                self.peek().span(),
                format!("“{word}” cannot stand in this “{opener}”. Is an “end” missing before it?"),
            ),
        })
    }

    /// Reads with the later lines out of sight. A line that ends in an operator goes on.
    fn on_this_line<T>(&mut self, read: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let all = self.tokens;
        let goes_on = |last: &Token| last.is_operator() || last.is('&');
        let begins_line = |&(place, token): &(usize, &Token)| {
            token.gap == Gap::Line && !goes_on(&all[self.next + place - 1])
        };
        let length = outermost(self.rest())
            .find(begins_line)
            .map(|found| found.0);
        self.before(length.map_or(all.len(), |length| self.next + length), read)
    }

    fn command_from(&self, first: usize, action: Action) -> Command {
        let span = self.span_from(first);
        Command { action, span }
    }

    fn command(&mut self) -> Result<Command> {
        let (first, token) = (self.next, self.advance());
        let word = self.spelling(token).to_string();
        let is_target = self.is_assigning(self.peek());
        let refusal = match &word[..] {
            _ if is_target && is_keyword(&word) => "This word of the language cannot be a name.",
            "function" | "def" => NO_FUNCTIONS,
            "elif" => "Write “elseif”.",
            word if OUTPUT.contains(&word) && !is_target => NO_OUTPUT,
            _ => "",
        };
        let action = match &word[..] {
            _ if !refusal.is_empty() => return Err(Error::at(token.span(), refusal)),
            "if" => return self.branches(first),
            "while" | "for" => return self.repetition(first, word == "for"),
            "param" => self.on_this_line(Self::parameter)?,
            "break" => Action::Break,
            "continue" => Action::Continue,
            "stop" | "return" => Action::Stop,
            _ => self.on_this_line(|parser| {
                parser.next = first;
                parser.assignments()
            })?,
        };
        let next = self.peek();
        let is_parted =
            next.gap == Gap::Line || next.is(';') || (next.is(',') && !self.is_in_decimal());
        if !(is_parted || is_keyword(self.spelling(next))) {
            return Err(self.unexpected());
        }
        Ok(self.command_from(first, action))
    }

    /// At the comma of `0,5`.
    fn is_in_decimal(&self) -> bool {
        self.previous().is_number() && self.ahead(1).is_number()
    }

    /// What follows `if` or `while`.
    fn header(&mut self) -> Result<Expr> {
        let condition = self.on_this_line(Self::expression)?;
        _ = self.eat_word("then") || self.eat_word("do");
        Ok(condition)
    }

    fn branches(&mut self, first: usize) -> Result<Command> {
        let mut condition = Some(self.header()?);
        let (span, mut branches) = (self.span_from(first), Vec::new());
        loop {
            let is_last = condition.is_none();
            let body = self.nested(Self::block)?;
            branches.push(Branch { condition, body });
            condition = match () {
                _ if is_last => break,
                _ if self.eat_word("elseif") => Some(self.header()?),
                _ if self.eat_word("else") => None,
                _ => break,
            };
        }
        self.close_block(&span)?;
        let action = Action::If(branches);
        Ok(Command { action, span })
    }

    fn repetition(&mut self, first: usize, is_for: bool) -> Result<Command> {
        let index = self.peek().name().filter(|_| is_for);
        if is_for {
            if !(index.is_some() && (self.ahead(1).is_membership() || self.ahead(1).is_equals())) {
                let message = "Write “for i in 1..n”, or “for i = 1:n”.";
                return Err(Error::at(self.previous().span(), message));
            }
            self.next += 2;
        }
        let head = self.header()?;
        let span = self.span_from(first);
        let body = self.nested(Self::block)?;
        self.close_block(&span)?;
        let action = match index {
            Some(index) => Action::For(index, head, body),
            None => Action::While(head, body),
        };
        Ok(Command { action, span })
    }

    fn parameter(&mut self) -> Result<Action> {
        let Some(name) = self.peek().name().filter(|_| self.ahead(1).is_equals()) else {
            let message = "A name and a value must follow, as in param β = 0.5.";
            return Err(Error::at(self.previous().span(), message));
        };
        self.next += 2;
        let value = self.sum()?;
        let has_range = self.peek().is_membership();
        let range = has_range.then(|| self.slider_range()).transpose()?;
        Ok(Action::Parameter { name, value, range })
    }

    /// `x[i] = …`, `x += …`, `[m, i] = max(…)` or `a, b = b, a`.
    fn assignments(&mut self) -> Result<Action> {
        let first = self.next;
        let targets = match self.peek().kind {
            Kind::Open('[') => self.bracket(Self::targets)?,
            _ => self.targets()?,
        };
        let is_update = self.peek().is_operator() && self.ahead(1).is_equals();
        let update = is_update.then(|| self.advance().kind);
        if !self.is_assigning(self.peek()) {
            let message = "This gives no name a value. A line is written as in x = x + t*d.";
            return Err(self
                .foreign(self.peek())
                .unwrap_or(Error::at(self.span_from(first), message)));
        }
        self.next += 1;
        let (first_value, mut values) = (self.next, vec![self.expression()?]);
        while values.len() < targets.len() && !self.tokens[first].is_open() && self.eat(',') {
            values.push(self.expression()?);
        }
        let value = match values.len() {
            1 => values.remove(0),
            _ => self.expr(Form::List(values), first_value),
        };
        let Some(sign) = update else {
            return Ok(Action::Assign(targets, value));
        };
        let refused = || {
            Error::at(
                self.span_from(first),
                "One name can be updated, by +=, -=, *= or /=.",
            )
        };
        let [Some(old)] = &targets[..] else {
            return Err(refused());
        };
        let product =
            |joint, value| Form::Product(vec![(Joint::Times, old.clone()), (joint, value)]);
        let form = match sign {
            Kind::Sign(sign @ ('+' | '-')) => {
                Form::Sum(vec![(false, old.clone()), (sign == '-', value)])
            }
            Kind::Sign('*') => product(Joint::Times, value),
            Kind::Sign('/') => product(Joint::Over, value),
            Kind::Dotted('*') => product(Joint::ByEntry, value),
            Kind::Dotted('/') => product(Joint::OverByEntry, value),
            _ => return Err(refused()),
        };
        Ok(Action::Assign(targets, self.expr(form, first)))
    }

    fn targets(&mut self) -> Result<Vec<Option<Expr>>> {
        let mut targets = Vec::new();
        loop {
            let is_dropped = self.eat('~') || self.eat('_');
            targets.push((!is_dropped).then(|| self.primary()).transpose()?);
            if !self.eat(',') {
                return Ok(targets);
            }
        }
    }
}
