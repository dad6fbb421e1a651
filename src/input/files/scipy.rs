//! The five formats that `scipy.sparse.save_npz` writes.

use super::block::Block;
use super::numpy::Array;
use super::sparse::{Entries, expand, inconsistent};
use super::zip::{self, Member};
use crate::error::Result;

pub fn is_present(members: &[Member]) -> bool {
    ["format.npy", "data.npy"]
        .iter()
        .all(|name| zip::find(members, name).is_some())
}

pub fn read(members: &[Member]) -> Result<Block> {
    let unpack = |name: &str| {
        zip::find(members, &format!("{name}.npy"))
            .ok_or_else(inconsistent)?
            .unpack()
    };
    let numbers = |name: &str| Array::parse(&unpack(name)?)?.numbers();
    let (shape, data_bytes) = (numbers("shape")?, unpack("data")?);
    let data = Array::parse(&data_bytes)?;
    let values = data.numbers()?;
    let (rows, columns) = match shape[..] {
        [length] => (1.0, length),
        [rows, columns] => (rows, columns),
        _ => return Err(super::candidate::too_many_dimensions(shape.len())),
    };
    let mut entries = Entries::new(rows as usize, columns as usize)?;
    // The name is in bytes or in UTF-32.
    let mut format = Array::parse(&unpack("format")?)?.data.to_vec();
    format.retain(|&byte| byte != 0);
    match (&format[..], &data.shape[..]) {
        (b"csr", _) => entries.with(
            &expand(&numbers("indptr")?, values.len())?,
            &numbers("indices")?,
            &values,
        ),
        (b"csc", _) => entries.with(
            &numbers("indices")?,
            &expand(&numbers("indptr")?, values.len())?,
            &values,
        ),
        (b"coo", _) if zip::find(members, "coords.npy").is_some() => {
            let mut coordinates = vec![0.0; if shape.len() == 1 { values.len() } else { 0 }];
            coordinates.extend(numbers("coords")?);
            let (row_of, column_of) = coordinates.split_at(coordinates.len() / 2);
            entries.with(row_of, column_of, &values)
        }
        (b"coo", _) => entries.with(&numbers("row")?, &numbers("col")?, &values),
        (b"dia", &[diagonals, length]) => {
            let offsets = numbers("offsets")?;
            if offsets.len() != diagonals {
                return Err(inconsistent());
            }
            for (at, &value) in values.iter().enumerate() {
                let column = (at % length) as f64;
                let row = column - offsets[at / length];
                // Each diagonal is padded to the same length, with anything.
                if (0.0..rows).contains(&row) && column < columns {
                    entries.push(row, column, value)?;
                }
            }
            Ok(entries.into_block())
        }
        (b"bsr", &[blocks, height, width]) => {
            let block_columns = numbers("indices")?;
            if block_columns.len() != blocks {
                return Err(inconsistent());
            }
            let block_rows = expand(&numbers("indptr")?, blocks)?;
            for (at, &value) in values.iter().enumerate() {
                let block = at / width / height;
                let row = block_rows[block] * height as f64 + (at / width % height) as f64;
                entries.push(
                    row,
                    block_columns[block] * width as f64 + (at % width) as f64,
                    value,
                )?;
            }
            Ok(entries.into_block())
        }
        _ => Err(inconsistent()),
    }
}
