//! Splits a line into cells, and reads them as numbers under one decimal mark.

use crate::input::numbers::{could_be_thousands, has_words, parse};
use crate::problem::limits::SPARSE_VARIABLES;
use crate::words::quoted;

/// Each follows a `#`.
pub const SPREADSHEET_ERRORS: [&str; 6] = ["DIV/0!", "N/A", "VALUE!", "REF!", "NUM!", "NAME?"];

/// A space stands for any run of blanks, and the bar in [M | q] always parts. Quotation marks
/// protect a delimiter, and are dropped.
pub fn split(line: &str, delimiter: char) -> Vec<&str> {
    // A lone quotation mark stands for inches or seconds.
    let (has_quotes, mut is_quoted) = (line.matches('"').nth(1).is_some(), false);
    let has_bar = delimiter != '\n' && line.matches('|').count() == 1 && !has_words(line);
    let is_gap = |c: char| {
        is_quoted ^= has_quotes && c == '"';
        !is_quoted && (c == delimiter || (delimiter == ' ' && c == '\t') || (has_bar && c == '|'))
    };
    let cells = line
        .split(is_gap)
        .filter(|cell| delimiter != ' ' || !cell.is_empty())
        .take(2 * SPARSE_VARIABLES);
    let mut cells: Vec<&str> = cells
        .map(|cell| cell.trim().trim_matches('"').trim())
        .collect();
    while cells.pop_if(|cell| cell.is_empty()).is_some() {}
    cells
}

/// A number with a decimal point, or an infinity, which a bound may be.
pub fn number(word: &str) -> Option<f64> {
    parse(word).or_else(|| {
        let (sign, size) = word
            .strip_prefix('-')
            .map_or((1.0, word.trim_start_matches('+')), |size| (-1.0, size));
        ["inf", "infinity", "∞"]
            .iter()
            .any(|name| name.eq_ignore_ascii_case(size))
            .then_some(sign * f64::INFINITY)
    })
}

/// `cell` as a number whose decimal mark is `mark`. Thousands may be grouped by the other mark, a
/// space or an apostrophe.
pub fn read(cell: &str, mark: char) -> Option<f64> {
    let other = if mark == '.' { ',' } else { '.' };
    let group_marks = [other, ' ', '\'', '’'];
    if mark == '.' && !cell.contains(group_marks) {
        return number(cell);
    }
    let (whole, fraction) = cell.split_once(mark).unwrap_or((cell, "0"));
    if fraction.is_empty() || fraction.contains(group_marks) {
        return None;
    }
    if whole.contains(group_marks) {
        let mut groups = whole
            .strip_prefix(['-', '+'])
            .unwrap_or(whole)
            .split(group_marks);
        let is_digits = |group: &str, lengths: std::ops::RangeInclusive<usize>| {
            lengths.contains(&group.len()) && group.bytes().all(|byte| byte.is_ascii_digit())
        };
        if !(groups
            .next()
            .is_some_and(|head| is_digits(head, 1..=3) && !head.starts_with('0'))
            && groups.all(|group| is_digits(group, 3..=3)))
        {
            return None;
        }
    }
    number(&cell.replace(group_marks, "").replace(mark, "."))
}

pub fn is_number(cell: &str) -> bool {
    read(cell, '.').or_else(|| read(cell, ',')).is_some()
}

/// Words, as opposed to a number, right or wrong.
pub fn is_text(cell: &str) -> bool {
    let is_numeral = cell.starts_with(|c: char| c.is_ascii_digit() || "-+.($".contains(c))
        && cell.contains(|c: char| c.is_ascii_digit())
        && !cell.contains([' ', ':', '×']);
    let is_missing = ["nan", "na", "n/a", "null", "<na>"]
        .iter()
        .any(|word| word.eq_ignore_ascii_case(cell))
        || cell
            .strip_prefix('#')
            .is_some_and(|rest| SPREADSHEET_ERRORS.contains(&rest));
    !(cell.is_empty() || is_numeral || is_missing || is_number(cell))
}

/// Works out a file's decimal mark from the cells that can only be read one way.
#[derive(Default)]
pub struct DecimalMark<'a> {
    /// The first cell, with its line, that needs a point; and the first that needs a comma.
    witnesses: [Option<(usize, &'a str)>; 2],
    /// The first cell like `1.250`, and the first like `1,250`.
    doubts: [Option<(usize, &'a str)>; 2],
}

impl<'a> DecimalMark<'a> {
    pub fn observe(&mut self, line: usize, cell: &'a str) {
        let Some(at) = cell.rfind(['.', ',']) else {
            return;
        };
        let (index, mark) = if cell[at..].starts_with('.') {
            (0, '.')
        } else {
            (1, ',')
        };
        if self.witnesses[index].is_some() && !cell[..at].contains(mark) {
            return;
        }
        if could_be_thousands(cell, mark) {
            self.doubts[index].get_or_insert((line, cell));
        } else if is_number(cell) {
            self.witnesses[usize::from(read(cell, '.').is_none())].get_or_insert((line, cell));
        }
    }

    /// Semicolons between cells are how spreadsheets with a decimal comma save.
    pub fn decide(&self, delimiter: char) -> Result<char, String> {
        let ambiguous = |(line, cell): (usize, &str)| {
            let (decimal, whole) = (cell.replace(',', "."), cell.replace(['.', ','], ""));
            Err(format!(
                "Line {line}: {} could mean {decimal} or {whole}, and no other number shows the decimal mark. Write it as {decimal}0 or {whole}.",
                quoted(cell)
            ))
        };
        match (self.witnesses, self.doubts, delimiter) {
            ([Some(point), Some(comma)], ..) => Err(format!(
                "Line {} has a decimal point in {}, but line {} has a decimal comma in {}. Use one of them throughout.",
                point.0,
                quoted(point.1),
                comma.0,
                quoted(comma.1)
            )),
            ([Some(_), None], ..) => Ok('.'),
            ([None, Some(_)], ..) | (_, [None, Some(_)], ';') => Ok(','),
            (_, [_, Some(doubt)], _) | (_, [Some(doubt), _], ';') => ambiguous(doubt),
            _ => Ok('.'),
        }
    }
}
