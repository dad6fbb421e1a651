//! What a text says, without any of its values.

use std::ops::Range;
use std::sync::Arc;

use super::names::{Names, Symbol};
use crate::interval::Numeral;
use crate::vector::sorted_by;

/// Bytes of the text as it was typed.
pub type Span = Range<usize>;

/// A text that has been parsed.
pub struct Text {
    pub source: String,
    pub names: Names,
    pub statements: Vec<Statement>,
    /// Spellings that have a second meaning.
    pub questions: Vec<Question>,
    /// Whether it has a range, a set or a table.
    pub has_indices: bool,
}

/// A choice in reading a text, and the edits that say the other thing.
#[derive(Clone, Debug, PartialEq)]
pub struct Question {
    /// What was assumed, in a sentence.
    pub note: String,
    /// The other reading in a few words. Questions with one label are answered together.
    pub label: String,
    pub edits: Vec<(Span, String)>,
}

impl Question {
    /// Adds itself to `questions`.
    pub fn join(self, questions: &mut Vec<Self>) {
        match questions.iter_mut().find(|other| other.label == self.label) {
            // A line with a clause asks for each of its indices.
            Some(other) if other.edits.ends_with(&self.edits) => {}
            Some(other) => other.edits.extend(self.edits),
            None => questions.push(self),
        }
    }

    /// `source`, saying the other thing.
    pub fn applied(&self, source: &str) -> String {
        let edits = sorted_by(&Vec::from_iter(&self.edits), |edit| edit.0.start as f64);
        let (mut edited, mut done) = (String::new(), 0);
        for (span, replacement) in edits {
            edited += &source[done.min(span.start)..span.start];
            edited += replacement;
            done = done.max(span.end);
        }
        edited + &source[done..]
    }
}

#[derive(Clone, Debug)]
pub struct Expr {
    pub form: Form,
    /// With any brackets around it.
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum Form {
    Number(Numeral),
    Name(Symbol),
    /// `x[i, j + 1]`
    Entry(Symbol, Vec<Expr>),
    /// In a method: `x[i]` or `F(x)[i]`.
    Indexed(Box<Expr>, Vec<Expr>),
    /// Each term, and whether it is subtracted. The first never is.
    Sum(Vec<(bool, Expr)>),
    /// Each factor, and how it is joined to those before it.
    Product(Vec<(Joint, Expr)>),
    Negated(Box<Expr>),
    Power {
        parts: Box<[Expr; 2]>,
        is_by_entry: bool,
    },
    Transposed(Box<Expr>),
    /// `|x|`
    Bars(Box<Expr>),
    Call(Callee, Vec<Expr>),
    /// `sum(… for …)` or `prod(… for …)`
    Series {
        is_product: bool,
        clause: Box<Clause>,
        body: Box<Expr>,
    },
    /// `if(condition, then, otherwise)`
    Cases(Box<[Expr; 3]>),
    /// `[2 1; 1 2]`, by rows.
    Table(Vec<Vec<Expr>>),
    /// The `x, y` of `x, y >= 0`.
    List(Vec<Expr>),
    /// `1..n`, or with a second member `1, 2, …, n`.
    Range(Vec<Expr>),
    /// `{a, b}`
    Members(Vec<Expr>),
    /// A condition such as `1 < i <= n`.
    Comparison(Vec<Expr>, Vec<Comparator>),
    /// `i in I`
    Membership(Box<[Expr; 2]>),
    Not(Box<Expr>),
    All(Vec<Expr>),
    Any(Vec<Expr>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Joint {
    Times,
    /// `.*`
    ByEntry,
    Over,
    /// In a method: `./`, and the `\` of a linear system.
    OverByEntry,
    Under,
    /// No sign and no space, as in `2x`.
    Touching,
    /// A space alone, as in `x y`.
    Spaced,
    /// A bracket right after a name, as in `p(1 - p)`.
    Bracket,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Callee {
    /// In lower case.
    Builtin(&'static str),
    Own {
        name: Symbol,
        primes: usize,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    AtMost,
    AtLeast,
    Equal,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comparator {
    Weak(Relation),
    Below,
    Above,
    Unequal,
}

/// `for i in 1..n, j in markets if j != i`
#[derive(Clone, Debug)]
pub struct Clause {
    /// Each index with its set, the outermost first.
    pub loops: Vec<(Symbol, Expr)>,
    pub condition: Option<Expr>,
    pub span: Span,
}

/// Terms joined by relations, of which there is one fewer. `x in [0, 4]` is `0 <= x <= 4`.
#[derive(Clone, Debug)]
pub struct Claim {
    pub terms: Vec<Expr>,
    pub relations: Vec<Relation>,
    /// Whether its one term is declared to have any sign.
    pub is_free: bool,
    /// The n of `x ∈ Rⁿ`.
    pub dimension: Option<Box<Expr>>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Statement {
    pub kind: Kind,
    /// The statements of a line share its clause.
    pub clause: Option<Arc<Clause>>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum Kind {
    /// `a = 2`, `let s = x + y`, `param a = 2 in [0, 5]`
    Definition(Definition),
    /// `set I = {a, b}`, `I = 1..n`
    Set {
        name: Symbol,
        members: Expr,
    },
    Function(Function),
    /// `F1 = …`, `G[i] = …`
    Row {
        is_g: bool,
        /// Absent from a lone `F`, which may be a whole vector.
        index: Option<Expr>,
        value: Expr,
        name: Span,
    },
    Pair {
        sides: Box<[Claim; 2]>,
        perp: Span,
    },
    Objective(Objective),
    Constraint {
        label: Option<Expr>,
        claim: Claim,
        /// Whether it stands under `subject to all`.
        is_shared: bool,
    },
    Bound(Claim),
    /// `start x = 1, y = 2`
    Start(Vec<[Expr; 2]>),
    /// `start 1, 2`, with where the numbers are. They may have decimal commas.
    StartList(Span),
}

#[derive(Clone, Debug)]
pub struct Definition {
    /// A name or an entry.
    pub target: Expr,
    pub value: Expr,
    pub range: Option<Box<[Expr; 2]>>,
    pub is_parameter: bool,
}

/// `P(t) = …`
#[derive(Clone, Debug)]
pub struct Function {
    pub name: Symbol,
    pub parameters: Vec<Symbol>,
    pub body: Expr,
}

#[derive(Clone, Debug)]
pub struct Objective {
    pub maximize: bool,
    pub name: Option<Symbol>,
    pub value: Expr,
    /// The variables after `over`, or below `min`.
    pub over: Vec<Expr>,
    /// Whether they stand after `over`.
    pub is_player: bool,
    pub keyword: Span,
}

impl Expr {
    pub fn name(&self) -> Option<Symbol> {
        match self.form {
            Form::Name(name) => Some(name),
            _ => None,
        }
    }

    /// A name, or the stem of an entry.
    pub fn stem(&self) -> Option<Symbol> {
        match self.form {
            Form::Name(stem) | Form::Entry(stem, _) => Some(stem),
            _ => None,
        }
    }

    /// A number as it is written, with any sign.
    pub fn literal(&self) -> Option<Numeral> {
        match &self.form {
            Form::Number(number) => Some(*number),
            Form::Negated(operand) => match operand.form {
                Form::Number(number) => Some(-number),
                _ => None,
            },
            _ => None,
        }
    }

    /// The members of a list, or else itself.
    pub fn listed(&self) -> &[Self] {
        match &self.form {
            Form::List(members) => members,
            _ => std::slice::from_ref(self),
        }
    }

    /// Calls `visit` for the expressions right inside it, as they are written from left to right.
    pub fn each_part<'a>(&'a self, visit: &mut dyn FnMut(&'a Self)) {
        match &self.form {
            Form::Number(_) | Form::Name(_) => {}
            Form::Entry(_, parts)
            | Form::Call(_, parts)
            | Form::List(parts)
            | Form::Range(parts)
            | Form::Members(parts)
            | Form::Comparison(parts, _)
            | Form::All(parts)
            | Form::Any(parts) => parts.iter().for_each(visit),
            Form::Indexed(array, indices) => {
                visit(array);
                indices.iter().for_each(visit);
            }
            Form::Sum(terms) => terms.iter().for_each(|term| visit(&term.1)),
            Form::Product(factors) => factors.iter().for_each(|factor| visit(&factor.1)),
            Form::Negated(part) | Form::Transposed(part) | Form::Bars(part) | Form::Not(part) => {
                visit(part)
            }
            Form::Power { parts, .. } | Form::Membership(parts) => parts.iter().for_each(visit),
            Form::Cases(parts) => parts.iter().for_each(visit),
            Form::Table(rows) => rows.iter().flatten().for_each(visit),
            Form::Series { clause, body, .. } => {
                visit(body);
                clause.parts().for_each(visit);
            }
        }
    }

    /// Calls `visit` for itself and for everything inside it.
    pub fn walk<'a>(&'a self, visit: &mut dyn FnMut(&'a Self)) {
        visit(self);
        self.each_part(&mut |part| part.walk(visit));
    }

    /// Whether `is_wanted` holds for one of its names and stems.
    pub fn mentions(&self, is_wanted: &dyn Fn(Symbol) -> bool) -> bool {
        let mut is_found = false;
        self.walk(&mut |part| is_found |= part.stem().is_some_and(is_wanted));
        is_found
    }
}

impl Clause {
    pub fn parts(&self) -> impl Iterator<Item = &Expr> {
        let sets = self.loops.iter().map(|each| &each.1);
        sets.chain(&self.condition)
    }

    pub fn binds(&self, name: Symbol) -> bool {
        self.loops.iter().any(|each| each.0 == name)
    }
}

impl Statement {
    /// Its expressions, apart from its clause and from what it defines or labels.
    pub fn parts(&self) -> Vec<&Expr> {
        match &self.kind {
            Kind::Definition(definition) => {
                let indices = match &definition.target.form {
                    Form::Entry(_, indices) => &indices[..],
                    _ => &[],
                };
                let range = definition.range.iter().flat_map(|range| range.iter());
                let parts = indices.iter().chain([&definition.value]);
                parts.chain(range).collect()
            }
            Kind::Set { members: only, .. } | Kind::Function(Function { body: only, .. }) => {
                vec![only]
            }
            Kind::Row { index, value, .. } => index.iter().chain([value]).collect(),
            Kind::Pair { sides, .. } => sides.iter().flat_map(|side| &side.terms).collect(),
            Kind::Objective(objective) => vec![&objective.value],
            Kind::Constraint { claim, .. } | Kind::Bound(claim) => claim.terms.iter().collect(),
            Kind::Start(settings) => settings.iter().flatten().collect(),
            Kind::StartList(_) => Vec::new(),
        }
    }

    pub fn claims(&self) -> &[Claim] {
        match &self.kind {
            Kind::Pair { sides, .. } => &sides[..],
            Kind::Constraint { claim, .. } | Kind::Bound(claim) => std::slice::from_ref(claim),
            _ => &[],
        }
    }
}
