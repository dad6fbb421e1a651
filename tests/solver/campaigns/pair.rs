//! A bounded variable and its F, with every solution. F is a product of factors whose signs are
//! known exactly, and the solutions depend on nothing but those signs.

use fastrand::Rng;

use super::draw;
use super::formula::Formula::{self, Number, Variable};
use super::formula::Operation::{Abs, If, Ln, Max, Min, Product, Sign, Sqrt, Step};
use super::formula::holds;
use super::line::{Bounds, Cell, cells, sign_changes};
use super::rational::{ONE, Rational, TWO, ZERO};

pub struct Factor {
    /// In the variable x1.
    text: String,
    /// Piecewise linear, with the same sign and the same domain.
    likeness: Formula,
}

impl From<Formula> for Factor {
    fn from(likeness: Formula) -> Self {
        let text = likeness.to_string();
        Self { text, likeness }
    }
}

pub type Family = fn(&mut Rng) -> Vec<Factor>;

pub fn kinks_and_jumps(rng: &mut Rng) -> Vec<Factor> {
    let root = draw::number(rng);
    let line = draw::nonzero(rng) * (Variable(0) - root);
    vec![draw::broken(rng, line, root).into()]
}

/// 0 where `inside` is positive, and undefined elsewhere.
fn where_positive(inside: Formula) -> Formula {
    Ln.of([Sign.of([inside])])
}

/// 0 where `inside` is not negative, and undefined elsewhere.
fn where_nonnegative(inside: Formula) -> Formula {
    Sqrt.of([Min.of([inside, Number(ZERO)])])
}

/// A line whose root is often at `critical`.
fn line_near(rng: &mut Rng, critical: Rational) -> Formula {
    let elsewhere = draw::number(rng);
    let root = draw::one_of(rng, &[critical, elsewhere, elsewhere]);
    draw::nonzero(rng) * (Variable(0) - root)
}

pub fn poles_and_gaps(rng: &mut Rng) -> Vec<Factor> {
    let pole = draw::number(rng);
    let t = Variable(0) - pole;
    let size = Abs.of([t.clone()]);
    let c = draw::positive(rng);
    let (text, likeness) = match rng.u32(0..6) {
        0 => (format!("{c}/({t})"), t),
        1 => (format!("{c}/({t})^2"), Number(ONE)),
        2 => (format!("({t})/({t})"), Number(ONE)),
        3 => (format!("({t})/abs({t})"), t),
        4 => (format!("atan({c}/({t}))"), t),
        _ => (format!("1/({t}) - {c}"), Min.of([t.clone(), -t + ONE / c])),
    };
    let likeness = likeness + where_positive(size);
    vec![line_near(rng, pole).into(), Factor { text, likeness }]
}

pub fn domain_edges(rng: &mut Rng) -> Vec<Factor> {
    let edge = draw::number(rng);
    let t = draw::sign(rng) * (Variable(0) - edge);
    let (open, closed) = (where_positive(t.clone()), where_nonnegative(t.clone()));
    let c = draw::positive(rng);
    let (text, likeness) = match rng.u32(0..9) {
        0 => (format!("sqrt({t})"), t + closed),
        1 => (format!("sqrt({t}) + {c}"), closed + ONE),
        2 => (format!("sqrt({t}) - {c}"), t - c * c + closed),
        3 => (format!("log({t})"), t - ONE + open),
        4 => (format!("{c}/sqrt({t})"), open + ONE),
        5 => (format!("exp(log({t}))"), open + ONE),
        _ => return vec![(line_near(rng, edge) + draw::level_domain(rng)).into()],
    };
    vec![line_near(rng, edge).into(), Factor { text, likeness }]
}

/// The root depends on a tie between decimals, which doubles break.
pub fn constant_conditions(rng: &mut Rng) -> Vec<Factor> {
    let (left, rounded, right) = loop {
        let [a, b] = [(); 2].map(|()| draw::tenths(rng, 1..=30));
        let (left, rounded, right) = if rng.bool() {
            (Number(a) + b, a.to_f64() + b.to_f64(), a + b)
        } else {
            (a * Number(b), a.to_f64() * b.to_f64(), a * b)
        };
        if rounded != right.to_f64() {
            break (left, rounded, right);
        }
    };
    let is_misjudged =
        |relation: &&str| holds(rounded, relation, right.to_f64()) != holds(right, relation, right);
    let relations = draw::RELATIONS.into_iter().chain(["="]);
    let relations: Vec<_> = relations.filter(is_misjudged).collect();
    let choice = match rng.u32(0..4) {
        0 => Step.of([draw::sign(rng) * (left - right)]),
        1 => Sign.of([left - right]),
        _ => If(draw::one_of(rng, &relations)).of([left, Number(right), Number(ONE), Number(ZERO)]),
    };
    let shift = Product.of([Number(draw::nonzero(rng)), choice]);
    vec![(draw::affine(rng) + shift).into()]
}

pub fn multiple_roots(rng: &mut Rng) -> Vec<Factor> {
    // Doubles are densest at 0, so most of them pass for a root there.
    let root = draw::number(rng) * draw::integer(rng, 0..=1);
    let t = Variable(0) - root;
    let size = Abs.of([t.clone()]);
    let expanded = -(TWO * root) * Variable(0) + root * root;
    let (text, likeness) = match rng.u32(0..7) {
        0 => (format!("({t})^2"), size),
        1 => (format!("({t})^3"), t),
        2 => (format!("x1^2 + ({expanded})"), size),
        3 => (format!("exp({t}) - ({t}) - 1"), size),
        4 => (format!("cosh({t}) - 1"), size),
        5 => (format!("sqrt(1 + ({t})^2) - 1"), size),
        _ => (format!("max({t}, -2*({t}))"), Max.of([t.clone(), -t])),
    };
    let mut factors = vec![Factor { text, likeness }];
    if rng.bool() {
        factors.push(line_near(rng, root).into());
    }
    factors
}

pub struct Pair {
    bounds: Bounds,
    factors: Vec<Factor>,
    pub solutions: Vec<Cell>,
}

impl Pair {
    pub fn random(rng: &mut Rng, family: Family) -> Self {
        let (bounds, factors) = (Bounds::random(rng), family(rng));
        let likenesses = || factors.iter().map(|factor| &factor.likeness);
        let is_solved = |cell: &Cell| {
            let x = cell.samples()[0];
            let sign = likenesses().try_fold(ONE, |sign, f| Some(sign * f.value(&[x])?.sign()));
            match sign {
                None => false,
                Some(ZERO) => bounds.contain(x),
                Some(ONE) => bounds.lower == Some(x),
                Some(_) => bounds.upper == Some(x),
            }
        };
        let cuts = likenesses().flat_map(sign_changes).chain(bounds.ends());
        let solutions = cells(cuts.collect())
            .into_iter()
            .filter(is_solved)
            .collect();
        Self {
            bounds,
            factors,
            solutions,
        }
    }

    pub fn text(&self) -> String {
        let factors = self.factors.iter().map(|f| format!("({})", f.text));
        let f = factors.collect::<Vec<_>>().join("*");
        format!("{} ⊥ {f}", self.bounds.text("x1"))
    }

    /// Sometimes with a second variable, which an equation ties to the first, so that the
    /// solutions stay the same.
    pub fn coupled_text(&self, rng: &mut Rng) -> String {
        if rng.u32(0..3) > 0 {
            return self.text();
        }
        let tie = Variable(1) + draw::affine(rng);
        let weight = draw::positive(rng);
        format!("{} + {weight}*({tie})\nx2 free ⊥ {tie}", self.text())
    }

    pub fn has_solution_near(&self, x: f64, tolerance: f64) -> bool {
        self.solutions.iter().any(|cell| cell.is_near(x, tolerance))
    }

    pub fn has_solution_within(&self, x: f64, radius: f64) -> bool {
        // The distance itself is rounded twice.
        let radius = radius * (1.0 + 4.0 * f64::EPSILON);
        self.solutions.iter().any(|cell| cell.distance(x) <= radius)
    }

    pub fn truth(&self) -> String {
        let ends = |cell: &Cell| [cell.low, cell.high].map(|end| end.map(Rational::to_f64));
        let solutions = self.solutions.iter().map(|cell| match cell.point() {
            Some(point) => point.to_f64().to_string(),
            None => format!("{:?}", ends(cell)),
        });
        format!("x1 in {{{}}}", solutions.collect::<Vec<_>>().join(", "))
    }
}
