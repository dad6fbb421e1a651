//! Bytes to text, whatever the program that saved them.

use crate::error::{Error, Result};

/// Windows-1252's characters at 0x80 to 0x9f; the rest of it is Latin-1.
const WINDOWS_1252: &str = "€�‚ƒ„…†‡ˆ‰Š‹Œ�Ž��‘’“”•–—˜™š›œ�žŸ";

/// The text with `\n` for every line ending, and a note if its encoding had to be assumed.
pub fn decode(bytes: &[u8]) -> Result<(String, Option<String>)> {
    let zeros_at = |parity: usize| {
        bytes
            .iter()
            .skip(parity)
            .step_by(2)
            .take(200)
            .filter(|&&byte| byte == 0)
            .count()
    };
    let is_wide = |parity: usize| {
        2 * zeros_at(parity) > (bytes.len() / 2).min(200) && zeros_at(1 - parity) == 0
    };
    let mut note = None;
    let text = match bytes {
        [0xff, 0xfe, 0, 0, rest @ ..] => utf32(rest, u32::from_le_bytes),
        [0, 0, 0xfe, 0xff, rest @ ..] => utf32(rest, u32::from_be_bytes),
        [0xff, 0xfe, rest @ ..] => utf16(rest, u16::from_le_bytes)?,
        [0xfe, 0xff, rest @ ..] => utf16(rest, u16::from_be_bytes)?,
        _ if is_wide(1) => utf16(bytes, u16::from_le_bytes)?,
        _ if is_wide(0) => utf16(bytes, u16::from_be_bytes)?,
        _ => std::str::from_utf8(bytes)
            .map(String::from)
            .unwrap_or_else(|_| {
                note = Some("The text is not Unicode, and was read as Windows-1252.".into());
                let special: Vec<char> = WINDOWS_1252.chars().collect();
                bytes
                    .iter()
                    .map(|&byte| {
                        special
                            .get(usize::from(byte.wrapping_sub(0x80)))
                            .copied()
                            .unwrap_or(char::from(byte))
                    })
                    .collect()
            }),
    };
    // DOS marks the end of a file with Ctrl+Z.
    let text = text
        .trim_start_matches('\u{feff}')
        .trim_end_matches(['\u{1a}', '\0']);
    if text.contains('\0') {
        return Err(Error::problem(
            "This is not a text file, nor a .mat, .xlsx, .npy or .npz file.",
        ));
    }
    Ok((
        if text.contains('\r') {
            text.replace("\r\r\n", "\n")
                .replace("\r\n", "\n")
                .replace('\r', "\n")
        } else {
            text.into()
        },
        note,
    ))
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String> {
    let (pairs, []) = bytes.as_chunks() else {
        return Err(Error::problem("This UTF-16 text is cut short."));
    };
    Ok(char::decode_utf16(pairs.iter().map(|&pair| unit(pair)))
        .map(|decoded| decoded.unwrap_or('�'))
        .collect())
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> String {
    bytes
        .as_chunks()
        .0
        .iter()
        .map(|&four| char::from_u32(unit(four)).unwrap_or('�'))
        .collect()
}
