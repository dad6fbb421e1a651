//! Searches a φ(a, b) for counterexamples to the five properties of Lemma 2.1. Finding none proves
//! nothing. Each rests on intervals, so that rounding, overflow and underflow give none.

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
/// Where terms cancel, what may be 0 and is this share of the values beside it is taken for 0.
const VANISHES: f64 = 1e-11;
/// A smaller error is taken for an underflow, which later factors may have magnified.
const UNDERFLOW: f64 = 1e-150;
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
    let is_off_corner = |at: Pair| distance_from_corner(at) > OFF_CORNER;
    let is_zero_off_corner = |at: Pair| is_off_corner(at) && probe.vanishes(at);
    let is_smooth_and_nonzero = |at: Pair| {
        is_off_corner(at) && probe.range_about(at).excludes_zero() && !probe.has_kink(at)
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
        anywhere(Fault::Undefined, &|at| probe.is_undefined(at))
            .or_else(|| first(Fault::Kink, &|at| probe.has_kink(at)))
            .or_else(|| {
                let mut sharpest = segments().map(|ends| probe.sharpest_turn(ends));
                sharpest
                    .find(|&at| probe.has_kink(at))
                    .map(|at| (Fault::Kink, at))
            }),
        anywhere(Fault::OppositePartials, &|at| {
            let [in_a, in_b] = probe.slopes(at);
            (in_a * in_b).high < 0.0 && probe.range(at).is_defined()
        }),
        anywhere(Fault::OnePartialVanishes, &|at| {
            probe.has_zero_partial(at) && is_smooth_and_nonzero(at)
        })
        .or_else(|| {
            let mut turns = segments().filter_map(|ends| probe.sign_change(ends));
            turns
                .find(|&at| is_smooth_and_nonzero(at))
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

    fn range(&self, at: Pair) -> Interval {
        self.enclosed(at, 0.0, Tape::enclose)[0]
    }

    /// Over all that a search may have meant by `at`.
    fn range_about(&self, at: Pair) -> Interval {
        self.enclosed(at, PROBES[0], Tape::enclose)[0]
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

    fn has_kink(&self, at: Pair) -> bool {
        self.enclosed(at, PROBES[1], Tape::may_have_kink) && self.has_jump(at)
    }

    /// An overflow is not finite either, but has a range.
    fn is_undefined(&self, at: Pair) -> bool {
        !self.at(at).value.is_finite() && !self.range(at).is_defined()
    }

    fn vanishes(&self, at: Pair) -> bool {
        let beside = |direction| self.range(moved(at, 0.5 * OFF_CORNER, direction));
        let is_dip = || {
            let [first, second] = DIRECTIONS.map(beside).map(Interval::mignitude);
            self.range(at).magnitude() < VANISHES * first.min(second)
        };
        self.range(at).is_zero() || (self.range_about(at).contains(0.0) && is_dip())
    }

    /// An underflow leaves a partial's sign, while terms that cancel leave an error either way.
    fn has_zero_partial(&self, at: Pair) -> bool {
        let is_zero = |partial: Interval, other: Interval| {
            let has_cancelled = (-partial.low).min(partial.high) > UNDERFLOW;
            partial.is_zero()
                || (has_cancelled && partial.magnitude() < VANISHES * other.mignitude())
        };
        let [in_a, in_b] = self.slopes(at);
        is_zero(in_a, in_b) || is_zero(in_b, in_a)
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
        let changes_sign = |&axis: &usize| {
            let [from, to] = ends.map(|end| parts[axis](self.at(end)));
            let enclosed = |end| self.slopes(end)[axis];
            from * to < 0.0 && ends.map(enclosed).into_iter().all(Interval::excludes_zero)
        };
        let part = parts[(0..2).find(changes_sign)?];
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

    /// Each is a rising function of Ψ's φ, or that times a positive factor.
    #[test]
    fn overflow_and_underflow_refute_nothing() {
        let of = |formula: &str| failures(&formula.replace('P', "(sqrt(a^2 + b^2) - a - b)^2"));
        let rising = [
            "tanh(P)",
            "1 - exp(-P)",
            "exp(P) - 1",
            "sinh(P)",
            "atan(P)",
            "P/(1 + P)",
            "ln(1 + P)",
            "tanh(P)^2",
            "cosh(P) - 1",
            "exp(P^2) - 1",
            "1e-300*P",
            "1e300*P",
            "exp(P)/(1 + exp(P)) - 0.5",
            "tanh(P) + min(b, 0)^2",
        ];
        let refuted = rising.map(|formula| (formula, of(formula)));
        let refuted: Vec<_> = refuted.iter().filter(|it| !it.1.is_empty()).collect();
        assert!(refuted.is_empty(), "{refuted:?}");
        assert_eq!(of("P*exp(-a^2 - b^2)"), [4, 5]);
        assert_eq!(of("min(P, 1)"), [3, 5]);
        assert_eq!(of("tanh(min(a, b)^2)"), [3, 5]);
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
