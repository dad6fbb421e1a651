//! Linear and quadratic programs: from LP files, MPS files or arrays, to a text in the formula
//! language.

pub mod arrays;
pub mod lp;
mod lp_tokens;
mod mps;
mod mps_lines;
mod mps_matrix;
mod names;
pub mod script;
#[cfg(test)]
pub mod tests;
mod text;

use foldhash::HashMap;

use super::Formulas;
use crate::error::{Error, Result};
use crate::input::foreign;
use crate::words::{listed, quoted};

const INFINITY: f64 = f64::INFINITY;

#[derive(Default)]
pub struct Program {
    /// What it was read from, as in "the MPS file “AFIRO”".
    source: String,
    maximize: bool,
    objective: Polynomial,
    constraints: Vec<Constraint>,
    variables: Vec<Variable>,
    places: HashMap<String, usize>,
    /// What was assumed or left out. Each is a note, and a comment in the text.
    remarks: Vec<String>,
}

/// The places of two variables, and the coefficient of their product.
type Product = ((usize, usize), f64);

/// Terms by the places of their variables. A variable may come more than once.
#[derive(Clone, Default)]
struct Polynomial {
    constant: f64,
    linear: Vec<(usize, f64)>,
    quadratic: Vec<Product>,
}

struct Constraint {
    /// Empty where the file gives none.
    name: String,
    body: Polynomial,
    lower: f64,
    upper: f64,
}

struct Variable {
    name: String,
    lower: f64,
    upper: f64,
}

/// The formulas of an MPS or LP file, if `text` is one.
pub fn read(text: &str) -> Option<Result<Formulas>> {
    let program = match () {
        _ if foreign::is_mps(text) => mps::read(text),
        _ if foreign::is_lp(text) => lp::read(text),
        _ => return None,
    };
    Some(program.and_then(Program::into_formulas))
}

impl Program {
    /// The place of the variable `name`. A new one is nonnegative.
    fn variable(&mut self, name: &str) -> usize {
        if let Some(&place) = self.places.get(name) {
            return place;
        }
        self.places.insert(name.into(), self.variables.len());
        self.variables.push(Variable {
            name: name.into(),
            lower: 0.0,
            upper: INFINITY,
        });
        self.variables.len() - 1
    }

    /// Remarks on `names`, unless there are none.
    fn remark_on(&mut self, what: &str, names: &[impl AsRef<str>]) {
        if !names.is_empty() {
            let names = listed(names.iter().map(|name| quoted(name.as_ref())));
            self.remarks.push(format!("{what}: {names}."));
        }
    }
}

/// `what` is a plural, such as "Integer variables".
fn not_continuous(what: &str, example: &str) -> Error {
    Error::problem(format!(
        "{what} ({}) cannot be used: every variable is continuous here. Remove them to solve the relaxation.",
        quoted(example)
    ))
}

/// `a + b` as the decimals that they were written as, so that 0.1 + 0.2 is 0.3.
fn decimal_sum(a: f64, b: f64) -> f64 {
    if a == 0.0 || b == 0.0 {
        return a + b;
    }
    let places = |value: f64| {
        let text = value.to_string();
        text.split_once('.').map_or(0, |parts| parts.1.len())
    };
    format!("{:.*}", places(a).max(places(b)), a + b)
        .parse()
        .unwrap_or(a + b)
}
