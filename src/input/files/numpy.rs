//! NumPy's .npy and .npz files, and SciPy's sparse .npz.
//! (npyz would bring a Python parser, big integers and a full ZIP library into the download.)

use super::block::{Block, Values, check_dense_shape};
use super::zip;
use crate::error::{Error, Result};
use crate::problem::limits;
use crate::words::quoted;

pub const MAGIC: &[u8] = b"\x93NUMPY";

struct Array<'a> {
    descriptor: &'a str,
    by_columns: bool,
    shape: Vec<usize>,
    data: &'a [u8],
}

impl<'a> Array<'a> {
    fn parse(bytes: &'a [u8]) -> Result<Self> {
        let parse = || {
            let (length, rest) = match bytes.strip_prefix(MAGIC)? {
                [1, _, low, high, rest @ ..] => (u32::from_le_bytes([*low, *high, 0, 0]), rest),
                [2 | 3, _, a, b, c, d, rest @ ..] => (u32::from_le_bytes([*a, *b, *c, *d]), rest),
                _ => return None,
            };
            let (header, data) = rest.split_at_checked(length as usize)?;
            let header = std::str::from_utf8(header).ok()?;
            let value = |key: &str| Some(header.split_once(key)?.1.trim_start_matches(['\'', '"', ':', ' ']));
            let lengths = value("shape")?
                .strip_prefix('(')?
                .split(')')
                .next()?
                .split(',')
                .map(|length| length.trim_matches([' ', 'L']));
            let shape = lengths
                .filter(|length| !length.is_empty())
                .map(|length| length.parse::<u64>().ok().map(|length| usize::try_from(length).unwrap_or(usize::MAX)));
            let descriptor = value("descr")?.split(['\'', '"']).next()?;
            Some(Self {
                descriptor,
                by_columns: value("fortran_order")?.starts_with("True"),
                shape: shape.collect::<Option<_>>()?,
                data,
            })
        };
        parse().ok_or_else(|| Error::problem("The .npy header is damaged."))
    }

    fn numbers(&self) -> Result<Vec<f64>> {
        let (width, convert): (usize, fn(u64) -> f64) = match self.descriptor.trim_start_matches(['<', '>', '|', '=']) {
            "f8" => (8, f64::from_bits),
            "f4" => (4, |bits| f32::from_bits(bits as u32).into()),
            "i8" => (8, |bits| bits as i64 as f64),
            "i4" => (4, |bits| (bits as i32).into()),
            "i2" => (2, |bits| (bits as i16).into()),
            "i1" => (1, |bits| (bits as i8).into()),
            "u8" => (8, |bits| bits as f64),
            "u4" => (4, |bits| bits as f64),
            "u2" => (2, |bits| bits as f64),
            "u1" | "b1" => (1, |bits| bits as f64),
            other => {
                return Err(Error::problem(format!(
                    "Arrays of type {} cannot be read. Convert it with .astype(float).",
                    quoted(other)
                )));
            }
        };
        if self.shape.iter().try_fold(width, |size, &length| size.checked_mul(length)) != Some(self.data.len()) {
            return Err(Error::problem(
                "The array's data does not match its shape. The file is cut short, or holds more than one array.",
            ));
        }
        let push = |bits: u64, byte: &u8| bits << 8 | u64::from(*byte);
        let bits = |item: &[u8]| {
            if self.descriptor.starts_with('>') { item.iter().fold(0, push) } else { item.iter().rev().fold(0, push) }
        };
        Ok(self.data.chunks(width).map(|item| convert(bits(item))).collect())
    }
}

pub fn read_array(bytes: &[u8]) -> Result<Block> {
    let array = Array::parse(bytes)?;
    let (rows, columns) = match array.shape[..] {
        [] => (1, 1),
        [length] => (length, 1),
        [rows, columns] => (rows, columns),
        _ => return Err(Error::problem(format!("The array has {} dimensions; a matrix has 2.", array.shape.len()))),
    };
    check_dense_shape(rows, columns)?;
    let values = array.numbers()?;
    Ok(if array.by_columns {
        Block::dense(columns, rows, values).transposed()
    } else {
        Block::dense(rows, columns, values)
    })
}

pub fn read_archive(bytes: &[u8]) -> Result<Vec<Block>> {
    let members = zip::members(bytes)?;
    if members.is_empty() || !members.iter().all(|member| member.name.ends_with(".npy")) {
        return Err(Error::problem(
            "This is a spreadsheet or an archive, not a .npz file. Save a spreadsheet as CSV; unpack an archive.",
        ));
    }
    if members.len() > zip::MOST_MEMBERS {
        return Err(Error::problem(format!(
            "The archive holds more than {} arrays. Save only M, q and the bounds.",
            zip::MOST_MEMBERS
        )));
    }
    if members.iter().any(|member| member.name == "format.npy") {
        return Ok(vec![sparse(&members)?]);
    }
    let read = |member: &zip::Member| Ok(read_array(&member.unpack()?)?.named(member.name.trim_end_matches(".npy")));
    members.iter().map(|member| read(member).map_err(|error: Error| error.within(quoted(&member.name)))).collect()
}

/// What `scipy.sparse.save_npz` writes.
fn sparse(members: &[zip::Member]) -> Result<Block> {
    let inconsistent = || Error::problem("The sparse matrix's parts do not fit together. Save it as CSR, CSC or COO.");
    let unpack = |name: &str| {
        members.iter().find(|member| member.name.strip_suffix(".npy") == Some(name)).ok_or_else(inconsistent)?.unpack()
    };
    let numbers = |name| Array::parse(&unpack(name)?)?.numbers();
    let indices = |name| {
        Ok(numbers(name)?
            .into_iter()
            .map(|index| if index >= 0.0 { index as usize } else { usize::MAX })
            .collect::<Vec<usize>>())
    };
    let (format, data): (Vec<u8>, _) =
        (Array::parse(&unpack("format")?)?.data.iter().copied().filter(|&byte| byte != 0).collect(), numbers("data")?);
    let [rows, columns] = indices("shape")?[..] else { return Err(inconsistent()) };
    limits::check_sparse(rows.max(columns.saturating_sub(1)))?;
    let expanded = || -> Result<Vec<usize>> {
        let pointers: Vec<usize> = indices("indptr")?;
        if !pointers.is_sorted() || (pointers.first(), pointers.last()) != (Some(&0), Some(&data.len())) {
            return Err(inconsistent());
        }
        Ok(pointers
            .windows(2)
            .enumerate()
            .flat_map(|(index, range)| std::iter::repeat_n(index, range[1] - range[0]))
            .collect())
    };
    let (row_of, column_of) = match &format[..] {
        b"csr" => (expanded()?, indices("indices")?),
        b"csc" => (indices("indices")?, expanded()?),
        b"coo" => (indices("row")?, indices("col")?),
        _ => return Err(inconsistent()),
    };
    let fits = |indices: &[usize], size: usize| {
        size > 0 && indices.len() == data.len() && indices.iter().all(|&index| index < size)
    };
    if !(fits(&row_of, rows) && fits(&column_of, columns)) {
        return Err(inconsistent());
    }
    let entries = data.iter().enumerate().map(|(at, &value)| (row_of[at], column_of[at], value)).collect();
    Ok(Block { name: String::new(), rows, columns, values: Values::Sparse(entries) })
}
