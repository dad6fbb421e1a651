//! Gathers the tokens of a sum, an entry, a case or a table into one, before the text is split into
//! statements.
//!
//! Their commas, relations and line breaks then cannot be taken for those of the statement around
//! them.

use std::rc::Rc;

use super::clause::{self, Clause};
use super::latex::FRACTION;
use super::lexer::{Kind, Token, span_of};
use super::parser::is_function;
use super::statement::is_objective_word;
use crate::error::{Error, ErrorKind, Result};

/// Reading a form takes several calls, so forms may be nested less deeply than brackets.
const DEEPEST: usize = 30;

#[derive(Clone, Debug, PartialEq)]
pub enum Form {
    /// `x[i, j + 1]`
    Entry {
        stem: String,
        indices: Vec<Vec<Token>>,
    },
    /// `sum(… for …)` or `prod(… for …)`
    Series {
        is_product: bool,
        clause: Clause,
        body: Vec<Token>,
    },
    /// `if(condition, then, otherwise)`
    Cases([Vec<Token>; 3]),
    /// `[2 1; 1 2]`, by rows.
    Table(Vec<Vec<Vec<Token>>>),
    Fraction([Vec<Token>; 2]),
}

impl Form {
    /// The lists of tokens inside it, apart from those of a clause.
    pub fn parts(&self) -> Vec<&Vec<Token>> {
        match self {
            Self::Entry { indices, .. } => indices.iter().collect(),
            Self::Series { body, .. } => vec![body],
            Self::Cases(parts) => parts.iter().collect(),
            Self::Table(rows) => rows.iter().flatten().collect(),
            Self::Fraction(parts) => parts.iter().collect(),
        }
    }

    pub fn parts_mut(&mut self) -> Vec<&mut Vec<Token>> {
        match self {
            Self::Entry { indices, .. } => indices.iter_mut().collect(),
            Self::Series { body, clause, .. } => vec![body, &mut clause.condition],
            Self::Cases(parts) => parts.iter_mut().collect(),
            Self::Table(rows) => rows.iter_mut().flatten().collect(),
            Self::Fraction(parts) => parts.iter_mut().collect(),
        }
    }

    pub fn into_token(self, tokens: &[Token]) -> Token {
        Token {
            kind: Kind::Form(Rc::new(self)),
            span: span_of(tokens),
        }
    }
}

/// The tokens that are outside every bracket, with their places. The brackets themselves are left
/// out.
pub fn outermost(tokens: &[Token]) -> impl Iterator<Item = (usize, &Token)> {
    let mut depth = 0;
    tokens.iter().enumerate().filter(move |(_, token)| {
        depth += i32::from(matches!(token.kind, Kind::Open(_)));
        let is_outside = depth <= 0;
        depth -= i32::from(matches!(token.kind, Kind::Close(_)));
        is_outside
    })
}

pub fn split_outside(tokens: &[Token], is_mark: impl Fn(&Token) -> bool) -> Vec<&[Token]> {
    let (mut parts, mut from) = (Vec::new(), 0);
    for (at, _) in outermost(tokens).filter(|(_, token)| is_mark(token)) {
        parts.push(&tokens[std::mem::replace(&mut from, at + 1)..at]);
    }
    parts.push(&tokens[from..]);
    parts
}

/// What is inside, if one pair of brackets holds all of `tokens`.
pub fn unbracketed(tokens: &[Token]) -> Option<&[Token]> {
    let last = tokens.len().checked_sub(1)?;
    (partners(tokens)[0] == Some(last)).then(|| &tokens[1..last])
}

/// For each bracket that opens, the place of the one that closes it.
fn partners(tokens: &[Token]) -> Vec<Option<usize>> {
    let (mut partners, mut open) = (vec![None; tokens.len()], Vec::new());
    for (at, token) in tokens.iter().enumerate() {
        match token.kind {
            Kind::Open(opener) => open.push((at, opener)),
            Kind::Close(closer) => {
                let opening = open
                    .pop()
                    .filter(|&(_, opener)| "()[]{}".contains(&format!("{opener}{closer}")));
                opening
                    .into_iter()
                    .for_each(|(opening, _)| partners[opening] = Some(at));
            }
            _ => {}
        }
    }
    partners
}

/// Whether the text has a range, a set, a table or a double index. Only then is `a[x + 1]` an entry
/// and no product.
pub fn has_indices(gathered: &[Token]) -> bool {
    let is_telling = |(at, token): (usize, &Token)| match &token.kind {
        Kind::Form(form) => match &**form {
            Form::Cases(_) | Form::Fraction(_) => {
                form.parts().into_iter().any(|part| has_indices(part))
            }
            _ => true,
        },
        Kind::Symbol('…') => true,
        _ => clause::opens(&gathered[at..]) || super::statement::names_a_set(&gathered[at..]),
    };
    gathered.iter().enumerate().any(is_telling)
}

pub fn gather(tokens: &[Token], has_indices: bool) -> Result<Vec<Token>> {
    Gatherer {
        tokens,
        partners: partners(tokens),
        has_indices,
        depth: 0,
    }
    .between(0, tokens.len())
}

struct Gatherer<'a> {
    tokens: &'a [Token],
    partners: Vec<Option<usize>>,
    has_indices: bool,
    depth: usize,
}

/// A form, and the place after its last token.
type Found = Option<(Form, usize)>;

impl Gatherer<'_> {
    fn between(&mut self, from: usize, to: usize) -> Result<Vec<Token>> {
        let (mut gathered, mut at, mut is_start) = (Vec::new(), from, false);
        while at < to {
            let token = &self.tokens[at];
            is_start = !token.is('\n') && (is_start || token.is_word(&["start"]));
            match self
                .form_at(at, &gathered, is_start)?
                .filter(|found| found.1 <= to)
            {
                Some((form, end)) => gathered
                    .push(form.into_token(&self.tokens[std::mem::replace(&mut at, end)..end])),
                None => {
                    gathered.push(token.clone());
                    at += 1;
                }
            }
        }
        Ok(gathered)
    }

    fn nested(&mut self, from: usize, to: usize) -> Result<Vec<Token>> {
        if self.depth == DEEPEST {
            let message = format!("Sums, indices and cases may be nested at most {DEEPEST} deep.");
            return Err(
                Error::at(self.tokens[from - 1].span.clone(), message).of_kind(ErrorKind::TooLarge)
            );
        }
        self.depth += 1;
        let gathered = self.between(from, to);
        self.depth -= 1;
        gathered
    }

    /// What the bracket at `opening` holds, on one line.
    fn inside(&mut self, opening: usize, closing: usize) -> Result<Vec<Token>> {
        let mut inside = self.nested(opening + 1, closing)?;
        inside.retain(|token| !token.is('\n'));
        Ok(inside)
    }

    fn bracket(&self, at: usize, opener: char) -> Option<usize> {
        self.tokens
            .get(at)
            .filter(|token| token.kind == Kind::Open(opener))
            .and(*self.partners.get(at)?)
    }

    fn has_outside(&self, opening: usize, closing: usize, is_mark: impl Fn(usize) -> bool) -> bool {
        let mut at = opening + 1;
        while at < closing && !is_mark(at) {
            at = self.partners[at].unwrap_or(at) + 1;
        }
        at < closing
    }

    fn form_at(&mut self, at: usize, before: &[Token], is_start: bool) -> Result<Found> {
        let token = &self.tokens[at];
        let Some(name) = token.name() else {
            let is_value = match before {
                [.., name, equals] if is_start => equals.is_equals() && !name.is_word(&["start"]),
                _ if is_start => false,
                _ => before
                    .last()
                    .is_none_or(|last| !last.ends_term() && !last.is('∈')),
            };
            return self
                .bracket(at, '[')
                .filter(|_| is_value)
                .map_or(Ok(None), |closing| self.table(at, closing));
        };
        match name {
            "sum" | "Sum" | "Σ" | "prod" | "product" | "Π" => {
                self.series(at, matches!(name, "prod" | "product" | "Π"))
            }
            "if" | "If" | "ifelse" => self.cases(at),
            _ if name.starts_with(FRACTION) => self.fraction(at).map(Some),
            _ if is_function(token)
                || is_objective_word(token)
                || token.is_word(&["in", "start"]) =>
            {
                Ok(None)
            }
            _ => self.entry(at, name),
        }
    }

    fn entry(&mut self, at: usize, stem: &str) -> Result<Found> {
        let token = &self.tokens[at];
        // The lexer leaves the mark of `x_{i}` out of the name, but not out of its span.
        let is_marked = token.span.len() > stem.len();
        let closing = self
            .bracket(at + 1, '[')
            .or(self.bracket(at + 1, '{').filter(|_| is_marked));
        let Some(closing) = closing.filter(|_| token.touches(&self.tokens[at + 1])) else {
            return Ok(None);
        };
        if !(self.has_indices || self.has_outside(at + 1, closing, |at| self.tokens[at].is(','))) {
            return Ok(None);
        }
        let (mut indices, mut closing) = (listed(&self.inside(at + 1, closing)?), closing);
        // x[i][j]
        while let Some(next) = self
            .bracket(closing + 1, '[')
            .filter(|_| self.has_indices && self.tokens[closing].touches(&self.tokens[closing + 1]))
        {
            indices.extend(listed(&self.inside(closing + 1, next)?));
            closing = next;
        }
        Ok(Some((
            Form::Entry {
                stem: stem.into(),
                indices,
            },
            closing + 1,
        )))
    }

    fn cases(&mut self, at: usize) -> Result<Found> {
        let has_comma =
            |&closing: &usize| self.has_outside(at + 1, closing, |at| self.tokens[at].is(','));
        let Some(closing) = self.bracket(at + 1, '(').filter(has_comma) else {
            return Ok(None);
        };
        let parts = listed(&self.inside(at + 1, closing)?)
            .try_into()
            .map_err(|_| {
                let message =
                    "if takes three parts: if(x <= 1, the value if so, the value if not).";
                Error::at(span_of(&self.tokens[at..=closing]), message)
            })?;
        Ok(Some((Form::Cases(parts), closing + 1)))
    }

    fn fraction(&mut self, at: usize) -> Result<(Form, usize)> {
        let above = self.bracket(at + 1, '{');
        let Some((above, below)) =
            above.and_then(|above| Some((above, self.bracket(above + 1, '{')?)))
        else {
            return Err(Error::at(
                self.tokens[at].span.clone(),
                "A fraction needs both its braces: \\frac{a}{b}.",
            ));
        };
        Ok((
            Form::Fraction([self.inside(at + 1, above)?, self.inside(above + 1, below)?]),
            below + 1,
        ))
    }

    fn series(&mut self, at: usize, is_product: bool) -> Result<Found> {
        let tokens = self.tokens;
        if let Some(closing) = self.bracket(at + 1, '(').or(self.bracket(at + 1, '[')) {
            let has_clause =
                self.has_outside(at + 1, closing, |at| clause::opens(&tokens[at..closing]));
            if has_clause {
                let mut body = self.inside(at + 1, closing)?;
                let clause = clause::take_from(&mut body)?;
                return Ok(clause.map(|clause| {
                    (
                        Form::Series {
                            is_product,
                            clause,
                            body,
                        },
                        closing + 1,
                    )
                }));
            }
        }
        let opening = at + 1;
        let closing = self.bracket(opening, '{').or(self.bracket(opening, '('));
        let binds = |&closing: &usize| clause::binds(&tokens[opening + 1..closing]);
        let Some(closing) = closing.filter(binds) else {
            return Ok(None);
        };
        let (mut heading, mut first) = (self.inside(opening, closing)?, closing + 1);
        if tokens.get(first).is_some_and(|token| token.is('^')) && first + 1 < tokens.len() {
            let last = self.partners[first + 1].unwrap_or(first + 1);
            heading.push(Token {
                kind: Kind::Symbol('…'),
                span: tokens[first].span.clone(),
            });
            heading.extend(self.nested(first + 1, last + 1)?);
            first = last + 1;
        }
        let end = self.end_of_term(first);
        if end == first {
            let message = "A term must follow. Write, for example, sum(x[i] for i in 1..n).";
            return Err(Error::at(span_of(&tokens[at..first]), message));
        }
        let (clause, body) = (Clause::read(&heading)?, self.nested(first, end)?);
        Ok(Some((
            Form::Series {
                is_product,
                clause,
                body,
            },
            end,
        )))
    }

    /// A sign such as Σ reaches as far as the product after it.
    fn end_of_term(&self, first: usize) -> usize {
        let mut at = first;
        while let Some(token) = self.tokens.get(at) {
            let is_end = match token.kind {
                Kind::Symbol('+' | '-') => {
                    at > first && (self.tokens[at - 1].ends_term() || self.tokens[at - 1].is('|'))
                }
                Kind::Symbol(symbol) => "\n,;:<>≠".contains(symbol),
                Kind::Relation(_) => true,
                Kind::Name(_) => clause::opens(&self.tokens[at..]),
                _ => matches!(token.kind, Kind::Close(_) | Kind::Perp | Kind::SubjectTo),
            };
            if is_end {
                break;
            }
            at = self.partners[at].unwrap_or(at) + 1;
        }
        at
    }

    /// `None` for brackets that only group, as in `[x + y]`.
    fn table(&mut self, opening: usize, closing: usize) -> Result<Found> {
        let raw = &self.tokens[opening + 1..closing];
        let has_marks = self.has_outside(opening, closing, |at| {
            self.tokens[at].is(',') || self.tokens[at].is(';')
        });
        let is_numeric = |token: &Token| {
            matches!(
                token.kind,
                Kind::Number(_) | Kind::Symbol('+' | '-' | '/' | '\n')
            )
        };
        let has_numbers = || raw.iter().all(is_numeric) && rows_of(raw).concat().len() > 1;
        if !(has_marks || has_numbers()) {
            return Ok(None);
        }
        let mut rows = rows_of(&self.nested(opening + 1, closing)?);
        // [[2, 1], [1, 2]]
        let inner = |cell: &Vec<Token>| match &cell[..] {
            [
                Token {
                    kind: Kind::Form(form),
                    ..
                },
            ] => match &**form {
                Form::Table(rows) if rows.len() == 1 => Some(rows[0].clone()),
                _ => None,
            },
            _ => None,
        };
        if let Some(nested) = rows.iter().flatten().map(inner).collect() {
            rows = nested;
        }
        Ok(Some((Form::Table(rows), closing + 1)))
    }
}

fn listed(tokens: &[Token]) -> Vec<Vec<Token>> {
    split_outside(tokens, |token| token.is(','))
        .into_iter()
        .map(<[Token]>::to_vec)
        .collect()
}

fn rows_of(tokens: &[Token]) -> Vec<Vec<Vec<Token>>> {
    // A line that ends in a comma or a sign goes on.
    let is_break =
        |(at, token): &(usize, &Token)| !token.is('\n') || (*at > 0 && tokens[at - 1].ends_term());
    let joined: Vec<Token> = tokens
        .iter()
        .enumerate()
        .filter(is_break)
        .map(|(_, token)| token.clone())
        .collect();
    let rows = split_outside(&joined, |token| token.is(';') || token.is('\n'));
    rows.into_iter()
        .filter(|row| !row.is_empty())
        .map(cells_of)
        .collect()
}

/// Cells are parted by commas, or where there are none by spaces, as in MATLAB.
fn cells_of(row: &[Token]) -> Vec<Vec<Token>> {
    if outermost(row).any(|(_, token)| token.is(',')) {
        return listed(&row[..row.len() - usize::from(row[row.len() - 1].is(','))]);
    }
    let (mut cells, mut depth) = (vec![Vec::new()], 0);
    for (at, token) in row.iter().enumerate() {
        let is_sign = (token.is('-') || token.is('+'))
            && row.get(at + 1).is_some_and(|next| token.touches(next));
        let is_apart = at > 0 && row[at - 1].ends_term() && !row[at - 1].touches(token);
        if depth == 0 && is_apart && (token.begins_term() || is_sign) {
            cells.push(Vec::new());
        }
        depth += i32::from(matches!(token.kind, Kind::Open(_)))
            - i32::from(matches!(token.kind, Kind::Close(_)));
        cells
            .last_mut()
            .into_iter()
            .for_each(|cell| cell.push(token.clone()));
    }
    cells
}
