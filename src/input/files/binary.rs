//! Numbers as binary formats store them.

use crate::error::Result;
use crate::problem::limits;

/// Each number grows to eight bytes once read, so narrower ones count as this wide against the
/// limit on a file.
const LEAST_COUNTED_WIDTH: usize = 4;

#[derive(Clone, Copy)]
pub struct Encoding {
    /// NumPy's letter: `f` for floats, `i` for signed integers, `u` for unsigned ones.
    kind: u8,
    pub width: usize,
    is_big_endian: bool,
}

impl Encoding {
    /// From a code of NumPy's, such as `f8`.
    pub fn new(code: &str, is_big_endian: bool) -> Option<Self> {
        let (kind, digit) = match *code.as_bytes() {
            [kind @ b'f', digit @ (b'4' | b'8')]
            | [kind @ (b'i' | b'u'), digit @ (b'1' | b'2' | b'4' | b'8')] => (kind, digit),
            [b'b', digit @ b'1'] => (b'u', digit),
            _ => return None,
        };
        Some(Self {
            kind,
            width: usize::from(digit - b'0'),
            is_big_endian,
        })
    }

    pub fn numbers(self, bytes: &[u8]) -> Result<Vec<f64>> {
        limits::check_file(bytes.len() / self.width * LEAST_COUNTED_WIDTH)?;
        let unused_bits = 64 - 8 * self.width;
        let number = |item: &[u8]| match (self.kind, bits(item, self.is_big_endian)) {
            (b'f', bits) if self.width == 8 => f64::from_bits(bits),
            (b'f', bits) => f32::from_bits(bits as u32).into(),
            (b'i', bits) => ((bits << unused_bits) as i64 >> unused_bits) as f64,
            (_, bits) => bits as f64,
        };
        Ok(bytes.chunks_exact(self.width).map(number).collect())
    }
}

fn bits(item: &[u8], is_big_endian: bool) -> u64 {
    let push = |bits: u64, byte: &u8| bits << 8 | u64::from(*byte);
    if is_big_endian {
        item.iter().fold(0, push)
    } else {
        item.iter().rev().fold(0, push)
    }
}

/// The unsigned number of up to four bytes at `offset`.
pub fn field(bytes: &[u8], offset: usize, width: usize, is_big_endian: bool) -> Option<usize> {
    Some(bits(bytes.get(offset..)?.get(..width)?, is_big_endian) as usize)
}
