//! How a text uses each of its names, as far as that shows without any value.

use super::scope::constant;
use crate::syntax::{
    Claim, Clause, Expr, Form, Joint, Kind, Relation, Span, Statement, Symbol, Text,
};

#[derive(Clone, Default)]
pub struct Use {
    /// Where it stands as a name, with no index.
    pub places: Vec<Span>,
    /// Whether it stands with an index or as a call.
    pub is_stem: bool,
    /// The statements that have it, each once.
    pub statements: Vec<usize>,
    /// Those of them that are constraints.
    pub constraints: Vec<usize>,
    /// Whether a clause binds it.
    pub is_index: bool,
    /// How often a bracket follows it as if it were a function.
    pub calls: usize,
    /// How often it is all that a bound, or a constraint with given limits, has for an unknown.
    pub bounded: usize,
    /// How often it is a whole side of a bound.
    pub declared: usize,
    /// How often it is given a start.
    pub started: usize,
    /// Where it stands like a unit or a remark, which could be struck out.
    pub as_word: Vec<Span>,
    /// How often only a space parts it from another factor.
    pub spaced: usize,
    /// How often it has an exponent.
    pub raised: usize,
    pub is_in_objective: bool,
    pub is_defined: bool,
    /// Whether it is defined in numbers, and in names that are.
    pub is_given: bool,
    pub is_set: bool,
}

impl Use {
    /// The edits that put `name` in each of its places.
    pub fn renamed(&self, name: &str) -> Vec<(Span, String)> {
        self.places
            .iter()
            .map(|place| (place.clone(), name.into()))
            .collect()
    }
}

pub struct Uses(Vec<Use>);

impl std::ops::Index<Symbol> for Uses {
    type Output = Use;

    fn index(&self, name: Symbol) -> &Use {
        &self.0[name.place()]
    }
}

impl Uses {
    pub fn of(text: &Text) -> Self {
        let mut uses = Self(vec![Use::default(); text.names.count()]);
        for statement in &text.statements {
            uses.note_definition(statement, text);
        }
        for (number, statement) in text.statements.iter().enumerate() {
            let clause = statement.clause.iter().flat_map(|clause| clause.parts());
            statement
                .clause
                .iter()
                .for_each(|clause| uses.note_indices(clause));
            let own: &[Symbol] = match &statement.kind {
                Kind::Function(function) => &function.parameters,
                _ => &[],
            };
            for part in statement.parts().into_iter().chain(clause) {
                part.walk(&mut |expr| uses.note(expr, number, &statement.kind, own, &text.source));
            }
            match &statement.kind {
                Kind::Bound(claim) | Kind::Constraint { claim, .. } => {
                    uses.note_limits(claim, statement, text)
                }
                Kind::Start(settings) => {
                    let targets = settings.iter().filter_map(|setting| setting[0].name());
                    targets.for_each(|name| uses.of_mut(name).started += 1);
                }
                _ => {}
            }
        }
        uses
    }

    fn of_mut(&mut self, name: Symbol) -> &mut Use {
        &mut self.0[name.place()]
    }

    /// Whether `name` could be a variable or a vector of them.
    pub fn is_unknown(&self, name: Symbol, statement: &Statement, text: &Text) -> bool {
        let is_index = statement
            .clause
            .as_ref()
            .is_some_and(|clause| clause.binds(name));
        let is_given_entry = text
            .names
            .numbered(name)
            .is_some_and(|(stem, _)| self[stem].is_given);
        !(self[name].is_given
            || is_given_entry
            || is_index
            || constant(text.names.spelling(name)).is_some())
    }

    fn note_definition(&mut self, statement: &Statement, text: &Text) {
        let (name, is_given) = match &statement.kind {
            Kind::Definition(definition) => {
                let is_whole = definition.target.name().is_some()
                    || matches!(definition.value.form, Form::Table(_));
                let is_varying = definition
                    .value
                    .mentions(&|name| self.is_unknown(name, statement, text));
                (definition.target.stem().filter(|_| is_whole), !is_varying)
            }
            Kind::Set { name, .. } => {
                self.of_mut(*name).is_set = true;
                (Some(*name), true)
            }
            Kind::Function(function) => (Some(function.name), false),
            _ => return,
        };
        if let Some(name) = name {
            (self.of_mut(name).is_defined, self.of_mut(name).is_given) = (true, is_given);
        }
    }

    /// `own` are the arguments of the function that it is in.
    fn note(&mut self, expr: &Expr, statement: usize, kind: &Kind, own: &[Symbol], source: &str) {
        match &expr.form {
            &Form::Name(name) if !own.contains(&name) => {
                let uses = self.of_mut(name);
                uses.places.push(unbracketed(&expr.span, source));
                uses.is_in_objective |= matches!(kind, Kind::Objective(_));
                if uses.statements.last() != Some(&statement) {
                    uses.statements.push(statement);
                    uses.constraints
                        .extend(matches!(kind, Kind::Constraint { .. }).then_some(statement));
                }
            }
            &Form::Entry(stem, _) => self.of_mut(stem).is_stem = true,
            Form::Power { parts, .. } => parts[0]
                .name()
                .into_iter()
                .for_each(|name| self.of_mut(name).raised += 1),
            Form::Product(factors) => self.note_factors(factors),
            Form::Series { clause, .. } => self.note_indices(clause),
            _ => {}
        }
    }

    fn note_indices(&mut self, clause: &Clause) {
        clause
            .loops
            .iter()
            .for_each(|each| self.of_mut(each.0).is_index = true);
    }

    fn note_factors(&mut self, factors: &[(Joint, Expr)]) {
        for (place, (joint, factor)) in factors.iter().enumerate() {
            let Some(name) = unsigned(factor).name() else {
                continue;
            };
            let next = factors.get(place + 1).map(|next| next.0);
            let uses = self.of_mut(name);
            uses.calls += usize::from(next == Some(Joint::Bracket));
            uses.spaced += usize::from(*joint == Joint::Spaced || next == Some(Joint::Spaced));
            let is_after_name = *joint == Joint::Spaced && factors[place - 1].1.literal().is_none();
            if is_after_name || (place == 0 && next == Some(Joint::Spaced)) {
                uses.as_word.push(factor.span.clone());
            }
        }
    }

    fn note_limits(&mut self, claim: &Claim, statement: &Statement, text: &Text) {
        // The first two tell whether there is just one.
        let unknowns_in = |uses: &Self, term: &Expr| {
            let mut unknowns = Vec::new();
            let mut note = |part: &Expr| {
                if unknowns.len() < 2 {
                    unknowns.extend(
                        part.stem()
                            .filter(|&name| uses.is_unknown(name, statement, text)),
                    );
                }
            };
            term.walk(&mut note);
            unknowns
        };
        let mut varying = claim
            .terms
            .iter()
            .filter(|term| !unknowns_in(self, term).is_empty());
        if let (Some(only), None) = (varying.next(), varying.next()) {
            let is_equation = claim.relations.contains(&Relation::Equal);
            for subject in only.listed() {
                if let [name] = unknowns_in(self, subject)[..] {
                    self.of_mut(name).bounded += usize::from(!is_equation);
                    self.of_mut(name).declared += usize::from(subject.name().is_some());
                }
            }
        }
        if let [first, .., last] = &claim.terms[..] {
            [first, last]
                .into_iter()
                .for_each(|limit| self.note_unit(limit));
        }
    }

    /// The names of a side such as `6 kg`, `6kg` or `30 km/h`.
    fn note_unit(&mut self, limit: &Expr) {
        let Form::Product(factors) = &limit.form else {
            return;
        };
        let letters = |(joint, factor): &(Joint, Expr)| match &factor.form {
            _ if matches!(joint, Joint::Times | Joint::ByEntry) => None,
            Form::Power { parts, .. } => parts[0].name(),
            _ => factor.name(),
        };
        let names: Option<Vec<Symbol>> = factors[1..].iter().map(letters).collect();
        let is_quantity = factors[0].1.literal().is_some() && factors[1].0 != Joint::Over;
        let unit = factors[1].1.span.start..limit.span.end;
        for name in names.filter(|_| is_quantity).unwrap_or_default() {
            let uses = self.of_mut(name);
            uses.as_word.retain(|place| !unit.contains(&place.start));
            uses.as_word.push(unit.clone());
        }
    }
}

fn unsigned(expr: &Expr) -> &Expr {
    match &expr.form {
        Form::Negated(operand) => operand,
        _ => expr,
    }
}

fn unbracketed(span: &Span, source: &str) -> Span {
    if !matches!(source.as_bytes()[span.start], b'(' | b'[' | b'{') {
        return span.clone();
    }
    let inner = source[span.clone()].trim_start_matches(['(', '[', '{', ' ']);
    let start = span.end - inner.len();
    start..start + inner.trim_end_matches([')', ']', '}', ' ']).len()
}
