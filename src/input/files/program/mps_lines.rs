//! Splits the lines of an MPS file into headings and fields, in its free and its fixed form.

use std::ops::Range;

use super::not_continuous;
use crate::error::{Error, Result};
use crate::words::quoted;

/// Where the six fields of the fixed form stand.
const FIELDS: [Range<usize>; 6] = [1..3, 4..12, 14..22, 24..36, 39..47, 49..61];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    /// Blanks part the fields.
    Free,
    /// Fields have their columns, so names may hold blanks.
    Fixed,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Section {
    Name,
    Sense,
    ObjectiveName,
    Rows,
    Columns,
    RightSides,
    Ranges,
    Bounds,
    /// One triangle of the Q in ½xᵀQx: QUADOBJ, or QSECTION for any row.
    Triangle,
    /// All of the Q in ½xᵀQx: QMATRIX.
    Hessian,
    /// All of the Q in a row's xᵀQx: QCMATRIX.
    RowMatrix,
    End,
}

/// The section that `line` opens, and the rest of the line.
pub fn heading(line: &str, current: Section) -> Result<Option<(Section, &str)>> {
    let trimmed = line.trim();
    let (word, rest) = trimmed
        .split_once(char::is_whitespace)
        .map_or((trimmed, ""), |(word, rest)| (word, rest.trim_start()));
    let is_early = matches!(
        current,
        Section::Name | Section::Sense | Section::ObjectiveName
    );
    // In the free form, a column or a set may have a heading's name, but it has more fields.
    let is_short = !rest.contains(char::is_whitespace);
    let is_flush = !line.starts_with(char::is_whitespace);
    if !(is_early || is_short || is_flush) {
        return Ok(None);
    }
    let unsupported = |what: &str| {
        Err(Error::problem(format!(
            "{what} ({}) cannot be read.",
            quoted(word)
        )))
    };
    let section = match &word.to_ascii_uppercase()[..] {
        "NAME" if is_early => Section::Name,
        "OBJSENSE" | "OBJSENS" if is_short => Section::Sense,
        "OBJNAME" if is_short || is_early => Section::ObjectiveName,
        "QSECTION" if is_short || is_flush => Section::Triangle,
        "QCMATRIX" if is_short || is_flush => Section::RowMatrix,
        "CSECTION" if is_flush => return unsupported("Cones"),
        _ if !rest.is_empty() => return Ok(None),
        "ROWS" | "LAZYCONS" => Section::Rows,
        "COLUMNS" => Section::Columns,
        "RHS" => Section::RightSides,
        "RANGES" => Section::Ranges,
        "BOUNDS" => Section::Bounds,
        "QUADOBJ" => Section::Triangle,
        "QMATRIX" => Section::Hessian,
        "ENDATA" => Section::End,
        "SOS" | "SETS" => return Err(not_continuous("Special ordered sets", word)),
        "INDICATORS" => return Err(not_continuous("Indicators with binary variables", word)),
        "USERCUTS" => return Err(not_continuous("Cuts for integer variables", word)),
        "GENCONS" => return unsupported("General constraints"),
        "PWLOBJ" => return unsupported("Piecewise linear objectives"),
        _ => return Ok(None),
    };
    Ok(Some((section, rest)))
}

/// The fields that are filled.
pub fn fields(line: &str, form: Form) -> Result<Vec<&str>> {
    if form == Form::Free {
        return Ok(line.split_whitespace().collect());
    }
    let starts: Vec<usize> = line.char_indices().map(|(at, _)| at).collect();
    let offset = |column: usize| starts.get(column).copied().unwrap_or(line.len());
    let (mut fields, mut end) = (Vec::new(), 0);
    for columns in FIELDS {
        // From its third field on, a line may end in a comment.
        if columns.start >= FIELDS[2].start && line[end..].trim_start().starts_with('$') {
            break;
        }
        if !line[end..offset(columns.start)].trim().is_empty() {
            return Err(Error::problem(
                "Its fields are not in the columns of the fixed form, which names with blanks need.",
            ));
        }
        end = offset(columns.end);
        fields.push(line[offset(columns.start)..end].trim());
    }
    // Punched cards have their number further right, but a field must not run over.
    if end == offset(FIELDS[5].end) && line[end..].starts_with(|c: char| !c.is_whitespace()) {
        return Err(Error::problem("Its last number runs beyond column 61."));
    }
    fields.retain(|field| !field.is_empty());
    Ok(fields)
}
