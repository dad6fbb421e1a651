//! L-BFGS from many starts on an LCP of at most four variables, as a basin map needs.
//!
//! One small run is a chain of operations that each wait for the last. So four runs go side by
//! side, one in each SIMD lane, and a lane takes the next start when its run ends. Every sum is in
//! the order of the general code, so the results are the same to the last bit.

use wide::f64x4;

use super::method::failed_search;
use super::wolfe::Search;
use crate::budget::Budget;
use crate::merit::{Merit, Phi};
use crate::methods::ending::Ending;
use crate::methods::monitor::Monitor;
use crate::methods::settings::Settings;
use crate::methods::trace::Outcome;
use crate::problem::Problem;

/// Entry i holds variable i of all four runs.
type Vectors = [f64x4; 4];

/// A vector from an expression in its index. A build for size would not unroll a loop.
macro_rules! each {
    ($i:ident => $entry:expr) => {
        [
            {
                let $i = 0;
                $entry
            },
            {
                let $i = 1;
                $entry
            },
            {
                let $i = 2;
                $entry
            },
            {
                let $i = 3;
                $entry
            },
        ]
    };
}

#[inline(always)]
fn dot(u: &Vectors, v: &Vectors) -> f64x4 {
    u[0] * v[0] + u[1] * v[1] + u[2] * v[2] + u[3] * v[3]
}

#[inline(always)]
fn lane_of(vectors: &Vectors, lane: usize) -> [f64; 4] {
    each!(i => vectors[i].as_array_ref()[lane])
}

fn set_lane(lanes: &mut f64x4, lane: usize, value: f64) {
    lanes.as_array_mut()[lane] = value;
}

#[derive(Clone, Copy, Default)]
struct Points {
    x: Vectors,
    f: Vectors,
    gradient: Vectors,
    merit: f64x4,
}

/// A pair of zeros changes no direction, so a run that has fewer pairs than the others has those.
#[derive(Clone, Copy, Default)]
struct Pair {
    s: Vectors,
    y: Vectors,
    rho: f64x4,
    weight: f64x4,
}

/// Mx + q, padded with variables that sit solved at x = 0 and F = 1.
struct Lcp {
    matrix: [Vectors; 4],
    offset: Vectors,
    phi: Phi,
}

impl Lcp {
    #[inline(always)]
    fn complete(&self, points: &mut Points) {
        let (m, x) = (&self.matrix, &points.x);
        points.f = each!(i => self.offset[i] + m[i][0] * x[0] + m[i][1] * x[1] + m[i][2] * x[2] + m[i][3] * x[3]);
        let terms = each!(i => self.phi.four_terms(x[i], points.f[i]));
        let (value, in_x, in_f) = (
            each!(i => terms[i][0]),
            each!(i => terms[i][1]),
            each!(i => terms[i][2]),
        );
        points.merit = value[0] + value[1] + value[2] + value[3];
        points.gradient = each!(j => in_x[j] + m[0][j] * in_f[0] + m[1][j] * in_f[1] + m[2][j] * in_f[2] + m[3][j] * in_f[3]);
    }
}

/// The two-loop recursion, over pairs that have the oldest first.
#[inline(always)]
fn direction(pairs: &mut [Pair], gamma: f64x4, gradient: &Vectors) -> Vectors {
    let mut direction = each!(i => -gradient[i]);
    for pair in pairs.iter_mut().rev() {
        pair.weight = pair.rho * dot(&pair.s, &direction);
        direction = each!(i => direction[i] - pair.weight * pair.y[i]);
    }
    direction = each!(i => direction[i] * gamma);
    for pair in &*pairs {
        let factor = pair.weight - pair.rho * dot(&pair.y, &direction);
        direction = each!(i => direction[i] + factor * pair.s[i]);
    }
    direction
}

/// Takes the lanes of `source` where `mask` is set.
#[inline(always)]
fn take_lanes(target: &mut Vectors, mask: f64x4, source: &Vectors) {
    each!(i => target[i] = mask.blend(source[i], target[i]));
}

struct Run<'a> {
    index: usize,
    monitor: Monitor<'a>,
    /// Absent until the start has been evaluated.
    search: Option<Search>,
}

struct Batch<'a> {
    settings: &'a Settings,
    lcp: Lcp,
    runs: [Option<Run<'a>>; 4],
    current: Points,
    trial: Points,
    direction: Vectors,
    pairs: Vec<Pair>,
    gamma: f64x4,
}

type Finish<'a> = &'a mut dyn FnMut(usize, &[f64], Ending, usize);

impl Batch<'_> {
    /// One trial step in every lane. A run that ends leaves its lane empty.
    #[inline(never)]
    fn advance(&mut self, n: usize, finish: Finish) {
        let step = |run: &Option<Run>| {
            run.as_ref()
                .and_then(|run| run.search.as_ref())
                .map_or(0.0, |search| search.step)
        };
        let steps = f64x4::new(each!(lane => step(&self.runs[lane])));
        self.trial.x = each!(i => self.current.x[i] + steps * self.direction[i]);
        self.lcp.complete(&mut self.trial);
        let (merits, slopes) = (
            self.trial.merit.to_array(),
            dot(&self.trial.gradient, &self.direction).to_array(),
        );
        let outcomes = each!(lane => self.runs[lane].as_mut().and_then(|run| run.search.as_mut()).filter(|search| search.is_open()).map(|search| search.judge(self.settings, merits[lane], slopes[lane])));
        let is_new = each!(lane => matches!(self.runs[lane], Some(Run { search: None, .. })));
        let is_accepted = each!(lane => outcomes[lane] == Some(Outcome::Accepted));
        let mask = |flags: [bool; 4]| {
            f64x4::new(each!(lane => f64::from_bits(u64::from(flags[lane]).wrapping_neg())))
        };
        self.move_lanes(mask(is_accepted), mask(is_new));

        let gradient_norms = dot(&self.current.gradient, &self.current.gradient)
            .sqrt()
            .to_array();
        let slopes = dot(&self.current.gradient, &self.direction).to_array();
        for lane in 0..4 {
            let Some(run) = &mut self.runs[lane] else {
                continue;
            };
            let ending = if is_accepted[lane] || is_new[lane] {
                run.search = Some(Search::new(merits[lane], slopes[lane]));
                let (x, f) = (lane_of(&self.trial.x, lane), lane_of(&self.trial.f, lane));
                run.monitor
                    .visit(&x[..n], &f[..n], merits[lane], Some(gradient_norms[lane]))
            } else {
                run.search
                    .as_ref()
                    .filter(|search| !search.is_open())
                    .map(|_| failed_search(gradient_norms[lane]))
            };
            if let Some(ending) = ending {
                finish(
                    run.index,
                    &lane_of(&self.current.x, lane)[..n],
                    ending,
                    run.monitor.iterations(),
                );
                self.runs[lane] = None;
            }
        }
    }

    /// Makes the trial the current point in the lanes of either mask, and gives those their next
    /// direction.
    #[inline(always)]
    fn move_lanes(&mut self, accepted: f64x4, new: f64x4) {
        let (from, to) = (&mut self.current, &self.trial);
        let (mut s, mut y) = (
            each!(i => to.x[i] - from.x[i]),
            each!(i => to.gradient[i] - from.gradient[i]),
        );
        let curvature = dot(&y, &s);
        let mut rho = f64x4::ONE / curvature;
        self.gamma = accepted.blend(curvature / dot(&y, &y), self.gamma);
        // The new pair goes in last, and each older one moves down a place.
        for pair in self.pairs.iter_mut().rev() {
            let displaced = (pair.s, pair.y, pair.rho);
            take_lanes(&mut pair.s, accepted, &s);
            take_lanes(&mut pair.y, accepted, &y);
            pair.rho = accepted.blend(rho, pair.rho);
            (s, y, rho) = displaced;
        }
        take_lanes(&mut from.x, accepted, &to.x);
        take_lanes(&mut from.gradient, accepted | new, &to.gradient);
        self.direction = direction(&mut self.pairs, self.gamma, &from.gradient);
    }

    fn clear_lane(&mut self, lane: usize, start: &[f64]) {
        (0..4).for_each(|i| {
            set_lane(
                &mut self.current.x[i],
                lane,
                start.get(i).copied().unwrap_or(0.0),
            )
        });
        set_lane(&mut self.gamma, lane, 1.0);
        self.direction
            .iter_mut()
            .for_each(|lanes| set_lane(lanes, lane, 0.0));
        for pair in &mut self.pairs {
            pair.s
                .iter_mut()
                .chain(&mut pair.y)
                .chain([&mut pair.rho])
                .for_each(|lanes| set_lane(lanes, lane, 0.0));
        }
    }
}

/// Calls `finish` for each start, in no particular order, with its index, end point, ending and
/// iteration count. Does nothing, and says so, for a problem of another kind.
pub fn run(problem: &Problem, settings: &Settings, starts: &[f64], finish: Finish) -> bool {
    let (n, budget) = (problem.n(), Budget::unlimited());
    let Some(affine) = problem
        .function
        .affine()
        .filter(|_| n <= 4 && problem.is_standard() && settings.phi.merit != Merit::Objective)
    else {
        return false;
    };
    let entry = |i: usize, j: usize| {
        f64x4::splat(if i < n && j < n {
            affine.matrix.get(i, j)
        } else {
            0.0
        })
    };
    let lcp = Lcp {
        matrix: std::array::from_fn(|i| std::array::from_fn(|j| entry(i, j))),
        offset: std::array::from_fn(|i| f64x4::splat(affine.offset.get(i).copied().unwrap_or(1.0))),
        phi: settings.phi.clone(),
    };
    let (blank, pairs) = (Points::default(), vec![Pair::default(); settings.memory]);
    let mut batch = Batch {
        settings,
        lcp,
        runs: [const { None }; 4],
        current: blank,
        trial: blank,
        direction: blank.x,
        pairs,
        gamma: f64x4::ONE,
    };
    let mut waiting = starts.chunks(n).enumerate();
    loop {
        for lane in 0..4 {
            if batch.runs[lane].is_none() {
                let next = waiting.next();
                batch.clear_lane(lane, next.map_or(&[], |(_, start)| start));
                batch.runs[lane] = next.map(|(index, _)| Run {
                    index,
                    monitor: Monitor::silent(problem, settings, &budget),
                    search: None,
                });
            }
        }
        if batch.runs.iter().all(Option::is_none) {
            return true;
        }
        batch.advance(n, finish);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Merit, Method, Options, Stop};

    #[test]
    fn every_lane_gives_the_general_codes_result_bit_for_bit() {
        let mut rng = fastrand::Rng::with_seed(6);
        for (id, n) in [
            ("hs35", None),
            ("hs35-mini", None),
            ("tridiagonal", Some(3)),
            ("diagonal", Some(1)),
        ]
        .into_iter()
        .cycle()
        .take(48)
        {
            let problem = Problem::builtin(id, n).unwrap();
            let merit = if rng.bool() {
                Merit::FischerBurmeister
            } else {
                Merit::MangasarianSolodov
            };
            let stop = [Stop::Gradient, Stop::Merit, Stop::Residual]
                .get(rng.usize(..4))
                .copied();
            let options = Options {
                method: Method::Lbfgs,
                merit,
                stop,
                memory: rng.usize(1..8),
                ..Options::default()
            };
            let (settings, budget) = (options.settings(), Budget::unlimited());
            let (n, count) = (problem.n(), rng.usize(..40));
            let starts: Vec<f64> = (0..count * n)
                .map(|_| {
                    [0.0, 0.0, 1.0, 1e160]
                        .get(rng.usize(..16))
                        .copied()
                        .unwrap_or(40.0 * rng.f64() - 20.0)
                })
                .collect();
            let mut finished = 0;
            assert!(run(
                &problem,
                &settings,
                &starts,
                &mut |index, end, ending, iterations| {
                    let (mut x, mut monitor) = (
                        starts[index * n..][..n].to_vec(),
                        Monitor::silent(&problem, &settings, &budget),
                    );
                    let expected = super::super::run(&mut x, &mut monitor);
                    assert_eq!(
                        (end, ending, iterations),
                        (&x[..], expected, monitor.iterations()),
                        "{id}, start {index}"
                    );
                    finished += 1;
                }
            ));
            assert_eq!(finished, count);
        }
    }
}
