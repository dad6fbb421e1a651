//! Follows the shapes of a text's expressions, and notes what they say of each unknown name.

use foldhash::HashMap;

use super::lengths::{Axis, Lengths};
use super::scope::constant;
use super::uses::Uses;
use crate::syntax::{
    Callee, Claim, Expr, Form, Function, Joint, Kind, NESTING, Statement, Symbol, Text,
};

/// Functions can call each other exponentially often. Beyond this many calls, none is followed.
const MOST_CALLS: usize = 1_000;
/// An expression with more unknown names is no vector expression.
const MOST_OPEN: usize = 8;

#[derive(Default)]
pub struct Evidence<'t> {
    /// The array that multiplies it, and the axis that it meets.
    pub factor: Option<(Symbol, usize)>,
    /// The length of a vector that it stands beside.
    pub beside: Option<Axis<'t>>,
    /// Whether as one number it would make no sense.
    pub is_demanded: bool,
    /// Whether it is used like a vector, in a way that one number allows too.
    pub is_treated: bool,
    is_added: bool,
    is_compared: bool,
}

#[derive(Clone, Default)]
struct Shape<'t> {
    axes: Vec<Axis<'t>>,
    /// Unknown names that would make it a vector, if they were one.
    open: Vec<Symbol>,
    /// Unknown names that multiply it, as t does in `t*a`.
    scales: Vec<Symbol>,
    /// Whether it has a vector of variables.
    is_varying: bool,
    /// Whether its open names could be intercepts, as s in `A*x + s - b`.
    is_crowded: bool,
}

pub struct Survey<'a, 't> {
    text: &'t Text,
    uses: &'a Uses,
    lengths: &'a Lengths<'t>,
    defined: HashMap<Symbol, Shape<'t>>,
    functions: HashMap<Symbol, &'t Function>,
    bindings: Vec<(Symbol, Shape<'t>)>,
    calls: usize,
    depth: usize,
    found: Vec<(Symbol, Evidence<'t>)>,
    places: HashMap<Symbol, usize>,
}

impl<'a, 't> Survey<'a, 't> {
    pub fn of(
        text: &'t Text,
        uses: &'a Uses,
        lengths: &'a Lengths<'t>,
    ) -> Vec<(Symbol, Evidence<'t>)> {
        let has_entries = |name| !uses[name].places.is_empty() && lengths.is_numbered(name);
        if !text.has_indices && lengths.stated.is_empty() && !text.names.symbols().any(has_entries)
        {
            return Vec::new();
        }
        let function = |statement: &'t Statement| match &statement.kind {
            Kind::Function(function) => Some((function.name, function)),
            _ => None,
        };
        let mut survey = Self {
            text,
            uses,
            lengths,
            defined: HashMap::default(),
            functions: text.statements.iter().filter_map(function).collect(),
            bindings: Vec::new(),
            calls: 0,
            depth: 0,
            found: Vec::new(),
            places: HashMap::default(),
        };
        let is_definition = |statement: &&Statement| matches!(statement.kind, Kind::Definition(_));
        let (definitions, others): (Vec<_>, Vec<_>) =
            text.statements.iter().partition(is_definition);
        definitions
            .into_iter()
            .chain(others)
            .for_each(|statement| survey.statement(statement));
        for (_, evidence) in &mut survey.found {
            evidence.is_treated |= evidence.is_added && evidence.is_compared;
        }
        survey.found
    }

    fn note(&mut self, names: &[Symbol], change: impl Fn(&mut Evidence<'t>)) {
        for &name in names {
            let place = *self.places.entry(name).or_insert(self.found.len());
            if place == self.found.len() {
                self.found.push((name, Evidence::default()));
            }
            change(&mut self.found[place].1);
        }
    }

    fn note_beside(&mut self, names: &[Symbol], axis: &Axis<'t>) {
        self.note(names, |evidence| {
            _ = evidence.beside.get_or_insert_with(|| axis.clone())
        });
    }

    fn demand(&mut self, names: &[Symbol]) {
        self.note(names, |evidence| evidence.is_demanded = true);
    }

    fn treat(&mut self, names: &[Symbol]) {
        self.note(names, |evidence| evidence.is_treated = true);
    }

    fn statement(&mut self, statement: &'t Statement) {
        let indices = statement.clause.iter().flat_map(|clause| &clause.loops);
        self.bindings = indices.map(|each| (each.0, Shape::default())).collect();
        match &statement.kind {
            Kind::Definition(definition) => {
                let shape = self.shape(&definition.value);
                self.define(&definition.target, shape);
            }
            Kind::Objective(objective) => {
                let shape = self.shape(&objective.value);
                self.demand(&shape.scales);
            }
            Kind::Row {
                index: None, value, ..
            } => {
                let shape = self.shape(value);
                let x = self.text.names.find("x").filter(|x| shape.open.contains(x));
                self.demand(x.as_slice());
            }
            Kind::Pair { sides, .. } => {
                let sides = sides.each_ref().map(|side| self.claim(side));
                let subjects = sides[0].open.clone();
                if !self.together(sides.into()).axes.is_empty() {
                    self.demand(&subjects);
                }
            }
            Kind::Constraint { claim, .. } | Kind::Bound(claim) => _ = self.claim(claim),
            Kind::Row { value, .. } => _ = self.shape(value),
            _ => {}
        }
    }

    fn define(&mut self, target: &Expr, mut shape: Shape<'t>) {
        let is_set = |index: &Expr| match index.form {
            Form::Name(name) => self.uses[name].is_set,
            _ => matches!(index.form, Form::Range(_)),
        };
        let (array, rank) = match &target.form {
            &Form::Name(name) => (name, shape.axes.len()),
            Form::Entry(stem, indices)
                if self.bindings.is_empty() && indices.iter().all(is_set) =>
            {
                (*stem, indices.len())
            }
            _ => return,
        };
        // A table's length is known above its definition too.
        if target.name().is_none()
            || !shape
                .axes
                .iter()
                .all(|axis| matches!(axis, Axis::Counted(_)))
        {
            shape.axes = (0..rank)
                .map(|place| Axis::Along { array, place })
                .collect();
        }
        self.defined.insert(array, shape);
    }

    fn claim(&mut self, claim: &'t Claim) -> Shape<'t> {
        let terms = claim.terms.iter().flat_map(Expr::listed);
        let shapes: Vec<Shape> = terms.clone().map(|term| self.shape(term)).collect();
        if shapes
            .iter()
            .any(|shape| shape.axes.len() == 1 && shape.open.is_empty() && !shape.is_varying)
        {
            let alone = terms.zip(&shapes).filter(|(term, _)| term.name().is_some());
            alone.for_each(|(_, shape)| {
                self.note(&shape.open, |evidence| evidence.is_compared = true)
            });
        }
        self.together(shapes)
    }

    /// Of parts that are combined entry by entry.
    fn together(&mut self, parts: Vec<Shape<'t>>) -> Shape<'t> {
        let mut whole = Shape::default();
        for part in parts {
            if whole.axes.is_empty() {
                whole.axes = part.axes;
            }
            for (names, further) in [
                (&mut whole.open, part.open),
                (&mut whole.scales, part.scales),
            ] {
                for name in further {
                    names.extend(
                        (names.len() < MOST_OPEN && !names.contains(&name)).then_some(name),
                    );
                }
            }
            whole.is_varying |= part.is_varying;
            whole.is_crowded |= part.is_crowded;
        }
        if let [axis] = &whole.axes[..] {
            self.note_beside(&whole.open, axis);
        }
        whole
    }

    fn named(&self, name: Symbol) -> Shape<'t> {
        let bound = self
            .bindings
            .iter()
            .rev()
            .find(|bound| bound.0 == name)
            .map(|bound| &bound.1);
        for array in [name]
            .into_iter()
            .chain(self.text.names.every_entry_of(name))
        {
            if let Some(shape) = bound
                .or(self.defined.get(&array))
                .filter(|shape| array == name || !shape.axes.is_empty())
            {
                return shape.clone();
            }
            if !self.lengths.is_open(array, self.uses) && !self.uses[array].is_defined {
                let axes = vec![Axis::Along { array, place: 0 }];
                return Shape {
                    axes,
                    is_varying: true,
                    ..Shape::default()
                };
            }
        }
        let is_entry = self
            .text
            .names
            .numbered(name)
            .is_some_and(|(stem, _)| !self.lengths.is_open(stem, self.uses));
        let is_open = !(self.uses[name].is_defined || is_entry)
            && constant(self.text.names.spelling(name)).is_none();
        Shape {
            open: Vec::from_iter(is_open.then_some(name)),
            ..Shape::default()
        }
    }

    fn shape(&mut self, expr: &'t Expr) -> Shape<'t> {
        if self.depth == NESTING {
            return Shape::default();
        }
        self.depth += 1;
        let shape = self.shape_within(expr);
        self.depth -= 1;
        shape
    }

    fn parts(&mut self, expr: &'t Expr) -> Vec<Shape<'t>> {
        let mut parts = Vec::new();
        expr.each_part(&mut |part| parts.push(self.shape(part)));
        parts
    }

    fn shape_within(&mut self, expr: &'t Expr) -> Shape<'t> {
        match &expr.form {
            &Form::Name(name) => self.named(name),
            Form::Sum(terms) => {
                let parts = self.parts(expr);
                let mut sum = self.together(parts);
                sum.is_crowded |= sum.open.len() > 1 || (terms.len() > 2 && sum.is_varying);
                if sum.axes.len() == 1 {
                    self.note(&sum.open, |evidence| evidence.is_added = true);
                }
                sum
            }
            Form::Product(factors) => self.product(factors),
            Form::Transposed(operand) => {
                let mut shape = self.shape(operand);
                self.need_vector(&shape);
                shape.axes.reverse();
                shape
            }
            &Form::Call(Callee::Builtin(function), _) => {
                let arguments = self.parts(expr);
                self.call(function, arguments)
            }
            &Form::Call(Callee::Own { name, .. }, _) => {
                let arguments = self.parts(expr);
                self.own_call(name, arguments)
            }
            Form::Series { clause, body, .. } => {
                let outer = self.bindings.len();
                self.bindings
                    .extend(clause.loops.iter().map(|each| (each.0, Shape::default())));
                let term = self.shape(body);
                self.demand(&term.scales);
                self.bindings.truncate(outer);
                Shape::default()
            }
            Form::Table(rows) => {
                let counts = [rows.len(), rows.first().map_or(0, Vec::len)];
                let counts = if counts.contains(&1) {
                    vec![counts[0] * counts[1]]
                } else {
                    counts.into()
                };
                self.parts(expr);
                Shape {
                    axes: counts.into_iter().map(Axis::Counted).collect(),
                    ..Shape::default()
                }
            }
            Form::Negated(_) | Form::Power { .. } | Form::Bars(_) => {
                let parts = self.parts(expr);
                self.together(parts)
            }
            _ => {
                self.parts(expr);
                Shape::default()
            }
        }
    }

    /// For a place that only a vector can take.
    fn need_vector(&mut self, shape: &Shape) {
        match shape.axes.is_empty() {
            true => self.demand(&shape.open),
            false => self.treat(&shape.open),
        }
    }

    fn product(&mut self, factors: &'t [(Joint, Expr)]) -> Shape<'t> {
        let mut product = self.shape(&factors[0].1);
        let mut last = product.clone();
        for pair in factors.windows(2) {
            let right = self.shape(&pair[1].1);
            let is_matrix_product = !matches!(pair[1].0, Joint::Over | Joint::ByEntry);
            if is_matrix_product {
                self.note_factor([&pair[0].1, &pair[1].1], [&last, &right]);
            }
            last = right.clone();
            product = match (product.axes.len(), right.axes.len()) {
                (0, 0) => self.together(vec![product, right]),
                _ if !is_matrix_product => {
                    let both = self.together(vec![product, right]);
                    self.treat(if pair[1].0 == Joint::ByEntry {
                        &both.open
                    } else {
                        &[]
                    });
                    both
                }
                (_, 0) => self.scaled(product, right),
                (0, _) => self.scaled(right, product),
                (rank, _) => {
                    self.treat(&[&product.open[..], &right.open].concat());
                    let axes = [&product.axes[..rank - 1], &right.axes[1..]].concat();
                    Shape {
                        axes,
                        is_varying: product.is_varying || right.is_varying,
                        ..Shape::default()
                    }
                }
            };
        }
        product
    }

    fn scaled(&mut self, mut array: Shape<'t>, number: Shape<'t>) -> Shape<'t> {
        if let [axis] = &array.axes[..] {
            self.note_beside(&number.open, axis);
            array.scales.extend(number.open);
            array.scales.truncate(MOST_OPEN);
        }
        array
    }

    /// `A*x`, `A'*x`, `c'*x` and `x'*A`. Without a prime, `c*t` may be a vector times a number.
    fn note_factor(&mut self, [left, right]: [&Expr; 2], shapes: [&Shape<'t>; 2]) {
        let left = if let Form::Negated(operand) = &left.form {
            operand
        } else {
            left
        };
        let (left, has_prime) = if let Form::Transposed(operand) = &left.form {
            (&**operand, true)
        } else {
            (left, false)
        };
        let right = if let Form::Power { parts, .. } = &right.form {
            &parts[0]
        } else {
            right
        };
        let (array, unknown, [known, open], axis) = match shapes.map(|shape| shape.axes.len()) {
            [rank @ (1..), 0] if rank == 2 || has_prime => (left, right, shapes, rank - 1),
            [0, (1..)] if has_prime => (right, left, [shapes[1], shapes[0]], 0),
            _ => return,
        };
        let is_own = |array: &Symbol| {
            self.defined.contains_key(array) && self.bindings.iter().all(|bound| bound.0 != *array)
        };
        match (array.name().filter(is_own), unknown.name()) {
            (Some(array), Some(name)) if open.open == [name] => {
                let place = if has_prime { 0 } else { axis };
                self.note(&[name], |evidence| {
                    _ = evidence.factor.get_or_insert((array, place))
                });
            }
            _ => {
                self.note_beside(&open.open, &known.axes[axis]);
                if open.open.len() == 1 {
                    self.demand(&open.open)
                } else {
                    self.treat(&open.open)
                }
            }
        }
    }

    fn call(&mut self, function: &str, mut arguments: Vec<Shape<'t>>) -> Shape<'t> {
        match (function, &arguments[..]) {
            ("diff", [_, _]) => return arguments.remove(1),
            ("sum" | "prod" | "min" | "max", [only]) if only.axes.is_empty() => {
                self.demand(&only.open)
            }
            ("sum" | "prod" | "min" | "max", [_]) => {}
            ("norm" | "dot" | "diag", _) => {
                arguments.truncate(if function == "dot" { 2 } else { 1 });
                let whole = self.together(arguments);
                // In a fit such as norm(t*a + s - y), the unknowns are numbers.
                if whole.scales.is_empty() {
                    if whole.is_crowded && !whole.axes.is_empty() {
                        self.treat(&whole.open)
                    } else {
                        self.demand(&whole.open)
                    }
                }
                if let ("diag", [axis, rest @ ..]) = (function, &whole.axes[..]) {
                    let axes = vec![axis.clone(); if rest.is_empty() { 2 } else { 1 }];
                    return Shape {
                        axes,
                        ..Shape::default()
                    };
                }
            }
            _ => return self.together(arguments),
        }
        Shape::default()
    }

    fn own_call(&mut self, name: Symbol, arguments: Vec<Shape<'t>>) -> Shape<'t> {
        self.calls += 1;
        let Some(&function) = self
            .functions
            .get(&name)
            .filter(|_| self.calls <= MOST_CALLS)
        else {
            return Shape::default();
        };
        let own = function.parameters.iter().copied().zip(arguments).collect();
        let outer = std::mem::replace(&mut self.bindings, own);
        let shape = self.shape(&function.body);
        self.bindings = outer;
        shape
    }
}
