//! What each name in a text stands for.

use std::f64::consts::{E, PI};
use std::rc::Rc;

use foldhash::{HashMap, HashSet};

use super::arrays::{Array, Usage, Value};
use super::indices::{Index, Set};
use super::lexer::{Span, Token};
use super::parser::WORDS;
use crate::error::{Error, ErrorKind, Result};
use crate::interval::Numeral;
use crate::problem::expression::{Graph, NodeId};
use crate::problem::limits::{EXPANDED_NODES, EXPANDED_TOKENS, SPARSE_VARIABLES};
use crate::words::{closest, grouped};

pub struct Variable {
    pub name: String,
    pub first_use: Span,
    /// Bounds that the text states.
    pub lower: Option<Numeral>,
    pub upper: Option<Numeral>,
    /// Where the name is followed by a bracket as if it were a function.
    pub called_at: Option<Span>,
    pub uses: usize,
    /// Whether every use so far stands beside another term with no operator between, as "hours"
    /// does in `4 hours`.
    pub may_be_a_word: bool,
    /// Whether it was written with an index, which leaves no doubt that a variable is meant.
    pub is_entry: bool,
}

/// What an index or a function's argument stands for.
#[derive(Clone)]
pub enum Binding {
    Index(Index),
    Value(Value),
}

/// A function of the user's own.
pub struct Function {
    pub parameters: Vec<Rc<str>>,
    pub body: Vec<Token>,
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
    pub sets: HashMap<String, Set>,
    pub labels: HashSet<Rc<str>>,
    /// Vectors and matrices, which have no entries but these.
    pub arrays: HashMap<String, Rc<Array>>,
    /// The entries that a bare stem such as the x of sum(x) has been found to stand for.
    pub families: HashMap<String, Rc<Array>>,
    /// In a model: stems whose every entry has been defined, so that another one is a slip and no
    /// new variable.
    pub tabulated: HashSet<String>,
    pub usage: Usage,
    pub functions: HashMap<String, Rc<Function>>,
    /// The functions that are being read, the outermost first.
    pub calls: Vec<String>,
    /// The innermost comes last. A function sees only those from `frame` on.
    pub bindings: Vec<(Rc<str>, Binding)>,
    pub frame: usize,
    /// How often the loops around will come to what is being read.
    pub repeats: f64,
    /// The indices at which an error arose.
    pub failed_at: Option<String>,
    /// Names that an index or a range depends on.
    pub whole_names: HashSet<String>,
    /// A variable to stop at when it is first used, to learn the indices there.
    pub sought: Option<String>,
    /// How deep the parsers that are at work are nested, all together.
    pub depth: usize,
    /// Words such as `sum` that the text uses as names.
    pub stated_names: HashSet<String>,
    /// Where `.*` and `.^` begin.
    pub dotted_signs: HashSet<usize>,
    tokens_read: usize,
}

impl Scope {
    pub fn new() -> Self {
        Self {
            repeats: 1.0,
            ..Self::default()
        }
    }

    pub fn binding(&self, name: &str) -> Option<&Binding> {
        self.bindings
            .get(self.frame..)?
            .iter()
            .rev()
            .find(|bound| &*bound.0 == name)
            .map(|bound| &bound.1)
    }

    /// The values of the indices, the outermost first.
    pub fn indices(&self) -> impl Iterator<Item = (&Rc<str>, &Index)> {
        self.bindings.iter().filter_map(|(name, bound)| {
            if let Binding::Index(index) = bound {
                Some((name, index))
            } else {
                None
            }
        })
    }

    /// "i = 3, j = chicago"
    pub fn indices_in_words(&self) -> Option<String> {
        let values: Vec<String> = self
            .indices()
            .map(|(name, index)| format!("{name} = {index}"))
            .collect();
        (!values.is_empty()).then(|| values.join(", "))
    }

    pub fn add_label(&mut self, name: &str) -> Rc<str> {
        let label: Rc<str> = name.into();
        self.labels.insert(Rc::clone(&label));
        label
    }

    pub fn note_as_whole(&mut self, name: &str) {
        if !self.whole_names.contains(name) {
            self.whole_names.insert(name.into());
        }
    }

    /// Counts tokens that are read again, and stops a text that has grown too large.
    pub fn spend(&mut self, tokens: usize, span: &Span) -> Result<()> {
        self.tokens_read = self.tokens_read.saturating_add(tokens);
        if self.tokens_read <= EXPANDED_TOKENS
            && self.graph.size() <= EXPANDED_NODES
            && self.variables.len() <= SPARSE_VARIABLES
        {
            return Ok(());
        }
        let [symbols, operations, variables] =
            [EXPANDED_TOKENS, EXPANDED_NODES, SPARSE_VARIABLES].map(grouped);
        let message = format!(
            "Written out, the text passes a limit here: {symbols} symbols, {operations} operations or {variables} variables."
        );
        Err(Error::at(span.clone(), message).of_kind(ErrorKind::TooLarge))
    }

    /// Whether `name` stands for nothing yet.
    pub fn is_new(&self, name: &str) -> bool {
        !(self.knows(name)
            || self.arrays.contains_key(name)
            || self.functions.contains_key(name)
            || self.sets.contains_key(name))
    }

    pub fn is_keyword(&self, name: &str) -> bool {
        constant(name).is_some() || WORDS.contains(&name) || ["free", "T"].contains(&name)
    }

    pub fn node(&self, name: &str) -> Option<NodeId> {
        self.nodes.get(name).copied()
    }

    /// The entry `name`, which is a new variable unless it has been defined.
    pub fn entry_variable(&mut self, name: &str, span: Span) -> NodeId {
        self.node(name).unwrap_or_else(|| {
            let index = self.declare(name, span);
            (
                self.variables[index].is_entry,
                self.variables[index].may_be_a_word,
            ) = (true, false);
            self.graph.variable(index)
        })
    }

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
                is_entry: false,
            });
            let node = self.graph.variable(index);
            self.define(name, node);
            index
        })
    }

    /// A name that is neither defined nor a constant becomes a variable. Whether it may be one is
    /// checked at the end.
    pub fn resolve(&mut self, name: &str, span: Span) -> Result<NodeId> {
        if self.pending.contains(name) {
            return Err(Error::at(
                span,
                format!(
                    "{name} is used before it is defined. Move its definition above this line."
                ),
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
        let mut halves = name
            .char_indices()
            .skip(1)
            .take(20)
            .map(|(at, _)| name.split_at(at));
        halves
            .find(|(left, right)| self.knows(left) && self.knows(right))
            .map(|(left, right)| format!("{left}*{right}"))
    }

    /// What was probably meant by `name`, among the names for which `is_sound` holds.
    pub fn guess(&self, name: &str, is_sound: impl Fn(&str) -> bool) -> Option<String> {
        let names: Vec<&str> = self
            .nodes
            .keys()
            .map(String::as_str)
            .filter(|&known| known != name && is_sound(known))
            .collect();
        self.as_product(name)
            .or_else(|| closest(name, names).map(String::from))
    }
}

pub fn constant(name: &str) -> Option<f64> {
    match name {
        "pi" | "Pi" | "PI" | "π" => Some(PI),
        "e" => Some(E),
        _ => None,
    }
}
