//! What each name in a text stands for.

use std::collections::{HashMap, HashSet};
use std::f64::consts::{E, PI};

use super::lexer::Span;
use crate::error::{Error, Result};
use crate::interval::Numeral;
use crate::problem::expression::{Graph, NodeId};
use crate::words::closest;

pub struct Variable {
    pub name: String,
    pub first_use: Span,
    /// Bounds that the text states.
    pub lower: Option<f64>,
    pub upper: Option<f64>,
    /// Where the name is followed by a bracket as if it were a function.
    pub called_at: Option<Span>,
    pub uses: usize,
    /// Whether every use so far stands beside another term with no operator between, as "hours" does in `4 hours`.
    pub may_be_a_word: bool,
}

#[derive(Default)]
pub struct Scope {
    pub graph: Graph,
    /// In order of first use; a variable's index is its number in the graph.
    pub variables: Vec<Variable>,
    nodes: HashMap<String, NodeId>,
    /// Definitions that have not been read yet.
    pub pending: HashSet<String>,
    /// How many variables are multipliers or slacks.
    pub auxiliaries: usize,
    /// Where `e` is taken for Euler's number without an exponent after it.
    pub lone_e: Option<Span>,
}

impl Scope {
    pub fn knows(&self, name: &str) -> bool {
        self.nodes.contains_key(name) || self.pending.contains(name)
    }

    pub fn define(&mut self, name: &str, node: NodeId) {
        self.pending.remove(name);
        self.nodes.insert(name.into(), node);
    }

    /// The variable called `name`, if there is one.
    pub fn variable(&self, name: &str) -> Option<usize> {
        self.graph.as_variable(*self.nodes.get(name)?)
    }

    /// A slack or a multiplier, renamed if the text already uses its name.
    pub fn add_auxiliary(&mut self, mut name: String, span: Span) -> usize {
        while self.knows(&name) {
            name.push('′');
        }
        self.auxiliaries += 1;
        self.declare(&name, span)
    }

    pub fn declare(&mut self, name: &str, span: Span) -> usize {
        self.variable(name).unwrap_or_else(|| {
            let index = self.variables.len();
            self.variables.push(Variable {
                name: name.into(),
                first_use: span,
                lower: None,
                upper: None,
                called_at: None,
                uses: 0,
                may_be_a_word: true,
            });
            let node = self.graph.variable(index);
            self.define(name, node);
            index
        })
    }

    /// A name that is neither defined nor a constant becomes a variable. Whether it may be one is checked at the end.
    pub fn resolve(&mut self, name: &str, span: Span) -> Result<NodeId> {
        if self.pending.contains(name) {
            return Err(Error::at(
                span,
                format!("{name} is used before it is defined. Move its definition above this line."),
            ));
        }
        let node = match (self.nodes.get(name), constant(name)) {
            (Some(&node), _) => node,
            (None, Some(value)) => self.graph.numeral(Numeral::rounded_to(value)),
            (None, None) => {
                let index = self.declare(name, span);
                self.graph.variable(index)
            }
        };
        if let Some(index) = self.graph.as_variable(node) {
            self.variables[index].uses += 1;
        }
        Ok(node)
    }

    /// `xy` as `x*y`, where both halves are known names.
    pub fn as_product(&self, name: &str) -> Option<String> {
        let mut halves = name.char_indices().skip(1).take(20).map(|(at, _)| name.split_at(at));
        halves
            .find(|(left, right)| self.knows(left) && self.knows(right))
            .map(|(left, right)| format!("{left}*{right}"))
    }

    /// What was probably meant by `name`, among the names for which `is_sound` holds.
    pub fn guess(&self, name: &str, is_sound: impl Fn(&str) -> bool) -> Option<String> {
        let names: Vec<&str> =
            self.nodes.keys().map(String::as_str).filter(|&known| known != name && is_sound(known)).collect();
        self.as_product(name).or_else(|| closest(name, names).map(String::from))
    }
}

pub fn constant(name: &str) -> Option<f64> {
    match name {
        "pi" | "Pi" | "PI" | "π" => Some(PI),
        "e" => Some(E),
        _ => None,
    }
}
