//! Reads a merit function's φ(a, b): any definitions, and one formula.

use super::definition::{self, Definitions};
use super::expand::builtins;
use super::located;
use super::scope::Scope;
use super::slips::unknown_name;
use super::uses::Uses;
use crate::error::{Error, Result};
use crate::merit::OwnPhi;
use crate::problem::expression::Tape;
use crate::syntax::{Definition, Expr, Kind, Symbol, Text};

/// φ is evaluated millions of times for one picture.
const MOST_BYTES: usize = 2_000;
const MOST_OPERATIONS: usize = 1_000;
const HINT: &str = "Write one formula in a and b, such as min(a, b)^2.";
const ARGUMENTS: [&str; 3] = ["a", "b", "α"];

impl OwnPhi {
    /// Reads φ as a formula in a = xᵢ and b = Fᵢ. Lines such as `param t = 2` may stand beside it.
    /// An α that the text does not define is [`Options::alpha`](crate::Options::alpha).
    ///
    /// ```
    /// use ncp_explorer::{Merit, Method, Options, OwnPhi, Problem, solve};
    ///
    /// let mut options = Options::default();
    /// (options.method, options.merit) = (Method::Lbfgs, Merit::Own);
    /// options.phi = Some(OwnPhi::from_text("min(a, b)^2")?);
    /// let run = solve(&Problem::from_text("F1 = x1 - 3")?, &options)?;
    /// assert_eq!(run.merit_history[0], 9.0);
    /// # Ok::<(), ncp_explorer::Error>(())
    /// ```
    pub fn from_text(text: &str) -> Result<Self> {
        read(text).map_err(|error| located(error, text).blaming("merit"))
    }
}

fn read(source: &str) -> Result<OwnPhi> {
    if source.len() > MOST_BYTES {
        return Err(Error::too_large(
            "The text of φ is longer than the limit of 2,000 characters.",
        ));
    }
    let text = Text::parse_in_letters(source, &ARGUMENTS, &builtins())?;
    let [a, b, alpha] =
        ARGUMENTS.map(|name| text.names.find(name).expect("they are among the names"));
    let (place, formula) = formula_of(&text)?;
    let others = || {
        text.statements
            .iter()
            .enumerate()
            .filter(|other| other.0 != place)
            .map(|other| other.1)
    };
    let uses = Uses::of(&text);

    let mut scope = Scope::new(source, &text.names);
    for name in [a, b] {
        scope.declare(name, &(0..0));
    }
    let of_m = scope.add_variable(ARGUMENTS[2].into(), 0..0, None);
    if !uses[alpha].is_defined {
        scope.define(alpha, of_m);
    }
    let mut definitions = Definitions::new(&[]);
    for statement in others() {
        match &statement.kind {
            Kind::Definition(Definition { target, .. })
                if target.name().is_some_and(|name| [a, b].contains(&name)) =>
            {
                return Err(Error::at(
                    target.span.clone(),
                    "a stands for xᵢ and b for Fᵢ. Choose another name.",
                ));
            }
            Kind::Definition(definition) => definitions.read(&mut scope, definition)?,
            Kind::Function(function) => {
                definition::read_function(&mut scope, function, &statement.span)?
            }
            _ => {
                return Err(Error::at(
                    statement.span.clone(),
                    format!("This is neither φ nor a definition. {HINT}"),
                ));
            }
        }
    }
    let node = scope.scalar(formula)?;
    if let Some(unknown) = scope.variables.get(ARGUMENTS.len()) {
        let name = &unknown.name;
        if unknown.symbol.is_some_and(|name| uses[name].calls > 0) && name.chars().count() > 1 {
            return Err(unknown_name(&scope, &uses, ARGUMENTS.len(), |_| true));
        }
        let message = format!(
            "{name} has no value. φ is a formula in a = xᵢ and b = Fᵢ; for a slider, add the line param {name} = 1."
        );
        return Err(Error::at(unknown.first_use.clone(), message));
    }
    if scope.graph.size() > MOST_OPERATIONS {
        return Err(Error::too_large(
            "Written out, φ has more than the limit of 1,000 operations.",
        ));
    }
    let tape = Tape::new(&scope.graph, &[node], &[0, 1, 2]);
    let uses_alpha = tape.mentions(2);
    Ok(OwnPhi::new(
        source,
        tape,
        uses_alpha,
        definitions.parameters,
    ))
}

/// The last formula that has no name or is called φ, or else the last that is no parameter.
fn formula_of(text: &Text) -> Result<(usize, &Expr)> {
    let is_phi = |name: Option<Symbol>| {
        name.is_some_and(|name| {
            ["phi", "φ", "ϕ"].contains(&&text.names.spelling(name).to_lowercase()[..])
        })
    };
    let formulas = text
        .statements
        .iter()
        .enumerate()
        .filter_map(|(place, statement)| {
            let (is_meant, formula) = match &statement.kind {
                Kind::Bound(claim) if claim.relations.is_empty() && !claim.is_free => {
                    (true, &claim.terms[0])
                }
                Kind::Definition(definition) if !definition.is_parameter => {
                    (is_phi(definition.target.name()), &definition.value)
                }
                Kind::Function(function) => (is_phi(Some(function.name)), &function.body),
                Kind::Row { value, .. } => (false, value),
                _ => return None,
            };
            Some((is_meant, place, formula))
        });
    let found = formulas.max_by_key(|&(is_meant, place, _)| (is_meant, place));
    let (_, place, formula) =
        found.ok_or_else(|| Error::text(format!("There is no formula yet. {HINT}")))?;
    Ok((place, formula))
}
