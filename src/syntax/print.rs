//! A tree as text, in the plainest spelling. Read again, it gives the same tree.

use super::names::{Names, Symbol};
use super::tree::{Callee, Claim, Clause, Comparator, Expr, Form, Joint, Relation};
#[cfg(test)]
use super::tree::{Kind, Statement, Text};

/// How tightly a form holds together.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) enum Binding {
    Any,
    All,
    Comparison,
    Sum,
    Product,
    Sign,
    Power,
    Atom,
}

impl Binding {
    pub(super) fn of(expr: &Expr) -> Self {
        match expr.form {
            Form::Any(_) => Self::Any,
            Form::All(_) => Self::All,
            Form::Comparison(..) | Form::Membership(_) | Form::Not(_) => Self::Comparison,
            Form::Sum(_) | Form::Range(_) | Form::List(_) => Self::Sum,
            Form::Product(_) => Self::Product,
            Form::Negated(_) => Self::Sign,
            Form::Power { .. } | Form::Transposed(_) => Self::Power,
            _ => Self::Atom,
        }
    }
}

/// The shortest that reads back as `value`.
pub fn digits(value: f64) -> String {
    format!("{value:?}").trim_end_matches(".0").into()
}

pub struct Printer<'a>(pub &'a Names);

impl Printer<'_> {
    fn name(&self, name: Symbol) -> &str {
        self.0.spelling(name)
    }

    /// As a factor.
    pub fn operand(&self, expr: &Expr) -> String {
        self.within(expr, Binding::Power)
    }

    fn within(&self, expr: &Expr, needed: Binding) -> String {
        match Binding::of(expr) < needed {
            true => format!("({})", self.expr(expr)),
            false => self.expr(expr),
        }
    }

    fn joined(&self, parts: &[Expr], mark: &str, needed: Binding) -> String {
        let parts = parts.iter().map(|part| self.within(part, needed));
        parts.collect::<Vec<String>>().join(mark)
    }

    fn listed(&self, parts: &[Expr]) -> String {
        self.joined(parts, ", ", Binding::Any)
    }

    pub fn expr(&self, expr: &Expr) -> String {
        match &expr.form {
            Form::Indexed(..) => unreachable!("only a method has it"),
            Form::Number(number) => match number.as_fraction() {
                Some((1, 3)) => "⅓".into(),
                Some((2, 3)) => "⅔".into(),
                _ => digits(number.value),
            },
            Form::Name(name) => self.name(*name).into(),
            Form::Entry(stem, indices) => format!("{}[{}]", self.name(*stem), self.listed(indices)),
            Form::Sum(terms) => {
                let term = |(place, (is_subtracted, term)): (usize, &(bool, Expr))| {
                    let sign = if *is_subtracted {
                        " - "
                    } else if place > 0 {
                        " + "
                    } else {
                        ""
                    };
                    sign.to_string() + &self.within(term, Binding::Product)
                };
                terms.iter().enumerate().map(term).collect()
            }
            Form::Product(factors) => self.product(factors),
            Form::Negated(operand) => format!("-{}", self.within(operand, Binding::Power)),
            Form::Power { parts, is_by_entry } => self.joined(
                &parts[..],
                if *is_by_entry { " .^ " } else { "^" },
                Binding::Atom,
            ),
            Form::Transposed(operand) => format!("{}'", self.within(operand, Binding::Atom)),
            Form::Bars(operand) => format!("abs({})", self.expr(operand)),
            Form::Call(Callee::Builtin(function), arguments) => {
                format!("{function}({})", self.listed(arguments))
            }
            Form::Call(Callee::Own { name, primes }, arguments) => {
                format!(
                    "{}{}({})",
                    self.name(*name),
                    "'".repeat(*primes),
                    self.listed(arguments)
                )
            }
            Form::Series {
                is_product,
                clause,
                body,
            } => {
                let word = if *is_product { "prod" } else { "sum" };
                format!("{word}({} {})", self.expr(body), self.clause(clause))
            }
            Form::Cases(parts) => format!("if({})", self.listed(&parts[..])),
            Form::Table(rows) => {
                let rows: Vec<String> = rows.iter().map(|row| self.listed(row) + ",").collect();
                format!("[{}]", rows.join("; "))
            }
            Form::List(members) => self.listed(members),
            Form::Range(ends) if ends.len() == 2 => self.joined(ends, "..", Binding::Any),
            Form::Range(ends) => {
                format!("{}, ..., {}", self.listed(&ends[..2]), self.expr(&ends[2]))
            }
            Form::Members(members) => format!("{{{}}}", self.listed(members)),
            Form::Comparison(sides, marks) => self.chain(sides, marks.iter().copied()),
            Form::Membership(parts) => self.joined(&parts[..], " in ", Binding::Any),
            Form::Not(operand) => format!("not {}", self.within(operand, Binding::Comparison)),
            Form::All(parts) => self.joined(parts, " and ", Binding::Comparison),
            Form::Any(parts) => self.joined(parts, " or ", Binding::All),
        }
    }

    fn product(&self, factors: &[(Joint, Expr)]) -> String {
        let mut written = self.within(&factors[0].1, Binding::Sign);
        for (joint, factor) in &factors[1..] {
            written += match joint {
                Joint::Over => " / ",
                Joint::ByEntry => " .* ",
                Joint::OverByEntry => " ./ ",
                Joint::Under => " \\ ",
                _ => " * ",
            };
            written += &self.operand(factor);
        }
        written
    }

    fn chain(&self, sides: &[Expr], marks: impl Iterator<Item = Comparator>) -> String {
        let step = |(mark, side): (Comparator, &Expr)| {
            let mark = match mark {
                Comparator::Weak(Relation::AtMost) => "<=",
                Comparator::Weak(Relation::AtLeast) => ">=",
                Comparator::Weak(Relation::Equal) => "=",
                Comparator::Below => "<",
                Comparator::Above => ">",
                Comparator::Unequal => "!=",
            };
            format!(" {mark} {}", self.expr(side))
        };
        self.expr(&sides[0]) + &marks.zip(&sides[1..]).map(step).collect::<String>()
    }

    fn clause(&self, clause: &Clause) -> String {
        let each =
            |(index, set): &(Symbol, Expr)| format!("{} in {}", self.name(*index), self.expr(set));
        let loops: Vec<String> = clause.loops.iter().map(each).collect();
        let condition = clause
            .condition
            .as_ref()
            .map(|condition| format!(" if {}", self.expr(condition)));
        format!("for {}{}", loops.join(", "), condition.unwrap_or_default())
    }

    pub fn claim(&self, claim: &Claim) -> String {
        let chain = self.chain(
            &claim.terms,
            claim.relations.iter().copied().map(Comparator::Weak),
        );
        let Some(dimension) = &claim.dimension else {
            return chain + if claim.is_free { " free" } else { "" };
        };
        let (subject, set) = match &claim.terms[..] {
            [lower, subject, upper] => (
                subject,
                format!("[{}, {}]", self.expr(lower), self.expr(upper)),
            ),
            [_, subject] => (subject, "R+".into()),
            terms => (&terms[0], "R".into()),
        };
        format!(
            "{} in {set}^{}",
            self.expr(subject),
            self.within(dimension, Binding::Atom)
        )
    }
}

/// Only the tests print whole texts: the product keeps what was typed.
#[cfg(test)]
impl Text {
    pub fn printed(&self) -> String {
        let (printer, mut printed, mut heading) = (Printer(&self.names), String::new(), "");
        for statement in &self.statements {
            let needed = match statement.kind {
                Kind::Constraint {
                    is_shared: true, ..
                } => "subject to all\n",
                Kind::Constraint { .. } => "subject to\n",
                Kind::Bound(_) if !heading.is_empty() => "bounds\n",
                _ => heading,
            };
            printed += if needed == heading { "" } else { needed };
            let is_player =
                matches!(&statement.kind, Kind::Objective(objective) if !objective.over.is_empty());
            heading = if is_player && !needed.is_empty() {
                "?"
            } else {
                needed
            };
            printed += &printer.statement(statement, &self.source);
            printed.extend(
                statement
                    .clause
                    .iter()
                    .map(|clause| format!("   {}", printer.clause(clause))),
            );
            printed.push('\n');
        }
        printed
    }
}

#[cfg(test)]
impl Printer<'_> {
    fn statement(&self, statement: &Statement, source: &str) -> String {
        match &statement.kind {
            Kind::Definition(definition) => {
                let word = if definition.is_parameter {
                    "param"
                } else {
                    "let"
                };
                let range = definition
                    .range
                    .as_ref()
                    .map(|ends| format!(" in [{}]", self.listed(&ends[..])));
                let [target, value] =
                    [&definition.target, &definition.value].map(|part| self.expr(part));
                format!("{word} {target} = {value}{}", range.unwrap_or_default())
            }
            Kind::Set { name, members } => {
                format!("set {} = {}", self.name(*name), self.expr(members))
            }
            Kind::Function(function) => {
                let parameters: Vec<&str> = function
                    .parameters
                    .iter()
                    .map(|&name| self.name(name))
                    .collect();
                format!(
                    "{}({}) = {}",
                    self.name(function.name),
                    parameters.join(", "),
                    self.expr(&function.body)
                )
            }
            Kind::Row {
                is_g, index, value, ..
            } => {
                let index = index
                    .as_ref()
                    .map(|index| format!("[{}]", self.expr(index)));
                format!(
                    "{}{} = {}",
                    if *is_g { 'G' } else { 'F' },
                    index.unwrap_or_default(),
                    self.expr(value)
                )
            }
            Kind::Pair { sides, .. } => {
                format!("{} perp {}", self.claim(&sides[0]), self.claim(&sides[1]))
            }
            Kind::Objective(objective) => {
                let word = if objective.maximize {
                    "maximize"
                } else {
                    "minimize"
                };
                let name = objective.name.map(|name| format!("{} = ", self.name(name)));
                let (over, value) = (
                    self.listed(&objective.over),
                    name.unwrap_or_default() + &self.expr(&objective.value),
                );
                match (objective.is_player, over.is_empty()) {
                    (true, _) => format!("{word} {value} over {over}"),
                    (_, true) => format!("{word} {value}"),
                    _ => format!("{word}_{{{over}}} {value}"),
                }
            }
            Kind::Constraint {
                label: Some(label),
                claim,
                ..
            } => format!("{}: {}", self.expr(label), self.claim(claim)),
            Kind::Constraint { claim, .. } | Kind::Bound(claim) => self.claim(claim),
            Kind::Start(settings) => {
                let settings = settings
                    .iter()
                    .map(|setting| self.joined(setting, " = ", Binding::Any));
                format!("start {}", settings.collect::<Vec<String>>().join(", "))
            }
            Kind::StartList(span) => format!("start {}", &source[span.clone()]),
        }
    }
}
