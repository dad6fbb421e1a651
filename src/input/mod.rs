//! What users type and upload: formulas, numbers and matrix files.

mod characters;
pub mod formula;
pub mod numbers;
