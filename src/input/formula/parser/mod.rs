//! Reads expressions, and chains of them such as `0 <= x <= 4`, into the graph.
//!
//! From loosest to tightest: `+ -`; `* /` and products without a sign; a leading sign; `^`, from
//! the right.

mod calls;
mod conditions;
mod terms;

pub use calls::WORDS;
pub use conditions::decided;
pub use terms::{indices_of, name_of};

use super::arrays::{self, Value};
use super::lexer::{Kind, Relation, Span, Token, is_spelt, span_of, stray};
use super::scope::Scope;
use crate::error::{Error, ErrorKind, Result};
use crate::problem::expression::{Binary, FUNCTIONS, NodeId, Unary};
use crate::problem::limits::NESTING;

/// Expressions joined by relations; there is one relation fewer than there are terms.
#[derive(Clone)]
pub struct Chain {
    pub terms: Vec<NodeId>,
    pub relations: Vec<Relation>,
    pub span: Span,
}

/// Reads all of `tokens` as a chain: one for each entry, where it compares vectors.
/// `before` is the token to blame if there are none.
pub fn chains(scope: &mut Scope, tokens: &[Token], before: &Span) -> Result<Vec<Chain>> {
    let mut parser = Parser {
        scope,
        tokens,
        next: 0,
        open_bars: 0,
        before,
    };
    let (mut terms, mut relations, span) = (vec![parser.sum()?], Vec::new(), span_of(tokens));
    while let Some(token) = parser.advance() {
        let Kind::Relation(relation) = token.kind else {
            return Err(parser.unexpected(token));
        };
        relations.push(relation);
        terms.push(parser.sum()?);
    }
    let count = arrays::common(&terms, || span.clone())?.map_or(1, |array| array.nodes.len());
    let chain = |place| Chain {
        terms: terms.iter().map(|term| term.get(place)).collect(),
        relations: relations.clone(),
        span: span.clone(),
    };
    Ok((0..count).map(chain).collect())
}

/// Reads all of `tokens` as one expression, which may be a vector or a matrix.
pub fn value(scope: &mut Scope, tokens: &[Token], before: &Span) -> Result<Value> {
    if let Some(relation) = tokens.iter().find(|token| token.is_relation()) {
        return Err(Error::at(
            relation.span.clone(),
            "Only an expression belongs here, without =, ≤ or ≥.",
        ));
    }
    let mut parser = Parser {
        scope,
        tokens,
        next: 0,
        open_bars: 0,
        before,
    };
    let value = parser.sum()?;
    parser
        .advance()
        .map_or(Ok(value), |token| Err(parser.unexpected(token)))
}

/// The same, for a single value.
pub fn expression(scope: &mut Scope, tokens: &[Token], before: &Span) -> Result<NodeId> {
    match value(scope, tokens, before)? {
        Value::Scalar(node) => Ok(node),
        array => array.scalar(span_of(tokens)),
    }
}

pub fn is_function(token: &Token) -> bool {
    let is_unary = |name: &str| FUNCTIONS.iter().any(|function| is_spelt(name, function.0));
    token.is_word(&["min", "max", "pow"]) || token.name().is_some_and(is_unary)
}

struct Parser<'a> {
    scope: &'a mut Scope,
    tokens: &'a [Token],
    next: usize,
    open_bars: usize,
    before: &'a Span,
}

impl<'a> Parser<'a> {
    fn peek(&self) -> Option<&'a Token> {
        self.tokens.get(self.next)
    }

    fn advance(&mut self) -> Option<&'a Token> {
        let token = self.peek()?;
        self.next += 1;
        Some(token)
    }

    fn eat(&mut self, symbol: char) -> bool {
        let found = self.peek().is_some_and(|token| token.is(symbol));
        self.next += usize::from(found);
        found
    }

    fn previous_span(&self) -> Span {
        self.next
            .checked_sub(1)
            .map_or(self.before, |previous| &self.tokens[previous].span)
            .clone()
    }

    /// The text from the token `first` to the last one read.
    fn span_from(&self, first: usize) -> Span {
        span_of(&self.tokens[first..self.next])
    }

    fn nested(&mut self, read: impl FnOnce(&mut Self) -> Result<Value>) -> Result<Value> {
        if self.scope.depth >= NESTING {
            return Err(Error::at(
                self.previous_span(),
                format!("Brackets and powers may be nested at most {NESTING} deep."),
            )
            .of_kind(ErrorKind::TooLarge));
        }
        self.scope.depth += 1;
        let value = read(self);
        self.scope.depth -= 1;
        value
    }

    /// Rejects a constant that was folded to NaN, or to ∞ by anything but a sign.
    fn checked(&self, node: NodeId, first: usize) -> Result<NodeId> {
        match self.scope.graph.as_constant(node) {
            Some(value) if !value.is_finite() => Err(Error::at(
                self.span_from(first),
                "This has no finite value: it is undefined, or overflows.",
            )),
            _ => Ok(node),
        }
    }

    fn combine_scalars(
        &mut self,
        operation: Binary,
        a: NodeId,
        b: NodeId,
        first: usize,
    ) -> Result<NodeId> {
        let node = self.scope.graph.binary(operation, a, b);
        if operation == Binary::Divide && self.scope.graph.as_constant(b) == Some(0.0) {
            return Err(Error::at(self.span_from(first), "This divides by zero."));
        }
        self.checked(node, first)
    }

    /// Entry by entry.
    fn combine(&mut self, operation: Binary, a: Value, b: Value, first: usize) -> Result<Value> {
        if let (&Value::Scalar(a), &Value::Scalar(b)) = (&a, &b) {
            return self
                .combine_scalars(operation, a, b, first)
                .map(Value::Scalar);
        }
        let both = [a, b];
        let Some(array) = arrays::common(&both, || self.span_from(first))? else {
            return self
                .combine_scalars(operation, both[0].get(0), both[1].get(0), first)
                .map(Value::Scalar);
        };
        self.scope
            .spend(array.nodes.len(), &self.tokens[first].span)?;
        let entry =
            |place| self.combine_scalars(operation, both[0].get(place), both[1].get(place), first);
        Ok(Value::array(
            array.axes.clone(),
            (0..array.nodes.len()).map(entry).collect::<Result<_>>()?,
        ))
    }

    /// Entry by entry. Only a sign may leave an infinite value.
    fn apply(&mut self, operation: Unary, operand: &Value, first: usize) -> Result<Value> {
        if let Value::Array(array) = operand {
            self.scope
                .spend(array.nodes.len(), &self.tokens[first].span)?;
        }
        let mut entry = |&operand: &NodeId| {
            let node = self.scope.graph.unary(operation, operand);
            if operation == Unary::Negate {
                Ok(node)
            } else {
                self.checked(node, first)
            }
        };
        Ok(match operand {
            Value::Scalar(node) => Value::Scalar(entry(node)?),
            Value::Array(array) => Value::array(
                array.axes.clone(),
                array.nodes.iter().map(entry).collect::<Result<_>>()?,
            ),
        })
    }

    fn sum(&mut self) -> Result<Value> {
        let first = self.next;
        let mut sum = self.product()?;
        loop {
            let operation = match () {
                _ if self.eat('+') => Binary::Add,
                _ if self.eat('-') => Binary::Subtract,
                _ => return Ok(sum),
            };
            let term = self.product()?;
            sum = self.combine(operation, sum, term, first)?;
        }
    }

    fn product(&mut self) -> Result<Value> {
        let first = self.next;
        let mut product = self.signed()?;
        loop {
            let is_by_entry = self
                .peek()
                .is_some_and(|sign| sign.is('*') && self.is_dotted(sign));
            let operation = match () {
                _ if self.eat('/') => Binary::Divide,
                _ if self.eat('*') || self.is_at_factor() => Binary::Multiply,
                _ => return Ok(product),
            };
            let factor = self.signed()?;
            product = match (&product, &factor) {
                (Value::Array(left), Value::Array(right))
                    if operation == Binary::Multiply && !is_by_entry =>
                {
                    let span = self.span_from(first);
                    if left.axes.len() == 1
                        && right.axes.len() == 1
                        && self.tokens[self.next - 1].is('\'')
                    {
                        return Err(Error::at(
                            span,
                            "Write an outer product by its entries: A[i, j] = x[i]*y[j] for …",
                        ));
                    }
                    arrays::product(self.scope, left, right, span)?
                }
                _ => self.combine(operation, product, factor, first)?,
            };
        }
    }

    /// `.*`, which the lexer reads as `*`. The signs × and · are as long.
    fn is_dotted(&self, sign: &Token) -> bool {
        self.scope.dotted_signs.contains(&sign.span.start)
    }

    /// Whether a factor follows without a sign, as in `2x`. A number never does: `x 2` is a slip.
    fn is_at_factor(&self) -> bool {
        self.peek().is_some_and(|token| {
            matches!(
                token.kind,
                Kind::Name(_) | Kind::Open(_) | Kind::Symbol('√') | Kind::Form(_)
            ) || (token.is('|') && self.open_bars == 0)
        })
    }

    fn signed(&mut self) -> Result<Value> {
        let mut negative = false;
        while self
            .peek()
            .is_some_and(|token| token.is('+') || token.is('-'))
        {
            negative ^= self.advance().is_some_and(|sign| sign.is('-'));
        }
        let first = self.next;
        let mut value = self.primary()?;
        if matches!(value, Value::Array(_)) && self.eat_transposition() {
            value = value.transposed();
        }
        if self.eat('^') {
            if value.shape().len() > 1 && !self.is_dotted(&self.tokens[self.next - 1]) {
                return Err(Error::at(
                    self.span_from(first),
                    "For a power of a matrix write M*M, and for one of each entry M.^2.",
                ));
            }
            let exponent = self.nested(Self::signed)?;
            value = self.combine(Binary::Power, value, exponent, first)?;
        }
        if negative {
            self.apply(Unary::Negate, &value, first)
        } else {
            Ok(value)
        }
    }

    /// `'`, `^T` or `^{T}`.
    fn eat_transposition(&mut self) -> bool {
        let is_letter = |token: &Token| token.name() == Some("T") && !self.scope.knows("T");
        let length = match &self.tokens[self.next..] {
            [prime, ..] if prime.is('\'') => 1,
            [power, letter, ..] if power.is('^') && is_letter(letter) => 2,
            [
                power,
                _,
                letter,
                Token {
                    kind: Kind::Close('}'),
                    ..
                },
                ..,
            ] if power.is('^') && is_letter(letter) => 4,
            _ => 0,
        };
        self.next += length;
        length > 0
    }

    fn primary(&mut self) -> Result<Value> {
        let first = self.next;
        let Some(token) = self.peek() else {
            return Err(Error::at(
                self.previous_span(),
                "A number, a name or a bracket must follow this.",
            ));
        };
        self.next += 1;
        let (operation, operand) = match &token.kind {
            Kind::Number(number) => return Ok(Value::Scalar(self.scope.graph.numeral(*number))),
            Kind::Name(name) => return self.named(name, token),
            Kind::Form(form) => return self.nested(|parser| parser.form(form, token)),
            Kind::Open(_) => {
                let value = self.inside_brackets()?;
                return self.close(token).map(|()| value);
            }
            Kind::Symbol('√') => (Unary::Sqrt, self.nested(Self::primary)?),
            Kind::Symbol('|') => {
                self.open_bars += 1;
                let operand = self.nested(Self::sum)?;
                self.open_bars -= 1;
                if !self.eat('|') {
                    return Err(Error::at(
                        token.span.clone(),
                        "This | is never closed. For complementarity write ⊥ or perp.",
                    ));
                }
                if matches!(operand, Value::Array(_)) {
                    let message = "For the length of a vector write sqrt(sum(x^2)), and for each entry's size abs(x).";
                    return Err(Error::at(self.span_from(first), message));
                }
                (Unary::Abs, operand)
            }
            &Kind::Symbol(symbol @ ('<' | '>' | '≠' | '…' | '\'')) => {
                return Err(Error::at(token.span.clone(), stray(symbol)));
            }
            _ => {
                return Err(Error::at(
                    token.span.clone(),
                    "A number, a name or a bracket is expected here.",
                ));
            }
        };
        self.apply(operation, &operand, first)
    }

    fn inside_brackets(&mut self) -> Result<Value> {
        let open_bars = std::mem::take(&mut self.open_bars);
        let value = self.nested(Self::sum);
        self.open_bars = open_bars;
        value
    }

    fn close(&mut self, opener: &Token) -> Result<()> {
        let closer = match opener.kind {
            Kind::Open('[') => ']',
            Kind::Open('{') => '}',
            _ => ')',
        };
        match self.advance() {
            Some(token) if token.kind == Kind::Close(closer) => Ok(()),
            Some(Token {
                kind: Kind::Close(_),
                span,
            }) => Err(Error::at(
                span.clone(),
                format!("This bracket does not match. Did you mean {closer}?"),
            )),
            Some(token) if !token.is_relation() => Err(self.unexpected(token)),
            _ => Err(Error::at(
                opener.span.clone(),
                format!("This bracket is never closed. Add {closer} where it ends."),
            )),
        }
    }

    /// The error for `token`, which has just been read and cannot follow a complete expression.
    fn unexpected(&self, token: &Token) -> Error {
        let is_before_number = self.peek().is_some_and(|next| {
            matches!(next.kind, Kind::Number(_)) && next.span.start == token.span.end
        });
        let message = match token.kind {
            Kind::Symbol(symbol @ ('<' | '>' | '≠' | '…' | '\'')) => {
                return Error::at(token.span.clone(), stray(symbol));
            }
            Kind::Close(_) => {
                "This bracket closes nothing. Remove it, or add the one that opens it."
            }
            Kind::Number(_) => "An operator is missing before this number. Did you mean * or ^?",
            Kind::Symbol(',') if is_before_number => {
                "A comma cannot stand here. The decimal mark is a point, as in 0.5, and thousands are not marked."
            }
            Kind::Symbol(',') => {
                "A comma cannot stand here. Give each row or constraint a line of its own."
            }
            Kind::Perp => "A line can have only one ⊥.",
            _ => "This cannot stand here. Is an operator missing?",
        };
        Error::at(token.span.clone(), message)
    }
}
