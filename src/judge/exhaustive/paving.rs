//! Branch and prune for formulas: narrow a cell, then decide one of its pairs or bisect it.
//!
//! Wide cells go first, so that a budget that runs out leaves a cover of small ones.

use std::collections::VecDeque;

use super::boxes::{Cover, OnIsolated};
use super::cell::{Cell, Pairing, Side};
use super::newton::{self, Finding};
use crate::budget::{Budget, INTERVAL_COST, Stoppable};
use crate::interval::Interval;
use crate::problem::Problem;
use crate::problem::expression::Tape;

/// Narrowing goes on while it takes some variable's extent below this share.
const PROGRESS: f64 = 0.8;
const MOST_PASSES: usize = 40;
/// Propagation is cheap but converges only linearly, so Newton's step does not wait for it to end.
const PASSES_PER_NEWTON_STEP: usize = 4;
/// A range below this share of its variable's size is not bisected. A double root cannot be told
/// more sharply.
const NARROW: f64 = 1e-9;
/// Cuts are off the middle, where round numbers would put solutions.
const CUT: f64 = 0.4871;
/// An unbounded range is cut at this multiple of its finite end, or of the unit.
const OUTWARD: f64 = 7.3;
/// Beyond this many units, what is not excluded stays undecided.
const FARTHEST: f64 = 1e15;
/// For one look at a cell from infinity.
const CELLS_AT_INFINITY: usize = 60;
/// Some tens of megabytes.
const MOST_WAITING: usize = 100_000;

pub struct Paver<'a> {
    pub tape: &'a Tape,
    pub bounds: Vec<[Interval; 2]>,
    pub units: Vec<f64>,
    /// Says of a cell that it needs no further look.
    pub is_settled: &'a dyn Fn(&Cell) -> bool,
}

enum Outcome {
    Gone,
    Isolated,
    Undecided,
    Split(Vec<Cell>),
}

impl<'a> Paver<'a> {
    /// The first variables of `tape` are those of `problem`.
    pub fn of(problem: &Problem, tape: &'a Tape) -> Self {
        let bounds = (0..problem.n())
            .map(|i| problem.written_bounds(i))
            .collect();
        Self {
            tape,
            bounds,
            units: problem.units().variables.clone(),
            is_settled: &|_| false,
        }
    }

    pub fn pave(&self, whole: Cell, on_isolated: OnIsolated, budget: &Budget) -> Cover {
        let (mut waiting, mut cover) = (VecDeque::from([whole]), Cover::default());
        while waiting.len() + cover.undecided.len() < MOST_WAITING
            && budget.check().is_ok()
            && let Some(mut cell) = waiting.pop_front()
        {
            match self.examine(&mut cell, budget) {
                Ok(Outcome::Gone) => {}
                Ok(Outcome::Isolated) if on_isolated(&cell.region) => {}
                Ok(Outcome::Split(parts)) => waiting.extend(parts),
                _ => cover.undecided.push(cell.region),
            }
        }
        cover
            .undecided
            .extend(waiting.into_iter().map(|cell| cell.region));
        cover
    }

    /// Whether all of `cells` are shown to be empty or settled, within `most` looks.
    pub fn clears(&self, mut cells: Vec<Cell>, most: usize, budget: &Budget) -> Stoppable<bool> {
        for _ in 0..most {
            let Some(mut cell) = cells.pop() else {
                break;
            };
            match self.examine(&mut cell, budget)? {
                Outcome::Gone => {}
                Outcome::Split(parts) => cells.extend(parts),
                Outcome::Isolated | Outcome::Undecided => return Ok(false),
            }
        }
        Ok(cells.is_empty())
    }

    fn examine(&self, cell: &mut Cell, budget: &Budget) -> Stoppable<Outcome> {
        let finding = self.narrow(cell, budget)?;
        if finding == Finding::Empty || (self.is_settled)(cell) {
            return Ok(Outcome::Gone);
        }
        // A model's multipliers come last, and deciding them first says most about the variables.
        if let Some(i) = cell
            .pairings
            .iter()
            .rposition(|&pairing| pairing == Pairing::Open)
        {
            let decided = |side: Side| {
                let mut part = cell.clone();
                part.decide(i, side, self.bounds[i]);
                part.region[i].is_defined().then_some(part)
            };
            return Ok(Outcome::Split(
                Side::ALL.into_iter().filter_map(decided).collect(),
            ));
        }
        let n = cell.region.len();
        let distance = |j: usize| cell.region[j].mignitude() / self.units[j];
        let remoteness = (0..n)
            .filter(|&j| !cell.region[j].is_bounded())
            .map(distance)
            .fold(0.0, f64::max);
        if remoteness >= OUTWARD && self.is_empty_at_infinity(cell, remoteness, budget)? {
            return Ok(Outcome::Gone);
        }
        let is_narrow = |j: usize, share: f64| cell.region[j].width() <= share * self.size(cell, j);
        let widest = (0..n)
            .filter(|&j| !is_narrow(j, NARROW))
            .max_by(|&i, &j| self.urgency(cell, i).total_cmp(&self.urgency(cell, j)));
        let is_point = cell.region.iter().all(|range| range.low == range.high);
        Ok(match widest {
            Some(j) if remoteness < FARTHEST => Outcome::Split(self.bisected(cell, j)),
            // However narrow, any other box may hold many solutions: sin has twenty within four
            // doubles of 10¹⁷.
            None if finding == Finding::Regular || is_point => Outcome::Isolated,
            _ => Outcome::Undecided,
        })
    }

    fn size(&self, cell: &Cell, j: usize) -> f64 {
        cell.region[j].mignitude().max(self.units[j])
    }

    /// A range's width in units near 0, and in orders of magnitude far from it.
    fn extent(&self, range: Interval, j: usize) -> f64 {
        let [low, high] = [range.low, range.high].map(|end| end.clamp(-f64::MAX, f64::MAX));
        let size = range.mignitude().max(self.units[j]);
        if range.width() < size {
            range.width() / size
        } else {
            libm::asinh(high / self.units[j]).min(1e3) - libm::asinh(low / self.units[j]).max(-1e3)
        }
    }

    /// An unbounded range is cut first. Once it lies far out, it takes turns with the others.
    fn urgency(&self, cell: &Cell, j: usize) -> f64 {
        let (range, distance) = (cell.region[j], cell.region[j].mignitude() / self.units[j]);
        match () {
            _ if range.is_bounded() => self.extent(range, j),
            _ if distance < OUTWARD => f64::INFINITY,
            _ => OUTWARD / distance.ln(),
        }
    }

    fn bisected(&self, cell: &Cell, j: usize) -> Vec<Cell> {
        let (Interval { low, high }, unit) = (cell.region[j], self.units[j]);
        let cut = match (low.is_finite(), high.is_finite()) {
            (false, false) => -CUT * unit,
            (true, false) => OUTWARD * low.max(unit),
            (false, true) => OUTWARD * high.min(-unit),
            (true, true) if high - low < self.size(cell, j) => low + CUT * (high - low),
            (true, true) => {
                unit * libm::sinh(
                    (1.0 - CUT) * libm::asinh(low / unit) + CUT * libm::asinh(high / unit),
                )
            }
        };
        let cut = if low < cut && cut < high {
            cut
        } else {
            low.midpoint(high)
        };
        let part = |range: Interval| {
            let mut part = cell.clone();
            part.region[j] = range;
            part
        };
        vec![
            part(Interval::new(low, cut)),
            part(Interval::new(cut, high)),
        ]
    }

    fn narrow(&self, cell: &mut Cell, budget: &Budget) -> Stoppable<Finding> {
        let (n, mut finding) = (cell.region.len(), Finding::Nothing);
        for pass in 1..=MOST_PASSES {
            let before = cell.clone();
            let has_progressed = |cell: &Cell| {
                let is_smaller = |j: usize| {
                    self.extent(cell.region[j], j) < PROGRESS * self.extent(before.region[j], j)
                };
                cell.pairings != before.pairings || (0..n).any(is_smaller)
            };
            budget.spend(INTERVAL_COST * (3 * self.tape.size() + n) as f64)?;
            let ranges = self.tape.narrow(&mut cell.region, &cell.wanted);
            if ranges
                .and_then(|ranges| self.narrow_pairs(cell, &ranges))
                .is_none()
            {
                return Ok(Finding::Empty);
            }
            let is_decided = !cell.pairings.contains(&Pairing::Open);
            if has_progressed(cell) && !(is_decided && pass.is_multiple_of(PASSES_PER_NEWTON_STEP))
            {
                continue;
            }
            if !is_decided {
                break;
            }
            let operations = (3 + n) * self.tape.size() + cell.equations().len().pow(3);
            budget.spend(INTERVAL_COST * operations as f64)?;
            let sizes: Vec<f64> = (0..n).map(|j| self.size(cell, j)).collect();
            match newton::step(self.tape, cell, &sizes) {
                Finding::Empty => return Ok(Finding::Empty),
                Finding::Regular => finding = Finding::Regular,
                Finding::Nothing => {}
            }
            if !has_progressed(cell) {
                break;
            }
        }
        Ok(finding)
    }

    /// Drops the sides that an open pair cannot take. `None` if it has none left.
    fn narrow_pairs(&self, cell: &mut Cell, ranges: &[Interval]) -> Option<()> {
        for (i, &range) in ranges.iter().enumerate().take(cell.region.len()) {
            if cell.pairings[i] != Pairing::Open {
                continue;
            }
            let is_possible = |side: &Side| {
                side.place(self.bounds[i]).meets(cell.region[i]) && side.wanted().meets(range)
            };
            let mut sides: Vec<Side> = Side::ALL.into_iter().filter(is_possible).collect();
            // On a bound, F = 0 is one of the values that the bound allows.
            if sides.len() > 1
                && cell.region[i].width() == 0.0
                && sides[0].place(self.bounds[i]) == cell.region[i]
            {
                sides.retain(|&side| side != Side::Equation);
            }
            match sides[..] {
                [] => return None,
                [only] => cell.decide(i, only, self.bounds[i]),
                _ => {
                    cell.wanted[i] = sides
                        .iter()
                        .map(|side| side.wanted())
                        .reduce(Interval::hull)
                }
            }
        }
        Some(())
    }

    /// With xⱼ = yⱼ/t for the unbounded variables, infinity is t = 0. Each of them in turn is taken
    /// to be the largest.
    fn is_empty_at_infinity(
        &self,
        cell: &Cell,
        remoteness: f64,
        budget: &Budget,
    ) -> Stoppable<bool> {
        let (n, is_far) = (cell.region.len(), |j: usize| !cell.region[j].is_bounded());
        let tape = self.tape.seen_from_infinity(n, &is_far, &|_| i32::MIN);
        budget.spend(INTERVAL_COST * (4 * tape.size()) as f64)?;
        let t = Interval::new(0.0, (1.0 + NARROW) / remoteness);
        let scaled = |j: usize| match is_far(j) {
            true => (cell.region[j] * t).intersection(Interval::new(-self.units[j], self.units[j])),
            false => cell.region[j],
        };
        let region: Vec<Interval> = (0..n).map(scaled).chain([t]).collect();
        let faces = faces(
            &Cell::unpaired(region, cell.wanted.clone()),
            (0..n).filter(|&j| is_far(j)),
            &self.units,
        );
        let units = self.units.iter().copied().chain([t.high]).collect();
        let is_at_infinity = |cell: &Cell| cell.region[n].is_zero();
        let most = CELLS_AT_INFINITY * faces.len();
        Paver {
            tape: &tape,
            bounds: Vec::new(),
            units,
            is_settled: &is_at_infinity,
        }
        .clears(faces, most, budget)
    }
}

/// The parts of `cell` in which one of `variables` is plus or minus its unit.
pub fn faces(cell: &Cell, variables: impl Iterator<Item = usize>, units: &[f64]) -> Vec<Cell> {
    let face = |(j, end): (usize, f64)| {
        let mut face = cell.clone();
        face.region[j] = Interval::point(end);
        cell.region[j].contains(end).then_some(face)
    };
    variables
        .flat_map(|j| [(j, units[j]), (j, -units[j])])
        .filter_map(face)
        .collect()
}
