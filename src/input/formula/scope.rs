//! What each name of a text stands for.

use std::f64::consts::{E, PI};
use std::rc::Rc;

use foldhash::HashMap;

use super::entries::Entries;
use super::lengths::Lengths;
use super::set::{Index, Set, entry_name};
use super::value::{Array, Value};
use crate::error::{Error, ErrorKind, Result};
use crate::interval::Numeral;
use crate::problem::expression::{Graph, NodeId};
use crate::problem::limits::{EXPANDED_NODES, EXPANDED_TOKENS, SPARSE_VARIABLES};
use crate::syntax::{Function, Names, Span, Symbol};
use crate::words::{grouped, split_index};

pub struct Variable {
    pub name: String,
    pub first_use: Span,
    /// Bounds that the text states.
    pub lower: Option<Numeral>,
    pub upper: Option<Numeral>,
    /// The name that made it. One that was written with an index, which leaves no doubt that a
    /// variable is meant, has none; nor has a multiplier.
    pub symbol: Option<Symbol>,
}

/// What an index or a function's argument stands for.
#[derive(Clone)]
pub enum Binding {
    Index(Index),
    Value(Value),
}

#[derive(Default)]
pub struct Meaning<'t> {
    node: Option<NodeId>,
    entries: Entries,
    /// The vector or matrix that the name alone stands for.
    pub array: Option<Rc<Array>>,
    /// Whether that array has all the entries that there are.
    pub is_closed: bool,
    pub set: Option<Set>,
    pub function: Option<&'t Function>,
    /// The symbols of that function's body.
    pub weight: usize,
    /// Whether its definition has not been read yet.
    pub is_pending: bool,
    pub is_label: bool,
    /// In a model: whether every entry has been defined, so that another one is a slip and no new
    /// variable.
    pub is_tabulated: bool,
    /// Whether an index or a range depends on it.
    pub is_whole: bool,
}

pub struct Scope<'t> {
    pub source: &'t str,
    pub names: &'t Names,
    pub graph: Graph,
    /// In order of first use; a variable's index is its number in the graph.
    pub variables: Vec<Variable>,
    /// By symbol.
    meanings: Vec<Meaning<'t>>,
    /// The multipliers and slacks, by their names.
    pub auxiliaries: HashMap<String, usize>,
    pub lengths: Lengths<'t>,
    /// The innermost comes last. A function sees only those from `frame` on.
    pub bindings: Vec<(Symbol, Binding)>,
    pub frame: usize,
    /// The indices of the entries that are being looked up.
    pub index_stack: Vec<Index>,
    /// The functions that are being expanded, the outermost first.
    pub calls: Vec<Symbol>,
    /// For each Euclidean norm: the sum of squares under its root.
    pub squared_norms: HashMap<NodeId, NodeId>,
    /// How often the loops around will come to what is being expanded.
    pub repeats: f64,
    /// The indices at which an error arose.
    pub failed_at: Option<String>,
    /// A variable to stop at when it is first used, to learn the indices there.
    pub sought: Option<usize>,
    /// How deep the expressions that are being expanded lie within each other.
    pub depth: usize,
    spent: usize,
}

impl<'t> Scope<'t> {
    pub fn new(source: &'t str, names: &'t Names) -> Self {
        Self {
            source,
            names,
            graph: Graph::default(),
            variables: Vec::new(),
            meanings: names.symbols().map(|_| Meaning::default()).collect(),
            auxiliaries: HashMap::default(),
            lengths: Lengths::default(),
            bindings: Vec::new(),
            frame: 0,
            index_stack: Vec::new(),
            calls: Vec::new(),
            squared_norms: HashMap::default(),
            repeats: 1.0,
            failed_at: None,
            sought: None,
            depth: 0,
            spent: 0,
        }
    }

    pub fn spelling(&self, name: Symbol) -> &'t str {
        self.names.spelling(name)
    }

    pub fn meaning(&self, name: Symbol) -> &Meaning<'t> {
        &self.meanings[name.place()]
    }

    pub fn meaning_mut(&mut self, name: Symbol) -> &mut Meaning<'t> {
        &mut self.meanings[name.place()]
    }

    pub fn binding(&self, name: Symbol) -> Option<&Binding> {
        let mut visible = self.bindings.get(self.frame..)?.iter().rev();
        visible.find(|bound| bound.0 == name).map(|bound| &bound.1)
    }

    /// The values of the indices, the outermost first.
    pub fn indices(&self) -> impl Iterator<Item = (Symbol, Index)> {
        self.bindings
            .iter()
            .filter_map(|(name, bound)| match bound {
                Binding::Index(index) => Some((*name, *index)),
                Binding::Value(_) => None,
            })
    }

    /// Counts symbols as they are written out, and stops a text that has grown too large.
    pub fn spend(&mut self, symbols: usize, span: &Span) -> Result<()> {
        self.spent = self.spent.saturating_add(symbols);
        let is_within = self.spent <= EXPANDED_TOKENS
            && self.graph.size() <= EXPANDED_NODES
            && self.variables.len() <= SPARSE_VARIABLES;
        if is_within {
            Ok(())
        } else {
            Err(beyond_limits(span))
        }
    }

    /// The single value called `name`. `x3` is the entry `x[3]`.
    pub fn node(&self, name: Symbol) -> Option<NodeId> {
        self.meaning(name).node.or_else(|| {
            let (stem, number) = self.names.numbered(name)?;
            self.entry(stem, &[Index::Whole(number)])
        })
    }

    pub fn entry(&self, stem: Symbol, indices: &[Index]) -> Option<NodeId> {
        self.meaning(stem).entries.get(indices)
    }

    pub fn has_entries(&self, stem: Symbol) -> bool {
        !self.meaning(stem).entries.is_empty()
    }

    /// Whether `name` stands for a single value, or will.
    pub fn knows(&self, name: Symbol) -> bool {
        self.node(name).is_some() || self.meaning(name).is_pending
    }

    /// The same for a name that the text may not have.
    pub fn knows_spelling(&self, name: &str) -> bool {
        let as_entry = || {
            let (stem, digits) = split_index(name);
            self.entry(
                self.names.find(stem)?,
                &[Index::Whole(digits.parse().ok()?)],
            )
        };
        self.names
            .find(name)
            .map_or_else(|| as_entry().is_some(), |name| self.knows(name))
    }

    /// Whether `name` stands for nothing yet.
    pub fn is_new(&self, name: Symbol) -> bool {
        let Meaning {
            array,
            function,
            set,
            ..
        } = self.meaning(name);
        !self.knows(name) && array.is_none() && function.is_none() && set.is_none()
    }

    pub fn define(&mut self, name: Symbol, node: NodeId) {
        let meaning = self.meaning_mut(name);
        (meaning.is_pending, meaning.node) = (false, Some(node));
        if let Some((stem, number)) = self.names.numbered(name) {
            self.define_entry(stem, &[Index::Whole(number)], node);
        }
    }

    pub fn define_entry(&mut self, stem: Symbol, indices: &[Index], node: NodeId) {
        self.meaning_mut(stem).entries.insert(indices, node);
    }

    /// The variable called `name`, if there is one. A definition that is a variable counts.
    pub fn variable(&self, name: Symbol) -> Option<usize> {
        self.graph.as_variable(self.node(name)?)
    }

    pub fn add_variable(
        &mut self,
        name: String,
        first_use: Span,
        symbol: Option<Symbol>,
    ) -> NodeId {
        self.variables.push(Variable {
            name,
            first_use,
            lower: None,
            upper: None,
            symbol,
        });
        self.graph.variable(self.variables.len() - 1)
    }

    /// What `name` stands for: a new variable, unless it has a meaning.
    pub fn declare(&mut self, name: Symbol, span: &Span) -> NodeId {
        self.node(name).unwrap_or_else(|| {
            let node = self.add_variable(self.spelling(name).into(), span.clone(), Some(name));
            self.define(name, node);
            node
        })
    }

    /// The same for an entry.
    pub fn declare_entry(&mut self, stem: Symbol, indices: &[Index], span: &Span) -> NodeId {
        self.entry(stem, indices).unwrap_or_else(|| {
            let name = entry_name(self.spelling(stem), indices, self.names);
            let node = self.add_variable(name, span.clone(), None);
            self.define_entry(stem, indices, node);
            node
        })
    }

    /// Whether a multiplier or a slack of this name could be taken for something else.
    pub fn is_taken(&self, name: &str) -> bool {
        let stem = name
            .split_once('[')
            .map_or(split_index(name).0, |parts| parts.0);
        // A user's `lambda` is not spelt like a multiplier's λ.
        let is_spelt_so = |name: &str| {
            self.names
                .find(name)
                .filter(|&own| self.spelling(own) == name)
        };
        let is_entry = |stem| name.contains('[') && self.has_entries(stem);
        self.auxiliaries.contains_key(name)
            || (is_spelt_so(name).or(is_spelt_so(stem)).is_some() && self.knows_spelling(name))
            || is_spelt_so(stem).is_some_and(is_entry)
    }

    /// A slack or a multiplier, renamed if the text already uses its name.
    pub fn add_auxiliary(&mut self, mut name: String, span: Span) -> usize {
        while self.is_taken(&name) {
            name.push('′');
        }
        self.auxiliaries.insert(name.clone(), self.variables.len());
        self.add_variable(name, span, None);
        self.variables.len() - 1
    }
}

#[cold]
fn beyond_limits(span: &Span) -> Error {
    let [symbols, operations, variables] =
        [EXPANDED_TOKENS, EXPANDED_NODES, SPARSE_VARIABLES].map(grouped);
    let message = format!(
        "Written out, the text passes a limit here: {symbols} symbols, {operations} operations or {variables} variables."
    );
    Error::at(span.clone(), message).of_kind(ErrorKind::TooLarge)
}

pub fn constant(name: &str) -> Option<f64> {
    match name {
        "pi" | "Pi" | "PI" | "π" => Some(PI),
        "e" => Some(E),
        _ => None,
    }
}
