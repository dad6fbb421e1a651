//! The linear systems of the interior-point method: the scaled Jacobian, plus a diagonal.

use crate::budget::{Budget, Stoppable};
use crate::linear::{self, Factors, Ldu};
use crate::problem::Matrix;
use crate::vector::{add_scaled, all_finite, dot, norm};

/// On the diagonal, this holds a variable where it is.
pub const HELD: f64 = 1e40;
/// Added to every diagonal entry, as a proximal term. It makes a monotone matrix regular, and moves
/// no solution. Factors without pivoting err by rounding divided by this, so it is the root of
/// rounding.
const PROXIMAL: f64 = 1e-8;
/// Above this many operations, supernodes or panels are worth their pivoting.
const LARGEST_UNPIVOTED: f64 = 2e9;

const MOST_CORRECTIONS: usize = 4;
/// A longer step would follow a direction in which the matrix is singular.
const LONGEST_CORRECTION: f64 = 1e4;

pub struct System<'a> {
    pub budget: &'a Budget<'a>,
    pub jacobian: Matrix,
    diagonal: Vec<f64>,
    unpivoted: Option<Ldu>,
    pivoted: Option<Factors>,
}

impl<'a> System<'a> {
    pub fn new(jacobian: Matrix, is_monotone: bool, budget: &'a Budget) -> Stoppable<Self> {
        let is_large_and_dense =
            linear::is_dense(&jacobian) && linear::cost(&jacobian) > LARGEST_UNPIVOTED;
        let unpivoted = (is_monotone && !is_large_and_dense)
            .then(|| Ldu::analyse(&jacobian, budget))
            .transpose()?;
        Ok(Self {
            budget,
            jacobian,
            diagonal: Vec::new(),
            unpivoted,
            pivoted: None,
        })
    }

    /// Factors the Jacobian plus `diagonal`. False if that is singular.
    pub fn factor(&mut self, diagonal: Vec<f64>) -> Stoppable<bool> {
        let regularised: Vec<f64> = diagonal.iter().map(|entry| entry + PROXIMAL).collect();
        self.diagonal = diagonal;
        if let Some(ldu) = &mut self.unpivoted {
            ldu.factor(&regularised, self.budget)?;
            return Ok(true);
        }
        self.pivoted = Factors::of(
            &self.jacobian.with_added_diagonal(&regularised),
            self.budget,
        )?;
        Ok(self.pivoted.is_some())
    }

    /// The solution of the regularised system.
    pub fn solve_roughly(&self, mut b: Vec<f64>) -> Option<Vec<f64>> {
        match &self.unpivoted {
            Some(ldu) => ldu.solve(&mut b),
            None => self.pivoted.as_ref()?.solve(&mut b),
        }
        all_finite(&b).then_some(b)
    }

    /// Removes what regularising and rounding have left, by generalised conjugate residuals, until
    /// it is below `tolerance`. Only the few directions in which the matrix is nearly singular are
    /// wrong, and each takes one step.
    pub fn solve(&self, b: Vec<f64>, tolerance: f64) -> Option<Vec<f64>> {
        let mut x = self.solve_roughly(b.clone())?;
        let mut residual = b;
        add_scaled(&mut residual, -1.0, &self.product(&x));
        let mut earlier: Vec<[Vec<f64>; 2]> = Vec::new();
        while earlier.len() < MOST_CORRECTIONS && norm(&residual) > tolerance {
            let mut direction = self.solve_roughly(residual.clone())?;
            let mut image = self.product(&direction);
            for [old_direction, old_image] in &earlier {
                let overlap = dot(&image, old_image) / dot(old_image, old_image);
                add_scaled(&mut direction, -overlap, old_direction);
                add_scaled(&mut image, -overlap, old_image);
            }
            let step = dot(&residual, &image) / dot(&image, &image);
            if step.is_nan() || step.abs() > LONGEST_CORRECTION {
                break;
            }
            add_scaled(&mut x, step, &direction);
            add_scaled(&mut residual, -step, &image);
            earlier.push([direction, image]);
        }
        Some(x)
    }

    fn product(&self, x: &[f64]) -> Vec<f64> {
        let mut product: Vec<f64> = x
            .iter()
            .zip(&self.diagonal)
            .map(|(entry, weight)| entry * weight)
            .collect();
        self.jacobian.add_product(x, &mut product);
        product
    }
}
