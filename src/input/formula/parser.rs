//! Reads expressions, and chains of them such as `0 <= x <= 4`, into the graph.
//!
//! From loosest to tightest: `+ -`; `* /` and products without a sign; a leading sign; `^`, from the right.

use super::lexer::{Kind, Relation, Span, Token, span_of};
use super::scope::Scope;
use crate::error::{Error, Result};
use crate::interval::Numeral;
use crate::problem::expression::{Binary, FUNCTIONS, NodeId, Unary};
use crate::problem::limits::NESTING;

/// Expressions joined by relations; there is one relation fewer than there are terms.
pub struct Chain {
    pub terms: Vec<NodeId>,
    pub relations: Vec<Relation>,
    pub span: Span,
}

/// Reads all of `tokens` as a chain. `before` is the token to blame if there are none.
pub fn chain(scope: &mut Scope, tokens: &[Token], before: &Span) -> Result<Chain> {
    let mut parser = Parser { scope, tokens, next: 0, depth: 0, open_bars: 0, before };
    let mut chain = Chain { terms: vec![parser.sum()?], relations: Vec::new(), span: span_of(tokens) };
    while let Some(token) = parser.advance() {
        let Kind::Relation(relation) = token.kind else { return Err(parser.unexpected(token)) };
        chain.relations.push(relation);
        chain.terms.push(parser.sum()?);
    }
    Ok(chain)
}

/// Reads all of `tokens` as one expression.
pub fn expression(scope: &mut Scope, tokens: &[Token], before: &Span) -> Result<NodeId> {
    if let Some(relation) = tokens.iter().find(|token| token.is_relation()) {
        return Err(Error::at(relation.span.clone(), "Only an expression belongs here, without =, ≤ or ≥."));
    }
    Ok(chain(scope, tokens, before)?.terms[0])
}

pub fn is_function(token: &Token) -> bool {
    token.is_word(&["min", "max", "pow"]) || FUNCTIONS.iter().any(|function| token.is_word(&[function.0]))
}

struct Parser<'a> {
    scope: &'a mut Scope,
    tokens: &'a [Token],
    next: usize,
    depth: usize,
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
        self.next.checked_sub(1).map_or(self.before, |previous| &self.tokens[previous].span).clone()
    }

    fn nested(&mut self, read: impl FnOnce(&mut Self) -> Result<NodeId>) -> Result<NodeId> {
        if self.depth == NESTING {
            return Err(Error::at(
                self.previous_span(),
                format!("Brackets and powers may be nested at most {NESTING} deep."),
            ));
        }
        self.depth += 1;
        let node = read(self);
        self.depth -= 1;
        node
    }

    /// Rejects a constant that was folded to NaN, or to ∞ by anything but a sign.
    fn checked(&self, node: NodeId, first: usize) -> Result<NodeId> {
        match self.scope.graph.as_constant(node) {
            Some(value) if !value.is_finite() => Err(Error::at(
                span_of(&self.tokens[first..self.next]),
                "This has no finite value: it is undefined, or overflows.",
            )),
            _ => Ok(node),
        }
    }

    fn combine(&mut self, operation: Binary, a: NodeId, b: NodeId, first: usize) -> Result<NodeId> {
        let node = self.scope.graph.binary(operation, a, b);
        if operation == Binary::Divide && self.scope.graph.as_constant(b) == Some(0.0) {
            return Err(Error::at(span_of(&self.tokens[first..self.next]), "This divides by zero."));
        }
        self.checked(node, first)
    }

    fn sum(&mut self) -> Result<NodeId> {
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

    fn product(&mut self) -> Result<NodeId> {
        let first = self.next;
        let mut product = self.signed()?;
        loop {
            let operation = match () {
                _ if self.eat('/') => Binary::Divide,
                _ if self.eat('*') || self.is_at_factor() => Binary::Multiply,
                _ => return Ok(product),
            };
            let factor = self.signed()?;
            product = self.combine(operation, product, factor, first)?;
        }
    }

    /// Whether a factor follows without a sign, as in `2x`. A number never does: `x 2` is a slip.
    fn is_at_factor(&self) -> bool {
        self.peek().is_some_and(|token| {
            matches!(token.kind, Kind::Name(_) | Kind::Open(_) | Kind::Symbol('√'))
                || (token.is('|') && self.open_bars == 0)
        })
    }

    fn signed(&mut self) -> Result<NodeId> {
        let mut negative = false;
        while self.peek().is_some_and(|token| token.is('+') || token.is('-')) {
            negative ^= self.advance().is_some_and(|sign| sign.is('-'));
        }
        let first = self.next;
        let mut node = self.primary()?;
        if self.eat('^') {
            let exponent = self.nested(Self::signed)?;
            node = self.combine(Binary::Power, node, exponent, first)?;
        }
        Ok(if negative { self.scope.graph.unary(Unary::Negate, node) } else { node })
    }

    fn primary(&mut self) -> Result<NodeId> {
        let (first, previous) = (self.next, self.previous_span());
        let Some(token) = self.advance() else {
            return Err(Error::at(previous, "A number, a name or a bracket must follow this."));
        };
        let (operation, operand) = match &token.kind {
            Kind::Number(value) => return Ok(self.scope.graph.numeral(Numeral::written(*value, token.span.len()))),
            Kind::Name(name) => return self.named(name, token),
            Kind::Open(_) => {
                let node = self.inside_brackets()?;
                return self.close(token).map(|()| node);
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
                (Unary::Abs, operand)
            }
            _ => return Err(Error::at(token.span.clone(), "A number, a name or a bracket is expected here.")),
        };
        let node = self.scope.graph.unary(operation, operand);
        self.checked(node, first)
    }

    fn inside_brackets(&mut self) -> Result<NodeId> {
        let open_bars = std::mem::take(&mut self.open_bars);
        let node = self.nested(Self::sum);
        self.open_bars = open_bars;
        node
    }

    fn close(&mut self, opener: &Token) -> Result<()> {
        let closer = match opener.kind {
            Kind::Open('[') => ']',
            Kind::Open('{') => '}',
            _ => ')',
        };
        match self.advance() {
            Some(token) if token.kind == Kind::Close(closer) => Ok(()),
            Some(Token { kind: Kind::Close(_), span }) => {
                Err(Error::at(span.clone(), format!("This bracket does not match. Did you mean {closer}?")))
            }
            Some(token) if !token.is_relation() => Err(self.unexpected(token)),
            _ => Err(Error::at(
                opener.span.clone(),
                format!("This bracket is never closed. Add {closer} where it ends."),
            )),
        }
    }

    fn named(&mut self, name: &str, token: &Token) -> Result<NodeId> {
        let opener = self.peek().filter(|next| matches!(next.kind, Kind::Open(_)));
        if is_function(token) && !self.scope.knows(name) {
            return match opener {
                Some(opener) => self.call(name, token, opener),
                None => Err(Error::at(
                    token.span.clone(),
                    format!("{name} needs brackets around its argument. Did you mean {name}(…)?"),
                )),
            };
        }
        // MATLAB's x(1), unless x is something that can be multiplied.
        if let [
            Token { kind: Kind::Open('('), .. },
            Token { kind: Kind::Number(index), .. },
            Token { kind: Kind::Close(')'), span },
            ..,
        ] = &self.tokens[self.next..]
            && index.fract() == 0.0
            && name.chars().count() == 1
            && !self.scope.knows(name)
        {
            self.next += 3;
            return self.scope.resolve(&format!("{name}{index}"), token.span.start..span.end);
        }
        if name == "e" && !self.scope.knows(name) && !self.peek().is_some_and(|next| next.is('^')) {
            self.scope.lone_e.get_or_insert(token.span.clone());
        }
        let node = self.scope.resolve(name, token.span.clone())?;
        let takes_names = || {
            let mut inside = self.tokens[self.next + 1..].chunks(2);
            let last =
                inside.find(|pair| !matches!(pair, [argument, comma] if argument.name().is_some() && comma.is(',')));
            matches!(last, Some([argument, Token { kind: Kind::Close(')'), .. }]) if argument.name().is_some())
        };
        let could_be_call = name.chars().count() == 1 || self.scope.graph.as_variable(node).is_none();
        if opener.is_some_and(|opener| opener.span.start == token.span.end)
            && could_be_call
            && self.scope.graph.as_constant(node).is_none()
            && takes_names()
        {
            return Err(Error::at(
                token.span.clone(),
                format!(
                    "{name}(…) looks like a call, but your own names take no arguments. Write {name} alone, or {name}*(…) for a product."
                ),
            ));
        }
        if let Some(index) = self.scope.graph.as_variable(node) {
            self.scope.variables[index].may_be_a_word &= self.stands_beside_term();
        }
        if let Some(index) = self
            .scope
            .graph
            .as_variable(node)
            .filter(|_| opener.is_some_and(|opener| opener.span.start == token.span.end))
        {
            let variable = &mut self.scope.variables[index];
            variable.called_at.get_or_insert(token.span.clone());
            variable.uses -= 1;
        }
        Ok(node)
    }

    /// Whether the name just read, alone or in brackets of its own, is parted from another term by a space only.
    fn stands_beside_term(&self) -> bool {
        let is_bracketed = self.next >= 2
            && matches!(self.tokens[self.next - 2].kind, Kind::Open(_))
            && self.peek().is_some_and(|next| matches!(next.kind, Kind::Close(_)));
        let first = self.next - 1 - usize::from(is_bracketed);
        let follows_term = first
            .checked_sub(1)
            .map(|before| &self.tokens[before])
            .is_some_and(|before| before.ends_term() && before.span.end < self.tokens[first].span.start);
        follows_term || self.peek().is_some_and(|next| next.name().is_some())
    }

    fn call(&mut self, name: &str, token: &Token, opener: &Token) -> Result<NodeId> {
        let first = self.next - 1;
        self.next += 1;
        let mut arguments = vec![self.inside_brackets()?];
        while self.eat(',') {
            arguments.push(self.inside_brackets()?);
        }
        self.close(opener)?;
        let graph = &mut self.scope.graph;
        let unary = FUNCTIONS.iter().find(|function| token.is_word(&[function.0]));
        let node = match (unary, &arguments[..]) {
            (Some(&(_, operation)), &[only]) => graph.unary(operation, only),
            (None, &[base, exponent]) if token.is_word(&["pow"]) => graph.binary(Binary::Power, base, exponent),
            (None, &[head, _, ..]) if !token.is_word(&["pow"]) => {
                let operation = if token.is_word(&["min"]) { Binary::Min } else { Binary::Max };
                arguments[1..].iter().fold(head, |chosen, &other| graph.binary(operation, chosen, other))
            }
            _ => {
                let needed = if unary.is_some() {
                    "one argument. The decimal mark is a point"
                } else {
                    "two arguments, with a comma between them"
                };
                return Err(Error::at(span_of(&self.tokens[first..self.next]), format!("{name} takes {needed}.")));
            }
        };
        self.checked(node, first)
    }

    /// The error for `token`, which has just been read and cannot follow a complete expression.
    fn unexpected(&self, token: &Token) -> Error {
        let is_before_number =
            self.peek().is_some_and(|next| matches!(next.kind, Kind::Number(_)) && next.span.start == token.span.end);
        let message = match token.kind {
            Kind::Close(_) => "This bracket closes nothing. Remove it, or add the one that opens it.",
            Kind::Number(_) => "An operator is missing before this number. Did you mean * or ^?",
            Kind::Symbol(',') if is_before_number => {
                "A comma cannot stand here. The decimal mark is a point, as in 0.5, and thousands are not marked."
            }
            Kind::Symbol(',') => "A comma cannot stand here. Give each row or constraint a line of its own.",
            Kind::Perp => "A line can have only one ⊥.",
            _ => "This cannot stand here. Is an operator missing?",
        };
        Error::at(token.span.clone(), message)
    }
}
