//! L-BFGS from many starts on an LCP of at most four variables, as a basin map needs.
//!
//! One small run is a chain of operations that each wait for the last. So four runs go in step, one in each SIMD lane,
//! and a lane takes the next start when its run ends. Every sum is in the order of the general code, so the results
//! are the same to the last bit.

use wide::f64x4;

use super::failed_search;
use super::wolfe::Search;
use crate::merit::Phi;
use crate::problem::Problem;
use crate::solver::monitor::{Ending, Monitor};
use crate::solver::options::Options;
use crate::solver::trace::Outcome;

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
    #[inline(never)]
    fn complete(&self, points: &mut Points) {
        let (m, x) = (&self.matrix, &points.x);
        points.f = each!(i => self.offset[i] + m[i][0] * x[0] + m[i][1] * x[1] + m[i][2] * x[2] + m[i][3] * x[3]);
        let terms = each!(i => self.phi.four_terms(x[i], points.f[i]));
        let (value, in_x, in_f) = (each!(i => terms[i][0]), each!(i => terms[i][1]), each!(i => terms[i][2]));
        points.merit = value[0] + value[1] + value[2] + value[3];
        points.gradient =
            each!(j => in_x[j] + m[0][j] * in_f[0] + m[1][j] * in_f[1] + m[2][j] * in_f[2] + m[3][j] * in_f[3]);
    }
}

/// The two-loop recursion. The oldest pair is at `oldest`.
#[inline(never)]
fn direction(pairs: &mut [Pair], oldest: usize, gamma: f64x4, gradient: &Vectors) -> Vectors {
    let (mut direction, mut at) = (each!(i => -gradient[i]), oldest);
    for _ in 0..pairs.len() {
        at = if at == 0 { pairs.len() } else { at } - 1;
        let pair = &mut pairs[at];
        pair.weight = pair.rho * dot(&pair.s, &direction);
        direction = each!(i => direction[i] - pair.weight * pair.y[i]);
    }
    direction = each!(i => direction[i] * gamma);
    for _ in 0..pairs.len() {
        let pair = &pairs[at];
        let factor = pair.weight - pair.rho * dot(&pair.y, &direction);
        direction = each!(i => direction[i] + factor * pair.s[i]);
        at = if at + 1 == pairs.len() { 0 } else { at + 1 };
    }
    direction
}

/// Calls `finish` for each start, in no particular order, with its index, end point, ending and iteration count.
/// Does nothing, and says so, for a problem of another kind.
pub fn run(
    problem: &Problem,
    options: &Options,
    starts: &[f64],
    finish: &mut dyn FnMut(usize, &[f64], Ending, usize),
) -> bool {
    let n = problem.n();
    let Some(affine) = problem.function.affine().filter(|_| n <= 4 && problem.is_standard()) else { return false };
    let entry = |i: usize, j: usize| f64x4::splat(if i < n && j < n { affine.matrix.get(i, j) } else { 0.0 });
    let lcp = Lcp {
        matrix: std::array::from_fn(|i| std::array::from_fn(|j| entry(i, j))),
        offset: std::array::from_fn(|i| f64x4::splat(affine.offset.get(i).copied().unwrap_or(1.0))),
        phi: options.phi(),
    };
    let (mut waiting, mut runs) = (starts.chunks(n).enumerate(), [const { None::<(usize, Monitor)> }; 4]);
    let (mut current, mut pairs, mut oldest, mut gamma) =
        (Points::default(), vec![Pair::default(); options.memory], 0, f64x4::ONE);
    loop {
        let gradient_norms = dot(&current.gradient, &current.gradient).sqrt().to_array();
        let mut towards = direction(&mut pairs, oldest, gamma, &current.gradient);
        let (merits, slopes) = (current.merit.to_array(), dot(&current.gradient, &towards).to_array());
        // A lane without a search spends this round on evaluating its new start.
        let mut searches = [const { None::<Search> }; 4];
        for lane in 0..4 {
            if let Some((index, monitor)) = &mut runs[lane] {
                let (x, f) = (lane_of(&current.x, lane), lane_of(&current.f, lane));
                let Some(ending) = monitor.visit(&x[..n], &f[..n], merits[lane], Some(gradient_norms[lane])) else {
                    searches[lane] = Some(Search::new(merits[lane], slopes[lane]));
                    continue;
                };
                finish(*index, &x[..n], ending, monitor.iterations());
            }
            let next = waiting.next();
            for i in 0..4 {
                set_lane(&mut current.x[i], lane, next.and_then(|(_, start)| start.get(i).copied()).unwrap_or(0.0));
                set_lane(&mut towards[i], lane, 0.0);
            }
            runs[lane] = next.map(|(index, _)| (index, Monitor::silent(problem, options)));
        }
        if runs.iter().all(Option::is_none) {
            return true;
        }

        let trial = search_all(&lcp, options, &current, &towards, &mut searches);
        let (s, y) = (each!(i => trial.x[i] - current.x[i]), each!(i => trial.gradient[i] - current.gradient[i]));
        let curvature = dot(&y, &s);
        (pairs[oldest], gamma) = (Pair { s, y, rho: 1.0 / curvature, weight: f64x4::ZERO }, curvature / dot(&y, &y));
        oldest = if oldest + 1 == pairs.len() { 0 } else { oldest + 1 };
        for (lane, search) in searches.iter().enumerate() {
            match search {
                Some(search) if search.last == Some(Outcome::Accepted) => {}
                Some(_) => {
                    if let Some((index, monitor)) = runs[lane].take() {
                        finish(
                            index,
                            &lane_of(&current.x, lane)[..n],
                            failed_search(gradient_norms[lane]),
                            monitor.iterations(),
                        );
                    }
                }
                None => {
                    set_lane(&mut gamma, lane, 1.0);
                    for pair in &mut pairs {
                        pair.s
                            .iter_mut()
                            .chain(&mut pair.y)
                            .chain([&mut pair.rho])
                            .for_each(|lanes| set_lane(lanes, lane, 0.0));
                    }
                }
            }
        }
        current = trial;
    }
}

/// Evaluates until every search is closed. A closed one keeps its step, so the result holds each lane's last trial.
#[inline(always)]
fn search_all(
    lcp: &Lcp,
    options: &Options,
    from: &Points,
    towards: &Vectors,
    searches: &mut [Option<Search>; 4],
) -> Points {
    let mut trial = Points::default();
    loop {
        let steps = f64x4::new(each!(lane => searches[lane].as_ref().map_or(0.0, |search| search.step)));
        trial.x = each!(i => from.x[i] + steps * towards[i]);
        lcp.complete(&mut trial);
        let (merits, slopes, mut is_open) = (trial.merit.to_array(), dot(&trial.gradient, towards).to_array(), false);
        for (lane, search) in searches.iter_mut().enumerate() {
            if let Some(search) = search.as_mut().filter(|search| search.is_open()) {
                search.judge(options, merits[lane], slopes[lane]);
                is_open |= search.is_open();
            }
        }
        if !is_open {
            return trial;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Merit, Method, Stop};

    #[test]
    fn every_lane_gives_the_general_codes_result_bit_for_bit() {
        let mut rng = fastrand::Rng::with_seed(6);
        for (id, n) in [("hs35", None), ("hs35-mini", None), ("tridiagonal", Some(3)), ("diagonal", Some(1))]
            .into_iter()
            .cycle()
            .take(48)
        {
            let problem = Problem::builtin(id, n).unwrap();
            let merit = if rng.bool() { Merit::FischerBurmeister } else { Merit::MangasarianSolodov };
            let stop = [Stop::Gradient, Stop::Merit, Stop::Residual].get(rng.usize(..4)).copied();
            let options = Options { method: Method::Lbfgs, merit, stop, memory: rng.usize(1..8), ..Options::default() };
            let (n, count) = (problem.n(), rng.usize(..40));
            let starts: Vec<f64> = (0..count * n)
                .map(|_| [0.0, 0.0, 1.0, 1e160].get(rng.usize(..16)).copied().unwrap_or(40.0 * rng.f64() - 20.0))
                .collect();
            let mut finished = 0;
            assert!(run(&problem, &options, &starts, &mut |index, end, ending, iterations| {
                let (mut x, mut monitor) = (starts[index * n..][..n].to_vec(), Monitor::silent(&problem, &options));
                let expected = super::super::run(&problem, &options, &mut x, &mut monitor);
                assert_eq!((end, ending, iterations), (&x[..], expected, monitor.iterations()), "{id}, start {index}");
                finished += 1;
            }));
            assert_eq!(finished, count);
        }
    }
}
