//! Reads a merit function's φ(a, b): any definitions, and one formula.

use super::definition::{self, Definitions};
use super::lexer::{Kind, Token, span_of};
use super::names::unknown_name;
use super::outline::Outline;
use super::scope::Scope;
use super::statement::{self, Statement};
use super::{located, parser};
use crate::error::{Error, Result};
use crate::merit::OwnPhi;
use crate::problem::expression::Tape;

/// φ is evaluated millions of times for one picture.
const MOST_BYTES: usize = 2_000;
const MOST_OPERATIONS: usize = 1_000;
const HINT: &str = "Write one formula in a and b, such as min(a, b)^2.";
const ALPHA: [&str; 2] = ["α", "alpha"];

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

fn read(text: &str) -> Result<OwnPhi> {
    if text.len() > MOST_BYTES {
        return Err(Error::too_large(
            "The text of φ is longer than the limit of 2,000 characters.",
        ));
    }
    let mut lines: Vec<Vec<Token>> = Outline::of(text)?
        .lines
        .into_iter()
        .map(|line| line.tokens)
        .collect();
    let is_parameter = |line: &Vec<Token>| line[0].is_word(&["param", "parameter"]);
    let is_formula = |line: &Vec<Token>| {
        !line.iter().any(Token::is_equals) || line[0].is_word(&["phi", "φ", "ϕ"])
    };
    let place = lines
        .iter()
        .rposition(is_formula)
        .or_else(|| lines.iter().rposition(|line| !is_parameter(line)));
    let formula =
        lines.remove(place.ok_or_else(|| Error::text(format!("There is no formula yet. {HINT}")))?);
    let defined: Vec<&str> = lines
        .iter()
        .filter_map(|line| {
            line.iter()
                .take_while(|token| !token.is_equals())
                .last()?
                .name()
        })
        .collect();
    let letters: Vec<&str> = ["a", "b", "α"]
        .into_iter()
        .chain(defined.iter().copied())
        .collect();
    let body = formula
        .iter()
        .position(Token::is_equals)
        .map_or(&formula[..], |equals| &formula[equals + 1..]);
    let body = unglued(body, &letters);

    let mut scope = Scope::new();
    for name in ["a", "b", "α′"] {
        scope.declare(name, 0..0);
    }
    if !ALPHA.iter().any(|name| defined.contains(name)) {
        let alpha = scope.graph.variable(2);
        ALPHA.iter().for_each(|name| scope.define(name, alpha));
    }
    let mut definitions = Definitions::new(&[]);
    for (statement, tokens) in statement::classify(&lines)? {
        match statement {
            Statement::Definition { name, .. }
                if name.name().is_some_and(|name| ["a", "b"].contains(&name)) =>
            {
                return Err(Error::at(
                    name.span.clone(),
                    "a stands for xᵢ and b for Fᵢ. Choose another name.",
                ));
            }
            Statement::Definition {
                name,
                body,
                is_parameter,
            } => {
                definitions.read(&mut scope, name, &unglued(body, &letters), is_parameter)?;
            }
            Statement::Function {
                name,
                parameters,
                body,
            } => definition::read_function(&mut scope, name, parameters, body)?,
            _ => {
                return Err(Error::at(
                    span_of(tokens),
                    format!("This is neither φ nor a definition. {HINT}"),
                ));
            }
        }
    }
    let node = parser::expression(&mut scope, &body, &span_of(&formula))?;
    if let Some(unknown) = scope.variables.get(3) {
        let name = &unknown.name;
        return Err(
            match unknown.called_at.is_some() && name.chars().count() > 1 {
                true => unknown_name(&scope, 3, |_| true),
                false => Error::at(
                    unknown.first_use.clone(),
                    format!(
                        "{name} has no value. φ is a formula in a = xᵢ and b = Fᵢ; for a slider, add the line param {name} = 1."
                    ),
                ),
            },
        );
    }
    if scope.graph.size() > MOST_OPERATIONS {
        return Err(Error::too_large(
            "Written out, φ has more than the limit of 1,000 operations.",
        ));
    }
    let tape = Tape::new(&scope.graph, &[node], &[0, 1, 2]);
    let uses_alpha = tape.mentions(2);
    Ok(OwnPhi::new(text, tape, uses_alpha, definitions.parameters))
}

/// Textbooks write ab and αb for products, which here can mean nothing else.
fn unglued(tokens: &[Token], known: &[&str]) -> Vec<Token> {
    let factors = |token: &Token| {
        let name = token
            .name()
            .filter(|name| !known.contains(name) && !parser::is_function(token))?;
        let letters: Vec<String> = name.chars().map(String::from).collect();
        let factor = |letter: &String| Token {
            kind: Kind::Name(letter.as_str().into()),
            span: token.span.clone(),
        };
        letters
            .iter()
            .all(|letter| known.contains(&&letter[..]))
            .then(|| letters.iter().map(factor).collect())
    };
    tokens
        .iter()
        .flat_map(|token| factors(token).unwrap_or_else(|| vec![token.clone()]))
        .collect()
}
