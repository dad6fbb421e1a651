//! MPS and QPS files, with CPLEX's conventions where solvers differ. (lp_parser_rs reads neither
//! quadratic terms nor the fixed form.)

use foldhash::{HashMap, HashSet};

use super::mps_lines::{self, Form, Section};
use super::mps_matrix::Matrix;
use super::{Constraint, INFINITY, Polynomial, Program, decimal_sum, not_continuous};
use crate::error::{Error, Result};
use crate::input::files::cells;
use crate::input::foreign::{MAXIMIZE, MINIMIZE, is_one_of};
use crate::problem::limits::FORMULA_BYTES;
use crate::words::quoted;

/// PuLP states the sense only in this comment.
const PULP_MAXIMIZES: &str = "*SENSE:Maximize";
/// Each line adds several characters to the formulas, so more could not fit their limit.
const MOST_LINES: usize = FORMULA_BYTES / 2;

struct Row<'a> {
    name: &'a str,
    /// N, L, G or E.
    kind: char,
    body: Polynomial,
    right_side: Option<f64>,
    range: Option<f64>,
}

#[derive(Default)]
struct Reader<'a> {
    program: Program,
    title: &'a str,
    maximize: Option<bool>,
    objective_name: Option<&'a str>,
    rows: Vec<Row<'a>>,
    row_places: HashMap<&'a str, usize>,
    /// The row and column of each entry so far.
    filled: HashSet<(usize, usize)>,
    /// The last column, which a line may leave unnamed.
    column: Option<usize>,
    is_among_integers: bool,
    /// The first set of RHS, of RANGES and of BOUNDS, and then the others.
    first_sets: [Option<&'a str>; 3],
    other_sets: Vec<&'a str>,
    /// Variables whose lower bound the file states.
    bounded_below: HashSet<usize>,
    /// Variables that COLUMNS does not have.
    latecomers: Vec<&'a str>,
    matrices: Vec<Matrix>,
}

pub fn read(text: &str) -> Result<Program> {
    if text.lines().count() > MOST_LINES {
        return Err(super::text::too_long());
    }
    // The form that gets further is the file's own.
    let reader = read_lines(text, Form::Free).or_else(|free| {
        read_lines(text, Form::Fixed).map_err(|fixed| if fixed.0 > free.0 { fixed } else { free })
    });
    let mut reader = reader
        .map_err(|(line, error)| error.within(format_args!("Line {line} of the MPS file")))?;
    if reader.maximize.is_none() && text.lines().any(|line| line.trim() == PULP_MAXIMIZES) {
        reader.maximize = Some(true);
        let remark = format!("It is maximised, as its comment {PULP_MAXIMIZES} says.");
        reader.program.remarks.push(remark);
    }
    reader.finish()
}

/// An error comes with its line.
fn read_lines(text: &str, form: Form) -> std::result::Result<Reader<'_>, (usize, Error)> {
    let (mut reader, mut section) = (Reader::default(), Section::Name);
    for (line, number) in text.lines().zip(1..) {
        if !(line.trim().is_empty() || line.trim_start().starts_with('*')) {
            section = (reader.line(line, section, form)).map_err(|error| (number, error))?;
        }
    }
    if section == Section::End {
        return Ok(reader);
    }
    let cut_short = Error::problem("The file ends without ENDATA, so it may be cut short.");
    Err((text.lines().count(), cut_short))
}

fn number(field: &str) -> Result<f64> {
    cells::number(field).ok_or_else(|| {
        Error::problem(format!(
            "Expected a number with a decimal point, but found {}.",
            quoted(field)
        ))
    })
}

fn expected(what: &str) -> Error {
    Error::problem(format!("Expected {what}."))
}

fn twice(what: &str, name: &str) -> Error {
    Error::problem(format!("{what} {} is given twice.", quoted(name)))
}

impl<'a> Reader<'a> {
    /// Gives the section that the next line is in.
    fn line(&mut self, line: &'a str, section: Section, form: Form) -> Result<Section> {
        // CPLEX once put the quadratic terms in a second part, after the first ENDATA.
        let seen_from = if section == Section::End {
            Section::Name
        } else {
            section
        };
        if let Some((next, rest)) = mps_lines::heading(line, seen_from)? {
            self.open(next, rest)?;
            return Ok(next);
        }
        let fields = || {
            let mut fields = mps_lines::fields(line, form)?;
            let is_comment = |field: &&str| {
                field.starts_with('$')
                    && !self.row_places.contains_key(field)
                    && !self.program.places.contains_key(*field)
            };
            if let Some(at) = fields.iter().skip(2).position(is_comment) {
                fields.truncate(at + 2);
            }
            Ok::<_, Error>(fields)
        };
        match section {
            Section::Name => return Err(expected("a heading such as NAME or ROWS")),
            Section::End => return Err(expected("nothing after ENDATA")),
            Section::Sense | Section::ObjectiveName => self.open(section, line.trim())?,
            Section::Rows => self.add_row(&fields()?)?,
            Section::Columns => self.add_entries(&fields()?)?,
            Section::RightSides | Section::Ranges => self.add_limits(&fields()?, section)?,
            Section::Bounds => self.add_bound(&fields()?)?,
            Section::Triangle | Section::Hessian | Section::RowMatrix => {
                self.add_products(&fields()?)?
            }
        }
        Ok(section)
    }

    fn open(&mut self, section: Section, rest: &'a str) -> Result<()> {
        match section {
            Section::Triangle | Section::Hessian | Section::RowMatrix => {
                let names_row = section == Section::RowMatrix || !rest.is_empty();
                self.matrices.push(Matrix {
                    section,
                    row: names_row.then(|| self.row(rest)).transpose()?,
                    entries: Vec::new(),
                });
            }
            _ if rest.is_empty() => {}
            Section::Name => self.title = rest.split("  ").next().unwrap_or(rest),
            Section::ObjectiveName => self.objective_name = Some(rest),
            _ if is_one_of(rest, &MAXIMIZE) => self.maximize = Some(true),
            _ if is_one_of(rest, &MINIMIZE) => self.maximize = Some(false),
            _ => return Err(expected("MAX or MIN")),
        }
        Ok(())
    }

    fn row(&self, name: &str) -> Result<usize> {
        let missing = || Error::problem(format!("ROWS has no row {}.", quoted(name)));
        self.row_places.get(name).copied().ok_or_else(missing)
    }

    /// A variable that is named after COLUMNS.
    fn late_variable(&mut self, name: &'a str) -> usize {
        if !self.program.places.contains_key(name) {
            self.latecomers.push(name);
        }
        self.program.variable(name)
    }

    /// Whether `set` is the first of its section. The others are alternatives to it.
    fn is_first_set(&mut self, set: Option<&'a str>, section: Section) -> bool {
        let first = match section {
            Section::RightSides => &mut self.first_sets[0],
            Section::Ranges => &mut self.first_sets[1],
            _ => &mut self.first_sets[2],
        };
        let other = set.filter(|set| first.get_or_insert(set) != set);
        if other != self.other_sets.last().copied() {
            self.other_sets.extend(other);
        }
        other.is_none()
    }

    fn add_row(&mut self, fields: &[&'a str]) -> Result<()> {
        let (kind, name) = match *fields {
            [kind, name] if is_one_of(kind, &["N", "L", "G", "E"]) => (kind, name),
            _ => return Err(expected("a row's type (N, L, G or E) and its name")),
        };
        if self.row_places.insert(name, self.rows.len()).is_some() {
            return Err(twice("The row", name));
        }
        self.rows.push(Row {
            name,
            kind: char::from(kind.as_bytes()[0].to_ascii_uppercase()),
            body: Polynomial::default(),
            right_side: None,
            range: None,
        });
        Ok(())
    }

    fn add_entries(&mut self, fields: &[&'a str]) -> Result<()> {
        let has = |word: &str| fields.iter().any(|field| field.trim_matches('\'') == word);
        if has("MARKER") && has("SOSORG") {
            return Err(not_continuous("Special ordered sets", "SOSORG"));
        }
        if has("MARKER") && (has("INTORG") || has("INTEND")) {
            self.is_among_integers = has("INTORG");
            return Ok(());
        }
        let (name, pairs) = named_pairs(fields)?;
        self.column = name.map(|name| self.program.variable(name)).or(self.column);
        let column = self.column.ok_or_else(|| expected("a column's name"))?;
        let name = &self.program.variables[column].name;
        if self.is_among_integers {
            return Err(not_continuous("Integer variables", name));
        }
        for &[row, value] in pairs {
            let place = self.row(row)?;
            if !self.filled.insert((place, column)) {
                return Err(twice(&format!("The entry of {} in", quoted(name)), row));
            }
            self.rows[place].body.linear.push((column, number(value)?));
        }
        Ok(())
    }

    fn add_limits(&mut self, fields: &[&'a str], section: Section) -> Result<()> {
        let (set, pairs) = named_pairs(fields)?;
        let is_used = self.is_first_set(set, section);
        for &[name, value] in pairs {
            let (place, value) = (self.row(name)?, number(value)?);
            let (what, limit) = match section {
                Section::Ranges => ("The range of", &mut self.rows[place].range),
                _ => ("The right side of", &mut self.rows[place].right_side),
            };
            if is_used && limit.replace(value).is_some_and(|old| old != value) {
                return Err(twice(what, name));
            }
        }
        Ok(())
    }

    fn add_bound(&mut self, fields: &[&'a str]) -> Result<()> {
        let malformed = || expected("a bound's type, its set, a column and a number");
        let (kind, rest) = fields.split_first().ok_or_else(malformed)?;
        let kind = kind.to_ascii_uppercase();
        let needs_value = !["FR", "MI", "PL", "BV"].contains(&&kind[..]);
        let is_column = |name: &str| self.program.places.contains_key(name);
        let (set, name, value) = match *rest {
            [set, name, value] => (Some(set), name, value),
            [name, value] if needs_value || is_column(name) && !is_column(value) => {
                (None, name, value)
            }
            [set, name] => (Some(set), name, "0"),
            [name] if !needs_value => (None, name, "0"),
            _ => return Err(malformed()),
        };
        let (lower, upper) = match (&kind[..], number(value)) {
            ("BV", _) => return Err(not_continuous("Binary or integer variables", name)),
            ("LI" | "UI", _) => return Err(not_continuous("Integer variables", name)),
            ("SC" | "SI", _) => return Err(not_continuous("Semi-continuous variables", name)),
            (_, Err(error)) => return Err(error),
            ("LO", Ok(value)) => (Some(value), None),
            ("UP", Ok(value)) => (None, Some(value)),
            ("FX", Ok(value)) => (Some(value), Some(value)),
            ("FR", _) => (Some(-INFINITY), Some(INFINITY)),
            ("MI", _) => (Some(-INFINITY), None),
            ("PL", _) => (None, Some(INFINITY)),
            _ => return Err(expected("a bound's type: LO, UP, FX, FR, MI or PL")),
        };
        if self.is_first_set(set, Section::Bounds) {
            let place = self.late_variable(name);
            self.bounded_below.extend(lower.map(|_| place));
            let variable = &mut self.program.variables[place];
            variable.lower = lower.unwrap_or(variable.lower);
            variable.upper = upper.unwrap_or(variable.upper);
        }
        Ok(())
    }

    fn add_products(&mut self, fields: &[&'a str]) -> Result<()> {
        let Ok((Some(first), pairs)) = named_pairs(fields) else {
            return Err(expected("two columns and a number"));
        };
        for &[second, value] in pairs {
            let place = (self.late_variable(first), self.late_variable(second));
            if let Some(matrix) = self.matrices.last_mut() {
                matrix.entries.push((place, number(value)?));
            }
        }
        Ok(())
    }

    fn finish(mut self) -> Result<Program> {
        let objective = match self.objective_name {
            Some(name) => Some(self.row(name)?),
            None => self.rows.iter().position(|row| row.kind == 'N'),
        };
        let mut program = self.program;
        for matrix in &self.matrices {
            let body = match matrix.row.or(objective) {
                Some(row) => &mut self.rows[row].body,
                None => &mut program.objective,
            };
            body.quadratic.extend(matrix.products(&program.variables)?);
        }
        let mut free_rows = Vec::new();
        for (place, row) in self.rows.into_iter().enumerate() {
            if Some(place) == objective {
                program.objective = row.body;
                program.objective.constant = -row.right_side.unwrap_or(0.0);
            } else if row.kind == 'N' {
                free_rows.push(row.name);
            } else {
                program.constraints.push(row.into_constraint());
            }
        }
        let mut freed = Vec::new();
        for (place, variable) in program.variables.iter_mut().enumerate() {
            if variable.upper < 0.0 && !self.bounded_below.contains(&place) {
                variable.lower = -INFINITY;
                freed.push(variable.name.clone());
            }
        }
        if program.objective.constant != 0.0 {
            let remark = "The objective's constant is minus its entry in RHS, as in CPLEX.";
            program.remarks.push(remark.into());
        }
        program.remark_on("Left out, as further rows of type N", &free_rows);
        program.remark_on("Left out, as further sets of limits", &self.other_sets);
        program.remark_on("Taken as variables, but not in COLUMNS", &self.latecomers);
        program.remark_on(
            "A negative upper bound lifts the lower bound of 0, as in CPLEX",
            &freed,
        );
        program.maximize = self.maximize == Some(true);
        program.source = match self.title {
            "" => "an MPS file".into(),
            title => format!("the MPS model {}", quoted(title)),
        };
        Ok(program)
    }
}

/// A name, which may be left out, and one or two pairs of a name and a number.
fn named_pairs<'a, 'b>(fields: &'b [&'a str]) -> Result<(Option<&'a str>, &'b [[&'a str; 2]])> {
    match fields.as_rchunks() {
        (name, pairs @ ([_] | [_, _])) => Ok((name.first().copied(), pairs)),
        _ => Err(expected("a name, and one or two rows with a number each")),
    }
}

impl Row<'_> {
    fn into_constraint(self) -> Constraint {
        let side = self.right_side.unwrap_or(0.0);
        let default_range = if self.kind == 'E' { 0.0 } else { INFINITY };
        let range = self.range.unwrap_or(default_range);
        let other_side = |step: f64| match step.is_finite() {
            true => decimal_sum(side, step),
            false => step,
        };
        let (lower, upper) = if self.kind == 'L' || self.kind == 'E' && range < 0.0 {
            (other_side(-range.abs()), side)
        } else {
            (side, other_side(range.abs()))
        };
        Constraint {
            name: self.name.into(),
            body: self.body,
            lower,
            upper,
        }
    }
}
