//! Turns the rows of a table into numbers, leaving out labels and following its header.

use super::block::{Block, check_dense_shape, counts_up};
use super::candidate::Candidate;
use super::cells::{self, is_text};
use super::header::{ends_in_digit, heads_offset};
use super::labels;
use super::order::Order;
use crate::error::{Error, Result};
use crate::words::{counted, listed, quoted};

const INDEX_HEADINGS: [&str; 9] = [
    "",
    "#",
    "i",
    "id",
    "index",
    "row",
    "no",
    "no.",
    "unnamed: 0",
];

/// Rows of numbers with no other line between them.
#[derive(Clone, Default)]
pub struct Stretch<'a> {
    /// The last line of text above it.
    pub heading: Vec<&'a str>,
    /// MATLAB prints a common factor above a matrix.
    pub factor: Option<f64>,
    /// Each with its line number.
    pub rows: Vec<(usize, Vec<&'a str>)>,
}

/// One array, or as many as its labels name.
pub fn to_blocks(group: &[Stretch], mark: char, found: &mut Candidate) -> Result<Vec<Block>> {
    let Candidate { notes, orders, .. } = found;
    let rows = || {
        group.iter().flat_map(|stretch| {
            stretch.rows.iter().map(|(number, cells)| {
                (
                    *number,
                    cells,
                    stretch.factor.or(group[0].factor).unwrap_or(1.0),
                )
            })
        })
    };
    let (widest_line, widest, _) = rows()
        .rev()
        .max_by_key(|row| row.1.len())
        .expect("a stretch has rows");
    let holds_numbers = |&column: &usize| {
        rows().any(|row| {
            row.1
                .get(column)
                .is_some_and(|cell| !cell.is_empty() && !is_text(cell))
        })
    };
    let (numeric, others): (Vec<usize>, Vec<usize>) = (0..widest.len()).partition(holds_numbers);
    let labelled: Vec<usize> = others
        .into_iter()
        .filter(|&column| !widest[column].is_empty())
        .collect();

    let mut values = Vec::new();
    for (line, cells, factor) in rows() {
        labelled
            .iter()
            .try_for_each(|&column| check_label(line, cells, column))?;
        for &column in &numeric {
            let Some(cell) = cells.get(column) else {
                let (found, expected) = (counted(cells.len(), "cell"), widest.len());
                return Err(Error::problem(format!(
                    "Line {line} has {found}, but line {widest_line} has {expected}. Is a number missing, or split by a comma?"
                )));
            };
            values.push(
                factor * cells::read(cell, mark).ok_or_else(|| not_a_number(line, column, cell))?,
            );
        }
    }
    let (heading, count) = (&group[0].heading, rows().count());
    let name = match (&heading[..], labelled.first()) {
        ([name] | [name, "="], _) => name.trim_end_matches([' ', '=', ':']),
        (_, Some(&column)) if count == 1 => widest[column].trim_end_matches(['=', ':']),
        _ => "",
    };
    let mut block = Block::dense(count, numeric.len(), values).named(name);
    check_dense_shape(block.rows, block.columns)?;
    if !labelled.is_empty() {
        notes.push(format!(
            "Skipped as labels: column {}.",
            listed(labelled.iter().map(|column| (column + 1).to_string()))
        ));
    }

    let cells: Vec<&[&str]> = rows().map(|row| &row.1[..]).collect();
    // Labels are those just before numbers, or else those after them.
    let is_before_numbers = |column: &&usize| numeric.binary_search(&(**column + 1)).is_ok();
    let after = labelled.first().filter(|&&column| column > numeric[0]);
    for &column in labelled.iter().filter(is_before_numbers).chain(after) {
        let labels = cells.iter().filter_map(|row| row.get(column).copied());
        orders.push(Order::of(labels));
    }
    match labels::by_names_beside(&block, &cells, &numeric) {
        Some(blocks) if blocks.len() > 1 => return Ok(blocks),
        named => block = named.into_iter().flatten().next().unwrap_or(block),
    }
    let row_labels = labels::of_rows(&cells, &numeric);
    // Labels on the right need no title.
    let ends_in_labels =
        numeric[0] == 0 && labelled.contains(&(widest.len() - 1)) && !counts_up(&block.column(0));
    let width = widest.len() - usize::from(ends_in_labels && heading.len() + 1 == widest.len());
    let Some((mut titles, may_head_index)) = titles(heading, width, &numeric) else {
        return Ok(labels::by_gap(&block, &numeric)
            .unwrap_or_else(|| labels::by_named_rows(block, &row_labels)));
    };
    // A header that is short may have lost its last title, and not its first.
    let is_full = heading.len() == width;
    let has_spare_column =
        is_full && block.columns == block.rows + 2 && labels::may_follow_index(&titles);
    if let Some(rest) = block
        .without_index()
        .filter(|_| may_head_index || has_spare_column)
    {
        notes.push("The first column was skipped, since it numbers the rows.".into());
        block = rest;
        titles.remove(0);
    }
    orders.push(Order::of(titles.iter().copied()));
    labels::refuse_objective_row(&block, &titles, &row_labels)?;
    if let Some(blocks) = labels::by_names_above(&block, &titles) {
        return Ok(blocks);
    }
    let bounds = if is_full || heading.len() > 1 && block.columns > block.rows + 1 {
        labels::take_bounds(&mut block, &mut titles)
    } else {
        Vec::new()
    };
    if titles.is_empty() {
        return Ok(bounds);
    }
    let is_named_row = block.rows == 1 && labels::names_array(&block.name);
    if block.columns == block.rows + 2 && ends_in_digit(titles[0]) && !is_named_row {
        return Err(Error::problem(format!(
            "The header names {} variables, but there are {}. Is a row missing?",
            block.rows + 1,
            counted(block.rows, "row")
        )));
    }
    let labels: Vec<&str> = rows()
        .filter_map(|row| row.1.get(*labelled.first()?).copied())
        .collect();
    let remaining = labels::remaining_title(&titles, &labels).filter(|_| is_full);
    follow_header(&mut block, &titles, &labels, remaining, notes)?;
    let mut blocks = labels::by_named_rows(block, &row_labels);
    blocks.extend(bounds);
    Ok(blocks)
}

/// The titles of the `numeric` columns of `width`, if `heading` is a header, and whether the first
/// could head an index.
fn titles<'a>(
    heading: &[&'a str],
    width: usize,
    numeric: &[usize],
) -> Option<(Vec<&'a str>, bool)> {
    // A comment's mark, parted from the titles like a cell.
    let heading = heading
        .strip_prefix(&["#"])
        .filter(|rest| rest.len() == width)
        .unwrap_or(heading);
    let short_by = width
        .checked_sub(heading.len())
        .filter(|_| heading.len() > 1 || width <= 2 && !heading.is_empty())?;
    // R leaves out the heading of the first column. A header with gaps, or with a matrix's name
    // last, has merged cells, and is short at its end instead.
    let is_merged = heading.contains(&"") || labels::ends_in_matrix(heading);
    let missing = usize::from(short_by == 1 && !is_merged);
    let title = |column: &usize| heading.get(column.checked_sub(missing)?).copied();
    let titles: Vec<&str> = numeric.iter().map(|at| title(at).unwrap_or("")).collect();
    let may_head_index = INDEX_HEADINGS.contains(&titles[0].to_lowercase().as_str())
        && (missing == 0 || heading.len() > 1);
    Some((titles, may_head_index))
}

/// A sign, a relation or a percent sign beside a number is no label: it changes what the number
/// means.
fn check_label(line: usize, cells: &[&str], column: usize) -> Result<()> {
    let is_number = |at: usize| {
        cells
            .get(at)
            .is_some_and(|cell| !cell.is_empty() && !is_text(cell))
    };
    let (follows_number, precedes_number) =
        (column > 0 && is_number(column - 1), is_number(column + 1));
    let advice = match cells.get(column).copied().unwrap_or("") {
        "-" if precedes_number => "If it is a sign, remove the blank after it",
        "=" | "<" | ">" | "<=" | ">=" | "≤" | "≥" if follows_number && precedes_number => {
            "Give M and q of F(x) = Mx + q, so that Mx ≥ b has q = −b"
        }
        "%" if follows_number && (precedes_number || column + 1 == cells.len()) => {
            "Write 0.05 for 5%"
        }
        _ => return Ok(()),
    };
    Err(Error::problem(format!(
        "Line {line}, column {}: {} stands alone. {advice}.",
        column + 1,
        quoted(cells[column])
    )))
}

fn not_a_number(line: usize, column: usize, cell: &str) -> Error {
    let fault = if cell.is_empty() {
        "the cell is empty. Write 0 if that is meant".into()
    } else {
        format!("{} is not a finite number", quoted(cell))
    };
    Error::problem(format!("Line {line}, column {}: {fault}.", column + 1))
}

/// Puts a first column that is headed "q" last, and refuses a header that contradicts the order of
/// the rows. `remaining` is q's title, if the labels show it.
fn follow_header(
    block: &mut Block,
    titles: &[&str],
    labels: &[&str],
    remaining: Option<&str>,
    notes: &mut Vec<String>,
) -> Result<()> {
    let is_q =
        |title: &&str| remaining.map_or_else(|| heads_offset(title, titles), |q| q == *title);
    if titles.contains(&"-q") {
        return Err(Error::problem(
            "A column is headed −q. Give q itself, as in F(x) = Mx + q.",
        ));
    }
    let variables: Vec<&str> = titles
        .iter()
        .copied()
        .filter(|title| !is_q(title))
        .take(block.rows)
        .collect();
    let indices: Option<Vec<usize>> = variables
        .iter()
        .map(|title| {
            title
                .strip_prefix(['x', 'X', 'z'])?
                .trim_start_matches('_')
                .parse()
                .ok()
        })
        .collect();
    if indices.is_some_and(|indices| !indices.is_sorted()) && variables != labels {
        return Err(Error::problem(
            "The columns' headings are out of order, so it is unclear which row belongs to which. Sort them.",
        ));
    }
    let Some((last, others)) = titles.split_last() else {
        return Ok(());
    };
    // A variable may well be called q.
    let is_variable = is_q(last) || labels.iter().any(is_q);
    match others
        .iter()
        .position(is_q)
        .filter(|_| block.columns == block.rows + 1 && !is_variable)
    {
        Some(0) => {
            block.for_each_row(|row| row.rotate_left(1));
            notes.push("The first column was taken as q, as its heading says.".into());
            Ok(())
        }
        Some(at) => Err(Error::problem(format!(
            "Column {} is headed as q, but q must be the last column. Move it, or rename it if it is a variable.",
            at + 1
        ))),
        None if block.columns == block.rows + 1
            && !is_variable
            && are_numbered_after_first(titles) =>
        {
            Err(Error::problem(format!(
                "The last column is headed like a variable, so it is not q. If the column {} is, head it q.",
                quoted(titles[0])
            )))
        }
        None => Ok(()),
    }
}

/// Like `price, x1, x2`.
fn are_numbered_after_first(titles: &[&str]) -> bool {
    let is_numbered = |(title, number): (&&str, usize)| **title == format!("x{number}");
    titles.len() > 2
        && !(titles[0].is_empty() || titles[0] == "x0")
        && titles[1..].iter().zip(1..).all(is_numbered)
}
