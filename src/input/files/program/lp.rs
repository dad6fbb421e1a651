//! CPLEX's LP format, as CPLEX, Gurobi, HiGHS, GLPK, PuLP and Pyomo write it.

use super::lp_tokens::{Kind, Relation, Token, in_line, tokenize};
use super::{Constraint, INFINITY, Polynomial, Program, decimal_sum, not_continuous};
use crate::error::{Error, Result};
use crate::input::foreign::{MAXIMIZE, is_lp, is_one_of};
use crate::problem::Problem;
use crate::problem::limits::FORMULA_BYTES;
use crate::words::quoted;

/// A program of more tokens could not fit the limit on formulas.
const MOST_TOKENS: usize = 2 * FORMULA_BYTES;
const INFINITIES: [&str; 2] = ["inf", "infinity"];

#[derive(Clone, Copy, PartialEq, Eq)]
enum Section {
    Constraints,
    Bounds,
    /// Some solvers write such a heading with nothing under it.
    Discrete(&'static str),
    Unsupported(&'static str),
    End,
}

/// Each heading's spellings. One that begins with another comes first.
const HEADINGS: [(&str, Section); 10] = [
    (
        "subject to,such that,s.t.,st.,st,lazy constraints",
        Section::Constraints,
    ),
    ("bounds,bound", Section::Bounds),
    (
        "general constraints,genconstrs",
        Section::Unsupported("General constraints"),
    ),
    (
        "pwlobj",
        Section::Unsupported("Piecewise linear objectives"),
    ),
    (
        "generals,general,gen,integers,integer,int,gin",
        Section::Discrete("Integer variables"),
    ),
    (
        "binaries,binary,bin",
        Section::Discrete("Binary or integer variables"),
    ),
    (
        "semi - continuous,semis,semi",
        Section::Discrete("Semi-continuous variables"),
    ),
    ("sos", Section::Discrete("Special ordered sets")),
    ("user cuts", Section::Discrete("Cuts for integer variables")),
    ("end", Section::End),
];

struct Parser<'a> {
    rest: &'a [Token<'a>],
    /// Of the token that was taken last.
    line: usize,
    program: Program,
}

pub fn read(text: &str) -> Result<Program> {
    let tokens = tokenize(text, MOST_TOKENS)?;
    let mut parser = Parser {
        rest: &tokens,
        line: 1,
        program: Program {
            source: "a CPLEX LP file".into(),
            ..Program::default()
        },
    };
    match parser.file() {
        Ok(()) => Ok(with_glpk_constant(parser.program, text)),
        Err(error) => Err(in_line(parser.line, error)),
    }
}

/// GLPK writes the objective's constant as a comment.
fn with_glpk_constant(mut program: Program, text: &str) -> Program {
    let constant = |line: &str| -> Option<f64> {
        let rest = line.trim().strip_prefix("\\* constant term = ")?;
        rest.strip_suffix(" *\\")?
            .parse()
            .ok()
            .filter(|value: &f64| value.is_finite())
    };
    if let Some(constant) = text
        .lines()
        .find_map(constant)
        .filter(|_| program.objective.constant == 0.0)
    {
        program.objective.constant = constant;
        program
            .remarks
            .push("The objective's constant was taken from GLPK's comment.".into());
    }
    program
}

/// A note for a text that was read as `formulas`, if it is an LP file too and means something else
/// as one. There no constraint lifts a bound of 0, and a backslash begins a comment.
pub fn other_meaning(text: &str, formulas: &Problem) -> Option<String> {
    let program = is_lp(text).then(|| read(text).ok())??;
    let variables = (0..formulas.n()).filter(|&i| !formulas.name(i).starts_with('λ'));
    let negative = variables.clone().filter(|&i| formulas.bounds().0[i] < 0.0);
    let negative_in_file = program.variables.iter().filter(|each| each.lower < 0.0);
    let is_alike = variables.count() == program.variables.len()
        && negative.count() == negative_in_file.count();
    (!is_alike).then(|| {
        "This was read as formulas. As a CPLEX LP file it would have other variables or bounds: \
         for that reading, begin it with the line “\\ LP file”."
            .into()
    })
}

impl<'a> Parser<'a> {
    fn kind(&self) -> Option<Kind> {
        self.rest.first().map(|token| token.kind)
    }

    fn advance(&mut self) -> Option<Token<'a>> {
        let token = *self.rest.split_off_first()?;
        self.line = token.line;
        Some(token)
    }

    fn take(&mut self, kind: Kind) -> Option<Token<'a>> {
        (self.kind() == Some(kind)).then(|| self.advance())?
    }

    fn take_word(&mut self, words: &[&str]) -> bool {
        let is_word = |token: &Token| is_one_of(token.text, words);
        self.rest.first().is_some_and(is_word) && self.take(Kind::Name).is_some()
    }

    fn expected(&mut self, what: &str) -> Error {
        Error::problem(match self.advance() {
            Some(token) => format!("Expected {what}, but found {}.", quoted(token.text)),
            None => format!("The file ends where {what} should follow, so it may be cut short."),
        })
    }

    /// The section that opens here, and how many tokens its heading has.
    fn heading(&self) -> Option<(Section, usize)> {
        let length_of = |spelling: &str| {
            let mut words = spelling.split(' ').enumerate();
            let matches = |(at, word): (usize, &str)| {
                let token = self.rest.get(at);
                token.is_some_and(|token| token.text.eq_ignore_ascii_case(word))
            };
            words.all(matches).then(|| spelling.split(' ').count())
        };
        let (section, length) = HEADINGS.iter().find_map(|(spellings, section)| {
            Some((*section, spellings.split(',').find_map(length_of)?))
        })?;
        // A variable or a constraint may have such a name, as in `gen <= 4` or `end: …`.
        let is_in_use = |next: &Token| {
            let is_operand = matches!(next.kind, Kind::Name | Kind::Label | Kind::Number(_));
            !next.begins_line && (!is_operand || is_one_of(next.text, &["free"]))
        };
        let is_name = self.rest[0].kind == Kind::Label || self.rest.get(1).is_some_and(is_in_use);
        (length > 1 || !is_name).then_some((section, length))
    }

    fn file(&mut self) -> Result<()> {
        self.objective()?;
        let mut section = None;
        loop {
            if let Some((next, length)) = self.heading() {
                self.line = self.rest[0].line;
                (section, self.rest) = (Some(next), &self.rest[length..]);
                continue;
            }
            match (section, self.rest.first().copied()) {
                (Some(Section::End), None) => return Ok(()),
                (Some(Section::End), _) => return Err(self.expected("nothing after End")),
                (_, None) => return Err(self.expected("End")),
                (None, _) => return Err(self.expected("a sign or Subject To")),
                (Some(Section::Constraints), _) => self.constraint()?,
                (Some(Section::Bounds), _) => self.bound()?,
                (Some(Section::Discrete(what)), Some(token)) => {
                    return Err(not_continuous(what, token.text));
                }
                (Some(Section::Unsupported(what)), _) => {
                    return Err(Error::problem(format!("{what} cannot be read.")));
                }
            }
        }
    }

    fn objective(&mut self) -> Result<()> {
        let sense = self.advance().map_or("", |token| token.text);
        self.program.maximize = is_one_of(sense, &MAXIMIZE);
        if matches!(self.rest, [first, _, last, ..] if first.text == "multi" && last.text == "objectives")
        {
            return Err(Error::problem("Several objectives cannot be read."));
        }
        self.take(Kind::Label);
        self.program.objective = self.sum(true)?;
        Ok(())
    }

    /// The product of the signs that stand here, if there are any.
    fn signs(&mut self) -> Option<f64> {
        let mut sign = None;
        while let Some(Kind::Symbol(symbol @ ('+' | '-'))) = self.kind() {
            self.advance();
            sign = Some(sign.unwrap_or(1.0) * if symbol == '-' { -1.0 } else { 1.0 });
        }
        sign
    }

    fn number(&mut self) -> Option<f64> {
        let Kind::Number(value) = self.kind()? else {
            return None;
        };
        self.advance();
        Some(value)
    }

    fn variable(&mut self) -> Result<usize> {
        match self.take(Kind::Name) {
            Some(name) => Ok(self.program.variable(name.text)),
            None => Err(self.expected("a variable")),
        }
    }

    fn relation(&mut self) -> Option<Relation> {
        let Kind::Relation(relation) = self.kind()? else {
            return None;
        };
        self.advance();
        Some(relation)
    }

    /// A signed number or infinity.
    fn limit(&mut self) -> Result<f64> {
        let sign = self.signs().unwrap_or(1.0);
        let size = (self.number()).or_else(|| self.take_word(&INFINITIES).then_some(INFINITY));
        Ok(sign * size.ok_or_else(|| self.expected("a number"))?)
    }

    /// The `1 <=` of `1 <= x <= 2`, as the relation that x has to it.
    fn left_limit(&mut self) -> Option<(Relation, f64)> {
        let before = (self.rest, self.line);
        let found = self.limit().ok().zip(self.relation());
        if found.is_none() {
            (self.rest, self.line) = before;
        }
        found.map(|(limit, relation)| match relation {
            Relation::AtMost => (Relation::AtLeast, limit),
            Relation::AtLeast => (Relation::AtMost, limit),
            Relation::Equal => (Relation::Equal, limit),
        })
    }

    /// The lower and upper limit that `left` and the relation here give.
    fn limits(&mut self, left: Option<(Relation, f64)>) -> Result<[Option<f64>; 2]> {
        let right = match self.relation() {
            Some(relation) => Some((relation, self.limit()?)),
            None if left.is_none() => return Err(self.expected("a sign, <=, >= or =")),
            None => None,
        };
        let mut limits = [None; 2];
        for (relation, limit) in left.into_iter().chain(right) {
            for (side, other) in limits.iter_mut().zip([Relation::AtMost, Relation::AtLeast]) {
                if relation != other && side.replace(limit).is_some() {
                    return Err(Error::problem("These two relations make no range."));
                }
            }
        }
        Ok(limits)
    }

    /// Terms, up to the first that has no sign before it.
    fn sum(&mut self, is_objective: bool) -> Result<Polynomial> {
        let mut sum = Polynomial::default();
        let is_empty = self.heading().is_some() || matches!(self.kind(), Some(Kind::Relation(_)));
        let mut next_sign = self.signs().or((!is_empty).then_some(1.0));
        while let Some(sign) = next_sign {
            let size = self.number();
            let value = sign * size.unwrap_or(1.0);
            let is_product = size.is_some() && self.take(Kind::Symbol('*')).is_some();
            let has_variable = self.kind() == Some(Kind::Name)
                && !(self.rest[0].begins_line && self.heading().is_some());
            if self.take(Kind::Symbol('[')).is_some() {
                self.products(value, is_objective, &mut sum)?;
            } else if has_variable || is_product || size.is_none() {
                sum.linear.push((self.variable()?, value));
            } else {
                sum.constant = decimal_sum(sum.constant, value);
            }
            next_sign = self.signs();
        }
        Ok(sum)
    }

    /// What follows the bracket of `[ 2 x ^2 - x * y ] / 2`.
    fn products(&mut self, factor: f64, is_objective: bool, sum: &mut Polynomial) -> Result<()> {
        let first_new = sum.quadratic.len();
        while self.take(Kind::Symbol(']')).is_none() {
            let sign = (self.signs()).or((sum.quadratic.len() == first_new).then_some(1.0));
            let sign = sign.ok_or_else(|| self.expected("a sign or ]"))?;
            let value = factor * sign * self.number().unwrap_or(1.0);
            self.take(Kind::Symbol('*'));
            let first = self.variable()?;
            let second = if self.take(Kind::Symbol('*')).is_some() {
                self.variable()?
            } else {
                let square =
                    (self.take(Kind::Symbol('^'))).and_then(|_| self.take(Kind::Number(2.0)));
                square
                    .map(|_| first)
                    .ok_or_else(|| self.expected("x ^2 or x * y"))?
            };
            sum.quadratic.push(((first, second), value));
        }
        // Without it, some solvers halve an objective's terms and some do not.
        if is_objective || self.kind() == Some(Kind::Symbol('/')) {
            (self.take(Kind::Symbol('/')))
                .and_then(|_| self.take(Kind::Number(2.0)))
                .ok_or_else(|| self.expected("/ 2 after the quadratic terms"))?;
            for term in &mut sum.quadratic[first_new..] {
                term.1 /= 2.0;
            }
        }
        Ok(())
    }

    fn constraint(&mut self) -> Result<()> {
        let name = self.take(Kind::Label).map_or("", |label| label.text);
        let left = self.left_limit();
        let body = self.sum(false)?;
        let [lower, upper] = self.limits(left)?;
        match self.rest.first() {
            Some(next) if next.kind == Kind::Implies => {
                return Err(not_continuous("Indicators with binary variables", name));
            }
            // In `x >= 2 y`, the y would begin the next constraint.
            Some(next)
                if !(next.begins_line || next.kind == Kind::Label || self.heading().is_some()) =>
            {
                return Err(self.expected("only a number on the right side"));
            }
            _ => {}
        }
        self.program.constraints.push(Constraint {
            name: name.into(),
            body,
            lower: lower.unwrap_or(-INFINITY),
            upper: upper.unwrap_or(INFINITY),
        });
        Ok(())
    }

    fn bound(&mut self) -> Result<()> {
        let left = self.left_limit();
        let place = self.variable()?;
        let [lower, upper] = if left.is_none() && self.take_word(&["free"]) {
            [Some(-INFINITY), Some(INFINITY)]
        } else {
            self.limits(left)?
        };
        let variable = &mut self.program.variables[place];
        variable.lower = lower.unwrap_or(variable.lower);
        variable.upper = upper.unwrap_or(variable.upper);
        Ok(())
    }
}
