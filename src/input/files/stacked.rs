//! Finds q where no line parts it from M, as when it is pasted under M, or saved by Octave's
//! `save -ascii file M q`.

use super::cells::is_text;
use super::grid::Stretch;
use super::header::heads_offset;

/// The two arrays of `stretch`, if it has the shape of a square and a vector, and a note on them.
pub fn parted<'a>(stretch: &Stretch<'a>) -> Option<([Stretch<'a>; 2], String)> {
    let (heading, rows) = (&stretch.heading, &stretch.rows);
    let count = |cells: &[&str]| cells.iter().filter(|cell| !cell.is_empty()).count();
    let widths: Vec<usize> = rows.iter().map(|row| count(&row.1)).collect();
    let n = widths.iter().copied().max().filter(|&n| n > 1)?;
    let runs: Vec<(usize, usize)> = (widths.chunk_by(usize::eq))
        .map(|run| (run.len(), run[0]))
        .collect();
    let (cut, offset) = match runs[..] {
        [(length, _)] if length == n + 1 && may_end_in_offset(stretch) => (n, n..=n),
        [square, column] if (square, column) == ((n, n), (n, 1)) => (n, n..=2 * n - 1),
        [column, square] if (square, column) == ((n, n), (n, 1)) => (n, 0..=n - 1),
        _ => return None,
    };
    // Labels would say where q is.
    let has_labels = rows.iter().flat_map(|row| &row.1).any(|cell| is_text(cell));
    let heads_column =
        heading.len() > 1 && heading.iter().any(|title| heads_offset(title, heading));
    if has_labels || heads_column {
        return None;
    }
    let (first, last) = (rows[*offset.start()].0, rows[*offset.end()].0);
    let note = if first == last {
        format!("The last row, line {last}, was taken as q, and the rows above it as M.")
    } else {
        format!("Lines {first} to {last} were taken as q, and the others as M.")
    };
    let mut above = stretch.clone();
    let below = Stretch {
        heading: Vec::new(),
        factor: stretch.factor,
        rows: above.rows.split_off(cut),
    };
    Some(([above, below], note))
}

/// A note for a lone row above the others, which an empty line may part from them by accident.
pub fn row_above(stretches: &[Stretch]) -> Option<String> {
    let [above, below] = stretches else {
        return None;
    };
    let is_unnamed = above.heading.is_empty() && below.heading.is_empty();
    let (line, cells) = above.rows.first()?;
    (is_unnamed && above.rows.len() == 1 && below.rows.len() == cells.len() && cells.len() > 1)
        .then(|| format!("The first row, line {line}, was taken as q, since an empty line parts it from the others."))
}

/// Whether nothing speaks against q as the last of n + 1 rows with n numbers each.
fn may_end_in_offset(stretch: &Stretch) -> bool {
    let rows: Vec<Vec<&str>> = (stretch.rows.iter())
        .map(|(_, cells)| cells.iter().copied().filter(|cell| !cell.is_empty()))
        .map(Vec::from_iter)
        .collect();
    !(is_numbered(&rows) || ends_in_matrix(&rows))
}

/// Whether the rows after the first are symmetric, as M often is, and those before the last are not.
/// Two rows often are by chance.
fn ends_in_matrix(rows: &[Vec<&str>]) -> bool {
    let is_symmetric =
        |rows: &[Vec<&str>]| (0..rows.len()).all(|i| (0..i).all(|j| rows[i][j] == rows[j][i]));
    rows.len() > 3 && is_symmetric(&rows[1..]) && !is_symmetric(&rows[..rows.len() - 1])
}

/// Whether the first row may number the columns, or the first column the rows. A row `1 2` is too
/// usual to be taken for that.
fn is_numbered(rows: &[Vec<&str>]) -> bool {
    let counts_from = |cells: &[&str], first: usize| {
        (cells.iter().zip(first..)).all(|(cell, count)| cell.parse() == Ok(count))
    };
    let numbers =
        |cells: &[&str]| counts_from(cells, 0) || cells.len() > 2 && counts_from(cells, 1);
    let first_column: Vec<&str> = rows.iter().map(|row| row[0]).collect();
    numbers(&rows[0]) || numbers(&first_column)
}
