//! A problem that is given as one formula for each row, in x1, x2, …

use std::sync::Arc;

use super::expand::builtins;
use super::reader;
use crate::error::{Error, Result};
use crate::problem::Problem;
use crate::syntax::Text;

pub fn read(rows: &[&str]) -> Result<Problem> {
    let (text, starts) = Text::of_rows(rows, &builtins())?;
    let within_row = |error: Error| {
        let Some(span) = error.span() else {
            return error;
        };
        let row = starts.partition_point(|&start| start <= span.start).max(1);
        error
            .moved_back(starts[row - 1])
            .within(format_args!("F{row}"))
    };
    let mut problem = reader::problem(&Arc::new(text), &[]).map_err(within_row)?;
    problem.origin = None;
    Ok(problem)
}
