//! Recognises a line search that a text has written out: it asks for the merit at points on one ray
//! from the iterate.

use super::searches::MOST_TRIALS;
use super::value::Value;
use crate::methods::monitor::Monitor;
use crate::methods::trace::Outcome;
use crate::vector::{dot, largest_magnitude};

/// Two steps are the same if they agree to this share, or to the rounding of the iterate.
const SAME: f64 = 1e-9;

pub struct Trials {
    iterate: Value,
    reference: f64,
    /// From the iterate to the first trial.
    offset: Vec<f64>,
    /// Each multiple of that, with the merit there.
    tried: Vec<[f64; 2]>,
}

impl Trials {
    pub fn leaving(iterate: Value, reference: f64) -> Self {
        Self {
            iterate,
            reference,
            offset: Vec::new(),
            tried: Vec::new(),
        }
    }

    fn offset_of(&self, point: &Value) -> Vec<f64> {
        let pairs = point.entries().iter().zip(self.iterate.entries());
        pairs.map(|(there, here)| there - here).collect()
    }

    /// The t with `vector` = t·offset, if there is one.
    fn multiple(&self, vector: &[f64]) -> Option<f64> {
        let multiple = dot(vector, &self.offset) / dot(&self.offset, &self.offset);
        let rounding = 4.0 * f64::EPSILON * largest_magnitude(self.iterate.entries());
        let allowed = SAME * largest_magnitude(vector) + rounding * (1.0 + multiple.abs());
        let mut pairs = vector.iter().zip(&self.offset);
        pairs
            .all(|(entry, along)| (entry - multiple * along).abs() <= allowed)
            .then_some(multiple)
    }

    /// `None` once the points are not those of a line search.
    pub fn with(mut self, point: &Value, merit: f64) -> Option<Self> {
        if point.agrees_with(&self.iterate) {
            return Some(self);
        }
        let offset = self.offset_of(point);
        if self.tried.is_empty() {
            self.offset.clone_from(&offset);
        }
        let trial = [self.multiple(&offset).filter(|&step| step > 0.0)?, merit];
        if self.tried.last() != Some(&trial) {
            self.tried.push(trial);
        }
        (self.tried.len() <= MOST_TRIALS).then_some(self)
    }

    /// Hands the search to the trace, if the run has gone on to a point of the ray. Its steps are in
    /// the text's own terms if one of the `variables` is the direction, and another the last step.
    pub fn close(
        self,
        next: &Value,
        variables: &[Option<Value>],
        monitor: &mut Monitor,
    ) -> Option<()> {
        let last = self.tried.last()?[0];
        let taken = self.multiple(&self.offset_of(next))?;
        let values = || variables.iter().flatten();
        let is_a_variable = |step: f64| {
            let mut numbers = values().filter_map(Value::number);
            numbers.any(|number| (number - step).abs() <= 1e-3 * step)
        };
        let vectors = values().filter(|value| value.shape() == next.shape());
        let mut units = vectors.filter_map(|vector| Some(self.multiple(vector.entries())?.abs()));
        let is_direction = |&unit: &f64| unit.is_normal() && is_a_variable(last / unit);
        // Of one variable, every number is a direction.
        let unit = units
            .find(is_direction)
            .filter(|_| next.len() > 1)
            .unwrap_or(1.0);
        for [step, merit] in &self.tried {
            let outcome = match () {
                _ if !merit.is_finite() => Outcome::Undefined,
                _ if *step == taken => Outcome::Accepted,
                _ => Outcome::NotTaken,
            };
            monitor.tried(step / unit, *merit, None, outcome);
        }
        let direction: Vec<f64> = self.offset.iter().map(|entry| unit * entry).collect();
        monitor.searched(&direction, self.reference, f64::NAN, None);
        Some(())
    }
}
