//! The merit function on a plane through a point.

use super::plane::Plane;
use crate::merit::{Evaluator, Merit, Phi};
use crate::problem::Problem;
use crate::vector::set_along;

pub struct Slice<'a> {
    problem: &'a Problem,
    phi: Phi,
    plane: &'a Plane,
    form: Form<'a>,
}

enum Form<'a> {
    /// For affine F, only the rows that change within the plane are visited.
    Rows {
        constant: f64,
        moving: Vec<MovingRow>,
        origin: [f64; 2],
    },
    Whole {
        evaluator: Evaluator<'a>,
        x: Vec<f64>,
        f: Vec<f64>,
    },
}

/// xᵢ and Fᵢ at the anchor, and their rates of change across and up.
struct MovingRow {
    index: usize,
    x: [f64; 3],
    f: [f64; 3],
}

impl<'a> Slice<'a> {
    pub fn new(problem: &'a Problem, phi: &Phi, plane: &'a Plane, anchor: &[f64]) -> Self {
        let (n, f) = (problem.n(), problem.evaluate(anchor));
        let Some(affine) = problem
            .function
            .affine()
            .filter(|_| phi.merit != Merit::Objective)
        else {
            return Self {
                problem,
                phi: phi.clone(),
                plane,
                form: Form::Whole {
                    evaluator: Evaluator::new(problem, phi),
                    x: anchor.to_vec(),
                    f,
                },
            };
        };
        let units = [Some(&plane.across), plane.up.as_ref()]
            .map(|direction| direction.map_or(vec![0.0; n], |direction| direction.to_vector(n)));
        let rates = units.each_ref().map(|unit| {
            let mut rate = vec![0.0; n];
            affine.matrix.add_product(unit, &mut rate);
            rate
        });
        let (mut constant, mut moving) = (0.0, Vec::new());
        for i in 0..n {
            let row = MovingRow {
                index: i,
                x: [anchor[i], units[0][i], units[1][i]],
                f: [f[i], rates[0][i], rates[1][i]],
            };
            if row.x[1..] == [0.0; 2] && row.f[1..] == [0.0; 2] {
                constant += phi.row(problem, i, anchor[i], f[i]).value;
            } else {
                moving.push(row);
            }
        }
        Self {
            problem,
            phi: phi.clone(),
            plane,
            form: Form::Rows {
                constant,
                moving,
                origin: plane.project(anchor),
            },
        }
    }

    /// Roughly the operations in one call of [`Self::merit`].
    pub fn cost(&self) -> usize {
        match &self.form {
            Form::Rows { moving, .. } => PHI_COST * moving.len(),
            Form::Whole { .. } => merit_cost(self.problem),
        }
    }

    pub fn merit(&mut self, at: [f64; 2]) -> f64 {
        match &mut self.form {
            Form::Rows {
                constant,
                moving,
                origin,
            } => {
                let moved = |[value, across, up]: [f64; 3]| {
                    value + across * (at[0] - origin[0]) + up * (at[1] - origin[1])
                };
                *constant
                    + moving
                        .iter()
                        .map(|row| {
                            self.phi
                                .row(self.problem, row.index, moved(row.x), moved(row.f))
                                .value
                        })
                        .sum::<f64>()
            }
            Form::Whole { evaluator, x, f } => {
                self.plane.place(x, at);
                evaluator.value(x, f)
            }
        }
    }
}

const PHI_COST: usize = 8;

pub fn merit_cost(problem: &Problem) -> usize {
    problem.function.cost() + PHI_COST * problem.n()
}

/// `merit` of x and F(x) at `origin + t·direction`, as a function of t.
pub fn along(
    problem: &Problem,
    origin: &[f64],
    direction: &[f64],
    merit: impl Fn(&[f64], &[f64]) -> f64,
) -> impl FnMut(f64) -> f64 {
    let (mut x, mut f, mut work) = (origin.to_vec(), origin.to_vec(), Vec::new());
    move |step| {
        set_along(&mut x, origin, step, direction);
        problem.function.evaluate(&x, &mut f, &mut work);
        merit(&x, &f)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_slice_is_the_merit_with_two_variables_replaced() {
        for id in ["tridiagonal", "hs34"] {
            let (problem, plane) = (
                Problem::builtin(id, None).unwrap(),
                Plane::of_variables([1, 5], 8),
            );
            let mut x = vec![0.3; 8];
            let sliced =
                Slice::new(&problem, &Phi::FISCHER_BURMEISTER, &plane, &x).merit([2.0, -1.0]);
            (x[1], x[5]) = (2.0, -1.0);
            assert!(
                (sliced / Phi::FISCHER_BURMEISTER.total(&problem, &x, &problem.evaluate(&x)) - 1.0)
                    .abs()
                    < 1e-13,
                "{id}"
            );
        }
    }
}
