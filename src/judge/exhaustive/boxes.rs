//! What a search leaves behind.

use crate::interval::Interval;

/// Undecided boxes are merged until there are at most this many.
const MOST_UNDECIDED: usize = 24;

pub type Region = Vec<Interval>;

/// Sees a box that holds at most one solution, and says whether that settles it.
pub type OnIsolated<'a> = &'a mut dyn FnMut(&Region) -> bool;

/// Every solution lies in a box that was settled, or in one of `undecided`.
#[derive(Default)]
pub struct Cover {
    pub undecided: Vec<Region>,
    /// Points of those that are likely to be solutions.
    pub samples: Vec<Vec<f64>>,
}

impl Cover {
    /// With a few boxes in the place of many that touch.
    pub fn merged(self) -> Self {
        let mut hulls: Vec<Region> = Vec::new();
        for mut region in self.undecided {
            while let Some(place) = hulls.iter().position(|hull| overlap(hull, &region)) {
                absorb(&mut region, &hulls.swap_remove(place));
            }
            match hulls.get_mut(MOST_UNDECIDED - 1) {
                Some(last) => absorb(last, &region),
                None => hulls.push(region),
            }
        }
        Self {
            undecided: hulls,
            ..self
        }
    }
}

/// The middle of a range, or its finite end.
pub fn anchor(range: Interval) -> f64 {
    if range.is_bounded() {
        range.midpoint()
    } else {
        0f64.clamp(range.low, range.high)
    }
}

pub fn overlap(one: &[Interval], other: &[Interval]) -> bool {
    one.iter().zip(other).all(|(a, b)| a.meets(*b))
}

pub fn absorb(hull: &mut [Interval], other: &[Interval]) {
    for (range, &other) in hull.iter_mut().zip(other) {
        *range = range.hull(other);
    }
}
