//! One step of projected Newton on the augmented Lagrangian (Bertsekas, 1982), with Levenberg's
//! shift where the Hessian is not positive definite or the step is too long.

use super::function::{Lagrangian, Point};
use crate::budget::{Budget, Stoppable};
use crate::problem::definiteness::cholesky;
use crate::problem::expression::Tape;
use crate::problem::{Function, Matrix, Objective, Problem};
use crate::vector::{add_scaled, dot, largest_magnitude, norm};

/// Above this many variables, conjugate gradients replace a dense factorisation, unless that costs
/// less than half of theirs.
const LARGEST_DENSE: usize = 150;
/// They end at this share of the first residual, or after this many iterations.
const CG_TOLERANCE: f64 = 1e-6;
const CG_ITERATIONS: usize = 500;
/// The shift is a share of each row's size. The least is just above rounding; the largest makes any
/// matrix definite.
const LEAST_SHIFT: f64 = 1e-15;
const LARGEST_SHIFT: f64 = 1e3;
const SHIFT_FACTOR: f64 = 8.0;
/// No variable moves by more than this many times its size, so that a descent stays in its own
/// valley.
const LONGEST_STEP: f64 = 1.0;
/// A variable this near to a bound that it is pushed against, as a share of its size, leaves the
/// Newton system.
const NEAR_BOUND: f64 = 1e-6;
/// Times that the system is solved again without the variables that its step takes out of bounds.
const MOST_RESOLVES: usize = 3;
const SUFFICIENT_DECREASE: f64 = 1e-4;
const MOST_HALVINGS: usize = 50;
/// Where the model is undefined on a bound, a step covers at most this share of the way there.
const FRACTION_TO_BOUNDARY: f64 = 0.99;

pub struct Stepper<'a> {
    budget: &'a Budget<'a>,
    /// The rows of the constraints.
    pub slacks: Tape,
    /// What one step learns for the next.
    shift: f64,
    /// Whether the latest search has met a point where the model is undefined.
    has_left_domain: bool,
}

impl<'a> Stepper<'a> {
    pub fn new(problem: &Problem, objective: &Objective, budget: &'a Budget) -> Self {
        let tape = problem.tape.as_ref().expect("a model has formulas");
        let slacks = tape.restricted(
            &Vec::from_iter(objective.constraints(problem)),
            &Vec::from_iter(0..problem.n()),
        );
        Self {
            budget,
            slacks,
            shift: 0.0,
            has_left_domain: false,
        }
    }

    /// A lower point, and the length of the full step as a share of the variables' sizes.
    pub fn step(
        &mut self,
        lagrangian: &Lagrangian,
        from: &Point,
    ) -> Stoppable<Option<(Point, f64)>> {
        let model = Quadratic::at(lagrangian, from);
        self.budget.spend(lagrangian.problem.jacobian_cost())?;
        let next = self.step_holding(&[], &model, lagrangian, from)?;
        let has_moved = |(point, _): &(Point, f64)| {
            let mut moves = model.sizes.iter().enumerate();
            moves.any(|(j, size)| (point.x[j] - from.x[j]).abs() > NEAR_BOUND * size)
        };
        if !self.has_left_domain || next.as_ref().is_some_and(has_moved) {
            return Ok(next);
        }
        // A variable at the edge of a domain, as x is in (4 − x)^1.5, must not halt the others.
        let held = self.at_edge(&model, lagrangian, from)?;
        if held.is_empty() {
            return Ok(next);
        }
        let other = self.step_holding(&held, &model, lagrangian, from)?;
        let both = next.into_iter().chain(other);
        Ok(both.min_by(|a, b| a.0.value.total_cmp(&b.0.value)))
    }

    /// The variables that the least move downhill would take to where the model is undefined.
    fn at_edge(
        &self,
        model: &Quadratic,
        lagrangian: &Lagrangian,
        from: &Point,
    ) -> Stoppable<Vec<usize>> {
        let mut held = Vec::new();
        for (j, size) in model.sizes.iter().enumerate() {
            self.spend_on_value(lagrangian)?;
            let mut x = from.x.clone();
            x[j] = lagrangian
                .problem
                .clamp(j, x[j] - model.gradient[j].signum() * NEAR_BOUND * size);
            if lagrangian.value_at(&mut x, &self.slacks).is_nan() {
                held.push(j);
            }
        }
        Ok(held)
    }

    fn spend_on_value(&self, lagrangian: &Lagrangian) -> Stoppable<()> {
        let cost = self.slacks.cost() + lagrangian.objective.formula.cost();
        self.budget.spend(cost as f64)
    }

    fn step_holding(
        &mut self,
        held: &[usize],
        model: &Quadratic,
        lagrangian: &Lagrangian,
        from: &Point,
    ) -> Stoppable<Option<(Point, f64)>> {
        let problem = lagrangian.problem;
        self.has_left_domain = false;
        let is_blocked = |j: usize, step: f64| {
            let room = if step < 0.0 {
                from.x[j] - problem.lower[j]
            } else {
                problem.upper[j] - from.x[j]
            };
            room <= NEAR_BOUND * model.sizes[j]
        };
        let pushed = |j: usize| is_blocked(j, -model.gradient[j]);
        let mut free: Vec<usize> = (0..model.sizes.len())
            .filter(|&j| !pushed(j) && model.row_sizes[j] > 0.0 && !held.contains(&j))
            .collect();
        let mut resolves = 0..MOST_RESOLVES;
        let mut step = loop {
            let Some(step) = self.shifted_step(model, &free)? else {
                return Ok(None);
            };
            if !free.iter().any(|&j| is_blocked(j, step[j])) || resolves.next().is_none() {
                break step;
            }
            free.retain(|&j| !is_blocked(j, step[j]));
        };
        for j in (0..step.len()).filter(|&j| pushed(j) && model.gradient[j] != 0.0) {
            step[j] = -model.gradient[j].signum() * NEAR_BOUND;
        }
        let length = free.iter().map(|&j| step[j].abs()).fold(0.0, f64::max);
        step.iter_mut()
            .zip(&model.sizes)
            .for_each(|(entry, size)| *entry *= size);
        Ok(self
            .backtrack(lagrangian, from, &step)?
            .map(|point| (point, length)))
    }

    fn shifted_step(&mut self, model: &Quadratic, free: &[usize]) -> Stoppable<Option<Vec<f64>>> {
        self.shift = (self.shift / SHIFT_FACTOR.powi(2)).max(LEAST_SHIFT);
        while self.shift <= LARGEST_SHIFT {
            let step = if model.dense.is_empty() {
                model.step_by_iterating(free, self.shift, self.budget)?
            } else {
                self.budget.spend((free.len() as f64).powi(3) / 6.0)?;
                model.step_by_factoring(free, self.shift)
            };
            if let Some(step) = step.filter(|step| largest_magnitude(step) <= LONGEST_STEP) {
                return Ok(Some(step));
            }
            self.shift *= SHIFT_FACTOR;
        }
        self.shift = LEAST_SHIFT;
        Ok(None)
    }

    fn backtrack(
        &mut self,
        lagrangian: &Lagrangian,
        from: &Point,
        step: &[f64],
    ) -> Stoppable<Option<Point>> {
        let problem = lagrangian.problem;
        let trial = |share: f64, fraction: f64| {
            let mut x = from.x.clone();
            for (j, entry) in x.iter_mut().enumerate().take(step.len()) {
                let wanted = *entry + share * step[j];
                let allowed = problem.clamp(j, wanted);
                *entry = if allowed == wanted {
                    wanted
                } else {
                    allowed + (1.0 - fraction) * (*entry - allowed)
                };
            }
            let value = lagrangian.value_at(&mut x, &self.slacks);
            (x, value)
        };
        let is_lower = |x: &[f64], value: f64| {
            let promised: f64 = (0..step.len())
                .map(|j| from.f[j] * (x[j] - from.x[j]))
                .sum();
            value < from.value && value <= from.value + SUFFICIENT_DECREASE * promised
        };
        let mut share = 1.0;
        for _ in 0..MOST_HALVINGS {
            self.spend_on_value(lagrangian)?;
            for fraction in [1.0, FRACTION_TO_BOUNDARY] {
                let (x, value) = trial(share, fraction);
                self.has_left_domain |= value.is_nan();
                if value.is_finite() && !is_lower(&x, value) {
                    break;
                }
                if let Some(point) = lagrangian.point(x, value) {
                    return Ok(Some(point));
                }
            }
            share *= 0.5;
        }
        Ok(None)
    }
}

/// The second-order model, with each variable measured by its size. Its Hessian is H + NᵀN.
struct Quadratic {
    sizes: Vec<f64>,
    gradient: Vec<f64>,
    /// H, the Hessian of the plain Lagrangian.
    hessian: Matrix,
    /// The rows of N: √ρ times the gradient of each constraint that has not let go.
    normals: Vec<Vec<(usize, f64)>>,
    /// H + NᵀN, unless it is too large.
    dense: Vec<Vec<f64>>,
    /// Shifting each row in proportion to its own size lets a small term count beside a large one.
    row_sizes: Vec<f64>,
    /// The operations in an iteration of conjugate gradients.
    product_cost: usize,
}

impl Quadratic {
    fn at(lagrangian: &Lagrangian, point: &Point) -> Self {
        let Lagrangian {
            problem,
            objective,
            penalties,
            ..
        } = lagrangian;
        let (n, jacobian) = (objective.variables, problem.function.jacobian(&point.x));
        let sizes: Vec<f64> = (0..n).map(|j| problem.size(j, point.x[j])).collect();
        let scaled_row = |i: usize, factor: f64| {
            let finite = jacobian
                .row(i)
                .filter(|&(j, slope)| j < n && slope.is_finite());
            finite
                .map(|(j, slope)| (j, factor * slope * sizes[j]))
                .collect::<Vec<(usize, f64)>>()
        };
        let hessian = Matrix::from_rows((0..n).map(|j| scaled_row(j, sizes[j])));
        let holding = objective
            .constraints(problem)
            .filter(|&i| point.x[i] > problem.lower[i]);
        let normals: Vec<_> = holding
            .map(|i| scaled_row(i, penalties[i].sqrt()))
            .collect();
        let gradient: Vec<f64> = (0..n).map(|j| point.f[j] * sizes[j]).collect();

        let mut row_sizes: Vec<f64> = gradient.iter().map(|slope| slope.abs()).collect();
        hessian
            .entries()
            .for_each(|(j, _, value)| row_sizes[j] += value.abs());
        normals
            .iter()
            .flatten()
            .for_each(|&(j, value)| row_sizes[j] += value * value);
        let mut dense = Vec::new();
        let product_cost =
            6 * n + hessian.nonzeros() + 2 * normals.iter().map(Vec::len).sum::<usize>();
        if n <= LARGEST_DENSE
            || (n as f64).powi(3) / 6.0 < 0.5 * CG_ITERATIONS as f64 * product_cost as f64
        {
            dense = vec![vec![0.0; n]; n];
            hessian
                .entries()
                .for_each(|(j, k, value)| dense[j][k] = value);
            for normal in &normals {
                for &(j, a) in normal {
                    normal.iter().for_each(|&(k, b)| dense[j][k] += a * b);
                }
            }
        }
        Self {
            sizes,
            gradient,
            hessian,
            normals,
            dense,
            row_sizes,
            product_cost,
        }
    }

    /// `None` if the shifted Hessian is not positive definite on the `free` variables.
    fn step_by_factoring(&self, free: &[usize], shift: f64) -> Option<Vec<f64>> {
        let diagonal = |k: usize, l: usize| {
            if k == l {
                shift * self.row_sizes[free[k]]
            } else {
                0.0
            }
        };
        let factor = cholesky(free.len(), |k, l| {
            self.dense[free[k]][free[l]] + diagonal(k, l)
        })?;
        let mut solved = Vec::new();
        for (k, row) in factor.iter().enumerate() {
            solved.push((-self.gradient[free[k]] - dot(row, &solved)) / row[k]);
        }
        let mut step = vec![0.0; self.sizes.len()];
        for (k, row) in factor.iter().enumerate().rev() {
            step[free[k]] = solved[k] / row[k];
            add_scaled(&mut solved[..k], -step[free[k]], &row[..k]);
        }
        Some(step)
    }

    /// Conjugate gradients, preconditioned by the rows' sizes. `None` if they meet negative
    /// curvature.
    fn step_by_iterating(
        &self,
        free: &[usize],
        shift: f64,
        budget: &Budget,
    ) -> Stoppable<Option<Vec<f64>>> {
        let n = self.sizes.len();
        let [mut step, mut residual, mut direction] = std::array::from_fn(|_| vec![0.0; n]);
        free.iter().for_each(|&j| residual[j] = -self.gradient[j]);
        let (goal, mut previous) = (CG_TOLERANCE * norm(&residual), f64::INFINITY);
        for _ in 0..CG_ITERATIONS {
            if norm(&residual) <= goal {
                break;
            }
            budget.spend(self.product_cost as f64)?;
            let progress: f64 = free
                .iter()
                .map(|&j| residual[j] * residual[j] / self.row_sizes[j])
                .sum();
            for &j in free {
                direction[j] = residual[j] / self.row_sizes[j] + progress / previous * direction[j];
            }
            let product = self.product(&direction, shift);
            let curvature = dot(&direction, &product);
            if !(curvature > 0.0 && curvature.is_finite()) {
                return Ok(None);
            }
            add_scaled(&mut step, progress / curvature, &direction);
            free.iter()
                .for_each(|&j| residual[j] -= progress / curvature * product[j]);
            previous = progress;
        }
        Ok(Some(step))
    }

    fn product(&self, direction: &[f64], shift: f64) -> Vec<f64> {
        let mut product: Vec<f64> = direction
            .iter()
            .zip(&self.row_sizes)
            .map(|(entry, size)| shift * size * entry)
            .collect();
        self.hessian.add_product(direction, &mut product);
        for normal in &self.normals {
            let along: f64 = normal.iter().map(|&(j, value)| value * direction[j]).sum();
            normal
                .iter()
                .for_each(|&(j, value)| product[j] += along * value);
        }
        product
    }
}
