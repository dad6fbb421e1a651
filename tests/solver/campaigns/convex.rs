//! Convex models with `abs`, `min` and `max` are solved, at their optimum.

use fastrand::Rng;
use ncp_explorer::{Optimality, Options, Verdict, solve};

use super::draw;
use super::formula::Formula::{self, Number, Variable};
use super::formula::Operation::{Abs, Max, Min, Square, Sum};
use super::formula::linear;
use super::planted::{Planted, added, scaled};
use super::rational::{ONE, Rational, TWO, ZERO, ratio, whole};
use super::tally::Tally;
use crate::common::{test, text};

/// A solved point has seven digits, and the slopes here may cost one.
const WITHIN: f64 = 1e-6;
/// An end point is rounded to multiples of one over this, to be evaluated exactly.
const GRID: i128 = 10_000_000_000;

/// Minimise `cost`, where no formula of `constraints` exceeds its limit.
struct Model {
    cost: Formula,
    /// For each variable. The others are nonnegative.
    is_free: Vec<bool>,
    constraints: Vec<(Formula, Rational)>,
    least_cost: Rational,
    /// Of the first constraint, where only one value is right.
    multiplier: Option<Rational>,
}

impl Model {
    fn unconstrained(n: usize, cost: Formula, least_cost: Rational) -> Self {
        Self {
            cost,
            is_free: vec![true; n],
            constraints: Vec::new(),
            least_cost,
            multiplier: None,
        }
    }

    fn text(&self, rng: &mut Rng, maximises: bool) -> String {
        let mut lines = vec![if maximises {
            format!("maximize {}", -self.cost.clone())
        } else {
            format!("minimize {}", self.cost)
        }];
        for (i, &is_free) in self.is_free.iter().enumerate() {
            let bound = if is_free { "free" } else { ">= 0" };
            lines.push(format!("{} {bound}", Variable(i)));
        }
        if !self.constraints.is_empty() {
            lines.push("subject to".to_owned());
        }
        for (i, (formula, limit)) in self.constraints.iter().enumerate() {
            lines.push(if rng.bool() {
                format!("limit{i}: {formula} <= {limit}")
            } else {
                format!("limit{i}: {} >= {}", -formula.clone(), -*limit)
            });
        }
        lines.join("\n")
    }

    fn names(&self) -> Vec<String> {
        let variables = (0..self.is_free.len()).map(|i| Variable(i).to_string());
        let multipliers = (0..self.constraints.len()).map(|i| format!("λ_limit{i}"));
        variables.chain(multipliers).collect()
    }

    fn is_optimum(&self, x: &[f64]) -> bool {
        let (variables, multipliers) = x.split_at(self.is_free.len());
        let rounded = |entry: &f64| ratio((entry * GRID as f64).round() as i128, GRID);
        let point: Vec<_> = variables.iter().map(rounded).collect();
        let value = |formula: &Formula| formula.value(&point).unwrap();
        let mut signs = variables.iter().zip(&self.is_free);
        let mut constraints = self.constraints.iter();
        signs.all(|(&entry, &is_free)| is_free || entry >= 0.0)
            && constraints.all(|(g, limit)| is_near(value(g).max(*limit).to_f64(), *limit))
            && is_near(value(&self.cost).to_f64(), self.least_cost)
            && self.multiplier.is_none_or(|λ| is_near(multipliers[0], λ))
    }
}

fn is_near(found: f64, expected: Rational) -> bool {
    expected.offset_of(found).abs() <= WITHIN * expected.to_f64().abs().max(1.0)
}

fn numbers(rng: &mut Rng, n: usize, draw: fn(&mut Rng) -> Rational) -> Vec<Rational> {
    (0..n).map(|_| draw(rng)).collect()
}

/// Points (t, y) with rising t, and the size of the error of the line x1·t + x2 at each.
fn observations(rng: &mut Rng) -> (Vec<(Rational, Rational)>, Vec<Formula>) {
    let (mut t, mut points) = (ZERO, Vec::new());
    for _ in 0..rng.u32(3..=8) {
        t = t + draw::positive(rng);
        points.push((t, t + draw::number(rng)));
    }
    let error = |&(t, y): &(Rational, Rational)| Abs.of([linear(&[t, ONE]) - y]);
    let errors = points.iter().map(error).collect();
    (points, errors)
}

/// The slope and intercept of the line through two points.
fn chord((s, x): (Rational, Rational), (t, y): (Rational, Rational)) -> [Rational; 2] {
    let slope = (y - x) / (t - s);
    [slope, x - slope * s]
}

fn index_pairs(n: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..n).flat_map(move |i| (i + 1..n).map(move |j| (i, j)))
}

/// Some best line passes through two of the points.
fn l1_fit(rng: &mut Rng) -> Model {
    let (points, errors) = observations(rng);
    let cost = Sum.of(errors);
    let vertices = index_pairs(points.len()).map(|(i, j)| chord(points[i], points[j]));
    let least_cost = vertices.filter_map(|line| cost.value(&line)).min();
    Model::unconstrained(2, cost, least_cost.unwrap())
}

/// The error is that of the worst three points: half the middle one's distance from their chord.
fn minimax_fit(rng: &mut Rng) -> Model {
    let (points, errors) = observations(rng);
    let mut widest = ZERO;
    for (i, j) in index_pairs(points.len()) {
        for error in &errors[i..j] {
            widest = widest.max(error.value(&chord(points[i], points[j])).unwrap());
        }
    }
    Model::unconstrained(2, Max.of(errors), widest / TWO)
}

/// ½‖Ax − b‖² + λ‖x‖₁. The last rows of A are the identity, whose residuals balance the others.
fn lasso(rng: &mut Rng) -> Model {
    let n = draw::count(rng, 2..=4);
    let λ = draw::positive(rng);
    let (mut point, mut gradient) = (Vec::new(), Vec::new());
    for _ in 0..n {
        let (entry, slope) = (draw::nonzero(rng), draw::tenths(rng, -10..=10));
        let (entry, slope) = draw::one_of(rng, &[(entry, entry.sign()), (ZERO, slope)]);
        point.push(entry);
        gradient.push(λ * slope);
    }
    let mut rows = Vec::new();
    for _ in 0..rng.u32(1..=3) {
        let (row, residual) = (numbers(rng, n, draw::nonzero), draw::number(rng));
        gradient = added(&gradient, &scaled(residual, &row));
        rows.push((linear(&row), residual));
    }
    rows.extend((0..n).map(|i| (Variable(i), -gradient[i])));
    let squares = rows.into_iter().map(|(row, residual)| {
        let b = row.value(&point).unwrap() - residual;
        Square.of([row - b])
    });
    let norm = Sum.of((0..n).map(|i| Abs.of([Variable(i)])));
    let cost = ratio(1, 2) * Sum.of(squares) + λ * norm;
    let least_cost = cost.value(&point).unwrap();
    Model::unconstrained(n, cost, least_cost)
}

/// The best bundle spends the budget, and gives the same utility by every good.
fn perfect_complements(rng: &mut Rng) -> Model {
    let n = draw::count(rng, 2..=4);
    let [bundle, rates, prices] = [(); 3].map(|()| numbers(rng, n, draw::positive));
    let utility = whole(3) * draw::positive(rng);
    let goods = (0..n).map(|i| rates[i] * Variable(i) + (utility - rates[i] * bundle[i]));
    let budget = linear(&prices).value(&bundle).unwrap();
    Model {
        cost: -Min.of(goods),
        is_free: vec![false; n],
        constraints: vec![(linear(&prices), budget)],
        least_cost: -utility,
        multiplier: Some(ONE / (0..n).map(|i| prices[i] / rates[i]).sum()),
    }
}

/// A linear cost is least at the corner along its steepest coordinate.
fn l1_ball(rng: &mut Rng) -> Model {
    let n = draw::count(rng, 2..=4);
    let (centre, slopes) = (
        numbers(rng, n, draw::number),
        numbers(rng, n, draw::nonzero),
    );
    let radius = draw::positive(rng);
    let steepest = slopes.iter().map(|slope| slope.abs()).max().unwrap();
    let distance = Sum.of((0..n).map(|i| Abs.of([Variable(i) - centre[i]])));
    let least_cost = linear(&slopes).value(&centre).unwrap() - radius * steepest;
    Model {
        constraints: vec![(distance, radius)],
        multiplier: Some(steepest),
        ..Model::unconstrained(n, linear(&slopes), least_cost)
    }
}

/// A linear term cancels a subgradient of the Lagrangian at a point, which makes that optimal.
fn nested_terms(rng: &mut Rng) -> Model {
    let n = draw::count(rng, 1..=3);
    let point = numbers(rng, n, draw::number);
    let depth = draw::count(rng, 1..=3);
    let mut objective = Planted::polyhedral(rng, &point, depth);
    if rng.bool() {
        objective = objective.plus(draw::positive(rng), Planted::square(rng, &point));
    }
    let (mut gradient, mut constraints) = (objective.subgradient, Vec::new());
    for _ in 0..rng.u32(0..=2) {
        let depth = draw::count(rng, 0..=2);
        let constraint = Planted::polyhedral(rng, &point, depth);
        let size = draw::positive(rng);
        let (multiplier, slack) = draw::one_of(rng, &[(size, ZERO), (size, ZERO), (ZERO, size)]);
        gradient = added(&gradient, &scaled(multiplier, &constraint.subgradient));
        let limit = constraint.formula.value(&point).unwrap() + slack;
        constraints.push((constraint.formula, limit));
    }
    let is_free: Vec<_> = point.iter().map(|&x| x < ZERO || rng.bool()).collect();
    let mut terms = vec![objective.formula, Number(draw::nonzero(rng))];
    for i in 0..n {
        let is_on_bound = !is_free[i] && point[i] == ZERO;
        let push = whole(is_on_bound.into());
        terms.push((push - gradient[i]) * Variable(i));
    }
    let cost = Sum.of(terms);
    Model {
        least_cost: cost.value(&point).unwrap(),
        cost,
        is_free,
        constraints,
        multiplier: None,
    }
}

fn campaign(title: &'static str, cases: usize, family: fn(&mut Rng) -> Model) {
    let tally = Tally::of(title, cases, |rng, tally| {
        let (model, maximises) = (family(rng), rng.bool());
        let source = model.text(rng, maximises);
        let problem = text(&source);
        let run = solve(&problem, &Options::default()).unwrap();
        let optimum = model.least_cost * if maximises { -ONE } else { ONE };
        let account = format!(
            "{source}\nThe optimum is {}. The run ends at {:?}, with {:?}: {}",
            optimum.to_f64(),
            run.x,
            run.objective,
            run.reason
        );
        let names: Vec<_> = (0..problem.n()).map(|i| problem.name(i)).collect();
        let is_as_written = names == model.names() && run.x.len() == names.len();
        tally.record("in the user's variables", is_as_written, &account);
        let is_right = || is_near(run.objective.unwrap(), optimum) && model.is_optimum(&run.x);
        let is_solved = run.verdict == Verdict::Solved;
        tally.record("solved at the optimum", is_solved && is_right(), &account);
        if run.assessment.optimality == Some(Optimality::Global) {
            tally.record("global", is_right(), &account);
        }
    });
    tally.conclude(&[("solved at the optimum", 100), ("global", 80)]);
}

#[test]
fn l1_fits_are_solved() {
    campaign("L1 fits", 30, l1_fit);
}

#[test]
fn minimax_fits_are_solved() {
    campaign("minimax fits", 30, minimax_fit);
}

#[test]
fn lassos_are_solved() {
    campaign("lassos", 30, lasso);
}

#[test]
fn perfect_complements_are_solved() {
    campaign("perfect complements", 30, perfect_complements);
}

#[test]
fn l1_balls_are_solved() {
    campaign("L1 balls", 30, l1_ball);
}

#[test]
fn nested_terms_are_solved() {
    campaign("nested terms", 100, nested_terms);
}
