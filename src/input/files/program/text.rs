//! Writes a program in the formula language, so that nothing in it rests on a default.

use super::{Constraint, INFINITY, Polynomial, Program, decimal_sum, names};
use crate::error::{Error, Result};
use crate::input::files::Formulas;
use crate::problem::limits::FORMULA_BYTES;
use crate::vector::sorted_by;
use crate::words::{counted, listed, quoted};

/// CPLEX, Gurobi and HiGHS take a limit of this size for none. Files mostly write 1e30.
const NO_LIMIT: f64 = 1e20;
/// A list of more would bury the model, and might not fit beside it.
const MOST_RENAMINGS_SHOWN: usize = 200;

impl Program {
    pub fn into_formulas(mut self) -> Result<Formulas> {
        if self.variables.is_empty() {
            return Err(Error::problem("The program has no variables."));
        }
        self.settle_limits()?;
        self.move_crossed_bounds();
        self.merge_terms()?;
        self.drop_idle_constraints();

        let variables: Vec<&str> = self.variables.iter().map(|each| &*each.name).collect();
        let labels: Vec<&str> = self.constraints.iter().map(|each| &*each.name).collect();
        let names = names::usable(&variables, &names::VARIABLES);
        let new_labels = names::usable(&labels, &names::LABELS);
        let renamings: Vec<String> = (variables.iter().zip(&names))
            .chain(labels.iter().zip(&new_labels))
            .filter(|(old, new)| !old.is_empty() && *old != new)
            .map(|(old, new)| format!("{} is {new}", quoted(old)))
            .collect();

        let mut notes = vec![format!(
            "Read from {}: {} and {}.",
            self.source,
            counted(names.len(), "variable"),
            counted(labels.len(), "constraint")
        )];
        notes.extend_from_slice(&self.remarks);
        let mut text: String = notes.iter().map(|note| comment(note)).collect();
        if !renamings.is_empty() {
            text += &renaming_comments(&renamings);
            notes.push(format!("Renamed: {}.", listed(renamings.into_iter())));
        }
        text += &self.statements(&names, &new_labels);
        if text.len() > FORMULA_BYTES {
            return Err(too_long());
        }
        Ok(Formulas { text, notes })
    }

    fn statements(&self, names: &[String], labels: &[String]) -> String {
        let sense = if self.maximize {
            "maximize"
        } else {
            "minimize"
        };
        let mut text = format!("{sense} {}\n", sum(&self.objective, names));
        if !labels.is_empty() {
            text += "subject to\n";
        }
        for (row, label) in self.constraints.iter().zip(labels) {
            // A constraint needs a variable, even one that no point can meet.
            let body = match sum(&row.body, names) {
                _ if row.body.is_constant() => format!("0*{}", names[0]),
                body => body,
            };
            let relation = match (row.lower, row.upper) {
                (lower, upper) if lower == upper => format!("{body} = {}", number(lower)),
                (lower, upper) if lower == -INFINITY => format!("{body} <= {}", number(upper)),
                (lower, upper) => between(lower, &body, upper),
            };
            text += &format!("  {label}: {relation}\n");
            if text.len() > FORMULA_BYTES {
                break;
            }
        }
        text += "bounds\n";
        for (variable, name) in self.variables.iter().zip(names) {
            text += &format!("  {}\n", between(variable.lower, name, variable.upper));
        }
        text
    }

    /// Makes a huge limit infinite, and refuses an infinity on the wrong side.
    fn settle_limits(&mut self) -> Result<()> {
        let variables =
            (self.variables.iter_mut()).map(|each| (&each.name, &mut each.lower, &mut each.upper));
        let constraints = (self.constraints.iter_mut())
            .map(|each| (&each.name, &mut each.lower, &mut each.upper));
        let mut has_huge = false;
        for (name, lower, upper) in variables.chain(constraints) {
            if !(*lower < NO_LIMIT && *upper > -NO_LIMIT) {
                return Err(Error::problem(format!(
                    "{} has an infinite limit that no number can meet.",
                    quoted(name)
                )));
            }
            for limit in [lower, upper] {
                if limit.is_finite() && limit.abs() >= NO_LIMIT {
                    (*limit, has_huge) = (*limit * INFINITY, true);
                }
            }
        }
        self.remarks
            .extend(has_huge.then(|| "Limits of 1e20 and beyond were taken as infinite.".into()));
        Ok(())
    }

    /// The language refuses such bounds, but the file's answer is that it is infeasible.
    fn move_crossed_bounds(&mut self) {
        let mut crossed = Vec::new();
        for (place, variable) in self.variables.iter_mut().enumerate() {
            if variable.lower > variable.upper {
                crossed.push(variable.name.clone());
                self.constraints.push(Constraint {
                    name: String::new(),
                    body: Polynomial {
                        linear: vec![(place, 1.0)],
                        ..Polynomial::default()
                    },
                    lower: -INFINITY,
                    upper: std::mem::replace(&mut variable.upper, INFINITY),
                });
            }
        }
        self.remark_on(
            "An upper bound below its lower bound, which no point meets, is written as a constraint",
            &crossed,
        );
    }

    /// Leaves each variable and each product once, and a constraint's constant in its limits.
    fn merge_terms(&mut self) -> Result<()> {
        self.objective.merge()?;
        for row in &mut self.constraints {
            row.body.merge()?;
            let constant = std::mem::take(&mut row.body.constant);
            row.lower = decimal_sum(row.lower, -constant);
            row.upper = decimal_sum(row.upper, -constant);
        }
        Ok(())
    }

    fn drop_idle_constraints(&mut self) {
        let is_idle = |row: &mut Constraint| {
            (row.lower, row.upper) == (-INFINITY, INFINITY)
                || row.body.is_constant() && (row.lower..=row.upper).contains(&0.0)
        };
        let idle: Vec<String> = (self.constraints.extract_if(.., is_idle))
            .map(|row| row.name)
            .collect();
        self.remark_on("Left out, since they hold at every point", &idle);
    }
}

impl Polynomial {
    fn is_constant(&self) -> bool {
        self.linear.is_empty() && self.quadratic.is_empty()
    }

    fn merge(&mut self) -> Result<()> {
        // A linear term has no second variable, so one list serves both kinds.
        let linear = self.linear.drain(..).map(|(i, value)| ((i, None), value));
        let quadratic =
            (self.quadratic.drain(..)).map(|((i, j), value)| ((i.min(j), Some(i.max(j))), value));
        let terms = Vec::from_iter(linear.chain(quadratic));
        let terms = sorted_by(&terms, |term| term.0.1.map_or(-1.0, |j| j as f64));
        let mut sums = sorted_by(&terms, |term| term.0.0 as f64);
        sums.dedup_by(|next, sum| {
            let is_alike = next.0 == sum.0;
            if is_alike {
                sum.1 = decimal_sum(sum.1, next.1);
            }
            is_alike
        });
        if !(sums.iter().all(|sum| sum.1.is_finite()) && self.constant.is_finite()) {
            return Err(Error::problem(
                "A coefficient is not a finite number. Only a limit may be infinite.",
            ));
        }
        for (term, value) in sums.into_iter().filter(|term| term.1 != 0.0) {
            match term {
                (i, None) => self.linear.push((i, value)),
                (i, Some(j)) => self.quadratic.push(((i, j), value)),
            }
        }
        Ok(())
    }
}

pub fn too_long() -> Error {
    Error::too_large("As formulas, this program is longer than their limit of 1 MB.")
}

/// Whatever the file's names hold, the comment stays one line.
fn comment(remark: &str) -> String {
    format!("# {}\n", remark.replace(char::is_whitespace, " "))
}

fn renaming_comments(renamings: &[String]) -> String {
    let mut text = comment("Renamed, since a formula cannot hold the name, or would misread it:");
    for renaming in renamings.iter().take(MOST_RENAMINGS_SHOWN) {
        text += &comment(&format!("  {renaming}"));
    }
    if renamings.len() > MOST_RENAMINGS_SHOWN {
        let more = renamings.len() - MOST_RENAMINGS_SHOWN;
        text += &comment(&format!("  and {more} more"));
    }
    text
}

/// The fewest digits that give `value` back.
fn number(value: f64) -> String {
    let text = format!("{:?}", value + 0.0);
    text.strip_suffix(".0").unwrap_or(&text).into()
}

fn between(lower: f64, body: &str, upper: f64) -> String {
    match (lower, upper) {
        (lower, INFINITY) if lower == -INFINITY => format!("{body} free"),
        (lower, INFINITY) => format!("{body} >= {}", number(lower)),
        (lower, upper) => format!("{} <= {body} <= {}", number(lower), number(upper)),
    }
}

fn sum(polynomial: &Polynomial, names: &[String]) -> String {
    let linear = (polynomial.linear.iter()).map(|&(i, value)| (value, names[i].clone()));
    let quadratic = polynomial.quadratic.iter().map(|&((i, j), value)| {
        if i == j {
            (value, format!("{}^2", names[i]))
        } else {
            (value, format!("{}*{}", names[i], names[j]))
        }
    });
    let constant = (polynomial.constant != 0.0 || polynomial.is_constant())
        .then(|| (polynomial.constant, String::new()));
    let mut text = String::new();
    for (value, factors) in linear.chain(quadratic).chain(constant) {
        text += match (text.is_empty(), value < 0.0) {
            (true, false) => "",
            (true, true) => "-",
            (false, false) => " + ",
            (false, true) => " - ",
        };
        text += &match value.abs() {
            size if factors.is_empty() => number(size),
            1.0 => factors,
            size => format!("{}*{factors}", number(size)),
        };
        // The whole is refused then, and long names must not fill the memory first.
        if text.len() > FORMULA_BYTES {
            break;
        }
    }
    text
}
