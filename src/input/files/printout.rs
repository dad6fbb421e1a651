//! Rewrites what R, pandas and IPython print as a plain table. Every line keeps its number.

use super::assemble::role_of;
use super::block::counts_up;
use super::cells::{is_number, is_text};
use crate::error::{Error, Result};
use crate::problem::limits::DENSE_VARIABLES;

/// A printout with more lines than this is beyond the limit on a dense matrix, or is a single
/// column that needs no help.
const MOST_LINES: usize = 200_000;

pub fn as_table(text: &str) -> Result<String> {
    if text.lines().nth(MOST_LINES).is_some() {
        return Ok(text.into());
    }
    let mut lines: Vec<String> = Vec::new();
    // The line on which an R vector begins, and its length so far.
    let mut vector = (0, 0);
    for line in text.lines() {
        let mut line = without_console(line);
        if line.contains("max.print") {
            return Err(shortened(lines.len() + 1));
        }
        if let Some((position, entries)) = r_vector(&line) {
            let (entries, count) = (format!(" {entries}"), words(entries).len());
            line.clear();
            if position == 1 {
                (vector, line) = ((lines.len(), count), entries);
            } else if position == vector.1 + 1 {
                lines[vector.0] += &entries;
                vector.1 += count;
            } else {
                return Err(shortened(lines.len() + 1));
            }
        } else if line.starts_with("dtype: ")
            || line.starts_with("Name: ") && line.contains("dtype: ")
        {
            line = series_as_row(&mut lines, &line);
        }
        let number = lines.len();
        if let Some(header) = lines.last_mut()
            && let Some(whole) = with_every_title(header, &line, number)
        {
            *header = whole;
        }
        lines.push(with_plain_labels(line));
    }
    join_wrapped(&mut lines);
    Ok(lines.join("\n"))
}

pub fn shortened(line: usize) -> Error {
    Error::problem(format!(
        "Line {line}: this printout is shortened. Save the whole matrix to a file instead."
    ))
}

fn words(line: &str) -> Vec<&str> {
    line.split(' ').filter(|word| !word.is_empty()).collect()
}

fn first_word(line: &str) -> &str {
    line.trim_start().split(' ').next().unwrap_or("")
}

/// The whole number between `opening` and `closing` at the start of `text`, and the rest.
fn numbered<'a>(text: &'a str, opening: &str, closing: &str) -> Option<(usize, &'a str)> {
    let rest = text.trim_start().strip_prefix(opening)?;
    let (digits, rest) = rest.split_at(rest.find(|c: char| !c.is_ascii_digit())?);
    Some((digits.parse().ok()?, rest.strip_prefix(closing)?))
}

/// Without prompts, pandas' line on the shape, and the backslash with which it wraps.
fn without_console(line: &str) -> String {
    let line = ["In [", "Out["]
        .iter()
        .find_map(|prompt| numbered(line, prompt, "]:"))
        .map_or(line, |parts| parts.1);
    let asked = line
        .strip_prefix(['>', '$'])
        .map(|rest| rest.trim_start_matches(['>', ' ']).trim_end());
    let name = asked.map(|asked| {
        asked
            .strip_prefix("print(")
            .map_or(asked, |name| name.trim_end_matches(')'))
    });
    match name.filter(|name| role_of(name).is_some()) {
        Some(name) => name,
        None if numbered(line, "[", " rows x ").is_some() => "",
        None => line.trim_end().strip_suffix(" \\").unwrap_or(line),
    }
    .into()
}

/// `[7] 1.5 2`
fn r_vector(line: &str) -> Option<(usize, &str)> {
    let is_entry = |word: &&str| !is_text(word);
    numbered(line, "[", "] ")
        .filter(|(position, entries)| *position > 0 && words(entries).first().is_some_and(is_entry))
}

/// R's `[2,]` and `[,3]` as `row2` and `column3`. Its sparse matrices have a dot for 0.
fn with_plain_labels(line: String) -> String {
    let is_row = numbered(&line, "[", ",] ").is_some_and(|(_, rest)| !rest.contains(['[', ']']));
    if !is_row && numbered(&line, "[,", "]").is_none() {
        return line;
    }
    let mut plain = String::new();
    for word in words(&line) {
        plain += &match (numbered(word, "[", ",]"), numbered(word, "[,", "]")) {
            (Some((row, _)), _) => format!(" row{row}"),
            (_, Some((column, _))) => format!(" column{column}"),
            _ => format!(" {}", if word == "." { "0" } else { word }),
        };
    }
    plain
}

/// For `cbind(q, M)` R prints a title above q alone, flush right with its numbers. The others get
/// one from `line`, which differs from one group of columns to the next.
fn with_every_title(header: &str, first_row: &str, line: usize) -> Option<String> {
    if !header.starts_with(' ')
        || header.len() != first_row.len()
        || first_row.contains('=')
        || !is_text(first_word(first_row))
    {
        return None;
    }
    let (titles, cells) = (words(header), words(first_row));
    if titles.len() + 1 >= cells.len() || !titles.iter().all(|word| is_text(word)) {
        return None;
    }
    let (mut whole, mut end, mut placed) = (String::new(), 0, 0);
    for (column, cell) in cells.iter().enumerate() {
        end += first_row[end..].find(cell)? + cell.len();
        match header.get(..end)?.rsplit(' ').next()? {
            _ if column == 0 => {}
            "" => whole += &format!(" column{line}"),
            title if titles.get(placed) == Some(&title) => {
                whole += &format!(" {title}");
                placed += 1;
            }
            _ => return None,
        }
    }
    (placed == titles.len()).then_some(whole)
}

/// pandas prints a series as labels and values, and then a `footer`. The values leave their lines,
/// which parts them from any rows above.
fn series_as_row(lines: &mut [String], footer: &str) -> String {
    let is_entry = |line: &String| matches!(words(line)[..], [_, value] if !is_text(value));
    let first = lines
        .iter()
        .rposition(|line| !is_entry(line))
        .map_or(0, |above| above + 1);
    let mut row = String::new();
    for line in &mut lines[first..] {
        row += &format!(" {}", words(line)[1]);
        line.clear();
    }
    if let Some(line) = lines.get_mut(first)
        && let Some(named) = footer.strip_prefix("Name: ")
    {
        line.extend(
            named
                .split(',')
                .next()
                .filter(|name| role_of(name).is_some()),
        );
    }
    row
}

/// A header, and under it rows that are longer by their label.
struct Frame {
    header: usize,
    titles: Vec<String>,
    rows: std::ops::Range<usize>,
    labels: Vec<String>,
}

fn frame(lines: &[String], header: usize) -> Option<Frame> {
    // A quick look, which spares most rows of a large table from being split.
    let first_title = first_word(&lines[header]);
    if !(is_text(first_title) || first_title.parse::<u32>().is_ok())
        || lines[header].contains(['\t', ',', ';', '[', '#', '%'])
    {
        return None;
    }
    let titles = words(&lines[header]);
    // pandas gives the name of an index a line of its own.
    let names_index = lines[header].starts_with(' ')
        && matches!(words(lines.get(header + 1)?)[..], [name] if is_text(name) && role_of(name).is_none());
    let (first, mut labels) = (header + 1 + usize::from(names_index), Vec::<String>::new());
    for line in &lines[first..] {
        match &words(line)[..] {
            [label, entries @ ..]
                if entries.len() == titles.len()
                    && entries.iter().all(|entry| is_number(entry)) =>
            {
                labels.push((*label).into());
            }
            _ => break,
        }
    }
    (!labels.is_empty() && are_names(&labels)).then(|| Frame {
        header,
        titles: titles.into_iter().map(String::from).collect(),
        rows: first..first + labels.len(),
        labels,
    })
}

/// Words, or numbers that only count; anything else is data.
fn are_names(names: &[String]) -> bool {
    let counts: Vec<f64> = names
        .iter()
        .filter(|name| !is_text(name))
        .map(|name| name.parse::<u32>().map_or(f64::NAN, f64::from))
        .collect();
    counts_up(&counts)
}

/// Columns that did not fit the console come again below, with the same labels.
fn join_wrapped(lines: &mut [String]) {
    let mut at = 0;
    while at < lines.len() {
        let Some(mut whole) = frame(lines, at) else {
            at += 1;
            continue;
        };
        at = whole.rows.end;
        // Unlike "Problem 1", a header that mixes words and numbers has q among them.
        let words_among_titles = whole.titles.iter().filter(|title| is_text(title)).count();
        let is_mixed = (1..whole.titles.len()).contains(&words_among_titles);
        if !are_names(&whole.titles) || is_mixed && !whole.titles.iter().any(|title| title == "q") {
            continue;
        }
        while let Some(next) = (at..lines.len()).find(|&line| !lines[line].trim().is_empty())
            && let Some(more) = frame(lines, next).filter(|more| continues(&whole, more))
        {
            for (target, source) in whole.rows.clone().zip(more.rows.clone()) {
                let entries = format!(" {}", words(&lines[source])[1..].join(" "));
                lines[target] += &entries;
            }
            lines[more.header..more.rows.end]
                .iter_mut()
                .for_each(String::clear);
            whole.titles.extend(more.titles);
            at = more.rows.end;
        }
        lines[whole.header..whole.rows.start]
            .iter_mut()
            .for_each(String::clear);
        for title in &whole.titles {
            lines[whole.header] +=
                &format!(" {}{title}", if is_text(title) { "" } else { "column" });
        }
    }
}

/// A lone first column with a name, a repeated title or the name of a bound marks an array of its
/// own.
fn continues(whole: &Frame, more: &Frame) -> bool {
    (whole.titles.len() > 1 || whole.titles[0] == "column1")
        && whole.titles.len() <= DENSE_VARIABLES
        && whole.labels == more.labels
        && !whole.titles.contains(&more.titles[0])
        && !role_of(&more.titles[0]).is_some_and(|role| role.is_bound() && more.titles.len() == 1)
}
