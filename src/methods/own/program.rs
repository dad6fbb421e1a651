//! A method's text, with every name resolved.

use super::algebra::Operator;
use super::functions::Function;
use super::oracle::Query;
use crate::problem::Parameter;
use crate::problem::expression::Binary;
use crate::syntax::{Comparator, Span};

/// The variables that have a value from the beginning. They take the first slots.
pub const GIVEN: [&str; 6] = ["x", "n", "k", "lower", "upper", "α"];
pub const X: usize = 0;
pub const K: usize = 2;
pub const ALPHA: usize = 5;

pub struct Program {
    pub source: String,
    /// By slot, as they were typed.
    pub names: Vec<String>,
    pub parameters: Vec<Parameter>,
    pub prelude: Vec<Instruction>,
    pub repeat_line: usize,
    pub body: Vec<Instruction>,
    /// What it asks of the problem.
    pub queries: Vec<Query>,
    pub reads_alpha: bool,
    /// Whether the text counts for itself.
    pub sets_k: bool,
    pub sets_x: bool,
}

pub struct Instruction {
    pub kind: Operation,
    /// From 1.
    pub line: usize,
    /// Roughly its operations, apart from those on arrays.
    pub cost: f64,
}

pub enum Operation {
    /// With a value for each target.
    Assign(Vec<Option<Target>>, Vec<Node>),
    /// The two results of one function.
    AssignBoth(Vec<Option<Target>>, Function, Node),
    /// A slot, and the place of its value among the parameters.
    Parameter(usize, usize),
    If(Vec<Branch>),
    While(Node, Vec<Instruction>),
    For(usize, Node, Vec<Instruction>),
    Break,
    Continue,
    Stop,
}

pub struct Branch {
    pub condition: Option<Node>,
    pub line: usize,
    pub body: Vec<Instruction>,
}

pub struct Target {
    pub slot: usize,
    /// Empty for the whole variable. `None` is a colon.
    pub indices: Vec<Option<Node>>,
    /// Round brackets are MATLAB's, where an array grows to hold what it is given.
    pub may_grow: bool,
    #[cfg_attr(not(feature = "web"), allow(dead_code, reason = "the page reads it"))]
    pub role: Role,
}

/// What a vector with n entries stands for on a map.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Point,
    Direction,
    Other,
}

pub struct Node {
    pub kind: Kind,
    pub span: Span,
}

pub enum Kind {
    Number(f64),
    Truth(bool),
    Variable(usize),
    /// The last index.
    End,
    /// From left to right.
    Chain(Box<Node>, Vec<(Operator, Node)>),
    /// `0 < t <= 1`
    Comparison(Vec<Node>, Vec<Comparator>),
    Call(Function, Vec<Node>),
    Ask(Query, Box<Node>),
    Pick(Box<Node>, Vec<Option<Node>>),
    /// One below another (0), or side by side (1).
    Join(usize, Vec<Node>),
    Range(Vec<Node>),
    /// `if(condition, then, otherwise)`
    Cases(Box<[Node; 3]>),
    /// A sum or product of the last node, as the slot goes through the first.
    Series(Binary, usize, Box<[Node; 2]>),
}

impl Node {
    /// By the way that it is written: a point plus anything is a point, and the difference of two
    /// is a direction. `roles` are those of the variables.
    pub fn role(&self, roles: &[Role]) -> Role {
        use Role::{Direction, Other, Point};
        match &self.kind {
            Kind::Variable(slot) => roles[*slot],
            Kind::Ask(Query::Project, _) => Point,
            Kind::Ask(Query::F | Query::Grad | Query::PhiA | Query::PhiB, _) => Direction,
            Kind::Chain(first, rest) => {
                rest.iter()
                    .fold(first.role(roles), |left, (operator, right)| {
                        match (left, *operator, right.role(roles)) {
                            (Point, Operator::ByEntry(Binary::Subtract), Point) => Direction,
                            (Point, Operator::ByEntry(Binary::Add | Binary::Subtract), _)
                            | (_, Operator::ByEntry(Binary::Add), Point) => Point,
                            (_, Operator::Under, _) => Direction,
                            (_, Operator::Power | Operator::ByEntry(Binary::Power), _) => Other,
                            (Direction, ..) | (.., Direction) => Direction,
                            _ => Other,
                        }
                    })
            }
            Kind::Call(Function::Fold(Binary::Min | Binary::Max), arguments) => {
                let roles: Vec<Role> = arguments
                    .iter()
                    .map(|argument| argument.role(roles))
                    .collect();
                if roles.contains(&Point) && !roles.contains(&Direction) {
                    Point
                } else {
                    Other
                }
            }
            Kind::Call(Function::NEGATE, operand) => match operand[0].role(roles) {
                Direction => Direction,
                _ => Other,
            },
            _ => Other,
        }
    }
}
