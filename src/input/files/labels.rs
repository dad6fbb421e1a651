//! Parts a table into the arrays that its labels name, wherever they stand in it.

use super::assemble::{Role, role_of};
use super::block::Block;
use super::cells::is_text;
use super::header::{ends_in_digit, heads_offset};
use super::program::arrays;
use crate::error::Result;
use crate::input::foreign::{MAXIMIZE, MINIMIZE, is_one_of};
use crate::words::quoted;

/// Names that go on over the columns to their right.
const MATRICES: [&str; 10] = [
    "M", "A", "H", "P", "Q", "G", "Aeq", "A_eq", "A_ub", "matrix",
];
/// Labels of a simplex tableau's objective row, which might also be those of a condition.
const COST_ROWS: [&str; 7] = ["c", "f", "z", "cost", "profit", "unit cost", "unit profit"];

/// Whether `name` is that of M, q, a bound or a part of a program.
pub fn names_array(name: &str) -> bool {
    role_of(name).is_some() || arrays::is_part(name)
}

/// `M` of `M =` and of `Matrix M:`.
pub fn bare(label: &str) -> &str {
    let label = label.trim_end_matches([' ', '=', ':']);
    match label.split_once(' ') {
        Some((kind, name)) if is_one_of(kind, &["matrix", "vector"]) => name,
        _ => label,
    }
}

fn names_matrix(label: &str) -> bool {
    MATRICES.contains(&bare(label)) || bare(label) == "Matrix"
}

/// A lone letter may well be a variable.
pub fn names_bound(label: &str) -> bool {
    bare(label).len() > 1 && role_of(bare(label)).is_some_and(Role::is_bound)
}

/// Like `b, A` above three or more columns.
pub fn ends_in_matrix(heading: &[&str]) -> bool {
    matches!(heading, [.., before, last] if names_matrix(last) && names_array(bare(before)) && !names_matrix(before))
}

/// Whether the titles after the first could be those of M with q at either end.
pub fn may_follow_index(titles: &[&str]) -> bool {
    let [first, _, inner @ .., last] = titles else {
        return false;
    };
    let has_inner_offset = inner.iter().any(|title| heads_offset(title, &[]));
    !(ends_in_digit(first) || names_array(bare(first)) || names_bound(last) || has_inner_offset)
}

/// The text left of each row's numbers, or "".
pub fn of_rows<'a>(rows: &[&[&'a str]], numeric: &[usize]) -> Vec<&'a str> {
    let label = |row: &&[&'a str]| {
        let left = row.iter().take(numeric[0]).copied();
        left.filter(|cell| is_text(cell)).map(bare).next()
    };
    rows.iter().map(|row| label(row).unwrap_or("")).collect()
}

/// Where the rows are labelled as all other columns are, the remaining one is q.
pub fn remaining_title<'a>(titles: &[&'a str], labels: &[&str]) -> Option<&'a str> {
    let mut unmatched = titles.iter().filter(|title| !is_one_of(title, labels));
    let first = unmatched.next().filter(|title| !title.is_empty())?;
    let ends_in_offset = heads_offset(titles.last()?, &[]);
    (labels.len() + 1 == titles.len() && !ends_in_offset && unmatched.next().is_none())
        .then_some(first)
}

/// Each name begins an array, which goes on up to the next.
fn cut_at(block: &Block, starts: &[(usize, &str)]) -> Vec<Block> {
    let ends = starts.iter().skip(1).map(|start| start.0);
    (starts.iter().zip(ends.chain([block.columns])))
        .map(|(&(from, name), to)| block.with_columns(&Vec::from_iter(from..to)).named(name))
        .collect()
}

/// Arrays side by side, each with a name to its left: `q = … M = …`. `numeric` are the cells of
/// `rows` that `block` holds.
pub fn by_names_beside(block: &Block, rows: &[&[&str]], numeric: &[usize]) -> Option<Vec<Block>> {
    let name_before = |at: usize| {
        let gap = at.checked_sub(1).map_or(0, |left| numeric[left] + 1)..numeric[at];
        let cells = (rows.iter()).flat_map(|row| row.get(gap.clone()).unwrap_or_default());
        let mut labels = cells.map(|cell| bare(cell)).filter(|cell| !cell.is_empty());
        let name = labels.next()?;
        (names_array(name) && labels.next().is_none()).then_some((at, name))
    };
    let mut starts: Vec<(usize, &str)> = (0..numeric.len()).filter_map(name_before).collect();
    match starts[..] {
        [] => return None,
        [(0, "q" | "b")] if block.rows > 1 && block.columns == block.rows + 1 => {
            starts.push((1, ""))
        }
        // A name beside one row of several may be that row's alone.
        [(0, name)] if block.columns > 1 && (block.rows == 1 || !names_matrix(name)) => {
            return None;
        }
        [(0, _), ..] => {}
        _ => starts.insert(0, (0, "")),
    }
    Some(cut_at(block, &starts))
}

/// Arrays side by side under their names, where a matrix has one title for all its columns.
pub fn by_names_above(block: &Block, titles: &[&str]) -> Option<Vec<Block>> {
    let is_spanning = |pair: &[&str]| names_matrix(pair[0]) && ["", pair[0]].contains(&pair[1]);
    // Beside a variable H, a P is a variable too.
    let is_lone =
        |pair: &[&str]| names_matrix(pair[0]) && !is_spanning(pair) && names_matrix(pair[1]);
    if !titles.windows(2).any(is_spanning) || titles.windows(2).any(is_lone) {
        return None;
    }
    // Any other title may head an index, unless q would be missing without it.
    let is_known =
        |title: &&str| title.is_empty() || names_array(bare(title)) || heads_offset(title, &[]);
    if !(titles.iter().all(is_known) || block.columns == block.rows + 1) {
        return None;
    }
    let mut starts: Vec<(usize, &str)> = Vec::new();
    for (at, title) in titles.iter().map(|title| bare(title)).enumerate() {
        let name = if heads_offset(title, &[]) { "q" } else { title };
        let last = starts.last().map(|start| start.1);
        match starts.last_mut() {
            // A title may be centred above its matrix.
            Some((_, unnamed @ "")) if names_matrix(name) => *unnamed = name,
            _ if last == Some(name) || name.is_empty() && last.is_some_and(names_matrix) => {}
            _ => starts.push((at, name)),
        }
    }
    Some(cut_at(block, &starts))
}

/// A column, and then a square beyond an empty column. `numeric` are the cells that `block` holds.
pub fn by_gap(block: &Block, numeric: &[usize]) -> Option<Vec<Block>> {
    let is_parted = |at: &usize| numeric[*at] > numeric[at - 1] + 1;
    let is_first_apart = (1..numeric.len()).filter(is_parted).eq([1]);
    let fits = block.rows > 1 && block.columns == block.rows + 1;
    (is_first_apart && fits && block.without_index().is_none())
        .then(|| cut_at(block, &[(0, ""), (1, "")]))
}

/// Removes the columns that are headed as bounds, and their titles.
pub fn take_bounds(block: &mut Block, titles: &mut Vec<&str>) -> Vec<Block> {
    // Where the table is whole with them, they are variables, such as an upper reservoir.
    let is_whole =
        block.columns == block.rows + 1 && !titles.last().is_some_and(|last| names_bound(last));
    let (bounds, others): (Vec<usize>, Vec<usize>) =
        (0..titles.len()).partition(|&at| names_bound(titles[at]));
    if is_whole || bounds.is_empty() {
        return Vec::new();
    }
    let bound = |&at: &usize| block.with_columns(&[at]).named(bare(titles[at]));
    let bounds = bounds.iter().map(bound).collect();
    *block = block.with_columns(&others);
    titles.retain(|title| !names_bound(title));
    bounds
}

/// A matrix with q or the bounds in labelled rows above or below it.
pub fn by_named_rows(block: Block, labels: &[&str]) -> Vec<Block> {
    let has_a = labels.contains(&"a");
    let is_offset = |label: &str| heads_offset(label, &[]) || label == "b" && !has_a;
    let (vectors, others): (Vec<usize>, Vec<usize>) =
        (0..labels.len()).partition(|&at| is_offset(labels[at]) || names_bound(labels[at]));
    if vectors.is_empty() || block.columns == 1 || others.len() != block.columns {
        return vec![block];
    }
    let turned = block.transposed();
    let rows = |rows: &[usize], name| turned.with_columns(rows).transposed().named(name);
    let vector = |&at: &usize| {
        rows(
            &[at],
            if is_offset(labels[at]) {
                "q"
            } else {
                labels[at]
            },
        )
    };
    [rows(&others, "M")]
        .into_iter()
        .chain(vectors.iter().map(vector))
        .collect()
}

/// A linear program's tableau can have the shape of M with q.
pub fn refuse_objective_row(block: &Block, titles: &[&str], labels: &[&str]) -> Result<()> {
    let has_right_side = titles.last().is_some_and(|last| {
        is_one_of(last, &["rhs"]) || !(last.is_empty() || heads_offset(last, &[]))
    });
    let is_objective = |&row: &usize| {
        let label = labels[row];
        let is_cost = is_one_of(label, &COST_ROWS) && block.column(block.columns - 1)[row] == 0.0;
        let is_sure = [&MINIMIZE[..], &MAXIMIZE, &["obj", "objective"]]
            .iter()
            .any(|words| is_one_of(label, words));
        has_right_side && (is_sure || is_cost) && !titles.contains(&label)
    };
    match [0, block.rows - 1].into_iter().find(is_objective) {
        Some(row) => Err(arrays::refusal(format_args!(
            "The row {} is an objective. Write the program as formulas, or rename the row if it is a condition.",
            quoted(labels[row])
        ))),
        None => Ok(()),
    }
}
