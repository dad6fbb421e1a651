//! Excel's .xlsx workbooks. Each sheet is written out as tab-separated text and read like any other
//! table. (calamine would bring an XML parser, a full ZIP library and tables of code pages into the
//! download.)

use super::assemble::{Role, role_of};
use super::candidate::Candidate;
use super::xml::{Tags, unescaped};
use super::zip::{self, Member, damaged};
use super::{MOST_FILES, table};
use crate::error::{Error, Result};
use crate::input::characters::plain;
use crate::problem::limits;
use crate::words::quoted;

const WORKBOOK: &str = "xl/workbook.xml";
/// Excel's own limits.
const MOST_ROWS: usize = 1 << 20;
const MOST_COLUMNS: usize = 1 << 14;
/// Sheets that are looked at for numbers.
const MOST_SHEETS: usize = 32;

pub fn is_present(members: &[Member]) -> bool {
    zip::find(members, WORKBOOK).is_some()
}

/// The ways to read each sheet that holds numbers.
pub fn read(members: &[Member]) -> Result<Vec<Vec<Candidate>>> {
    let part = |path: &str| -> Result<String> {
        Ok(
            String::from_utf8_lossy(&zip::find(members, path).ok_or_else(damaged)?.unpack()?)
                .into(),
        )
    };
    let (workbook, relations) = (part(WORKBOOK)?, part("xl/_rels/workbook.xml.rels")?);
    let related = |key: &str, matches: &dyn Fn(&str) -> bool| {
        let target = Tags(&relations)
            .find(|tag| matches(tag.get(key)))?
            .get("Target");
        Some(
            target
                .strip_prefix('/')
                .map_or_else(|| format!("xl/{target}"), String::from),
        )
    };
    let strings = match related("Type", &|kind| kind.ends_with("/sharedStrings")) {
        Some(path) => shared_strings(&part(&path)?),
        None => Vec::new(),
    };
    let sheets = || Tags(&workbook).filter(|tag| tag.opens("sheet"));
    let has = |role| sheets().any(|sheet| role_of(sheet.get("name")) == Some(role));
    let are_named = has(Role::Matrix) && has(Role::Offset);

    let (mut readings, mut omissions) = (Vec::new(), Vec::new());
    for (index, sheet) in sheets().enumerate() {
        if index == MOST_SHEETS || readings.len() > MOST_FILES {
            return Err(Error::too_large(
                "The workbook has too many sheets. Keep only M, q and the bounds.",
            ));
        }
        let name = unescaped(sheet.get("name"));
        let in_sheet = |error: Error| error.within(format_args!("Sheet {}", quoted(&name)));
        let is_unrelated =
            role_of(&name).is_none() && (are_named || sheet.get("state").ends_with("idden"));
        let text = if is_unrelated {
            String::new()
        } else {
            let path = related("Id", &|id| id == sheet.get("id")).ok_or_else(damaged)?;
            as_text(&part(&path)?, &strings).map_err(in_sheet)?
        };
        if table::has_rows(&text, '\t') {
            let mut candidates = table::read_parted(&text, '\t').map_err(in_sheet)?;
            candidates
                .iter_mut()
                .for_each(|candidate| candidate.name_lone_block(&name));
            readings.push(candidates);
        } else if is_unrelated || !text.is_empty() {
            omissions.push(format!("The sheet {} was left out.", quoted(&name)));
        }
    }
    let first = readings
        .first_mut()
        .ok_or_else(|| Error::problem("No sheet of the workbook has rows of numbers."))?;
    first
        .iter_mut()
        .for_each(|candidate| candidate.omissions.clone_from(&omissions));
    Ok(readings)
}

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

fn shared_strings(xml: &str) -> Vec<String> {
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

/// Line and column numbers are those of the sheet.
fn as_text(xml: &str, strings: &[String]) -> Result<String> {
    let (mut tags, mut text) = (Tags(xml), String::new());
    // Where the reader is in the sheet, and how far the text has got. Cells and rows need not give
    // their place.
    let (mut row, mut column, mut written_row, mut written_column) = (0, 0, 1, 1);
    let (mut kind, mut awaits_value) = ("", false);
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
    Ok(text)
}

/// 28 for `AB7`.
fn column_number(reference: &str) -> Option<usize> {
    let letters = reference
        .bytes()
        .take_while(u8::is_ascii_uppercase)
        .map(|letter| usize::from(letter - b'A') + 1);
    letters.reduce(|number, letter| number.min(MOST_COLUMNS) * 26 + letter)
}
