//! A box of points, with what is wanted of F in it.

use super::boxes::Region;
use crate::interval::Interval;

/// The three ways in which a pair can be complementary.
#[derive(Clone, Copy, PartialEq)]
pub enum Side {
    Lower,
    Upper,
    Equation,
}

impl Side {
    pub const ALL: [Self; 3] = [Self::Lower, Self::Upper, Self::Equation];

    pub fn wanted(self) -> Interval {
        match self {
            Self::Lower => Interval::NONNEGATIVE,
            Self::Upper => -Interval::NONNEGATIVE,
            Self::Equation => Interval::ZERO,
        }
    }

    /// The bound that it puts the variable on, as an index into the two.
    pub fn bound(self) -> Option<usize> {
        [Self::Lower, Self::Upper]
            .iter()
            .position(|&side| side == self)
    }

    /// Where the variable then lies, given its two bounds. It is empty for a bound that does not
    /// exist.
    pub fn place(self, [lower, upper]: [Interval; 2]) -> Interval {
        match self {
            Self::Lower if lower.is_bounded() => lower,
            Self::Upper if upper.is_bounded() => upper,
            Self::Equation => Interval::ENTIRE,
            _ => Interval::UNDEFINED,
        }
    }
}

/// What a variable has to do with the row of its number.
#[derive(Clone, Copy, PartialEq)]
pub enum Pairing {
    Open,
    Decided(Side),
    Unpaired,
}

#[derive(Clone)]
pub struct Cell {
    pub region: Region,
    /// For each row. `None` asks nothing of it, not even that it is defined.
    pub wanted: Vec<Option<Interval>>,
    pub pairings: Vec<Pairing>,
}

impl Cell {
    pub fn of_pairs(region: Region) -> Self {
        let n = region.len();
        Self {
            region,
            wanted: vec![Some(Interval::ENTIRE); n],
            pairings: vec![Pairing::Open; n],
        }
    }

    pub fn unpaired(region: Region, wanted: Vec<Option<Interval>>) -> Self {
        Self {
            pairings: vec![Pairing::Unpaired; region.len()],
            region,
            wanted,
        }
    }

    pub fn decide(&mut self, i: usize, side: Side, bounds: [Interval; 2]) {
        self.region[i] = self.region[i].intersection(side.place(bounds));
        (self.wanted[i], self.pairings[i]) = (Some(side.wanted()), Pairing::Decided(side));
    }

    /// The variables whose rows must vanish.
    pub fn equations(&self) -> Vec<usize> {
        (0..self.region.len())
            .filter(|&i| self.pairings[i] == Pairing::Decided(Side::Equation))
            .collect()
    }

    pub fn is_bounded(&self) -> bool {
        self.region.iter().all(|range| range.is_bounded())
    }
}
