//! Arrays in brackets, as typed in MATLAB, NumPy or Julia.

use super::assemble::{Role, role_of};
use super::block::{Block, check_dense_shape};
use super::candidate::Candidate;
use super::{MOST_ARRAYS, beside_the_array, cells, plain_name, stray, too_many_arrays};
use crate::error::{Error, Result};
use crate::problem::limits::SPARSE_VARIABLES;
use crate::words::{counted, quoted};

/// What may stand between `name =` and the bracket, or after the bracket, without changing the
/// numbers.
const WRAPPERS: &str = "np numpy jnp torch array asarray matrix tensor sparse dtype float double longdouble int uint \
    object Float Int Matrix";

/// A type may have its number of bits, and be in quotes.
fn is_wrapper(word: &str) -> bool {
    let stem = word
        .trim_matches(['"', '\''])
        .trim_end_matches(|c: char| c.is_ascii_digit());
    WRAPPERS.split(' ').any(|wrapper| wrapper == stem)
}

/// Whether some line has a bracket that opens on a number.
pub fn is_present(text: &str) -> bool {
    code_lines(text).any(|line| {
        line.match_indices('[').any(|(at, _)| {
            let inside = line[at + 1..].trim_start();
            let stands_alone = line[..at]
                .trim_end()
                .rsplit(['=', '(', ' '])
                .next()
                .is_some_and(|word| word.is_empty() || word == "-" || is_wrapper(word));
            stands_alone
                && (inside.is_empty()
                    || inside.starts_with(|c: char| c.is_ascii_digit() || "[-+.".contains(c)))
        })
    })
}

/// Mathematica's `Out[3]= {{1, 2}, {3, 4}}` with brackets for its braces.
pub fn from_mathematica(text: &str) -> Option<String> {
    let text = text
        .trim_start()
        .strip_prefix("Out[")
        .and_then(|rest| Some(rest.split_once('=')?.1))
        .unwrap_or(text);
    let is_nested = text
        .split('{')
        .skip(1)
        .any(|inside| inside.trim().is_empty());
    (is_nested && !text.contains(['[', '"'])).then(|| text.replace('{', "[").replace('}', "]"))
}

pub fn code_lines(text: &str) -> impl Iterator<Item = &str> {
    text.lines()
        .map(|line| line.split(['#', '%']).next().unwrap_or(line))
}

pub fn read(text: &str) -> Result<Candidate> {
    let code = code_lines(text).collect::<Vec<&str>>().join("\n");
    let (mut blocks, mut other_code, mut from) = (Vec::<Block>::new(), Vec::new(), 0);
    while let Some(open) = code[from..].find('[').map(|offset| from + offset) {
        let in_line = |error: Error| {
            error.within(format_args!(
                "Line {}",
                1 + code[..open].matches('\n').count()
            ))
        };
        let mut depth = 0;
        let length = code[open..].find(|c| {
            depth += i32::from(c == '[') - i32::from(c == ']');
            depth == 0
        });
        let close =
            open + length.ok_or_else(|| in_line(Error::problem("This [ is never closed.")))?;
        let end = code[close..]
            .find(['\n', ';'])
            .map_or(code.len(), |offset| close + offset);
        // A second array may follow on the line, as in `M = […], q = […]`.
        let end = code[close..end].find('[').map_or(end, |next| {
            close + code[close..close + next].rfind(',').unwrap_or(next)
        });
        let lead = code[from..open].trim_end_matches([' ', '\t']);
        let lead = if lead.trim_end().ends_with(['=', '(', ':']) {
            lead.trim_end()
        } else {
            lead
        };
        let before = lead.rsplit(['\n', ';', ',']).next().unwrap_or("");
        blocks.push(array(before, &code[open + 1..close], &code[close + 1..end]).map_err(in_line)?);
        other_code.push(lead.strip_suffix(before).unwrap_or(lead));
        if blocks.len() > MOST_ARRAYS {
            return Err(too_many_arrays());
        }
        from = end;
    }
    let mut candidate = Candidate::of(blocks);
    other_code
        .into_iter()
        .chain([&code[from..]])
        .try_for_each(|code| read_other_code(code, &mut candidate))?;
    Ok(candidate)
}

/// Takes a bound that is one number. Any other assignment, such as `M = M'` or `M(1, 2) = 3`, would
/// change the arrays.
fn read_other_code(code: &str, Candidate { blocks, notes, .. }: &mut Candidate) -> Result<()> {
    stray::refuse_rows(code)?;
    let is_named = |role| {
        blocks
            .iter()
            .any(|block| role_of(&block.name) == Some(role))
    };
    let others_matter = !(is_named(Role::Matrix) && is_named(Role::Offset));
    for statement in code.split(['\n', ';']) {
        let (target, value) = statement
            .split_once('=')
            .map_or(("", ""), |parts| (parts.0.trim(), parts.1.trim()));
        let is_array = |name: &&str| {
            role_of(name).is_some()
                || others_matter && blocks.iter().any(|block| block.name == *name)
        };
        if let Some(bound) = entry(value).filter(|_| role_of(target).is_some_and(Role::is_bound)) {
            blocks.push(Block::dense(1, 1, vec![bound]).named(target));
        } else if assigned_names(statement).iter().any(is_array) {
            return Err(Error::problem(format!(
                "{} cannot be read: only arrays of plain numbers in [ ] can.",
                quoted(statement.trim())
            )));
        } else {
            stray::pass_over(statement, notes)?;
        }
        if blocks.len() > MOST_ARRAYS {
            return Err(too_many_arrays());
        }
    }
    Ok(())
}

/// `i` and `M` of `for i = 1:2, M(i, i) += 9`.
fn assigned_names(statement: &str) -> Vec<&str> {
    let (mut names, mut latest, mut depth) = (Vec::new(), "", 0);
    let mut is_field = false;
    for piece in statement.split_inclusive(|c: char| !(c.is_alphanumeric() || c == '_')) {
        let word = piece.trim_end_matches(|c: char| !(c.is_alphanumeric() || c == '_'));
        if depth == 0 && !word.is_empty() && !is_field {
            latest = word;
        }
        is_field = piece.ends_with('.');
        match piece.chars().next_back() {
            Some('(') => depth += 1,
            Some(')') => depth -= 1,
            Some('<' | '>' | '!' | '~') => latest = "",
            Some('=') if depth == 0 && !latest.is_empty() => {
                names.push(std::mem::take(&mut latest))
            }
            _ => {}
        }
    }
    names
}

fn array(before: &str, inside: &str, after: &str) -> Result<Block> {
    let (name, prefix) = before.split_once(['=', ':']).unwrap_or(("", before));
    let (prefix, is_negated) = prefix
        .trim()
        .strip_prefix('-')
        .map_or((prefix, false), |rest| (rest, true));
    let after = after.trim_end_matches([' ', '\t', ',']);
    let transposes = [".'", "'", "’", ".T"].iter().find_map(|mark| {
        after
            .strip_suffix(mark)
            .filter(|rest| !rest.contains(['\'', '’']))
    });
    let is_harmless = |part: &str| {
        part.split([' ', '\t', '.', '(', ')', ',', '=', '{', '}'])
            .all(|word| word.is_empty() || is_wrapper(word))
    };
    if let Some(part) = [prefix, transposes.unwrap_or(after)]
        .into_iter()
        .find(|part| !is_harmless(part))
    {
        return Err(beside_the_array(part));
    }
    let mut block = if inside.trim_start().starts_with('[') {
        nested(inside)?
    } else {
        flat(inside, prefix.contains("array"))?
    };
    if is_negated {
        block.negate();
    }
    let name = name.split_whitespace().next_back().unwrap_or("");
    let name = plain_name(if name.starts_with(['"', '\'']) {
        name.trim_matches(['"', '\''])
    } else {
        name
    })?;
    Ok(if transposes.is_some() {
        block.transposed()
    } else {
        block
    }
    .named(name))
}

/// `[1, 2], [3, 4]`
fn nested(inside: &str) -> Result<Block> {
    let pieces: Vec<&str> = inside.split(']').collect();
    let mut rows = Vec::new();
    for (index, piece) in pieces.iter().enumerate() {
        let (gap, row) = piece
            .split_once('[')
            .map_or((*piece, None), |(gap, row)| (gap, Some(row)));
        if !gap.trim_matches([' ', '\t', '\n', ',', ';']).is_empty()
            || row.is_some_and(|row| row.contains(['[', ';']))
        {
            return Err(Error::problem(
                "Only vectors and matrices of plain numbers can be read, each row in one pair of brackets.",
            ));
        }
        // Julia and MATLAB put `[[1, 2] [3, 4]]` side by side, where NumPy's printout would stack
        // them.
        if index > 0 && row.is_some() && !gap.contains([',', ';', '\n']) {
            return Err(Error::problem(
                "These brackets could be rows or columns. Put a comma between them for rows.",
            ));
        }
        rows.extend(row);
    }
    rectangle(rows.into_iter())
}

/// `1 2; 3 4`. In Python, and after a comma, a line break does not end a row.
fn flat(inside: &str, is_python: bool) -> Result<Block> {
    let joined = inside
        .lines()
        .map(str::trim)
        .filter(|line| !line.is_empty())
        .fold(String::new(), |mut joined, line| {
            joined += line.strip_suffix("...").unwrap_or(line);
            joined.push(
                if is_python || line.ends_with("...") || line.ends_with(',') {
                    ' '
                } else {
                    ';'
                },
            );
            joined
        });
    rectangle(joined.split(';').filter(|row| !row.trim().is_empty()))
}

fn rectangle<'a>(rows: impl Iterator<Item = &'a str>) -> Result<Block> {
    let (mut values, mut count, mut width) = (Vec::new(), 0, 0);
    for row in rows {
        for word in row
            .split([' ', '\t', '\n', ','])
            .filter(|word| !word.is_empty())
            .take(2 * SPARSE_VARIABLES)
        {
            values.push(entry(word).ok_or_else(|| {
                let hint = if word == "..." {
                    "this printout leaves entries out"
                } else {
                    "it is not a plain number"
                };
                Error::problem(format!(
                    "{} in row {} cannot be read: {hint}.",
                    quoted(word),
                    count + 1
                ))
            })?);
        }
        count += 1;
        if count == 1 {
            width = values.len();
        }
        if values.len() != count * width {
            let found = counted(values.len() - (count - 1) * width, "number");
            return Err(Error::problem(format!(
                "Row {count} of the array has {found}, but row 1 has {width}."
            )));
        }
        check_dense_shape(count, width)?;
    }
    check_dense_shape(count, width)?;
    Ok(Block::dense(count, width, values))
}

/// Also `-np.inf`, `float("inf")`, and `np.float64(2.5)`, as a list of NumPy's numbers is printed.
fn entry(word: &str) -> Option<f64> {
    cells::number(word).or_else(|| {
        let (sign, size) = word
            .strip_prefix('-')
            .map_or((1.0, word), |size| (-1.0, size));
        let size = ["np.", "numpy.", "math."]
            .iter()
            .find_map(|module| size.strip_prefix(module))
            .unwrap_or(size);
        let call = size
            .strip_suffix(')')
            .and_then(|call| call.split_once('('))
            .filter(|call| is_wrapper(call.0));
        Some(sign * cells::number(call.map_or(size, |call| call.1.trim_matches(['"', '\''])))?)
    })
}
