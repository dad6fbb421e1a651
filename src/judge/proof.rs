//! Proves that a true solution lies in a small box, by Krawczyk's test in interval arithmetic.
//!
//! The variables on their bounds are held there. With C near the inverse of the others' Jacobian,
//! the map x − C·F(x) takes a box into its own interior only if F has a root in it (Krawczyk, 1969;
//! Rump, 1983). The signs of the remaining rows are then checked over the whole box.

use super::conditions::Conditions;
use super::distance::SMALLEST_RESOLVED;
use crate::budget::{Budget, INTERVAL_COST, Stoppable};
use crate::interval::{Interval, Numeral};
use crate::linear::DenseLu;
use crate::problem::Problem;
use crate::problem::units::power_of_two;
use crate::vector::{add_scaled, all_finite, dot, largest_magnitude};

/// The test inverts a dense matrix of this many variables off their bounds.
pub const MOST_FREE: usize = 400;
/// Each try widens the box to this multiple of its last image (ε-inflation).
const INFLATION: f64 = 2.0;
const TRIES: usize = 8;
/// A pivot below this share of the largest is rounding, and inverting would be in vain.
const SINGULAR: f64 = 1e-17;
/// More than underflow can take from a sum, and far less than any rounding in scaled terms.
const UNDERFLOW: f64 = 1e-290;

/// A box that holds a true solution of the problem as it was written.
#[derive(Clone, Debug)]
pub struct Enclosure {
    pub region: Vec<Interval>,
    /// The range of F over it.
    pub f: Vec<Interval>,
    /// Whether the Jacobian on the variables off their bounds is proved to be regular there.
    pub is_regular: bool,
}

impl Enclosure {
    /// No entry of the solution is farther than this from `x`. It is never below the rounding of
    /// the largest entry, or where x is 0, of the smallest unit.
    pub fn radius_about(&self, problem: &Problem, x: &[f64]) -> f64 {
        let smallest_unit = problem
            .units()
            .variables
            .iter()
            .copied()
            .fold(f64::INFINITY, f64::min);
        let size = Some(largest_magnitude(x))
            .filter(|&size| size > 0.0)
            .unwrap_or(smallest_unit);
        self.region
            .iter()
            .zip(x)
            .map(|(range, &entry)| range.reach_from(entry))
            .fold(size.next_up() - size, f64::max)
    }
}

pub fn enclose_solution(here: &Conditions, budget: &Budget) -> Stoppable<Option<Enclosure>> {
    if !here.problem.admits_proofs() {
        return Ok(None);
    }
    budget.spend(INTERVAL_COST * here.problem.function.cost() as f64)?;
    let free = here.free();
    let system = ScaledSystem::new(here, &free, budget)?;
    Ok(system
        .and_then(|system| krawczyk(here, &free, &system))
        .or_else(|| exact_enclosure(here)))
}

/// The point, with each variable that is on a bound at that bound as it was written.
fn centre(here: &Conditions) -> Vec<Interval> {
    let place = |(i, &entry): (usize, &f64)| {
        let [lower, upper] = here.problem.written_bounds(i);
        match entry {
            _ if entry == here.problem.lower[i]
                && (here.f[i] >= 0.0 || entry != here.problem.upper[i]) =>
            {
                lower
            }
            _ if entry == here.problem.upper[i] => upper,
            _ => Interval::point(entry),
        }
    };
    here.x.iter().enumerate().map(place).collect()
}

/// Whether every variable off its bounds stays within them, and every other has an F of the right
/// sign.
fn is_complementary(here: &Conditions, region: &[Interval], f: &[Interval]) -> bool {
    (0..region.len()).all(|i| {
        let [lower, upper] = here.problem.written_bounds(i);
        match (
            here.x[i] == here.problem.lower[i],
            here.x[i] == here.problem.upper[i],
        ) {
            _ if !f[i].is_bounded() => false,
            (true, true) => true,
            (true, false) => f[i].low >= 0.0,
            (false, true) => f[i].high <= 0.0,
            (false, false) => lower.high <= region[i].low && region[i].high <= upper.low,
        }
    })
}

/// Present if the point solves the problem with no rounding at all.
fn exact_enclosure(here: &Conditions) -> Option<Enclosure> {
    let free = here.free();
    let is_plain =
        |j: usize| !here.problem.is_inside(j, here.x[j]) || Numeral::plain(here.x[j]).is_some();
    // Fractions are slow, and most points show at a glance that they are rounded.
    let may_vanish =
        |&i: &usize| here.f[i] == 0.0 || here.jacobian.row(i).all(|(j, _)| is_plain(j));
    if !free.iter().all(may_vanish) {
        return None;
    }
    as_written(here, &here.neighbourhood(0.0)).filter(|Enclosure { region, f, .. }| {
        free.iter().all(|&i| f[i].is_zero()) && is_complementary(here, region, f)
    })
}

/// The point as it would be written, so that 0.1 is a tenth; and F there. An entry that is no plain
/// number takes its range in `region`. It need not be a solution.
pub(super) fn as_written(here: &Conditions, region: &[Interval]) -> Option<Enclosure> {
    let problem = here.problem;
    let entry = |j: usize| match (here.x[j], problem.exact_bounds(j)) {
        (entry, [bound, _] | [_, bound]) if entry == bound.value => bound,
        (entry, _) => {
            // The digits of dust mean nothing.
            let is_dust =
                entry != 0.0 && entry.abs() < SMALLEST_RESOLVED * problem.units().variables[j];
            let plain = Numeral::plain(entry).filter(|_| !is_dust);
            plain.unwrap_or_else(|| Numeral::within(entry, region[j]))
        }
    };
    let enclosures =
        |numerals: Vec<Numeral>| numerals.into_iter().map(Numeral::enclosure).collect();
    let (region, f): (Vec<Interval>, Vec<Interval>) = match &problem.tape {
        Some(tape) => {
            let x: Vec<Numeral> = (0..problem.n()).map(entry).collect();
            let f = tape.fold(&x);
            (enclosures(x), enclosures(f))
        }
        None => (centre(here), problem.enclose(&centre(here))?),
    };
    Some(Enclosure {
        region,
        f,
        is_regular: false,
    })
}

fn krawczyk(here: &Conditions, free: &[usize], system: &ScaledSystem) -> Option<Enclosure> {
    let (problem, centre) = (here.problem, centre(here));
    let at_centre = problem.enclose(&centre)?;
    let residual: Vec<Interval> = free
        .iter()
        .zip(&system.rows)
        .map(|(&i, &scale)| at_centre[i] * scale)
        .collect();
    let correction = system.bound_on_correction(&residual)?;
    let mut radii = correction.clone();
    for _ in 0..TRIES {
        let mut region = centre.clone();
        for (k, &j) in free.iter().enumerate() {
            radii[k] = INFLATION * radii[k] + UNDERFLOW;
            region[j] = Interval::around(
                here.x[j],
                (Interval::point(radii[k]) * system.columns[k]).high,
            );
        }
        let f = problem.enclose(&region)?;
        let spread = system.bound_on_spread(&problem.enclose_slopes(&region, free)?, &radii)?;
        let image: Vec<f64> = correction
            .iter()
            .zip(spread)
            .map(|(a, b)| (a + b).next_up())
            .collect();
        if image
            .iter()
            .zip(&radii)
            .all(|(image, radius)| image < radius)
        {
            return is_complementary(here, &region, &f).then_some(Enclosure {
                region,
                f,
                is_regular: true,
            });
        }
        radii = image;
    }
    None
}

/// The rows and variables that are off their bounds, scaled to sizes near 1.
///
/// Matrix products are taken in floating point, and their rounding is bounded afterwards: a sum of
/// n products errs by less than n·ε times the sum of their magnitudes (Higham, Accuracy and
/// Stability of Numerical Algorithms, §3.1).
struct ScaledSystem {
    /// Each variable's place in the system.
    places: Vec<Option<usize>>,
    rows: Vec<Interval>,
    columns: Vec<Interval>,
    /// By rows: the Jacobian J at the point, |C|, C, and |I − CJ| as computed.
    jacobian: Vec<Vec<f64>>,
    inverse: Vec<Vec<f64>>,
    inverse_sizes: Vec<Vec<f64>>,
    defect: Vec<Vec<f64>>,
    rounding: f64,
}

impl ScaledSystem {
    /// `None` if it is too large, or singular.
    fn new(here: &Conditions, free: &[usize], budget: &Budget) -> Stoppable<Option<Self>> {
        let n = free.len();
        if n > MOST_FREE {
            return Ok(None);
        }
        let mut places = vec![None; here.x.len()];
        free.iter()
            .enumerate()
            .for_each(|(k, &j)| places[j] = Some(k));
        let rows: Vec<f64> = free
            .iter()
            .map(|&i| 1.0 / power_of_two(here.row_scale(i)))
            .collect();
        let columns: Vec<f64> = free.iter().map(|&j| power_of_two(here.scale(j))).collect();
        let mut jacobian = vec![vec![0.0; n]; n];
        for (k, &i) in free.iter().enumerate() {
            for (l, slope) in here
                .jacobian
                .row(i)
                .filter_map(|(j, slope)| Some((places[j]?, slope)))
            {
                jacobian[k][l] = rows[k] * slope * columns[l];
            }
        }
        // C·J is near I if Jᵀ·Cᵀ is, so it is Jᵀ that is inverted.
        let mut lu = DenseLu::default();
        lu.entries = transposed(&jacobian).concat();
        if !(lu.factor(n, budget)? && lu.pivot_ratio() > SINGULAR) {
            return Ok(None);
        }
        budget.spend((n * n * n) as f64)?;
        let by_columns = lu.inverse();
        let mut remainders: Vec<Vec<f64>> = (0..n)
            .map(|l| (0..n).map(|k| f64::from(l == k)).collect())
            .collect();
        for (row, column) in jacobian.iter().zip(&by_columns) {
            for (&slope, remainder) in row
                .iter()
                .zip(&mut remainders)
                .filter(|pair| *pair.0 != 0.0)
            {
                add_scaled(remainder, -slope, column);
            }
        }
        let inverse = transposed(&by_columns);
        let defect = transposed(&remainders)
            .iter()
            .map(|row| magnitudes(row))
            .collect();
        let [rows, columns] =
            [rows, columns].map(|scales| scales.into_iter().map(Interval::point).collect());
        let inverse_sizes = inverse.iter().map(|row| magnitudes(row)).collect();
        let rounding = (n + 8) as f64 * f64::EPSILON;
        Ok(Some(Self {
            places,
            rows,
            columns,
            jacobian,
            inverse,
            inverse_sizes,
            defect,
            rounding,
        }))
    }

    /// Makes up for the rounding of a sum of terms that are not negative.
    fn rounded_up(&self, sum: f64) -> f64 {
        sum * (1.0 + self.rounding) + UNDERFLOW
    }

    /// At least |C·r| for every r in `residual`.
    fn bound_on_correction(&self, residual: &[Interval]) -> Option<Vec<f64>> {
        let middle: Vec<f64> = residual.iter().map(|range| range.midpoint()).collect();
        let doubt = |(range, &middle): (&Interval, &f64)| {
            self.rounded_up(range.reach_from(middle) + self.rounding * middle.abs())
        };
        let doubts: Vec<f64> = residual.iter().zip(&middle).map(doubt).collect();
        let bound = |k: usize| {
            self.rounded_up(
                dot(&self.inverse[k], &middle).abs() + dot(&self.inverse_sizes[k], &doubts),
            )
        };
        Some((0..residual.len()).map(bound).collect::<Vec<f64>>())
            .filter(|bounds| all_finite(bounds))
    }

    /// At least |I − C·S|·`radii` for every matrix S within `slopes`.
    fn bound_on_spread(
        &self,
        slopes: &[Vec<(usize, Interval)>],
        radii: &[f64],
    ) -> Option<Vec<f64>> {
        // |S − J|·radii, and what the rounding of C·J adds to it.
        let doubt = |k: usize| {
            let mut differences: Vec<f64> = magnitudes(&self.jacobian[k]);
            for (l, slope) in slopes[k]
                .iter()
                .filter_map(|&(j, slope)| Some((self.places[j]?, slope)))
            {
                let middle = self.jacobian[k][l];
                differences[l] = (self.rows[k] * slope * self.columns[l]).reach_from(middle);
            }
            self.rounded_up(
                dot(&differences, radii)
                    + self.rounding * dot(&magnitudes(&self.jacobian[k]), radii),
            )
        };
        let doubts: Vec<f64> = (0..radii.len()).map(doubt).collect();
        let bound = |k: usize| {
            self.rounded_up(
                dot(&self.defect[k], radii)
                    + self.rounding * radii[k]
                    + dot(&self.inverse_sizes[k], &doubts),
            )
        };
        Some((0..radii.len()).map(bound).collect::<Vec<f64>>()).filter(|bounds| all_finite(bounds))
    }
}

fn magnitudes(values: &[f64]) -> Vec<f64> {
    values.iter().map(|value| value.abs()).collect()
}

fn transposed(rows: &[Vec<f64>]) -> Vec<Vec<f64>> {
    (0..rows.len())
        .map(|j| rows.iter().map(|row| row[j]).collect())
        .collect()
}
