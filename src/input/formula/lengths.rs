//! Which unknown names are vectors, and where each takes its length from.
//!
//! A name is a vector if a matrix multiplies it, if the text treats it as a whole and states its
//! dimension or has x1, x2, … too, or if it stands beside data where one number would make no
//! sense. Where one number would, it stays one: the m of `sum(abs(a - m))` is a median.

use foldhash::HashMap;

use super::set::{Index, Set};
use super::shapes::{Evidence, Survey};
use super::uses::Uses;
use crate::syntax::{Clause, Expr, Form, Kind, Span, Statement, Symbol, Text};
use crate::vector::sorted_by;

/// One vector can give its length to another, which gives it to a third, and so on this far.
const ROUNDS: usize = 6;

#[derive(Clone, Debug)]
pub enum Axis<'t> {
    Counted(usize),
    /// The numbers of x1, x2, … Further entries are variables of their own.
    Numbered(Set),
    /// The n of `x ∈ Rⁿ`.
    Stated(&'t Expr),
    /// One of the axes of another array.
    Along {
        array: Symbol,
        place: usize,
    },
}

/// An entry such as `x[i]`, with the clauses around it.
pub struct Sample<'t> {
    pub indices: &'t [Expr],
    pub span: Span,
    pub clauses: Vec<&'t Clause>,
    is_declaration: bool,
}

#[derive(Default)]
pub struct Lengths<'t> {
    pub vectors: HashMap<Symbol, Axis<'t>>,
    pub samples: HashMap<Symbol, Sample<'t>>,
    /// Each array with the unknown that it multiplies, in the order of the text.
    pub factors: Vec<(Symbol, Symbol)>,
    /// Names that stay single numbers, although the text treats them like these vectors.
    pub doubtful: Vec<(Symbol, Axis<'t>)>,
    /// The n of each `x ∈ Rⁿ`.
    pub stated: HashMap<Symbol, &'t Expr>,
    /// For each stem: the numbers of its entries x1 or x[1], in order of first use.
    numbered: HashMap<Symbol, Vec<(i64, Span)>>,
}

impl<'t> Lengths<'t> {
    pub fn of(text: &'t Text, uses: &Uses) -> Self {
        let mut lengths = Self::default();
        lengths.note_numbered(text, uses);
        for statement in text.statements.iter().filter(|_| text.has_indices) {
            lengths.note_entries(statement);
        }
        for claim in text.statements.iter().flat_map(Statement::claims) {
            let is_known = |size: &&Expr| {
                !size.mentions(&|name| !uses[name].is_given)
                    && size.literal().is_none_or(|size| size.value > 1.0)
            };
            let subjects = claim
                .terms
                .iter()
                .flat_map(Expr::listed)
                .filter_map(Expr::name);
            for (name, size) in subjects
                .filter_map(|name| Some((name, claim.dimension.as_deref().filter(is_known)?)))
            {
                lengths.stated.insert(name, size);
            }
        }
        for _ in 0..ROUNDS {
            if !lengths.settle(Survey::of(text, uses, &lengths), uses) {
                break;
            }
        }
        lengths.spread_bounds(text, uses);
        lengths
    }

    /// Whether nothing says yet what `name` is.
    pub fn is_open(&self, name: Symbol, uses: &Uses) -> bool {
        !(uses[name].is_defined
            || self.samples.contains_key(&name)
            || self.vectors.contains_key(&name))
    }

    pub fn is_numbered(&self, stem: Symbol) -> bool {
        self.numbered.contains_key(&stem)
    }

    /// An entry such as x3 that a vector x over `set` does not have, unless a matrix gave x its length.
    pub fn entry_outside(&self, stem: Symbol, set: &Set) -> Option<(Index, Span)> {
        let numbers = self
            .numbered
            .get(&stem)
            .filter(|_| self.factors.iter().all(|factor| factor.1 != stem))?;
        let mut entries = numbers
            .iter()
            .map(|(number, span)| (Index::Whole(*number), span.clone()));
        entries.find(|entry| set.place_of(entry.0).is_none())
    }

    fn note_numbered(&mut self, text: &Text, uses: &Uses) {
        let mut add = |stem, number, span: &Span| {
            self.numbered
                .entry(stem)
                .or_default()
                .push((number, span.clone()))
        };
        for name in text.names.symbols() {
            // An x0 with a value is a start or a centre.
            let is_entry = |&(_, number): &(Symbol, i64)| number > 0 || !uses[name].is_defined;
            let place = uses[name]
                .places
                .first()
                .or(uses[name].is_defined.then_some(&(0..0)));
            if let (Some((stem, number)), Some(span)) =
                (text.names.numbered(name).filter(is_entry), place)
            {
                add(stem, number, span);
            }
        }
        for statement in &text.statements {
            for part in statement.parts().into_iter().filter(|_| text.has_indices) {
                part.walk(&mut |expr| {
                    if let Form::Entry(stem, indices) = &expr.form
                        && let [index] = &indices[..]
                        && let Some(number) = whole(index)
                    {
                        add(*stem, number, &expr.span);
                    }
                });
            }
        }
    }

    fn note_entries(&mut self, statement: &'t Statement) {
        let mut clauses = Vec::from_iter(statement.clause.as_deref());
        let declared = match &statement.kind {
            Kind::Pair { sides, .. } => sides[0].terms.len(),
            _ => 0,
        };
        let target = match &statement.kind {
            Kind::Definition(definition) => Some(&definition.target),
            _ => None,
        };
        for (place, part) in target.into_iter().chain(statement.parts()).enumerate() {
            self.note_samples(part, &mut clauses, place < declared);
        }
    }

    fn note_samples(
        &mut self,
        expr: &'t Expr,
        clauses: &mut Vec<&'t Clause>,
        is_declaration: bool,
    ) {
        let depth = clauses.len();
        let is_plain =
            |indices: &[Expr]| depth > 0 && indices.iter().all(|index| index.name().is_some());
        let is_better = |known: &Sample| is_declaration && !known.is_declaration;
        match &expr.form {
            Form::Entry(stem, indices)
                if is_plain(indices) && self.samples.get(stem).is_none_or(is_better) =>
            {
                let (span, clauses) = (expr.span.clone(), clauses.clone());
                self.samples.insert(
                    *stem,
                    Sample {
                        indices,
                        span,
                        clauses,
                        is_declaration,
                    },
                );
            }
            Form::Series { clause, .. } => clauses.push(clause),
            _ => {}
        }
        let is_declaration = is_declaration && clauses.len() == depth && expr.stem().is_none();
        expr.each_part(&mut |part| self.note_samples(part, clauses, is_declaration));
        clauses.truncate(depth);
    }

    /// Says whether a name has become a vector.
    fn settle(&mut self, survey: Vec<(Symbol, Evidence<'t>)>, uses: &Uses) -> bool {
        let known = self.vectors.len();
        self.doubtful.clear();
        let has_factors = survey.iter().any(|(_, evidence)| evidence.factor.is_some());
        for (name, evidence) in survey {
            let is_treated = evidence.is_demanded || evidence.is_treated;
            let axis = match (evidence.factor, evidence.beside) {
                (Some((array, place)), _) => {
                    self.factors.push((array, name));
                    Axis::Along { array, place }
                }
                // What those vectors make of the rest shows in the next round.
                _ if has_factors || !self.is_open(name, uses) => continue,
                (_, None) if self.stated.contains_key(&name) => Axis::Stated(self.stated[&name]),
                (_, Some(axis))
                    if self.stated.contains_key(&name)
                        || evidence.is_demanded
                        || self.is_numbered(name) =>
                {
                    axis
                }
                (_, Some(axis)) => {
                    self.doubtful.extend(is_treated.then_some((name, axis)));
                    continue;
                }
                (_, None) => match self.numbered.get(&name).filter(|_| is_treated) {
                    Some(numbers) => {
                        let numbers = || numbers.iter().map(|entry| entry.0);
                        Axis::Numbered(Set::Range(
                            numbers().fold(1, i64::min),
                            numbers().fold(1, i64::max),
                        ))
                    }
                    None => continue,
                },
            };
            self.vectors.insert(name, axis);
        }
        self.vectors.len() > known
    }

    /// `x >= 0` or `x_i >= 0` beside x1, x2, … is about each of them, unless x is used otherwise too.
    fn spread_bounds(&mut self, text: &Text, uses: &Uses) {
        let is_only_limited =
            |name: Symbol| uses[name].places.len() == uses[name].bounded + uses[name].started;
        for name in text
            .names
            .symbols()
            .filter(|&name| !uses[name].places.is_empty() && is_only_limited(name))
        {
            let stem = text.names.every_entry_of(name).unwrap_or(name);
            let is_free =
                self.is_open(stem, uses) && is_only_limited(stem) && !uses[name].is_defined;
            if let Some(numbers) = self.numbered.get(&stem).filter(|_| is_free) {
                let mut seen = foldhash::HashSet::default();
                let members = numbers.iter().filter(|entry| seen.insert(entry.0));
                let mut members: Vec<i64> = members.map(|entry| entry.0).collect();
                if uses[name].started > 0 {
                    members = sorted_by(&members, |&member| member as f64);
                }
                let set = Set::Listed(members.into_iter().map(Index::Whole).collect());
                self.vectors.insert(stem, Axis::Numbered(set));
                self.numbered.remove(&stem);
            }
        }
    }
}

fn whole(index: &Expr) -> Option<i64> {
    let (number, 1) = index.literal()?.as_fraction()? else {
        return None;
    };
    Some(number)
}
