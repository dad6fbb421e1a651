//! A sheet of a workbook as tab-separated text.

use super::xml::{Tags, unescaped};
use super::zip::damaged;
use crate::error::{Error, Result};
use crate::input::characters::plain;
use crate::problem::limits;

/// Excel's own limits.
const MOST_ROWS: usize = 1 << 20;
const MOST_COLUMNS: usize = 1 << 14;

/// The runs of text up to the tag that closes `element`, without the phonetic guides of Japanese.
fn rich_text(tags: &mut Tags, element: &str) -> String {
    let (mut text, mut is_phonetic) = (String::new(), false);
    for tag in tags {
        match tag.name {
            "rPh" => is_phonetic = !tag.is_closing,
            "t" if !(tag.is_closing || is_phonetic) => text += &unescaped(tag.text),
            name if name == element => break,
            _ => {}
        }
    }
    text
}

pub fn shared_strings(xml: &str) -> Vec<String> {
    let (mut tags, mut strings) = (Tags(xml), Vec::new());
    while let Some(tag) = tags.next() {
        if tag.opens("si") {
            strings.push(if tag.is_empty() {
                String::new()
            } else {
                rich_text(&mut tags, "si")
            });
        }
    }
    strings
}

/// In quotes, and without the characters that would end its cell or its line.
fn text_cell(text: &str) -> String {
    let bare: String = text
        .chars()
        .filter_map(plain)
        .map(|c| if "\n\"#".contains(c) { ' ' } else { c })
        .collect();
    format!("\"{bare}\"")
}

/// Line and column numbers are those of the sheet. `is_stale` says that the workbook asks to be
/// calculated when it is opened.
pub fn as_text(xml: &str, strings: &[String], is_stale: bool) -> Result<String> {
    let (mut tags, mut text) = (Tags(xml), String::new());
    // Where the reader is in the sheet, and how far the text has got. Cells and rows need not give
    // their place.
    let (mut row, mut column, mut written_row, mut written_column) = (0, 0, 1, 1);
    let (mut kind, mut awaits_value) = ("", false);
    // XlsxWriter saves 0 for each formula, unless it is told the value.
    let (mut first_formula, mut has_result) = (None, false);
    while let Some(tag) = tags.next() {
        let mut cell = String::new();
        match tag.name {
            "c" if tag.is_closing && awaits_value => {
                return Err(Error::problem(format!(
                    "Line {row}, column {column}: this formula has no saved value. Open the workbook and save it again."
                )));
            }
            _ if tag.is_closing => {}
            "row" => (row, column) = (tag.get("r").parse().unwrap_or(row + 1), 0),
            "c" => {
                (column, kind) = (
                    column_number(tag.get("r")).unwrap_or(column + 1),
                    tag.get("t"),
                )
            }
            // A formula that gives text may give none.
            "f" => awaits_value = kind != "str",
            "is" if !tag.is_empty() => cell = text_cell(&rich_text(&mut tags, "is")),
            "v" if !tag.text.trim().is_empty() => {
                let value = tag.text.trim();
                if awaits_value {
                    first_formula.get_or_insert((row, column));
                    has_result |= value != "0";
                }
                cell = match kind {
                    "s" => text_cell(
                        value
                            .parse()
                            .ok()
                            .and_then(|at: usize| strings.get(at))
                            .ok_or_else(damaged)?,
                    ),
                    "str" | "d" => text_cell(&unescaped(value)),
                    "b" => String::from(if value == "0" { "FALSE" } else { "TRUE" }),
                    _ => value.into(),
                };
            }
            _ => {}
        }
        if tag.name == "sheetData" && tag.is_closing {
            break;
        }
        if row > MOST_ROWS || column > MOST_COLUMNS {
            return Err(damaged());
        }
        if cell.is_empty() {
            continue;
        }
        if row > written_row {
            text += &"\n".repeat(row - written_row);
            (written_row, written_column) = (row, 1);
        }
        if row < written_row || column < written_column {
            return Err(damaged());
        }
        text += &"\t".repeat(column - written_column);
        text += &cell;
        text.push('\t');
        (written_column, awaits_value) = (column + 1, false);
        limits::check_file(text.len())?;
    }
    match first_formula.filter(|_| is_stale && !has_result) {
        Some((row, column)) => Err(Error::problem(format!(
            "Line {row}, column {column}: this formula has not been calculated, and its saved 0 only stands in for its value. \
             Open the workbook, recalculate it and save it again."
        ))),
        None => Ok(text),
    }
}

/// 28 for `AB7`.
fn column_number(reference: &str) -> Option<usize> {
    let letters = reference
        .bytes()
        .take_while(u8::is_ascii_uppercase)
        .map(|letter| usize::from(letter - b'A') + 1);
    letters.reduce(|number, letter| number.min(MOST_COLUMNS) * 26 + letter)
}
