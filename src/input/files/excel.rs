//! Excel's .xlsx workbooks. Each sheet is written out as tab-separated text and read like any other
//! table. (calamine would add 170 KB to the download, and takes 1.9 GB of memory for the styles
//! that a workbook of 64 KB can hold.)

use super::assemble::{Role, role_of};
use super::block::Block;
use super::candidate::Candidate;
use super::labels::names_array;
use super::program::arrays;
use super::sheet::{as_text, shared_strings};
use super::xml::{Tags, unescaped};
use super::zip::{self, Member, damaged};
use super::{MOST_ARRAYS, table};
use crate::error::{Error, Result};
use crate::input::foreign::is_one_of;
use crate::words::quoted;

const WORKBOOK: &str = "xl/workbook.xml";
/// Sheets that are looked at for numbers.
const MOST_SHEETS: usize = 32;
/// Beside another sheet with numbers, one of these names holds no part of the problem.
const REMARKS: [&str; 12] = [
    "about", "comments", "cover", "info", "log", "metadata", "note", "notes", "readme", "results",
    "solution", "sources",
];

/// The name of a sheet with numbers, and the ways to read it.
type Sheet = (String, Result<Vec<Candidate>>);

pub fn is_present(members: &[Member]) -> bool {
    zip::find(members, WORKBOOK).is_some()
}

/// The ways to read each sheet that holds numbers.
pub fn read(members: &[Member]) -> Result<Vec<Vec<Candidate>>> {
    let part = |path: &str| -> Result<String> {
        Ok(
            String::from_utf8_lossy(&zip::find(members, path).ok_or_else(damaged)?.unpack()?)
                .into(),
        )
    };
    let (workbook, relations) = (part(WORKBOOK)?, part("xl/_rels/workbook.xml.rels")?);
    let related = |key: &str, matches: &dyn Fn(&str) -> bool| {
        let target = Tags(&relations)
            .find(|tag| matches(tag.get(key)))?
            .get("Target");
        Some(
            target
                .strip_prefix('/')
                .map_or_else(|| format!("xl/{target}"), String::from),
        )
    };
    let strings = match related("Type", &|kind| kind.ends_with("/sharedStrings")) {
        Some(path) => shared_strings(&part(&path)?),
        None => Vec::new(),
    };
    let sheets = || Tags(&workbook).filter(|tag| tag.opens("sheet"));
    let has = |role| sheets().any(|sheet| role_of(sheet.get("name")) == Some(role));
    let is_program = arrays::are_named(&|name| sheets().any(|sheet| sheet.get("name") == name));
    let are_named = has(Role::Matrix) && has(Role::Offset) && !is_program;
    let is_stale = Tags(&workbook)
        .any(|tag| tag.opens("calcPr") && ["1", "true"].contains(&tag.get("fullCalcOnLoad")));

    let (mut filled, mut left_out) = (Vec::<Sheet>::new(), Vec::new());
    for (index, sheet) in sheets().enumerate() {
        if index == MOST_SHEETS || filled.len() > MOST_ARRAYS {
            return Err(Error::too_large(
                "The workbook has too many sheets. Keep only M, q and the bounds.",
            ));
        }
        let name = unescaped(sheet.get("name"));
        let is_part = role_of(&name).is_some()
            || is_one_of(&name, &["bounds"])
            || is_program && names_array(&name);
        if !is_part && (are_named || sheet.get("state").ends_with("idden")) {
            left_out.push(name);
            continue;
        }
        let path = related("Id", &|id| id == sheet.get("id")).ok_or_else(damaged)?;
        match as_text(&part(&path)?, &strings, is_stale) {
            Ok(text) if text.is_empty() => {}
            Ok(text) if !table::has_rows(&text, '\t') => left_out.push(name),
            text => filled.push((name, text.and_then(|text| table::read_parted(&text, '\t')))),
        }
    }
    left_out.extend(take_asides(&mut filled));
    let mut readings = filled.into_iter().map(named).collect::<Result<Vec<_>>>()?;
    let omissions: Vec<String> = left_out
        .iter()
        .map(|name| format!("The sheet {} was left out.", quoted(name)))
        .collect();
    let first = readings
        .first_mut()
        .ok_or_else(|| Error::problem("No sheet of the workbook has rows of numbers."))?;
    first
        .iter_mut()
        .for_each(|candidate| candidate.omissions.clone_from(&omissions));
    Ok(readings)
}

fn named((name, candidates): Sheet) -> Result<Vec<Candidate>> {
    let mut candidates =
        candidates.map_err(|error| error.within(format_args!("Sheet {}", quoted(&name))))?;
    candidates
        .iter_mut()
        .for_each(|candidate| candidate.name_lone_block(&name));
    Ok(candidates)
}

fn blocks(sheet: &Sheet) -> impl Iterator<Item = &Block> {
    let candidates = sheet.1.iter().flatten();
    candidates.flat_map(|candidate| &candidate.blocks)
}

/// Removes the sheets whose numbers are no part of the problem, and gives their names: those that
/// are named as remarks, and those with a lone row or column that does not fit the matrix.
fn take_asides(sheets: &mut Vec<Sheet>) -> Vec<String> {
    let is_remark = |sheet: &Sheet| is_one_of(sheet.0.trim(), &REMARKS);
    let matrices = || {
        let others = sheets.iter().filter(|sheet| !is_remark(sheet));
        others.flat_map(blocks).filter(|block| !block.is_vector())
    };
    let lengths: Vec<usize> = matrices()
        .flat_map(|block| [block.rows, block.columns])
        .collect();
    let could_belong = |block: &Block| {
        !block.is_vector()
            || names_array(&block.name)
            || lengths.contains(&block.rows.max(block.columns))
    };
    let is_aside = |sheet: &mut Sheet| {
        let is_named = names_array(&sheet.0) || sheet.0.to_lowercase().contains("bound");
        let is_misfit = sheet.1.is_ok() && !is_named && !blocks(sheet).any(could_belong);
        !lengths.is_empty() && (is_remark(sheet) || is_misfit)
    };
    let asides = sheets.extract_if(.., is_aside);
    asides.map(|sheet| sheet.0).collect()
}
