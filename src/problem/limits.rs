//! The sizes beyond which input is refused, before anything is allocated for it.

use crate::error::{Error, Result};
use crate::words::grouped;

pub const FORMULA_BYTES: usize = 1 << 20;
#[cfg(feature = "web")]
const FILE_BYTES: usize = 64 << 20;
/// Symbols that a text may come to once its ranges and functions are written out, and the
/// operations that they make.
pub const EXPANDED_TOKENS: usize = 60_000_000;
pub const EXPANDED_NODES: usize = 6_000_000;
/// Operations that one derivative may add.
pub const DIFFERENTIATED_NODES: usize = 300_000;
/// Rows of F that are printed.
pub const PRINTED_ROWS: usize = 40;
/// Definitions whose values are reported.
pub const REPORTED_DEFINITIONS: usize = 2_000;
pub const DENSE_VARIABLES: usize = 2_000;
pub const SPARSE_VARIABLES: usize = 1_000_000;
/// Operations in one Jacobian of a formula. Shared definitions can make that quadratic in the text.
pub const JACOBIAN_OPERATIONS: usize = 20_000_000;

#[cfg(feature = "web")]
pub fn check_file(bytes: usize) -> Result<()> {
    if bytes <= FILE_BYTES {
        Ok(())
    } else {
        Err(Error::too_large(
            "The file, unpacked, is larger than the limit of 64 MB.",
        ))
    }
}

pub fn check_dense(n: usize) -> Result<()> {
    check(n, DENSE_VARIABLES, "dense")
}

pub fn check_sparse(n: usize) -> Result<()> {
    check(n, SPARSE_VARIABLES, "sparse")
}

fn check(n: usize, limit: usize, kind: &str) -> Result<()> {
    match n {
        0 => Err(Error::problem(
            "The problem has no variables; it needs at least one.",
        )),
        _ if n > limit => Err(Error::too_large(format!(
            "The problem has {} variables; the limit for a {kind} matrix is {}.",
            grouped(n),
            grouped(limit)
        ))),
        _ => Ok(()),
    }
}
