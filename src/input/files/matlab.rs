//! MATLAB's .mat files of versions 5, 6 and 7, which share one layout. (The crate matfile ignores
//! sparse arrays.)

use miniz_oxide::inflate::{TINFLStatus, decompress_to_vec_zlib_with_limit};

use super::binary::{Encoding, field};
use super::block::{Block, check_dense_shape};
use super::candidate::{Candidate, Variable, not_real, structure, too_many_dimensions};
use super::sparse::{Entries, expand, inconsistent};
use crate::error::{Error, Result};

/// The limit on any file. This format declares no size that could be checked first.
const MOST_UNPACKED_BYTES: usize = 64 << 20;
const HEADER_LENGTH: usize = 128;
/// The header ends with the version and with two letters whose order is the file's byte order.
const VERSION_AT: usize = 124;
const HDF5_VERSION: usize = 0x0200;

/// The types of element that hold numbers, by their code.
const ENCODINGS: [&str; 14] = [
    "", "i1", "u1", "i2", "u2", "i4", "u4", "f4", "", "f8", "", "", "i8", "u8",
];
const MATRIX: usize = 14;
const COMPRESSED: usize = 15;

const STRUCT_CLASS: usize = 2;
const SPARSE_CLASS: usize = 5;
const DENSE_CLASSES: std::ops::RangeInclusive<usize> = 6..=15;
/// Strings, tables and other objects, which have no dimensions before their name.
const OPAQUE_CLASS: usize = 17;
const LOGICAL_FLAG: usize = 0x200;
const COMPLEX_FLAG: usize = 0x800;

pub fn damaged() -> Error {
    Error::problem("The .mat file is damaged or cut short.")
}

pub fn hdf5() -> Error {
    Error::problem(
        "Version 7.3 of .mat, and other HDF5 files, cannot be read. Use save('lcp.mat', 'M', 'q', '-v7').",
    )
}

/// A text that merely begins with the word has no zero byte.
pub fn is_present(bytes: &[u8]) -> bool {
    bytes.starts_with(b"MATLAB ") && (bytes.contains(&0) || bytes[7..].starts_with(b"5.0 MAT-file"))
}

/// A sequence of elements, each a type, a length and that many bytes.
struct Elements<'a> {
    rest: &'a [u8],
    is_big_endian: bool,
}

impl<'a> Elements<'a> {
    fn next(&mut self) -> Result<(usize, &'a [u8])> {
        let word = |offset| field(self.rest, offset, 4, self.is_big_endian).ok_or_else(damaged);
        // Up to four bytes of data share eight with their type and length.
        let (kind, length, start) = match word(0)? {
            tag if tag >> 16 != 0 => (tag & 0xffff, tag >> 16, 4),
            kind => (kind, word(4)?, 8),
        };
        let data = self.rest[start..].get(..length).ok_or_else(damaged)?;
        let end = if kind == COMPRESSED {
            start + length
        } else {
            (start + length).next_multiple_of(8)
        };
        self.rest = self.rest.get(end..).unwrap_or_default();
        Ok((kind, data))
    }

    fn numbers(&mut self) -> Result<Vec<f64>> {
        let (kind, data) = self.next()?;
        ENCODINGS
            .get(kind)
            .and_then(|code| Encoding::new(code, self.is_big_endian))
            .ok_or_else(damaged)?
            .numbers(data)
    }
}

pub fn read(bytes: &[u8]) -> Result<Candidate> {
    let (header, rest) = bytes.split_at_checked(HEADER_LENGTH).ok_or_else(damaged)?;
    let is_big_endian = header.ends_with(b"MI");
    if field(header, VERSION_AT, 2, is_big_endian) == Some(HDF5_VERSION) {
        return Err(hdf5());
    }
    let (mut file, mut candidate, mut unpacked_bytes) = (
        Elements {
            rest,
            is_big_endian,
        },
        Candidate::default(),
        0,
    );
    while !file.rest.is_empty() {
        let (mut kind, mut data) = file.next()?;
        let unpacked;
        if kind == COMPRESSED {
            unpacked = inflate(data, &mut unpacked_bytes)?;
            (kind, data) = Elements {
                rest: &unpacked,
                is_big_endian,
            }
            .next()?;
        }
        if kind != MATRIX {
            return Err(damaged());
        }
        add_variable(
            Elements {
                rest: data,
                is_big_endian,
            },
            &mut candidate,
        )?;
    }
    Ok(candidate)
}

/// `total` counts the bytes unpacked so far.
fn inflate(packed: &[u8], total: &mut usize) -> Result<Vec<u8>> {
    let unpacked = match decompress_to_vec_zlib_with_limit(packed, MOST_UNPACKED_BYTES - *total) {
        Ok(unpacked) => unpacked,
        Err(fault) if fault.status == TINFLStatus::HasMoreOutput => {
            return Err(Error::too_large(
                "The file, unpacked, is larger than the limit of 64 MB.",
            ));
        }
        Err(_) => return Err(damaged()),
    };
    *total += unpacked.len();
    Ok(unpacked)
}

fn add_variable(mut parts: Elements, candidate: &mut Candidate) -> Result<()> {
    let flags = field(parts.next()?.1, 0, 4, parts.is_big_endian).ok_or_else(damaged)?;
    let class = flags & 0xff;
    let shape = if class == OPAQUE_CLASS {
        Vec::new()
    } else {
        parts.numbers()?
    };
    let name = String::from_utf8_lossy(parts.next()?.1);
    let is_real =
        flags & COMPLEX_FLAG == 0 && (class == SPARSE_CLASS || DENSE_CLASSES.contains(&class));
    let variable: Variable = match shape[..] {
        // MATLAB keeps the insides of objects in a last variable with no name.
        _ if name.is_empty() => return Ok(()),
        _ if shape.contains(&0.0) => {
            candidate.add_empty(&name);
            return Ok(());
        }
        _ if class == STRUCT_CLASS => Err(structure()),
        _ if !is_real => Err(not_real()),
        [rows, columns] if class == SPARSE_CLASS => {
            sparse(parts, rows as usize, columns as usize, flags)
        }
        [rows, columns] => dense(parts, rows as usize, columns as usize),
        _ => Err(too_many_dimensions(shape.len())),
    };
    candidate.add(&name, variable)
}

fn dense(mut parts: Elements, rows: usize, columns: usize) -> Variable {
    check_dense_shape(rows, columns)?;
    let values = parts.numbers()?;
    if values.len() == rows * columns {
        Ok(Block::by_columns(rows, columns, values))
    } else {
        Err(damaged())
    }
}

fn sparse(mut parts: Elements, rows: usize, columns: usize, flags: usize) -> Variable {
    let entries = Entries::new(rows, columns)?;
    let (row_of, starts) = (parts.numbers()?, parts.numbers()?);
    // The lists may have room for more entries than there are.
    let count = starts
        .get(columns)
        .map_or(usize::MAX, |&count| count as usize);
    let row_of = row_of.get(..count).ok_or_else(inconsistent)?;
    // MATLAB mislabels the type of a logical matrix's values, which are all true.
    let values = if flags & LOGICAL_FLAG != 0 {
        vec![1.0; count]
    } else {
        parts.numbers()?
    };
    entries.with(
        row_of,
        &expand(&starts, count)?,
        values.get(..count).ok_or_else(inconsistent)?,
    )
}
