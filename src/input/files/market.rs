//! Matrix Market files. (The crates for this format need a path, or panic on bad input.)

use super::block::{Block, Values, check_dense_shape};
use super::tokens::Tokens;
use crate::error::{Error, Result};
use crate::problem::limits;
use crate::words::quoted;

/// The words of the banner line, in lower case, if there is one.
pub fn banner(text: &str) -> Option<Vec<String>> {
    let line = text
        .lines()
        .take(20)
        .map(|line| line.trim().to_lowercase())
        .find(|line| {
            line.starts_with('%')
                && line
                    .trim_start_matches(['%', ' '])
                    .starts_with("matrixmarket")
        })?;
    Some(
        line.trim_start_matches('%')
            .split_whitespace()
            .map(String::from)
            .collect(),
    )
}

pub fn read(text: &str, banner: &[String]) -> Result<Block> {
    let [_, _, layout, field, symmetry] = banner else {
        return Err(Error::problem(
            "The first line should read like “%%MatrixMarket matrix coordinate real general”.",
        ));
    };
    if !["real", "integer", "unsigned-integer", "double"].contains(&field.as_str()) {
        return Err(Error::problem(format!(
            "Only real and integer matrices can be read; this one is {}.",
            quoted(field)
        )));
    }
    let mirror = match symmetry.as_str() {
        "general" => None,
        "symmetric" | "hermitian" => Some(1.0),
        "skew-symmetric" => Some(-1.0),
        _ => {
            return Err(Error::problem(format!(
                "The symmetry must be general, symmetric or skew-symmetric, not {}.",
                quoted(symmetry)
            )));
        }
    };
    let mut tokens = Tokens::new(text);
    let (rows, columns) = (
        tokens.count("the number of rows", 1..)?,
        tokens.count("the number of columns", 1..)?,
    );
    if mirror.is_some() && rows != columns {
        return Err(Error::problem(
            "A symmetric or skew-symmetric matrix must be square.",
        ));
    }
    let values = match layout.as_str() {
        "array" => array(&mut tokens, rows, columns, mirror)?,
        "coordinate" => coordinates(&mut tokens, rows, columns, mirror)?,
        _ => {
            return Err(Error::problem(format!(
                "The format must be array or coordinate, not {}.",
                quoted(layout)
            )));
        }
    };
    match tokens.next_row() {
        Some(line) => Err(Error::problem(format!(
            "Line {line}: there are more entries than the size line announces."
        ))),
        None => Ok(Block {
            name: String::new(),
            rows,
            columns,
            values,
        }),
    }
}

/// By columns; with a symmetry, the lower triangle only.
fn array(tokens: &mut Tokens, rows: usize, columns: usize, mirror: Option<f64>) -> Result<Values> {
    check_dense_shape(rows, columns)?;
    let mut values = vec![0.0; rows * columns];
    for column in 0..columns {
        for row in mirror.map_or(0, |sign| column + usize::from(sign < 0.0))..rows {
            let value = tokens.number("an entry")?;
            values[row * columns + column] = value;
            mirror
                .iter()
                .for_each(|sign| values[column * columns + row] = sign * value);
        }
    }
    Ok(Values::Dense(values))
}

fn coordinates(
    tokens: &mut Tokens,
    rows: usize,
    columns: usize,
    mirror: Option<f64>,
) -> Result<Values> {
    limits::check_sparse(rows.max(columns - 1))?;
    let (mut entries, mut triangles) = (Vec::new(), [false; 2]);
    let (row_words, column_words) = (
        format!("a row from 1 to {rows}"),
        format!("a column from 1 to {columns}"),
    );
    for _ in 0..tokens.count("the number of entries", ..)? {
        let (row, column) = (
            tokens.count(&row_words, 1..=rows)? - 1,
            tokens.count(&column_words, 1..=columns)? - 1,
        );
        let value = tokens.number("an entry")?;
        entries.push((row, column, value));
        match mirror {
            Some(sign) if row != column => {
                triangles[usize::from(row < column)] = true;
                entries.push((column, row, sign * value));
            }
            Some(sign) if sign < 0.0 && value != 0.0 => {
                return Err(Error::problem(
                    "A skew-symmetric matrix has only zeros on its diagonal.",
                ));
            }
            _ => {}
        }
    }
    if triangles == [true; 2] {
        return Err(Error::problem(
            "A symmetric file lists one triangle, but this one has entries in both. If it lists every entry, call it general.",
        ));
    }
    Ok(Values::Sparse(entries))
}
