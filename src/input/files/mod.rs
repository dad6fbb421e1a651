//! Problems from files; docs/files.md lists the formats. A format is told by content, never by
//! extension.

mod assemble;
mod binary;
mod block;
mod candidate;
mod cells;
mod choice;
mod decode;
mod excel;
mod grid;
mod header;
mod json;
mod labels;
mod latex;
mod literal;
mod market;
mod matlab;
mod matlab4;
mod numpy;
mod octave;
mod order;
mod printout;
pub mod program;
mod scipy;
mod sheet;
mod siconos;
mod sparse;
mod stacked;
mod stray;
mod table;
#[cfg(test)]
pub mod tests;
mod titles;
mod tokens;
mod xml;
mod zip;

pub use assemble::Assembled;
use candidate::Candidate;

use super::characters::plain;
use super::{foreign, formula};
use crate::error::{Error, Result};
use crate::problem::limits;
use crate::words::quoted;

/// M, q, lower and upper.
const MOST_FILES: usize = 4;
/// A quadratic program has eight, and may have a start and a result beside them.
const MOST_ARRAYS: usize = 10;
/// Enough of a binary file for the lines of text that it opens with.
const HEAD_BYTES: usize = 1000;

pub struct File {
    pub name: String,
    pub bytes: Vec<u8>,
}

pub enum Contents {
    Linear(Box<Assembled>),
    Formulas(Formulas),
    /// A saved scenario or a problem, for the caller to parse.
    Json(String),
}

/// A text in the formula language: the file itself, or the program that it holds.
pub struct Formulas {
    pub text: String,
    pub notes: Vec<String>,
}

enum Parsed {
    Whole(Contents),
    /// The ways to read each part: a workbook has one for each sheet, and any other file has one.
    Arrays(Vec<Vec<Candidate>>),
}

fn too_many_arrays() -> Error {
    Error::problem(
        "There are too many arrays here. Expected are M and q, and perhaps lower and upper.",
    )
}

fn beside_the_array(arithmetic: &str) -> Error {
    Error::problem(format!(
        "{} beside the array cannot be read. Write out the numbers themselves.",
        quoted(arithmetic.trim())
    ))
}

/// Refuses the left side of `-q = …`, `M' = …` or `M += …`, which is not the array that it
/// mentions.
fn plain_name(name: &str) -> Result<&str> {
    let has_power = name.contains('^') && !name.contains("^(");
    let is_index = name.ends_with(')') && !name.contains('(');
    // Markdown's **M** is only bold.
    let is_changed = name.starts_with('-')
        || name.ends_with(['+', '-', '\'', '’'])
        || name.trim_matches('*').contains(['*', '/'])
        || name == "*";
    if has_power || is_index || is_changed {
        Err(beside_the_array(name))
    } else {
        Ok(name)
    }
}

pub fn check_count(files: usize) -> Result<()> {
    if (1..=MOST_FILES).contains(&files) {
        Ok(())
    } else {
        Err(Error::problem(
            "Give one file, or M and q (and perhaps lower and upper) in a file each.",
        ))
    }
}

pub fn read(files: &[File]) -> Result<Contents> {
    check_count(files.len())?;
    let mut readings = Vec::new();
    for file in files {
        let in_file = |error: Error| error.within(quoted(&file.name));
        match parse(file).map_err(in_file)? {
            Parsed::Whole(contents) if files.len() == 1 => return Ok(contents),
            Parsed::Whole(_) => {
                return Err(in_file(Error::problem(
                    "This file holds a whole problem. Open it on its own.",
                )));
            }
            Parsed::Arrays(parts) => readings.extend(parts),
        }
    }
    let names: Vec<String> = files.iter().map(|file| quoted(&file.name)).collect();
    choice::choose(&readings).map_err(|error| error.within(names.join(" and ")))
}

fn parse(File { name, bytes }: &File) -> Result<Parsed> {
    limits::check_file(bytes.len())?;
    let unreadable = |message: &str| Err(Error::problem(message));
    let single = |candidate| vec![vec![candidate]];
    let mut parts = match &bytes[..] {
        _ if bytes.starts_with(numpy::MAGIC) => {
            single(Candidate::of(vec![numpy::read_array(bytes)?]))
        }
        [b'P', b'K', 3 | 5, ..] => match zip::members(bytes)? {
            members if excel::is_present(&members) => excel::read(&members)?,
            members => single(numpy::read_archive(&members)?),
        },
        _ if matlab::is_present(bytes) => single(matlab::read(bytes)?),
        _ if matlab4::is_present(bytes) => single(matlab4::read(bytes)?),
        [0x89, b'H', b'D', b'F', ..] => return Err(matlab::hdf5()),
        [0x80, 2..=5, ..] => return Err(numpy::pickled()),
        [0x1f, 0x8b, ..] => return unreadable("This file is compressed. Unpack it first."),
        [0xd0, 0xcf, 0x11, 0xe0, ..] => {
            return unreadable(
                "This is an old Excel workbook, or has a password. Save it as plain .xlsx or CSV.",
            );
        }
        _ if bytes.starts_with(b"Octave-1-") => {
            return unreadable(
                "Octave's binary format cannot be read. Use save('lcp.mat', 'M', 'q', '-v7').",
            );
        }
        _ => match parse_text(bytes, name.to_lowercase().ends_with(".lp"))? {
            Parsed::Arrays(parts) => parts,
            whole => return Ok(whole),
        },
    };
    let stem = name
        .rsplit(['/', '\\'])
        .next()
        .unwrap_or(name)
        .split('.')
        .next()
        .unwrap_or(name);
    if let [only] = &mut parts[..] {
        only.iter_mut()
            .for_each(|candidate| candidate.name_lone_block(stem));
    }
    Ok(Parsed::Arrays(parts))
}

fn parse_text(bytes: &[u8], is_named_lp: bool) -> Result<Parsed> {
    let (text, encoding_note) = decode::decode(bytes).map_err(|error| {
        let head = String::from_utf8_lossy(&bytes[..bytes.len().min(HEAD_BYTES)]);
        foreign::refusal(&head)
            .filter(|_| foreign::is_nl(&head))
            .map_or(error, Error::problem)
    })?;
    // Text copied from a chat or a forum comes between fences.
    let text = match text
        .trim()
        .strip_prefix("```")
        .and_then(|fenced| fenced.split_once('\n')?.1.strip_suffix("```"))
    {
        Some(inside) => inside.to_string(),
        None => text,
    };
    let with_brackets = literal::from_mathematica(&text)
        .filter(|_| !(formula::is_likely(&text) || latex::is_present(&text)));
    let (original, text) = (&text, with_brackets.as_ref().unwrap_or(&text));
    match text
        .lines()
        .map(str::trim)
        .find(|line| !(line.is_empty() || line.starts_with("//") || line.starts_with("# ")))
    {
        None => return Err(Error::problem("The file is empty.")),
        Some(line) if line.starts_with('{') && encoding_note.is_some() => {
            return Err(Error::problem(
                "This JSON is not Unicode. Save it as UTF-8.",
            ));
        }
        Some(line) if line.starts_with('{') => {
            return Ok(Parsed::Whole(Contents::Json(json::with_standard_infinity(
                text,
            ))));
        }
        Some(_) => {}
    }
    // A table's title can look like an objective, so numbers get their chance.
    let has_matrix = |candidates: &Vec<Candidate>| {
        let mut blocks = candidates.iter().flat_map(|candidate| &candidate.blocks);
        blocks.any(|block| block.rows > 1)
    };
    let table = || choice::choose(&[parse_arrays(text).ok().filter(has_matrix)?]).ok();
    let as_formulas = formula::is_likely(text).then(|| formula::read(text));
    if let Some(Ok(problem)) = &as_formulas {
        // An LCP in LaTeX's matrices is given back as M and q.
        let is_lcp = problem.objective.is_none() && latex::is_present(text);
        if let Some(contents) = is_lcp.then(table).flatten() {
            return Ok(Parsed::Whole(contents));
        }
        let note = program::lp::other_meaning(text, problem);
        if note.is_none() || !is_named_lp {
            let fault = is_named_lp.then(|| program::lp::read(text).err()).flatten();
            let fault = fault.map(|error| {
                format!("This was read as formulas, since it is no valid CPLEX LP file. {error}")
            });
            return Ok(Parsed::Whole(Contents::Formulas(Formulas {
                text: text.clone(),
                notes: note.into_iter().chain(fault).collect(),
            })));
        }
    }
    if let Some(program) = program::read(original) {
        return match program {
            Ok(formulas) => Ok(Parsed::Whole(Contents::Formulas(formulas))),
            Err(error) => table().map(Parsed::Whole).ok_or(error),
        };
    }
    if let Some(refusal) = foreign::refusal(original) {
        return Err(Error::problem(refusal));
    }
    let mut candidates = match as_formulas {
        Some(Err(error)) => match parse_arrays(text) {
            Err(refusal) if program::arrays::is_refusal(&refusal) => return Err(refusal),
            table => table.ok().filter(has_matrix).ok_or(error)?,
        },
        _ => parse_arrays(text)?,
    };
    candidates
        .iter_mut()
        .for_each(|candidate| candidate.notes.extend(encoding_note.clone()));
    Ok(Parsed::Arrays(vec![candidates]))
}

fn parse_arrays(text: &str) -> Result<Vec<Candidate>> {
    let text: String = text
        .chars()
        .filter_map(|c| if c.is_ascii() { Some(c) } else { plain(c) })
        .collect();
    let (mut candidates, note) = (parse_plain(&text)?, stray::commented_rows(&text));
    candidates
        .iter_mut()
        .for_each(|candidate| candidate.notes.extend(note.clone()));
    Ok(candidates)
}

fn parse_plain(text: &str) -> Result<Vec<Candidate>> {
    if let Some(banner) = market::banner(text) {
        return Ok(vec![Candidate::of(vec![market::read(text, &banner)?])]);
    }
    if octave::is_present(text) {
        return Ok(vec![octave::read(text)?]);
    }
    if latex::is_present(text) {
        return Ok(vec![latex::read(text)?]);
    }
    if siconos::has_header(text) {
        let as_siconos = siconos::read(text);
        // A table can begin with the same four numbers, but it has rows of one length.
        let is_table = |candidate: &Candidate| matches!(&candidate.blocks[..], [only] if only.rows > 1 && (only.columns > 1 || as_siconos.is_err()));
        let as_table: Vec<Candidate> = table::read(text)
            .unwrap_or_default()
            .into_iter()
            .filter(is_table)
            .collect();
        return if as_table.is_empty() {
            as_siconos.map(|only| vec![only])
        } else {
            Ok(as_table.into_iter().chain(as_siconos).collect())
        };
    }
    let text = printout::as_table(text)?;
    if literal::is_present(&text) {
        Ok(vec![
            program::script::read(&text).unwrap_or_else(|| literal::read(&text))?,
        ])
    } else {
        table::read(&text)
    }
}
