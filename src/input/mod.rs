//! What users type and upload: formulas, numbers and matrix files.

#[cfg(feature = "web")]
pub mod files;
pub mod foreign;
pub mod formula;
#[cfg(all(test, feature = "web"))]
mod fuzz;
pub mod numbers;

use crate::syntax::characters;
