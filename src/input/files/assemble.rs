//! Decides which array is M, which is q, and which are bounds.

use super::block::{Block, Values, counts_up};
use crate::error::{Error, Result};
use crate::problem::Problem;
use crate::words::{grouped, listed, quoted};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Matrix,
    Offset,
    Lower,
    Upper,
}

impl Role {
    pub fn is_bound(self) -> bool {
        matches!(self, Self::Lower | Self::Upper)
    }
}

pub fn role_of(name: &str) -> Option<Role> {
    let name = name.to_lowercase();
    // As in "Upper bounds" and `lower_bound`.
    let side = (name.trim_end_matches('s').strip_suffix("bound"))
        .map(|side| side.trim_end_matches([' ', '_']))
        .filter(|side| ["lower", "upper"].contains(side));
    match side.unwrap_or(&name) {
        "m" | "a" | "matrix" => Some(Role::Matrix),
        "q" | "b" | "vector" => Some(Role::Offset),
        "l" | "lb" | "lo" | "lower" => Some(Role::Lower),
        "u" | "ub" | "hi" | "upper" => Some(Role::Upper),
        _ => None,
    }
}

pub struct Assembled {
    pub problem: Problem,
    pub is_sparse: bool,
    pub notes: Vec<String>,
}

/// `is_ordered` says that the blocks come from one file, where M is written before q.
pub fn assemble(blocks: &[&Block], is_ordered: bool) -> Result<Assembled> {
    let has = |block: &Block, role| role_of(&block.name) == Some(role);
    let (outranked, blocks) = without_outranked(blocks);
    // Of two arrays, one is a bound only if the other holds both M and q.
    let has_bounds = blocks.len() > 2
        || blocks.len() == 2
            && blocks
                .iter()
                .any(|block| holds_both(block) && !names_bound(block));
    let is_bound = |block: &Block| has_bounds && block.is_vector() && names_bound(block);
    let (bounds, main): (Vec<&Block>, Vec<&Block>) =
        blocks.iter().partition(|block| is_bound(block));
    // Beside arrays named M and q, one such as x0 is no part of the problem.
    let are_named = [Role::Matrix, Role::Offset]
        .into_iter()
        .all(|role| main.iter().any(|block| has(block, role)));
    let (main, ignored): (Vec<&Block>, Vec<&Block>) = main
        .into_iter()
        .partition(|block| !are_named || role_of(&block.name).is_some());
    if bounds.len() > 2 || matches!(bounds[..], [a, b] if role_of(&a.name) == role_of(&b.name)) {
        return Err(Error::problem("A bound is given twice."));
    }
    let mut assembled = pair_up(&main, is_ordered).or_else(|error| {
        // Only a table that is one column too wide for its part loses an index column.
        let is_too_wide = |block: &Block| {
            block.columns == block.rows + 3 - main.len().min(2)
                || (main.len() == 2 && block.columns == 2 && block.rows > 2)
        };
        let bare: Vec<Block> = main
            .iter()
            .map(|&block| {
                block
                    .without_index()
                    .filter(|_| is_too_wide(block))
                    .unwrap_or_else(|| block.clone())
            })
            .collect();
        let mut assembled = pair_up(&bare.iter().collect::<Vec<_>>(), is_ordered)
            .ok()
            .filter(|assembled| assembled.problem.n() > 1)
            .ok_or(error)?;
        assembled
            .notes
            .push("The first column was skipped, since it numbers the rows.".into());
        Ok::<_, Error>(assembled)
    })?;
    assembled.notes.extend(
        ignored
            .iter()
            .chain(&outranked)
            .map(|block| format!("The array {} was left out.", quoted(&block.name))),
    );
    assembled.notes.extend(bound_notes(&main, &bounds));
    let side = |role, default: &[f64]| {
        let given = bounds
            .iter()
            .find(|block| has(block, role))
            .map_or(default.to_vec(), |block| block.to_vector());
        if let [for_all] = given[..] {
            vec![for_all; default.len()]
        } else {
            given
        }
    };
    let (lower, upper) = (
        side(Role::Lower, &assembled.problem.lower),
        side(Role::Upper, &assembled.problem.upper),
    );
    assembled.problem = assembled.problem.with_bounds(&lower, &upper)?;
    Ok(assembled)
}

/// Parts the arrays that only have a name like M's, q's or a bound's from the others. A workspace
/// may hold a size m beside M, and the factors L and U.
fn without_outranked<'a>(blocks: &[&'a Block]) -> (Vec<&'a Block>, Vec<&'a Block>) {
    let has_name = |name: &str| blocks.iter().any(|block| block.name == name);
    let is_scalar = |block: &Block| (block.rows, block.columns) == (1, 1);
    let has_matrix = blocks
        .iter()
        .any(|block| role_of(&block.name) == Some(Role::Matrix) && !block.is_vector());
    let is_spelt_out = |role| {
        let mut names = blocks.iter().map(|block| &block.name);
        names.any(|name| name.len() > 1 && role_of(name) == Some(role))
    };
    blocks.iter().partition(|block| {
        let is_letter = block.name.len() == 1;
        let is_beside_both = has_name("M") && has_name("q") && !["M", "q"].contains(&&*block.name);
        match role_of(&block.name).filter(|_| blocks.len() > 2) {
            Some(role) if role.is_bound() => {
                is_letter && (is_spelt_out(role) || has_matrix && !block.is_vector())
            }
            Some(Role::Matrix) => is_beside_both || has_matrix && is_scalar(block),
            Some(_) => is_beside_both,
            None => false,
        }
    })
}

/// Where the arrays' names may mean other bounds than those that were taken.
fn bound_notes(main: &[&Block], bounds: &[&Block]) -> Vec<String> {
    let is_lower = |block: &Block| role_of(&block.name) == Some(Role::Lower);
    let letters = bounds.iter().filter(|block| block.name.len() == 1);
    let mut notes: Vec<String> = letters
        .map(|block| {
            let side = if is_lower(block) { "lower" } else { "upper" };
            format!(
                "The array {} was taken as the {side} bounds. Rename it if it is something else.",
                quoted(&block.name)
            )
        })
        .collect();
    let has_hessian = main.iter().any(|block| ["H", "P"].contains(&&*block.name));
    if has_hessian && !bounds.iter().any(|block| is_lower(block)) {
        notes.push(
            "It has x ≥ 0. For a quadratic program with free variables, add lb = -Inf.".into(),
        );
    }
    notes
}

fn names_bound(block: &Block) -> bool {
    role_of(&block.name).is_some_and(Role::is_bound)
}

fn holds_both(block: &Block) -> bool {
    block.columns == block.rows + 1
}

fn pair_up(blocks: &[&Block], is_ordered: bool) -> Result<Assembled> {
    let (matrix, q, source) = match *blocks {
        [] => return Err(Error::problem("No arrays of numbers were found.")),
        // A q of two entries has that shape too.
        [both] if holds_both(both) && !(both.is_vector() && both.name == "q") => {
            (both, both.column(both.rows), "the last column".into())
        }
        [only] => return Err(Error::problem(lone_block(only))),
        [first, second] => {
            let says = |block: &Block, role| role_of(&block.name) == Some(role);
            let (matrix, q) = match (
                (first.rows, first.columns) == (1, 1),
                (second.rows, second.columns) == (1, 1),
            ) {
                (true, true) if says(second, Role::Matrix) || says(first, Role::Offset) => {
                    (second, first)
                }
                (true, true)
                    if !(is_ordered || says(first, Role::Matrix) || says(second, Role::Offset)) =>
                {
                    return Err(Error::problem(
                        "Each file holds one number, so either could be M. Name them M and q.",
                    ));
                }
                _ if first.is_vector() && !second.is_vector() => (second, first),
                _ => (first, second),
            };
            // A lone letter such as u is as likely to be q.
            if names_bound(q) && q.name.len() > 1 {
                return Err(Error::problem(format!(
                    "{} is a bound, so q is missing.",
                    quoted(&q.name)
                )));
            }
            if matrix.rows != matrix.columns
                || !q.is_vector()
                || q.rows.max(q.columns) != matrix.rows
            {
                let advice = if is_numbered(matrix) {
                    " If the first row only numbers the columns, remove it."
                } else {
                    ""
                };
                return Err(Error::problem(format!(
                    "M must be n × n and q must have n entries, but the arrays are {} and {}.{advice}",
                    matrix.shape(),
                    q.shape()
                )));
            }
            (
                matrix,
                q.to_vector(),
                if q.name.is_empty() {
                    "the vector".into()
                } else {
                    quoted(&q.name)
                },
            )
        }
        _ => {
            let found = listed(blocks.iter().map(|block| {
                format!("{} {}", quoted(&block.name), block.shape()).replace("“” ", "")
            }));
            return Err(Error::problem(format!(
                "Expected M and q, and perhaps bounds named lower and upper. Found: {found}."
            )));
        }
    };
    for block in blocks {
        if let Some((row, column)) = block.first_not_finite() {
            let name = if block.name.is_empty() {
                "the array".into()
            } else {
                quoted(&block.name)
            };
            return Err(Error::problem(format!(
                "Row {}, column {} of {name} is not a finite number. Only a bound may be infinite.",
                row + 1,
                column + 1
            )));
        }
    }
    let mut notes = vec![format!(
        "F(x) = Mx + q, where M is {0} × {0} and q is {source}.",
        grouped(matrix.rows)
    )];
    if blocks.len() == 1 && matrix.rows > 1 && counts_up(&matrix.column(0)) {
        notes.push(
            "The first column looks like an index, but was read as part of M. If it is one, q is missing.".into(),
        );
    }
    Ok(Assembled {
        problem: Problem::affine(matrix.to_matrix()?, q)?,
        is_sparse: matches!(matrix.values, Values::Sparse(_)),
        notes,
    })
}

/// Whether its first row is 0, 1, 2, … or 1, 2, 3, …
fn is_numbered(block: &Block) -> bool {
    matches!(&block.values, Values::Dense(values) if block.columns > 2 && counts_up(&values[..block.columns]))
}

fn lone_block(block: &Block) -> String {
    let shape = block.shape();
    match () {
        _ if block.rows == block.columns && is_numbered(block) => format!(
            "The numbers form a {shape} square. If the first row only numbers the columns, remove it; otherwise q is missing."
        ),
        _ if block.rows == block.columns => {
            format!(
                "This is a {shape} matrix, so q is missing. Add q as a last column, or as a second file."
            )
        }
        _ if block.is_vector() => {
            format!("This is a {shape} vector, so M is missing. Add it as a second file.")
        }
        _ if block.rows == block.columns + 1 => format!(
            "The numbers form a {shape} table, and it is unclear which row is q. Label that row q, and remove a row that is no part of the problem."
        ),
        _ => format!(
            "The numbers form a {shape} table, but M with q as its last column is n × (n + 1)."
        ),
    }
}
