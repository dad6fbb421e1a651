//! NumPy's .npy and .npz files.
//! (npyz would bring a Python parser, big integers and a full ZIP library into the download.)

use super::binary::Encoding;
use super::block::{Block, check_dense_shape};
use super::candidate::{Candidate, too_many_dimensions};
use super::{scipy, zip};
use crate::error::{Error, Result};
use crate::words::quoted;

/// Each is unpacked and kept, so their number bounds the memory.
const MOST_ARRAYS: usize = 16;
/// NumPy's own limit.
const MOST_DIMENSIONS: usize = 64;
pub const MAGIC: &[u8] = b"\x93NUMPY";

pub struct Array<'a> {
    descriptor: &'a str,
    by_columns: bool,
    pub shape: Vec<usize>,
    pub data: &'a [u8],
}

impl<'a> Array<'a> {
    pub fn parse(bytes: &'a [u8]) -> Result<Self> {
        let parse = || {
            let (length, rest) = match bytes.strip_prefix(MAGIC)? {
                [1, _, low, high, rest @ ..] => (u32::from_le_bytes([*low, *high, 0, 0]), rest),
                [2 | 3, _, a, b, c, d, rest @ ..] => (u32::from_le_bytes([*a, *b, *c, *d]), rest),
                _ => return None,
            };
            let (header, data) = rest.split_at_checked(length as usize)?;
            let header = std::str::from_utf8(header).ok()?;
            let value = |key: &str| {
                Some(
                    header
                        .split_once(key)?
                        .1
                        .trim_start_matches(['\'', '"', ':', ' ']),
                )
            };
            let lengths = value("shape")?
                .strip_prefix('(')?
                .split(')')
                .next()?
                .split(',')
                .map(|length| length.trim_matches([' ', 'L']));
            let shape = lengths.filter(|length| !length.is_empty()).map(|length| {
                length
                    .parse::<u64>()
                    .ok()
                    .map(|length| usize::try_from(length).unwrap_or(usize::MAX))
            });
            let descriptor = value("descr")?.split(['\'', '"']).next()?;
            Some(Self {
                descriptor,
                by_columns: value("fortran_order")?.starts_with("True"),
                shape: shape.take(MOST_DIMENSIONS).collect::<Option<_>>()?,
                data,
            })
        };
        parse().ok_or_else(|| Error::problem("The .npy header is damaged."))
    }

    fn encoding(&self) -> Result<Encoding> {
        let code = self.descriptor.trim_start_matches(['<', '>', '|', '=']);
        Encoding::new(code, self.descriptor.starts_with('>')).ok_or_else(|| match code.as_bytes() {
            [b'O', ..] => pickled(),
            [b'U' | b'S', ..] => Error::problem("It holds text, not numbers."),
            _ => Error::problem(format!(
                "Arrays of type {} cannot be read. Convert it with .astype(float).",
                quoted(code)
            )),
        })
    }

    /// With the last index running fastest, whatever the order in the file.
    pub fn numbers(&self) -> Result<Vec<f64>> {
        let encoding = self.encoding()?;
        let size = self
            .shape
            .iter()
            .try_fold(encoding.width, |size, &length| size.checked_mul(length));
        if size != Some(self.data.len()) {
            return Err(Error::problem(
                "The array's data does not match its shape. The file is cut short, or holds more than one array.",
            ));
        }
        let stored = encoding.numbers(self.data)?;
        if !self.by_columns {
            return Ok(stored);
        }
        let place = |mut at: usize| {
            self.shape.iter().rev().fold(0, |place, &length| {
                let index = at % length;
                at /= length;
                place * length + index
            })
        };
        Ok((0..stored.len()).map(|at| stored[place(at)]).collect())
    }
}

/// Unpickling runs code, so it is never done.
pub fn pickled() -> Error {
    Error::problem(
        "It is a pickled Python object, which cannot be read. \
         Save a sparse matrix with scipy.sparse.save_npz, and q in a file of its own; save numbers with numpy.save.",
    )
}

pub fn read_array(bytes: &[u8]) -> Result<Block> {
    let array = Array::parse(bytes)?;
    let (rows, columns) = match array.shape[..] {
        [] => (1, 1),
        [length] => (length, 1),
        [rows, columns] => (rows, columns),
        _ => return Err(too_many_dimensions(array.shape.len())),
    };
    check_dense_shape(rows, columns)?;
    Ok(Block::dense(rows, columns, array.numbers()?))
}

pub fn read_archive(members: &[zip::Member]) -> Result<Candidate> {
    if members.is_empty() || !members.iter().all(|member| member.name.ends_with(".npy")) {
        return Err(Error::problem(
            "This is a spreadsheet or an archive, but not .xlsx or .npz. Save a spreadsheet as .xlsx or CSV; unpack an archive.",
        ));
    }
    if members.len() > MOST_ARRAYS {
        return Err(Error::too_large(format!(
            "The archive holds more than {MOST_ARRAYS} arrays. Save only M, q and the bounds."
        )));
    }
    if scipy::is_present(members) {
        return Ok(Candidate::of(vec![scipy::read(members)?]));
    }
    let mut candidate = Candidate::default();
    for member in members {
        let (name, bytes) = (member.name.trim_end_matches(".npy"), member.unpack()?);
        if Array::parse(&bytes).is_ok_and(|array| array.shape.contains(&0)) {
            candidate.add_empty(name);
        } else {
            candidate.add(name, read_array(&bytes))?;
        }
    }
    Ok(candidate)
}
