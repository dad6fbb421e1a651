//! The quadratic sections of an MPS file, which differ in their triangles and their factor of ½.

use foldhash::HashSet;

use super::mps_lines::Section;
use super::{Product, Variable};
use crate::error::{Error, Result};
use crate::words::quoted;

pub struct Matrix {
    pub section: Section,
    /// Absent for the objective.
    pub row: Option<usize>,
    pub entries: Vec<Product>,
}

impl Matrix {
    /// The terms that it adds to its row. Refuses entries that solvers would count differently.
    pub fn products(&self, variables: &[Variable]) -> Result<Vec<Product>> {
        let refusal = |(i, j): (usize, usize), fault: &str| {
            let [first, second] = [i, j].map(|place| quoted(&variables[place].name));
            Error::problem(format!(
                "The quadratic entry of {first} and {second} {fault}."
            ))
        };
        let mut places = HashSet::default();
        if let Some(entry) = self.entries.iter().find(|entry| !places.insert(entry.0)) {
            return Err(refusal(entry.0, "is given twice"));
        }
        let product = |&((i, j), value): &Product| {
            let factor = match (self.section, places.contains(&(j, i))) {
                (Section::Triangle, _) if i == j => 0.5,
                (Section::Triangle, true) => {
                    let fault = "is in both triangles, but QUADOBJ and QSECTION hold one. Head a whole matrix QMATRIX";
                    return Err(refusal((i, j), fault));
                }
                (Section::Hessian | Section::RowMatrix, false) if value != 0.0 => {
                    let fault = "is in one triangle only, but QMATRIX and QCMATRIX hold both. Add its mirror image";
                    return Err(refusal((i, j), fault));
                }
                (Section::Hessian, _) => 0.5,
                _ => 1.0,
            };
            Ok(((i, j), factor * value))
        };
        self.entries.iter().map(product).collect()
    }
}
