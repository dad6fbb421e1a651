//! Vectors and matrices as values: `M*x + q`.

use std::collections::HashMap;
use std::rc::Rc;

use super::clause::Clause;
use super::forms::Form;
use super::indices::{self, Index, Set, entry_name};
use super::lexer::{Kind, Span, Token};
use super::scope::Scope;
use crate::error::{Error, Result};
use crate::problem::expression::{Binary, Graph, NodeId};

#[derive(Clone, Debug)]
pub enum Value {
    Scalar(NodeId),
    Array(Rc<Array>),
}

/// A vector has one axis, and is neither a row nor a column.
#[derive(Debug)]
pub struct Array {
    pub axes: Vec<Set>,
    /// The last index runs fastest.
    pub nodes: Vec<NodeId>,
}

impl Array {
    pub fn shape(&self) -> Vec<usize> {
        self.axes.iter().map(Set::count).collect()
    }

    /// The indices of the entry at `place`.
    pub fn indices(&self, mut place: usize) -> Vec<Index> {
        let mut indices: Vec<Index> = Vec::new();
        for axis in self.axes.iter().rev() {
            indices.insert(0, axis.get(place % axis.count()));
            place /= axis.count();
        }
        indices
    }
}

/// "3 entries", "2 × 3 entries"
pub fn size_in_words(shape: &[usize]) -> String {
    let counts: Vec<String> = shape.iter().map(usize::to_string).collect();
    if counts.is_empty() || shape == [1] {
        "1 entry".into()
    } else {
        format!("{} entries", counts.join(" × "))
    }
}

impl Value {
    pub fn array(axes: Vec<Set>, nodes: Vec<NodeId>) -> Self {
        Self::Array(Rc::new(Array { axes, nodes }))
    }

    pub fn nodes(&self) -> &[NodeId] {
        match self {
            Self::Scalar(node) => std::slice::from_ref(node),
            Self::Array(array) => &array.nodes,
        }
    }

    pub fn shape(&self) -> Vec<usize> {
        if let Self::Array(array) = self {
            array.shape()
        } else {
            Vec::new()
        }
    }

    /// A single number stands for every entry.
    pub fn get(&self, place: usize) -> NodeId {
        match self {
            Self::Scalar(node) => *node,
            Self::Array(array) => array.nodes[place],
        }
    }

    pub fn scalar(&self, span: Span) -> Result<NodeId> {
        let Self::Scalar(node) = self else {
            let size = size_in_words(&self.shape());
            let advice = "Pick one, as in x[1], or add them up with sum(…) or c'*x.";
            return Err(Error::at(
                span,
                format!("One value belongs here, but this has {size}. {advice}"),
            ));
        };
        Ok(*node)
    }

    pub fn transposed(&self) -> Self {
        let (Self::Array(array), &[rows, columns]) = (self, &self.shape()[..]) else {
            return self.clone();
        };
        let nodes = (0..rows * columns)
            .map(|place| array.nodes[place % rows * columns + place / rows])
            .collect();
        Self::array(array.axes.iter().rev().cloned().collect(), nodes)
    }
}

/// The array among `values` whose shape they all have, or `None` if all are single numbers.
pub fn common(values: &[Value], span: impl Fn() -> Span) -> Result<Option<&Rc<Array>>> {
    let mut arrays = values.iter().filter_map(|value| {
        if let Value::Array(array) = value {
            Some(array)
        } else {
            None
        }
    });
    let first = arrays.next();
    match first
        .and_then(|first| Some((first, arrays.find(|other| other.shape() != first.shape())?)))
    {
        Some((first, other)) => {
            let [first, other] = [first, other].map(|array| size_in_words(&array.shape()));
            Err(Error::at(
                span(),
                format!("The sizes do not match: one part has {first}, and another {other}."),
            ))
        }
        None => Ok(first),
    }
}

/// A matrix product. Two vectors give their inner product.
pub fn product(scope: &mut Scope, left: &Array, right: &Array, span: Span) -> Result<Value> {
    let inner = right.axes[0].count();
    if left.axes.len() > 2
        || right.axes.len() > 2
        || left.axes[left.axes.len() - 1].count() != inner
        || inner == 0
    {
        let [left, right] = [left, right].map(|array| size_in_words(&array.shape()));
        return Err(Error::at(
            span,
            format!("The sizes do not fit a product: {left} times {right}."),
        ));
    }
    let (rows, columns) = (left.nodes.len() / inner, right.nodes.len() / inner);
    scope.spend(rows.saturating_mul(columns).saturating_mul(inner), &span)?;
    let mut nodes = Vec::new();
    for place in 0..rows * columns {
        let factors = |k: usize| {
            [
                left.nodes[place / columns * inner + k],
                right.nodes[k * columns + place % columns],
            ]
        };
        nodes.push(inner_product(&mut scope.graph, (0..inner).map(factors)));
        scope.spend(0, &span)?;
    }
    let axes = [&left.axes[..left.axes.len() - 1], &right.axes[1..]].concat();
    Ok(if axes.is_empty() {
        Value::Scalar(nodes[0])
    } else {
        Value::array(axes, nodes)
    })
}

/// The zeros of a matrix leave no terms, so a sparse one stays sparse.
fn inner_product(graph: &mut Graph, terms: impl Iterator<Item = [NodeId; 2]>) -> NodeId {
    let zero = graph.constant(0.0);
    terms
        .filter(|factors| !factors.contains(&zero))
        .fold(zero, |sum, [a, b]| {
            let term = graph.binary(Binary::Multiply, a, b);
            graph.binary(Binary::Add, sum, term)
        })
}

/// How a text uses its names, as far as that tells which of them are vectors.
#[derive(Default)]
pub struct Usage {
    /// For each stem: an entry of it, with the clauses around that.
    samples: HashMap<String, Sample>,
    /// For each name: those that it is multiplied with.
    factors: HashMap<String, Vec<Factor>>,
}

#[derive(Clone)]
struct Sample {
    entry: Token,
    clauses: Vec<Clause>,
    is_declaration: bool,
}

struct Factor {
    name: Token,
    /// Whether it meets the other's first axis, and not its last.
    meets_rows: bool,
    has_prime: bool,
}

impl Usage {
    pub fn note(&mut self, tokens: &[Token], clauses: &mut Vec<Clause>, is_statement: bool) {
        let perp = tokens
            .iter()
            .position(|token| token.kind == Kind::Perp)
            .filter(|_| is_statement);
        for (at, token) in tokens.iter().enumerate() {
            self.note_product(&tokens[at..]);
            let Kind::Form(form) = &token.kind else {
                continue;
            };
            if let Some((stem, indices)) = token.entry() {
                let is_plain = !clauses.is_empty()
                    && indices
                        .iter()
                        .all(|index| index.len() == 1 && index[0].name().is_some());
                let is_declaration = perp.is_some_and(|perp| at < perp);
                if is_plain
                    && self
                        .samples
                        .get(stem)
                        .is_none_or(|known| is_declaration && !known.is_declaration)
                {
                    self.samples.insert(
                        stem.into(),
                        Sample {
                            entry: token.clone(),
                            clauses: clauses.clone(),
                            is_declaration,
                        },
                    );
                }
            }
            let depth = clauses.len();
            if let Form::Series { clause, .. } = &**form {
                clauses.push(clause.clone());
            }
            form.parts()
                .into_iter()
                .for_each(|part| self.note(part, clauses, false));
            clauses.truncate(depth);
        }
    }

    /// `A*x`, `A'x`, `x'*A` and `A^T x`.
    fn note_product(&mut self, tokens: &[Token]) {
        let (Some(first), mut rest) = (tokens[0].name(), &tokens[1..]) else {
            return;
        };
        let marks = match rest {
            [prime, ..] if prime.is('\'') => 1,
            [power, letter, ..] if power.is('^') && letter.name() == Some("T") => 2,
            _ => 0,
        };
        rest = &rest[marks..];
        rest = &rest[usize::from(rest.first().is_some_and(|sign| sign.is('*')))..];
        let Some(second) = rest.first().and_then(Token::name) else {
            return;
        };
        let has_prime = marks > 0;
        self.factors.entry(first.into()).or_default().push(Factor {
            name: rest[0].clone(),
            meets_rows: has_prime,
            has_prime,
        });
        if has_prime {
            self.factors.entry(second.into()).or_default().push(Factor {
                name: tokens[0].clone(),
                meets_rows: true,
                has_prime,
            });
        }
    }

    pub fn has_entries(&self, stem: &str) -> bool {
        self.samples.contains_key(stem)
    }
}

/// Makes vectors of the unknown names that the array `name` is multiplied with.
pub fn declare_factors(scope: &mut Scope, name: &str, array: &Array) {
    for Factor {
        name,
        meets_rows,
        has_prime,
    } in scope.usage.factors.remove(name).unwrap_or_default()
    {
        let stem = name.name().unwrap_or_default();
        // Without a prime, c*t may be a vector times a number.
        let is_telling = array.axes.len() == 2 || has_prime;
        if is_telling
            && scope.is_new(stem)
            && !super::parser::is_function(&name)
            && !scope.is_keyword(stem)
        {
            let axis = array.axes[if meets_rows { 0 } else { array.axes.len() - 1 }].clone();
            let declare = |place| {
                scope.entry_variable(&entry_name(stem, &[axis.get(place)]), name.span.clone())
            };
            let nodes = (0..axis.count()).map(declare).collect();
            scope.arrays.insert(
                stem.into(),
                Rc::new(Array {
                    axes: vec![axis],
                    nodes,
                }),
            );
        }
    }
}

/// The line that would make an LCP of a square matrix and a vector that have been defined.
pub fn lcp_line(scope: &Scope) -> Option<String> {
    let with_shape = |fits: &dyn Fn(&[usize]) -> bool| {
        scope
            .arrays
            .iter()
            .filter(|entry| fits(&entry.1.shape()))
            .min_by_key(|entry| entry.0)
    };
    let (matrix, entries) =
        with_shape(&|shape| matches!(shape, [rows, columns] if rows == columns))?;
    let (vector, _) = with_shape(&|shape| shape == &entries.shape()[..1])?;
    let x = ["x", "z", "u"]
        .into_iter()
        .find(|name| scope.is_new(name))?;
    Some(format!("{x} >= 0 perp {matrix}*{x} + {vector}"))
}

/// All the entries of `stem`, where the text runs through them with an index.
pub fn family(scope: &mut Scope, stem: &str) -> Result<Option<Rc<Array>>> {
    let Some(Sample { entry, clauses, .. }) = scope.usage.samples.remove(stem) else {
        return Ok(None);
    };
    let (mut nodes, mut seen) = (Vec::new(), std::collections::HashSet::new());
    let outer = (
        std::mem::take(&mut scope.bindings),
        std::mem::take(&mut scope.frame),
        std::mem::replace(&mut scope.repeats, 1.0),
    );
    let outcome = within_all(scope, &clauses, &mut |scope| {
        let node = super::parser::expression(scope, std::slice::from_ref(&entry), &entry.span)?;
        nodes.extend(
            seen.insert(super::parser::name_of(scope, &entry)?)
                .then_some(node),
        );
        Ok(())
    });
    (scope.bindings, scope.frame, scope.repeats) = outer;
    outcome?;
    let array = Rc::new(Array {
        axes: vec![Set::first(nodes.len())],
        nodes,
    });
    scope.families.insert(stem.into(), Rc::clone(&array));
    Ok(Some(array))
}

fn within_all(scope: &mut Scope, clauses: &[Clause], body: indices::Body) -> Result<()> {
    let Some((first, rest)) = clauses.split_first() else {
        return body(scope);
    };
    indices::each(scope, Some(first), &[], &mut |scope| {
        within_all(scope, rest, body)
    })
}
