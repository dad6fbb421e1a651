//! Tells a title that has a number in it from a row that is short.

use super::assemble::role_of;
use super::cells::{is_number, is_text};
use super::grid::Stretch;

/// How many lines at either end may be titles.
const MOST_TITLES: usize = 3;
const YEARS: std::ops::Range<u32> = 1900..2100;

/// "Problem 7" above the rows or "Census 2020" below them is text, although half of it is numbers.
/// Gives their lines.
pub fn drop_numbered_titles(stretches: &mut Vec<Stretch>) -> Vec<usize> {
    let all: Vec<&(usize, Vec<&str>)> =
        stretches.iter().flat_map(|stretch| &stretch.rows).collect();
    let Some((_, usual)) = all.get(all.len() / 2) else {
        return Vec::new();
    };
    let mut titles = Vec::new();
    for (line, _) in all
        .iter()
        .take(MOST_TITLES)
        .take_while(|row| is_title(&row.1, usual))
    {
        titles.push(*line);
    }
    for (at, (line, cells)) in all.iter().enumerate().rev().take(MOST_TITLES) {
        let follows_row = at > 0 && all[at - 1].0 + 1 == *line;
        if !is_title(cells, usual) || follows_row && could_be_cut_short(cells, usual) {
            break;
        }
        titles.push(*line);
    }
    stretches
        .iter_mut()
        .for_each(|stretch| stretch.rows.retain(|row| !titles.contains(&row.0)));
    stretches.retain(|stretch| !stretch.rows.is_empty());
    titles
}

fn first<'a>(cells: &[&'a str]) -> &'a str {
    cells
        .iter()
        .copied()
        .find(|cell| !cell.is_empty())
        .unwrap_or("")
}

fn is_title(cells: &[&str], usual: &[&str]) -> bool {
    let words = cells
        .iter()
        .filter(|cell| is_text(cell) && cell.contains(char::is_alphanumeric))
        .count();
    let numbers = cells.iter().filter(|cell| is_number(cell)).count();
    let [stem, usual_stem] =
        [cells, usual].map(|cells| first(cells).trim_end_matches(|c: char| c.is_ascii_digit()));
    let is_labelled_alike = is_text(first(usual)) && stem == usual_stem;
    let is_bound =
        role_of(first(cells).trim_end_matches([' ', ':', '='])).is_some_and(|role| role.is_bound());
    let has_other_shape = cells.len() < usual.len()
        || matches!(cells, [word, _] if is_text(word) && !is_text(usual[0]));
    let is_size = matches!(cells, [_, "x" | "*" | "by", _, ..]);
    (words >= numbers.max(1) || is_size) && has_other_shape && !is_labelled_alike && !is_bound
}

/// Whether a last line begins as the rows do: with a number, or with a label and a number that is
/// no year.
fn could_be_cut_short(cells: &[&str], usual: &[&str]) -> bool {
    let is_year = |cell: &&str| {
        cell.parse()
            .is_ok_and(|number: u32| YEARS.contains(&number))
    };
    let is_entry = |cell: &&str| is_number(cell) && !is_year(cell);
    is_text(first(cells)) == is_text(first(usual))
        && !first(cells).ends_with(':')
        && cells.iter().any(is_entry)
}
