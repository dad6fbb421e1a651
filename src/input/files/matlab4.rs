//! MATLAB's .mat files of version 4: for each variable a header of five numbers, its name and its
//! entries.

use super::binary::{Encoding, field};
use super::block::{Block, check_dense_shape};
use super::candidate::{Candidate, Variable, not_real};
use super::matlab::damaged;
use super::sparse::Entries;
use crate::error::Result;

const HEADER_LENGTH: usize = 20;
/// MATLAB's `namelengthmax`, and a closing zero.
const LONGEST_NAME: usize = 64;
/// By the tens digit of a variable's type.
const ENCODINGS: [&str; 6] = ["f8", "f4", "i4", "i2", "u2", "u1"];
/// The units digit.
const DENSE: usize = 0;
const SPARSE: usize = 2;

struct Header {
    encoding: Encoding,
    storage: usize,
    rows: usize,
    columns: usize,
    is_complex: bool,
    name_length: usize,
}

fn header(bytes: &[u8]) -> Option<Header> {
    // The thousands digit of the type is 1 in a big-endian file, and 0 otherwise.
    let is_big_endian = field(bytes, 0, 4, true)? / 1000 == 1;
    let word = |index: usize| field(bytes, 4 * index, 4, is_big_endian);
    let (kind, imaginary, name_length) = (
        word(0)? - 1000 * usize::from(is_big_endian),
        word(3)?,
        word(4)?,
    );
    (kind % 10 <= SPARSE && imaginary <= 1 && (2..=LONGEST_NAME).contains(&name_length)).then_some(
        Header {
            encoding: Encoding::new(ENCODINGS.get(kind / 10)?, is_big_endian)?,
            storage: kind % 10,
            rows: word(1)?,
            columns: word(2)?,
            is_complex: imaginary == 1,
            name_length,
        },
    )
}

pub fn is_present(bytes: &[u8]) -> bool {
    header(bytes).is_some()
}

pub fn read(mut bytes: &[u8]) -> Result<Candidate> {
    let mut candidate = Candidate::default();
    while !bytes.is_empty() {
        let split = || {
            let header = header(bytes)?;
            let (name, rest) = bytes[HEADER_LENGTH..].split_at_checked(header.name_length)?;
            let width = header.encoding.width << usize::from(header.is_complex);
            let (data, rest) = rest.split_at_checked(
                header
                    .rows
                    .checked_mul(header.columns)?
                    .checked_mul(width)?,
            )?;
            Some((
                header,
                String::from_utf8_lossy(name.strip_suffix(&[0])?),
                data,
                rest,
            ))
        };
        let (header, name, data, rest) = split().ok_or_else(damaged)?;
        if data.is_empty() {
            candidate.add_empty(&name);
        } else {
            candidate.add(&name, variable(&header, data))?;
        }
        bytes = rest;
    }
    Ok(candidate)
}

fn variable(
    &Header {
        encoding,
        storage,
        rows,
        columns,
        is_complex,
        ..
    }: &Header,
    data: &[u8],
) -> Variable {
    match (storage, is_complex, columns) {
        (DENSE, false, _) => {
            check_dense_shape(rows, columns)?;
            Ok(Block::by_columns(rows, columns, encoding.numbers(data)?))
        }
        // A table of row, column and value, counted from 1, whose last line is the shape. A fourth
        // column is imaginary.
        (SPARSE, false, 3) => {
            let table = encoding.numbers(data)?;
            let mut entries = Entries::new(table[rows - 1] as usize, table[2 * rows - 1] as usize)?;
            for at in 0..rows - 1 {
                entries.push(
                    table[at] - 1.0,
                    table[rows + at] - 1.0,
                    table[2 * rows + at],
                )?;
            }
            Ok(entries.into_block())
        }
        _ => Err(not_real()),
    }
}
