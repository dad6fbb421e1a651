//! Problems from files; docs/files.md lists the formats. A format is told by content, never by extension.

mod assemble;
mod block;
mod cells;
mod decode;
mod grid;
mod literal;
mod market;
mod numpy;
mod siconos;
mod table;
#[cfg(test)]
pub mod tests;
mod tokens;
mod zip;

pub use assemble::Assembled;
use block::Block;

use super::characters::plain;
use super::formula;
use crate::error::{Error, Result};
use crate::problem::limits;
use crate::words::quoted;

/// M, q, lower and upper.
const MOST_FILES: usize = 4;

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

/// One way to read a file.
struct Candidate {
    blocks: Vec<Block>,
    notes: Vec<String>,
}

impl Candidate {
    fn of(blocks: Vec<Block>) -> Self {
        Self { blocks, notes: Vec::new() }
    }
}

enum Parsed {
    Whole(Contents),
    Arrays(Vec<Candidate>),
}

pub fn check_count(files: usize) -> Result<()> {
    if (1..=MOST_FILES).contains(&files) {
        Ok(())
    } else {
        Err(Error::problem("Give one file, or M and q (and perhaps lower and upper) in a file each."))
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
                return Err(in_file(Error::problem("This file holds a whole problem. Open it on its own.")));
            }
            Parsed::Arrays(candidates) => readings.push(candidates),
        }
    }
    let names: Vec<String> = files.iter().map(|file| quoted(&file.name)).collect();
    choose(&readings)
        .map(|assembled| Contents::Linear(Box::new(assembled)))
        .map_err(|error| error.within(names.join(" and ")))
}

/// Of all the ways to read the files together, exactly one must make a problem.
fn choose(readings: &[Vec<Candidate>]) -> Result<Assembled> {
    let combinations = readings.iter().fold(vec![Vec::new()], |so_far: Vec<Vec<&Candidate>>, candidates| {
        so_far.iter().flat_map(|chosen| candidates.iter().map(|next| [&chosen[..], &[next]].concat())).collect()
    });
    let (mut found, mut first_error) = (None::<Assembled>, None);
    for chosen in combinations {
        let blocks: Vec<&Block> = chosen.iter().flat_map(|candidate| &candidate.blocks).collect();
        match (assemble::assemble(&blocks, readings.len() == 1), &found) {
            (Ok(other), Some(first)) if other.problem.function.affine() != first.problem.function.affine() => {
                let (first, other) = (first.problem.n(), other.problem.n());
                return Err(Error::problem(format!(
                    "This can be read in two ways, with {first} or with {other} variables: it is unclear what the commas or empty lines part. \
                     Save it as CSV with decimal points and q as the last column."
                )));
            }
            (Ok(mut assembled), None) => {
                assembled.notes.extend(chosen.iter().flat_map(|candidate| candidate.notes.iter().cloned()));
                assembled.notes.dedup();
                found = Some(assembled);
            }
            (Err(error), _) => first_error = first_error.or(Some(error)),
            _ => {}
        }
    }
    found.ok_or_else(|| first_error.unwrap_or_else(|| Error::problem("No numbers were found.")))
}

fn parse(File { name, bytes }: &File) -> Result<Parsed> {
    limits::check_file(bytes.len())?;
    let unreadable = |message: &str| Err(Error::problem(message));
    let mut candidates = match &bytes[..] {
        _ if bytes.starts_with(numpy::MAGIC) => vec![Candidate::of(vec![numpy::read_array(bytes)?])],
        [b'P', b'K', 3 | 5, ..] => vec![Candidate::of(numpy::read_archive(bytes)?)],
        [0x1f, 0x8b, ..] => return unreadable("This file is compressed. Unpack it first."),
        [0xd0, 0xcf, 0x11, 0xe0, ..] => return unreadable("This is an Excel workbook. Save it as CSV."),
        _ if bytes.starts_with(b"MATLAB ") && bytes.contains(&0) => {
            return unreadable("A .mat file cannot be read. In MATLAB, use writematrix([M q], 'problem.csv').");
        }
        _ => match parse_text(bytes)? {
            Parsed::Arrays(candidates) => candidates,
            whole => return Ok(whole),
        },
    };
    let stem = name.rsplit(['/', '\\']).next().unwrap_or(name).split('.').next().unwrap_or(name);
    for candidate in &mut candidates {
        if let [only] = &mut candidate.blocks[..]
            && assemble::role_of(&only.name).is_none()
        {
            only.name = stem.into();
        }
    }
    Ok(Parsed::Arrays(candidates))
}

fn parse_text(bytes: &[u8]) -> Result<Parsed> {
    let (text, encoding_note) = decode::decode(bytes)?;
    // Text copied from a chat or a forum comes between fences.
    let text = match text.trim().strip_prefix("```").and_then(|fenced| fenced.split_once('\n')?.1.strip_suffix("```")) {
        Some(inside) => inside.to_string(),
        None => text,
    };
    let text = literal::from_mathematica(&text).filter(|_| !formula::is_likely(&text)).unwrap_or(text);
    match text
        .lines()
        .map(str::trim)
        .find(|line| !(line.is_empty() || line.starts_with("//") || line.starts_with("# ")))
    {
        None => return Err(Error::problem("The file is empty.")),
        Some(line) if line.starts_with('{') && encoding_note.is_some() => {
            return Err(Error::problem("This JSON is not Unicode. Save it as UTF-8."));
        }
        Some(line) if line.starts_with('{') => return Ok(Parsed::Whole(Contents::Json(text))),
        Some(_) => {}
    }
    if formula::is_likely(&text) {
        // A table's title can look like an objective, so numbers get their chance.
        return match (formula::read(&text), parse_arrays(&text)) {
            (Ok(_), _) => Ok(Parsed::Whole(Contents::Formulas(text))),
            (_, Ok(candidates)) if candidates.iter().any(|candidate| candidate.blocks[0].rows > 1) => {
                Ok(Parsed::Arrays(candidates))
            }
            (Err(error), _) => Err(error),
        };
    }
    let mut candidates = parse_arrays(&text)?;
    candidates.iter_mut().for_each(|candidate| candidate.notes.extend(encoding_note.clone()));
    Ok(Parsed::Arrays(candidates))
}

fn parse_arrays(text: &str) -> Result<Vec<Candidate>> {
    let text: String = text.chars().filter_map(|c| if c.is_ascii() { Some(c) } else { plain(c) }).collect();
    if let Some(banner) = market::banner(&text) {
        return Ok(vec![Candidate::of(vec![market::read(&text, &banner)?])]);
    }
    if siconos::has_header(&text) {
        let as_siconos = siconos::read(&text).map(|blocks| Candidate {
            blocks,
            notes: vec!["Read as a Siconos file, which lists M by columns.".into()],
        });
        // A table can begin with the same four numbers, but it has rows of one length.
        let is_table = |candidate: &Candidate| matches!(&candidate.blocks[..], [only] if only.rows > 1 && (only.columns > 1 || as_siconos.is_err()));
        let as_table: Vec<Candidate> = table::read(&text).unwrap_or_default().into_iter().filter(is_table).collect();
        return if as_table.is_empty() {
            as_siconos.map(|only| vec![only])
        } else {
            Ok(as_table.into_iter().chain(as_siconos).collect())
        };
    }
    if literal::is_present(&text) { Ok(vec![Candidate::of(literal::read(&text)?)]) } else { table::read(&text) }
}
