//! The text that Octave's `save` writes: each variable is some lines of `# key: value`, and then
//! its numbers.

use super::block::{Block, check_dense_shape};
use super::candidate::{Candidate, Variable, not_real, structure, too_many_dimensions};
use super::sparse::Entries;
use super::tokens::Tokens;
use crate::error::{Error, Result};

/// A variable's lines, from its name to the next name.
struct Section<'a> {
    first_line: usize,
    text: &'a str,
}

fn value<'a>(line: &'a str, key: &str) -> Option<&'a str> {
    Some(
        line.trim_start()
            .strip_prefix(['#', '%'])?
            .trim_start()
            .strip_prefix(key)?
            .strip_prefix(':')?
            .trim(),
    )
}

impl Section<'_> {
    fn get(&self, key: &str) -> Option<&str> {
        self.text.lines().find_map(|line| value(line, key))
    }

    fn count(&self, key: &str) -> Result<usize> {
        let count = self.get(key).and_then(|count| count.parse::<u64>().ok());
        let count = count
            .ok_or_else(|| Error::problem(format!("Its line “# {key}:” is missing or damaged.")))?;
        Ok(usize::try_from(count).unwrap_or(usize::MAX))
    }

    /// Arrays of integers, and those of more dimensions, give their shape as their first numbers.
    fn shape(&self, tokens: &mut Tokens) -> Result<(usize, usize)> {
        match self.count("ndims") {
            Ok(2) => Ok((
                tokens.count("the number of rows", ..)?,
                tokens.count("the number of columns", ..)?,
            )),
            Ok(dimensions) => Err(too_many_dimensions(dimensions)),
            Err(_) => Ok((self.count("rows")?, self.count("columns")?)),
        }
    }
}

pub fn is_present(text: &str) -> bool {
    let mut previous = "";
    text.lines()
        .filter(|line| !line.trim().is_empty())
        .any(|line| {
            let follows_name = value(std::mem::replace(&mut previous, line), "name").is_some();
            // Other comments have these keys too.
            let is_octaves = |kind: &str| {
                ["matrix", "scalar", "struct", "string", "function handle"]
                    .iter()
                    .any(|end| kind.ends_with(end))
            };
            follows_name && value(line, "type").is_some_and(is_octaves)
        })
}

pub fn read(text: &str) -> Result<Candidate> {
    let (mut starts, mut offset) = (Vec::new(), 0);
    for (index, line) in text.split_inclusive('\n').enumerate() {
        if value(line, "name").is_some() {
            starts.push((index + 1, offset));
        }
        offset += line.len();
    }
    super::stray::refuse_rows(&text[..starts.first().map_or(0, |start| start.1)])?;
    let (mut candidate, mut members_to_come) = (Candidate::default(), 0usize);
    for (index, &(first_line, from)) in starts.iter().enumerate() {
        let section = Section {
            first_line,
            text: &text[from..starts.get(index + 1).map_or(offset, |next| next.1)],
        };
        let (name, kind) = (
            section.get("name").unwrap_or(""),
            section.get("type").unwrap_or(""),
        );
        let mut tokens = Tokens::from_line(section.text, section.first_line);
        // The members of a struct or a cell follow it as if they were variables.
        let is_member = members_to_come > 0;
        let members = match kind {
            "cell" => section
                .shape(&mut tokens)
                .map(|(rows, columns)| rows.saturating_mul(columns))?,
            // An anonymous function is saved with the variables that it uses.
            "function handle" => section.count("length").unwrap_or(0),
            _ if kind.ends_with("struct") => section.count("length")?,
            _ => 0,
        };
        members_to_come = members_to_come.saturating_sub(1).saturating_add(members);
        if is_member {
            continue;
        }
        if section.count("rows") == Ok(0) || section.count("columns") == Ok(0) {
            candidate.add_empty(name);
        } else {
            candidate.add(name, variable(&section, kind, &mut tokens))?;
        }
    }
    Ok(candidate)
}

fn variable(section: &Section, kind: &str, tokens: &mut Tokens) -> Variable {
    let block = match kind.rsplit(' ').next().unwrap_or(kind) {
        _ if kind.contains("complex") => return Err(not_real()),
        "struct" => return Err(structure()),
        "scalar" | "bool" => Block::dense(1, 1, tokens.numbers("a number", 1)?),
        "matrix" if !kind.contains("permutation") => matrix(section, kind, tokens)?,
        "range" | "double_range" => {
            return Err(Error::problem("It is a range. Make it a vector with [ ]."));
        }
        _ => return Err(not_real()),
    };
    match tokens.next_row() {
        Some(line) => Err(Error::problem(format!(
            "Line {line}: there are more entries than its header announces."
        ))),
        None => Ok(block),
    }
}

fn matrix(section: &Section, kind: &str, tokens: &mut Tokens) -> Variable {
    let (rows, columns) = section.shape(tokens)?;
    if kind.contains("sparse") {
        let mut entries = Entries::new(rows, columns)?;
        for _ in 0..section.count("nnz")? {
            let (row, column) = (
                tokens.count("a row", 1..=rows)?,
                tokens.count("a column", 1..=columns)?,
            );
            entries.push(
                row as f64 - 1.0,
                column as f64 - 1.0,
                tokens.number("an entry")?,
            )?;
        }
        return Ok(entries.into_block());
    }
    if kind.contains("diagonal") {
        let mut entries = Entries::new(rows, columns)?;
        for at in 0..rows.min(columns) {
            entries.push(at as f64, at as f64, tokens.number("an entry")?)?;
        }
        return Ok(entries.into_block());
    }
    check_dense_shape(rows, columns)?;
    let values = tokens.numbers("an entry", rows * columns)?;
    let is_by_columns = section.get("ndims").is_some();
    Ok(if is_by_columns {
        Block::by_columns(rows, columns, values)
    } else {
        Block::dense(rows, columns, values)
    })
}
