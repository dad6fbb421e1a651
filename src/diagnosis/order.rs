//! The order of convergence that a run's distances to a solution show.

use crate::budget::{Budget, Stoppable};
use crate::judge::Solution;
use crate::methods::Trace;
use crate::problem::Problem;
use crate::strategy::witnesses;
use crate::vector::largest_magnitude;

/// Operations for finding the solution, a second or two.
const ALLOWANCE: f64 = 2e9;
/// A distance counts if it is this many times what is uncertain of the solution, which leaves two
/// digits of a ratio.
const MARGIN: f64 = 100.0;
/// What is uncertain of a solution that is not proved, as a share of its size. Rounding hides a
/// double root by about this much.
const UNPROVED: f64 = 1e-8;
/// Two ratios give an order, and a third confirms it.
const FEWEST_FOR_ORDER: usize = 3;
const FEWEST_FOR_RATE: usize = 4;
/// Two estimates of an order agree if neither is more than this multiple of the other.
const SAME_ORDER: f64 = 1.25;
/// Nearer to 1, an order cannot be told from a ratio that wavers.
const LEAST_ORDER: f64 = 1.2;
/// Superlinear convergence has brought the last ratio below the first of these. An oscillation that
/// passes the solution rarely does. Uneven ratios must be below the second on average.
const LAST_RATIO: f64 = 0.01;
const SMALL_RATIO: f64 = 0.1;
/// Of uneven ratios, the last steps must gain this many times the digits of as many before them.
const QUICKENING: f64 = 1.5;
/// And none of their ratios may be above this: a linear method has lucky steps too.
const LARGEST_UNEVEN: f64 = 0.25;
const UNEVEN_STEPS: usize = 4;
/// Linear convergence gains digits at paces within this factor, in the third and the last quarter of
/// a run. For a distance like a power of 1/k, the factor is 1.41.
const SAME_PACE: f64 = 1.15;
const SLOWING: std::ops::Range<f64> = 1.25..1.65;
/// What the pace times k comes to for the usual powers, and the steps that it takes to show one.
const POWERS: std::ops::Range<f64> = 0.25..6.0;
const FEWEST_FOR_POWER: usize = 20;
/// A pace is evidence only once it has halved the distance.
const LEAST_FALL: f64 = std::f64::consts::LN_2;
/// No such power gains three digits in half a run. With that, and many steps, the paces may differ more.
const LONG_FALL: f64 = 3.0 * std::f64::consts::LN_10;
const FEWEST_RAGGED: usize = 20;
const RAGGED_PACE: f64 = 1.5;
/// Where the run's last half is not steady, its last quarter may be: with this many steps, at paces
/// within this factor. For a power of 1/k, that is 1.15.
const FEWEST_SETTLED: usize = 8;
const SETTLED_PACE: f64 = 1.03;
/// Ratios that each lose this share of the one before have not come to a rate.
const STILL_FALLING: f64 = 0.02;
/// A run that comes down to rounding from this many times higher than its rate explains has jumped.
const JUMP: f64 = 1e3;

/// The last distances eₖ to the solution follow eₖ₊₁ ≈ `rate`·eₖ^`order`.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
#[cfg_attr(feature = "web", derive(serde::Serialize, tsify::Tsify))]
pub struct Convergence {
    /// To one decimal. It is 1 for linear convergence.
    pub order: f64,
    /// For linear convergence, the factor by which a step shortens the distance.
    pub rate: f64,
}

/// What the distances show.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Pace {
    /// With a steady order above 1.
    Superlinear(Convergence),
    /// The ratios fall toward 0, but unevenly. The order is fitted.
    Uneven(Convergence),
    Linear(Convergence),
    /// The ratios rise toward 1.
    Sublinear,
    /// The ratios keep falling, but are not yet small.
    Quickening,
    /// The last step gains far more than the pace before it explains.
    Jump,
    /// There are only this many steps above the rounding.
    TooFew(usize),
    Unclear,
}

/// How a run has neared the solution that its end leads to.
#[derive(Clone, Debug)]
#[cfg_attr(not(feature = "web"), allow(dead_code, reason = "the page reads it"))]
pub struct Approach {
    /// Each stored iteration, with its Euclidean distance.
    pub distances: Vec<(usize, f64)>,
    /// Distances up to this are rounding.
    pub floor: f64,
    pub pace: Pace,
}

impl Approach {
    /// The solution is found by Newton's method and accepted by the judge, so it owes nothing but its
    /// neighbourhood to the run. `None` if none is found.
    pub fn of(problem: &Problem, trace: &Trace, budget: &Budget) -> Option<Self> {
        Self::seek(problem, trace, &budget.part(ALLOWANCE)).ok()?
    }

    fn seek(problem: &Problem, trace: &Trace, budget: &Budget) -> Stoppable<Option<Self>> {
        let end = &trace.snapshots[trace.snapshots.len() - 1].x;
        let Some(solution) = witnesses::solution_reached_from(problem, end, budget)? else {
            return Ok(None);
        };
        let distance = |x: &[f64]| {
            let differences = x
                .iter()
                .zip(solution.x())
                .map(|(entry, exact)| entry - exact);
            differences.fold(0.0, f64::hypot)
        };
        let snapshots = trace.snapshots.iter();
        let distances: Vec<(usize, f64)> = snapshots
            .map(|kept| (kept.iteration, distance(&kept.x)))
            .collect();
        let floor = MARGIN * uncertainty(problem, &solution, budget)?;
        Ok(Some(Self {
            pace: Pace::of(&distances, floor),
            distances,
            floor,
        }))
    }

    pub fn convergence(&self) -> Option<Convergence> {
        match self.pace {
            Pace::Superlinear(found) | Pace::Uneven(found) | Pace::Linear(found) => Some(found),
            _ => None,
        }
    }
}

fn uncertainty(problem: &Problem, solution: &Solution, budget: &Budget) -> Stoppable<f64> {
    let x = solution.x();
    let enclosure = solution.enclose(problem, budget)?;
    Ok(
        match enclosure.map(|enclosure| enclosure.radius_about(problem, x)) {
            Some(radius) => radius
                .max(f64::EPSILON * largest_magnitude(x))
                .max(f64::MIN_POSITIVE),
            None => {
                UNPROVED
                    * (0..x.len())
                        .map(|j| problem.size(j, x[j]))
                        .fold(0.0, f64::max)
            }
        },
    )
}

/// The slope of the least-squares line through `points`.
fn slope(points: &[[f64; 2]]) -> f64 {
    let mean =
        |axis: usize| points.iter().map(|point| point[axis]).sum::<f64>() / points.len() as f64;
    let [across, up] = [mean(0), mean(1)];
    let moment = |axis: usize, centre: f64| {
        points
            .iter()
            .map(|point| (point[0] - across) * (point[axis] - centre))
            .sum::<f64>()
    };
    moment(1, up) / moment(0, across)
}

/// Some iterations, by the logarithms of their distances.
#[derive(Clone, Copy)]
struct Stretch {
    pace: f64,
    /// The pace of its first half over that of its second.
    slowing: f64,
    fall: f64,
}

impl Stretch {
    fn of(logs: &[[f64; 2]]) -> Self {
        let (pace, middle) = (slope(logs), logs.len() / 2);
        Self {
            pace,
            slowing: slope(&logs[..=middle]) / slope(&logs[middle..]),
            fall: -pace * (logs[logs.len() - 1][0] - logs[0][0]),
        }
    }

    fn is_steady(self, fall: f64, factor: f64) -> bool {
        self.fall >= fall && (factor.recip()..factor).contains(&self.slowing)
    }
}

fn tenths(order: f64) -> f64 {
    (10.0 * order).round() / 10.0
}

impl Pace {
    pub fn of(distances: &[(usize, f64)], floor: f64) -> Self {
        let above = distances.iter().take_while(|entry| entry.1 > floor);
        let mut logs: Vec<[f64; 2]> = above
            .map(|&(k, distance)| [k as f64, distance.ln()])
            .collect();
        let landing = distances.get(logs.len()).map(|entry| entry.0 as f64);
        // A step that was refused, as in a trust region, says nothing of an order.
        let mut moves = logs.clone();
        moves.dedup_by(|later, earlier| later[1] == earlier[1]);
        let steps = logs.len().saturating_sub(1);
        let is_unthinned = logs.last().is_some_and(|last| last[0] == steps as f64);
        let heights: Vec<f64> = moves.iter().map(|point| point[1]).collect();
        if let Some(pace) = Self::superlinear(&heights).filter(|_| is_unthinned) {
            return pace;
        }
        if steps < FEWEST_FOR_RATE {
            return Self::TooFew(steps);
        }
        let tail = logs.split_off(steps - (steps / 2).max(FEWEST_FOR_RATE) / 2 * 2);
        let (last, ending) = (tail[tail.len() - 1], &tail[tail.len() / 2..]);
        let [half, quarter] = [&tail[..], ending].map(Stretch::of);
        let is_quickening = is_unthinned
            && tail.windows(3).all(|three| {
                let [earlier, later] = [0, 1].map(|at| three[at + 1][1] - three[at][1]);
                earlier < 0.0 && later < earlier - STILL_FALLING
            });
        let is_steady = !is_quickening && half.is_steady(LEAST_FALL, SAME_PACE);
        let is_ragged = tail.len() > FEWEST_RAGGED && half.is_steady(LONG_FALL, RAGGED_PACE);
        let is_settled =
            ending.len() > FEWEST_SETTLED && quarter.is_steady(LEAST_FALL, SETTLED_PACE);
        let Stretch { pace, slowing, .. } = if is_settled && !is_steady {
            quarter
        } else {
            half
        };
        let uneven = Self::uneven(&heights).filter(|_| is_unthinned && !is_steady);
        let has_jumped =
            landing.is_some_and(|k| last[1] + pace * (k - last[0]) > (JUMP * floor).ln());
        let is_like_a_power = SLOWING.contains(&slowing)
            && POWERS.contains(&(-pace * last[0]))
            && steps >= FEWEST_FOR_POWER;
        match uneven {
            Some(pace) => pace,
            None if has_jumped => Self::Jump,
            None if is_quickening => Self::Quickening,
            None if is_steady || is_ragged || is_settled => Self::Linear(Convergence {
                order: 1.0,
                rate: pace.exp(),
            }),
            None if is_like_a_power => Self::Sublinear,
            None => Self::Unclear,
        }
    }

    /// From the logarithms of the last four distances.
    fn superlinear(heights: &[f64]) -> Option<Self> {
        let &[first, second, third, fourth] = heights.last_chunk::<{ FEWEST_FOR_ORDER + 1 }>()?;
        let gains = [second - first, third - second, fourth - third];
        let [earlier, later] = [gains[1] / gains[0], gains[2] / gains[1]];
        let is_shown = gains[2] < LAST_RATIO.ln()
            && earlier.min(later) >= LEAST_ORDER
            && earlier.max(later) <= SAME_ORDER * earlier.min(later);
        let order = tenths(later);
        is_shown.then(|| {
            Self::Superlinear(Convergence {
                order,
                rate: (fourth - order * third).exp(),
            })
        })
    }

    fn uneven(heights: &[f64]) -> Option<Self> {
        let span = (heights.len().checked_sub(1)? / 2).min(UNEVEN_STEPS);
        let tail = &heights[heights.len() - 1 - 2 * span..];
        let [earlier, later] = [tail[span] - tail[0], tail[2 * span] - tail[span]];
        let pairs: Vec<[f64; 2]> = tail.windows(2).map(|pair| [pair[0], pair[1]]).collect();
        let order = tenths(slope(&pairs));
        let keeps_falling = pairs[span..]
            .iter()
            .all(|pair| pair[1] - pair[0] < LARGEST_UNEVEN.ln());
        let is_shown = span >= FEWEST_FOR_ORDER - 1
            && keeps_falling
            && later / span as f64 <= SMALL_RATIO.ln()
            && later <= QUICKENING * earlier
            && order > 1.0;
        let excess = pairs
            .iter()
            .map(|pair| pair[1] - order * pair[0])
            .sum::<f64>();
        is_shown.then(|| {
            Self::Uneven(Convergence {
                order,
                rate: (excess / pairs.len() as f64).exp(),
            })
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn pace_of(count: usize, distance: impl Fn(f64) -> f64) -> Pace {
        let distances: Vec<(usize, f64)> = (0..count).map(|k| (k, distance(k as f64))).collect();
        Pace::of(&distances, 1e-14)
    }

    fn rate_of(pace: Pace) -> f64 {
        match pace {
            Pace::Linear(found) => found.rate,
            other => panic!("{other:?}"),
        }
    }

    #[test]
    fn a_geometric_sequence_has_its_ratio_also_when_it_zigzags() {
        for ratio in [0.01f64, 0.5, 0.9, 0.999] {
            assert!((rate_of(pace_of(5000, |k| ratio.powf(k))) / ratio - 1.0).abs() < 1e-9);
        }
        let zigzag = pace_of(200, |k| 0.9f64.powf(k) * (2.0 + k % 2.0));
        assert!((rate_of(zigzag) - 0.9).abs() < 1e-3);
    }

    #[test]
    fn a_sequence_of_known_order_shows_it() {
        for order in [1.3, 1.6, 2.0, 3.0f64] {
            let found = pace_of(40, |k| 0.9f64.powf(order.powf(k)));
            assert!(
                matches!(found, Pace::Superlinear(found) if found.order == order),
                "{found:?}"
            );
        }
    }

    #[test]
    fn a_rate_is_that_of_the_end_and_falling_ratios_have_none() {
        let late = pace_of(400, |k| 0.95f64.powf((k - 280.0).max(0.0)));
        assert!((rate_of(late) - 0.95).abs() < 1e-9);
        let factorial = |k: f64| (1..=k as u32).map(|i| 1.0 / f64::from(i + 1)).product();
        for count in [6, 10, 14, 30] {
            let found = pace_of(count, factorial);
            assert!(
                matches!(found, Pace::Quickening | Pace::Uneven(_)),
                "{found:?}"
            );
        }
    }

    #[test]
    fn no_order_is_claimed_without_evidence() {
        for power in [0.5, 1.0, 2.0] {
            assert_eq!(pace_of(1000, |k| (k + 1.0).powf(-power)), Pace::Sublinear);
        }
        assert_eq!(pace_of(3, |k| 0.5f64.powf(k)), Pace::TooFew(2));
        assert_eq!(pace_of(9, |_| 0.0), Pace::TooFew(0));
        assert_eq!(pace_of(100, |k| 1.0 + 0.5f64.powf(k)), Pace::Unclear);
        assert_eq!(pace_of(100, |k| 1.1f64.powf(k)), Pace::Unclear);
        assert_eq!(pace_of(100, |k| 1000.0 - k), Pace::Unclear);
        assert_eq!(
            pace_of(11, |k| if k < 10.0 { 0.8f64.powf(k) } else { 0.0 }),
            Pace::Jump
        );
    }
}
