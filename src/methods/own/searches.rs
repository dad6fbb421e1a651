//! The step lengths that a method can ask for: `armijo`, `wolfe` and `exact`.

use super::oracle::{Oracle, Query};
use super::room::{Fallible, Fault};
use super::value::Value;
use crate::methods::lbfgs::Wolfe;
use crate::methods::settings::PAPER_TOLERANCE;
use crate::methods::trace::Outcome;
use crate::vector::{dot, norm, set_along};

/// Bounds the work where β is close to 1.
pub const MOST_TRIALS: usize = 5_000;
/// Along a direction whose cosine with the gradient is below this, there may be nothing to gain
/// although the run is far from its end, as for one coordinate of many.
const ORTHOGONAL: f64 = 1e-3;
/// An exact search ends once the slope has fallen to this share, or after this many sections.
const LEVEL: f64 = 1e-13;
const MOST_SECTIONS: usize = 200;
/// A merit has risen only if it has done so by more than this share, which is above its rounding.
const RISEN: f64 = 1e-12;
/// A step that has doubled to this length is taken to go on for ever.
const ENDLESS: f64 = 1e100;

#[derive(Clone, Copy)]
struct Sample {
    step: f64,
    merit: f64,
    slope: f64,
}

struct Line<'o, 'a, 'm> {
    oracle: &'o mut Oracle<'a, 'm>,
    x: &'o Value,
    direction: Vec<f64>,
    origin: Sample,
    /// The trace has room for the search that leaves an iterate.
    is_recorded: bool,
}

/// The length of the step from `x` along `direction`.
pub fn step_length(
    query: Query,
    oracle: &mut Oracle,
    x: &Value,
    direction: &[f64],
) -> Fallible<f64> {
    let gradient = oracle.gradient(x);
    let (merit, slope) = (oracle.merit(x), dot(gradient.entries(), direction));
    if !(merit.is_finite() && slope.is_finite()) {
        return Err(Fault::Unfit("and the merit has no finite slope along it"));
    }
    // The lowest point of a line may lie behind x.
    let sign = if query == Query::Exact && slope > 0.0 {
        -1.0
    } else {
        1.0
    };
    let mut line = Line {
        is_recorded: oracle.is_iterate(x),
        oracle,
        x,
        direction: direction.iter().map(|entry| sign * entry).collect(),
        origin: Sample {
            step: 0.0,
            merit,
            slope: sign * slope,
        },
    };
    let settings = line.oracle.monitor.settings;
    let armijo_slope = settings.sigma * slope;
    let (found, armijo_slope, slope_bound) = match query {
        Query::Armijo => (line.armijo()?, armijo_slope, None),
        Query::Wolfe => (line.wolfe()?, armijo_slope, Some(-settings.rho * slope)),
        _ => (line.exact()?, f64::NAN, None),
    };
    if line.is_recorded {
        line.oracle
            .monitor
            .searched(&line.direction, merit, armijo_slope, slope_bound);
    }
    let steepness = norm(gradient.entries());
    let is_orthogonal = slope.abs() <= ORTHOGONAL * steepness * norm(direction);
    match found {
        Some(step) => Ok(sign * step),
        None if is_orthogonal && steepness >= PAPER_TOLERANCE => Ok(0.0),
        None if sign * slope > 0.0 => Err(Fault::Halt(
            "the direction points uphill, so no step is found",
        )),
        None => Err(Fault::Halt("the line search finds no acceptable step")),
    }
}

impl Line<'_, '_, '_> {
    fn point(&self, step: f64) -> Fallible<Value> {
        self.oracle
            .monitor
            .budget
            .spend(self.direction.len() as f64)?;
        let mut point = vec![0.0; self.direction.len()];
        set_along(&mut point, self.x.entries(), step, &self.direction);
        Ok(Value::column(point))
    }

    fn sample(&mut self, step: f64) -> Fallible<Sample> {
        let point = self.point(step)?;
        Ok(Sample {
            step,
            merit: self.oracle.merit(&point),
            slope: dot(self.oracle.gradient(&point).entries(), &self.direction),
        })
    }

    fn note(&mut self, step: f64, merit: f64, slope: Option<f64>, outcome: Outcome) {
        if self.is_recorded {
            self.oracle.monitor.tried(step, merit, slope, outcome);
        }
    }

    fn armijo(&mut self) -> Fallible<Option<f64>> {
        let (settings, origin) = (self.oracle.monitor.settings, self.origin);
        let mut step = 1.0;
        for _ in 0..MOST_TRIALS {
            let point = self.point(step)?;
            let is_full = step == 1.0;
            if !is_full && point.agrees_with(self.x) {
                break;
            }
            let merit = self.oracle.merit(&point);
            let is_below = merit <= origin.merit + settings.sigma * step * origin.slope;
            // Rounding lets any step pass that is short enough to change nothing.
            let outcome = match is_below && (is_full || merit < origin.merit) {
                _ if !merit.is_finite() => Outcome::Undefined,
                true => Outcome::Accepted,
                false => Outcome::TooLittleDecrease,
            };
            self.note(step, merit, None, outcome);
            if outcome == Outcome::Accepted {
                return Ok(Some(step));
            }
            step *= settings.beta;
        }
        Ok(None)
    }

    fn wolfe(&mut self) -> Fallible<Option<f64>> {
        let mut search = Wolfe::new(self.origin.merit, self.origin.slope);
        while search.is_open() {
            let Sample { step, merit, slope } = self.sample(search.step)?;
            let outcome = search.judge(self.oracle.monitor.settings, merit, slope);
            self.note(step, merit, Some(slope), outcome);
        }
        Ok((search.last == Some(Outcome::Accepted)).then_some(search.step))
    }

    /// A root of the slope, where the merit is no higher than at x. The step doubles until it has
    /// passed one; then secant steps and bisections take turns.
    fn exact(&mut self) -> Fallible<Option<f64>> {
        let (mut near, mut far) = (self.origin, None::<Sample>);
        let mut sections = 0;
        while near.slope < 0.0 && sections < MOST_SECTIONS {
            let step = match far {
                None if near.step > ENDLESS => {
                    return Err(Fault::Unfit("and the merit falls without limit along it"));
                }
                None => (2.0 * near.step).max(1.0),
                Some(far) if far.slope > 0.0 && sections % 2 == 1 => {
                    near.step + (far.step - near.step) * near.slope / (near.slope - far.slope)
                }
                Some(far) => near.step.midpoint(far.step),
            };
            let trial = self.sample(step)?;
            let has_risen = trial.merit > near.merit + RISEN * near.merit.abs();
            let outcome = match () {
                _ if !(trial.merit.is_finite() && trial.slope.is_finite()) => Outcome::Undefined,
                _ if has_risen => Outcome::NoBetter,
                _ if trial.slope.abs() <= -LEVEL * self.origin.slope => Outcome::Accepted,
                _ if trial.slope < 0.0 => Outcome::StillFalling,
                _ => Outcome::AlreadyRising,
            };
            let is_stuck = far.is_some_and(|far| far.step - near.step <= LEVEL * far.step);
            if outcome == Outcome::Accepted || is_stuck {
                near = if outcome == Outcome::Accepted {
                    trial
                } else {
                    near
                };
                break;
            }
            self.note(step, trial.merit, Some(trial.slope), outcome);
            match outcome {
                Outcome::StillFalling => near = trial,
                _ => far = Some(trial),
            }
            sections += usize::from(far.is_some());
        }
        if self.point(near.step)?.agrees_with(self.x) {
            return Ok(None);
        }
        self.note(near.step, near.merit, Some(near.slope), Outcome::Accepted);
        Ok(Some(near.step))
    }
}
