//! Writes a formula for reading: like terms collected, the constant last.

use super::{Binary, FUNCTIONS, Node, NodeId, Tape, Unary};
use crate::vector::sorted_by;
use crate::words::signed_sum;

/// Stands for a formula that is too long or too deep to be worth reading.
pub const TOO_LONG: &str = "(too long to show)";
const MOST_VISITS: usize = 600;
const DEEPEST: usize = 40;

/// How tightly a printed piece holds together.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Sum,
    Product,
    Power,
    Atom,
}

type Piece = (String, Binding);

/// One row of `tape`, with variable `j` called `label(j)`.
pub fn formula(tape: &Tape, row: usize, label: &dyn Fn(usize) -> String) -> String {
    let mut printer = Printer {
        nodes: &tape.nodes,
        label,
        visits: 0,
    };
    printer
        .sum(tape.rows[row], 0)
        .map_or_else(|| TOO_LONG.into(), |piece| piece.0)
}

struct Printer<'a> {
    nodes: &'a [Node],
    label: &'a dyn Fn(usize) -> String,
    visits: usize,
}

impl Printer<'_> {
    fn visit(&mut self, id: NodeId) -> Option<Node> {
        self.visits += 1;
        (self.visits <= MOST_VISITS).then(|| self.nodes[id])
    }

    /// Splits a product into its constant and its other factors, from left to right.
    fn factors(&mut self, root: NodeId) -> Option<(f64, Vec<NodeId>)> {
        let (mut coefficient, mut factors, mut pending) = (1.0, Vec::new(), vec![root]);
        while let Some(id) = pending.pop() {
            match self.visit(id)? {
                Node::Constant(numeral) => coefficient *= numeral.value,
                Node::Unary(Unary::Negate, a) => {
                    coefficient = -coefficient;
                    pending.push(a);
                }
                Node::Binary(Binary::Multiply | Binary::Gate, a, b) => pending.extend([b, a]),
                _ => factors.push(id),
            }
        }
        Some((coefficient, factors))
    }

    fn terms(&mut self, root: NodeId) -> Option<Vec<(f64, Vec<NodeId>)>> {
        let mut terms: Vec<(f64, Vec<NodeId>)> = Vec::new();
        let mut pending = vec![(1.0, root)];
        while let Some((outer, id)) = pending.pop() {
            let (inner, factors) = self.factors(id)?;
            let weight = outer * inner;
            match (factors.len(), factors.first().map(|&only| self.nodes[only])) {
                (1, Some(Node::Binary(Binary::Add, a, b))) => {
                    pending.extend([(weight, b), (weight, a)])
                }
                (1, Some(Node::Binary(Binary::Subtract, a, b))) => {
                    pending.extend([(-weight, b), (weight, a)])
                }
                _ => match terms.iter_mut().find(|term| term.1 == factors) {
                    Some(like) => like.0 += weight,
                    None => terms.push((weight, factors)),
                },
            }
        }
        terms.retain(|term| term.0 != 0.0);
        terms = sorted_by(&terms, |(_, factors)| match factors[..] {
            [] => f64::INFINITY,
            [only] => self.nodes[only]
                .as_variable()
                .map_or(-1.0, |variable| variable as f64),
            _ => -1.0,
        });
        // "3 − x" reads better than "−x + 3".
        if terms.first().is_some_and(|first| first.0 < 0.0)
            && terms
                .last()
                .is_some_and(|last| last.1.is_empty() && last.0 > 0.0)
        {
            terms.rotate_right(1);
        }
        Some(terms)
    }

    fn sum(&mut self, root: NodeId, depth: usize) -> Option<Piece> {
        if depth > DEEPEST {
            return None;
        }
        let terms = self.terms(root)?;
        let binding = match &terms[..] {
            [(1.0, factors)] if factors.len() == 1 => return self.factor(factors[0], depth),
            [(coefficient, factors)] if *coefficient > 0.0 && factors.is_empty() => Binding::Atom,
            [(coefficient, _)] if *coefficient > 0.0 => Binding::Product,
            _ => Binding::Sum,
        };
        let mut printed = Vec::new();
        for (coefficient, factors) in terms {
            let pieces = factors
                .iter()
                .map(|&factor| self.operand(factor, Binding::Product, depth));
            printed.push((
                coefficient,
                pieces
                    .collect::<Option<Vec<_>>>()?
                    .join("·")
                    .replace("·1/", "/"),
            ));
        }
        Some((signed_sum(printed), binding))
    }

    fn operand(&mut self, id: NodeId, needed: Binding, depth: usize) -> Option<String> {
        let (text, binding) = self.sum(id, depth + 1)?;
        Some(if binding < needed {
            format!("({text})")
        } else {
            text
        })
    }

    /// A node that is neither a sum nor a product.
    fn factor(&mut self, id: NodeId, depth: usize) -> Option<Piece> {
        let node = self.nodes[id];
        if let Node::Variable(variable) = node {
            return Some(((self.label)(variable), Binding::Atom));
        }
        let mut operand = |id, needed| self.operand(id, needed, depth);
        Some(match node {
            Node::Unary(Unary::Square, a) => (operand(a, Binding::Atom)? + "²", Binding::Power),
            Node::Unary(Unary::LnSlope, a) => (
                format!("1/{}", operand(a, Binding::Power)?),
                Binding::Product,
            ),
            Node::Unary(operation, a) => {
                let name = FUNCTIONS.iter().find(|function| function.1 == operation)?.0;
                (
                    format!("{name}({})", operand(a, Binding::Sum)?),
                    Binding::Atom,
                )
            }
            Node::Binary(Binary::Divide, a, b) => (
                format!(
                    "{}/{}",
                    operand(a, Binding::Product)?,
                    operand(b, Binding::Power)?
                ),
                Binding::Product,
            ),
            Node::Binary(Binary::Power, a, b) => {
                let (base, exponent) = (operand(a, Binding::Atom)?, operand(b, Binding::Atom)?);
                (
                    if exponent == "3" {
                        base + "³"
                    } else {
                        format!("{base}^{exponent}")
                    },
                    Binding::Power,
                )
            }
            Node::Binary(operation, a, b) => {
                let name = if operation == Binary::Min {
                    "min"
                } else {
                    "max"
                };
                (
                    format!(
                        "{name}({}, {})",
                        operand(a, Binding::Sum)?,
                        operand(b, Binding::Sum)?
                    ),
                    Binding::Atom,
                )
            }
            Node::Constant(_) | Node::Variable(_) => return None,
        })
    }
}
