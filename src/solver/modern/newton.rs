//! Semismooth Newton on the Fischer–Burmeister equation Φ(x) = 0, globalised on Ψ = ½‖Φ‖²
//! (De Luca, Facchinei and Kanzow, Mathematical Programming 75, 1996).
//!
//! It needs the Jacobian, and converges quadratically near a regular solution. Where the Newton system is singular or
//! its step is poor, a Levenberg–Marquardt step takes its place. Steps are bent into the box where that helps, or
//! where F is undefined outside it.

use std::sync::Arc;

use super::lens::Lens;
use super::walk::{Flow, Walk};
use crate::merit::Term;
use crate::problem::Matrix;
use crate::solver::armijo::Armijo;
use crate::solver::linear;
use crate::solver::verdict::SOLVED_RESIDUAL;
use crate::vector::{dot, norm, set_along};

/// How long the iteration goes on, and how boldly.
#[derive(Clone, Copy)]
pub struct Pace {
    pub iterations: usize,
    /// It has stalled after this many iterations in which Ψ has not fallen to `progress` times its value.
    pub patience: usize,
    pub progress: f64,
    /// A step is measured against the highest of this many values of Ψ; 1 makes the search monotone.
    pub window: usize,
    /// It is done once Ψ has fallen to this share of its first value.
    pub goal: f64,
}

impl Pace {
    pub const PATIENT: Self = Self { iterations: usize::MAX, patience: 50, progress: 0.999, window: 1, goal: 0.0 };
    pub const BRISK: Self = Self { iterations: 40, patience: 7, progress: 0.7, window: 3, goal: 0.0 };
}

/// Iterates until the pace says to stop. Says whether the goal was reached.
pub fn run(walk: &mut Walk, lens: &Lens, pace: Pace) -> Flow<bool> {
    let shared = (walk.options.trace && !lens.is_plain()).then(|| Arc::new(lens.clone()));
    let mut history = vec![lens.merit(walk.problem, &walk.x, &walk.f)];
    let (mut mark, mut waited) = (history[0], 0);
    for _ in 0..pace.iterations {
        let (reference, error) =
            (history.iter().rev().take(pace.window).fold(0.0, |highest: f64, &merit| highest.max(merit)), walk.error);
        let Some((x, f)) = Step::new(walk, lens, &shared, reference).and_then(|step| step.find(walk)) else { break };
        let merit = lens.merit(walk.problem, &x, &f);
        walk.arrive(x, f)?;
        if merit <= pace.goal * history[0] {
            return Ok(true);
        }
        history.push(merit);
        (mark, waited) = if merit <= pace.progress * mark { (merit, 0) } else { (mark, waited + 1) };
        let is_at_rounding_level = error <= SOLVED_RESIDUAL && walk.error > 0.9 * error;
        if waited >= pace.patience || is_at_rounding_level {
            break;
        }
    }
    Ok(false)
}

/// The Jacobian at the current point; or just inside the box, where it is infinite on the edge as that of √x is.
pub fn finite_jacobian(walk: &mut Walk) -> Option<Matrix> {
    let problem = walk.problem;
    [0.0, 1e-10, 1e-5].into_iter().find_map(|nudge| {
        let nudged = |(i, &x): (usize, &f64)| {
            x + nudge * x.abs().max(1.0) * if problem.upper[i] - x < x - problem.lower[i] { -1.0 } else { 1.0 }
        };
        walk.monitor.jacobian_evaluations += 1;
        Some(problem.function.jacobian(&walk.x.iter().enumerate().map(nudged).collect::<Vec<f64>>()))
            .filter(Matrix::is_finite)
    })
}

/// The linear model of Φ at one iterate, in the lens's variables.
struct Step<'a> {
    lens: &'a Lens,
    shared: &'a Option<Arc<Lens>>,
    matrix: Matrix,
    /// −Φ
    target: Vec<f64>,
    gradient: Vec<f64>,
    reference: f64,
}

type Found = Option<(Vec<f64>, Vec<f64>)>;

impl<'a> Step<'a> {
    fn new(walk: &mut Walk, lens: &'a Lens, shared: &'a Option<Arc<Lens>>, reference: f64) -> Option<Self> {
        let jacobian = finite_jacobian(walk).filter(|_| reference.is_normal())?;
        let terms: Vec<Term> =
            (0..walk.x.len()).map(|i| lens.equation(walk.problem, i, walk.x[i], walk.f[i])).collect();
        let matrix = Matrix::from_rows(terms.iter().enumerate().map(|(i, term)| {
            let scaled = jacobian.row(i).map(move |(j, value)| (j, term.in_f * lens.rows[i] * value * lens.columns[j]));
            let diagonal = term.in_x + term.in_f * lens.rows[i] * jacobian.get(i, i) * lens.columns[i];
            scaled
                .clone()
                .filter(move |entry| entry.0 < i)
                .chain([(i, diagonal)])
                .chain(scaled.filter(move |entry| entry.0 > i))
        }));
        let (values, mut gradient): (Vec<f64>, _) =
            (terms.iter().map(|term| term.value).collect(), vec![0.0; terms.len()]);
        matrix.add_transposed_product(&values, &mut gradient);
        Some(Self { lens, shared, matrix, target: values.iter().map(|value| -value).collect(), gradient, reference })
    }

    /// The next point and F there.
    fn find(&self, walk: &mut Walk) -> Found {
        let size = 1.0
            + norm(&walk.x.iter().zip(&self.lens.columns).map(|(x, scale)| x / scale).collect::<Vec<f64>>())
            + norm(&self.target);
        // A step far longer than the point itself comes from a matrix that is singular but for rounding.
        let newton = linear::solve(&self.matrix, &self.target).filter(|direction| norm(direction) <= 1e7 * size);
        newton
            .and_then(|direction| self.along(walk, &direction, 1e-3))
            .or_else(|| {
                let least = (norm(&self.target) / size).clamp(1e-14, 1e-2);
                [1e-3 * least, least, 1.0].into_iter().find_map(|damping| {
                    self.along(walk, &linear::solve_damped(&self.matrix, &self.target, damping)?, 1e-3)
                })
            })
            .or_else(|| self.along(walk, &self.gradient.iter().map(|slope| -slope).collect::<Vec<f64>>(), 1e-14))
    }

    fn along(&self, walk: &mut Walk, scaled: &[f64], shortest_step: f64) -> Found {
        let (problem, columns) = (walk.problem, &self.lens.columns);
        let straight: Vec<f64> = scaled.iter().zip(columns).map(|(entry, scale)| entry * scale).collect();
        let end: Vec<f64> = walk.x.iter().zip(&straight).map(|(x, step)| x + step).collect();
        let sloped = |direction: &[f64]| {
            let slope: f64 = (0..end.len()).map(|i| self.gradient[i] * direction[i] / columns[i]).sum();
            (slope < 0.0).then_some(walk.options.sigma * slope)
        };
        let straight_slope = sloped(&straight);
        if end.iter().enumerate().all(|(i, &entry)| problem.clamp(i, entry) == entry) {
            return self.search(walk, &straight, straight_slope?, self.reference, shortest_step);
        }
        let bent: Vec<f64> = (0..end.len()).map(|i| problem.clamp(i, end[i]) - walk.x[i]).collect();
        let bent_slope = sloped(&bent);
        let merit = 0.5 * dot(&self.target, &self.target);
        self.search(walk, &bent, -0.5 * merit, merit, 1.0).or_else(|| {
            let mut tries = [(&straight, straight_slope), (&bent, bent_slope)];
            if !self.lens.merit(problem, &end, &walk.evaluate(&end)).is_finite() {
                tries.reverse();
            }
            tries
                .into_iter()
                .find_map(|(direction, slope)| self.search(walk, direction, slope?, self.reference, shortest_step))
        })
    }

    fn search(&self, walk: &mut Walk, direction: &[f64], slope: f64, reference: f64, shortest_step: f64) -> Found {
        let (problem, origin) = (walk.problem, &walk.x);
        let (mut x, mut f, mut work) = (origin.clone(), walk.f.clone(), Vec::new());
        let found = Armijo { reference, slope, beta: walk.options.beta, shortest_step }.search(
            direction,
            walk.monitor,
            |step| {
                set_along(&mut x, origin, step, direction);
                problem.function.evaluate(&x, &mut f, &mut work);
                self.lens.merit(problem, &x, &f)
            },
        );
        walk.monitor.searched_through(self.shared);
        found.then_some((x, f))
    }
}
