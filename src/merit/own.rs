//! Θ: a φ(a, b) that the user has typed. Nothing is assumed of it, not even where it vanishes.

use std::cell::RefCell;
use std::fmt;
use std::sync::{Arc, OnceLock};

use super::{Curvature, Phi, Profile, Term};
use crate::interval::Interval;
use crate::problem::expression::Tape;
use crate::problem::{Function, Parameter, Problem};

pub const PROFILE: Profile = Profile {
    symbol: "Θ",
    name: "your own",
    formula: "",
    term,
    curvature,
    guarantee: None,
    feels_both: false,
    is_homogeneous: false,
};

/// A φ(a, b) of one's own, for [`Merit::Own`](crate::Merit::Own). [`OwnPhi::from_text`] reads one.
#[derive(Clone)]
pub struct OwnPhi(Arc<Formula>);

struct Formula {
    text: String,
    /// One row in a, b and α.
    tape: Tape,
    /// Its slopes, times a fourth variable.
    slopes: OnceLock<Tape>,
    uses_alpha: bool,
    #[cfg_attr(not(feature = "web"), allow(dead_code, reason = "the page reads it"))]
    parameters: Vec<Parameter>,
}

impl OwnPhi {
    pub(crate) fn new(
        text: &str,
        tape: Tape,
        uses_alpha: bool,
        parameters: Vec<Parameter>,
    ) -> Self {
        Self(Arc::new(Formula {
            text: text.into(),
            tape,
            slopes: OnceLock::new(),
            uses_alpha,
            parameters,
        }))
    }

    /// The text that it was read from.
    pub fn text(&self) -> &str {
        &self.0.text
    }

    pub(crate) fn tape(&self) -> &Tape {
        &self.0.tape
    }

    pub(crate) fn uses_alpha(&self) -> bool {
        self.0.uses_alpha
    }

    #[cfg(feature = "web")]
    pub(crate) fn parameters(&self) -> &[Parameter] {
        &self.0.parameters
    }

    pub(crate) fn at(&self, a: f64, b: f64, alpha: f64) -> Term {
        // φ is evaluated for every pair of every trial, so its scratch space is kept.
        thread_local!(static WORK: RefCell<Vec<f64>> = const { RefCell::new(Vec::new()) });
        let (point, mut value, mut slopes) = ([a, b, alpha], [0.0], [0.0; 3]);
        WORK.with_borrow_mut(|work| {
            work.clear();
            self.0.tape.evaluate(&point, &mut value, work);
            self.0
                .tape
                .add_transposed_product(&point, &[1.0], &mut slopes, work);
        });
        Term {
            value: value[0],
            in_x: slopes[0],
            in_f: slopes[1],
        }
    }
}

impl PartialEq for OwnPhi {
    fn eq(&self, other: &Self) -> bool {
        self.text() == other.text()
    }
}

impl fmt::Debug for OwnPhi {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_tuple("OwnPhi").field(&self.text()).finish()
    }
}

fn term(phi: &Phi, x: f64, f: f64, lower: f64, upper: f64) -> Term {
    let (Some(own), alpha) = (&phi.own, phi.alpha().unwrap_or(f64::NAN)) else {
        return Term::UNDEFINED;
    };
    Term::between_bounds(|a, b| own.at(a, b, alpha), x, f, lower, upper)
}

fn curvature(phi: &Phi, x: f64, f: f64, lower: f64, upper: f64) -> Curvature {
    let (Some(OwnPhi(own)), alpha) = (&phi.own, phi.alpha().unwrap_or(f64::NAN)) else {
        return Curvature::UNDEFINED;
    };
    let of_pair = |a, b| {
        let slopes = own.slopes.get_or_init(|| own.tape.weighted_gradient(3));
        let second = slopes.jacobian(&[a, b, alpha, 1.0]);
        let [in_x, mixed, in_f] = [(0, 0), (0, 1), (1, 1)].map(|(i, j)| second.get(i, j));
        Curvature { in_x, mixed, in_f }
    };
    Curvature::between_bounds(&of_pair, x, f, lower, upper)
}

impl Phi {
    /// How far rounding can move [`Self::total`]. The built-in functions are arranged not to
    /// cancel; a typed one may.
    pub fn rounding(&self, problem: &Problem, x: &[f64], f: &[f64]) -> f64 {
        let Some(own) = &self.own else { return 0.0 };
        let width = |a: f64, b: f64| {
            let range = own
                .tape()
                .enclose(&[a, b, self.alpha().unwrap_or(1.0)].map(Interval::point))[0];
            Term {
                value: range.high - range.low,
                in_x: 0.0,
                in_f: 0.0,
            }
        };
        (0..x.len())
            .map(|i| {
                Term::between_bounds(width, x[i], f[i], problem.lower[i], problem.upper[i]).value
            })
            .sum()
    }
}
