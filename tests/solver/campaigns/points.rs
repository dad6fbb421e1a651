//! The inspector on models whose constraints are all active at one point. Their gradients are so
//! small that trying every short whole direction decides each question.

use fastrand::Rng;
use ncp_explorer::{Inspection, SecondOrder, inspect};

use super::tally::Tally;
use crate::common::{test, text};

const N: usize = 3;
/// An edge of the cone has entries up to 2, and a direction inside it is the sum of three.
const REACH: i32 = 6;
const CENTRES: [&str; 6] = ["0", "1", "-2.5", "1/3", "sqrt(2)", "pi/4"];

type Vector = [f64; N];

/// slope·d + Σ bend·d², where d is the offset from the point.
#[derive(Clone, Copy)]
struct Quadratic {
    slope: Vector,
    bend: Vector,
    is_equation: bool,
}

fn dot(u: &[f64], v: &[f64]) -> f64 {
    u.iter().zip(v).map(|(a, b)| a * b).sum()
}

impl Quadratic {
    fn drawn(rng: &mut Rng, is_curved: bool) -> Self {
        let slope = std::iter::repeat_with(|| [(); N].map(|()| f64::from(rng.i32(-1..=1))))
            .find(|slope| is_curved || *slope != [0.0; N])
            .unwrap();
        let bend = [(); N].map(|()| f64::from(is_curved) * [-1.0, 1.0][rng.usize(..2)]);
        let is_equation = rng.usize(..5) == 0;
        Self {
            slope,
            bend,
            is_equation,
        }
    }

    fn at(&self, direction: &[f64], step: f64) -> f64 {
        let squares = Vec::from_iter(direction.iter().map(|entry| entry * entry));
        step * dot(&self.slope, direction) + step * step * dot(&self.bend, &squares)
    }

    fn written(&self, centre: [&str; N]) -> String {
        let term = |j: usize| {
            let offset = format!("(x{} - ({}))", j + 1, centre[j]);
            match self.bend[j] {
                0.0 => format!("({})*{offset}", self.slope[j]),
                bend => format!("({})*{offset} + ({bend})*{offset}^2", self.slope[j]),
            }
        };
        [0, 1, 2].map(term).join(" + ")
    }
}

fn directions() -> impl Iterator<Item = Vector> {
    let side = 2 * REACH + 1;
    let all =
        (0..side.pow(3)).map(move |at| [1, side, side * side].map(|by| at / by % side - REACH));
    all.filter(|way| *way != [0; N])
        .map(|way| way.map(f64::from))
}

/// `least` is the slope that each inequality must have.
fn leads_in(constraints: &[Quadratic], way: &[f64], least: f64) -> bool {
    constraints
        .iter()
        .all(|constraint| match dot(&constraint.slope, way) {
            slope if constraint.is_equation => slope == 0.0,
            slope => slope >= least,
        })
}

/// By Farkas' lemma.
fn has_multipliers(constraints: &[Quadratic], gradient: &[f64]) -> bool {
    !directions().any(|way| leads_in(constraints, &way, 0.0) && dot(gradient, &way) < -1e-9)
}

fn are_independent(constraints: &[Quadratic]) -> bool {
    let cancels = |weights: Vector| {
        let used = &weights[..constraints.len()];
        used.iter().any(|&weight| weight != 0.0) && sum(constraints, used) == [0.0; N]
    };
    constraints.len() <= N && !directions().any(cancels)
}

fn sum(constraints: &[Quadratic], weights: &[f64]) -> Vector {
    [0, 1, 2].map(|j| {
        dot(
            &Vec::from_iter(constraints.iter().map(|each| each.slope[j])),
            weights,
        )
    })
}

fn balances(constraints: &[Quadratic], weights: &[f64], target: Vector) -> bool {
    let signs = constraints.iter().zip(weights);
    signs
        .into_iter()
        .all(|(each, &weight)| each.is_equation || weight >= 0.0)
        && (sum(constraints, weights).iter().zip(target)).all(|(a, b)| (a - b).abs() < 1e-12)
}

/// Whether the multiplier at `place` can be `value`.
fn can_be(goal: &Quadratic, constraints: &[Quadratic], place: usize, value: f64) -> bool {
    let mut others = constraints.to_vec();
    let own = others.remove(place);
    let rest = [0, 1, 2].map(|j| goal.slope[j] - value * own.slope[j]);
    (own.is_equation || value >= 0.0) && has_multipliers(&others, &rest)
}

fn check(
    found: &Inspection,
    goal: &Quadratic,
    constraints: &[Quadratic],
    record: &mut dyn FnMut(&'static str, bool),
) {
    record(
        "all active",
        found.feasible == Some(true) && found.active.len() == constraints.len(),
    );
    let mut equations = constraints.to_vec();
    equations.retain(|each| each.is_equation);
    let has_inside = equations.len() == constraints.len()
        || directions().any(|way| leads_in(constraints, &way, 1.0));
    let answers = [
        (
            ["no LICQ", "LICQ"],
            found.licq,
            are_independent(constraints),
        ),
        (
            ["no MFCQ", "MFCQ"],
            found.mfcq,
            are_independent(&equations) && has_inside,
        ),
        (
            ["no KKT point", "KKT point"],
            found.kkt,
            has_multipliers(constraints, &goal.slope),
        ),
    ];
    for (claims, answer, truth) in answers {
        answer.inspect(|&answer| record(claims[usize::from(answer)], answer == truth));
    }
    if let Some(weights) = &found.fritz_john {
        let is_trivial = weights.iter().all(|&weight| weight == 0.0);
        record(
            "Fritz John",
            !is_trivial && balances(constraints, weights, [0.0; N]),
        );
    }
    if let Some(multipliers) = &found.multipliers {
        record(
            "multipliers",
            balances(constraints, multipliers, goal.slope),
        );
        for (place, constraint) in found
            .constraints
            .iter()
            .enumerate()
            .filter(|_| found.unique.is_some())
        {
            let can_be = |value| can_be(goal, constraints, place, value);
            let range = constraint.range.unwrap_or([multipliers[place]; 2]);
            let is_end = |(end, way): (f64, f64)| match end.is_finite() {
                true => can_be(end) && !can_be(end + 0.01 * way),
                false => can_be(100.0 * way),
            };
            let claim = if constraint.range.is_some() {
                "range"
            } else {
                "unique"
            };
            record(claim, range.into_iter().zip([-1.0, 1.0]).all(is_end));
        }
    }
    if let Some(way) = &found.direction {
        let stays = |each: &Quadratic| match each.is_equation {
            true => dot(&each.slope, way).abs() < 1e-12,
            false => each.at(way, 1e-6) > -1e-18,
        };
        record(
            "direction",
            goal.at(way, 1e-6) < 0.0 && constraints.iter().all(stays),
        );
    }
    // A straight line finds a better point only if the constraints are linear.
    let are_linear = constraints.iter().all(|each| each.bend == [0.0; N]);
    let has = |sign: f64| {
        directions().any(|way| leads_in(constraints, &way, 0.0) && sign * goal.at(&way, 1e-3) > 0.0)
    };
    match found.second_order.filter(|_| are_linear) {
        Some(SecondOrder::Optimum) => record("optimum", !has(-1.0)),
        Some(SecondOrder::Opposite) => record("opposite", !has(1.0)),
        Some(SecondOrder::Saddle) => record("saddle", has(-1.0) && has(1.0)),
        Some(_) => record("no optimum", has(-1.0)),
        None => {}
    }
}

#[test]
fn the_inspector_agrees_with_a_search_of_all_directions() {
    let tally = Tally::of("points", 600, |rng, tally| {
        let centre = [(); N].map(|()| CENTRES[rng.usize(..CENTRES.len())]);
        let is_curved = rng.bool();
        let constraints = Vec::from_iter((0..rng.usize(1..=5)).map(|_| {
            let bends = is_curved && rng.bool();
            Quadratic::drawn(rng, bends)
        }));
        let mut goal = Quadratic::drawn(rng, true);
        if rng.bool() {
            goal.slope = sum(&constraints, &[(); 5].map(|()| f64::from(rng.i32(0..=1))));
        }
        let mut source = match rng.bool() {
            true => format!("minimize {}", goal.written(centre)),
            false => format!("maximize -({})", goal.written(centre)),
        };
        source += "\nx1, x2, x3 free\nsubject to";
        for (place, each) in constraints.iter().enumerate() {
            source += &match each.is_equation {
                true => format!("\nc{place}: 0 = {}", each.written(centre)),
                false => format!("\nc{place}: {} >= 0", each.written(centre)),
            };
        }
        let found = inspect(&text(&source), &centre).unwrap();
        let account = format!("{source}\nat {centre:?}: {found:?}");
        check(&found, &goal, &constraints, &mut |claim, is_true| {
            tally.record(claim, is_true, &account)
        });
    });
    tally.conclude(&[
        ("LICQ", 30),
        ("no LICQ", 30),
        ("MFCQ", 50),
        ("no MFCQ", 10),
        ("KKT point", 45),
        ("no KKT point", 20),
        ("range", 20),
        ("direction", 20),
        ("Fritz John", 10),
        ("optimum", 3),
        ("saddle", 5),
    ]);
}
