//! The second-order conditions at a KKT point.

use super::findings::SecondOrder;
use super::subspace::{ONE, Vector, dot, is_negative, orthogonal, scaled};
use super::tableau::{Column, Tableau};
use crate::interval::Numeral;
use crate::problem::definiteness::is_proved_definite;
use crate::problem::spectrum::eigenpairs;

/// For a model that minimises.
pub struct Lagrangian<'a> {
    pub hessian: Vec<Vector>,
    /// Of the active constraints.
    pub gradients: &'a [Column],
    pub multipliers: &'a [Numeral],
}

/// The Hessian on a subspace.
pub struct Along {
    /// In the directions of its eigenvectors, as floating point finds them. The smallest is first.
    pub curvatures: Vector,
    /// In an orthonormal basis.
    matrix: Vec<Vector>,
}

impl Along {
    /// Whether `sign` times it is proved to be positive definite.
    fn is_definite(&self, sign: Numeral) -> bool {
        let ranges = |row: &Vector| {
            scaled(sign, row)
                .into_iter()
                .map(Numeral::enclosure)
                .collect()
        };
        is_proved_definite(&Vec::from_iter(self.matrix.iter().map(ranges)))
    }

    /// Whether `sign` times it is proved to be negative in some direction.
    fn falls(&self, sign: Numeral) -> bool {
        scaled(sign, &self.curvatures).into_iter().any(is_negative)
    }
}

impl Lagrangian<'_> {
    /// Along the constraints that are `held`. `None` if rounding hides their rank.
    pub fn along(&self, held: &dyn Fn(usize) -> bool) -> Option<Along> {
        let places = (0..self.gradients.len()).filter(|&k| held(k));
        let normals = Vec::from_iter(places.map(|k| self.gradients[k].clone()));
        let mut basis = orthogonal(&Tableau::spanning(&normals, self.hessian.len()).null_space()?);
        for vector in &mut basis {
            let length = dot(vector, vector).value.sqrt();
            *vector = scaled(Numeral::exactly(length.recip()), vector);
        }
        let mut matrix = Vec::new();
        for vector in &basis {
            matrix.push(product(&basis, &product(&self.hessian, vector)));
        }
        let mut curvatures = Vec::new();
        for eigen in eigenpairs(basis.len(), &|k, l| matrix[k][l].value) {
            let direction = Vec::from_iter(eigen.vector.into_iter().map(Numeral::rounded_to));
            curvatures.push(dot(&direction, &product(&matrix, &direction)));
        }
        (curvatures.len() == basis.len()).then_some(Along { curvatures, matrix })
    }

    /// A direction along the active constraints leads into the feasible set if those `are_linear`, or
    /// under `licq`.
    pub fn second_order(&self, licq: bool, are_linear: bool) -> Option<SecondOrder> {
        let is_equation = |k: usize| self.gradients[k].is_free;
        let pushes = |k: usize| !is_equation(k) && is_negative(-self.multipliers[k]);
        let is_idle = |k: usize| !is_equation(k) && self.multipliers[k].is_zero();
        let all = 0..self.gradients.len();
        // This space holds the critical cone, so the condition is sufficient.
        let critical = self.along(&|k| is_equation(k) || pushes(k))?;
        if critical.is_definite(ONE) {
            return Some(SecondOrder::Optimum);
        }
        if all.clone().all(|k| is_equation(k) || is_idle(k)) && critical.is_definite(-ONE) {
            return Some(SecondOrder::Opposite);
        }
        let (mut falls, mut rises) = (false, licq && all.clone().any(pushes));
        // With one idle inequality let go, a direction or its opposite is critical.
        for freed in all.filter(|&k| is_idle(k)).map(Some).chain([None]) {
            if let Some(along) = self.along(&|k| Some(k) != freed) {
                (falls, rises) = (falls || along.falls(ONE), rises || along.falls(-ONE));
            }
        }
        (falls && (licq || are_linear)).then_some(match rises {
            true => SecondOrder::Saddle,
            false => SecondOrder::NoOptimum,
        })
    }
}

#[inline(never)]
fn product(rows: &[Vector], vector: &[Numeral]) -> Vector {
    rows.iter().map(|row| dot(row, vector)).collect()
}
