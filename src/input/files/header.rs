//! What the titles of a table's columns say, also where they stand in a comment, as NumPy's
//! `savetxt` puts them.

use super::assemble::{Role, role_of};
use super::cells;
use super::labels::bare;
use crate::input::foreign::is_one_of;

const OFFSET_HEADINGS: [&str; 7] = [
    "q",
    "q_i",
    "rhs",
    "const",
    "constant",
    "intercept",
    "offset",
];
/// A line with one of these is a sentence, like "q is last".
const PROSE: &str = "is are and as the of in with then last first column columns follows comes after appended \
    included here at on to for from by vector values data = - :";

pub fn ends_in_digit(title: &str) -> bool {
    title.ends_with(|c: char| c.is_ascii_digit())
}

/// Whether `title`, which is one of `titles`, heads q.
pub fn heads_offset(title: &str, titles: &[&str]) -> bool {
    let word = bare(title)
        .trim_start_matches(['#', ' '])
        .split([' ', '(', '['])
        .next()
        .unwrap_or("")
        .to_lowercase();
    // b is a usual name for q beside x1, x2, …, and for a variable beside a and c.
    let is_in_alphabet = || titles.iter().any(|title| is_one_of(title, &["a", "c"]));
    let leads_names = || {
        let names = titles.strip_prefix(&[""]).unwrap_or(titles);
        title.len() == 1
            && names.first() == Some(&title)
            && !names.contains(&"")
            && !is_in_alphabet()
    };
    OFFSET_HEADINGS.contains(&word.as_str())
        || word == "b" && (titles.iter().any(|title| ends_in_digit(title)) || leads_names())
}

/// Whether the titles say where q is, or in what order the variables are.
fn are_telling(titles: &[&str]) -> bool {
    titles.iter().any(|title| heads_offset(title, titles))
        || titles.starts_with(&["b", "A"])
        || titles
            .iter()
            .all(|title| ends_in_digit(title) && cells::is_text(title))
}

/// A better heading than `nearest` for rows of `width` cells, from the lines and comments `above`
/// them. Units may stand between a header and its rows.
pub fn better_than<'a>(
    nearest: &[&str],
    above: &[&'a str],
    delimiter: char,
    width: usize,
) -> Option<Vec<&'a str>> {
    if nearest.len() > 1 && are_telling(nearest) {
        return None;
    }
    above.iter().rev().find_map(|&line| {
        let is_name =
            role_of(line).is_some_and(|role| role.is_bound() || ["M", "q"].contains(&line));
        if is_name && nearest.len() <= 1 {
            Some(vec![line])
        } else {
            titles_in(line, delimiter, width)
        }
    })
}

fn titles_in(line: &str, delimiter: char, width: usize) -> Option<Vec<&str>> {
    // "columns: q, x1, x2"
    let line = line.split_once(": ").map_or(line, |parts| parts.1);
    // The header is the user's own text, and need not be parted as the rows are.
    [delimiter, ',', ';', ' ']
        .into_iter()
        .find_map(|delimiter| {
            let mut titles = cells::split(line, delimiter);
            if matches!(titles[..], [_, last] if role_of(last) == Some(Role::Matrix)) && width > 2 {
                titles.resize(width, titles[1]);
            }
            let is_prose = titles.iter().any(|title| {
                PROSE
                    .split(' ')
                    .any(|word| word.eq_ignore_ascii_case(title))
                    || title.starts_with("q is ")
            });
            (titles.len() == width && width > 1 && are_telling(&titles) && !is_prose)
                .then_some(titles)
        })
}
