//! Problems from files; docs/files.md lists the formats. A format is told by content, never by
//! extension.

mod assemble;
mod binary;
mod block;
mod candidate;
mod cells;
mod decode;
mod excel;
mod grid;
mod header;
mod json;
mod latex;
mod literal;
mod market;
mod matlab;
mod matlab4;
mod numpy;
mod octave;
mod printout;
mod scipy;
mod siconos;
mod sparse;
mod stray;
mod table;
#[cfg(test)]
pub mod tests;
mod titles;
mod tokens;
mod xml;
mod zip;

pub use assemble::Assembled;
use block::Block;
use candidate::Candidate;

use super::characters::plain;
use super::formula;
use crate::error::{Error, Result};
use crate::problem::limits;
use crate::words::quoted;

/// M, q, lower and upper.
const MOST_FILES: usize = 4;
/// More would bury the message that they explain.
const SHOWN_OMISSIONS: usize = 3;

pub struct File {
    pub name: String,
    pub bytes: Vec<u8>,
}

pub enum Contents {
    Linear(Box<Assembled>),
    /// Formulas that are known to be good.
    Formulas(String),
    /// A saved scenario or a problem, for the caller to parse.
    Json(String),
}

enum Parsed {
    Whole(Contents),
    /// The ways to read each part: a workbook has one for each sheet, and any other file has one.
    Arrays(Vec<Vec<Candidate>>),
}

fn too_many_arrays() -> Error {
    Error::problem(
        "There are more than four arrays here. Expected are M and q, and perhaps lower and upper.",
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
    choose(&readings)
        .map(|assembled| Contents::Linear(Box::new(assembled)))
        .map_err(|error| error.within(names.join(" and ")))
}

/// Of all the ways to read the files together, exactly one must make a problem.
fn choose(readings: &[Vec<Candidate>]) -> Result<Assembled> {
    if readings.len() > MOST_FILES {
        return Err(too_many_arrays());
    }
    let combinations = readings.iter().fold(
        vec![Vec::new()],
        |so_far: Vec<Vec<&Candidate>>, candidates| {
            so_far
                .iter()
                .flat_map(|chosen| {
                    candidates
                        .iter()
                        .map(|next| [&chosen[..], &[next]].concat())
                })
                .collect()
        },
    );
    let (mut found, mut first_error) = (None::<Assembled>, None);
    for chosen in combinations {
        let blocks: Vec<&Block> = chosen
            .iter()
            .flat_map(|candidate| &candidate.blocks)
            .collect();
        match (assemble::assemble(&blocks, readings.len() == 1), &found) {
            (Ok(other), Some(first))
                if other.problem.function.affine() != first.problem.function.affine() =>
            {
                let (first, other) = (first.problem.n(), other.problem.n());
                return Err(Error::problem(format!(
                    "This can be read in two ways, with {first} or with {other} variables: it is unclear what the commas or empty lines part. \
                     Save it as CSV with decimal points and q as the last column."
                )));
            }
            (Ok(mut assembled), None) => {
                for candidate in chosen {
                    assembled.notes.extend_from_slice(&candidate.notes);
                    assembled.notes.extend_from_slice(&candidate.omissions);
                }
                assembled.notes.dedup();
                found = Some(assembled);
            }
            (Err(error), _) if first_error.is_none() => {
                let omissions = chosen
                    .iter()
                    .flat_map(|candidate| &candidate.omissions)
                    .take(SHOWN_OMISSIONS);
                first_error = Some(Error::problem(
                    omissions.fold(error.to_string(), |message, next| message + " " + next),
                ));
            }
            _ => {}
        }
    }
    found.ok_or_else(|| first_error.unwrap_or_else(|| Error::problem("No numbers were found.")))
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
        _ => match parse_text(bytes)? {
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

fn parse_text(bytes: &[u8]) -> Result<Parsed> {
    let (text, encoding_note) = decode::decode(bytes)?;
    // Text copied from a chat or a forum comes between fences.
    let text = match text
        .trim()
        .strip_prefix("```")
        .and_then(|fenced| fenced.split_once('\n')?.1.strip_suffix("```"))
    {
        Some(inside) => inside.to_string(),
        None => text,
    };
    let text = literal::from_mathematica(&text)
        .filter(|_| !(formula::is_likely(&text) || latex::is_present(&text)))
        .unwrap_or(text);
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
                &text,
            ))));
        }
        Some(_) => {}
    }
    if formula::is_likely(&text) {
        // A table's title can look like an objective, so numbers get their chance.
        return match (formula::read(&text), parse_arrays(&text)) {
            (Ok(_), _) => Ok(Parsed::Whole(Contents::Formulas(text))),
            (_, Ok(candidates))
                if candidates
                    .iter()
                    .any(|candidate| candidate.blocks.iter().any(|block| block.rows > 1)) =>
            {
                Ok(Parsed::Arrays(vec![candidates]))
            }
            (Err(error), _) => Err(error),
        };
    }
    let mut candidates = parse_arrays(&text)?;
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
        Ok(vec![literal::read(&text)?])
    } else {
        table::read(&text)
    }
}
