//! The grammar of docs/formulas.md, by recursive descent. Each file has the rules of one part.

mod ambiguity;
mod bars;
mod claim;
mod clause;
mod expression;
mod line;
mod method;
mod name;
mod objective;
mod statement;
mod table;

use super::latex;
use super::layout::{self, closer_of};
use super::lexer::Lexed;
use super::names::{Names, Symbol};
use super::token::{Kind, Token, at, span_of};
use super::tree::{self, Expr, Form, Question, Span, Statement};
use super::vocabulary::Vocabulary;
use crate::error::{Error, ErrorKind, Result};
use crate::interval::Numeral;
use crate::words::quoted;

/// Brackets, powers and calls within each other.
pub const NESTING: usize = 200;
const NO_OPERATOR: &str = "This cannot stand here. Is an operator missing?";

pub struct Parser<'a> {
    source: &'a str,
    /// Up to the end of what is being read.
    tokens: &'a [Token],
    next: usize,
    numerals: &'a [Numeral],
    names: &'a mut Names,
    vocabulary: &'a Vocabulary,
    questions: &'a mut Vec<Question>,
    /// The names that the clauses around bind.
    indices: Vec<Symbol>,
    depth: usize,
    setting: Setting,
    is_method: bool,
}

/// What ends an expression, apart from the signs that cannot go on with it. A bracket begins anew.
#[derive(Clone, Copy, Default)]
struct Setting {
    /// How many ‖ and how many | are open.
    open_bars: [usize; 2],
    is_in_table: bool,
    /// Whether a space parts the cells of a table.
    has_spaced_cells: bool,
    /// Whether `over` may follow.
    is_objective: bool,
}

impl<'a> Parser<'a> {
    pub fn new(
        source: &'a str,
        lexed: &'a Lexed,
        names: &'a mut Names,
        vocabulary: &'a Vocabulary,
        questions: &'a mut Vec<Question>,
    ) -> Self {
        Self {
            source,
            tokens: &lexed.tokens,
            next: 0,
            numerals: &lexed.numerals,
            names,
            vocabulary,
            questions,
            indices: Vec::new(),
            depth: 0,
            setting: Setting::default(),
            is_method: false,
        }
    }

    /// The row F with this `number`, where `line` is its formula alone.
    pub fn row_of(&mut self, number: usize, line: &layout::Line) -> Result<Statement> {
        self.next = line.start;
        let value = self.before(line.end, |parser| {
            let value = parser.sum()?;
            parser.finish_expression().map(|()| value)
        })?;
        let span = value.span.clone();
        let index = Some(self.expr(Form::Number(Numeral::ratio(number as i64, 1)), line.start));
        let kind = tree::Kind::Row {
            is_g: false,
            index,
            value,
            name: span.clone(),
        };
        Ok(Statement {
            kind,
            clause: None,
            span,
        })
    }

    fn peek(&self) -> &'a Token {
        at(self.tokens, self.next)
    }

    fn ahead(&self, count: usize) -> &'a Token {
        at(self.tokens, self.next + count)
    }

    fn previous(&self) -> &'a Token {
        at(self.tokens, self.next.wrapping_sub(1))
    }

    fn rest(&self) -> &'a [Token] {
        &self.tokens[self.next..]
    }

    fn is_at_end(&self) -> bool {
        self.next == self.tokens.len()
    }

    fn advance(&mut self) -> &'a Token {
        let token = self.peek();
        self.next += usize::from(!self.is_at_end());
        token
    }

    fn eat(&mut self, sign: char) -> bool {
        let is_found = self.peek().is(sign);
        self.next += usize::from(is_found);
        is_found
    }

    /// The text from the token `first` to the last one read.
    fn span_from(&self, first: usize) -> Span {
        span_of(&self.tokens[first..self.next])
    }

    fn expr(&self, form: Form, first: usize) -> Expr {
        let span = self.span_from(first);
        Expr { form, span }
    }

    fn written(&self, span: &Span) -> &'a str {
        &self.source[span.clone()]
    }

    /// Reads with the token at `end` and those after it out of sight.
    fn before<T>(&mut self, end: usize, read: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let all = self.tokens;
        self.tokens = &all[..end];
        let result = read(self);
        self.tokens = all;
        result
    }

    fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        if self.depth >= NESTING {
            let message = format!("Brackets and powers may be nested at most {NESTING} deep.");
            return Err(Error::at(self.previous().span(), message).of_kind(ErrorKind::TooLarge));
        }
        self.depth += 1;
        let result = read(self);
        self.depth -= 1;
        result
    }

    /// Reads the bracket that comes next, with `read` for its inside.
    fn bracket<T>(&mut self, read: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let opener = self.advance();
        let outer = std::mem::take(&mut self.setting);
        let inside = self.nested(read)?;
        self.setting = outer;
        self.close(opener).map(|()| inside)
    }

    fn close(&mut self, opener: &Token) -> Result<()> {
        match self.peek().kind {
            Kind::Close(closer) if closer == closer_of(opener.kind) => {
                self.next += 1;
                Ok(())
            }
            Kind::Close(_) => Err(layout::mismatch(opener, self.peek())),
            Kind::Relation(_) | Kind::Perp | Kind::SubjectTo | Kind::End => {
                Err(layout::never_closed(opener))
            }
            _ => Err(self.unexpected()),
        }
    }

    /// One or more of what `read` reads, with commas between them.
    fn listed(&mut self, read: fn(&mut Self) -> Result<Expr>) -> Result<Vec<Expr>> {
        let mut members = vec![read(self)?];
        while self.eat(',') {
            members.push(read(self)?);
        }
        Ok(members)
    }

    fn finish(&self) -> Result<()> {
        match self.is_at_end() {
            true => Ok(()),
            false => Err(self.unexpected()),
        }
    }

    fn finish_expression(&self) -> Result<()> {
        if self.peek().is_relation() {
            let message = "Only an expression belongs here, without =, ≤ or ≥.";
            return Err(Error::at(self.peek().span(), message));
        }
        self.finish()
    }

    /// The error for the next token, which cannot follow a complete expression.
    #[cold]
    fn unexpected(&self) -> Error {
        use super::token::Word;
        let token = self.peek();
        let is_before_number = self.ahead(1).is_number() && self.ahead(1).touches();
        let message = match (token.kind, token.word) {
            (Kind::Close(_), _) => {
                "This bracket closes nothing. Remove it, or add the one that opens it."
            }
            (Kind::Number(_), _) => {
                "An operator is missing before this number. Did you mean * or ^?"
            }
            (Kind::Sign(','), _) if is_before_number && self.previous().is_number() => {
                "A comma cannot stand here. The decimal mark is a point, as in 0.5, and thousands are not marked."
            }
            _ if self.is_method => return self.stray(token, NO_OPERATOR),
            (Kind::Sign(','), _) if self.depth > 0 => {
                "A comma cannot stand in these brackets. Write a vector as [1, 2]."
            }
            (Kind::Sign(','), _) => {
                "A comma cannot stand here. Give each row or constraint a line of its own."
            }
            (Kind::Perp, _) => "A line can have only one ⊥.",
            (_, Word::Integer) => claim::WHOLE_NUMBERS,
            (_, Word::Or) => {
                "All constraints hold together, so “or” cannot join them. Solve each case by itself."
            }
            (_, Word::If | Word::Where) => {
                "A condition can only choose indices, as in “for i in 1..n if i > 1”, or cases, as in if(x <= 1, a, b). Constraints go under “subject to”."
            }
            _ => return self.stray(token, NO_OPERATOR),
        };
        Error::at(token.span(), message)
    }

    /// The error for a token that is out of place. `otherwise` is for one that has no advice.
    #[cold]
    fn stray(&self, token: &Token, otherwise: &str) -> Error {
        if let Some(error) = self.foreign(token).filter(|_| self.is_method) {
            return error;
        }
        let typed = self.written(&token.span());
        let message = match token.kind {
            Kind::Sign(c @ ('<' | '>')) => format!("Strict inequalities cannot be used. Did you mean {c}=?"),
            Kind::Sign('≠') => "≠ can only choose indices, as in “for j in 1..3 if j != i”.".into(),
            Kind::Sign('…') => {
                "A range belongs after “in”, as in “for i in 1..n”. For x1 + … + xn write sum(x[i] for i in 1..n).".into()
            }
            Kind::Sign('_') => "This subscript cannot be read.".into(),
            Kind::Stray('%') => "Percentages cannot be used: write 0.05 for 5%. A comment starts with #.".into(),
            Kind::Stray('.') => {
                "This point belongs to no number. For a product write *, and for a function its plain name, such as exp.".into()
            }
            Kind::Stray('0') if typed.matches('.').count() > 1 => {
                format!("{} is not a number: it has two decimal points.", quoted(typed))
            }
            Kind::Stray('0') => "This number is too large. The largest is about 1.8e308.".into(),
            Kind::Stray('\\') => latex::refusal(typed),
            Kind::Stray(_) => format!("{} cannot be used in a formula. A comment starts with #.", quoted(typed)),
            _ => otherwise.into(),
        };
        Error::at(token.span(), message)
    }
}
