//! The little of the ZIP format that .npz and .xlsx files use.

use crate::error::{Error, Result};
use crate::problem::limits;

const STORED: usize = 0;
const DEFLATED: usize = 8;

pub struct Member<'a> {
    pub name: String,
    method: usize,
    checksum: u32,
    size: usize,
    packed: &'a [u8],
}

pub fn damaged() -> Error {
    Error::problem("The archive is damaged or cut short.")
}

/// The little-endian number of `width` bytes at `offset`.
fn field(bytes: &[u8], offset: usize, width: usize) -> Option<usize> {
    super::binary::field(bytes, offset, width, false)
}

/// Lists the members without unpacking any.
pub fn members(bytes: &[u8]) -> Result<Vec<Member<'_>>> {
    let list = || {
        let end = &bytes[bytes
            .windows(4)
            .rposition(|window| window == b"PK\x05\x06")?..];
        let mut entry = bytes.get(field(end, 16, 4)?..)?;
        let mut members = Vec::new();
        for _ in 0..field(end, 10, 2)? {
            let [name_length, extra_length, comment_length] =
                [28, 30, 32].map(|offset| field(entry, offset, 2));
            let local = bytes
                .get(field(entry, 42, 4)?..)
                .filter(|local| local.starts_with(b"PK\x03\x04"))?;
            members.push(Member {
                name: String::from_utf8_lossy(entry.get(46..46 + name_length?)?).into(),
                method: field(entry, 10, 2)?,
                checksum: field(entry, 16, 4)? as u32,
                size: field(entry, 24, 4)?,
                packed: local
                    .get(30 + field(local, 26, 2)? + field(local, 28, 2)?..)?
                    .get(..field(entry, 20, 4)?)?,
            });
            entry = entry.get(46 + name_length? + extra_length? + comment_length?..)?;
        }
        Some(members)
    };
    let members = list().ok_or_else(damaged)?;
    limits::check_file(
        members
            .iter()
            .fold(0, |total: usize, member| total.saturating_add(member.size)),
    )?;
    Ok(members)
}

pub fn find<'a>(members: &'a [Member<'a>], name: &str) -> Option<&'a Member<'a>> {
    members.iter().find(|member| member.name == name)
}

impl Member<'_> {
    pub fn unpack(&self) -> Result<Vec<u8>> {
        let bytes = match self.method {
            STORED => self.packed.to_vec(),
            DEFLATED => miniz_oxide::inflate::decompress_to_vec_with_limit(self.packed, self.size)
                .map_err(|_| damaged())?,
            _ => {
                return Err(Error::problem(
                    "The archive uses a compression that neither NumPy nor Excel does.",
                ));
            }
        };
        if bytes.len() == self.size && crc32(&bytes) == self.checksum {
            Ok(bytes)
        } else {
            Err(damaged())
        }
    }
}

pub fn crc32(bytes: &[u8]) -> u32 {
    let table: Vec<u32> = (0..256)
        .map(|byte| (0..8).fold(byte, |crc, _| (crc >> 1) ^ ((crc & 1) * 0xedb8_8320)))
        .collect();
    !bytes.iter().fold(!0, |crc, &byte| {
        table[usize::from(crc as u8 ^ byte)] ^ (crc >> 8)
    })
}
