//! Matrices in LaTeX: `bmatrix` and its kin, `array` and `tabular`.

use super::block::Block;
use super::candidate::Candidate;
use super::cells::is_number;
use super::{MOST_FILES, stray, table};
use crate::error::{Error, Result};
use crate::words::quoted;

/// Commands that change how numbers look, and not what they are.
const DECORATIONS: &str = "left right big Big bigl bigr hline toprule midrule bottomrule quad qquad displaystyle \
    mathbf boldsymbol bm mathrm mathsf mathit text textbf num centering nonumber";
/// Commands whose argument is not shown.
const INVISIBLE: &str = "phantom hphantom hspace cline label begin end";
const FACTORS: &str =
    "alpha beta gamma delta epsilon varepsilon theta kappa lambda mu rho sigma tau omega pi";

struct Environment<'a> {
    before: &'a str,
    name: &'a str,
    body: &'a str,
    after: &'a str,
}

/// The first environment that holds a matrix. Its body is all the rest if it is never ended.
fn first_matrix(text: &str) -> Option<Environment<'_>> {
    text.match_indices("\\begin{").find_map(|(at, opening)| {
        let rest = &text[at + opening.len()..];
        let name = &rest[..rest.find(|c: char| !c.is_ascii_alphabetic() && c != '*')?];
        let is_matrix =
            name.trim_end_matches('*').ends_with("matrix") || name == "array" || name == "tabular";
        let rest = rest[name.len()..].strip_prefix('}').filter(|_| is_matrix)?;
        let (body, after) = rest.split_at(rest.find("\\end{").unwrap_or(rest.len()));
        Some(Environment {
            before: &text[..at],
            name,
            body,
            after,
        })
    })
}

pub fn is_present(text: &str) -> bool {
    first_matrix(text).is_some()
}

pub fn read(text: &str) -> Result<Candidate> {
    let mut code = String::new();
    for line in text.lines() {
        // `\%` is a percent sign.
        code += line
            .split_once('%')
            .map(|parts| parts.0)
            .filter(|code| !code.ends_with('\\'))
            .unwrap_or(line);
        code.push('\n');
    }
    let (mut candidate, mut rest) = (Candidate::default(), &code[..]);
    while let Some(Environment {
        before,
        name,
        body,
        after,
    }) = first_matrix(rest)
    {
        let count = candidate.blocks.len() + 1;
        if count > MOST_FILES {
            return Err(super::too_many_arrays());
        }
        let in_matrix = |error: Error| error.within(format_args!("Matrix {count}"));
        let unended = || in_matrix(Error::problem(format!("\\begin{{{name}}} is never ended.")));
        rest = after
            .strip_prefix(&format!("\\end{{{name}}}"))
            .ok_or_else(unended)?;
        pass_over(before, &mut candidate.notes)?;
        let mut block = entries(name, body, &mut candidate.notes).map_err(in_matrix)?;
        if name != "tabular" {
            block = in_context(
                block,
                before,
                first_matrix(rest).map_or(rest, |next| next.before),
            )
            .map_err(in_matrix)?;
        }
        candidate.blocks.push(block);
    }
    pass_over(rest, &mut candidate.notes)?;
    Ok(candidate)
}

fn pass_over(surroundings: &str, notes: &mut Vec<String>) -> Result<()> {
    stray::refuse_rows(surroundings)?;
    let mut statements = surroundings
        .lines()
        .flat_map(|line| line.split("\\quad"))
        .flat_map(|part| part.split("\\\\"));
    statements.try_for_each(|statement| stray::pass_over(statement, notes))
}

/// Whether the text before a matrix ends in a factor such as α, or in a relation. In Mx ≥ b, q is
/// −b.
fn is_bound_to(lead: &str) -> bool {
    let (before, command) = lead.rsplit_once('\\').unwrap_or_default();
    match lead
        .strip_suffix(['<', '>', '≤', '≥'])
        .or(stray::RELATIONS.contains(&command).then_some(before))
    {
        Some(left_side) => !left_side.ends_with('0'),
        None => FACTORS.split(' ').any(|factor| factor == command),
    }
}

fn entries(environment: &str, body: &str, notes: &mut Vec<String>) -> Result<Block> {
    let is_table = !environment.contains("matrix");
    let mut body = without_option(body);
    if is_table {
        body = argument(body).1;
    }
    let mut text = String::new();
    for (row, line) in body
        .split("\\\\")
        .map(without_option)
        .filter(|line| !bare(line).is_empty())
        .enumerate()
    {
        // pandas gives the name of an index a row of its own.
        if is_table
            && row == 1
            && line.split_once('&').is_some_and(|(label, rest)| {
                !is_number(&bare(label)) && bare(&rest.replace('&', "")).is_empty()
            })
        {
            continue;
        }
        for (column, cell) in line.split('&').enumerate() {
            let number = bare(cell).replace("*10^", "e");
            // A table may have a header and labels.
            if !(is_number(&number) || is_table && (row == 0 || column == 0)) {
                let fault = if cell.contains("dots") {
                    "leaves entries out"
                } else {
                    "is not a plain number"
                };
                let (row, column, cell) = (row + 1, column + 1, quoted(cell.trim()));
                return Err(Error::problem(format!(
                    "Row {row}, column {column}: {cell} {fault}."
                )));
            }
            text += &number;
            text.push('\t');
        }
        text.push('\n');
    }
    // The lines of that text are the rows of the matrix.
    let as_rows = |message: &str| message.replace("Line ", "Row ").replace("line ", "row ");
    let mut readings = table::read_parted(&text, '\t')
        .map_err(|error| Error::problem(as_rows(&error.to_string())))?;
    let mut whole = readings.swap_remove(0);
    notes.extend(whole.notes.iter().map(|note| as_rows(note)));
    Ok(whole.blocks.swap_remove(0))
}

/// Follows the name and sign before a matrix and the transpose after it, and refuses any other
/// arithmetic.
fn in_context(mut block: Block, before: &str, after: &str) -> Result<Block> {
    let is_bracket = |c: char| "()[]|&".contains(c);
    let lines = |text: &str| -> Vec<String> {
        text.lines()
            .map(|line| bare(line).replace(is_bracket, ""))
            .filter(|line| !line.is_empty())
            .collect()
    };
    let (lead, trail) = (
        lines(before).pop().unwrap_or_default(),
        lines(after).into_iter().next().unwrap_or_default(),
    );
    let (name, factor) = lead.rsplit_once('=').unwrap_or(("", &lead));
    let transposed = ["^T", "^\\top", "^\\intercal", "^t", "'"]
        .iter()
        .find_map(|mark| trail.strip_prefix(mark));
    let trail = transposed.unwrap_or(&trail);
    // The matrix may stand in prose, or in Mx + q.
    let is_scaled = factor.ends_with(|c: char| c.is_ascii_digit() || "*/".contains(c))
        || lead.contains('=') && !["", "-", "+"].contains(&factor)
        || is_bound_to(factor);
    // Mx = b and w − Mz = q do not say which sign F has.
    let is_changed = trail.starts_with(|c: char| c.is_ascii_digit() || "^*/+-".contains(c))
        || trail
            .strip_prefix(['x', 'z'])
            .is_some_and(|rest| rest == "=" || rest.starts_with('^'));
    if is_scaled || is_changed {
        return Err(super::beside_the_array(if is_scaled {
            factor
        } else {
            trail
        }));
    }
    if factor.ends_with('-') {
        block.negate();
    }
    // Blanks are gone from the lead, so the name is sought in what was written.
    let written = before
        .rsplit_once('=')
        .filter(|_| !name.is_empty())
        .map_or("", |parts| parts.0);
    let name = bare(
        written
            .trim_end_matches([' ', '&', ':'])
            .rsplit([' ', '\n', ',', '$', '['])
            .next()
            .unwrap_or(""),
    );
    Ok(if transposed.is_some() {
        block.transposed()
    } else {
        block
    }
    .named(super::plain_name(&name)?))
}

/// Without a leading `[r]` or `[2pt]`.
fn without_option(text: &str) -> &str {
    text.strip_prefix('[')
        .and_then(|rest| rest.split_once(']'))
        .map_or(text, |parts| parts.1)
}

/// A group in braces or a single character, and what follows it.
fn argument(text: &str) -> (&str, &str) {
    let (text, mut depth) = (text.trim_start(), 0);
    for (at, c) in text.char_indices() {
        depth += i32::from(c == '{') - i32::from(c == '}');
        if depth <= 0 {
            return text.split_at(at + c.len_utf8());
        }
    }
    (text, "")
}

/// `-\tfrac{1}{2}\,` as `-1/2`. Commands that are not known stay.
fn bare(mut text: &str) -> String {
    let is_among = |list: &str, command: &str| list.split(' ').any(|known| known == command);
    let mut plain = String::new();
    while let Some((before, rest)) = text.split_once('\\') {
        plain += before;
        let command;
        (command, text) = rest.split_at(
            rest.find(|c: char| !c.is_ascii_alphabetic())
                .unwrap_or(rest.len()),
        );
        match command {
            "" => {
                text = text
                    .strip_prefix([',', ';', ':', '!', '\\'])
                    .unwrap_or(text)
            }
            "times" | "cdot" => plain.push('*'),
            "infty" => plain += "inf",
            // After a digit it is a mixed number or a product.
            "frac" | "tfrac" | "dfrac"
                if !plain.trim_end().ends_with(|c: char| c.is_ascii_digit()) =>
            {
                let (above, rest) = argument(text);
                let below;
                (below, text) = argument(rest);
                plain += &format!("{above}/{below}");
            }
            _ if is_among(INVISIBLE, command) => text = argument(text).1,
            _ if is_among(DECORATIONS, command) => {}
            _ => plain += &format!("\\{command}"),
        }
    }
    plain += text;
    // Two numbers with only a blank between them lack their &, and must not merge.
    let mut merged = String::new();
    for word in plain
        .replace(['{', '}', '$'], "")
        .split([' ', '\t', '\n', '~'])
        .filter(|word| !word.is_empty())
    {
        if merged.ends_with(|c: char| c.is_ascii_digit())
            && word.starts_with(|c: char| c.is_ascii_digit())
        {
            merged.push('~');
        }
        merged += word;
    }
    merged
}
