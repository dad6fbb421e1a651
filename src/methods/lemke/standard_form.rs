//! An affine problem with any bounds, as a scaled LCP in nonnegative variables.

use crate::methods::scaling::Scaling;
use crate::problem::{Affine, Function, Matrix, Problem};

/// z ≥ 0 ⊥ Az + b ≥ 0. Entry i of z measures xᵢ from a bound. A free variable gets a second entry
/// for its negative part, and one with two bounds a second entry for the multiplier of the upper
/// one.
pub struct StandardForm {
    /// Row j is column j of A.
    pub columns: Matrix,
    pub offset: Vec<f64>,
    /// What each row has been multiplied by.
    pub row_scales: Vec<f64>,
    /// The x of z = 0.
    pub origin: Vec<f64>,
    /// Each entry of z that moves x: its index, the variable, and how far per unit.
    moves: Vec<(usize, usize, f64)>,
}

impl StandardForm {
    /// In the problem's own units. `None` unless F is affine.
    #[cfg(feature = "web")]
    pub fn unscaled(problem: &Problem) -> Option<Self> {
        Some(Self::of(
            problem,
            problem.function.affine()?,
            &Scaling::identity(problem.n()),
        ))
    }

    pub fn of(problem: &Problem, affine: &Affine, scaling: &Scaling) -> Self {
        let n = problem.n();
        let origin: Vec<f64> = (0..n)
            .map(|i| {
                [problem.lower[i], problem.upper[i]]
                    .into_iter()
                    .find(|bound| bound.is_finite())
                    .unwrap_or(0.0)
            })
            .collect();
        let mut at_origin = vec![0.0; n];
        affine.evaluate(&origin, &mut at_origin, &mut Vec::new());

        // For each variable, the entries of z that stand for it, with their signs.
        let mut parts: Vec<Vec<(usize, f64)>> = Vec::new();
        let (mut offset, mut entries) = (vec![0.0; n], Vec::new());
        let mut row_scales = scaling.rows.clone();
        for i in 0..n {
            let extra = offset.len();
            parts.push(
                match (problem.lower[i].is_finite(), problem.upper[i].is_finite()) {
                    (true, false) => vec![(i, 1.0)],
                    (false, true) => vec![(i, -1.0)],
                    (false, false) => {
                        offset.push(0.0);
                        row_scales.push(scaling.rows[i]);
                        vec![(i, 1.0), (extra, -1.0)]
                    }
                    (true, true) => {
                        offset.push((problem.upper[i] - problem.lower[i]) / scaling.columns[i]);
                        row_scales.push(1.0 / scaling.columns[i]);
                        entries.extend([(extra, i, 1.0), (i, extra, -1.0)]);
                        vec![(i, 1.0)]
                    }
                },
            );
            parts[i]
                .iter()
                .for_each(|&(row, sign)| offset[row] = sign * scaling.rows[i] * at_origin[i]);
        }
        for (i, j, value) in affine.matrix.entries() {
            for &(row, row_sign) in &parts[i] {
                entries.extend(parts[j].iter().map(|&(column, sign)| {
                    (column, row, row_sign * sign * scaling.entry(i, j, value))
                }));
            }
        }
        let moves = (0..n)
            .flat_map(|i| parts[i].iter().map(move |&(entry, sign)| (entry, i, sign)))
            .map(|(entry, i, sign)| (entry, i, sign * scaling.columns[i]))
            .collect();
        Self {
            columns: Matrix::from_entries(offset.len(), entries),
            offset,
            row_scales,
            origin,
            moves,
        }
    }

    pub fn to_x(&self, z: &[f64]) -> Vec<f64> {
        self.moved(self.origin.clone(), z)
    }

    pub fn to_direction(&self, z: &[f64]) -> Vec<f64> {
        self.moved(vec![0.0; self.origin.len()], z)
    }

    fn moved(&self, mut x: Vec<f64>, z: &[f64]) -> Vec<f64> {
        self.moves
            .iter()
            .for_each(|&(entry, i, rate)| x[i] += rate * z[entry]);
        x
    }
}
