//! Models with kinks and jumps may be left unsolved, but what is said of them must be true.
//!
//! Each is a sum of piecewise quadratics of one coordinate each, so its optima follow from theirs.

use fastrand::Rng;
use ncp_explorer::{Kind, Method, Optimality, Run, Verdict, solve};

use super::draw;
use super::formula::Formula::{self, Variable};
use super::formula::Operation::{Square, Sum};
use super::line::{Bounds, Cell, Quadratic, SOLVED_WITHIN, breakpoints, cells, sign_changes};
use super::rational::{ONE, Rational, TWO, ZERO};
use super::tally::Tally;
use crate::common::{MERITS, options, test, text};

/// Slopes are below 100, so a point that is solved has its objective to this, and a jump is larger.
const OBJECTIVE_WITHIN: f64 = 100.0 * SOLVED_WITHIN;
/// Enough for any method but `auto` to reach a kink to the last digit.
const ITERATIONS: usize = 200;

/// Minimise `cost` within `bounds`, where `constraint` ≤ 0.
struct Part {
    cost: Formula,
    bounds: Bounds,
    constraint: Option<Formula>,
}

/// What is true of a part. A minimiser comes with its cost.
#[derive(Default)]
struct Truth {
    /// `None` with no feasible point, and −∞ with no limit.
    infimum: Option<f64>,
    minimisers: Vec<(Cell, f64)>,
    /// Where no feasible side slopes downward.
    stationary: Vec<Cell>,
}

impl Part {
    fn random(rng: &mut Rng) -> Self {
        let centre = draw::number(rng);
        let base = match rng.u32(0..6) {
            0 | 1 => draw::affine(rng),
            2 => -draw::positive(rng) * Square.of([Variable(0) - centre]),
            _ => draw::positive(rng) * Square.of([Variable(0) - centre]),
        };
        let cost = match rng.u32(0..6) {
            0 => base + draw::level_domain(rng),
            _ => draw::broken(rng, base, centre),
        };
        let constraint = match rng.u32(0..8) {
            0 => Some(draw::kink(rng) + draw::number(rng)),
            1 => Some(draw::affine(rng) + draw::jump(rng, centre)),
            _ => None,
        };
        Self {
            cost,
            bounds: Bounds::random(rng),
            constraint,
        }
    }

    fn cost_at(&self, x: Rational) -> Option<Rational> {
        let mut constraints = self.constraint.iter();
        let is_allowed = constraints.all(|g| g.value(&[x]).unwrap() <= ZERO);
        let is_feasible = is_allowed && self.bounds.contain(x);
        self.cost.value(&[x]).filter(|_| is_feasible)
    }

    fn cost_on(&self, interval: Cell) -> Option<Quadratic> {
        self.cost_at(interval.samples()[0])?;
        Quadratic::of(&self.cost, interval)
    }

    /// The cost is monotone on each of these.
    fn cells(&self) -> Vec<Cell> {
        let mut cuts = breakpoints(&self.cost);
        cuts.extend(self.bounds.ends());
        cuts.extend(self.constraint.iter().flat_map(sign_changes));
        for interval in cells(cuts.clone()).into_iter().step_by(2) {
            let parabola = self.cost_on(interval).filter(|piece| piece.a != ZERO);
            cuts.extend(parabola.map(|piece| -piece.b / (TWO * piece.a)));
        }
        cells(cuts)
    }

    fn truth(&self) -> Truth {
        let (cells, mut truth) = (self.cells(), Truth::default());
        for &interval in cells.iter().step_by(2) {
            if let Some(piece) = self.cost_on(interval) {
                truth.add_interval(interval, piece);
            }
        }
        for around in cells.windows(3).step_by(2) {
            let x = around[1].point().unwrap();
            if let Some(cost) = self.cost_at(x) {
                truth.add_point(x, cost, [around[0], around[2]].map(|c| self.cost_on(c)));
            }
        }
        truth
    }
}

impl Truth {
    fn lower_to(&mut self, cost: f64) {
        self.infimum = Some(self.infimum.map_or(cost, |least| least.min(cost)));
    }

    fn add_interval(&mut self, interval: Cell, piece: Quadratic) {
        let slope = piece.slope(interval.samples()[0]);
        if slope == ZERO {
            self.minimisers.push((interval, piece.c.to_f64()));
            self.stationary.push(interval);
            return self.lower_to(piece.c.to_f64());
        }
        let downhill = if slope > ZERO {
            interval.low
        } else {
            interval.high
        };
        self.lower_to(downhill.map_or(f64::NEG_INFINITY, |end| piece.value(end).to_f64()));
    }

    /// `sides` are the costs to the left and to the right, where those are feasible.
    fn add_point(&mut self, x: Rational, cost: Rational, sides: [Option<Quadratic>; 2]) {
        let outward = [(sides[0], -ONE), (sides[1], ONE)];
        // On leaving x: the jump, the slope and the curvature. The first that is not 0 decides.
        let changes: Vec<_> = outward
            .into_iter()
            .filter_map(|(side, way)| side.map(|q| [q.value(x) - cost, way * q.slope(x), q.a]))
            .collect();
        let is_minimiser = changes.iter().all(|change| *change >= [ZERO; 3]);
        let is_stationary = changes.iter().all(|change| change[1] >= ZERO);
        if is_minimiser {
            self.minimisers.push((Cell::at(x), cost.to_f64()));
        }
        if is_minimiser || is_stationary {
            self.stationary.push(Cell::at(x));
        }
        self.lower_to(cost.to_f64());
    }

    /// The least cost of a local minimiser near x.
    fn minimum_near(&self, x: f64) -> Option<f64> {
        let near = self.minimisers.iter();
        let near = near.filter(|(cell, _)| cell.is_near(x, SOLVED_WITHIN));
        near.map(|&(_, cost)| cost).reduce(f64::min)
    }
}

/// The coordinates of its parts are x1, and x2 + shear·x1.
struct Model {
    parts: Vec<Part>,
    shear: Rational,
    maximises: bool,
}

impl Model {
    fn random(rng: &mut Rng) -> Self {
        let count = draw::one_of(rng, &[1, 1, 2]);
        let slant = draw::nonzero(rng);
        Self {
            parts: (0..count).map(|_| Part::random(rng)).collect(),
            shear: draw::one_of(rng, &[ZERO, slant]),
            maximises: rng.bool(),
        }
    }

    fn text(&self) -> String {
        let (mut costs, mut bounds, mut constraints) = (Vec::new(), Vec::new(), Vec::new());
        for (i, part) in self.parts.iter().enumerate() {
            let mut coordinate = Variable(i);
            if i == 0 || self.shear == ZERO {
                bounds.push(part.bounds.text(&coordinate.to_string()));
            } else {
                bounds.push(format!("{coordinate} free"));
                coordinate = coordinate + self.shear * Variable(0);
                let Bounds { lower, upper } = part.bounds;
                constraints.extend(lower.map(|lower| format!("{coordinate} >= {lower}")));
                constraints.extend(upper.map(|upper| format!("{coordinate} <= {upper}")));
            }
            costs.push(part.cost.after(&coordinate));
            let constraint = part.constraint.as_ref();
            constraints.extend(constraint.map(|g| format!("{} <= 0", g.after(&coordinate))));
        }
        let mut lines = vec![if self.maximises {
            format!("maximize {}", -Sum.of(costs))
        } else {
            format!("minimize {}", Sum.of(costs))
        }];
        lines.extend(bounds);
        if !constraints.is_empty() {
            lines.push("subject to".to_owned());
            lines.extend(constraints);
        }
        lines.join("\n")
    }

    fn coordinates(&self, x: &[f64]) -> Vec<f64> {
        match self.parts.len() {
            1 => vec![x[0]],
            _ => vec![x[0], x[1] + self.shear.to_f64() * x[0]],
        }
    }

    fn check(&self, run: &Run, source: &str, tally: &mut Tally) {
        let truths: Vec<Truth> = self.parts.iter().map(Part::truth).collect();
        let ends = || truths.iter().zip(self.coordinates(&run.x));
        let infimum: Option<f64> = truths.iter().map(|truth| truth.infimum).sum();
        let minimum: Option<f64> = ends().map(|(truth, x)| truth.minimum_near(x)).sum();
        let cost = run.objective.unwrap() * if self.maximises { -1.0 } else { 1.0 };
        let is_cost = |true_cost: Option<f64>| {
            true_cost.is_some_and(|true_cost| (cost - true_cost).abs() <= OBJECTIVE_WITHIN)
        };
        let account = format!(
            "{source}\nThe least cost is {infimum:?}. The run ends at {:?}, with {cost}: {}",
            run.x, run.reason
        );
        let mut record = |claim, is_true| tally.record(claim, is_true, &account);
        match (run.verdict, run.assessment.kind) {
            (Verdict::Solved, _) => {
                let is_stationary = |(truth, x): (&Truth, f64)| {
                    truth.stationary.iter().any(|c| c.is_near(x, SOLVED_WITHIN))
                };
                record("solved", ends().all(is_stationary));
            }
            (Verdict::Infeasible, Kind::Conflict) => record("in conflict", infimum.is_none()),
            (Verdict::Infeasible, Kind::Unbounded) => {
                record("unbounded", infimum == Some(f64::NEG_INFINITY));
            }
            (Verdict::Infeasible, _) => {
                let has_none = truths.iter().any(|truth| truth.minimisers.is_empty());
                record("without an optimum", has_none);
            }
            _ if run.reason.starts_with("The best feasible point") => {
                record("feasible", infimum.is_some());
            }
            _ => {}
        }
        // An approximate point speaks of the solution nearby, not of itself.
        match run.assessment.optimality {
            _ if run.verdict == Verdict::Approximate => {}
            Some(Optimality::Global) => record("global", is_cost(minimum) && is_cost(infimum)),
            Some(Optimality::Local) => record("local", is_cost(minimum)),
            Some(Optimality::Refuted) => record("refuted", !is_cost(infimum)),
            _ => {}
        }
    }
}

#[test]
fn claims_hold_for_models_with_kinks_and_jumps() {
    let tally = Tally::of("nonconvex models", 150, |rng, tally| {
        let model = Model::random(rng);
        let source = model.text();
        let problem = text(&source);
        let other = draw::one_of(rng, &[Method::Newton, Method::Interior, Method::Lbfgs]);
        for method in [Method::Auto, other] {
            let start: Vec<f64> = (0..problem.n())
                .map(|_| draw::number(rng).to_f64())
                .collect();
            let source = format!("{source}\n# by {method:?} from {start:?}");
            let settings = options(method, MERITS[0], |options| {
                options.start = Some(start);
                options.max_iterations = (method != Method::Auto).then_some(ITERATIONS);
            });
            model.check(&solve(&problem, &settings).unwrap(), &source, tally);
        }
    });
    tally.conclude(&[("solved", 50), ("local", 3), ("global", 15)]);
}
