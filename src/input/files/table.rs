//! Numbers in rows: CSV, TSV, plain text, and matrices as MATLAB and Julia print them.

use super::block::{check_dense_shape, counts_up};
use super::candidate::Candidate;
use super::cells::{self, DecimalMark, SPREADSHEET_ERRORS, is_number, is_text};
use super::grid::{Stretch, to_blocks};
use super::printout::shortened;
use super::titles::drop_numbered_titles;
use super::{MOST_ARRAYS, header, labels, stacked, stray};
use crate::error::{Error, Result};
use crate::words::listed;

const DELIMITERS: [char; 5] = [';', '\t', ',', '|', ' '];
/// Lines that are looked at to find the delimiter.
const SAMPLE: usize = 60;
const MOST_TEXT_LINES: usize = 1000;
const MOST_LINES_BETWEEN_ROWS: usize = 3;

struct Line<'a> {
    number: usize,
    text: &'a str,
    /// What it says, if it is all a comment.
    comment: Option<&'a str>,
}

/// Every way to read `text` that is not plainly wrong. There is at least one.
pub fn read(text: &str) -> Result<Vec<Candidate>> {
    let has_number = |text: &&str| {
        text.contains(|c: char| c.is_ascii_digit()) || text.split(DELIMITERS).any(is_number)
    };
    let sample: Vec<&str> = lines(text)
        .map(|line| line.text)
        .filter(has_number)
        .take(SAMPLE)
        .collect();
    // How many lines a delimiter turns into clean rows, how many into rows at all, and whether it
    // splits any.
    let scores = DELIMITERS.map(|delimiter| {
        let rows: Vec<Vec<&str>> = sample
            .iter()
            .map(|line| cells::split(line, delimiter))
            .filter(|cells| is_row(cells))
            .collect();
        let is_clean = |cells: &&Vec<&str>| {
            let mut filled = cells.iter().filter(|cell| !cell.is_empty());
            // The first cell may be a label, but "2 1" is two numbers that this delimiter has not
            // parted.
            let is_unparted = |first: &&str| {
                !is_number(first)
                    && first
                        .split(DELIMITERS)
                        .filter(|word| !word.is_empty())
                        .all(is_number)
            };
            !filled.next().is_some_and(is_unparted)
                && filled.chain(cells.last()).all(|cell| is_number(cell))
        };
        (
            rows.iter().filter(is_clean).count(),
            rows.len(),
            rows.iter().any(|cells| cells.len() > 1),
        )
    });
    let best = scores.into_iter().max().unwrap_or_default();
    let delimiter = DELIMITERS
        .into_iter()
        .zip(scores)
        .find(|&(_, score)| score == best && best.2)
        .map_or('\n', |found| found.0);
    let first = read_parted(text, delimiter);
    // "1,5" on every line is two columns, or one with a decimal comma.
    if delimiter == ','
        && scores[0] == (best.0, best.1, false)
        && let Ok(single) = read_parted(text, ';')
    {
        return Ok(first
            .unwrap_or_default()
            .into_iter()
            .chain(single)
            .collect());
    }
    first
}

/// A spreadsheet quotes a cell that holds a line break, and its row goes on in the next line.
fn lines(text: &str) -> impl Iterator<Item = Line<'_>> {
    const MOST_BREAKS: usize = 8;
    let (mut rest, mut next_number) = (text, 1);
    std::iter::from_fn(move || {
        let mut pieces = rest.split_inclusive('\n');
        let first = pieces.next()?;
        let is_odd = |piece: &str| piece.matches('"').count() % 2 == 1;
        let opens_cell = is_odd(first)
            && first
                .rsplit_once('"')
                .is_some_and(|(before, _)| before.is_empty() || before.ends_with([',', ';', '\t']));
        let (mut length, mut count) = (first.len(), 1);
        if opens_cell && let Some(closing) = pieces.clone().take(MOST_BREAKS).position(is_odd) {
            (length, count) = (
                length + pieces.take(closing + 1).map(str::len).sum::<usize>(),
                closing + 2,
            );
        }
        let whole = rest[..length].trim_end_matches('\n');
        let text = without_comment(whole);
        let line = Line {
            number: next_number,
            text,
            comment: stray::comment(whole).filter(|_| text.trim().is_empty()),
        };
        (rest, next_number) = (&rest[length..], next_number + count);
        Some(line)
    })
}

fn without_comment(line: &str) -> &str {
    let trimmed = line.trim_start();
    let is_cell = |rest: &str| {
        rest.starts_with([',', ';', '\t'])
            || SPREADSHEET_ERRORS
                .iter()
                .any(|error| rest.starts_with(error))
    };
    match line
        .match_indices('#')
        .find(|&(at, _)| (at == 0 || line[..at].ends_with(' ')) && !is_cell(&line[at + 1..]))
    {
        _ if trimmed.starts_with('%') || trimmed.starts_with("//") => "",
        // Julia heads a printout with its type.
        _ if trimmed.trim_end().ends_with("}:") => "",
        Some((at, _)) => &line[..at],
        None => line,
    }
}

/// At least half of the filled cells are meant as numbers.
fn is_row(cells: &[&str]) -> bool {
    let filled = cells.iter().filter(|cell| !cell.is_empty());
    filled.clone().next().is_some()
        && 2 * filled.clone().filter(|cell| is_text(cell)).count() <= filled.count()
}

/// The header that pandas writes: 0, 1, 2, …, after an empty cell or before a q.
fn numbers_the_columns(cells: &[&str]) -> bool {
    let numerals = cells.strip_suffix(&["q"]).unwrap_or(cells);
    let numerals = numerals.strip_prefix(&[""]).unwrap_or(numerals);
    let counts = || {
        numerals
            .iter()
            .map(|cell| cell.parse::<u32>().map_or(f64::NAN, f64::from))
            .collect::<Vec<f64>>()
    };
    (1..cells.len()).contains(&numerals.len()) && counts_up(&counts())
}

pub fn has_rows(text: &str, delimiter: char) -> bool {
    lines(text).any(|line| is_row(&cells::split(line.text, delimiter)))
}

/// As [`read`], where the delimiter is known.
pub fn read_parted(text: &str, delimiter: char) -> Result<Vec<Candidate>> {
    let (mut stretches, mut skipped) = gather(text, delimiter)?;
    skipped.extend(drop_numbered_titles(&mut stretches));
    if stretches.is_empty() {
        return Err(Error::problem(
            "No rows of numbers were found, and no formulas.",
        ));
    }
    let mut mark = DecimalMark::default();
    for (number, cells) in stretches.iter().flat_map(|stretch| &stretch.rows) {
        cells.iter().for_each(|cell| mark.observe(*number, cell));
    }
    let mark = mark.decide(delimiter).map_err(Error::problem)?;

    skipped.sort_unstable();
    let mut notes = Vec::new();
    notes.extend((!skipped.is_empty()).then(|| {
        format!(
            "Skipped as text: line {}.",
            listed(skipped.iter().map(usize::to_string))
        )
    }));
    notes.extend((mark == ',').then(|| "Commas were read as decimal marks.".into()));
    let mut titles = lines(text).filter(|line| skipped.binary_search(&line.number).is_ok());
    let says_maximize = titles.any(|line| line.text.to_lowercase().contains("maximi"));
    let candidate = |groups: &[&[Stretch]]| {
        let mut candidate = Candidate {
            notes: notes.clone(),
            says_maximize,
            ..Candidate::default()
        };
        for group in groups {
            let blocks = to_blocks(group, mark, &mut candidate)?;
            candidate.blocks.extend(blocks);
        }
        Ok(candidate)
    };
    let noted = |parts: &[Stretch], note: Option<String>| {
        let mut apart = candidate(&parts.chunks(1).collect::<Vec<_>>())?;
        apart.notes.extend(note);
        Ok::<_, Error>(apart)
    };
    let as_one = candidate(&[&stretches]);
    // One header holds for all rows, also where an empty line follows each.
    let is_spaced = (stretches.iter().skip(1)).all(|stretch| stretch.heading.is_empty())
        && stretches.iter().all(|stretch| stretch.rows.len() == 1);
    let apart = match &stretches[..] {
        [only] => stacked::parted(only).map(|(parts, note)| noted(&parts, Some(note))),
        [first, ..] if first.heading.len() > 1 && is_spaced && as_one.is_ok() => None,
        // Empty rows may be mere spacing, or may part M from q.
        _ => (stretches.len() <= MOST_ARRAYS)
            .then(|| noted(&stretches, stacked::row_above(&stretches))),
    };
    match apart {
        Some(Ok(apart)) => Ok(as_one.into_iter().chain([apart]).collect()),
        _ => as_one.map(|only| vec![only]),
    }
}

/// The stretches of rows, and the numbers of the lines of text around them.
fn gather(text: &str, delimiter: char) -> Result<(Vec<Stretch<'_>>, Vec<usize>)> {
    let (mut stretches, mut current, mut skipped) = (Vec::new(), Stretch::default(), Vec::new());
    let (mut rows, mut width, mut texts_since_row) = (0usize, 0usize, 0);
    // The text and the comments since the last row.
    let mut above = Vec::<&str>::new();
    for Line {
        number,
        text,
        comment,
    } in lines(text)
    {
        let cells = cells::split(text, delimiter);
        let is_dots = |cell: &&str| ["..", "..."].contains(cell);
        if text.contains(['…', '⋮', '⋱', '⋯'])
            || (text.contains("...") && is_row(&cells))
            || cells.iter().filter(|cell| is_dots(cell)).count()
                > usize::from(!cells.iter().any(|cell| is_number(cell)))
        {
            return Err(shortened(number));
        }
        if text.contains("Columns 1 through") {
            return Err(Error::problem(format!(
                "Line {number}: this printout is wrapped into groups of columns. Save the whole matrix to a file instead."
            )));
        }
        let (name, after_name) = text.split_once('=').unwrap_or(("", text));
        let factor = after_name
            .trim()
            .strip_suffix('*')
            .and_then(|factor| cells::read(factor.trim(), '.'));
        if factor.is_none() && is_row(&cells) && !(rows == 0 && numbers_the_columns(&cells)) {
            if rows > 0 && texts_since_row > MOST_LINES_BETWEEN_ROWS {
                return Err(Error::problem(format!(
                    "Line {number}: numbers are scattered through other text. Keep only the rows of M and q."
                )));
            }
            (rows, width, texts_since_row) = (
                rows + 1,
                width.max(cells.iter().filter(|cell| !cell.is_empty()).count()),
                0,
            );
            // A first, rough check, which leaves room for labels and for q in rows of its own.
            check_dense_shape(rows.div_ceil(2), width.saturating_sub(1).max(1))?;
            if !above.is_empty()
                && let Some(heading) =
                    header::better_than(&current.heading, &above, delimiter, cells.len())
            {
                current.heading = heading;
            }
            above.clear();
            // A row of bounds has no entry under q, so it is an array of its own.
            let is_short = cells.iter().filter(|cell| !cell.is_empty()).count() < width;
            if is_short && labels::names_bound(cells[0]) && !current.rows.is_empty() {
                stretches.push(std::mem::take(&mut current));
            }
            current.rows.push((number, cells));
            continue;
        }
        if !current.rows.is_empty() {
            stretches.push(std::mem::take(&mut current));
        }
        above.extend(comment);
        if factor.is_some() {
            current.factor = factor;
            if !name.is_empty() {
                current.heading = vec![name.trim()];
            }
        } else if !is_row(&cells) && stray::is_only_numbers(text) {
            return Err(Error::problem(format!(
                "Line {number} holds numbers, but they are not parted like those of the other rows."
            )));
        } else if !cells.is_empty() {
            texts_since_row += 1;
            skipped.push(number);
            above.push(text);
            current.heading = cells;
        }
        if skipped.len() > MOST_TEXT_LINES {
            return Err(Error::problem(format!(
                "Line {number} and many before it are not rows of numbers."
            )));
        }
    }
    stretches.extend((!current.rows.is_empty()).then_some(current));
    Ok((stretches, skipped))
}
