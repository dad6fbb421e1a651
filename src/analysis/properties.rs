//! Searches a φ(a, b) for counterexamples to the five properties of Lemma 2.1. Finding none proves
//! nothing.

use crate::interval::Interval;
use crate::merit::{OwnPhi, Term};
use crate::problem::expression::Tape;

/// Tried in this order, so that a counterexample is easy to check by hand.
const COORDINATES: [f64; 15] = [
    1.0, 2.0, 0.0, -1.0, -2.0, 0.5, -0.5, 3.0, -3.0, 0.1, -0.1, 5.0, -5.0, 20.0, -20.0,
];
/// The fine search covers [−`REACH`, `REACH`]² with this many lines each way.
pub const REACH: f64 = 3.0;
const LINES: usize = 37;
/// The lines are shifted by this share of their spacing, so that none runs along a kink.
const SHIFT: f64 = 0.381_966;
const BISECTIONS: usize = 48;
/// Toward a double root, each Newton step halves the distance.
const NEWTON_STEPS: usize = 60;
/// Nearer to the corner than this, φ may be small for good reason.
const OFF_CORNER: f64 = 0.05;
/// A value that is this share of those around it is taken for 0.
const VANISHES: f64 = 1e-11;
/// A jump is the same across both these distances, while the change of a continuous gradient
/// shrinks.
const PROBES: [f64; 2] = [1e-6, 1e-9];
const STAYS: f64 = 0.9;
/// A smaller jump, beside the gradient's size, may be rounding.
const SMALLEST_JUMP: f64 = 1e-6;
const DIRECTIONS: [Pair; 2] = [[0.8, 0.6], [-0.28, 0.96]];

type Pair = [f64; 2];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Fault {
    /// (i)
    NotZeroOnCorner,
    ZeroOffCorner,
    /// (ii)
    Negative,
    /// (iii)
    Undefined,
    Kink,
    /// (iv)
    OppositePartials,
    /// (v)
    OnePartialVanishes,
}

#[derive(Clone, Copy, Debug)]
pub struct Counterexample {
    pub fault: Fault,
    pub at: Pair,
    pub term: Term,
}

/// One entry for each property, in the lemma's order.
pub fn counterexamples(phi: &OwnPhi, alpha: f64) -> [Option<Counterexample>; 5] {
    let probe = Probe { phi, alpha };
    let first = |fault: Fault, test: &dyn Fn(Pair) -> bool| {
        plain_points().find(|&at| test(at)).map(|at| (fault, at))
    };
    let anywhere = |fault: Fault, test: &dyn Fn(Pair) -> bool| {
        first(fault, test).or_else(|| {
            segments()
                .map(|ends| ends[0])
                .find(|&at| test(at))
                .map(|at| (fault, at))
        })
    };
    let is_zero_off_corner =
        |at: Pair| distance_from_corner(at) > OFF_CORNER && probe.vanishes(at, |term| term.value);
    let is_one_sided = |at: Pair| {
        let vanishes = probe.vanishes(at, |term| term.in_x) || probe.vanishes(at, |term| term.in_f);
        let is_lost_in_rounding = || probe.slopes(at).iter().any(|slope| slope.contains(0.0));
        distance_from_corner(at) > OFF_CORNER
            && (vanishes || is_lost_in_rounding())
            && probe.range(at).excludes_zero()
            && !probe.vanishes(at, |term| term.value)
            && !probe.may_have_kink(at)
    };
    let found = [
        first(Fault::NotZeroOnCorner, &|at| {
            distance_from_corner(at) == 0.0 && probe.range(at).excludes_zero()
        })
        .or_else(|| first(Fault::ZeroOffCorner, &is_zero_off_corner))
        .or_else(|| {
            let mut roots = segments().step_by(7).map(|ends| probe.root_near(ends[0]));
            roots
                .find(|&at| is_zero_off_corner(at))
                .map(|at| (Fault::ZeroOffCorner, at))
        }),
        anywhere(Fault::Negative, &|at| probe.range(at).high < 0.0),
        anywhere(Fault::Undefined, &|at| {
            probe.at(at).value.is_nan() || probe.is_pole(at)
        })
        .or_else(|| first(Fault::Kink, &|at| probe.has_jump(at)))
        .or_else(|| {
            let mut sharpest = segments().map(|ends| probe.sharpest_turn(ends));
            sharpest
                .find(|&at| probe.has_jump(at))
                .map(|at| (Fault::Kink, at))
        }),
        anywhere(Fault::OppositePartials, &|at| {
            let [in_a, in_b] = probe.slopes(at);
            (in_a * in_b).high < 0.0
        }),
        anywhere(Fault::OnePartialVanishes, &is_one_sided).or_else(|| {
            let mut turns = segments().filter_map(|ends| probe.sign_change(ends));
            turns
                .find(|&at| is_one_sided(at))
                .map(|at| (Fault::OnePartialVanishes, at))
        }),
    ];
    found.map(|found| {
        found.map(|(fault, at)| Counterexample {
            fault,
            at,
            term: probe.at(at),
        })
    })
}

fn distance_from_corner([a, b]: Pair) -> f64 {
    a.min(b).abs()
}

fn plain_points() -> impl Iterator<Item = Pair> {
    let with_earlier =
        |last: usize| (0..=last).flat_map(move |other| [[last, other], [other, last]]);
    (0..COORDINATES.len())
        .flat_map(with_earlier)
        .map(|places| places.map(|place| COORDINATES[place]))
}

/// The edges of the fine grid.
fn segments() -> impl Iterator<Item = [Pair; 2]> {
    let spacing = 2.0 * REACH / LINES as f64;
    (0..LINES * LINES).flat_map(move |node| {
        let a = REACH - spacing * ((node % LINES) as f64 + SHIFT);
        let b = REACH - spacing * ((node / LINES) as f64 + SHIFT * SHIFT);
        [[[a, b], [a - spacing, b]], [[a, b], [a, b - spacing]]]
    })
}

fn moved(at: Pair, distance: f64, direction: Pair) -> Pair {
    [0, 1].map(|axis| at[axis] + distance * direction[axis])
}

fn middle([from, to]: [Pair; 2]) -> Pair {
    [0, 1].map(|axis| from[axis].midpoint(to[axis]))
}

struct Probe<'a> {
    phi: &'a OwnPhi,
    alpha: f64,
}

impl Probe<'_> {
    fn at(&self, [a, b]: Pair) -> Term {
        self.phi.at(a, b, self.alpha)
    }

    fn enclosed<T>(&self, [a, b]: Pair, radius: f64, read: impl Fn(&Tape, &[Interval]) -> T) -> T {
        read(
            self.phi.tape(),
            &[
                Interval::around(a, radius),
                Interval::around(b, radius),
                Interval::point(self.alpha),
            ],
        )
    }

    /// Intervals keep a formula's rounding from passing for a counterexample.
    fn range(&self, at: Pair) -> Interval {
        self.enclosed(at, 0.0, Tape::enclose)[0]
    }

    fn slopes(&self, at: Pair) -> [Interval; 2] {
        let slopes = self
            .enclosed(at, 0.0, |tape, region| tape.enclose_slopes(region, &[0]))
            .concat();
        [0, 1].map(|variable| {
            slopes
                .iter()
                .find(|slope| slope.0 == variable)
                .map_or(Interval::ZERO, |slope| slope.1)
        })
    }

    fn may_have_kink(&self, at: Pair) -> bool {
        self.enclosed(at, PROBES[1], Tape::may_have_kink) && self.has_jump(at)
    }

    /// An overflow is infinite too, but has a range.
    fn is_pole(&self, at: Pair) -> bool {
        self.at(at).value.is_infinite() && !self.range(at).is_defined()
    }

    fn vanishes(&self, at: Pair, part: fn(Term) -> f64) -> bool {
        let around =
            DIRECTIONS.map(|direction| part(self.at(moved(at, 0.5 * OFF_CORNER, direction))).abs());
        let size = part(self.at(at)).abs();
        size.is_finite() && size <= VANISHES * around[0].min(around[1])
    }

    fn root_near(&self, mut at: Pair) -> Pair {
        for _ in 0..NEWTON_STEPS {
            let Term { value, in_x, in_f } = self.at(at);
            let next = moved(at, -value / (in_x * in_x + in_f * in_f), [in_x, in_f]);
            if !next.iter().all(|entry| entry.abs() <= 2.0 * REACH) {
                break;
            }
            at = next;
        }
        at
    }

    fn change(&self, ends: [Pair; 2]) -> f64 {
        let [from, to] = ends.map(|end| self.at(end));
        (from.value - to.value).abs() + (from.in_x - to.in_x).abs() + (from.in_f - to.in_f).abs()
    }

    fn has_jump(&self, at: Pair) -> bool {
        DIRECTIONS.into_iter().any(|direction| {
            let [wide, narrow] =
                PROBES.map(|gap| self.change([-gap, gap].map(|step| moved(at, step, direction))));
            let scale = self.change([at, moved(at, OFF_CORNER, direction)]);
            narrow >= STAYS * wide && narrow > SMALLEST_JUMP * scale
        })
    }

    /// Where on a segment the value and the gradient change most abruptly.
    fn sharpest_turn(&self, mut ends: [Pair; 2]) -> Pair {
        for _ in 0..BISECTIONS {
            let halves = [[ends[0], middle(ends)], [middle(ends), ends[1]]];
            if !self.enclosed(
                middle(ends),
                (ends[0][0] - ends[1][0]) + (ends[0][1] - ends[1][1]),
                Tape::may_have_kink,
            ) {
                break;
            }
            ends = halves[usize::from(self.change(halves[1]) > self.change(halves[0]))];
        }
        middle(ends)
    }

    /// Where on a segment one of the partials changes its sign.
    fn sign_change(&self, mut ends: [Pair; 2]) -> Option<Pair> {
        let parts: [fn(Term) -> f64; 2] = [|term| term.in_x, |term| term.in_f];
        let part = parts
            .into_iter()
            .find(|part| part(self.at(ends[0])) * part(self.at(ends[1])) < 0.0)?;
        let is_positive = |at: Pair| part(self.at(at)) > 0.0;
        for _ in 0..BISECTIONS {
            ends[usize::from(is_positive(middle(ends)) == is_positive(ends[1]))] = middle(ends);
        }
        Some(middle(ends))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::merit::Merit;

    /// The numbers of the properties that fail.
    fn failures(formula: &str) -> Vec<usize> {
        let found = counterexamples(&OwnPhi::from_text(formula).unwrap(), 1.1);
        (1..=5)
            .filter(|number| found[number - 1].is_some())
            .collect()
    }

    #[test]
    fn the_known_functions_have_their_known_properties() {
        let of = |merit: Merit| failures(merit.profile().formula);
        assert_eq!(of(Merit::FischerBurmeister), []);
        assert_eq!(of(Merit::MangasarianSolodov), [5]);
        assert_eq!(of(Merit::NaturalResidual), [3, 5]);
        assert_eq!(of(Merit::PenalizedFischerBurmeister), []);
        assert_eq!(
            failures("ab + (max(0, a − 3b)² − a² + max(0, b − 3a)² − b²)/6"),
            [5]
        );
        assert_eq!(failures("1e-9*(sqrt(a^2 + b^2) - a - b)^4"), []);
    }

    #[test]
    fn each_kind_of_fault_is_found() {
        let cases = [
            ("(ab)^2", 1),
            ("a^2 + b^2", 1),
            ("min(a, b)^2*((a - 1.37)^2 + (b - 0.71)^2)", 1),
            ("sqrt(a^2 + b^2) - a - b", 2),
            ("sqrt(a^2 + b^2) - a - b", 3),
            ("min(a, 1.37b)^2", 3),
            ("ln(a)^2", 3),
            ("(ab)^2 + min(a, 0)^2 + min(b, 0)^2", 4),
            ("(sqrt(a^2 + b^2) - a - b)^2/(1 + a^2)", 5),
        ];
        for (formula, property) in cases {
            assert!(
                failures(formula).contains(&property),
                "{formula} has ({property})"
            );
        }
        assert!(!failures("(ab)^2 + min(a, 0)^2 + min(b, 0)^2").contains(&3));
        assert!(!failures("abs(sqrt(a^2 + b^2) - a - b)^1.5").contains(&3));
    }
}
